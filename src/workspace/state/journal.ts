import type { Encoding } from '../text/encode.js';
import { digest, Records } from './records.js';

/** One file's part in a change. Paths are absolute; without `from` it is created, and without `to` deleted. */
export interface FileChange {
  from?: string;
  to?: string;
  before: string;
  after: string;
  /** How it is stored; set for a file that lsap writes itself, and absent for one that the editor changes. */
  stored?: { encoding: Encoding; mode?: number };
}

/** The journal's format; docs/changing-code.md describes it. */
export interface JournalEntry {
  root: string;
  pid: number;
  /** Milliseconds since 1970. */
  time: number;
  changes: FileChange[];
}

const VERSION = 1;

/** Changes that are being written, in any workspace. One that outlives its process is rolled back. */
export const pendingChanges = () => new Records<JournalEntry>('pending', VERSION);

/** The changes that can be undone in one workspace. */
export const appliedChanges = (root: string) => new Records<JournalEntry>(`journal/${digest(root, 16)}`, VERSION);

export const reversed = ({ from, to, before, after, stored }: FileChange): FileChange => ({
  from: to,
  to: from,
  before: after,
  after: before,
  stored,
});
