import type fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../base/collections.js';
import { isWithin, textAt, withSlashes } from './paths.js';

/** Patterns as in a `.gitignore` in `folder`. */
export interface Rules {
  folder: string;
  text: string;
  matcher: Ignore;
}

export const VERSION_CONTROL_FOLDERS = new Set(['.git', '.hg', '.svn', '.jj']);
/** What these hold is installed, so it is not the project's own even if git tracks it. */
const PACKAGE_FOLDERS = new Set(['node_modules', 'bower_components', 'site-packages', 'dist-packages', '.venv']);
export const DEPENDENCY_FOLDERS = new Set([
  ...VERSION_CONTROL_FOLDERS,
  ...PACKAGE_FOLDERS,
  ...['__pycache__', '.tox', '.nox', '.yarn', '.gradle', '.cache', '.next', '.nuxt'],
]);
/** A folder holding one of these is a virtual environment or a build cache. */
const GENERATED_MARKERS = new Set(['pyvenv.cfg', 'conda-meta', 'CACHEDIR.TAG']);
/** `vendor` holds dependencies when a package manager wrote it. */
const VENDOR_MARKERS = new Set(['modules.txt', 'autoload.php', 'bundle']);
export const IGNORE_FILES = ['.gitignore', '.ignore'];

export const isInDependencyFolder = (relativePath: string) =>
  relativePath.split('/').some((part) => DEPENDENCY_FOLDERS.has(part));

export const isInPackageFolder = (relativePath: string) =>
  relativePath.split('/').some((part) => PACKAGE_FOLDERS.has(part) || VERSION_CONTROL_FOLDERS.has(part));

/** Whether its entries show that a tool filled this folder. */
export function isGenerated(folder: string, entries: readonly fs.Dirent[]): boolean {
  const isVendor = path.basename(folder) === 'vendor';
  return entries.some(({ name }) => GENERATED_MARKERS.has(name) || (isVendor && VENDOR_MARKERS.has(name)));
}

/** Whether an entry of this name bears on which other files are listed. */
export const shapesListing = (name: string) =>
  [...IGNORE_FILES, '.gitmodules'].includes(name) ||
  [VERSION_CONTROL_FOLDERS, GENERATED_MARKERS, VENDOR_MARKERS].some((names) => names.has(name));

// A matcher remembers its verdicts, so keeping it makes the next walk cheap.
const matchers = new LRUCache<string, Ignore>({ max: 1000 });

export const ignoreTextIn = (folder: string) => IGNORE_FILES.map((name) => textAt(path.join(folder, name))).join('\n');

export function rulesOf(folder: string, text: string): Rules[] {
  if (text.trim() === '') return [];
  const create = () => ignore({ ignorecase: false, allowRelativePaths: true }).add(text.split(/\r\n?|\n/));
  return [{ folder, text, matcher: getOrCreate<string, Ignore>(matchers, text, create) }];
}

const below = (folder: string, file: string) => withSlashes(file.slice(folder.length)).replace(/^\//, '');

/** The first rules that speak decide. A path is `included` by a pattern that starts with `!`. */
export function verdictOf(rules: readonly Rules[], file: string, isFolder: boolean) {
  for (const { folder, matcher } of rules) {
    if (file === folder || !isWithin(folder, file)) continue;
    const { ignored, unignored } = matcher.test(below(folder, file) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored ? 'ignored' : 'included';
  }
  return undefined;
}

/** The rules for the inside of a folder that is searched although some of them ignore it, and so all that it holds. */
export const reopened = (rules: readonly Rules[], folder: string): Rules[] =>
  rules.flatMap((one) => {
    if (verdictOf([one], folder, true) !== 'ignored') return one;
    // They are asked only about paths in this folder, so a star can stand for each of its names.
    const exceptions = below(one.folder, folder)
      .split('/')
      .map((_, depth) => `!/${'*/'.repeat(depth + 1)}`);
    return rulesOf(one.folder, [one.text, ...exceptions].join('\n'));
  });

/** Drops the rules that ignore a folder's files whatever their names, as `gen/*` does. */
export const withoutCatchAll = (rules: readonly Rules[], folder: string) =>
  rules.filter((one) => verdictOf([one], path.join(folder, '\u0001'), false) !== 'ignored');

/** The folders that patterns such as `!gen/api/*.py` reach into, as far as they spell them out. */
export const foldersOfExceptions = (folder: string, patterns: readonly string[]) =>
  patterns.flatMap((pattern) => {
    const spelled = /^!\/?((?:[^*?[\\/]+\/)+)[^/]/.exec(pattern)?.[1];
    return spelled === undefined ? [] : path.resolve(folder, spelled);
  });
