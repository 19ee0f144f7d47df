import pLimit from 'p-limit';
import { groupBy, isPresent, uniqueBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { codeSpan, plainText, plural, someOf } from '../../base/markdown.js';
import { spanKey, textOf, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import type { Edge, EdgeType, Neighbours } from './edge.js';
import { SYMBOLS_AT_ONCE, type Graph } from './graph.js';

const LOST_SHOWN = 3;

/** A symbol that a walk has reached, by the shortest way. */
export interface Visit {
  symbol: CodeSymbol;
  level: number;
  /** The visit that it was reached from, and by which edge. */
  from?: { visit: Visit; edge: Edge };
  /** Absent if the walk stopped here. */
  neighbours?: Neighbours;
}

export interface WalkOptions {
  depth: number;
  /** Whether to go on from a symbol that was reached. */
  expands?: (symbol: CodeSymbol) => boolean;
}

/** A breadth-first walk, one level at a time. It goes on only over certain edges, and never through a library. */
export class Walk {
  readonly visits = new Map<string, Visit>();
  /** The symbols to go on from next. */
  frontier: Visit[];
  /** How many levels have been walked whole. */
  level = 0;
  expanded = 0;

  constructor(
    readonly graph: Graph,
    roots: readonly CodeSymbol[],
    readonly type: EdgeType,
    private readonly expands: (symbol: CodeSymbol) => boolean = () => true,
  ) {
    this.frontier = uniqueBy(roots, symbolKey).map((symbol) => ({ symbol, level: 0 }));
    for (const visit of this.frontier) this.visits.set(symbolKey(visit.symbol), visit);
  }

  /** Walks the next level, or as much of it as `most` and the time allow. Returns whether that was all of it. */
  async step(most = Infinity): Promise<boolean> {
    const { graph, frontier, visits } = this;
    const { snapshot, deadline } = graph.analysis;
    const mode = this.level === 0 && frontier.length === 1 ? 'thorough' : 'traced';
    const chosen = frontier.slice(0, Math.max(0, most));
    const expand = async (visit: Visit) => {
      if (this.level > 0 && deadline.waiting.aborted) return;
      visit.neighbours = await graph.neighbours(visit.symbol, this.type, mode);
    };
    const inTurn = pLimit(SYMBOLS_AT_ONCE);
    await Promise.all(chosen.map((visit) => inTurn(expand, visit)));
    this.expanded += chosen.length;
    this.frontier = [];
    for (const visit of chosen) {
      for (const edge of visit.neighbours?.edges ?? []) {
        const { symbol, certain, isLast } = edge;
        if (!certain || isLast || visits.has(symbolKey(symbol))) continue;
        const next = { symbol, level: visit.level + 1, from: { visit, edge } };
        visits.set(symbolKey(symbol), next);
        if (!snapshot.isExternal(symbol.file.path) && this.expands(symbol)) this.frontier.push(next);
      }
    }
    const left = frontier.filter(({ neighbours }) => !neighbours);
    this.frontier.unshift(...left);
    if (left.length === 0) this.level++;
    return left.length === 0;
  }

  /** The unsure edges and unresolved names, behind which there may be more edges. */
  get uncertainty(): { unsure: Edge[]; undecided: Span[]; lost: NonNullable<Neighbours['lost']> } {
    const all = [...this.visits.values()].map(({ neighbours }) => neighbours).filter(isPresent);
    return {
      unsure: all.flatMap(({ edges }) => edges.filter(({ certain }) => !certain)),
      undecided: all.flatMap(({ undecided }) => undecided),
      lost: all.flatMap(({ lost = [] }) => lost),
    };
  }
}

/** Walks to a depth. What it could not follow is reported as a gap. */
export async function walkGraph(
  graph: Graph,
  roots: readonly CodeSymbol[],
  type: EdgeType,
  { depth, expands }: WalkOptions,
): Promise<Walk> {
  const walk = new Walk(graph, roots, type, expands);
  while (walk.level < depth && walk.frontier.length > 0) {
    if (await walk.step(limits.graphSymbols - walk.expanded)) continue;
    graph.analysis.report.gap(
      `The walk is whole only to depth ${walk.level}: it stopped after ${plural(walk.expanded, 'symbol')}. Start from one further along.`,
    );
    break;
  }
  reportUncertainty(graph.analysis, walk.uncertainty);
  return walk;
}

/** A name, or the start of an expression that calls something without one. */
export const undecidedName = (site: Span) => codeSpan(textOf(site).replace(/(?<=^.{30}).+/su, '…'));

/** Names the places beyond which a function may have other callers. */
export function reportLost(analysis: Analysis, lost: Neighbours['lost'] = []): void {
  const bySymbol = [...groupBy(lost, ({ symbol }) => symbol.name)];
  for (const [name, entries] of bySymbol.slice(0, LOST_SHOWN)) {
    const elsewhere = entries.filter(({ symbol, at }) => spanKey(at) !== spanKey(symbol.nameSpan)).map(({ at }) => at);
    const places = new Set(elsewhere.sort(inPathOrder).map((at) => plainText(analysis.place(at))));
    const why =
      places.size > 0
        ? `lsap loses track of it at ${someOf([...places])}`
        : 'the language can call it without naming it';
    analysis.report.gap(`${codeSpan(name)} may have other callers: ${why}.`);
  }
  if (bySymbol.length > LOST_SHOWN)
    analysis.report.gap(`The same holds for ${plural(bySymbol.length - LOST_SHOWN, 'more function')}.`);
}

export function reportUncertainty(analysis: Analysis, { unsure, undecided, lost }: Walk['uncertainty']): void {
  const { report } = analysis;
  reportLost(analysis, lost);
  if (unsure.length > 0)
    report.gap(`Not followed: ${plural(unsure.length, 'unsure link')}, which may lead to a namesake.`);
  const names = [...new Set(undecided.map(undecidedName))];
  if (names.length > 0) report.gap(`Uses of ${someOf(names, 5)} are left out: the type that they are on is unknown.`);
}
