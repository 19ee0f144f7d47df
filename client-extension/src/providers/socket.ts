import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import type * as vscode from 'vscode';
import type * as lsp from 'vscode-languageclient/node';
import { node } from '../installation.js';
import { ProviderServer } from './provider-server.js';
import { ProviderDiagnostics } from './diagnostics.js';
import { providerMethods } from './methods.js';
import type { Provider } from './provider.js';

export const serverNameOf = ({ family }: Provider) => `vscode-${family.name}`;

/** The socket through which the proxy's bridge servers reach VS Code's providers. Only this user can open it. */
export class BridgeSocket implements vscode.Disposable {
  private readonly folder = process.platform === 'win32' ? undefined : fs.mkdtempSync(path.join(os.tmpdir(), 'lsap-'));
  private readonly address = this.folder ? path.join(this.folder, 'providers') : `\\\\.\\pipe\\lsap-${randomUUID()}`;
  private readonly server = net.createServer();
  private diagnostics: ProviderDiagnostics | undefined;

  constructor(private readonly providers: readonly Provider[]) {}

  /** The `servers` table of the proxy's configuration, with one bridge server for each provider. */
  servers(bridge: string): Record<string, object> {
    const entryOf = ({ family }: Provider) => ({
      command: [node.command, bridge, this.address],
      env: node.env,
      languages: family.languageIds,
      initialization_options: { family: family.name },
    });
    return Object.fromEntries(this.providers.map((provider) => [serverNameOf(provider), entryOf(provider)]));
  }

  async listen(toLsp: lsp.Code2ProtocolConverter): Promise<void> {
    this.diagnostics = new ProviderDiagnostics(toLsp);
    const methods = providerMethods(toLsp, this.diagnostics);
    this.server.on('connection', (socket) => new ProviderServer(socket, this.providers, methods));
    await once(this.server.listen(this.address), 'listening');
  }

  dispose(): void {
    this.diagnostics?.dispose();
    this.server.close();
    if (this.folder) fs.rmSync(this.folder, { recursive: true, force: true });
  }
}
