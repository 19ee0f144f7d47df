import type { Span } from '../../workspace/text/source-file.js';

/**
 * What one occurrence of a symbol's name turned out to be, from the strongest finding to the weakest. A place that is
 * a use of one symbol of a request is no longer in doubt for another.
 */
const VERDICTS = ['use', 'undecided', 'other symbol', 'text'] as const;

export type Occurrence = Span &
  ({ verdict: 'use' | 'other symbol' | 'text' } | { verdict: 'undecided'; reason: string });

export type Undecided = Extract<Occurrence, { verdict: 'undecided' }>;

/** Every occurrence of a symbol's names within its reach, each with exactly one verdict. */
export type Account = readonly Occurrence[];

/** The reason for an identifier that neither syntax nor a server could place. */
export const UNCONFIRMED = 'the name matches, but nothing could confirm it';

/** The reason for a place that uses the symbol without any name, and so needs no change when it is renamed. */
export const LOADED = 'its module is loaded here, and what that exports gets no name';

export const undecidedIn = (account: Account) => account.filter((one) => one.verdict === 'undecided');

/** One account for all the symbols that a request searched for. */
export function joinAccounts(accounts: readonly Account[]): Account {
  if (accounts.length === 1) return accounts[0] ?? [];
  const files = new Map<string, Map<number, Occurrence>>();
  for (const one of accounts.flat()) {
    const inFile = files.get(one.file.path) ?? new Map<number, Occurrence>();
    const known = inFile.get(one.start);
    if (!known || VERDICTS.indexOf(one.verdict) < VERDICTS.indexOf(known.verdict)) inFile.set(one.start, one);
    files.set(one.file.path, inFile);
  }
  return [...files.values()].flatMap((inFile) => [...inFile.values()]);
}
