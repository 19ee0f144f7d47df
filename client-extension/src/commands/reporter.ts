import * as vscode from 'vscode';
import { LSPErrorCodes, ResponseError } from 'vscode-languageclient/node';
import { messageOf } from '../../../src/base/errors.js';
import type { Button, ReportPanel } from '../reports/panel.js';
import type { Report, Results } from '../results.js';
import type { Sessions } from '../sessions.js';
import type { StatusBar } from '../status-bar.js';

/** A quicker answer needs no notification. */
const NOTIFICATION_DELAY_MS = 500;

/** A person can scroll and cancel, so these limits are far higher than the defaults for agents. */
const INTERACTIVE_LIMITS = { max_tokens: 200_000, timeout: 300 };

/** A notification turns `[text](command:…)` into a link, and messages quote source text. */
const withoutLinks = (text: string) => text.replaceAll('](', '] (');

export interface Services {
  sessions: Sessions;
  statusBar: StatusBar;
  panel: ReportPanel;
  log: vscode.LogOutputChannel;
}

/** Sends the user's requests to the proxy, shows cancellable progress, and shows failures as messages. */
export class Reporter {
  constructor(private readonly services: Services) {}

  async ask<Name extends keyof Results>(title: string, name: Name, params: object): Promise<Results[Name]> {
    const cancellation = new vscode.CancellationTokenSource();
    let message: string | undefined;
    let shown: vscode.Progress<{ message?: string }> | undefined;
    const progress = (text: string) => {
      message = withoutLinks(text);
      shown?.report({ message });
    };
    const answer = this.services.sessions
      .running()
      .then((session) =>
        session.ask(name, { ...INTERACTIVE_LIMITS, ...params }, { token: cancellation.token, progress }),
      );
    const timer = setTimeout(() => {
      const options = { title: `lsap: ${title}`, location: vscode.ProgressLocation.Notification, cancellable: true };
      void vscode.window.withProgress(options, (notification, token) => {
        shown = notification;
        notification.report({ message });
        token.onCancellationRequested(() => cancellation.cancel());
        return answer.catch(() => undefined);
      });
    }, NOTIFICATION_DELAY_MS);
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
      cancellation.dispose();
      this.services.statusBar.refresh();
    }
  }

  show(title: string, result: Report, buttons: Button[] = []): void {
    const guarded = buttons.map((button) => ({ ...button, run: () => this.guard(() => button.run()) }));
    this.services.panel.show({ title, result, buttons: guarded });
  }

  async report(title: string, name: keyof Results, params: object): Promise<void> {
    this.show(title, await this.ask(title, name, params));
  }

  async guard(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof ResponseError && error.code === LSPErrorCodes.RequestCancelled) return;
      this.services.log.warn(messageOf(error));
      void vscode.window.showWarningMessage(`lsap: ${withoutLinks(messageOf(error))}`);
    }
  }
}
