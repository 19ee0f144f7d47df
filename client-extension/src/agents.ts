import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { digText } from '../../src/base/collections.js';
import { installationOf, node } from './installation.js';
import { localFolders } from './paths.js';

const forShell = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

/** Puts `lsap` on the PATH of the window's terminals, after any that the user has installed. */
export function offerCommandLine(context: vscode.ExtensionContext): void {
  const { proxy } = installationOf(context);
  const folder = path.join(context.globalStorageUri.fsPath, 'bin');
  fs.mkdirSync(folder, { recursive: true });
  const script = `#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec ${forShell(node.command)} ${forShell(proxy)} "$@"\n`;
  fs.writeFileSync(path.join(folder, 'lsap'), script, { mode: 0o755 });
  if (process.platform === 'win32') {
    const batch = ['@echo off', 'setlocal', 'set ELECTRON_RUN_AS_NODE=1', `"${node.command}" "${proxy}" %*`, ''];
    fs.writeFileSync(path.join(folder, 'lsap.cmd'), batch.join('\r\n'));
  }
  context.environmentVariableCollection.description = 'Adds the `lsap` command.';
  context.environmentVariableCollection.append('PATH', path.delimiter + folder);
}

/** `lsap mcp` finds the window's session by its working folder. */
export function offerMcp(context: vscode.ExtensionContext): void {
  // Before 1.101 the function is missing, or throws for all but Microsoft's own extensions.
  if (vscode.version.localeCompare('1.101', 'en', { numeric: true }) < 0) return;
  // Editors built on VS Code may leave it out.
  if (!('registerMcpServerDefinitionProvider' in vscode.lm)) return;
  const changed = new vscode.EventEmitter<void>();
  context.subscriptions.push(
    changed,
    vscode.workspace.onDidGrantWorkspaceTrust(() => changed.fire()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => changed.fire()),
    vscode.lm.registerMcpServerDefinitionProvider('lsap', {
      onDidChangeMcpServerDefinitions: changed.event,
      provideMcpServerDefinitions() {
        const [folder] = localFolders();
        if (!folder || !vscode.workspace.isTrusted) return [];
        const args = [installationOf(context).proxy, 'mcp'];
        const version = digText(context.extension.packageJSON, 'version');
        const server = new vscode.McpStdioServerDefinition('lsap', node.command, args, node.env, version);
        server.cwd = folder;
        return [server];
      },
    }),
  );
}
