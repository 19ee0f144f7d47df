import type { DidChangeTextDocumentParams, DidOpenTextDocumentParams } from 'vscode-languageserver-protocol';
import type { Caller } from '../analysis/core/context.js';
import { orAbort } from '../base/async.js';
import { dig, digList, digText, isPresent } from '../base/collections.js';
import { cancelled, errorBody, ErrorCode, messageOf, RpcError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { log, trace } from '../base/log.js';
import { isOwnId, newOwnId } from '../servers/process/connection.js';
import type { Channel } from '../protocol/frames/channel.js';
import type { Frame, Id, Message } from '../protocol/frames/message.js';
import { spelledPath } from '../workspace/paths.js';
import type { Encoding } from '../workspace/text/source-file.js';
import type { Workspace } from '../workspace/workspace.js';

export const MessageType = { error: 1, warning: 2, info: 3 } as const;

export const folderPaths = (folders: readonly unknown[]) =>
  folders.map((folder) => spelledPath(digText(folder, 'uri') ?? '')).filter(isPresent);

/** The client's end: reads its frames, follows its documents, and sends the answers that lsap gives itself. */
export class Editor {
  /** As it declared them, before lsap added any. */
  capabilities: unknown;
  private held: (() => void)[] | undefined;
  private readonly asked = new Map<unknown, (reply: Message) => void>();
  private readonly answering = new Map<Id, AbortController>();

  constructor(
    readonly channel: Channel,
    private readonly workspace: Workspace,
  ) {}

  listen(onMessage: (message: Message, frame: Frame) => void, onEnd: () => void): void {
    const refuse = (code: number, message: string) => this.channel.send({ id: null, error: { code, message } });
    const handle = (message: Message, frame: Frame): void => {
      if (this.held) return void this.held.push(() => handle(message, frame));
      try {
        if (message.method === undefined && isOwnId(message.id)) this.asked.get(message.id)?.(message);
        else onMessage(message, frame);
      } catch (error) {
        const { id, method } = message;
        if (id !== undefined && method !== undefined) this.channel.send({ id, error: errorBody(error) });
        else log(`could not handle ${method ?? 'a reply'}: ${messageOf(error)}`);
      }
    };
    this.channel.listen(
      {
        frame: (frame) => {
          const { message } = frame;
          if (message && (message.method !== undefined || message.id !== undefined)) handle(message, frame);
          else if (isJson(frame.text())) refuse(ErrorCode.invalidRequest, 'A message must be one JSON-RPC object.');
          else refuse(ErrorCode.parseError, 'The message is not valid JSON.');
        },
        junk: (text) => refuse(ErrorCode.parseError, `Expected a Content-Length header, not: ${text.slice(0, 80)}`),
        oversized: (bytes) =>
          refuse(ErrorCode.invalidRequest, `${bytes} bytes is over the limit of ${limits.messageBytes} for a message.`),
      },
      () => (this.held ? void this.held.push(onEnd) : onEnd()),
    );
  }

  /** Keeps the client's messages, and the end of its input, waiting until the work is done. */
  holdUntil(work: Promise<void>): void {
    const held: (() => void)[] = (this.held = []);
    void work.finally(() => {
      this.held = undefined;
      for (const resume of held) resume();
    });
  }

  declares(...path: string[]): boolean {
    return Boolean(dig(this.capabilities, ...path));
  }

  notify(method: string, params: unknown): void {
    this.channel.send({ method, params });
  }

  request(method: string, params: unknown, signal: AbortSignal): Promise<unknown> {
    const id = newOwnId();
    const reply = new Promise<Message>((resolve) => this.asked.set(id, resolve));
    this.channel.send({ id, method, params });
    return orAbort(reply, signal)
      .then(({ result, error }) => (error ? Promise.reject(new RpcError(error.code, error.message)) : result))
      .finally(() => this.asked.delete(id));
  }

  /** Keeps the workspace in step with a notification. A malformed one is the server's to reject. See `Buffers.change` for the result. */
  follow({ method, params }: Message): readonly Encoding[] | undefined {
    const { buffers } = this.workspace;
    try {
      if (method === 'textDocument/didOpen') buffers.open((params as DidOpenTextDocumentParams).textDocument);
      else if (method === 'textDocument/didChange') return buffers.change(params as DidChangeTextDocumentParams);
      else if (method === 'textDocument/didClose') buffers.close(digText(params, 'textDocument', 'uri') ?? '');
      // A server's answers may differ after these, so none that is remembered holds.
      else if (method === 'workspace/didChangeConfiguration' || method === 'workspace/didChangeWatchedFiles')
        this.workspace.outsideChanges++;
      else if (method === 'workspace/didChangeWorkspaceFolders') {
        const [added = [], removed = []] = ['added', 'removed'].map((key) =>
          folderPaths(digList(params, 'event', key)),
        );
        this.workspace.changeFolders(added, removed);
      }
    } catch (error) {
      log(`could not follow ${method ?? ''}: ${messageOf(error)}`);
    }
    return undefined;
  }

  /** Replies to a request with the outcome of `work`, with cancellation and work-done progress. */
  answer({ id, method, params }: Message, work: (caller: Caller) => Promise<unknown>): void {
    if (id === undefined || id === null) return;
    const controller = new AbortController();
    this.answering.set(id, controller);
    const token = dig(params, 'workDoneToken');
    const report = (value: object) => {
      if (token !== undefined && token !== null) this.notify('$/progress', { token, value });
    };
    let latest = '';
    let isOpen = true;
    const progress = (message: string) => {
      if (isOpen && message !== latest) report({ kind: 'report', message: (latest = message) });
    };
    const reply = (body: Message) => {
      isOpen = false;
      this.answering.delete(id);
      report({ kind: 'end' });
      this.channel.send({ id, ...body });
    };
    report({ kind: 'begin', title: method, cancellable: false });
    work({ cancellation: controller.signal, progress }).then(
      // Work that finished in spite of a cancellation may have changed files, so its result is sent.
      (result) => reply({ result: result ?? null }),
      (error: unknown) => {
        if (!(error instanceof RpcError)) trace(error instanceof Error ? (error.stack ?? '') : String(error));
        reply({ error: errorBody(error) });
      },
    );
  }

  /** For a client that has gone. */
  cancelAll(): void {
    for (const id of this.answering.keys()) this.cancel(id);
  }

  /** Whether the request was one that lsap is answering. */
  cancel(id: unknown): boolean {
    const controller = this.answering.get(id as Id);
    controller?.abort(cancelled());
    return controller !== undefined;
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
