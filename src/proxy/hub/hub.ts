import { LRUCache } from 'lru-cache';
import type { Caller } from '../../analysis/core/context.js';
import { dig, digList, digText, isPresent } from '../../base/collections.js';
import { ErrorCode, messageOf, RpcError } from '../../base/errors.js';
import { version } from '../../base/product.js';
import { isKnownMethod, methods, type Method } from '../../protocol/methods.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import { LazyServers } from '../../servers/select/lazy-servers.js';
import type { ServerSpec, ServerSelector } from '../../servers/select/selector.js';
import { servedAs, type Languages } from '../../syntax/language/languages.js';
import type { Message } from '../../protocol/frames/message.js';
import { pathOfUri } from '../../workspace/paths.js';
import { MessageType, type Editor } from '../editor.js';
import { FillPlan } from '../fill/plan.js';
import { Front, isOwnItem, type FrontOptions } from '../front.js';
import { resultForClient } from '../handshake.js';
import { JointDiagnostics } from './joint-diagnostics.js';
import { Member } from './member.js';
import { commandKeys, commandKeysIn, isEmpty, joinReplies, markItems, unmarked } from './merge.js';
import { jointCapabilities, routeOf } from './routes.js';

const SYNC = { openClose: true, change: 2, save: {} };
const DOCUMENT_EVENT = /^textDocument\/did(Open|Change|Close)$/;

/** `lsap serve`: any number of servers behind one connection, each for its languages, and syntax for the rest. */
export class Hub extends Front {
  readonly servers: LazyServers;
  private readonly members: Member[] = [];
  private readonly plan = new FillPlan(this.options.fill);
  private readonly diagnostics = new JointDiagnostics(this.editor, this.options);
  private readonly commandSources = new LRUCache<string, Member>({ max: 5000 });
  private announced: Record<string, unknown> = {};
  private clientParams: unknown;
  private settings: unknown;
  private isShutDown = false;

  constructor(
    editor: Editor,
    options: FrontOptions,
    private readonly selector: ServerSelector,
    private readonly languages: Languages,
  ) {
    super(editor, options);
    this.servers = new LazyServers(selector, (spec) => this.start(spec));
  }

  close(): void {
    this.options.finish(0);
  }

  /** Where all the servers are known they start now, so that just what they offer is announced. */
  protected initialize({ id, params }: Message): void {
    this.clientParams = params;
    const whole = this.selector.whole?.map((spec) => this.servers.serverOf(spec));
    const reply = () => {
      this.announced = {
        ...this.plan.announced,
        ...jointCapabilities(whole?.map(({ capabilities }) => capabilities.announced)),
      };
      const capabilities = {
        textDocumentSync: SYNC,
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      };
      const result = resultForClient(
        { capabilities, serverInfo: { name: 'lsap', version } },
        this.announced,
        this.options.requestNames,
      );
      this.editor.channel.send({ id, result });
      for (const member of this.members) member.begin();
    };
    if (this.members.length === 0) reply();
    else void Promise.all(this.members.map(({ started }) => started)).then(reply);
  }

  protected handle(message: Message): void {
    const { id, method } = message;
    if (method === undefined) return;
    if (method === 'exit') return this.options.finish(this.isShutDown ? 0 : 1);
    if (id === undefined) return this.notification(message, method);
    const refuse = (code: number, text: string) => this.editor.channel.send({ id, error: { code, message: text } });
    if (!this.isInitializing) refuse(ErrorCode.serverNotInitialized, 'Send initialize first.');
    else if (this.isShutDown) refuse(ErrorCode.invalidRequest, 'The session has been shut down.');
    else {
      this.isShutDown = method === 'shutdown';
      this.editor.answer(message, (caller) =>
        this.isShutDown ? this.shutDown() : this.request(method, message.params, caller),
      );
    }
  }

  private start(spec: ServerSpec): LanguageServer {
    const { editor, languages, diagnostics, servers } = this;
    const { workspace } = this.options;
    const member = new Member(this.members.length, spec, {
      editor,
      workspace,
      languages,
      clientParams: this.clientParams,
      settings: () => this.settings,
      serves: (server, { uri }) => servers.includes(this.familyOf(uri), server),
      announces: (method) => this.announces(method),
      publish: ({ index }, uri, found, way) => diagnostics.publish(`${index} ${way}`, uri, found),
      lost: ({ index }) => {
        for (const way of ['pushed', 'pulled']) diagnostics.withdraw(`${index} ${way}`);
        for (const { uri } of workspace.buffers.documents()) this.checkIfUnserved(uri);
      },
    });
    this.members.push(member);
    if (this.isInitializing) member.begin();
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

  /** Starts them if need be. */
  private membersFor(uri: string | undefined): Member[] {
    if (uri === undefined) return this.members;
    return this.servers
      .serversFor(this.familyOf(uri))
      .flatMap((server) => this.members.filter((member) => member.server === server));
  }

  private checkIfUnserved(uri: string): void {
    if (this.membersFor(uri).every(({ server }) => server.failure)) this.diagnostics.checkSyntax(uri);
  }

  private notification(message: Message, method: string): void {
    if (method === 'initialized' || method === '$/cancelRequest') return;
    if (method === 'workspace/didChangeConfiguration') this.settings = dig(message.params, 'settings') ?? null;
    const agreeing = this.editor.follow(message);
    const uri = digText(message.params, 'textDocument', 'uri');
    if (uri !== undefined && DOCUMENT_EVENT.test(method)) this.checkIfUnserved(uri);
    for (const member of this.members) member.notify(message, agreeing?.includes('utf-16') ?? true);
  }

  private async shutDown(): Promise<null> {
    const stop = ({ server, isUp }: Member) => {
      server.expectExit();
      return (
        isUp &&
        server.connection
          .request('shutdown', undefined, AbortSignal.timeout(2000))
          .then(() => server.connection.notify('exit'))
      );
    };
    await Promise.allSettled(this.members.map(async (member) => stop(member)));
    return null;
  }

  private async request(method: string, given: unknown, caller: Caller): Promise<unknown> {
    const byItself = async (known: Method) =>
      (await this.options.answers()).standard(known, given, caller, this.editor);
    if (isKnownMethod(method) && isOwnItem(given)) return byItself(method);
    const marked = unmarked(given);
    const params = marked?.params ?? given;
    const uri = digText(params, 'textDocument', 'uri') ?? digText(params, 'item', 'uri');
    const candidates = marked
      ? this.members.slice(marked.server, marked.server + 1)
      : method === 'workspace/executeCommand'
        ? this.offering(params)
        : this.membersFor(uri);
    // One that is still starting would miss the request, and one that is up must get it before the next edit.
    const starting = candidates.filter(({ server }) => server.state === 'starting');
    if (starting.length > 0)
      await Promise.all(
        starting.map(({ server }) => server.changes.until(() => server.state !== 'starting', caller.cancellation)),
      );
    const able = candidates.filter((member) => member.supports(method) && takesTrigger(member, method, params));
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
      this.editor.notify('window/logMessage', {
        type: MessageType.warning,
        message: `lsap: ${method} lacks one server's part: ${messageOf(failure.reason)}`,
      });
    return joinReplies(method, replies);
  }

  /** The server that offered the command, else one that announced it. */
  private offering(command: unknown): Member[] {
    const name = digText(command, 'command');
    const offered = commandKeys(command).map((key) => this.commandSources.get(key));
    const announcing = this.members.filter(({ server }) =>
      digList(server.capabilities.announced, 'executeCommandProvider', 'commands').includes(name),
    );
    const registered = this.members.filter(({ server }) =>
      [...server.capabilities.registered.values()].includes('workspace/executeCommand'),
    );
    return [...offered, ...announcing, ...registered].filter(isPresent).slice(0, 1);
  }
}

/** The editor is told every server's trigger characters, and each server expects only its own. */
function takesTrigger({ server }: Member, method: string, params: unknown): boolean {
  const typed = method === 'textDocument/completion' ? digText(params, 'context', 'triggerCharacter') : undefined;
  const options = dig(server.capabilities.announced, 'completionProvider');
  return typed === undefined || !options || digList(options, 'triggerCharacters').includes(typed);
}
