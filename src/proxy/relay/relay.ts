import type { TextDocumentItem } from 'vscode-languageserver-protocol';
import { errorBody, ErrorCode } from '../../base/errors.js';
import { log } from '../../base/log.js';
import { commonFields } from '../../protocol/frames/checked.js';
import type { Frame, Id, Message } from '../../protocol/frames/message.js';
import { isKnownMethod, methods } from '../../protocol/methods.js';
import { isReplayed } from '../../servers/process/client-state.js';
import { ServerGone } from '../../servers/process/connection.js';
import { LanguageServer, type ServerOptions } from '../../servers/process/language-server.js';
import type { Exit } from '../../servers/process/process.js';
import { isOwnItem, type Backend, type BackendOptions } from '../backend.js';
import type { ClientConnection } from '../client-connection.js';
import type { Editor } from '../editor.js';
import { FillPlan, grammarTest } from '../fill/plan.js';
import { follow } from '../follow.js';
import { paramsForServer, resultForClient } from '../handshake.js';
import { MessageFilter } from '../message-filter.js';

/** An error reply is never longer, so longer ones need not be parsed. */
const MAX_REFUSAL_BYTES = 4096;

/** Stands between an editor and one server, and forwards the bytes of whatever it need not change. */
export class Relay implements Backend {
  readonly server: LanguageServer;
  private readonly filter: MessageFilter;
  /** The editor's requests that the server has yet to answer. They get an error if it dies. */
  private readonly forwarded = new Map<Id, Message>();
  /** The editor's frames that wait for a server that is restarting. */
  private readonly held: { message: Message; frame: Frame }[] = [];
  private plan: FillPlan | undefined;
  private isInitializing = false;
  private isShutDown = false;
  private isClosing = false;

  constructor(
    private readonly editor: Editor,
    private readonly options: BackendOptions,
    serverOptions: Omit<ServerOptions, 'sharedWithEditor'>,
  ) {
    this.server = new LanguageServer(
      { ...serverOptions, sharedWithEditor: true },
      {
        initializeParams: () => paramsForServer(editor, options.workspace, this.server.profile, options.rootIsFixed),
        receive: (frame) => this.fromServer(frame),
        serves: () => true,
        ownsToken: (token) =>
          [...this.forwarded.values()].some(({ params }) => commonFields(params).workDoneToken === token),
        resumed: () => this.releaseHeld(),
        crashed: (exit) => this.crashed(exit),
        exited: (exit) => this.exited(exit),
      },
    );
    this.filter = new MessageFilter(
      {
        capabilities: () => editor.capabilities,
        notify: (method, params) => editor.notify(method, params),
        request: (method, params) => editor.request(method, params),
        isAsking: () => this.forwarded.size > 0,
        announces: (method) => this.plan?.announces(method) === true,
      },
      this.server,
    );
  }

  forward(message: Message, frame: Frame): boolean {
    const { id, method } = message;
    if (method === undefined) {
      // A reply to a process that has died since would be taken for one to the next.
      const isAwaited = this.filter.shown.requests.delete(id ?? '') || this.server.restarts === 0;
      if (isAwaited) this.server.channel.forward(frame, this.editor.channel);
    } else if (method === 'initialize' && !this.isInitializing) this.initialize(message);
    else if (id === undefined) this.notification(method, message, frame);
    else if (this.isFilledIn(method, message.params)) return false;
    else this.request(message, frame);
    return true;
  }

  async register(connection: ClientConnection): Promise<void> {
    const [{ handlers }, { answerStandard }] = await Promise.all([
      import('../fill/handlers.js'),
      import('../fill/standard.js'),
    ]);
    for (const { type } of handlers) {
      const { method } = type;
      if (isKnownMethod(method))
        connection.onRequest(type, (params, caller) => answerStandard(this.editor, method, params, caller));
    }
  }

  close(): void {
    this.isClosing = true;
    void this.server
      .stop()
      .then(({ status }) =>
        this.editor.session.finish(this.server.failure && this.plan ? Number(!this.isShutDown) : status),
      );
  }

  private initialize(request: Message): void {
    const { editor, server, options } = this;
    this.isInitializing = true;
    const onReply = (reply: Message) => {
      if (reply.error) {
        editor.channel.send(reply);
        // The client may try again, unless the server is gone.
        if (server.failure) editor.session.finish(server.failure.status || 1);
        [this.isInitializing, editor.initialize] = [false, undefined];
        return;
      }
      options.workspace.buffers.encoding = server.negotiatedEncoding ?? 'utf-16';
      this.plan = new FillPlan(options.fill, server, hasGrammar());
      editor.channel.send({
        ...reply,
        result: resultForClient(reply.result, this.plan.announced, editor.session.requestNames),
      });
    };
    server.initialize({ request: { ...request, id: request.id ?? 0 }, onReply });
    const hasGrammar = grammarTest(server);
  }

  private get isRestarting(): boolean {
    return this.plan !== undefined && this.server.state === 'starting';
  }

  private isFilledIn(method: string, params: unknown): boolean {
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
      const isAway = this.isRestarting || failure !== undefined;
      this.server.expectExit();
      if (isAway) return this.editor.channel.send({ id, result: null });
    }
    if (failure) return this.editor.channel.send({ id, error: errorBody(new ServerGone(failure)) });
    if (this.isRestarting) return void this.held.push({ message, frame });
    if (id !== null) this.forwarded.set(id, message);
    this.server.ownDocuments.closeWhenUnused();
    this.server.channel.forward(frame, this.editor.channel);
  }

  private notification(method: string, message: Message, frame: Frame): void {
    const { server, editor } = this;
    const { checked } = frame;
    if (method === 'initialized') return this.isRestarting ? undefined : server.confirmInitialized(frame);
    server.clientState.remember(checked);
    const change = checked?.method === 'textDocument/didOpen' && this.beforeOpen(checked.params.textDocument);
    const agreeing = follow(this.options.workspace, method, checked);

    if (this.isRestarting) {
      if (!isReplayed(method)) this.held.push({ message, frame });
    } else {
      if (checked?.method === 'textDocument/didChange' && !agreeing?.includes(server.encoding))
        server.ownDocuments.distrust(checked.params.textDocument.uri);
      if (!method.startsWith('$/')) server.ownDocuments.closeWhenUnused();
      if (change) server.channel.send(change);
      else server.channel.forward(frame, editor.channel);
    }
    if (method === 'exit') this.close();
  }

  /** With `--settle`, it returns the change to send in place of a `didOpen` that repeats an earlier one. */
  private beforeOpen(document: TextDocumentItem): Message | undefined {
    this.server.clientState.handOver(document.uri);
    const open = this.options.workspace.buffers.document(document.uri);
    // Some servers ignore a second `didOpen`.
    if (open && !this.options.settle) this.server.ownDocuments.distrust(document.uri);
    if (!open || !this.options.settle) return undefined;
    // Such clients often repeat the version too, and servers want it to grow.
    document.version = Math.max(document.version || 0, open.version + 1);
    const { version, text } = document;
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
    const passed = message?.method === undefined ? message : this.filter.filter(message, frame.checked);
    if (passed === message) this.editor.channel.forward(frame, this.server.channel);
    else if (passed) this.editor.channel.send(passed);
  }

  /** A capability that the server announced and then refuses counts as lacking, so lsap answers the request. */
  private takeOverRefusal(id: Id, reply: Frame): boolean {
    const request = this.forwarded.get(id);
    this.forwarded.delete(id);
    const method = request?.method;
    if (!request || !this.plan?.covers(method) || reply.length > MAX_REFUSAL_BYTES) return false;
    if (reply.message?.error?.code !== ErrorCode.methodNotFound) return false;
    this.server.capabilities.refuse(method);
    this.editor.handle(request);
    return true;
  }

  private failForwarded(exit: Exit): void {
    for (const [id, { method }] of this.forwarded) {
      this.editor.channel.send(
        method === 'shutdown' ? { id, result: null } : { id, error: errorBody(new ServerGone(exit)) },
      );
    }
    this.forwarded.clear();
  }

  private crashed(exit: Exit): void {
    this.failForwarded(exit);
    this.filter.serverDied(exit);
    if (this.server.failure) this.releaseHeld();
  }

  private releaseHeld(): void {
    for (const { message, frame } of this.held.splice(0))
      if (!this.forward(message, frame)) this.editor.handle(message);
  }

  /** A server that never started leaves the session open until `initialize`, whose error says why. */
  private exited(exit: Exit): void {
    this.failForwarded(exit);
    if (this.server.failure) log(exit.description);
    else if (!this.isClosing) this.editor.session.finish(exit.status);
  }
}
