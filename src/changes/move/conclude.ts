import { accountOfJudged } from '../../analysis/account/judged.js';
import { joinAccounts, partOf, undecidedIn, type Account, type Occurrence } from '../../analysis/core/account.js';
import type { Search } from '../../analysis/core/analysis.js';
import { inPathOrder } from '../../analysis/core/code-symbol.js';
import { groupBy, uniqueBy } from '../../base/collections.js';
import { someOf } from '../../base/markdown.js';
import { spanKey } from '../../workspace/text/source-file.js';
import type { Leftover, Plan } from '../plan/plan.js';
import type { Finding, Planner } from './core/planner.js';

function occurrenceOf(finding: Finding): Occurrence {
  const { file, start, end } = finding;
  if (finding.is !== 'leftover') return { file, start, end, verdict: finding.is === 'use' ? 'use' : 'other symbol' };
  const { reason, detail = '' } = finding.leftover;
  return reason === 'undecided'
    ? { file, start, end, verdict: 'undecided', reason: detail }
    : { file, start, end, verdict: 'text' };
}

/** The plan of a move, with the account of the `words` in a moved path, or the one that a search for uses `found`. */
export async function concluded(
  search: Search,
  planner: Planner,
  title: string,
  { words = [], found }: { words?: readonly string[]; found?: Account },
): Promise<{ plan: Plan; planner: Planner; accounts: [Account] }> {
  const doubtsFirst = planner.all
    .map(occurrenceOf)
    .sort((a, b) => Number(b.verdict === 'undecided') - Number(a.verdict === 'undecided'));
  const judged = uniqueBy(doubtsFirst, spanKey).filter(({ verdict }) => !found || verdict === 'undecided');
  const own = await accountOfJudged(search, words, judged);
  // A use that cannot be rewritten is in doubt, though the search knows what it means.
  const places = new Set(own.map(spanKey));
  const account = joinAccounts([own, ...(found ? [partOf(found, (one) => !places.has(spanKey(one)))] : [])]);

  const undecided = undecidedIn(account);
  const risks = Array.from(
    groupBy(undecided, ({ reason }) => reason),
    ([reason, all]) => `At ${someOf([...new Set(all.map((one) => search.place(one)))])}, ${reason}.`,
  );
  for (const [file, reason] of search.snapshot.skipped) risks.push(`${planner.display(file)} was skipped: ${reason}.`);
  const { complete, notes } = search.report.meta;
  if (!complete) risks.push(notes.join(' '));
  const leftovers = [
    ...undecided.map(({ file, start, end, reason }): Leftover => ({
      file,
      start,
      end,
      reason: 'undecided',
      detail: reason,
    })),
    ...planner.all
      .flatMap((one) => (one.is === 'leftover' && one.leftover.reason !== 'undecided' ? [one.leftover] : []))
      .sort(inPathOrder),
  ];
  const plan = { title, changes: planner.flush().changes(), risks, leftovers, mustNotBreak: true };
  return { plan, planner, accounts: [account] };
}
