// A method that is called must be declared somewhere. If only the family has its name, every call of that name is one of it.
import { joinAccounts, UNCONFIRMED, withUses } from '../../../analysis/core/account.js';
import type { Analysis } from '../../../analysis/core/analysis.js';
import { isMemberSymbol, symbolOf } from '../../../analysis/core/code-symbol.js';
import { isTest } from '../../../analysis/core/conventions.js';
import { codeSpan, plural } from '../../../base/markdown.js';
import { isInParameters, type Name } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf } from '../../../syntax/resolve/meaning.js';
import { spanKey } from '../../../workspace/text/source-file.js';
import type { Family } from './family.js';
import { mayBeInLibrary } from '../read/libraries.js';
import type { Call } from './uses.js';

/** Whether no other code declares or assigns a member of the family's name, and no library has one. */
async function hasNameToItself(analysis: Analysis, { members, accounts }: Family): Promise<boolean> {
  const [first] = members;
  if (!first?.declared || !isMemberSymbol(first) || first.name.startsWith('__')) return false;
  const { file: home } = first.declared;
  // A string or a named argument may give some other value such a member.
  if (joinAccounts(accounts).some((one) => one.verdict === 'undecided' && one.reason !== UNCONFIRMED)) return false;
  if (await mayBeInLibrary(analysis, home, first.name)) return false;
  const own = new Set(members.map(({ nameSpan }) => spanKey(nameSpan)));
  const givesMember = ({ binds, role, receiver, scope }: Name) =>
    receiver === undefined
      ? binds !== undefined && (scope.kind !== 'function' || binds.scope.kind !== 'function')
      : role === 'write' || binds !== undefined;
  const hasRival = (file: ParsedFile) =>
    file.named(first.name).some((name) => givesMember(name) && !own.has(spanKey({ ...name, file: file.source })));
  return !(await analysis.project.containing(home.language.family, first.name)).some(hasRival);
}

/** Whether the receiver is a parameter of a function that the workspace never names, so that its values are made elsewhere. */
async function isGivenFromOutside(analysis: Analysis, { marks: { file }, callee }: Call): Promise<boolean> {
  const name = callee?.receiver?.name;
  const [meant] = name ? declarationsOf(await analysis.resolver.meaningOf(file, name)) : [];
  const isParameter = meant && isInParameters(meant.declaration) && !meant.declaration.traits.includes('self');
  const taker = isParameter ? meant.declaration.scope.declaration : undefined;
  if (!taker || taker.kind !== 'function' || isTest(analysis, symbolOf({ file, declaration: taker }))) return false;
  const users = await analysis.project.containing(file.language.family, taker.name.text);
  return !users.some((user) => user.named(taker.name.text).some(({ role }) => role === 'call' || role === 'read'));
}

/** Makes certain the calls on values of unknown type that can be calls of nothing else. */
export async function decideByElimination(analysis: Analysis, family: Family): Promise<void> {
  const open = family.calls.filter(({ doubt, callee }) => doubt === UNCONFIRMED && callee?.receiver !== undefined);
  if (open.length === 0 || !(await hasNameToItself(analysis, family))) return;
  const places = new Set<string>();
  for (const call of open) {
    if (await isGivenFromOutside(analysis, call)) continue;
    Object.assign(call, { doubt: undefined, isInferred: true });
    places.add(spanKey(call.place));
  }
  if (places.size === 0) return;
  family.accounts = family.accounts.map((account) => withUses(account, (place) => places.has(spanKey(place))));
  analysis.report.remark(
    `Took ${plural(places.size, 'call')} on values of unknown type for this method, since nothing else is called ${codeSpan(open[0]?.callee?.text ?? '')}.`,
  );
}
