import fs from 'node:fs';
import path from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { LRUCache } from 'lru-cache';
import { pacer } from '../base/async.js';
import { getOrCreate } from '../base/collections.js';
import { limits } from '../base/limits.js';
import { decode } from './text/decode.js';
import { ancestors, isWithin, nearestWith, stampOf, statOf, withSlashes } from './paths.js';

export interface Listing {
  files: string[];
  unreadableFolders: string[];
  /** Files and folders that only an untrusted project's own patterns leave out. */
  hidden: string[];
  truncated: boolean;
}

export interface WalkScope {
  folders: readonly string[];
  ignored: readonly string[];
  untrustedIgnored?: readonly string[];
}

interface Rules {
  folder: string;
  matcher: Ignore;
}

const DEPENDENCY_FOLDERS = new Set([
  'node_modules',
  'bower_components',
  'site-packages',
  'dist-packages',
  '__pycache__',
  '.git',
  '.hg',
  '.svn',
  '.jj',
  '.venv',
  '.tox',
  '.nox',
  '.yarn',
  '.gradle',
  '.cache',
  '.next',
  '.nuxt',
]);
/** A folder holding one of these is another repository or worktree, a virtual environment, or a build cache. */
const FOREIGN_MARKERS = new Set(['.git', '.hg', 'pyvenv.cfg', 'conda-meta', 'CACHEDIR.TAG']);
/** `vendor` holds dependencies when a package manager wrote it. */
const VENDOR_MARKERS = new Set(['modules.txt', 'autoload.php', 'bundle']);
const IGNORE_FILES = ['.git/info/exclude', '.gitignore', '.ignore'];

// A matcher remembers its verdicts, so keeping it makes the next walk cheap.
const matchers = new LRUCache<string, Ignore>({ max: 1000 });

function rulesIn(folder: string): Rules[] {
  const text = IGNORE_FILES.map((name) => {
    try {
      return decode(fs.readFileSync(path.join(folder, name)))?.text ?? '';
    } catch {
      return '';
    }
  }).join('\n');
  return rulesOf(folder, text);
}

function rulesOf(folder: string, text: string): Rules[] {
  if (text.trim() === '') return [];
  const create = () => ignore({ ignorecase: false, allowRelativePaths: true }).add(text.split(/\r\n?|\n/));
  return [{ folder, matcher: getOrCreate<string, Ignore>(matchers, text, create) }];
}

/** The innermost rule that speaks decides. */
function isIgnored(rules: readonly Rules[], file: string, isFolder: boolean): boolean {
  for (const { folder, matcher } of rules) {
    const relative = withSlashes(file.slice(folder.length)).replace(/^\//, '');
    const { ignored, unignored } = matcher.test(isFolder ? `${relative}/` : relative);
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** Rules from the repository's folders above `root`, unless they would hide the very folder that was asked for. */
function inheritedRules(root: string): Rules[] {
  const repository = nearestWith(root, ['.git']);
  if (repository === undefined) return [];
  const above = [...ancestors(root)].slice(1).filter((folder) => isWithin(repository, folder));
  const rules = above.flatMap(rulesIn);
  return isIgnored(rules, root, true) ? [] : rules;
}

function isForeign(folder: string, entries: readonly fs.Dirent[]): boolean {
  const isVendor = path.basename(folder) === 'vendor';
  return entries.some(({ name }) => FOREIGN_MARKERS.has(name) || (isVendor && VENDOR_MARKERS.has(name)));
}

/** Whether an entry of this name bears on which other files are listed. */
export const shapesListing = (name: string) =>
  IGNORE_FILES.includes(name) || FOREIGN_MARKERS.has(name) || VENDOR_MARKERS.has(name);

/** Differs when an ignore file has changed that lies in none of the folders that a walk reads. */
export const outerRulesStamp = (root: string) =>
  [...ancestors(root)]
    .flatMap((folder) =>
      IGNORE_FILES.map((name) => statOf(path.join(folder, name))).map((stat) => stat && stampOf(stat)),
    )
    .join();

export const isInDependencyFolder = (relativePath: string) =>
  relativePath.split('/').some((part) => DEPENDENCY_FOLDERS.has(part));

/** The project's own files below `roots`, sorted. Links are not followed: what they reach inside is listed anyway. */
export async function walk(
  roots: readonly string[],
  signal: AbortSignal | undefined,
  configured: WalkScope,
  beforeReading?: (folder: string) => void,
): Promise<Listing> {
  const files = new Set<string>();
  const unreadableFolders: string[] = [];
  const hidden: string[] = [];
  const pace = pacer(signal);
  const ownRules = (root: string, patterns = configured.ignored) =>
    configured.folders
      .filter((folder) => isWithin(folder, root))
      .flatMap((folder) => rulesOf(folder, patterns.join('\n')));
  const queue = roots.map((folder) => ({ folder, inherited: [...ownRules(folder), ...inheritedRules(folder)] }));
  for (const { folder, inherited } of queue) {
    if (files.size > limits.workspaceFiles) break;
    await pace();
    beforeReading?.(folder);
    let entries: fs.Dirent[];
    try {
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') unreadableFolders.push(folder);
      continue;
    }
    if (!roots.includes(folder) && isForeign(folder, entries)) continue;
    const hasRules = entries.some(({ name }) => name === '.git' || IGNORE_FILES.includes(name));
    const rules = hasRules ? [...rulesIn(folder), ...inherited] : inherited;
    const untrustedRules = ownRules(folder, configured.untrustedIgnored ?? []);
    const prefix = folder.endsWith(path.sep) ? folder : folder + path.sep;
    for (const entry of entries) {
      const file = prefix + entry.name;
      if (DEPENDENCY_FOLDERS.has(entry.name) || isIgnored(rules, file, entry.isDirectory())) continue;
      if (isIgnored(untrustedRules, file, entry.isDirectory())) hidden.push(file);
      else if (entry.isDirectory()) queue.push({ folder: file, inherited: rules });
      else if (entry.isFile()) files.add(file);
    }
  }
  return { files: [...files].sort(), unreadableFolders, hidden, truncated: files.size > limits.workspaceFiles };
}
