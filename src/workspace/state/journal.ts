import { contentOf, encode, type Content, type Encoding } from '../text/encode.js';
import { digest, Records } from './records.js';

/** One file's part in a change. Paths are absolute; without `from` it is created, and without `to` deleted. */
export interface FileChange {
  from?: string;
  to?: string;
  before: string;
  after: string;
  /** It creates or deletes an empty folder. Other folders come and go with their files. */
  isFolder?: true;
  /** How it is stored; set for a file that lsap writes itself, and absent for one that the editor changes. */
  stored?: Stored;
}

interface Stored {
  encoding: Encoding;
  mode?: number;
  /** In base64, where encoding the texts would not give the file's bytes. */
  bytes?: { before: string; after: string };
}

/** The journal's format; docs/changing-code.md describes it. */
export interface JournalEntry {
  root: string;
  pid: number;
  /** Milliseconds since 1970. */
  time: number;
  /** Its writer held the workspace's lock. Version 0.1.0 had none, so only `pid` tells whether that one still writes. */
  locked?: true;
  /** The id of the entry that this one continues. They are undone together. */
  follows?: string;
  changes: FileChange[];
}

const VERSION = 1;

/** Changes that are being written, in any workspace. One that outlives its process is rolled back. */
export const pendingChanges = () => new Records<JournalEntry>('pending', VERSION);

/** The changes that can be undone in one workspace. */
export const appliedChanges = (root: string) => new Records<JournalEntry>(`journal/${digest(root, 16)}`, VERSION);

export const reversed = ({ from, to, before, after, isFolder, stored }: FileChange): FileChange => ({
  from: to,
  to: from,
  before: after,
  after: before,
  isFolder,
  stored: stored?.bytes ? { ...stored, bytes: { before: stored.bytes.after, after: stored.bytes.before } } : stored,
});

/** The file's bytes on one side of a change that lsap wrote itself. */
export function bytesOf(change: FileChange, side: 'before' | 'after'): Buffer | undefined {
  const { stored } = change;
  return stored?.bytes ? Buffer.from(stored.bytes[side], 'base64') : stored && encode(change[side], stored.encoding);
}

/** The change from one content to another, with all that it takes to write either again. */
export function withContents(change: FileChange, before: Content, after: Content, mode?: number): FileChange {
  const { encoding } = change.from === undefined ? after : before;
  const isImplied = [before, after].every(({ text, bytes }) => encode(text, encoding)?.equals(bytes));
  const bytes = isImplied
    ? undefined
    : { before: before.bytes.toString('base64'), after: after.bytes.toString('base64') };
  return { ...change, before: before.text, after: after.text, stored: { encoding, mode, bytes } };
}

/** A recorded change with the texts that this version reads from its bytes. Version 0.1.0 read Windows-1252 as Latin-1. */
export function reread(change: FileChange): FileChange {
  const [before, after] = [bytesOf(change, 'before'), bytesOf(change, 'after')];
  return before && after
    ? withContents(change, contentOf(before, change.from), contentOf(after, change.to), change.stored?.mode)
    : change;
}

/** One change with the effect of `first` and then `second`. */
export function composed(first: readonly FileChange[], second: readonly FileChange[]): FileChange[] {
  const following = new Map(second.map((change) => [change.from, change]));
  const used = new Set<FileChange>();
  const joined = first.map((change) => {
    const next = change.to === undefined ? undefined : following.get(change.to);
    if (!next) return change;
    used.add(next);
    const both = { ...change, to: next.to, after: next.after };
    const [before, after] = [bytesOf(change, 'before'), bytesOf(next, 'after')];
    return before && after
      ? withContents(both, contentOf(before, both.from), contentOf(after, both.to), change.stored?.mode)
      : both;
  });
  return [...joined, ...second.filter((change) => !used.has(change))].filter(({ from, to }) => from ?? to);
}
