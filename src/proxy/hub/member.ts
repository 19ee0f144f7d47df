import {
  ConfigurationRequest,
  DocumentDiagnosticRequest,
  RegistrationRequest,
  TextDocumentSyncKind,
  type Diagnostic,
  type FullDocumentDiagnosticReport,
  type Unregistration,
} from 'vscode-languageserver-protocol';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { isPresent, isRecord, mergeDeep } from '../../base/collections.js';
import { errorBody, messageOf } from '../../base/errors.js';
import { logUnexpected, trace } from '../../base/log.js';
import { checkMessage, commonFields, listed, type CheckedMessage } from '../../protocol/frames/checked.js';
import type { Message } from '../../protocol/frames/message.js';
import { isKnownMethod, methods } from '../../protocol/methods.js';
import { settingsFor } from '../../servers/process/default-replies.js';
import { LanguageServer } from '../../servers/process/language-server.js';
import type { ServerSpec } from '../../servers/select/selector.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Editor } from '../editor.js';
import { paramsForMember } from '../handshake.js';
import { MessageFilter } from '../message-filter.js';
import { convertColumns } from './columns.js';
import { inStandardLegend } from './semantic-tokens.js';

/** What a member needs from the hub. */
export interface HubContext {
  editor: Editor;
  workspace: Workspace;
  languages: Languages;
  /** Resolves once the editor has its `initialize` reply, before which no server may send it a request. */
  mayBegin: Promise<void>;
  serves(server: LanguageServer, document: TextDocument): boolean;
  /** Whether the editor has been told of this method already. */
  announces(method: string): boolean;
  publish(member: Member, uri: string, diagnostics: Diagnostic[], way: 'pushed' | 'pulled'): void;
  /** The server has failed for good. */
  failed(member: Member): void;
}

const TYPING_PAUSE_MS = 300;
const EXECUTE_COMMAND = 'workspace/executeCommand';

/** One of the servers behind `lsap serve`. This translates its ids, tokens, columns and way of syncing documents. */
export class Member {
  readonly server: LanguageServer;
  private readonly filter: MessageFilter;
  private readonly pulls = new Map<string, AbortController>();
  private pause: NodeJS.Timeout | undefined;
  private asking = 0;

  constructor(
    readonly index: number,
    startups: ServerSpec,
    private readonly hub: HubContext,
  ) {
    const { editor, workspace, languages, mayBegin } = hub;
    this.server = new LanguageServer(
      { startups, cwd: workspace.root, workspace, languages, sharedWithEditor: true },
      {
        initializeParams: () => paramsForMember(editor, workspace, this.server),
        receive: ({ message, checked }) => message?.method !== undefined && this.fromServer(message, checked),
        mayBegin,
        serves: (document) => hub.serves(this.server, document),
        resumed: () => this.resumed(),
        crashed: (exit) => {
          this.filter.serverDied(exit);
          if (this.server.failure) hub.failed(this);
        },
        exited: ({ description }) => {
          if (!this.server.failure) return;
          editor.tell('error', description);
          hub.failed(this);
        },
      },
    );
    this.filter = new MessageFilter(
      {
        capabilities: () => editor.capabilities,
        notify: (method, params) => editor.notify(method, this.paramsForEditor({ method, params })),
        request: (method, params) => editor.request(method, this.paramsForEditor({ method, params })),
        isAsking: () => this.asking > 0,
        announces: (method) => hub.announces(method),
      },
      this.server,
    );
    this.server.initialize();
  }

  /** The commands that the server announced. */
  get commands(): string[] {
    return listed(this.server.capabilities.announced?.executeCommandProvider?.commands);
  }

  supports(method: string): boolean {
    const { capabilities, isRunning } = this.server;
    const isAnnounced =
      !isKnownMethod(method) ||
      (methods[method].option ? capabilities.announces(method) : capabilities.supports(method));
    const isRegistered = () => [...capabilities.registered.values()].some((other) => method.startsWith(other));
    return isRunning && (method === EXECUTE_COMMAND || isAnnounced || isRegistered());
  }

  async request(method: string, params: unknown, uri: string | undefined, signal: AbortSignal): Promise<unknown> {
    const { server } = this;
    server.ownDocuments.closeWhenUnused();
    this.asking++;
    // Partial results would bypass the merge, and one token cannot report for several servers.
    const own = isRecord(params) ? { ...params, partialResultToken: undefined, workDoneToken: undefined } : params;
    const result = await server.connection
      .request(method, convertColumns(own, uri, this.hub.workspace, 'utf-16', server.encoding), signal)
      .finally(() => this.asking--);
    if (method === 'textDocument/semanticTokens/full')
      return inStandardLegend(result, server.capabilities.announced?.semanticTokensProvider?.legend);
    return this.inUtf16(result, uri);
  }

  /**
   * Passes on an editor's notification that the workspace has followed already. `isRegular` is false for a change that
   * servers may read in different ways.
   */
  notify(method: string, params: unknown, checked: CheckedMessage | undefined, isRegular: boolean): void {
    const { clientState, connection, ownDocuments, isRunning } = this.server;
    clientState.remember(checked);
    if (!isRunning) return;
    const { uri } = commonFields(params);
    if (method === 'workspace/didChangeConfiguration') return clientState.sendSettings();
    if (uri === undefined) return connection.notify(method, params);
    ownDocuments.closeWhenUnused();
    const document = this.hub.workspace.buffers.document(uri);
    if (clientState.documents.has(uri)) this.sync(method, params, uri, document, isRegular);
    else if (method === 'textDocument/didOpen' && document) {
      clientState.open(document);
      if (clientState.documents.has(uri)) this.pull(uri);
    }
  }

  private sync(method: string, params: unknown, uri: string, document: TextDocument | undefined, isRegular: boolean) {
    const { connection, capabilities, encoding, clientState } = this.server;
    const announced = capabilities.announced?.textDocumentSync;
    const { change, save } = (typeof announced === 'number' ? { change: announced } : announced) ?? {};
    const takesRanges = isRegular && change === TextDocumentSyncKind.Incremental && encoding === 'utf-16';
    if (document && (method === 'textDocument/didOpen' || (method === 'textDocument/didChange' && !takesRanges)))
      connection.notify('textDocument/didChange', {
        textDocument: { uri, version: document.version },
        contentChanges: [{ text: document.getText() }],
      });
    else if (method === 'textDocument/didSave')
      connection.notify(method, {
        textDocument: { uri },
        text: isRecord(save) && save.includeText ? document?.getText() : undefined,
      });
    else connection.notify(method, params);
    if (method === 'textDocument/didClose') clientState.documents.delete(uri);
    this.pull(uri);
    // A change to one file can break or mend the others, which can wait for a pause in typing.
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.pullAll(uri), TYPING_PAUSE_MS);
  }

  private pullAll(except?: string): void {
    for (const uri of this.server.clientState.documents) if (uri !== except) this.pull(uri);
  }

  /** The editor gets one pushed list for each file, so a server that only answers pulls is asked on its behalf. */
  private pull(uri: string): void {
    const { method } = DocumentDiagnosticRequest;
    if (!this.server.isRunning || !this.server.capabilities.supports(method)) return;
    this.pulls.get(uri)?.abort();
    this.pulls.delete(uri);
    if (!this.server.clientState.documents.has(uri)) return this.hub.publish(this, uri, [], 'pulled');
    const controller = new AbortController();
    this.pulls.set(uri, controller);
    this.request(method, { textDocument: { uri } }, uri, controller.signal)
      .then((report) => listed((report as FullDocumentDiagnosticReport | null)?.items).filter(isPresent))
      .then((found) => this.hub.publish(this, uri, found, 'pulled'))
      .catch((error: unknown) => trace(`${this.server.profile.name}: no diagnostics: ${messageOf(error)}`));
  }

  private resumed(): void {
    const { commands, hub } = this;
    this.pullAll();
    const mayRegister = hub.editor.capabilities.workspace?.executeCommand?.dynamicRegistration;
    if (commands.length === 0 || hub.announces(EXECUTE_COMMAND) || !mayRegister) return;
    this.filter.shown.registrations.set('commands', EXECUTE_COMMAND);
    const registration = this.withOwnId({ id: 'commands', method: EXECUTE_COMMAND, registerOptions: { commands } });
    hub.editor
      .request(RegistrationRequest.type, { registrations: [registration] })
      .catch((error: unknown) =>
        trace(`the editor refused ${this.server.profile.name}'s commands: ${messageOf(error)}`),
      );
  }

  private fromServer(message: Message, checked: CheckedMessage | undefined): void {
    const { id, method = '' } = message;
    const { channel } = this.server;
    if (method === 'workspace/diagnostic/refresh') {
      channel.send({ id, result: null });
      return this.pullAll();
    }
    if (checked?.method === 'workspace/configuration')
      return void this.configurationFor(checked.params).then((result) => channel.send({ id, result }), logUnexpected);
    const passed = this.filter.filter(message, checked);
    if (method === 'client/registerCapability') this.pullAll();
    if (passed && checked?.method === 'textDocument/publishDiagnostics') {
      const { uri, diagnostics } = checked.params;
      this.hub.publish(this, uri, this.inUtf16(listed(diagnostics).filter(isPresent), uri), 'pushed');
    } else if (passed && method !== '$/cancelRequest') this.toEditor(passed);
  }

  /** The editor's values, over those that lsap's configuration gives this server. */
  private async configurationFor(params: CheckedMessage<'workspace/configuration'>['params']): Promise<unknown[]> {
    const { editor } = this.hub;
    const { clientState } = this.server;
    const asked = editor.capabilities.workspace?.configuration
      ? listed<unknown>(await editor.request(ConfigurationRequest.type, params).catch(() => []))
      : [];
    return settingsFor(params, clientState.settings).map((own, index) =>
      clientState.permitted(mergeDeep(own, asked[index])),
    );
  }

  private toEditor(message: Message): void {
    const { id, method = '' } = message;
    const params = this.paramsForEditor(message);
    if (!isPresent(id)) return this.hub.editor.notify(method, params);
    const { channel } = this.server;
    const reply = (body: Message) => {
      this.filter.shown.requests.delete(id);
      channel.send({ id, ...body });
    };
    this.hub.editor.request(method, params).then(
      (result) => reply({ result }),
      (error: unknown) => reply({ error: errorBody(error) }),
    );
  }

  /** Two servers may choose the same token or registration id, so each gets a prefix. */
  private paramsForEditor(message: Message): unknown {
    const checked = checkMessage(message);
    if (!checked) return this.inUtf16(message.params, undefined);
    const { method, params } = checked;
    if (method === '$/progress' || method === 'window/workDoneProgress/create')
      return { ...params, token: `lsap${this.index}:${JSON.stringify(params.token)}` };
    if (method === 'client/registerCapability')
      return { ...params, registrations: params.registrations.map((entry) => this.withOwnId(entry)) };
    if (method === 'client/unregisterCapability')
      return { ...params, unregisterations: params.unregisterations.map((entry) => this.withOwnId(entry)) };
    return params;
  }

  private withOwnId<T extends Unregistration>(entry: T): T {
    return { ...entry, id: `lsap${this.index}:${entry.id}` };
  }

  private inUtf16<T>(content: T, uri: string | undefined): T {
    return convertColumns(content, uri, this.hub.workspace, this.server.encoding, 'utf-16') as T;
  }
}
