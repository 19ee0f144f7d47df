import type { Span } from '../../workspace/text/source-file.js';
import { inPathOrder } from './code-symbol.js';

/**
 * What one occurrence of a symbol's name turned out to be, from the strongest finding to the weakest. A place that is
 * a use of one symbol of a request is no longer in doubt for another.
 */
const VERDICTS = ['use', 'undecided', 'other symbol', 'text'] as const;

export type Occurrence = Span &
  (
    | { verdict: 'use' | 'other symbol' | 'text' }
    /** With `isUnread`, it is in code that lsap could not parse, and so may be anything. */
    | { verdict: 'undecided'; reason: string; isUnread?: boolean }
  );

/** What a place that no search has found turns out to be. */
export type Finding = 'other symbol' | 'text' | { doubt: string; isUnread?: boolean };

export type Undecided = Extract<Occurrence, { verdict: 'undecided' }>;

declare const isWhole: unique symbol;

/**
 * Every occurrence of a symbol's names within its reach, each with exactly one verdict. A plain list is not one: only
 * `accountFor` makes an account, and only the functions below derive one from another.
 */
export type Account = readonly Occurrence[] & { readonly [isWhole]: true };

/** What a search returns: an account for each name that it looked for, of which there is at least one. */
export type Accounts = readonly [Account, ...Account[]];

const derived = (occurrences: readonly Occurrence[]) => occurrences as Account;

/** The reason for an identifier that neither syntax nor a server could place. */
export const UNCONFIRMED = 'the name matches, but nothing could confirm it';

/** The reason for a place that uses the symbol without any name, and so needs no change when it is renamed. */
export const LOADED = 'its module is loaded here, and what that exports gets no name';

export const undecidedIn = (account: Account) => account.filter((one) => one.verdict === 'undecided').sort(inPathOrder);

/** The part of an account that matters to an answer, such as the files that a glob selects. */
export const partOf = (account: Account, matters: (one: Occurrence) => boolean) => derived(account.filter(matters));

/** The account once more places are known to be uses. */
export const withUses = (account: Account, isUse: (place: Span) => boolean) =>
  derived(
    account.map((one) => (isUse(one) ? { file: one.file, start: one.start, end: one.end, verdict: 'use' } : one)),
  );

/** The account once more places are in doubt. A use stays one. */
export function withDoubts(account: Account, places: readonly Span[], reason: string): Account {
  const doubts = places.map(({ file, start, end }): Occurrence => ({ file, start, end, verdict: 'undecided', reason }));
  return doubts.length === 0 ? account : joinAccounts([account, derived(doubts)]);
}

/** Searches end in any order, so a tie between doubts goes by their text. */
const isStronger = (one: Occurrence, other: Occurrence) =>
  one.verdict === 'undecided' && other.verdict === 'undecided'
    ? one.reason < other.reason
    : VERDICTS.indexOf(one.verdict) < VERDICTS.indexOf(other.verdict);

/** One account for all the symbols that a request searched for. */
export function joinAccounts(accounts: readonly Account[]): Account {
  if (accounts.length === 0) throw new Error('An account cannot be made from nothing.');
  if (accounts.length === 1 && accounts[0]) return accounts[0];
  const files = new Map<string, Map<number, Occurrence>>();
  for (const one of accounts.flat()) {
    const inFile = files.get(one.file.path) ?? new Map<number, Occurrence>();
    const known = inFile.get(one.start);
    if (!known || isStronger(one, known)) inFile.set(one.start, one);
    files.set(one.file.path, inFile);
  }
  return derived([...files.values()].flatMap((inFile) => [...inFile.values()]));
}
