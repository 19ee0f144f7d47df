import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { Failure, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { log } from '../../base/log.js';
import { isAlive } from '../../base/processes.js';
import { encode, readExactly, UTF8 } from '../text/encode.js';
import { appliedChanges, pendingChanges, type FileChange, type JournalEntry } from './journal.js';
import { ancestors, canonical, isWithin, statOf } from '../paths.js';
import { STATE_ADVICE, writeDurably } from './records.js';
import type { Workspace } from '../workspace.js';

/** No change takes this long, so a live process with the id of an older one is another process. */
const LONGEST_CHANGE_MS = 2 * 3600 * 1000;

const draftOf = (file: string, id: string) => path.join(path.dirname(file), `.lsap-${id}`);
const exists = (file: string) => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;

export const readStored = (file: string) => (statOf(file)?.isFile() ? readExactly(fs.readFileSync(file)) : undefined);

/** Replaces a file in one step, so that it never holds half of either text. */
export function put(
  file: string,
  text: string,
  { encoding, mode }: NonNullable<FileChange['stored']>,
  id: string,
): void {
  const bytes = encode(text, encoding);
  if (!bytes) throw new Error(`${encoding.name} lacks a character of the new text`);
  const old = statOf(file);
  // Replacing would part it from its other names.
  if (old && old.nlink > 1) return fs.writeFileSync(file, bytes);
  const draft = draftOf(file, id);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  writeDurably(draft, bytes, mode ?? 0o666);
  const made = fs.statSync(draft);
  if (old && (old.uid !== made.uid || old.gid !== made.gid)) {
    try {
      fs.chownSync(draft, old.uid, old.gid);
    } catch {
      // Only writing in place keeps another user's ownership.
      fs.rmSync(draft);
      return fs.writeFileSync(file, bytes);
    }
  }
  if (mode !== undefined) fs.chmodSync(draft, mode);
  fs.renameSync(draft, file);
}

/** Like git, it also removes the folders that this leaves empty. */
function remove(file: string, root: string): void {
  fs.rmSync(file);
  for (const folder of ancestors(path.dirname(file))) {
    if (folder === root || !isWithin(root, folder) || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}

/** Puts back what was written. Returns the files that someone else has changed since, which are left alone. */
function rollBack(id: string, { root, changes }: JournalEntry): string[] {
  const spared: string[] = [];
  for (const { from, to, before, after, stored } of changes.toReversed()) {
    if (!stored) continue;
    if (to !== undefined) fs.rmSync(draftOf(to, id), { force: true });
    if (from !== undefined) fs.rmSync(draftOf(from, id), { force: true });
    if (from !== undefined && from !== to && !exists(from)) put(from, before, stored, id);
    if (to === undefined || !exists(to)) continue;
    const now = canonical(to) === to ? readStored(to)?.text : undefined;
    if (now === after && from === to) put(to, before, stored, id);
    else if (now === after) remove(to, root);
    else if (from !== to || now !== before) spared.push(to);
  }
  return spared;
}

/** Checks that the disk is as the change expects and can take it, and notes how the file is stored. */
function prepared(change: FileChange, workspace: Workspace): FileChange {
  const { from, to, before, after } = change;
  const name = workspace.display(from ?? to ?? '');
  if (to !== undefined && to !== from && exists(to))
    throw new Failure('stale', `${workspace.display(to)} exists already. Nothing was changed.`);
  let stored = change.stored ?? { encoding: UTF8 };
  if (from !== undefined) {
    const [stat, content] = [statOf(from), readStored(from)];
    if (stat && !content)
      throw new Failure('unsupported', `${name} has bytes that its encoding cannot give back. Nothing was changed.`);
    if (!stat || content?.text !== before) throw new Failure('stale', `${name} has changed. Nothing was written.`);
    if ((stat.mode & 0o222) === 0) throw new Failure('unsupported', `${name} is read-only. Nothing was changed.`);
    stored = { encoding: content.encoding, mode: stat.mode & 0o7777 };
  }
  if (!encode(after, stored.encoding)) {
    const problem = `${name} is in ${stored.encoding.name}, which lacks a character of the new text.`;
    throw new Failure('unsupported', `${problem} Nothing was changed.`);
  }
  return { ...change, stored };
}

/**
 * Writes all of `onDisk` or none, and journals the whole change under the returned id.
 * `finish` runs last, for the part that the editor makes; if it throws, the disk is put back.
 */
export async function transact(
  workspace: Workspace,
  parts: { onDisk: readonly FileChange[]; inEditor: readonly FileChange[] },
  finish: () => Promise<void>,
): Promise<string> {
  const { root } = workspace;
  const id = randomBytes(4).toString('hex');
  const changes = [
    ...parts.onDisk.map((change) => prepared(change, workspace)),
    ...parts.inEditor.map((change) => ({ ...change, stored: undefined })),
  ];
  const entry = { root, pid: process.pid, time: Date.now(), changes };
  const [pending, applied] = [pendingChanges(), appliedChanges(root)];
  try {
    pending.set(id, entry);
  } catch (error) {
    const advice = `Nothing was changed. ${STATE_ADVICE}`;
    throw new Failure('unsupported', `The journal cannot be written: ${messageOf(error)}. ${advice}`);
  }
  try {
    for (const { from, to, after, stored } of changes) {
      if (stored && to !== undefined) put(to, after, stored, id);
      if (stored && from !== undefined && from !== to) remove(from, root);
    }
    await finish();
  } catch (error) {
    const spared = rollBack(id, entry).map((file) => workspace.display(file));
    pending.delete(id);
    const outcome =
      spared.length > 0 ? `All is as it was, except ${spared.join(', ')}, changed meanwhile.` : 'Nothing was changed.';
    const cause = error instanceof Failure ? error.message : `Writing failed: ${messageOf(error)}.`;
    throw new Failure(error instanceof Failure ? error.kind : 'unsupported', `${cause} ${outcome}`);
  }
  pending.moveTo(applied, id);
  applied.keepNewest(limits.undoEntries);
  return id;
}

/** Rolls back the changes to this workspace whose process died while writing them. */
export function recover(workspace: Workspace): void {
  const pending = pendingChanges();
  for (const id of pending.ids()) {
    try {
      const entry = pending.get(id);
      if (!entry || !(workspace.contains(entry.root) || isWithin(entry.root, workspace.root))) continue;
      if (isAlive(entry.pid) && Date.now() - entry.time < LONGEST_CHANGE_MS) continue;
      const spared = rollBack(id, entry);
      pending.delete(id);
      log(
        `rolled back an interrupted change${spared.length > 0 ? `, except in ${spared.join(', ')}, changed since` : ''}`,
      );
    } catch (error) {
      log(`could not roll back the interrupted change ${id}: ${messageOf(error)}`);
    }
  }
}
