import type net from 'node:net';
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { digText } from '../../../src/base/collections.js';
import { capabilities, lacking, type lentMethods } from './methods.js';
import type { Provider } from './provider.js';
import { Texts } from './texts.js';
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

/** The language server that the proxy sees for one family of languages. */
export class Conversation {
  private readonly connection: lsp.ProtocolConnection;
  private readonly texts: Texts;
  private provider: Provider | undefined;
  private listener: vscode.Disposable | undefined;
  private isLoading = false;
  private isRegistered = false;

  constructor(
    socket: net.Socket,
    providers: readonly Provider[],
    private readonly methods: ReturnType<typeof lentMethods>,
  ) {
    const connection = lsp.createProtocolConnection(socket, socket);
    this.connection = connection;
    this.texts = new Texts(connection);
    connection.onRequest(lsp.InitializeRequest.type, (params): lsp.InitializeResult => {
      const name = digText(params.initializationOptions, 'family');
      this.provider = providers.find(({ family }) => family.name === name);
      const textDocumentSync = { openClose: true, change: lsp.TextDocumentSyncKind.Incremental } as const;
      return { capabilities: { ...capabilities, textDocumentSync } };
    });
    connection.onNotification(lsp.InitializedNotification.type, () => {
      // These fail only when the proxy is gone.
      const tell = () => void Promise.allSettled([this.tellMethods(), this.tellLoading()]);
      this.listener = this.provider?.onDidChange(tell);
      tell();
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
    // On every keystroke the proxy pulls for the editor, which has these already. Only its own questions bear a token.
    if (method === 'textDocument/diagnostic' && params.workDoneToken === undefined) return { kind: 'full', items: [] };
    const document = await this.texts.open(textDocument?.uri ?? item?.uri ?? '');
    // A linter's diagnostics are worth passing on even where nothing resolves names.
    if (!(await this.provider?.serves(document)) && method !== 'textDocument/diagnostic') {
      throw lacking(`serves ${document.languageId}`);
    }
    await projectLoaded(document);
    const start = position ?? item?.selectionRange.start ?? { line: 0, character: 0 };
    const range = params.range ?? { start, end: start };
    const question = {
      document,
      position: asPosition(start),
      range: new vscode.Range(asPosition(range.start), asPosition(range.end)),
      newName,
      hasProblem: Boolean(params.context?.diagnostics?.length),
    };
    return (await this.methods[method]?.(question)) ?? null;
  }

  /** Registering also makes the proxy ask again what was once refused. */
  private async tellMethods(): Promise<void> {
    if (this.isRegistered === (this.provider?.state !== 'absent')) return;
    this.isRegistered = !this.isRegistered;
    const entries = Object.keys(this.methods)
      .filter((method) => method.startsWith('textDocument/'))
      .map((method) => ({ id: method, method, registerOptions: { documentSelector: [] } }));
    await (this.isRegistered
      ? this.connection.sendRequest(lsp.RegistrationRequest.type, { registrations: entries })
      : this.connection.sendRequest(lsp.UnregistrationRequest.type, { unregisterations: entries }));
  }

  private async tellLoading(): Promise<void> {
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
