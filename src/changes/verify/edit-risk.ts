import type { Analysis } from '../../analysis/core/analysis.js';
import { pageOutline } from '../../analysis/core/page-outline.js';
import { plainText } from '../../base/markdown.js';
import type { EditPlan } from '../plan/edit.js';
import { riskInPage } from './page.js';
import { lossOf } from './lost-symbols.js';
import { effectOnNeighbours } from './neighbours.js';
import { serverAccepts } from './server-syntax.js';
import { privately } from './trial.js';

/** Why the edit needs `force`; undefined if it does not. Text that is `onTrial` goes to no server that others use. */
export async function riskOf(analysis: Analysis, plan: EditPlan, onTrial: boolean): Promise<string | undefined> {
  const { fault, symbol, after } = plan;
  if (analysis.languages.documentOf(symbol.file)) return plan.risk;
  if (pageOutline(analysis, symbol.file).includes(symbol)) return riskInPage(analysis, plan);
  if (fault?.kind === 'neighbour changed')
    return `The edit would change how the code at ${analysis.place(fault.place)} is read, though that is no part of ${symbol.name}. Check how the body starts and ends.`;
  const accepts = (asked: Analysis) => serverAccepts(asked, symbol.file, after);
  if (fault && !(await (onTrial ? privately(analysis, accepts) : accepts(analysis))))
    return `The edit leaves a syntax error at ${analysis.place(fault.place)}.`;
  if (fault)
    analysis.report.remark(
      `lsap's grammar cannot read the code at ${plainText(analysis.place(fault.place))}, but the server accepts it.`,
    );
  return (await effectOnNeighbours(analysis, plan)) ?? lossOf(analysis, plan);
}
