// The edges that only the flow of values shows.
import { limits } from '../../base/limits.js';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import { functionScopeOf } from '../../syntax/extract/scopes.js';
import type { Name } from '../../syntax/facts.js';
import { HOLE } from '../../syntax/flow/nodes.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Use } from '../../syntax/resolve/meaning.js';
import type { Extent, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { syntaxOutline } from '../core/outline.js';
import { headOf } from '../flow/implicit/class-hooks.js';
import { indirectCallees, type IndirectCallee, type Settled } from '../flow/questions/callees.js';
import {
  callersOfAnonymous,
  callersOfHeld,
  indirectCallers,
  siteOf,
  type IndirectCall,
  type IndirectCallers,
} from '../flow/questions/callers.js';
import { ownWrites } from '../flow/variables.js';
import type { SearchMode } from '../navigate/references.js';
import type { Edge, Neighbours } from './edge.js';
import { calledAs } from './targets.js';
import { hasNoFlow, untrackedCallers } from './untracked.js';

/** A step is cheap where few files can be searched, so the callees of the symbol in question get more of them. */
const SMALL_WORKSPACE = { files: 400, factor: 4 };

/** A walk asks about many symbols, so each gets a part of the budget. */
export const stepsFor = (mode: SearchMode) =>
  mode === 'thorough' ? limits.flowSteps : Math.ceil(limits.flowSteps / 6);

async function stepsForCallees({ project }: Analysis, mode: SearchMode): Promise<number> {
  const getsMore = mode === 'thorough' && (await project.paths()).length <= SMALL_WORKSPACE.files;
  return stepsFor(mode) * (getsMore ? SMALL_WORKSPACE.factor : 1);
}

/** The symbol whose code holds a place. A decorator runs in the code around its declaration. */
export function runnerAt(file: ParsedFile, offset: number, isDecorator = false): CodeSymbol {
  const around = enclosing(syntaxOutline(file), offset);
  return (
    (isDecorator && around && offset < around.nameSpan.start ? around.parent : around) ?? symbolOfFile(file.source)
  );
}

/** A function that no outline lists, as a node of a call path. */
function anonymousAt(file: ParsedFile, { start, end }: Extent, name = '(anonymous)'): CodeSymbol {
  const parent = enclosing(syntaxOutline(file), start);
  const { source } = file;
  const path = [...(parent?.path ?? []), name];
  return {
    file: source,
    start,
    end,
    name,
    nameSpan: { file: source, start, end: start },
    path,
    kind: 'function',
    parent,
  };
}

/** The member or the key that a function is written into, which is all the name that it has. */
function keyHolding({ consumers }: FlowNode): string | undefined {
  const keys = consumers.map(([{ kind, mode, text, labels }, index]) =>
    kind === 'store' && mode === 'member' && index === 1 ? text : mode === 'record' ? labels?.[index] : undefined,
  );
  return keys.find((key) => key && !key.startsWith(HOLE)) ?? undefined;
}

/** The name of a function expression is a local variable to syntax. As a node of the graph, it is the function. */
export async function widened({ project }: Analysis, symbol: CodeSymbol): Promise<CodeSymbol> {
  const { declared } = symbol;
  if (!declared?.declaration.local || declared.declaration.body) return symbol;
  const node = (await project.flowOf(declared.file))?.functionOf(declared.declaration);
  return node ? asFunction(symbol, node) : symbol;
}

const asFunction = (symbol: CodeSymbol, node: FlowNode | undefined): CodeSymbol =>
  node && isData(symbol.kind) ? { ...symbol, kind: 'function', start: node.start, end: node.end } : symbol;

export const isAnonymous = ({ kind, nameSpan, declared }: CodeSymbol) =>
  kind === 'function' && !declared && nameSpan.start === nameSpan.end;

/** Whether no outline lists the function. Its code then counts for the symbol around it, too. */
export const isUnlisted = (symbol: CodeSymbol) =>
  isAnonymous(symbol) || (isCallable(symbol.kind) && symbol.declared?.declaration.local === true);

async function asNeighbours(
  analysis: Analysis,
  symbol: CodeSymbol,
  { calls, lost }: IndirectCallers,
): Promise<Neighbours> {
  const edges = calls.map(async ({ site, sure, step, isDecorator }: IndirectCall): Promise<Edge[]> => {
    const file = await analysis.project.parse(site.file);
    return file ? [{ symbol: runnerAt(file, site.start, isDecorator), sites: [site], certain: sure, how: step }] : [];
  });
  return { edges: (await Promise.all(edges)).flat(), undecided: [], lost: lost.map((at) => ({ symbol, at })) };
}

/** `names` are those of the symbol that are no calls, and `strings` those that may be looked up to give it. */
export async function callersByValue(
  analysis: Analysis,
  symbol: CodeSymbol,
  known: { names: readonly Use[]; strings: readonly Span[] },
  mode: SearchMode,
): Promise<Neighbours> {
  const { declared, kind, file } = symbol;
  const isHolder = isData(kind) && known.names.length > 0;
  if (!declared || !(isCallable(kind) || isType(kind) || isHolder) || analysis.snapshot.isExternal(file.path))
    return { edges: [], undecided: [] };
  if (isCallable(kind) && hasNoFlow(declared.file)) return untrackedCallers(analysis, symbol, known.names);
  if (isHolder) return asNeighbours(analysis, symbol, await callersOfHeld(analysis, declared, stepsFor(mode)));
  return asNeighbours(analysis, symbol, await indirectCallers(analysis, declared, known, stepsFor(mode)));
}

/** The callers of an anonymous function, apart from the symbol around it, which stands for its code already. */
export async function callersOfUnnamed(analysis: Analysis, symbol: CodeSymbol): Promise<Neighbours> {
  const file = await analysis.project.parse(symbol.file);
  const node = file && (await analysis.project.flowOf(file))?.functionAround(symbol.start);
  if (!file || !node) return { edges: [], undecided: [], lost: [{ symbol, at: symbol }] };
  const found = await asNeighbours(analysis, symbol, await callersOfAnonymous(analysis, node, stepsFor('traced')));
  const home = symbolKey(runnerAt(file, symbol.start));
  return { ...found, edges: found.edges.filter((edge) => symbolKey(edge.symbol) !== home) };
}

/** For the sites that lie in functions which no outline lists: edges from those functions, which others may call. */
export async function unlistedCallers({ project }: Analysis, edges: readonly Edge[]): Promise<Edge[]> {
  const found: Edge[] = [];
  for (const edge of edges) {
    const file = await project.parse(edge.symbol.file);
    for (const site of edge.sites) {
      const name = file?.nameAt(site.start);
      const scope = name && functionScopeOf(name);
      if (!file || scope?.kind !== 'function' || scope.declaration?.local === false) continue;
      // The body of a test is called only by its runner.
      const isTestBody = edge.symbol.isTest === true && !edge.symbol.declared && scope.end >= edge.symbol.end - 2;
      if (isTestBody) continue;
      const symbol = scope.declaration ? symbolOf({ file, declaration: scope.declaration }) : anonymousAt(file, scope);
      if (isUnlisted(symbol)) found.push({ ...edge, symbol, sites: [site] });
    }
  }
  return found;
}

/** The functions without a name that a variable or a field is given in its own file. Calling it runs their code. */
export async function heldFunctions(analysis: Analysis, { kind, declared }: CodeSymbol): Promise<CodeSymbol[]> {
  const file = declared && isData(kind) ? await analysis.project.flowOf(declared.file) : undefined;
  if (!declared || !file) return [];
  return (await ownWrites({ analysis }, declared, file)).writes
    .flatMap(({ inputs }) => inputs.slice(-1))
    .filter((node) => node.kind === 'function' && file.declarationOf(node)?.local !== false)
    .map((node) => anonymousAt(declared.file, node));
}

export interface CalleeSearch {
  /** Whether the code at an offset counts as the symbol's. */
  isOwn: (offset: number, isDecorator: boolean) => boolean;
  settled: ReadonlyMap<Name, Settled>;
  mode: SearchMode;
  withAnonymous: boolean;
}

/** Undefined if the file's flow facts could not be made. */
export async function calleesByValue(analysis: Analysis, file: ParsedFile, symbol: CodeSymbol, search: CalleeSearch) {
  const flow = await analysis.project.flowOf(file);
  if (!flow || flow.rules.queries.length === 0) return undefined;
  const isOwn = (node: FlowNode) =>
    search.isOwn(node.kind === 'call' ? siteOf(node).start : node.start, node.mode === 'decorator');
  const settled = ({ inputs: [callee], mode, effectOf }: FlowNode): Settled => {
    const isNamed = callee?.kind === 'name' || callee?.kind === 'member';
    const name = isNamed && mode !== 'implicit' && effectOf === undefined ? flow.nameOf(callee) : undefined;
    return (
      (name && search.settled.get(name)) ?? (name?.keyword === 'super' && flow.rules.special?.call ? 'library' : 'open')
    );
  };
  const classes = file
    .declaredIn(symbol)
    .map((declaration) => ({ file, declaration }))
    .filter((one) => isType(one.declaration.kind) && search.isOwn(headOf(one).start, true));
  const code = { file: flow, nodes: flow.nodes.startingIn(symbol).filter(isOwn), classes, settled };
  const found = await indirectCallees(
    analysis,
    code,
    await stepsForCallees(analysis, search.mode),
    search.mode === 'thorough',
  );
  const edgeOf = ({ callee, site, sure, step }: IndirectCallee): Edge[] => {
    const edge = { sites: [site], certain: sure, how: step };
    if (callee.is !== 'function') return [{ ...edge, symbol: calledAs(symbolOf(callee.type)) }];
    const { declared, node, via } = callee;
    const target = declared
      ? asFunction(symbolOf(declared), node)
      : node && (search.withAnonymous || keyHolding(node) !== undefined)
        ? anonymousAt(node.owner.parsed, node, search.withAnonymous ? undefined : keyHolding(node))
        : undefined;
    const isInside = target?.file === symbol.file && isUnlisted(target) && search.isOwn(target.start, false);
    return target && !isInside ? [{ ...edge, symbol: target, via: via && symbolOf(via) }] : [];
  };
  return { ...found, edges: found.calls.flatMap(edgeOf) };
}
