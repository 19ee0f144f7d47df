import { spanKey, type Span } from '../../workspace/text/source-file.js';
import { partOf } from '../core/account.js';
import { pageOutline } from '../core/page-outline.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, type CodeSymbol } from '../core/code-symbol.js';
import { symbolMeantBy } from '../navigate/definitions.js';
import { referencesTo, roleOf, type Reference } from '../navigate/references.js';
import { accountFor } from './occurrences.js';
import { placesInReach } from './reach.js';

/**
 * Every place that is or may be a use of the symbol at `name`, the certain ones first. The answer then rests on the
 * account of them, as far as `counts` says that a place matters to it. `decide` may settle the unsure ones.
 */
export async function accountedReferences(
  analysis: Analysis,
  name: Span,
  counts: (place: Span) => boolean = () => true,
  decide?: (search: Analysis, symbol: CodeSymbol | undefined, found: Reference[]) => Promise<Reference[]>,
): Promise<Reference[]> {
  const { found, account } = await analysis.search(async (search) => {
    const [searched, symbol] = await Promise.all([referencesTo(search, name), symbolMeantBy(search, name)]);
    if (symbol && pageOutline(search, symbol.file).includes(symbol))
      search.report.gap('lsap does not look for the uses of an element. Use grep for those.');
    const found = decide ? await decide(search, symbol, searched) : searched;
    const account = await accountFor(search, symbol, found);
    return { found, account, accounts: [partOf(account, counts)], reaches: placesInReach(search, symbol) };
  });
  const listed = new Set(found.map(spanKey));
  const added = account
    .filter((one) => (one.verdict === 'use' || one.verdict === 'undecided') && !listed.has(spanKey(one)))
    .map(async ({ file, start, end, verdict }) => {
      const span = { file, start, end };
      return { ...span, certain: verdict === 'use', role: await roleOf(analysis, span) };
    });
  return [...found, ...(await Promise.all(added))].sort(
    (a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a, b),
  );
}
