import { dig } from '../base/collections.js';
import { ErrorCode, RpcError } from '../base/errors.js';
import { METHOD_PREFIX } from '../base/product.js';
import type { FillOptions, Method } from '../protocol/methods.js';
import type { Frame, Message } from '../protocol/frames/message.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Answers } from './answers.js';
import type { Editor } from './editor.js';

export interface FrontOptions {
  workspace: Workspace;
  /** `--root` was given, so the client's folders do not count. */
  rootIsFixed: boolean;
  fill: FillOptions;
  settle: boolean;
  answers(): Promise<Answers>;
  requestNames: readonly string[];
  /** The session is over. */
  finish(status: number): void;
}

/** Whether the request is about something that lsap handed out. */
export const isOwnItem = (params: unknown) =>
  Boolean(dig(params, 'item', 'data', 'lsap') ?? dig(params, 'data', 'lsap'));

/** What an editor talks to, with or without a server behind it. It takes what is lsap's and hands on the rest. */
export abstract class Front {
  protected isInitializing = false;

  constructor(
    protected readonly editor: Editor,
    protected readonly options: FrontOptions,
  ) {}

  /** Ends the session: the client's input has ended, or it has died. */
  abstract close(): void;

  /** A message that is not lsap's own. */
  protected abstract handle(message: Message, frame: Frame): void;

  protected abstract initialize(message: Message): void;

  receive(message: Message, frame: Frame): void {
    const { method, params } = message;
    if (method === '$/cancelRequest' && this.editor.cancel(dig(params, 'id'))) return;
    if (method?.startsWith(METHOD_PREFIX)) {
      this.editor.answer(message, async (caller) => {
        if (!this.isInitializing) throw new RpcError(ErrorCode.serverNotInitialized, 'Send initialize first.');
        return (await this.options.answers()).composed(method, params, caller);
      });
    } else if (method === 'initialize' && !this.isInitializing) {
      this.editor.capabilities = dig(params, 'capabilities');
      this.initialize(message);
      this.isInitializing = true;
    } else this.handle(message, frame);
  }

  protected answerStandard(message: Message, method: Method): void {
    this.editor.answer(message, async (caller) =>
      (await this.options.answers()).standard(method, message.params, caller, this.editor),
    );
  }
}
