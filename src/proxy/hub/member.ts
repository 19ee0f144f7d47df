import type { TextDocument } from 'vscode-languageserver-textdocument';
import { dig, digList, digText, isRecord, mergeDeep } from '../../base/collections.js';
import { errorBody, messageOf } from '../../base/errors.js';
import { trace } from '../../base/log.js';
import { isKnownMethod, methods } from '../../protocol/methods.js';
import { isOwnId, newOwnId } from '../../servers/process/connection.js';
import { LanguageServer } from '../../servers/process/language-server.js';
import type { Exit } from '../../servers/process/process.js';
import type { ServerSpec } from '../../servers/select/selector.js';
import { defaultReply } from '../../servers/process/default-replies.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { Message } from '../../protocol/frames/message.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import { MessageType, type Editor } from '../editor.js';
import { paramsForMember, withField } from '../handshake.js';
import { SideEffects } from '../side-effects.js';
import { convertColumns } from './columns.js';
import { inStandardLegend } from './semantic-tokens.js';

/** What a member needs from the session around it. */
export interface HubContext {
  editor: Editor;
  workspace: Workspace;
  languages: Languages;
  /** The editor's `initialize` params. */
  clientParams: unknown;
  /** The editor's latest settings. */
  settings(): unknown;
  serves(server: LanguageServer, document: TextDocument): boolean;
  /** Whether the editor has been told of this method already. */
  announces(method: string): boolean;
  publish(member: Member, uri: string, diagnostics: unknown[], way: 'pushed' | 'pulled'): void;
  /** It has failed for good. */
  lost(member: Member): void;
}

const INCREMENTAL = 2;
const TYPING_PAUSE_MS = 300;
const NEVER = new AbortController().signal;

/** One of the servers behind `lsap serve`. Its ids, tokens, columns and way of syncing stay its own. */
export class Member {
  readonly server: LanguageServer;
  /** Settles once it has been initialized, or has failed. */
  readonly started: Promise<void>;
  private readonly effects: SideEffects;
  private readonly prefix: string;
  private readonly open = new Set<string>();
  private readonly pulls = new Map<string, AbortController>();
  private pause: NodeJS.Timeout | undefined;
  private asking = 0;
  private hasBegun = false;

  constructor(
    readonly index: number,
    startups: ServerSpec,
    private readonly home: HubContext,
  ) {
    const { editor, workspace, languages } = home;
    this.prefix = `lsap${index}:`;
    this.server = new LanguageServer(
      { startups, cwd: workspace.root, workspace, languages, sharedWithEditor: true },
      {
        frame: ({ message }) => message?.method !== undefined && this.fromServer(message),
        stderr: (chunk) => process.stderr.write(chunk),
        crashed: (exit) => this.crashed(exit),
        restarted: () => this.catchUp(),
      },
    );
    const send = (message: Message) => this.toEditor(message);
    const client = {
      capabilities: editor.capabilities,
      declares: editor.declares.bind(editor),
      notify: (method: string, params: unknown) => send({ method, params }),
      channel: { send },
    };
    this.effects = new SideEffects(client, this.server, () => this.asking > 0);
    this.effects.plan = home;
    const id = newOwnId();
    this.started = new Promise((resolve) => {
      this.server.initialize(
        () => ({ id, method: 'initialize', params: paramsForMember(home.clientParams, workspace, this.server) }),
        ({ error }) => {
          if (error) this.failedToStart(error.message);
          else if (this.hasBegun) this.catchUp();
          resolve();
        },
      );
    });
  }

  /** The editor has its `initialize` reply, so the server may go to work and send it requests. */
  begin(): void {
    this.hasBegun = true;
    if (this.isUp) this.catchUp();
  }

  get isUp(): boolean {
    return this.server.state === 'ready' || this.server.state === 'loading';
  }

  supports(method: string): boolean {
    const { capabilities } = this.server;
    const isAnnounced =
      !isKnownMethod(method) ||
      (methods[method].option ? capabilities.announces(method) : capabilities.supports(method));
    return (
      this.isUp &&
      (method === 'workspace/executeCommand' ||
        isAnnounced ||
        [...capabilities.registered.values()].some((registered) => method.startsWith(registered)))
    );
  }

  async request(method: string, params: unknown, uri: string | undefined, signal: AbortSignal): Promise<unknown> {
    const { server } = this;
    server.ownDocuments.recall();
    this.asking++;
    // Partial results would bypass the merge, and one token cannot report for several servers.
    const own = isRecord(params) ? { ...params, partialResultToken: undefined, workDoneToken: undefined } : params;
    const result = await server.connection
      .request(method, this.forServer(own, uri), signal)
      .finally(() => this.asking--);
    if (method === 'textDocument/semanticTokens/full')
      return inStandardLegend(result, dig(server.capabilities.announced, 'semanticTokensProvider', 'legend'));
    return this.forEditor(result, uri);
  }

  /** Passes on an editor's notification that the workspace has followed already. */
  notify({ method = '', params }: Message, isRegular: boolean): void {
    const { server, home } = this;
    const uri = digText(params, 'textDocument', 'uri');
    if (method === 'workspace/didChangeConfiguration') this.configure();
    else if (!this.isUp) return;
    else if (uri === undefined) server.connection.notify(method, params);
    else {
      server.ownDocuments.recall();
      const document = home.workspace.buffers.document(uri);
      if (method === 'textDocument/didOpen' && document && !this.open.has(uri)) this.show(document);
      else if (this.open.has(uri)) this.sync(method, params, uri, document, isRegular);
    }
  }

  private sync(
    method: string,
    params: unknown,
    uri: string,
    document: TextDocument | undefined,
    isRegular: boolean,
  ): void {
    const { connection, capabilities, encoding } = this.server;
    const sync = dig(capabilities.announced, 'textDocumentSync');
    const takesParts = isRegular && (isRecord(sync) ? sync.change : sync) === INCREMENTAL && encoding === 'utf-16';
    const isChange = method === 'textDocument/didChange';
    if (document && (method === 'textDocument/didOpen' || (isChange && !takesParts)))
      connection.notify('textDocument/didChange', {
        textDocument: { uri, version: document.version },
        contentChanges: [{ text: document.getText() }],
      });
    else if (method === 'textDocument/didSave')
      connection.notify(method, {
        textDocument: { uri },
        text: dig(sync, 'save', 'includeText') ? document?.getText() : undefined,
      });
    else connection.notify(method, params);
    if (method === 'textDocument/didClose') this.open.delete(uri);
    this.pull(uri);
    // A change to one file can break or mend the others, which can wait for a pause in typing.
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.open.forEach((other) => other !== uri && this.pull(other)), TYPING_PAUSE_MS);
  }

  private show(document: TextDocument): void {
    const { uri, languageId, version } = document;
    if (!this.home.serves(this.server, document)) return;
    const path = pathOfUri(uri);
    if (path !== undefined) {
      this.server.ownDocuments.close(path);
      this.effects.editorOpened(path);
    }
    this.open.add(uri);
    this.server.connection.notify('textDocument/didOpen', {
      textDocument: { uri, languageId, version, text: document.getText() },
    });
    this.pull(uri);
  }

  /** The editor gets one pushed list for each file, so a server that only answers pulls is asked on its behalf. */
  private pull(uri: string): void {
    if (!this.server.capabilities.supports('textDocument/diagnostic')) return;
    this.pulls.get(uri)?.abort();
    this.pulls.delete(uri);
    if (!this.open.has(uri)) return this.home.publish(this, uri, [], 'pulled');
    const controller = new AbortController();
    this.pulls.set(uri, controller);
    this.request('textDocument/diagnostic', { textDocument: { uri } }, uri, controller.signal).then(
      (report) => this.home.publish(this, uri, digList(report, 'items'), 'pulled'),
      (error: unknown) => trace(`${this.server.profile.name}: no diagnostics: ${messageOf(error)}`),
    );
  }

  private get settings(): unknown {
    return this.permitted(mergeDeep(this.server.startup.settings, this.home.settings()));
  }

  private permitted(settings: unknown): unknown {
    const { safeSettings } = this.server.startup;
    return safeSettings ? safeSettings(settings) : settings;
  }

  private configure(): void {
    const { settings } = this;
    this.effects.configuration = { params: { settings } };
    if (this.isUp && settings !== undefined)
      this.server.connection.notify('workspace/didChangeConfiguration', { settings });
  }

  private catchUp(): void {
    this.server.confirmInitialized();
    this.open.clear();
    this.configure();
    for (const document of this.home.workspace.buffers.documents()) this.show(document);
    const commands = digList(this.server.capabilities.announced, 'executeCommandProvider', 'commands');
    const method = 'workspace/executeCommand';
    if (
      commands.length === 0 ||
      this.home.announces(method) ||
      !this.home.editor.declares('workspace', 'executeCommand', 'dynamicRegistration')
    )
      return;
    this.effects.shown.registrations.set('commands', method);
    this.toEditor({
      id: newOwnId(),
      method: 'client/registerCapability',
      params: { registrations: [{ id: 'commands', method, registerOptions: { commands } }] },
    });
  }

  private crashed(exit: Exit): void {
    this.effects.serverDied(exit);
    if (this.server.failure) this.home.lost(this);
  }

  private failedToStart(reason: string): void {
    if (!this.server.failure) this.server.giveUp(`It refused to initialize: ${reason}`);
    this.home.editor.notify('window/showMessage', { type: MessageType.error, message: `lsap: ${reason}` });
    this.home.lost(this);
  }

  private fromServer(message: Message): void {
    const { id, method, params } = message;
    if (method === 'workspace/diagnostic/refresh') {
      this.server.channel.send({ id, result: null });
      return this.open.forEach((uri) => this.pull(uri));
    }
    if (method === 'workspace/configuration') return void this.answerConfiguration(message);
    const passed = this.effects.filter(message);
    if (method === 'client/registerCapability') this.open.forEach((uri) => this.pull(uri));
    const uri = digText(params, 'uri');
    if (passed && method === 'textDocument/publishDiagnostics' && uri !== undefined)
      this.home.publish(this, uri, digList(this.forEditor(params, uri), 'diagnostics'), 'pushed');
    else if (passed) this.toEditor(passed);
  }

  /** The editor's values, over those that lsap's configuration gives this server. */
  private async answerConfiguration(message: Message): Promise<void> {
    const { editor, workspace } = this.home;
    const { channel } = this.server;
    const own = digList(defaultReply(message, workspace, this.settings), 'result');
    const asked = editor.declares('workspace', 'configuration')
      ? await editor.request('workspace/configuration', message.params, NEVER).catch(() => [])
      : [];
    channel.send({
      id: message.id,
      result: own.map((value, index) =>
        this.permitted(mergeDeep(value, Array.isArray(asked) ? asked[index] : undefined)),
      ),
    });
  }

  /** Two servers may choose the same token or registration id. */
  private toEditor({ id, method = '', params }: Message): void {
    const { editor } = this.home;
    const key = ['registrations', 'unregisterations'].find((name) => method.startsWith('client/') && dig(params, name));
    const hasToken = method === '$/progress' || method === 'window/workDoneProgress/create';
    const own = key
      ? withField(
          params,
          [key],
          digList(params, key).map((entry) => withField(entry, ['id'], this.prefix + (digText(entry, 'id') ?? ''))),
        )
      : hasToken
        ? withField(params, ['token'], this.prefix + JSON.stringify(dig(params, 'token')))
        : this.forEditor(params, undefined);
    if (id === undefined) return method === '$/cancelRequest' ? undefined : editor.notify(method, own);
    const { channel } = this.server;
    const reply = (body: Message) => {
      this.effects.shown.requests.delete(id ?? '');
      if (!isOwnId(id)) channel.send({ id, ...body });
    };
    editor.request(method, own, NEVER).then(
      (result) => reply({ result: result ?? null }),
      (error: unknown) => reply({ error: errorBody(error) }),
    );
  }

  private forServer(content: unknown, uri: string | undefined): unknown {
    return convertColumns(content, uri, this.home.workspace, 'utf-16', this.server.encoding);
  }

  private forEditor(content: unknown, uri: string | undefined): unknown {
    return convertColumns(content, uri, this.home.workspace, this.server.encoding, 'utf-16');
  }
}
