import { dig, digText } from '../../base/collections.js';
import { errorBody, ErrorCode } from '../../base/errors.js';
import { log } from '../../base/log.js';
import { isKnownMethod, methods, type Method } from '../../protocol/methods.js';
import { ServerGone } from '../../servers/process/connection.js';
import { LanguageServer, type ServerOptions } from '../../servers/process/language-server.js';
import type { Exit } from '../../servers/process/process.js';
import type { Frame, Id, Message } from '../../protocol/frames/message.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Editor } from '../editor.js';
import { FillPlan, grammarTest } from '../fill/plan.js';
import { Front, isOwnItem, type FrontOptions } from '../front.js';
import { paramsForServer, resultForClient } from '../handshake.js';
import { SideEffects } from '../side-effects.js';

const DOCUMENT_SYNC = /^textDocument\/did(Open|Change|Close|Save)$/;
/** An error reply is never longer, so longer ones need not be parsed. */
const MAX_REFUSAL_BYTES = 4096;

/** Stands between an editor and one server, and forwards the bytes of whatever it need not change. */
export class Relay extends Front {
  readonly server: LanguageServer;
  private readonly effects: SideEffects;
  /** The editor's requests that the server has yet to answer. */
  private readonly pending = new Map<Id, Message>();
  /** The editor's frames that wait for a server that is restarting. */
  private readonly held: { message: Message; frame: Frame }[] = [];
  private readonly folderChanges: Message[] = [];
  private plan: FillPlan | undefined;
  private isShutDown = false;
  private isClosing = false;

  constructor(editor: Editor, options: FrontOptions, serverOptions: Omit<ServerOptions, 'sharedWithEditor'>) {
    super(editor, options);
    this.server = new LanguageServer(
      { ...serverOptions, sharedWithEditor: true },
      {
        frame: (frame) => this.fromServer(frame),
        stderr: (chunk) => process.stderr.write(chunk),
        ownsToken: (token) => [...this.pending.values()].some(({ params }) => dig(params, 'workDoneToken') === token),
        crashed: (exit) => this.crashed(exit),
        restarted: () => this.replay(),
        exited: (exit) => this.exited(exit),
      },
    );
    this.effects = new SideEffects(editor, this.server, () => this.pending.size > 0);
  }

  close(): void {
    this.isClosing = true;
    void this.server
      .stop()
      .then(({ status }) => this.options.finish(this.server.failure && this.plan ? Number(!this.isShutDown) : status));
  }

  protected initialize(message: Message): void {
    const { workspace, rootIsFixed, fill } = this.options;
    const params = paramsForServer(message.params, workspace, this.server.profile, rootIsFixed);
    this.server.initialize(
      () => ({ ...message, id: message.id ?? 0, params }),
      (reply) => {
        if (reply.error) {
          this.editor.channel.send(reply);
          // The client may try again, unless the server is gone.
          if (this.server.failure) this.options.finish(this.server.failure.status || 1);
          else this.isInitializing = false;
          return;
        }
        workspace.buffers.encoding = this.server.negotiatedEncoding ?? 'utf-16';
        this.effects.plan = this.plan = new FillPlan(fill, this.server, hasGrammar());
        this.editor.channel.send({
          ...reply,
          result: resultForClient(reply.result, this.plan.announced, this.options.requestNames),
        });
      },
    );
    const hasGrammar = grammarTest(this.server);
  }

  protected handle(message: Message, frame: Frame): void {
    const { id, method } = message;
    if (method === undefined) {
      // A reply to a process that has died since would be taken for one to the next.
      const isAwaited = this.effects.shown.requests.delete(id ?? '') || this.server.restarts === 0;
      if (isAwaited) this.server.channel.forward(frame, this.editor.channel);
    } else if (id === undefined) this.notification(message, frame);
    else if (this.isOurs(method, message.params)) this.answerStandard(message, method);
    else this.request(message, frame);
  }

  private get isDown(): boolean {
    return this.plan !== undefined && this.server.state === 'starting';
  }

  private isOurs(method: string, params: unknown): method is Method {
    if (!isKnownMethod(method)) return false;
    if (isOwnItem(params)) return true;
    const isServed = this.server.capabilities.supports(method) && !this.server.failure;
    return isServed ? this.options.settle && methods[method].settled === true : this.plan?.covers(method) === true;
  }

  private request(message: Message, frame: Frame): void {
    const { id = null, method } = message;
    const { failure } = this.server;
    if (method === 'shutdown') {
      this.isShutDown = true;
      const isAway = this.isDown || failure !== undefined;
      this.server.expectExit();
      if (isAway) return this.editor.channel.send({ id, result: null });
    }
    if (failure) return this.editor.channel.send({ id, error: errorBody(new ServerGone(failure)) });
    if (this.isDown) return void this.held.push({ message, frame });
    if (id !== null) this.pending.set(id, message);
    this.server.ownDocuments.recall();
    this.server.channel.forward(frame, this.editor.channel);
  }

  private notification(message: Message, frame: Frame): void {
    const { method = '', params } = message;
    const { server, editor } = this;
    if (method === 'initialized') return server.confirmInitialized(frame);
    if (method === 'workspace/didChangeConfiguration') this.effects.configuration = message;
    if (method === 'workspace/didChangeWorkspaceFolders' && !this.isDown) this.folderChanges.push(message);
    const change = method === 'textDocument/didOpen' ? this.beforeOpen(params) : undefined;
    const path =
      editor.follow(message)?.includes(server.encoding) === false &&
      pathOfUri(digText(params, 'textDocument', 'uri') ?? '');
    if (path) server.ownDocuments.distrust(path);

    if (this.isDown) {
      if (!DOCUMENT_SYNC.test(method)) this.held.push({ message, frame });
    } else {
      if (!method.startsWith('$/')) server.ownDocuments.recall();
      if (change) server.channel.send(change);
      else server.channel.forward(frame, editor.channel);
    }
    if (method === 'exit') this.close();
  }

  /** Returns what to send in place of a `didOpen` that repeats an earlier one, with `--settle`. */
  private beforeOpen(params: unknown): Message | undefined {
    const uri = digText(params, 'textDocument', 'uri') ?? '';
    const path = pathOfUri(uri);
    if (path !== undefined) {
      this.server.ownDocuments.close(path);
      this.effects.editorOpened(path);
    }
    const open = this.options.workspace.buffers.document(uri);
    // Some servers ignore a second `didOpen`.
    if (open && path !== undefined && !this.options.settle) this.server.ownDocuments.distrust(path);
    if (!open || !this.options.settle) return undefined;
    // Such clients often repeat the version too, and servers want it to grow.
    const textDocument = dig(params, 'textDocument') as { version?: number; text: string };
    textDocument.version = Math.max(textDocument.version ?? 0, open.version + 1);
    const { version, text } = textDocument;
    return {
      method: 'textDocument/didChange',
      params: { textDocument: { uri: open.uri, version }, contentChanges: [{ text }] },
    };
  }

  private fromServer(frame: Frame): void {
    const id = frame.replyId;
    const message = id === undefined ? frame.message : null;
    if (id !== undefined && this.takeOverRefusal(id, frame)) return;
    if (id === undefined && !message)
      return log(`dropped a message from the server that is not JSON: ${frame.text().slice(0, 200)}`);
    const passed = message?.method === undefined ? message : this.effects.filter(message);
    if (passed === message) this.editor.channel.forward(frame, this.server.channel);
    else if (passed) this.editor.channel.send(passed);
  }

  /** A capability that the server announced and then refuses counts as lacking. */
  private takeOverRefusal(id: Id, reply: Frame): boolean {
    const request = this.pending.get(id);
    this.pending.delete(id);
    const method = request?.method;
    if (!request || !this.plan?.covers(method) || reply.length > MAX_REFUSAL_BYTES) return false;
    if (reply.message?.error?.code !== ErrorCode.methodNotFound) return false;
    this.server.capabilities.refuse(method);
    this.answerStandard(request, method);
    return true;
  }

  private failPending(exit: Exit): void {
    for (const [id, { method }] of this.pending) {
      this.editor.channel.send(
        method === 'shutdown' ? { id, result: null } : { id, error: errorBody(new ServerGone(exit)) },
      );
    }
    this.pending.clear();
  }

  private crashed(exit: Exit): void {
    this.failPending(exit);
    this.effects.serverDied(exit);
    if (this.server.failure) this.releaseHeld();
  }

  private replay(): void {
    const { channel, connection } = this.server;
    for (const change of this.folderChanges) channel.send(change);
    if (this.effects.configuration) channel.send(this.effects.configuration);
    for (const document of this.options.workspace.buffers.documents()) {
      const { uri, languageId, version } = document;
      connection.notify('textDocument/didOpen', {
        textDocument: { uri, languageId, version, text: document.getText() },
      });
    }
    this.releaseHeld();
  }

  private releaseHeld(): void {
    for (const { message, frame } of this.held.splice(0)) this.handle(message, frame);
  }

  /** A server that never started leaves the session open until `initialize`, whose error says why. */
  private exited(exit: Exit): void {
    this.failPending(exit);
    if (this.server.failure) log(exit.description);
    else if (!this.isClosing) this.options.finish(exit.status);
  }
}
