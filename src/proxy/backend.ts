import { commonFields } from '../protocol/frames/checked.js';
import type { Frame, Message } from '../protocol/frames/message.js';
import type { FillOptions } from '../protocol/methods.js';
import type { Workspace } from '../workspace/workspace.js';
import type { ClientConnection } from './client-connection.js';

export interface BackendOptions {
  workspace: Workspace;
  /** `--root` was given, so the client's folders do not count. */
  rootIsFixed: boolean;
  fill: FillOptions;
  settle: boolean;
}

/** What stands behind the editor's end of a session: the relay to one server, or the hub of several. */
export interface Backend {
  /** Passes a message on to a server. Returns false if lsap must handle it on its own connection instead. */
  forward(message: Message, frame: Frame): boolean;
  /** Registers the handlers for all that `forward` leaves to lsap. */
  register(connection: ClientConnection): Promise<void> | void;
  /** The client's input has ended, or the client has died. */
  close(): void;
}

/** Whether the request is about an item that lsap handed out. */
export const isOwnItem = (params: unknown) => Boolean(commonFields(params).data.lsap);
