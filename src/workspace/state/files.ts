import fs from 'node:fs';
import path from 'node:path';
import { ancestors, isWithin, statOf } from '../paths.js';
import { contentOf } from '../text/encode.js';
import { writeDurably } from './records.js';

// A file is replaced in two steps, so that it never holds half of either text: `stage`, then `install`.

export const exists = (file: string) => {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch {
    // A part of the path is a file.
    return false;
  }
};

export const readBytes = (file: string) => (statOf(file)?.isFile() ? fs.readFileSync(file) : undefined);

export function readStored(file: string) {
  const bytes = readBytes(file);
  return bytes && contentOf(bytes, file);
}

/** Writes the bytes under a temporary name in the nearest folder that exists, and returns that path. */
export function stage(file: string, bytes: Buffer, mode: number | undefined, name: string): string {
  const folder = [...ancestors(path.dirname(file))].find((one) => statOf(one)?.isDirectory()) ?? path.dirname(file);
  const staged = path.join(folder, name);
  writeDurably(staged, bytes, mode ?? 0o666);
  if (mode !== undefined) fs.chmodSync(staged, mode);
  return staged;
}

/** Whether the staged file can take the old one's place without changing its owner or parting it from its hard links. */
function canReplace(staged: string, old: fs.Stats): boolean {
  if (old.nlink > 1) return false;
  const made = fs.statSync(staged);
  if (old.uid === made.uid && old.gid === made.gid) return true;
  try {
    fs.chownSync(staged, old.uid, old.gid);
    fs.chmodSync(staged, made.mode);
    return true;
  } catch {
    return false;
  }
}

export function install(staged: string, file: string): void {
  const old = statOf(file);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  if (!old || canReplace(staged, old)) return fs.renameSync(staged, file);
  // The staged file stays until the end, so that a rollback can recognise a write that was cut short.
  fs.writeFileSync(file, fs.readFileSync(staged));
  fs.rmSync(staged);
}

export function replaceFile(file: string, bytes: Buffer, mode: number | undefined, stagedName: string): void {
  install(stage(file, bytes, mode, stagedName), file);
}

/** Removes a file or an empty folder. Like git, it also removes the folders that this leaves empty. */
export function remove(file: string, roots: readonly string[]): void {
  if (fs.lstatSync(file).isDirectory()) fs.rmdirSync(file);
  else fs.rmSync(file);
  removeEmptyFolders(path.dirname(file), roots);
}

export function removeEmptyFolders(innermost: string, roots: readonly string[]): void {
  for (const folder of ancestors(innermost)) {
    if (roots.includes(folder) || !roots.some((root) => isWithin(root, folder))) return;
    if (!exists(folder)) continue;
    if (!statOf(folder)?.isDirectory() || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
  }
}
