import fs from 'node:fs';
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../base/collections.js';
import { stampOf, statOf, textAt } from './paths.js';

/** A file or folder that git tracks. */
export interface Tracked {
  /** Undefined for a file, and empty for a submodule. */
  entries?: Map<string, Tracked>;
  isSubmodule?: boolean;
  /** Why git may have left it, or something in it, off the disk. */
  absence?: 'submodule' | 'sparse';
}

interface Entry {
  /** One character for each byte. */
  name: string;
  absence: Tracked['absence'];
}

const SUBMODULE_MODE = 0o160000;
const [HAS_MORE_FLAGS, SKIP_WORKTREE] = [0x4000, 0x4000];
const FILE: Tracked = {};

/** The folder with a checkout's index. In a submodule or a linked worktree, `.git` is a file that names it. */
export function gitFolderOf(top: string): string | undefined {
  const marker = path.join(top, '.git');
  if (statOf(marker)?.isDirectory()) return marker;
  const named = /^gitdir: (.+)/.exec(textAt(marker))?.[1];
  return named && path.resolve(top, named.trim());
}

/** The folder that all worktrees of a repository share. */
export const commonFolderOf = (gitFolder: string) =>
  path.resolve(gitFolder, textAt(path.join(gitFolder, 'commondir')).trim());

const indexes = new LRUCache<string, { stamp: string; names: string; tree: Tracked }>({ max: 1000 });

/**
 * What the checkout at `top` tracks. It stays the same object while the same paths are tracked. The index is read as
 * data, so this needs no git, and no setting of the repository can make it run a program.
 */
export function trackedIn(top: string): Tracked | 'unreadable' | undefined {
  const gitFolder = gitFolderOf(top);
  if (gitFolder === undefined) return undefined;
  const file = path.join(gitFolder, 'index');
  try {
    const stat = fs.statSync(file, { throwIfNoEntry: false });
    if (!stat) return undefined;
    const [known, stamp] = [indexes.get(file), stampOf(stat)];
    if (known?.stamp === stamp) return known.tree;
    const config = textAt(path.join(commonFolderOf(gitFolder), 'config'));
    const entries = readIndex(file, /^\s*objectformat\s*=\s*"?sha256/im.test(config) ? 32 : 20);
    const names = entries.map(({ name, absence = '' }) => `${name}\0${absence}`).join('\0');
    const tree = known?.names === names ? known.tree : treeOf(entries);
    indexes.set(file, { stamp, names, tree });
    return tree;
  } catch {
    return 'unreadable';
  }
}

/** What the checkout at `top` tracks at a path. */
export function trackedAt(top: string, file: string): Tracked | undefined {
  const tree = trackedIn(top);
  const parts = path.relative(top, file).split(path.sep).filter(Boolean);
  return parts.reduce((node, part) => node?.entries?.get(part), tree === 'unreadable' ? undefined : tree);
}

function treeOf(entries: readonly Entry[]): Tracked {
  type Folder = Tracked & { entries: Map<string, Tracked> };
  const folders = new Map<string, Folder>();
  const split = (name: string) => {
    const slash = name.lastIndexOf('/');
    return [name.slice(0, Math.max(slash, 0)), name.slice(slash + 1)] as const;
  };
  const folderAt = (name: string): Folder =>
    getOrCreate(folders, name, () => {
      const [folder, [parent, last]] = [{ entries: new Map<string, Tracked>() }, split(name)];
      if (name !== '') folderAt(parent).entries.set(last, folder);
      return folder;
    });
  for (const { name, absence } of entries) {
    const [parent, last] = split(/[\x80-\xff]/.test(name) ? Buffer.from(name, 'latin1').toString() : name);
    const leaf = absence === 'submodule' ? { absence, isSubmodule: true, entries: new Map() } : absence && { absence };
    const siblings = folderAt(parent).entries;
    // A sparse index has one entry for a whole folder, whose name ends in a slash.
    if (last !== '' && !siblings.has(last)) siblings.set(last, leaf ?? FILE);
    for (let outer = parent; absence && outer !== ''; [outer] = split(outer)) folderAt(outer).absence ??= absence;
  }
  return folderAt('');
}

/** Reads versions 2 to 4 of the format that gitformat-index(5) describes. It throws on anything else. */
function readIndex(file: string, hashBytes: number, maySplit = true): Entry[] {
  const bytes = statOf(file)?.isFile() ? fs.readFileSync(file) : Buffer.alloc(0);
  const version = bytes.readUInt32BE(4);
  if (bytes.toString('latin1', 0, 4) !== 'DIRC' || version < 2 || version > 4) throw new Error('Unknown format');
  let entries: Entry[] = [];
  let at = 12;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const start = at;
    const isSubmodule = bytes.readUInt32BE(start + 24) === SUBMODULE_MODE;
    at += 42 + hashBytes;
    const hasMoreFlags = bytes.readUInt16BE(at - 2) & HAS_MORE_FLAGS;
    const isSparse = hasMoreFlags && bytes.readUInt16BE(at) & SKIP_WORKTREE;
    if (hasMoreFlags) at += 2;
    let prefix = '';
    if (version === 4) {
      // A name says how much to drop from the end of the one before it.
      let dropped = bytes.readUInt8(at) & 0x7f;
      while (bytes.readUInt8(at++) & 0x80) dropped = (dropped + 1) * 0x80 + (bytes.readUInt8(at) & 0x7f);
      const previous = entries.at(-1)?.name ?? '';
      prefix = previous.slice(0, previous.length - dropped);
    }
    const end = bytes.indexOf(0, at);
    if (end < 0) throw new Error('Cut short');
    const name = prefix + bytes.toString('latin1', at, end);
    entries.push({ name, absence: isSubmodule ? 'submodule' : isSparse ? 'sparse' : undefined });
    at = version === 4 ? end + 1 : start + Math.ceil((end + 1 - start) / 8) * 8;
  }
  for (; at < bytes.length - hashBytes; at += 8 + bytes.readUInt32BE(at + 4)) {
    if (!maySplit || bytes.toString('latin1', at, at + 4) !== 'link') continue;
    // A split index holds only what differs from a shared one.
    const id = bytes.toString('hex', at + 8, at + 8 + hashBytes);
    if (/^0+$/.test(id)) continue;
    const shared = readIndex(path.join(path.dirname(file), `sharedindex.${id}`), hashBytes, false);
    const deleted = readBitmap(bytes, at + 8 + hashBytes, shared.length);
    const replaced = readBitmap(bytes, deleted.end, shared.length);
    let taken = 0;
    const updated = shared.map((one, n) => (replaced.bits[n] ? { ...one, absence: entries[taken++]?.absence } : one));
    entries = [...updated.filter((_, n) => !deleted.bits[n]), ...entries.slice(taken)];
  }
  if (at !== bytes.length - hashBytes) throw new Error('Cut short');
  return entries;
}

/** An EWAH bitmap: each marker word gives a run of equal words, and the number of literal words that follow it. */
function readBitmap(bytes: Buffer, start: number, size: number): { bits: Uint8Array; end: number } {
  const bits = new Uint8Array(size);
  const end = start + 8 + 8 * bytes.readUInt32BE(start + 4);
  for (let at = start + 8, bit = 0, literals = 0; at < end; at += 8) {
    const word = bytes.readBigUInt64BE(at);
    if (literals-- > 0) for (let shift = 0n; shift < 64n; shift++) bits[bit++] = Number((word >> shift) & 1n);
    else {
      const run = 64 * Number((word >> 1n) & 0xffffffffn);
      bits.fill(Number(word & 1n), bit, bit + run);
      bit += run;
      literals = Number(word >> 33n);
    }
  }
  return { bits, end: end + 4 };
}
