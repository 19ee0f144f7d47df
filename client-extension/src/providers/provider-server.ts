import type net from 'node:net';
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { digText } from '../../../src/base/collections.js';
import { capabilities, methodNotFound, type providerMethods } from './methods.js';
import type { Provider } from './provider.js';
import { DocumentSync } from './document-sync.js';
import { projectLoaded } from './typescript.js';

interface Params {
  textDocument?: lsp.TextDocumentIdentifier;
  item?: lsp.CallHierarchyItem;
  position?: lsp.Position;
  range?: lsp.Range;
  newName?: string;
  context?: Partial<lsp.CodeActionContext>;
  workDoneToken?: lsp.ProgressToken;
}

const LOADING_TOKEN = 'vscode-provider';

const asPosition = ({ line, character }: lsp.Position) => new vscode.Position(line, character);

/** A language server for one family of languages, which answers the proxy from other extensions' providers. */
export class ProviderServer {
  private readonly connection: lsp.ProtocolConnection;
  private readonly documents: DocumentSync;
  private provider: Provider | undefined;
  private listener: vscode.Disposable | undefined;
  private isLoading = false;
  private isRegistered = false;

  constructor(
    socket: net.Socket,
    providers: readonly Provider[],
    private readonly methods: ReturnType<typeof providerMethods>,
  ) {
    const connection = lsp.createProtocolConnection(socket, socket);
    this.connection = connection;
    this.documents = new DocumentSync(connection);
    connection.onRequest(lsp.InitializeRequest.type, (params): lsp.InitializeResult => {
      const name = digText(params.initializationOptions, 'family');
      this.provider = providers.find(({ family }) => family.name === name);
      const textDocumentSync = { openClose: true, change: lsp.TextDocumentSyncKind.Incremental } as const;
      return { capabilities: { ...capabilities, textDocumentSync } };
    });
    connection.onNotification(lsp.InitializedNotification.type, () => {
      // These fail only when the proxy is gone.
      const announce = () => void Promise.allSettled([this.updateRegistrations(), this.reportLoading()]);
      this.listener = this.provider?.onDidChange(announce);
      announce();
    });
    connection.onRequest(lsp.ShutdownRequest.type, () => undefined);
    connection.onNotification(lsp.ExitNotification.type, () => void socket.end());
    for (const method of Object.keys(methods))
      connection.onRequest(method, (params: Params) => this.answer(method, params));
    connection.onClose(() => {
      this.listener?.dispose();
      connection.dispose();
    });
    connection.listen();
  }

  private async answer(method: string, params: Params): Promise<unknown> {
    const { textDocument, item, position, newName } = params;
    // The proxy pulls diagnostics for the editor on every keystroke, but VS Code has them already.
    // Only the pulls that lsap makes for its own requests carry a progress token.
    if (method === 'textDocument/diagnostic' && params.workDoneToken === undefined) return { kind: 'full', items: [] };
    const document = await this.documents.open(textDocument?.uri ?? item?.uri ?? '');
    // A linter's diagnostics are worth passing on even where nothing resolves names.
    if (!(await this.provider?.serves(document)) && method !== 'textDocument/diagnostic') {
      throw methodNotFound(`serves ${document.languageId}`);
    }
    await projectLoaded(document);
    const start = position ?? item?.selectionRange.start ?? { line: 0, character: 0 };
    const range = params.range ?? { start, end: start };
    const request = {
      document,
      position: asPosition(start),
      range: new vscode.Range(asPosition(range.start), asPosition(range.end)),
      newName,
      hasProblem: Boolean(params.context?.diagnostics?.length),
    };
    return (await this.methods[method]?.(request)) ?? null;
  }

  /**
   * Registers the methods while a provider exists. A registration also makes the proxy retry methods that had failed.
   */
  private async updateRegistrations(): Promise<void> {
    if (this.isRegistered === (this.provider?.state !== 'absent')) return;
    this.isRegistered = !this.isRegistered;
    const entries = Object.keys(this.methods)
      .filter((method) => method.startsWith('textDocument/'))
      .map((method) => ({ id: method, method, registerOptions: { documentSelector: [] } }));
    await (this.isRegistered
      ? this.connection.sendRequest(lsp.RegistrationRequest.type, { registrations: entries })
      : this.connection.sendRequest(lsp.UnregistrationRequest.type, { unregisterations: entries }));
  }

  private async reportLoading(): Promise<void> {
    const { connection, provider } = this;
    if (this.isLoading === (provider?.state === 'loading')) return;
    this.isLoading = !this.isLoading;
    const begin = { kind: 'begin', title: `Waiting for the ${provider?.family.name ?? ''} extension` } as const;
    await Promise.all([
      this.isLoading && connection.sendRequest(lsp.WorkDoneProgressCreateRequest.type, { token: LOADING_TOKEN }),
      connection.sendProgress(lsp.WorkDoneProgress.type, LOADING_TOKEN, this.isLoading ? begin : { kind: 'end' }),
    ]);
  }
}
