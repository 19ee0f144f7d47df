import type net from 'node:net';
import { ErrorCode } from '../base/errors.js';
import { METHOD_PREFIX } from '../base/product.js';
import { Channel } from '../protocol/frames/channel.js';
import type { Frame } from '../protocol/frames/message.js';
import { tap, taps } from '../protocol/frames/tap.js';
import { builtInSpecs } from '../protocol/spec.js';
import { ClientConnection } from '../proxy/client-connection.js';
import type { Engine } from './engine.js';
import { Hello, Stop, Suitability, Trace, TraceEvent } from './socket-messages.js';

export interface AttachOptions {
  engine: () => Promise<Engine>;
  warnings?: string[];
  /** A client has asked the session to stop. */
  onStop?: () => void;
}

const ALLOWED = /^(lsap\/|session\/(hello|suitability|stop|trace)$|\$\/cancelRequest$)/;
/** A trace that nobody reads must not fill the session's memory. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

/** Answers one client of the sharing socket. Its first message must hold the session's token. */
export function serveClient(socket: net.Socket, token: string, { engine, warnings = [], onStop }: AttachOptions): void {
  const channel = new Channel(socket, socket);
  const names = builtInSpecs().map(({ name }) => name);
  const connection = new ClientConnection(channel, names, engine, () => {});
  const { lsp } = connection;
  lsp.onRequest(Hello, () => ({ warnings }));
  lsp.onRequest(Stop, () => onStop?.());
  connection.onRequest(Suitability, async ({ name, params }) => (await engine()).suitability(name, params));
  connection.onRequest(Trace, async ({ text }) => {
    const { tracer } = await import('./tracer.js');
    const listener = tracer(text, (event) => {
      if (socket.writableLength < MAX_BACKLOG_BYTES) channel.send({ method: TraceEvent.method, params: event });
    });
    if (!socket.destroyed) taps.add(listener);
    socket.on('close', () => taps.delete(listener));
  });

  let isAdmitted = false;
  const receive = (frame: Frame) => {
    const { message } = frame;
    const { id, method = '', params } = message ?? {};
    isAdmitted ||= method === Hello.method && (params as { token?: unknown } | null | undefined)?.token === token;
    if (!message || !isAdmitted) return void socket.destroy();
    // A client that only looks for a session, or traces one, is left out of the trace.
    if (method.startsWith(METHOD_PREFIX) && channel.peer === undefined) tap((channel.peer = 'agent'), 'in', frame);
    const error = { code: ErrorCode.methodNotFound, message: `An attached client cannot send ${method}.` };
    if (ALLOWED.test(method)) connection.accept(message);
    else if (id !== undefined) channel.send({ id, error });
  };
  channel.listen({ frame: receive, junk: () => socket.destroy(), oversized: () => socket.destroy() }, () =>
    connection.rpc.cancelAll(),
  );
}
