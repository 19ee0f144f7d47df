import { groupBy, uniqueBy } from '../../base/collections.js';
import type { edgeTypes } from '../../protocol/kinds.js';
import type { Base } from '../../syntax/facts.js';
import { spanKey, type Span } from '../../workspace/text/source-file.js';
import type { Account } from '../core/account.js';
import { inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import type { Step } from '../flow/step.js';

/**
 * `leads-to` and `led-from` are all the ways in which control can pass: calls, dispatch, and inner functions.
 * `affects` is `referenced-by`, with the users of a member's type where the member acts without being named.
 */
export type EdgeType = (typeof edgeTypes)[number] | 'leads-to' | 'led-from' | 'imported-by' | 'affects';

/** A neighbour of some symbol. */
export interface Edge {
  symbol: CodeSymbol;
  /** The places in the code at which the one symbol names the other. */
  sites: Span[];
  certain: boolean;
  /** The member of a base or interface that the sites name, if they reach the symbol only through it. */
  via?: CodeSymbol;
  /** Set if the edge is no call, but joins a function to one that is defined inside it. */
  nested?: boolean;
  /** Set if the users of `symbol` say nothing about this edge, so that a walk does not go on from it. */
  isLast?: boolean;
  relation?: Base['relation'];
  /** How the call arises, if no name and no written type says so. */
  how?: Step;
}

export interface Neighbours {
  edges: Edge[];
  /** Names in the symbol's code that may mean something in the project, though nobody can tell what. */
  undecided: Span[];
  /** The places from which nobody can tell where a function goes, so that it may have other callers. */
  lost?: { symbol: CodeSymbol; at: Span }[];
  /** Set if neither a grammar nor a server could look for these edges. The report already says so. */
  isUnknown?: boolean;
  /** For edges that lead to the symbol: the account of each name that was searched for. */
  accounts?: readonly Account[];
}

const strength = ({ certain, via, nested }: Edge) => Number(certain) * 4 + Number(!nested) * 2 + Number(!via);

/** One edge for each neighbour, of the strongest kind that leads to it. */
export function merged(edges: readonly Edge[]): Edge[] {
  return Array.from(groupBy(edges, ({ symbol }) => symbolKey(symbol)).values(), (group) => {
    const best = group.reduce((leader, next) => (strength(next) > strength(leader) ? next : leader));
    const equals = group.filter((edge) => strength(edge) === strength(best));
    const sites = uniqueBy(
      equals.flatMap((edge) => edge.sites),
      spanKey,
    ).sort(inPathOrder);
    return { ...best, sites, how: equals.every(({ how }) => how) ? best.how : undefined };
  });
}

export const certainFirst = (a: Edge, b: Edge) =>
  Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol);
