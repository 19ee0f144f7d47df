import * as vscode from 'vscode';
import { shortened, uriOf } from '../paths.js';
import type { Report } from '../results.js';
import { escapeHtml, render } from './render.js';

/** The one command that a report's links can run. Its argument is an index into the panel's actions. */
const FOLLOW = 'lsap.followLink';

/** The lines that tell an agent which id to send; a person gets a button. */
const IDS_FOR_AGENTS = /^(Execute with rename_id=|(To redo: )?undo_id=).*\n/m;

export interface Button {
  label: string;
  run(): unknown;
}

export interface ReportView {
  title: string;
  result: Report;
  buttons?: Button[];
}

/** The report beside the code. It runs no script, and loads nothing but its style sheet. */
export class ReportPanel implements vscode.Disposable {
  /** The Markdown of the latest report. */
  markdown: string | undefined;
  private panel: vscode.WebviewPanel | undefined;
  private actions: (() => unknown)[] = [];
  /** Counts the reports, so that a late click in the previous report is ignored. */
  private serial = 0;
  private readonly media: vscode.Uri;
  private readonly command = vscode.commands.registerCommand(FOLLOW, (serial: unknown, index: unknown) =>
    serial === this.serial && typeof index === 'number' ? this.actions[index]?.() : undefined,
  );

  constructor(extensionUri: vscode.Uri) {
    this.media = vscode.Uri.joinPath(extensionUri, 'media');
  }

  show({ title, result, buttons = [] }: ReportView): void {
    const serial = ++this.serial;
    const hrefOf = (index: number) => `command:${FOLLOW}?${encodeURIComponent(JSON.stringify([serial, index]))}`;
    const text = result.markdown.replace(IDS_FOR_AGENTS, '');
    const { html, places } = render(text, result, { hrefOf, shortened });
    this.actions = [
      ...places.map(
        ({ file, line }) =>
          () =>
            this.jump(file, line),
      ),
      ...buttons.map((button) => () => button.run()),
    ];
    const links = buttons.map(
      ({ label }, index) => `<a href="${hrefOf(places.length + index)}">${escapeHtml(label)}</a>`,
    );

    const panel = (this.panel ??= this.create());
    const { webview } = panel;
    const style = webview.asWebviewUri(vscode.Uri.joinPath(this.media, 'report.css')).toString();
    panel.title = title;
    webview.html = `<!doctype html>
      <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}">
          <link rel="stylesheet" href="${style}">
        </head>
        <body><main>${html}</main>${links.length > 0 ? `<nav>${links.join('')}</nav>` : ''}</body>
      </html>`;
    panel.reveal(undefined, true);
    this.markdown = result.markdown;
    void vscode.commands.executeCommand('setContext', 'lsap.hasReport', true);
  }

  dispose(): void {
    this.command.dispose();
    this.panel?.dispose();
  }

  private create(): vscode.WebviewPanel {
    const panel = vscode.window.createWebviewPanel(
      'lsap.report',
      'lsap',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableCommandUris: [FOLLOW], enableFindWidget: true, localResourceRoots: [this.media] },
    );
    panel.onDidDispose(() => (this.panel = undefined));
    return panel;
  }

  /** Opens the file in a column of code, so that the report stays in view. */
  private async jump(file: string, line = 1): Promise<void> {
    const own = this.panel?.viewColumn;
    const other = vscode.window.visibleTextEditors.find(({ viewColumn }) => viewColumn && viewColumn !== own);
    const viewColumn =
      other?.viewColumn ?? (own === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
    const document = await vscode.workspace.openTextDocument(uriOf(file));
    const { lineNumber, firstNonWhitespaceCharacterIndex } = document.lineAt(Math.min(line, document.lineCount) - 1);
    const start = new vscode.Position(lineNumber, firstNonWhitespaceCharacterIndex);
    await vscode.window.showTextDocument(document, { viewColumn, selection: new vscode.Range(start, start) });
  }
}
