import { getOrCreate, groupBy } from '../../base/collections.js';
import { plural } from '../../base/markdown.js';
import { textOf } from '../../workspace/text/source-file.js';
import { partOf, undecidedIn } from '../core/account.js';
import { isMemberSymbol, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { certainFirst, merged, type Edge } from './edge.js';
import type { Graph } from './graph.js';
import { calledAs } from './targets.js';
import { reportLost, reportUncertainty, Walk } from './walk.js';

/** The steps after the source. */
export type Chain = Edge[];

export interface PathBounds {
  depth: number;
  chains: number;
  /** The most symbols to expand, from both ends together. */
  symbols: number;
}

/** Finding callers takes a search of the workspace, and finding callees a look at one body. */
const BACKWARD_COST = 3;
/** Dead ends among cycles can take exponential time; this is far more than real graphs need. */
const MAX_STEPS = 2_000_000;

const SYMBOLS_TO_CONFIRM = 40;

/** Chains with one unsure link are hints, and follow the proven ones. */
const UNSURE_CHAINS = 3;

const accountsOf = (visits: Walk['visits']) =>
  [...visits.values()].flatMap(({ neighbours }) => neighbours?.accounts ?? []);

type Links = Map<string, Edge[]>;

/** Every edge that either walk has found, by the symbol that it leaves. */
function linksOf(forward: Walk, backward: Walk, source: CodeSymbol, implementations: readonly Edge[]): Links {
  const links: Links = new Map([[symbolKey(source), [...implementations]]]);
  const add = (from: CodeSymbol, edge: Edge) => getOrCreate(links, symbolKey(from), (): Edge[] => []).push(edge);
  const reachedBackward = groupBy(backward.visits.values(), ({ symbol }) => symbol.name);
  for (const { symbol, neighbours } of forward.visits.values()) {
    for (const edge of neighbours?.edges ?? []) add(symbol, edge);
    for (const site of neighbours?.undecided ?? [])
      for (const namesake of reachedBackward.get(textOf(site)) ?? [])
        if (isMemberSymbol(namesake.symbol)) add(symbol, { symbol: namesake.symbol, sites: [site], certain: false });
  }
  for (const { symbol, neighbours } of backward.visits.values()) {
    for (const edge of neighbours?.edges ?? [])
      if (edge.certain || !forward.visits.get(symbolKey(edge.symbol))?.neighbours)
        add(edge.symbol, { ...edge, symbol });
  }
  return new Map(Array.from(links, ([key, edges]) => [key, merged(edges).sort(certainFirst)]));
}

function distancesTo(target: string, links: Links): Map<string, number> {
  const sources = groupBy(
    [...links].flatMap(([from, edges]) => edges.map(({ symbol }) => ({ from, to: symbolKey(symbol) }))),
    ({ to }) => to,
  );
  const distances = new Map([[target, 0]]);
  for (const [key, distance] of distances)
    for (const { from } of sources.get(key) ?? []) getOrCreate(distances, from, () => distance + 1);
  return distances;
}

/** Up to `most` cycle-free chains, shortest first; `gaveUp` if the search for them was given up. */
function chainsIn(links: Links, source: string, target: string, longest: number, most: number) {
  const distances = distancesTo(target, links);
  const chains: Chain[] = [];
  const onPath = new Set([source]);
  let steps = 0;
  const extend = (chain: Chain, from: string, left: number): void => {
    for (const edge of links.get(from) ?? []) {
      if (chains.length >= most || ++steps > MAX_STEPS) return;
      const key = symbolKey(edge.symbol);
      if (key === target) {
        if (left === 1) chains.push([...chain, edge]);
      } else if (!onPath.has(key) && (distances.get(key) ?? Infinity) < left) {
        onPath.add(key);
        extend([...chain, edge], key, left - 1);
        onPath.delete(key);
      }
    }
  };
  for (let length = 1; length <= longest; length++) extend([], source, length);
  return { chains, gaveUp: steps > MAX_STEPS };
}

/**
 * The call paths from one symbol to another. Once the walks from both ends have covered n levels between them, or one
 * has run out of symbols, every path of at most n calls is known.
 */
export async function callPaths(graph: Graph, from: CodeSymbol, to: CodeSymbol, bounds: PathBounds): Promise<Chain[]> {
  const { analysis } = graph;
  const [source, target] = [calledAs(from), calledAs(to)];
  // A member of an interface stands for its implementations.
  const isAbstract = source.parent?.kind === 'interface' && symbolKey(source) !== symbolKey(target);
  const implementations = (isAbstract ? (await graph.neighbours(source, 'inherited-by')).edges : []).map((edge) => ({
    ...edge,
    via: source,
  }));
  const forward = new Walk(
    graph,
    [source, ...implementations.map(({ symbol }) => symbol)],
    'leads-to',
    (symbol) => symbolKey(symbol) !== symbolKey(target),
  );
  const backward = new Walk(graph, [target], 'led-from', (symbol) => symbolKey(symbol) !== symbolKey(source));
  const isExhausted = ({ frontier }: Walk) => frontier.length === 0;
  const isFullyResolved = ({ uncertainty, visits }: Walk) =>
    uncertainty.unsure.length + uncertainty.undecided.length + uncertainty.lost.length === 0 &&
    ![...visits.values()].some(({ neighbours }) => neighbours?.isUnknown) &&
    accountsOf(visits).every((account) => undecidedIn(account).length === 0);
  const isProved = () => [forward, backward].some((walk) => isExhausted(walk) && isFullyResolved(walk));
  const covered = () =>
    isExhausted(forward) || isExhausted(backward)
      ? bounds.depth
      : Math.min(bounds.depth, forward.level + backward.level);
  const found = (longest: number, certainty: 'certain' | 'any' = 'certain') => {
    const all = linksOf(forward, backward, source, implementations);
    const links =
      certainty === 'any'
        ? all
        : new Map(Array.from(all, ([key, edges]) => [key, edges.filter(({ certain }) => certain)]));
    return chainsIn(links, symbolKey(source), symbolKey(target), longest, bounds.chains + 1);
  };

  for (let continues = true; continues && !isProved() && forward.level + backward.level < bounds.depth;) {
    const open = [forward, backward].filter((walk) => !isExhausted(walk));
    const cost = (walk: Walk) => walk.frontier.length * (walk === backward ? BACKWARD_COST : 1);
    const [next] = open.sort((a, b) => cost(a) - cost(b));
    // If one walk has ended with unresolved edges, only the other can prove the list complete, and only if it has none.
    if (!next || (open.length === 1 && !isFullyResolved(next))) break;
    continues =
      (await next.step(bounds.symbols - forward.expanded - backward.expanded)) &&
      found(covered()).chains.length <= bounds.chains;
  }

  // Only the search backward sees the calls that a library or the runtime makes, so it must confirm that there is no path.
  const confirmed = backward.expanded + SYMBOLS_TO_CONFIRM;
  const hasNoChain = () => found(bounds.depth).chains.length === 0;
  while (isExhausted(forward) && !isExhausted(backward) && backward.level < bounds.depth && hasNoChain())
    if (!(await backward.step(Math.min(confirmed, bounds.symbols - forward.expanded) - backward.expanded))) break;

  const { chains, gaveUp } = found(bounds.depth);
  if (chains.length > bounds.chains)
    analysis.report.gap(`There are more chains than these ${bounds.chains}. Raise max_chains.`);
  else if (gaveUp) analysis.report.gap('The graph is too dense to list every chain. Lower max_depth.');
  else if (covered() < bounds.depth)
    analysis.report.gap(
      `Only chains of up to ${plural(covered(), 'call')} were searched in full. Raise ${analysis.deadline.waiting.aborted ? 'timeout' : 'max_symbols'}.`,
    );
  // Once either walk has proved the list, the doubts of the backward one do not matter.
  const areDoubtsMoot = isProved();
  for (const account of accountsOf(backward.visits))
    analysis.report.restsOn(partOf(account, ({ verdict }) => !areDoubtsMoot || verdict !== 'undecided'));
  if (!isProved())
    reportUncertainty(analysis, {
      unsure: [...forward.uncertainty.unsure, ...backward.uncertainty.unsure],
      undecided: forward.uncertainty.undecided,
      lost: backward.uncertainty.lost,
    });
  else if (chains.length === 0) reportLost(analysis, backward.uncertainty.lost);
  const unsure = found(bounds.depth, 'any').chains.filter(
    (chain) => chain.filter(({ certain }) => !certain).length === 1,
  );
  return [...chains, ...unsure.slice(0, UNSURE_CHAINS)].slice(0, bounds.chains);
}
