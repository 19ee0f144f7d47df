import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import type { Edge, Neighbours } from '../../analysis/graph/edge.js';
import { Graph } from '../../analysis/graph/graph.js';
import { reportLost, undecidedName } from '../../analysis/graph/walk.js';
import { reportUnsure } from '../../analysis/navigate/references.js';
import { Failure } from '../../base/errors.js';
import { isCallable } from '../../protocol/kinds.js';
import { plainText, someOf } from '../../base/markdown.js';
import { linkOf } from './graph.js';
import { lineOf, symbolInfo } from './present.js';

const NONE: Neighbours = { edges: [], undecided: [] };

/** One level of callers and callees. Where nobody can give them, the rest of the answer still stands. */
export async function callSummary(analysis: Analysis, symbol: CodeSymbol, includeExternal: boolean) {
  const isCalled =
    isCallable(symbol.kind) || ['class', 'struct', 'property', 'constant', 'variable', 'field'].includes(symbol.kind);
  try {
    const graph = new Graph(analysis, includeExternal);
    const [callers, callees] = isCalled
      ? await Promise.all([graph.calls(symbol, 'called-by'), graph.calls(symbol, 'calls')])
      : [NONE, NONE];
    reportUnsure(analysis, callers.edges, 'caller');
    reportUnsure(analysis, callees.edges, 'callee');
    reportLost(analysis, callers.lost);
    const undecided = [...new Set(callees.undecided.map((site) => undecidedName(site)))];
    if (undecided.length > 0)
      analysis.report.gap(
        `Calls of ${someOf(undecided, 5)} are left out: the type that they are called on is unknown.`,
      );
    const entryOf = (edge: Edge) => ({
      ...symbolInfo(analysis, edge.symbol),
      call_lines: [...new Set(edge.sites.map(lineOf))],
      ...linkOf(analysis, edge),
    });
    return {
      incoming: callers.edges.map(entryOf),
      outgoing: callees.edges.map(entryOf),
      // Empty lists are worth printing for a function, but not for a constant.
      expected: isCallable(symbol.kind),
    };
  } catch (error) {
    if (!(error instanceof Failure) || analysis.deadline.signal.aborted) throw error;
    analysis.report.gap(`Callers and callees are unknown. ${plainText(error.message)}`);
    return { incoming: [], outgoing: [], expected: false };
  }
}
