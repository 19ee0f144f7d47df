import type * as lsp from 'vscode-languageserver-protocol';
import { signatureOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { knownSymbols } from '../../analysis/core/outline.js';
import { searchSymbols, symbolsInFiles } from '../../analysis/locate/search.js';
import { groupBy } from '../../base/collections.js';
import { kindToNumber, type SymbolKind } from '../../protocol/kinds.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Handler } from './exchange.js';

/** More than any symbol picker shows; it narrows the query as the user types. */
const MAX_WORKSPACE_SYMBOLS = 5000;
/** The kinds of LSP 1.0, which are all that a client that lists none can take. */
const ORIGINAL_KINDS = 18;
const OLDER_KIND = new Map<SymbolKind, SymbolKind>([
  ['enumMember', 'constant'],
  ['struct', 'class'],
  ['operator', 'function'],
]);

function kindFor(kind: SymbolKind, client: { symbolKind?: lsp.ClientSymbolKindOptions } | undefined): lsp.SymbolKind {
  const listsKinds = Boolean(client?.symbolKind?.valueSet?.length);
  return kindToNumber(listsKinds || kindToNumber(kind) <= ORIGINAL_KINDS ? kind : (OLDER_KIND.get(kind) ?? 'variable'));
}

const containerOf = ({ path }: CodeSymbol) => path.slice(0, -1).join('.') || undefined;

export const documentSymbols: Handler<
  lsp.DocumentSymbolParams,
  lsp.SymbolInformation[] | lsp.DocumentSymbol[]
> = async (exchange, { textDocument }) => {
  const file = exchange.file(textDocument);
  const symbols = file && (await knownSymbols(exchange.analysis, file));
  if (!symbols) return null;
  const client = exchange.client.textDocument?.documentSymbol;
  if (!client?.hierarchicalDocumentSymbolSupport) {
    return symbols.map((symbol) => ({
      name: symbol.name,
      kind: kindFor(symbol.kind, client),
      location: exchange.location(symbol),
      containerName: containerOf(symbol),
    }));
  }
  const children = groupBy(symbols, ({ parent }) => parent);
  const treeOf = (symbol: CodeSymbol): lsp.DocumentSymbol => ({
    // A method declared apart from its type is shown with it.
    name: symbol.path.slice(symbol.parent?.path.length ?? 0).join('.'),
    detail: signatureOf(symbol),
    kind: kindFor(symbol.kind, client),
    range: exchange.range(symbol),
    selectionRange: exchange.range(symbol.nameSpan),
    children: children.get(symbol)?.map(treeOf),
  });
  return (children.get(undefined) ?? []).map(treeOf);
};

export const workspaceSymbols: Handler<lsp.WorkspaceSymbolParams, lsp.SymbolInformation[]> = async (
  exchange,
  params,
) => {
  const { analysis } = exchange;
  const { servers } = analysis.resources;
  const query = params.query.trim();
  // An editor asks each of its servers, so one that lsap stands in front of answers for its own language only.
  const isServed = (file: SourceFile) => !servers.isRelayed || servers.serves(analysis.familyOf(file));
  const symbols = query
    ? await searchSymbols(analysis, query, isServed)
    : (await symbolsInFiles(analysis, isServed)).flat();
  if (symbols.length > MAX_WORKSPACE_SYMBOLS)
    analysis.report.gap(`Only the best ${MAX_WORKSPACE_SYMBOLS} of ${symbols.length} symbols are listed.`);
  return symbols.slice(0, MAX_WORKSPACE_SYMBOLS).map((symbol) => ({
    name: symbol.name,
    kind: kindFor(symbol.kind, exchange.client.workspace?.symbol),
    location: exchange.location(symbol.nameSpan),
    containerName: containerOf(symbol),
  }));
};
