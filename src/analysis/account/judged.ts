import { groupBy } from '../../base/collections.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import type { Account, Occurrence } from '../core/account.js';
import type { Search } from '../core/analysis.js';
import { inPathOrder } from '../core/code-symbol.js';
import { isText, mayHoldUses } from './file-kinds.js';

/**
 * The account of the words in a path, for a search that has judged every place where they could lead to that path.
 * Any other occurrence is another symbol's name, or text.
 */
export async function accountOfJudged(
  { project, snapshot }: Search,
  words: readonly string[],
  judged: readonly Occurrence[],
): Promise<Account> {
  const account = [...judged];
  const byFile = groupBy(judged, ({ file }) => file.path);
  for (const word of words) {
    for (const file of await project.textsWith(word, isText)) {
      const parsed = await project.parse(file);
      for (const start of wholeWordOffsets(file.text, word)) {
        const end = start + word.length;
        if (byFile.get(file.path)?.some((one) => one.start < end && start < one.end)) continue;
        account.push({ file, start, end, verdict: parsed?.nameAt(start) ? 'other symbol' : 'text' });
      }
    }
  }
  snapshot.excuse((file) => !mayHoldUses(file));
  return account.sort(inPathOrder) as readonly Occurrence[] as Account;
}
