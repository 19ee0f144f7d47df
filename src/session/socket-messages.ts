import { NotificationType, RequestType } from 'vscode-jsonrpc';
import type { Traced } from './tracer.js';

// What is said on the sharing socket besides `lsap/*`. A change that an older lsap cannot follow needs a new version
// of the records in registry.ts.

/** It must be the first message. The token proves that the client could read the session's record. */
export const Hello = new RequestType<{ token: string }, { warnings: string[] }, void>('session/hello');

/** See `Engine.suitability`. */
export const Suitability = new RequestType<{ name: string; params: unknown }, number, void>('session/suitability');

/** A daemon takes no new client after this, and ends when the last one has gone. */
export const Stop = new RequestType<object, void, void>('session/stop');

/** After this the client gets a `TraceEvent` for each message that the session reads or writes. */
export const Trace = new RequestType<{ text: boolean }, void, void>('session/trace');

export const TraceEvent = new NotificationType<Traced>('session/traced');
