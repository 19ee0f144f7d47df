import * as vscode from 'vscode';
import type * as lsp from 'vscode-languageclient/node';
import { waitFor } from './wait-for.js';
import { typescriptDiagnostics } from './typescript.js';

/** How long an extension may take to check a file. */
const CHECK_MS = 3000;

/** The `source` of the syntax errors that the proxy publishes. */
export const OWN_SOURCE = 'lsap';

export const othersDiagnostics = (uri: vscode.Uri) =>
  vscode.languages.getDiagnostics(uri).filter(({ source }) => source !== OWN_SOURCE);

/** Other extensions' diagnostics. An empty list means "clean" only if it was set after the file's last change. */
export class ProviderDiagnostics implements vscode.Disposable {
  private clock = 0;
  private lastEdit = 0;
  private readonly edited = new Map<string, number>();
  private readonly reported = new Map<string, number>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && document.uri.scheme === 'file')
        this.edited.set(document.uri.toString(), (this.lastEdit = ++this.clock));
    }),
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      // Extensions clear a file's diagnostics when it closes, and that does not mean that the file is clean.
      const open = new Set(vscode.workspace.textDocuments.map(({ uri }) => uri.toString()));
      for (const uri of uris.map(String)) {
        if (open.has(uri)) this.reported.set(uri, ++this.clock);
        else this.reported.delete(uri);
      }
    }),
  );

  constructor(private readonly toLsp: lsp.Code2ProtocolConverter) {}

  /** Returns undefined if no extension has reported diagnostics for the current text. */
  async of(document: vscode.TextDocument): Promise<lsp.Diagnostic[] | undefined> {
    const listed = () => othersDiagnostics(document.uri);
    const compiled = await typescriptDiagnostics(document);
    if (compiled)
      return [...compiled, ...this.toLsp.asDiagnosticsSync(listed().filter(({ source }) => source !== 'ts'))];

    const uri = document.uri.toString();
    const isNewerThan = (time = 0) => (this.reported.get(uri) ?? (listed().length > 0 ? 0 : -1)) >= time;
    // An edit elsewhere may break this file, but extensions need not repeat a list that stays the same.
    await waitFor(vscode.languages.onDidChangeDiagnostics, () => isNewerThan(this.lastEdit), CHECK_MS);
    return isNewerThan(this.edited.get(uri)) ? this.toLsp.asDiagnosticsSync(listed()) : undefined;
  }

  dispose(): void {
    this.listeners.dispose();
  }
}
