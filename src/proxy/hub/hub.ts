import { LRUCache } from 'lru-cache';
import { InitializeRequest, ResponseError, SetTraceNotification, TextDocumentSyncKind } from 'vscode-languageserver';
import type { Caller } from '../../analysis/core/context.js';
import { digList, digText, isPresent } from '../../base/collections.js';
import { ErrorCode, messageOf, RpcError } from '../../base/errors.js';
import { guarded } from '../../base/log.js';
import { METHOD_PREFIX, version } from '../../base/product.js';
import { checkMessage, commonFields, listed, type CheckedMessage } from '../../protocol/frames/checked.js';
import { isKnownMethod, methods, type Method } from '../../protocol/methods.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import { LazyServers } from '../../servers/select/lazy-servers.js';
import type { ServerSpec, ServerSelector } from '../../servers/select/selector.js';
import { servedAs, type Languages } from '../../syntax/language/languages.js';
import { pathOfUri } from '../../workspace/paths.js';
import { isOwnItem, type Backend, type BackendOptions } from '../backend.js';
import type { ClientConnection } from '../client-connection.js';
import type { Editor } from '../editor.js';
import { FillPlan } from '../fill/plan.js';
import { follow } from '../follow.js';
import { resultForClient } from '../handshake.js';
import { JointDiagnostics } from './joint-diagnostics.js';
import { Member } from './member.js';
import { commandKeys, commandKeysIn, isEmpty, joinReplies, markItems, unmarked } from './merge.js';
import { jointCapabilities, routeOf } from './routes.js';

const OWN_CAPABILITIES = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: {} },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};
const DOCUMENT_EVENT = /^textDocument\/did(Open|Change|Close)$/;
const SHUT_DOWN = 'The session has been shut down.';

/** `lsap serve`: any number of servers behind one connection, each for its languages, and syntax for the rest. */
export class Hub implements Backend {
  readonly servers: LazyServers;
  private readonly members: Member[] = [];
  private readonly plan: FillPlan;
  private readonly diagnostics: JointDiagnostics;
  private readonly commandSources = new LRUCache<string, Member>({ max: 5000 });
  private announced: Record<string, unknown> = {};
  /** Resolves once the editor has its `initialize` reply. */
  private mayBegin: Promise<void> | undefined;
  /** The editor's latest settings, for servers that start later. */
  private configuration: CheckedMessage | undefined;
  private isShutDown = false;

  constructor(
    private readonly editor: Editor,
    private readonly options: BackendOptions,
    private readonly selector: ServerSelector,
    private readonly languages: Languages,
  ) {
    this.plan = new FillPlan(options.fill);
    this.diagnostics = new JointDiagnostics(editor, options.workspace.buffers);
    this.servers = new LazyServers(selector, (spec) => this.start(spec));
  }

  /** The hub forwards no bytes. One queue for requests and notifications keeps them in the editor's order. */
  forward(): boolean {
    return false;
  }

  register(connection: ClientConnection): void {
    const { lsp } = connection;
    const notify = (method: string, params: unknown) => guarded(() => this.notification(method, params));
    connection.onRequest(InitializeRequest.type, (_params, { cancellation }) => this.initialize(cancellation));
    connection.fallback = (method, params, caller) => this.request(method, params, caller);
    lsp.onNotification(notify);
    lsp.onNotification(SetTraceNotification.type, (params) => notify(SetTraceNotification.type.method, params));
    lsp.onShutdown(async () => {
      if (this.isShutDown) throw new ResponseError(ErrorCode.invalidRequest, SHUT_DOWN);
      this.isShutDown = true;
      await Promise.all(this.members.map(({ server }) => server.shutDown()));
    });
  }

  close(): void {
    this.editor.session.finish(0);
  }

  /** Where all the servers are known they start now, so that just what they offer is announced. */
  private async initialize(signal: AbortSignal) {
    if (this.mayBegin) throw new RpcError(ErrorCode.invalidRequest, 'The session has been initialized already.');
    let begin = () => {};
    this.mayBegin = new Promise((resolve) => (begin = resolve));
    try {
      const whole = this.selector.whole?.map((spec) => this.servers.serverOf(spec));
      for (const server of whole ?? [])
        await server.changes.until(() => server.wasInitialized || server.state !== 'starting', signal);
      this.announced = {
        ...this.plan.announced,
        ...jointCapabilities(whole?.map(({ capabilities }) => capabilities.announced)),
      };
      const result = { capabilities: OWN_CAPABILITIES, serverInfo: { name: 'lsap', version } };
      return resultForClient(result, this.announced, this.editor.session.requestNames);
    } finally {
      // The reply is written before the next turn of the event loop.
      setImmediate(begin);
    }
  }

  private start(spec: ServerSpec): LanguageServer {
    const { editor, languages, diagnostics, servers } = this;
    const { workspace } = this.options;
    const member = new Member(this.members.length, spec, {
      editor,
      workspace,
      languages,
      mayBegin: this.mayBegin ?? Promise.resolve(),
      serves: (server, { uri }) => servers.includes(this.familyOf(uri), server),
      announces: (method) => this.announces(method),
      publish: ({ index }, uri, found, way) => diagnostics.publish(`${index} ${way}`, uri, found),
      failed: ({ index }) => {
        for (const way of ['pushed', 'pulled']) diagnostics.withdraw(`${index} ${way}`);
        for (const { uri } of workspace.buffers.documents()) this.checkIfUnserved(uri);
      },
    });
    member.server.clientState.remember(this.configuration);
    this.members.push(member);
    return member.server;
  }

  private announces(method: string): boolean {
    // Documents are synced, and diagnostics pushed, whatever a server would register.
    if (/^textDocument\/(did|diagnostic)/.test(method)) return true;
    const name =
      method === 'workspace/executeCommand'
        ? 'executeCommandProvider'
        : routeOf(method.replace(/semanticTokens$/, '$&/full'))?.capability;
    return name !== undefined && name in this.announced;
  }

  private familyOf(uri: string): string | undefined {
    const { languages } = this;
    const path = pathOfUri(uri) ?? uri;
    const id = this.options.workspace.buffers.document(uri)?.languageId;
    return servedAs(languages.ofId(id)) ?? languages.familyOf(path) ?? id;
  }

  /** The servers for a document, which are started if need be. */
  private membersFor(uri: string | undefined): Member[] {
    if (uri === undefined) return this.members;
    return this.servers
      .serversFor(this.familyOf(uri))
      .flatMap((server) => this.members.filter((member) => member.server === server));
  }

  private checkIfUnserved(uri: string): void {
    if (this.membersFor(uri).every(({ server }) => server.failure)) this.diagnostics.checkSyntax(uri);
  }

  private notification(method: string, params: unknown): void {
    if (method === 'initialized' || method.startsWith(METHOD_PREFIX)) return;
    const checked = checkMessage({ method, params });
    if (checked?.method === 'workspace/didChangeConfiguration') this.configuration = checked;
    const isRegular = follow(this.options.workspace, method, checked)?.includes('utf-16') ?? true;
    const { uri } = commonFields(params);
    if (uri !== undefined && DOCUMENT_EVENT.test(method)) this.checkIfUnserved(uri);
    for (const member of this.members) member.notify(method, params, checked, isRegular);
  }

  private async request(method: string, given: unknown, caller: Caller): Promise<unknown> {
    if (this.isShutDown) throw new RpcError(ErrorCode.invalidRequest, SHUT_DOWN);
    const byItself = async (known: Method) =>
      (await import('../fill/standard.js')).answerStandard(this.editor, known, given, caller);
    if (isKnownMethod(method) && isOwnItem(given)) return byItself(method);
    const marked = unmarked(given);
    const params = marked?.params ?? given;
    const { uri, triggerCharacter } = commonFields(params);
    const typed = method === 'textDocument/completion' ? triggerCharacter : undefined;
    const candidates = marked
      ? this.members.slice(marked.server, marked.server + 1)
      : method === 'workspace/executeCommand'
        ? this.offering(params)
        : this.membersFor(uri ?? (method === 'workspace/willRenameFiles' ? firstRenamed(params) : undefined));
    // A server that is still starting would miss the request. Otherwise nothing is awaited, so that the servers get
    // the request before the editor's next change.
    const starting = candidates.filter(({ server }) => server.state === 'starting');
    if (starting.length > 0)
      await Promise.all(
        starting.map(({ server }) => server.changes.until(() => server.state !== 'starting', caller.cancellation)),
      );
    const able = candidates.filter((member) => member.supports(method) && takesTrigger(member, typed));
    const isSettled = this.options.settle && isKnownMethod(method) && methods[method].settled === true;
    // Languages without a running server have symbols too.
    const isOurs = isSettled
      ? able.length > 0
      : method === 'workspace/symbol' && !this.selector.isNamed && this.plan.covers(method);
    if (isKnownMethod(method) && isOurs) return byItself(method);
    try {
      if (able.length > 0) return await this.ask(able, method, params, uri, caller.cancellation);
    } catch (error) {
      if (!(error instanceof RpcError && error.code === ErrorCode.methodNotFound && this.plan.covers(method)))
        throw error;
    }
    if (marked && method.endsWith('/resolve')) return given;
    if (this.plan.covers(method)) return byItself(method);
    if (this.announces(method) && method !== 'workspace/executeCommand') return null;
    throw new RpcError(ErrorCode.methodNotFound, `No server behind lsap answers ${method}.`);
  }

  private async ask(
    members: readonly Member[],
    method: string,
    params: unknown,
    uri: string | undefined,
    signal: AbortSignal,
  ): Promise<unknown> {
    const route = routeOf(method);
    const askOne = async (member: Member) => {
      const result = await member.request(method, params, uri, signal);
      for (const key of route?.marksItems ? commandKeysIn(result) : []) this.commandSources.set(key, member);
      return route?.marksItems ? markItems(result, member.index) : result;
    };
    // A request that lsap does not know may have effects, so only one server runs it at a time.
    const outcomes = route?.route === 'all' ? await Promise.allSettled(members.map(askOne)) : [];
    for (const member of route?.route === 'all' ? [] : members) {
      const [outcome] = await Promise.allSettled([askOne(member)]);
      if (outcome.status === 'fulfilled' && (!route || !isEmpty(outcome.value))) return outcome.value;
      outcomes.push(outcome);
    }
    signal.throwIfAborted();
    const replies = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure && replies.every(isEmpty)) throw failure.reason;
    if (failure)
      this.editor.tell('warning', `${method} lacks one server's part: ${messageOf(failure.reason)}`, 'logMessage');
    return joinReplies(method, replies);
  }

  /** The server that offered the command, else one that announced it. */
  private offering(command: unknown): Member[] {
    const keys = commandKeys(command);
    const offered = keys.map((key) => this.commandSources.get(key));
    const announcing = this.members.filter(({ commands }) => keys.some((key) => commands.includes(key)));
    const registered = this.members.filter(({ server }) =>
      [...server.capabilities.registered.values()].includes('workspace/executeCommand'),
    );
    return [...offered, ...announcing, ...registered].filter(isPresent).slice(0, 1);
  }
}

/** The editor is told every server's trigger characters, and each server expects only its own. */
function takesTrigger({ server }: Member, typed: string | undefined): boolean {
  const options = server.capabilities.announced?.completionProvider;
  return typed === undefined || !options || listed(options.triggerCharacters).includes(typed);
}

/** Only the server of a renamed file knows its importers. A folder has no server, so lsap answers for it. */
const firstRenamed = (params: unknown) => digText(digList(params, 'files')[0], 'oldUri') ?? '';
