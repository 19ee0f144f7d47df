import type { Caller } from '../analysis/core/context.js';
import type { Method } from '../protocol/methods.js';
import type { Editor } from './editor.js';

/** All that lsap answers itself. It is loaded at first use, so that a session that only relays stays small. */
export interface Answers {
  /** An `lsap/*` request. */
  composed(method: string, params: unknown, caller: Caller): Promise<unknown>;
  /** A standard request that the server lacks, or that `--settle` takes over. */
  standard(method: Method, params: unknown, caller: Caller, editor: Editor): Promise<unknown>;
  /** The syntax errors of an open document. */
  diagnostics(uri: string): Promise<unknown[]>;
}
