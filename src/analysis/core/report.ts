import type { Failure } from '../../base/errors.js';
import type { Meta } from '../../protocol/shapes.js';
import { joinAccounts, type Account } from './account.js';

/** What stands behind one answer, and what it lacks. It becomes the result's `meta`. */
export class Report {
  /** Why a server gave no answer; thrown if syntax cannot stand in. */
  serverFailure: Failure | undefined;
  private readonly bases = new Set<Meta['basis']>();
  private readonly notes = new Set<string>();
  private readonly accounts = new Set<Account>();
  private readonly reaches: ((path: string) => boolean)[] = [];
  private hasGap = false;
  private hasSearched = false;

  basedOn(basis: Meta['basis']): void {
    this.bases.add(basis);
  }

  /** Something is missing. The note, in Markdown, says what, and what to do. */
  gap(note: string): void {
    this.hasGap = true;
    this.notes.add(note);
  }

  remark(note: string): void {
    this.notes.add(note);
  }

  /** Runs work whose gaps and notes do not concern the answer, because later work repeats it in full. */
  async ignoring<T>(work: () => Promise<T>): Promise<T> {
    const [hasGap, notes] = [this.hasGap, new Set(this.notes)];
    const value = await work();
    this.hasGap = hasGap;
    for (const note of this.notes) if (!notes.has(note)) this.notes.delete(note);
    return value;
  }

  /** Every search for uses calls this, so an answer that leaves out the account cannot be complete. */
  needsAccount(): void {
    this.hasSearched = true;
  }

  /** A search has ended, whose symbol only the files and folders that pass this test can name. */
  hasReach(reaches: (path: string) => boolean): void {
    this.reaches.push(reaches);
  }

  /** Whether it matters to the answer that a file or folder was skipped. */
  misses(path: string): boolean {
    return this.reaches.length === 0 || this.reaches.some((reaches) => reaches(path));
  }

  /** The answer rests on this search for uses, so it is complete only if nothing in it is undecided. */
  restsOn(account: Account): void {
    this.accounts.add(account);
  }

  get account(): Account | 'missing' | 'not needed' {
    if (this.accounts.size > 0) return joinAccounts([...this.accounts]);
    return this.hasSearched ? 'missing' : 'not needed';
  }

  include({ basis, complete, notes }: Meta): void {
    this.bases.add(basis);
    this.hasGap ||= !complete;
    for (const note of notes) this.notes.add(note);
  }

  /** What has been reported so far, apart from the account. */
  get meta(): Meta {
    const [only = 'syntax'] = this.bases;
    return { basis: this.bases.size > 1 ? 'composed' : only, complete: !this.hasGap, notes: [...this.notes] };
  }
}
