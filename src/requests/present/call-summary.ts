import type { Analysis } from '../../analysis/core/analysis.js';
import { calleesOf, callersOf } from '../../analysis/graph/calls.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { reportUnsure } from '../../analysis/navigate/references.js';
import { Failure } from '../../base/errors.js';
import { isCallable } from '../../protocol/kinds.js';
import { plainText } from '../../base/markdown.js';
import { callEntry } from './present.js';

/** One level of callers and callees. Where nobody can give them, the rest of the answer still stands. */
export async function callSummary(analysis: Analysis, symbol: CodeSymbol, includeExternal: boolean) {
  const isCalled =
    isCallable(symbol.kind) || ['class', 'struct', 'property', 'constant', 'variable', 'field'].includes(symbol.kind);
  try {
    const [callers, callees] = isCalled
      ? await Promise.all([callersOf(analysis, symbol), calleesOf(analysis, symbol, includeExternal)])
      : [[], []];
    const incoming = callers.filter((call) => includeExternal || !analysis.snapshot.isExternal(call.symbol.file.path));
    reportUnsure(analysis, incoming, 'caller');
    reportUnsure(analysis, callees, 'callee');
    return {
      incoming: incoming.map((call) => callEntry(analysis, call)),
      outgoing: callees.map((call) => callEntry(analysis, call)),
      // "No callers" is news about a function, and noise about a constant.
      expected: isCallable(symbol.kind),
    };
  } catch (error) {
    if (!(error instanceof Failure) || analysis.deadline.signal.aborted) throw error;
    analysis.report.gap(`Callers and callees are unknown. ${plainText(error.message)}`);
    return { incoming: [], outgoing: [], expected: false };
  }
}
