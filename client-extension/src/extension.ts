import * as vscode from 'vscode';
import { messageOf } from '../../src/base/errors.js';
import { offerCommandLine, offerMcp } from './agents.js';
import { registerCommands } from './commands/register.js';
import { ReportPanel } from './reports/panel.js';
import { Sessions } from './sessions.js';
import { StatusBar } from './status-bar.js';

let sessions: Sessions | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('lsap', { log: true });
  sessions = new Sessions(context, log);
  const statusBar = new StatusBar(sessions);
  const panel = new ReportPanel(context.extensionUri);
  context.subscriptions.push(log, statusBar, panel, registerCommands({ sessions, statusBar, panel, log }));
  void sessions.restart();
  for (const offer of [offerCommandLine, offerMcp]) {
    try {
      offer(context);
    } catch (error) {
      log.error(`Agents may not find lsap: ${messageOf(error)}`);
    }
  }
}

export const deactivate = () => sessions?.stop();
