import { accountFor } from '../../../analysis/account/occurrences.js';
import { joinAccounts, type Account } from '../../../analysis/core/account.js';
import type { Search } from '../../../analysis/core/analysis.js';
import { isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../../../analysis/core/code-symbol.js';
import { symbolNamedAt } from '../../../analysis/core/outline.js';
import { familyOf, overriddenBy } from '../../../analysis/navigate/overrides.js';
import { referencesTo } from '../../../analysis/navigate/references.js';
import { allSubtypes } from '../../../analysis/navigate/types.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { allSupertypes, ownerOf } from '../../../syntax/resolve/types/inheritance.js';
import { getOrCreate } from '../../../base/collections.js';
import { isBuilt } from '../../../syntax/resolve/modules/built-copies.js';
import { literalOfKey } from '../../../syntax/resolve/uses/keys.js';
import { spanKey, type Span } from '../../../workspace/text/source-file.js';
import type { Leftover } from '../../plan/plan.js';
import type { Signature } from '../read/marks.js';
import { INERT, marksAt, useAt, type Call } from './uses.js';

/** A function with all that must keep one list of parameters with it, and all that uses any of them. */
export interface Family {
  members: CodeSymbol[];
  /** For a constructor: its class, and the subclasses that inherit it. */
  types: CodeSymbol[];
  signatures: Signature[];
  calls: Call[];
  /** The places that cannot be rewritten. They matter only for a change that existing calls would notice. */
  others: Leftover[];
  /** The members that override a library's, whose callers nobody can see. */
  overriding: Leftover[];
  accounts: Account[];
}

export const emptyFamily = (): Family => ({
  members: [],
  types: [],
  signatures: [],
  calls: [],
  others: [],
  overriding: [],
  accounts: [],
});

export const leftover = ({ file, start, end }: Span, reason: Leftover['reason'], detail: string): Leftover => ({
  file,
  start,
  end,
  reason,
  detail,
});

export async function accountOf(search: Search, symbol: CodeSymbol): Promise<Account> {
  return accountFor(search, symbol, await referencesTo(search, symbol.nameSpan));
}

/** Sorts the occurrences in an account into calls and the rest. `isSettled` leaves out those that the caller deals with. */
export async function addUses(
  search: Search,
  family: Family,
  account: Account,
  isSettled: (place: Span) => Promise<boolean>,
) {
  for (const one of account) {
    if (one.verdict !== 'use' && one.verdict !== 'undecided') continue;
    const doubt = one.verdict === 'undecided' ? one.reason : undefined;
    const marks = search.snapshot.minified.has(one.file.path) ? undefined : await marksAt(search, one);
    const isCopy = await isBuilt(search.project, one.file);
    const use = isCopy || (await isSettled(one)) ? INERT : marks && useAt(marks, one);
    if (use === INERT) continue;
    if (use) family.calls.push({ ...use, doubt });
    else if (doubt !== undefined) family.others.push(leftover(one, 'undecided', doubt));
    else {
      const role = marks?.file.nameAt(one.start)?.role;
      const detail =
        role === 'declaration' || role === 'write'
          ? 'it gets a value here that has no list of parameters'
          : role === 'call'
            ? 'it is called without a list of arguments'
            : 'it is used as a value, so other code may call it';
      family.others.push(leftover(one, 'unsafe', detail));
    }
  }
}

/** A call on `super` reaches a member only from a subtype of its owner, unless some subtype has several bases. */
async function mayReach(search: Search, { callee, marks, doubt }: Call, { members }: Family): Promise<boolean> {
  if (doubt === undefined || callee?.receiver?.name.keyword !== 'super') return true;
  const { resolver } = search;
  const around = declarationsOf(await resolver.enclosingType(marks.file, callee.scope, new LookupPath()));
  const isWritten = ({ declaration }: Declared) => declaration.bases.length > 0 && marks.file.facts.errors.length === 0;
  if (around.length === 0 || !around.every(isWritten)) return true;
  const bases = (await Promise.all(around.map((type) => allSupertypes(resolver, type)))).flat();
  if (bases.some(({ meaning }) => meaning.is === 'unknown')) return true;
  for (const { declared } of members) {
    const owner = declared && (await ownerOf(resolver, declared));
    const below = owner
      ? (await allSubtypes(search, symbolOf(owner), 'thorough')).map(({ symbol }) => symbol.declared?.declaration)
      : [undefined];
    if (below.some((type) => !type || type.bases.length > 1 || around.some(({ declaration }) => declaration === type)))
      return true;
  }
  return false;
}

/** The function that a literal such as `{ area }` gives to a member. */
async function functionGivenAt(search: Search, place: Span): Promise<CodeSymbol | undefined> {
  const marks = await marksAt(search, place);
  const name = marks?.file.nameAt(place.start);
  if (!marks || !name?.shorthand || !literalOfKey(marks.file, name)) return undefined;
  const bare = { ...name, receiver: undefined, binds: undefined, shorthand: undefined, role: 'read' } as const;
  const [value, other] = declarationsOf(await search.resolver.meaningOf(marks.file, bare));
  return value?.declaration.kind === 'function' && !other ? symbolOf(value) : undefined;
}

/** The members that override one another, the declarations of each, and their uses. */
export async function familyOfFunction(search: Search, first: CodeSymbol): Promise<Family> {
  const family = emptyFamily();
  const members = new Map([[symbolKey(first), first]]);
  const unsure = new Map<string, CodeSymbol>();
  const signatures = new Set<Signature>();
  const joined = new Set<string>();
  const signaturesAt = async (place: Span) =>
    (await isBuilt(search.project, place.file))
      ? []
      : ((await marksAt(search, place))?.signaturesAt(place.start) ?? []);
  for (const member of members.values()) {
    if (search.snapshot.isExternal(member.file.path)) {
      family.overriding.push(
        leftover(
          first.nameSpan,
          'unsafe',
          `it overrides or implements ${member.path.join('.')}, which is in a library`,
        ),
      );
      continue;
    }
    family.members.push(member);
    for (const { symbol, certain } of [...(await familyOf(search, member)), ...(await overriddenBy(search, member))])
      getOrCreate(certain ? members : unsure, symbolKey(symbol), () => symbol);
    const account = await accountOf(search, member);
    family.accounts.push(account);
    for (const place of [member.nameSpan, ...account.filter(({ verdict }) => verdict === 'use')]) {
      if (search.snapshot.isExternal(place.file.path)) continue;
      const given = isMemberSymbol(member) ? await functionGivenAt(search, place) : undefined;
      if (given && (await signaturesAt(given.nameSpan)).length > 0) {
        joined.add(spanKey(place));
        getOrCreate(members, symbolKey(given), () => given);
      }
      const found = await signaturesAt(place);
      for (const signature of found.filter((one) => !signatures.has(one))) {
        signatures.add(signature);
        for (const name of signature.names) {
          const symbol = await symbolNamedAt(search, { ...name, file: place.file });
          if (symbol) getOrCreate(members, symbolKey(symbol), () => symbol);
        }
      }
    }
  }
  family.signatures = [...signatures];
  const declared = new Set(
    family.signatures.flatMap(({ marks, names }) => names.map((name) => spanKey({ ...name, file: marks.source }))),
  );
  const isSettled = (place: Span) =>
    Promise.resolve(
      declared.has(spanKey(place)) || joined.has(spanKey(place)) || search.snapshot.isExternal(place.file.path),
    );
  await addUses(search, family, joinAccounts(family.accounts), isSettled);
  const reachable = await Promise.all(family.calls.map((call) => mayReach(search, call, family)));
  family.calls = family.calls.filter((_, index) => reachable[index]);
  for (const [key, { nameSpan }] of unsure) {
    if (!members.has(key) && !search.snapshot.isExternal(nameSpan.file.path))
      family.others.push(leftover(nameSpan, 'undecided', 'it may override the function, or be overridden by it'));
  }
  return family;
}
