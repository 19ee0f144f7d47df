import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { getOrCreate, isPresent } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { ancestors, canonical, statOf } from '../paths.js';
import { contentOf, NO_CONTENT, rewrite } from '../text/encode.js';
import type { Workspace } from '../workspace.js';
import { exists, install, readBytes, readStored, remove, removeEmptyFolders, replaceFile, stage } from './files.js';
import {
  appliedChanges,
  bytesOf,
  pendingChanges,
  withContents,
  type FileChange,
  type JournalEntry,
} from './journal.js';
import { journalFailure } from './records.js';

/** What is at a path: a file's bytes, a folder, or nothing. */
type State = { bytes: Buffer; mode?: number } | 'folder' | undefined;

/** A change seen by path, since one file may take the place that another leaves. */
interface PathChange {
  file: string;
  before?: State;
  after?: State;
  stagedName: string;
}

/** The editor's part of a change. */
export interface EditorStep {
  changes: readonly FileChange[];
  apply(): Promise<void>;
  revert(): Promise<void>;
}

function byPath(id: string, changes: readonly FileChange[]): PathChange[] {
  const paths = new Map<string, PathChange>();
  const note = (change: FileChange, file: string | undefined, side: 'before' | 'after') => {
    const bytes = bytesOf(change, side);
    const state = change.isFolder ? 'folder' : bytes && { bytes, mode: change.stored?.mode };
    if (file !== undefined && state)
      getOrCreate(paths, file, (): PathChange => ({ file, stagedName: `.lsap-${id}-${paths.size}` }))[side] = state;
  };
  for (const change of changes) {
    note(change, change.from, 'before');
    note(change, change.to, 'after');
  }
  return [...paths.values()];
}

/** A folder where a file is expected counts as nothing, because the files in it have their own changes. */
function holds(file: string, state: State): boolean {
  if (canonical(file) !== file) return false;
  const isFolder = statOf(file)?.isDirectory() === true;
  if (state === 'folder') return isFolder;
  return state ? readBytes(file)?.equals(state.bytes) === true : isFolder || !exists(file);
}

/** Puts back what was written. Returns the files that someone else has changed since, which are left alone. */
export function rollBack(id: string, { root, changes }: JournalEntry): string[] {
  const [spared, written]: [string[], PathChange[]] = [[], []];
  for (const change of byPath(id, changes)) {
    const { file, before, after, stagedName } = change;
    // Version 0.1.0 staged every file under the same name.
    const names = [stagedName, `.lsap-${id}`];
    const staged = [...ancestors(path.dirname(file))].flatMap((folder) => names.map((name) => path.join(folder, name)));
    const [leftover, now] = [staged.filter(exists), readBytes(file)];
    const isCutShort = leftover.some((one) => now && readBytes(one)?.subarray(0, now.length).equals(now));
    if (!holds(file, before)) {
      if (holds(file, after) || (isCutShort && canonical(file) === file)) written.push(change);
      else spared.push(file);
    }
    for (const one of leftover) fs.rmSync(one);
    // The folders for a new file are made just before it is installed.
    const stagedIn = leftover.map((one) => path.dirname(one));
    if (!before && leftover.length > 0) removeEmptyFolders(path.dirname(file), stagedIn);
  }
  // Removals come first, as a file may have to give way to a folder.
  for (const { file, before, after } of written) if (after && typeof before !== typeof after) remove(file, [root]);
  for (const { file, before, stagedName } of written) {
    if (before === 'folder') fs.mkdirSync(file, { recursive: true });
    else if (before) replaceFile(file, before.bytes, before.mode, stagedName);
  }
  return spared;
}

/** Checks that the disk is as the change expects and can take it, and notes how the file is stored. */
function prepared(change: FileChange, workspace: Workspace): FileChange {
  const { from, to, before, after, stored } = change;
  if (change.isFolder) return change;
  const name = workspace.display(from ?? to ?? '');
  const [stat, old] = from === undefined ? [undefined, NO_CONTENT] : [statOf(from), readStored(from)];
  if (old?.text !== before) throw new Failure('stale', `${name} has changed. Nothing was written.`);
  if (stat && (stat.mode & 0o222) === 0) throw new Failure('unsupported', `${name} is read-only. Nothing was changed.`);
  // An undo knows the very bytes to put back.
  const known =
    from === undefined || bytesOf(change, 'before')?.equals(old.bytes) ? bytesOf(change, 'after') : undefined;
  const bytes = to === undefined ? NO_CONTENT.bytes : (known ?? rewrite(old, after));
  if (typeof bytes === 'string') throw new Failure('unsupported', `${name} ${bytes}. Nothing was changed.`);
  return withContents(change, old, contentOf(bytes, to), stat ? stat.mode & 0o7777 : stored?.mode);
}

function write(workspace: Workspace, paths: readonly PathChange[]): void {
  // All the space is taken before any file changes, so a full disk stops the change here.
  const staged = paths.map(({ file, after, stagedName }) =>
    typeof after === 'object' ? stage(file, after.bytes, after.mode, stagedName) : undefined,
  );
  requireUnchanged(workspace, paths);
  const roots = [workspace.root, ...workspace.folders];
  for (const { file, before, after } of paths) if (before && typeof before !== typeof after) remove(file, roots);
  for (const [index, { file, after }] of paths.entries()) {
    if (staged[index]) install(staged[index], file);
    else if (after) fs.mkdirSync(file, { recursive: true });
  }
}

/** Programs other than lsap take no lock, and may write at any moment. */
function requireUnchanged(workspace: Workspace, paths: readonly PathChange[]): void {
  const changed = paths.find(({ file, before }) => !holds(file, before));
  if (changed)
    throw new Failure(
      'stale',
      `${workspace.display(changed.file)} ${changed.before ? 'has changed' : 'exists already'}.`,
    );
}

function journalled(step: () => void): void {
  try {
    step();
  } catch (error) {
    throw journalFailure(error);
  }
}

/**
 * Writes all of `onDisk` and has the editor make its part, or does neither, and journals the change under the returned
 * id. The caller holds the workspace's lock.
 */
export async function transact(
  workspace: Workspace,
  onDisk: readonly FileChange[],
  editor: EditorStep | undefined,
  follows?: string,
): Promise<string> {
  const { root } = workspace;
  const id = randomBytes(4).toString('hex');
  const changes = [
    ...onDisk.map((change) => prepared(change, workspace)),
    ...(editor?.changes ?? []).map((change) => ({ ...change, stored: undefined })),
  ];
  const entry: JournalEntry = { root, pid: process.pid, time: Date.now(), locked: true, follows, changes };
  const [pending, applied] = [pendingChanges(), appliedChanges(root)];
  const reached = { disk: false, editor: false };
  try {
    const paths = byPath(id, changes);
    requireUnchanged(workspace, paths);
    journalled(() => {
      applied.create();
      applied.keepNewest(limits.undoEntries - 1);
      pending.set(id, entry);
    });
    reached.disk = true;
    write(workspace, paths);
    await editor?.apply();
    reached.editor = true;
    journalled(() => pending.moveTo(applied, id));
    return id;
  } catch (error) {
    const problems = [
      reached.editor ? await editor?.revert().then(() => undefined, editorProblem) : undefined,
      reached.disk ? restore(workspace, id, entry) : undefined,
    ].filter(isPresent);
    const cause = error instanceof Failure ? error.message : `Writing failed: ${messageOf(error)}.`;
    const outcome = problems.length > 0 ? problems.join(' ') : 'Nothing was changed.';
    throw new Failure(error instanceof Failure ? error.kind : 'unsupported', `${cause} ${outcome}`);
  }
}

const editorProblem = () => 'The editor has made its part of the change; undo that there.';

/** Rolls back a change that failed. Returns what the user must know if that did not fully work. */
function restore(workspace: Workspace, id: string, entry: JournalEntry): string | undefined {
  let spared: string[];
  try {
    spared = rollBack(id, entry).map((file) => workspace.display(file));
  } catch (error) {
    return `Putting the files back failed too (${messageOf(error)}). The next request tries that again.`;
  }
  try {
    pendingChanges().delete(id);
  } catch {
    // The next request finds the record, has nothing to put back, and deletes it.
  }
  return spared.length > 0 ? `All is as it was, except ${spared.join(', ')}, changed meanwhile.` : undefined;
}
