import type * as lsp from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { merged, type Edge } from '../../analysis/graph/edge.js';
import { Graph } from '../../analysis/graph/graph.js';
import { headOf, symbolOfFile, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { matchesConvention } from '../../analysis/core/conventions.js';
import { symbolMeantBy } from '../../analysis/navigate/definitions.js';
import { enclosingSymbol, knownSymbols, symbolNamedAt } from '../../analysis/core/outline.js';
import { subtypesOf, supertypesOf, type Relative } from '../../analysis/navigate/types.js';
import { isCallable, isData, isType, kindToNumber } from '../../protocol/kinds.js';
import { nearestScope } from '../../syntax/extract/scopes.js';
import { isAccessor } from '../../syntax/facts.js';
import { textOf, type Span } from '../../workspace/text/source-file.js';
import type { Exchange, Handler, PositionHandler } from './exchange.js';
import type { ItemParams } from './params.js';

/** The items of call and type hierarchies have the same shape. */
type Item = lsp.CallHierarchyItem & lsp.TypeHierarchyItem;

function itemOf(exchange: Exchange, symbol: CodeSymbol, certain = true, via?: CodeSymbol): Item {
  const detail = [certain ? '' : '(unsure)', symbol.path.slice(0, -1).join('.'), via && `(via ${via.path.join('.')})`]
    .filter(Boolean)
    .join(' ');
  return {
    name: symbol.name,
    kind: kindToNumber(symbol.kind),
    ...(detail && { detail }),
    uri: exchange.uri(symbol.file),
    range: exchange.range(symbol),
    selectionRange: exchange.range(symbol.nameSpan),
    // The path finds it again after edits have moved it.
    data: { lsap: symbol.path.join('.') },
  };
}

/** The symbol of an item that lsap or the server made. */
async function symbolOfItem(exchange: Exchange, { item }: ItemParams): Promise<CodeSymbol | undefined> {
  const file = exchange.file(item);
  if (!file) return undefined;
  if (item.kind === kindToNumber('file')) return symbolOfFile(file);
  const name = await exchange.name({ textDocument: item, position: item.selectionRange.start });
  const atPlace = name && (await symbolNamedAt(exchange.analysis, name));
  const path = item.data?.lsap;
  if (path === undefined) return atPlace ?? (name && symbolMeantBy(exchange.analysis, name));
  return [atPlace, ...((await knownSymbols(exchange.analysis, file)) ?? [])].find(
    (symbol) => symbol?.path.join('.') === path,
  );
}

/** The symbol under the cursor if it is of the right kind; on a keyword or a blank, the declaration around it. */
const prepare =
  (fits: (symbol: CodeSymbol) => boolean): PositionHandler<Item[]> =>
  async (exchange, params) => {
    const file = exchange.file(params.textDocument);
    if (!file) return null;
    const name = await exchange.name(params);
    const start = exchange.offset(file, params.position);
    const symbol = await (name
      ? symbolMeantBy(exchange.analysis, name)
      : enclosingSymbol(exchange.analysis, { file, start, end: start }));
    const chosen = [symbol, symbol?.kind === 'constructor' ? symbol.parent : undefined].find((one) => one && fits(one));
    return chosen ? [itemOf(exchange, chosen)] : null;
  };

export const prepareCalls = prepare(
  ({ kind, declared }) => isCallable(kind) || isType(kind) || declared?.declaration.local === false,
);
export const prepareTypes = prepare(({ kind }) => isType(kind));

const holdsCode = ({ kind, declared }: CodeSymbol) =>
  isCallable(kind) || (declared !== undefined && isAccessor(declared.declaration));

/** A cached property runs once and is a field from then on. */
const isLazyField = (analysis: Analysis, symbol: CodeSymbol) =>
  symbol.kind === 'property' && matchesConvention(analysis, symbol.file, 'cachedProperties', headOf(symbol));

/** In LSP a caller is code that runs, so a decorator, an initialiser or a class body counts for what is around it. */
function runnerOf(symbol: CodeSymbol, site: Span): CodeSymbol {
  if (symbol.kind === 'file' || (holdsCode(symbol) && site.start > symbol.nameSpan.start)) return symbol;
  const scope = symbol.declared?.file.nameAt(site.start)?.scope;
  if (!scope) return symbol;
  const { start, end } = nearestScope(scope, ({ kind }) => kind === 'function');
  if (start > symbol.nameSpan.start) {
    // It keeps the path of the value that holds it, so its callers are that value's.
    const nameSpan = { file: symbol.file, start, end: start };
    return isData(symbol.kind)
      ? { ...symbol, start, end, nameSpan, kind: 'function', name: `${symbol.name} (lambda)` }
      : symbol;
  }
  return runnerOf(symbol.parent ?? symbolOfFile(symbol.file), site);
}

/** In LSP the callee of `Cart()` is the class, and not its constructor. */
const calleeAsWritten = (callee: CodeSymbol, site: Span) =>
  callee.kind === 'constructor' && textOf(site) !== callee.name ? (callee.parent ?? callee) : callee;

/** The call graph's edges, each call listed under the symbol that LSP has for it. */
async function callsOf(
  { analysis }: Exchange,
  symbol: CodeSymbol | undefined,
  type: 'calls' | 'called-by',
  itemFor: (neighbour: CodeSymbol, site: Span) => CodeSymbol,
): Promise<Edge[]> {
  const edges = symbol ? (await new Graph(analysis, true).calls(symbol, type)).edges : [];
  return merged(
    edges.flatMap((edge) => edge.sites.map((site) => ({ ...edge, symbol: itemFor(edge.symbol, site), sites: [site] }))),
  );
}

export const incomingCalls: Handler<ItemParams, lsp.CallHierarchyIncomingCall[]> = async (exchange, params) => {
  const symbol = await symbolOfItem(exchange, params);
  const calls = await callsOf(exchange, symbol, 'called-by', runnerOf);
  return calls.map((call) => ({
    // LSP has no field for a call through a base. It may land in another override, so an editor is told that it is unsure.
    from: itemOf(exchange, call.symbol, call.certain && !call.via, call.via),
    fromRanges: call.sites.map((site) => exchange.range(site)),
  }));
};

export const outgoingCalls: Handler<ItemParams, lsp.CallHierarchyOutgoingCall[]> = async (exchange, params) => {
  const symbol = await symbolOfItem(exchange, params);
  const calls = await callsOf(exchange, symbol, 'calls', calleeAsWritten);
  // Servers list functions and types as callees, and no variable that happens to hold one.
  return calls
    .filter(
      ({ symbol: callee }) => (holdsCode(callee) || !isData(callee.kind)) && !isLazyField(exchange.analysis, callee),
    )
    .map((call) => ({
      to: itemOf(exchange, call.symbol, call.certain),
      fromRanges: call.sites.map((site) => exchange.range(site)),
    }));
};

const relatives =
  (find: (analysis: Analysis, type: CodeSymbol) => Promise<Relative[]>): Handler<ItemParams, Item[]> =>
  async (exchange, params) => {
    const type = await symbolOfItem(exchange, params);
    if (!type) return null;
    return (await find(exchange.analysis, type)).map(({ symbol, certain }) => itemOf(exchange, symbol, certain));
  };

export const supertypes = relatives(supertypesOf);
export const subtypes = relatives(subtypesOf);
