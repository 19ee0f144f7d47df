import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { digText } from '../../../src/base/collections.js';

// Converts VS Code's results to LSP's. The client library has no converters for these, because clients never send them.

export function asLocation(toLsp: lsp.Code2ProtocolConverter, place: vscode.Location | vscode.LocationLink) {
  return 'targetUri' in place
    ? toLsp.asLocation(new vscode.Location(place.targetUri, place.targetSelectionRange ?? place.targetRange))
    : toLsp.asLocation(place);
}

export function asHover(hovers: readonly vscode.Hover[]): lsp.Hover | null {
  const parts = hovers.flatMap(({ contents }) => contents.map((part) => digText(part, 'value') ?? ''));
  // The proxy takes the first code block for the signature, so that part goes before other extensions' remarks.
  const hasCode = (part: string) => Number(part.trimStart().startsWith('```'));
  const value = parts.sort((a, b) => hasCode(b) - hasCode(a)).join('\n\n');
  return value.trim() === '' ? null : { contents: { kind: 'markdown', value } };
}

export function asSymbol(toLsp: lsp.Code2ProtocolConverter, symbol: vscode.DocumentSymbol): lsp.DocumentSymbol {
  return {
    name: symbol.name,
    detail: symbol.detail,
    kind: toLsp.asSymbolKind(symbol.kind),
    range: toLsp.asRange(symbol.range),
    selectionRange: toLsp.asRange(symbol.selectionRange),
    children: symbol.children.map((child) => asSymbol(toLsp, child)),
  };
}

export function asCompletion(item: vscode.CompletionItem): lsp.CompletionItem {
  const textOf = (text?: string | { value: string }) => (typeof text === 'object' ? text.value : text);
  return {
    label: typeof item.label === 'string' ? item.label : item.label.label,
    kind: item.kind === undefined ? undefined : ((item.kind + 1) as lsp.CompletionItemKind),
    detail: item.detail,
    documentation: textOf(item.documentation),
    sortText: item.sortText,
    filterText: item.filterText,
    insertText: textOf(item.insertText),
    insertTextFormat: typeof item.insertText === 'object' ? lsp.InsertTextFormat.Snippet : undefined,
  };
}

interface Step {
  from?: vscode.Uri;
  to?: vscode.Uri;
  uri?: vscode.Uri;
  edit?: unknown;
}

/**
 * The public API shows only an edit's text changes, and a class renamed without its file would be broken code.
 * So the whole list is read from where VS Code keeps it, and an edit with steps that cannot be passed on is undefined.
 */
export function asEdit(toLsp: lsp.Code2ProtocolConverter, edit: vscode.WorkspaceEdit): lsp.WorkspaceEdit | undefined {
  const steps = (edit as { _allEntries?: () => readonly Step[] })._allEntries?.();
  if (!steps) return undefined;
  const changes: (lsp.TextDocumentEdit | lsp.RenameFile)[] = [];
  for (const { from, to, uri, edit: change } of steps) {
    if (from && to) changes.push(lsp.RenameFile.create(toLsp.asUri(from), toLsp.asUri(to)));
    else if (!uri || !(change instanceof vscode.TextEdit)) return undefined;
    else {
      // The ranges of one file's edits all refer to its text before any of them.
      const name = toLsp.asUri(uri);
      const sinceMove = changes.slice(changes.findLastIndex((one) => 'kind' in one) + 1);
      const same = sinceMove.find(
        (one): one is lsp.TextDocumentEdit => 'edits' in one && one.textDocument.uri === name,
      );
      if (same) same.edits.push(toLsp.asTextEdit(change));
      else changes.push({ textDocument: { uri: name, version: null }, edits: [toLsp.asTextEdit(change)] });
    }
  }
  return { documentChanges: changes };
}
