// Code that lsap cannot parse may hold a subtype or an override, as it may hold any other use.
import { isType } from '../../protocol/kinds.js';
import type { Span } from '../../workspace/text/source-file.js';
import { joinAccounts, partOf, type Account } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import { requireSymbol, type Definition } from '../navigate/definitions.js';
import { implementationsOf } from '../navigate/overrides.js';
import { candidateOf, tracedUses } from '../navigate/references.js';
import { accountFor } from './occurrences.js';

/** The account of a type's or a member's name, with only the doubts that could hide a subtype or an override. */
export async function accountOfSubtypes(analysis: Analysis, symbol: CodeSymbol): Promise<Account> {
  const uses = symbol.declared ? await tracedUses(analysis, symbol.declared) : [];
  const account = await accountFor(analysis, symbol, uses.map(candidateOf), false);
  // The search for subtypes has judged each name in parsed code itself, and a string declares nothing.
  return partOf(account, (one) => one.verdict !== 'undecided' || one.isUnread === true);
}

/** Works as `implementationsOf`, and the answer rests on the account of each name that could lead to another. */
export async function accountedImplementations(analysis: Analysis, name: Span): Promise<Definition[]> {
  const [symbol, found] = await Promise.all([requireSymbol(analysis, name), implementationsOf(analysis, name)]);
  const subtypes = isType(symbol.kind) ? found.map((one) => one.symbol) : [];
  const named = [symbol, ...subtypes.filter(({ file }) => !analysis.snapshot.isExternal(file.path))];
  analysis.report.restsOn(joinAccounts(await Promise.all(named.map((one) => accountOfSubtypes(analysis, one)))));
  return found;
}
