import type { Declared } from '../../../syntax/parse/parsed-file.js';
import type { Analysis } from '../../core/analysis.js';
import { symbolOf } from '../../core/code-symbol.js';
import { conventionsOf, isTest, matchesConvention } from '../../core/conventions.js';
import { overriddenBy } from '../../navigate/overrides.js';
import { tracedUses } from '../../navigate/references.js';

/**
 * Whether a method may be there for a library that is given its instance, as `write` is for `json.dump`. The signs are a
 * name that libraries are known to ask for, or that nothing in the workspace is seen to use it.
 */
export async function mayServeLibrary(analysis: Analysis, method: Declared): Promise<boolean> {
  const symbol = symbolOf(method);
  const { file, name, kind } = symbol;
  if (kind !== 'method' || conventionsOf(analysis, file).libraryMembers === undefined || isTest(analysis, symbol))
    return false;
  if (matchesConvention(analysis, file, 'libraryMembers', name)) return true;
  const isUsed = (await tracedUses(analysis, method)).some((use) => use.name.role !== 'declaration');
  return !isUsed && (await overriddenBy(analysis, symbol)).length === 0;
}
