import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { dig } from '../../../src/base/collections.js';

// The built-in TypeScript extension checks only visible files, and answers from a syntax-only process while a project
// loads. Its command for raw tsserver requests avoids both limits.

interface Place {
  line: number;
  offset: number;
}

interface TsDiagnostic {
  start: Place;
  end: Place;
  text: string;
  code?: number;
  category: string;
}

/** Undefined if that extension is off, or does not serve the file. */
async function tsserver(request: string, document: vscode.TextDocument, args: object = {}): Promise<unknown> {
  if (!/^(type|java)script(react)?$/.test(document.languageId)) return undefined;
  const params = { file: document.uri, ...args };
  return vscode.commands.executeCommand('typescript.tsserverRequest', request, params).then(undefined, () => undefined);
}

/** Only the full process takes this request, and it answers once the file's project is loaded. */
export const projectLoaded = (document: vscode.TextDocument) =>
  tsserver('quickinfo-full', document, { line: 1, offset: 1 });

export async function typescriptDiagnostics(document: vscode.TextDocument): Promise<lsp.Diagnostic[] | undefined> {
  const requests = ['syntacticDiagnosticsSync', 'semanticDiagnosticsSync'];
  const lists = await Promise.all(requests.map(async (request) => dig(await tsserver(request, document), 'body')));
  if (!lists.every(Array.isArray)) return undefined;
  return (lists.flat() as TsDiagnostic[]).map(({ start, end, text, code, category }) => ({
    range: lsp.Range.create(start.line - 1, start.offset - 1, end.line - 1, end.offset - 1),
    severity: category === 'error' ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    message: text,
    code,
    source: 'ts',
  }));
}
