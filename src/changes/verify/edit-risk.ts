import type { Analysis } from '../../analysis/core/analysis.js';
import { plainText } from '../../base/markdown.js';
import type { EditPlan } from '../plan/edit.js';
import { lossOf } from './lost-symbols.js';
import { effectOnNeighbours } from './neighbours.js';
import { serverAccepts } from './server-syntax.js';

/** Why the edit needs `force`; undefined if it does not. */
export async function riskOf(analysis: Analysis, plan: EditPlan): Promise<string | undefined> {
  const { fault, symbol, after } = plan;
  if (fault?.kind === 'neighbour changed')
    return `The edit would change how the code at ${analysis.place(fault.place)} is read, though that is no part of ${symbol.name}. Check how the body starts and ends.`;
  if (fault && !(await serverAccepts(analysis, symbol.file, after)))
    return `The edit leaves a syntax error at ${analysis.place(fault.place)}.`;
  if (fault)
    analysis.report.remark(
      `lsap's grammar cannot read the code at ${plainText(analysis.place(fault.place))}, but the server accepts it.`,
    );
  return (await effectOnNeighbours(analysis, plan)) ?? lossOf(analysis, plan);
}
