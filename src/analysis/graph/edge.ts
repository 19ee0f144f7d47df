import { groupBy, uniqueBy } from '../../base/collections.js';
import type { edgeTypes } from '../../protocol/kinds.js';
import type { Base } from '../../syntax/facts.js';
import { spanKey, type Span } from '../../workspace/text/source-file.js';
import { inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';

/**
 * `leads-to` and `led-from` are all the ways in which control can pass: calls, dispatch, and inner functions.
 * `affects` is `referenced-by`, with the users of a member's type where the member acts without being named.
 */
export type EdgeType = (typeof edgeTypes)[number] | 'leads-to' | 'led-from' | 'imported-by' | 'affects';

/** A neighbour of some symbol. */
export interface Edge {
  symbol: CodeSymbol;
  /** Where the user names the used. */
  sites: Span[];
  certain: boolean;
  /** What the sites name, when that is an interface's or base's member that the used one implements. */
  via?: CodeSymbol;
  /** Not a call: the one is a function defined inside the other. */
  nested?: boolean;
  relation?: Base['relation'];
}

export interface Neighbours {
  edges: Edge[];
  /** Names in the symbol's code that may mean something in the project, though nobody can tell what. */
  undecided: Span[];
  /** Nobody could look for these edges at all, which has been reported. */
  isUnknown?: boolean;
}

const strength = ({ certain, via, nested }: Edge) => Number(certain) * 4 + Number(!nested) * 2 + Number(!via);

/** One edge for each neighbour, of the strongest kind that leads to it. */
export function merged(edges: readonly Edge[]): Edge[] {
  return Array.from(groupBy(edges, ({ symbol }) => symbolKey(symbol)).values(), (group) => {
    const best = group.reduce((leader, next) => (strength(next) > strength(leader) ? next : leader));
    const sites = group.filter((edge) => strength(edge) === strength(best)).flatMap((edge) => edge.sites);
    return { ...best, sites: uniqueBy(sites, spanKey).sort(inPathOrder) };
  });
}

export const certainFirst = (a: Edge, b: Edge) =>
  Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol);
