import { execFile } from 'node:child_process';
import os from 'node:os';
import path from 'node:path';
import pLimit from 'p-limit';
import { isPresent } from '../base/collections.js';
import { Failure } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { findPrograms, neutralFolder, NO_CURRENT_FOLDER_SEARCH } from '../base/programs.js';
import { ProjectBoundary } from './boundary.js';
import { tracking } from './checkouts.js';
import { isWithin } from './paths.js';
import { decode } from './text/decode.js';

export interface ChangedFile {
  path: string;
  /** Its text in the base; undefined if it is new, or no text. */
  before: string | undefined;
}

interface Diff {
  files: ChangedFile[];
  /** The commit that the base has for each submodule. */
  submodules: Map<string, string>;
}

const SUBMODULE_MODE = '160000';
const REPOSITORIES_AT_ONCE = 4;

/**
 * An archive, or a bare repository checked in as a folder, brings its own git configuration, which can name programs.
 * These turn off the ones that a reading command runs: the file monitor, hooks, and fetches of missing objects.
 */
const SAFE_SETTINGS = ['core.fsmonitor=', `core.hooksPath=${os.devNull}`, 'safe.bareRepository=explicit'];
const SAFE_ENVIRONMENT = { GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };

const asFlags = (settings: readonly string[]) => settings.flatMap((setting) => ['-c', setting]);

/** Runs a git from outside the project, with no shell. Undefined if git refuses. */
function git(folder: string, args: readonly string[], signal: AbortSignal, input = ''): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const searchPath = new ProjectBoundary([folder]).entriesOutside(process.env.PATH);
    const [program] = findPrograms(process.platform === 'win32' ? 'git.exe' : 'git', searchPath);
    if (program === undefined) throw new Failure('unsupported', 'git is not installed. Give a locate instead.');
    const options = {
      cwd: neutralFolder,
      signal,
      encoding: 'buffer',
      maxBuffer: limits.messageBytes,
      env: { ...process.env, ...SAFE_ENVIRONMENT, ...NO_CURRENT_FOLDER_SEARCH, PATH: searchPath.join(path.delimiter) },
    } as const;
    const child = execFile(program, ['-C', folder, ...asFlags(SAFE_SETTINGS), ...args], options, (error, stdout) => {
      if (!error || typeof error.code === 'number') resolve(error ? undefined : stdout);
      else reject(new Failure('unsupported', `git failed: ${error.message}`));
    });
    child.stdin?.on('error', () => {}).end(input);
  });
}

/** Flags that turn off every configured filter. Git runs a file's filter whenever it compares the file's content. */
async function withoutFilters(folder: string, signal: AbortSignal): Promise<string[]> {
  const listed = await git(folder, ['config', '-z', '--name-only', '--list'], signal);
  const keys = listed
    ?.toString()
    .split('\0')
    .filter((key) => key.startsWith('filter.'));
  // A flag cannot carry a name with `=`, or one that is not valid text.
  if (!keys || keys.some((key) => /[=\ufffd]/.test(key)))
    throw new Failure('unsupported', `lsap cannot turn off the git filters in ${folder}. Give a locate instead.`);
  return asFlags(keys.map((key) => `${key}=`));
}

async function textsOf(
  folder: string,
  objects: readonly string[],
  signal: AbortSignal,
): Promise<Map<string, string | undefined>> {
  const output = await git(folder, ['cat-file', '--batch'], signal, objects.map((id) => `${id}\n`).join(''));
  if (!output) throw new Failure('unsupported', 'git could not read the old files.');
  const texts = new Map<string, string | undefined>();
  for (let at = 0; at < output.length;) {
    const start = output.indexOf('\n', at) + 1;
    const [id = '', , size] = output.toString('latin1', at, start).trim().split(' ');
    if (size === undefined) throw new Failure('unsupported', `git does not have the old file ${id}. Fetch it first.`);
    texts.set(id, decode(output.subarray(start, start + Number(size)))?.text);
    at = start + Number(size) + 1;
  }
  return texts;
}

/** The files below a folder that differ from a revision: staged, unstaged and untracked. `also` are compared anyway. */
export async function changedSince(
  folder: string,
  base: string,
  also: readonly string[],
  signal: AbortSignal,
): Promise<ChangedFile[]> {
  return (await diffOf(folder, base, also, signal)).files;
}

/**
 * The same for several folders, outer ones first. A submodule is compared with the commit that the base has for it,
 * and any other repository with its own revision of that name.
 */
export async function changedInAll(
  folders: readonly string[],
  base: string,
  also: readonly string[],
  signal: AbortSignal,
): Promise<PromiseSettledResult<ChangedFile[]>[]> {
  const diffs = new Map<string, Promise<Diff>>();
  const limit = pLimit(REPOSITORIES_AT_ONCE);
  const ownerOf = (file: string) => folders.findLast((folder) => isWithin(folder, file));
  const compare = async (folder: string) => {
    const outer = tracking(folder)?.isSubmodule ? diffs.get(ownerOf(path.dirname(folder)) ?? '') : undefined;
    const revision = outer ? (await outer).submodules.get(folder) : base;
    const own = also.filter((file) => ownerOf(file) === folder);
    return limit(() => diffOf(folder, revision, own, signal));
  };
  for (const folder of folders) diffs.set(folder, compare(folder));
  const settled = await Promise.allSettled(diffs.values());
  return settled.flatMap((diff): PromiseSettledResult<ChangedFile[]>[] => {
    if (diff.status === 'rejected') return [diff];
    const removed = [...diff.value.submodules.keys()].filter((top) => !diffs.has(top) && !tracking(top)?.isSubmodule);
    const failures = removed.map(
      (top) => new Failure('unsupported', `The submodule ${top} is gone, so its old files are unknown.`),
    );
    return [
      { ...diff, value: diff.value.files },
      ...failures.map((reason) => ({ status: 'rejected' as const, reason })),
    ];
  });
}

/** Without a base, every file is new. */
async function diffOf(
  folder: string,
  base: string | undefined,
  also: readonly string[],
  signal: AbortSignal,
): Promise<Diff> {
  const text = async (...args: string[]) => (await git(folder, args, signal))?.toString();
  if ((await text('rev-parse', '--is-inside-work-tree'))?.trim() !== 'true')
    throw new Failure('unsupported', `${folder} is not in a git repository, so it has no diff. Give a locate instead.`);
  const commit =
    base === undefined || base.startsWith('-')
      ? undefined
      : (await text('rev-parse', '--verify', '--quiet', '--end-of-options', `${base}^{commit}`))?.trim();
  // Before the first commit, everything is new.
  if (!commit && base !== undefined && base !== 'HEAD')
    throw new Failure(
      'not_found',
      `git knows no revision ${JSON.stringify(base)} in ${folder}. Name one commit, branch or tag.`,
    );
  const noFilters = await withoutFilters(folder, signal);
  const entries = async (...args: string[]) => {
    const output = await text(...noFilters, ...args);
    if (output === undefined) throw new Failure('unsupported', `git ${args[0] ?? ''} failed in ${folder}.`);
    return output.split('\0').filter(Boolean);
  };
  const [untracked, changed, tree] = await Promise.all([
    entries('ls-files', '-z', '--others', '--exclude-standard', ...(commit ? [] : ['--cached'])),
    commit
      ? entries('diff-index', '-z', '--name-only', '--relative', '--no-renames', '--ignore-submodules', commit, '--')
      : [],
    commit ? entries('ls-tree', '-z', '-r', commit) : [],
  ]);
  const [objects, submodules] = [new Map<string, string>(), new Map<string, string>()];
  for (const entry of tree) {
    const [, mode, id = '', name = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(entry) ?? [];
    (mode === SUBMODULE_MODE ? submodules : objects).set(path.join(folder, name), id);
  }
  // Git lists another checkout as one untracked folder.
  const names = [...untracked.filter((name) => !name.endsWith('/')), ...changed];
  const paths = [...new Set([...names.map((name) => path.join(folder, name)), ...also])].sort();
  const texts = await textsOf(folder, paths.map((file) => objects.get(file)).filter(isPresent), signal);
  return { files: paths.map((file) => ({ path: file, before: texts.get(objects.get(file) ?? '') })), submodules };
}
