import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { digList } from '../../src/base/collections.js';
import { synchroniseBuffers } from './buffers.js';
import { Features } from './features.js';
import { installationOf, node } from './installation.js';
import { Families, selectorOf, type Family } from './languages.js';
import { Providers } from './providers/providers.js';
import { BridgeSocket, serverNameOf } from './providers/socket.js';
import { localFolders } from './paths.js';
import type { Results, Status } from './results.js';

/** The proxy checks the entries, and says what is wrong with them. */
const configuredServers = () => vscode.workspace.getConfiguration('lsap').get<Record<string, unknown>>('servers', {});
const languagesOf = (server: unknown) => digList(server, 'languages').map(String);

/** The proxy reads these only at its start, so a change needs a restart. Agents find the proxy by its folders. */
const startupInputs = () =>
  JSON.stringify([vscode.workspace.isTrusted, configuredServers(), localFolders().map(String)]);

/** The client library would log every line of a server's output as an error. */
function logLines(input: Readable, log: vscode.LogOutputChannel): void {
  createInterface({ input }).on('line', (line) => log.info(line));
}

export interface RequestOptions {
  token: vscode.CancellationToken;
  progress?: (message: string) => void;
}

/** One proxy for all the window's folders, with the servers and providers that there were when it started. */
export class Session {
  readonly families: Families;
  readonly providers: Providers;
  readonly client: lsp.LanguageClient;
  readonly isTrusted = vscode.workspace.isTrusted;
  private readonly configured = this.isTrusted ? configuredServers() : {};
  private readonly startupInputs = startupInputs();
  private readonly features: Features;
  private readonly socket: BridgeSocket;
  private readonly isConfigured: (document: vscode.TextDocument) => boolean;
  private buffers: vscode.Disposable | undefined;

  constructor(context: vscode.ExtensionContext, log: vscode.LogOutputChannel) {
    const { proxy, grammars, bridge } = installationOf(context);
    const { configured } = this;
    const families = new Families(grammars);
    const configuredIds = Object.values(configured)
      .flatMap(languagesOf)
      .flatMap((id) => families.ofId(id)?.languageIds ?? id);
    const documentSelector = selectorOf([...new Set(configuredIds)]);
    this.families = families;
    this.isConfigured = (document) => vscode.languages.match(documentSelector, document) > 0;
    this.providers = new Providers(families, configuredIds, context.workspaceState);
    this.features = new Features(this.providers);
    this.socket = new BridgeSocket(this.providers.all.filter(({ hasBridge }) => hasBridge));
    // Any server, even one that `lsap trust` allowed or the user's own, may build or load the workspace's code.
    const args = [proxy, 'serve', ...(this.isTrusted ? [] : ['--no-server'])];
    this.client = new lsp.LanguageClient(
      'lsap',
      'lsap',
      { command: node.command, args, options: { env: { ...process.env, ...node.env } } },
      {
        documentSelector,
        outputChannel: log,
        stdioOptions: { stdout: logLines, stderr: logLines },
        revealOutputChannelOn: lsp.RevealOutputChannelOn.Never,
        middleware: this.features.middleware,
        initializationOptions: { lsap: { detect: false, servers: { ...configured, ...this.socket.servers(bridge) } } },
      },
    );
  }

  get isOutdated(): boolean {
    return this.startupInputs !== startupInputs() || this.providers.lacksBridge;
  }

  async start(): Promise<void> {
    const { client, features, providers } = this;
    // The client also restarts a proxy that has crashed, and forgets every registration when it does.
    client.onDidChangeState(({ newState }) => {
      this.buffers?.dispose();
      this.buffers = undefined;
      if (newState === lsp.State.Running)
        void client.start().then(
          () => this.connected(),
          () => undefined,
        );
    });
    providers.onDidChange(() => client.isRunning() && features.registerSyntax(client));
    await this.socket.listen(client.code2ProtocolConverter);
    providers.watchEditors();
    await client.start();
  }

  async ask<Name extends keyof Results>(name: Name, params: object, options?: RequestOptions): Promise<Results[Name]> {
    const { client } = this;
    if (!options) return client.sendRequest(`lsap/${name}`, params);
    const workDoneToken = randomUUID();
    const listener = client.onProgress(lsp.WorkDoneProgress.type, workDoneToken, ({ message }) => {
      if (message) options.progress?.(message);
    });
    try {
      return await client.sendRequest(`lsap/${name}`, { ...params, workDoneToken }, options.token);
    } finally {
      listener.dispose();
    }
  }

  /** The name of the server that answers for a family, if any does. */
  serverFor(family: Family, status: Status): string | undefined {
    if (!this.isTrusted) return undefined;
    const provider = this.providers.all.find((one) => one.family === family);
    if (provider?.hasBridge) return serverNameOf(provider);
    const isOfFamily = (id: string) => this.families.ofId(id) === family;
    const named = Object.entries(this.configured).find(([, server]) => languagesOf(server).some(isOfFamily));
    return named?.[0] ?? status.languages.find(({ name }) => isOfFamily(name))?.server ?? undefined;
  }

  async stop(): Promise<void> {
    vscode.Disposable.from(this.providers, this.features).dispose();
    // The client ends the process itself if it does not answer.
    await this.client.dispose().catch(() => undefined);
    this.socket.dispose();
  }

  private connected(): void {
    const { client, features } = this;
    if (!client.isRunning() || this.buffers) return;
    this.buffers = synchroniseBuffers(client, this.isConfigured);
    features.registerSyntax(client);
    features.registerHierarchies(client);
  }
}
