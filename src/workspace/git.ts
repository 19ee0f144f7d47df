import { execFile } from 'node:child_process';
import path from 'node:path';
import { isPresent } from '../base/collections.js';
import { Failure } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { decode } from './text/decode.js';

export interface ChangedFile {
  path: string;
  /** Its text in the base; undefined if it is new, or no text. */
  before: string | undefined;
}

const SUBMODULE_MODE = '160000';

/** Arguments go through no shell. Undefined if git refuses. */
function git(folder: string, args: readonly string[], signal: AbortSignal, input = ''): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const options = {
      cwd: folder,
      signal,
      encoding: 'buffer',
      maxBuffer: limits.messageBytes,
      env: { ...process.env, GIT_OPTIONAL_LOCKS: '0', GIT_NO_LAZY_FETCH: '1' },
    } as const;
    const child = execFile('git', ['-c', 'core.fsmonitor=false', ...args], options, (error, stdout) => {
      if (!error || typeof error.code === 'number') resolve(error ? undefined : stdout);
      else
        reject(
          new Failure(
            'unsupported',
            error.code === 'ENOENT' ? 'git is not installed. Give a locate instead.' : `git failed: ${error.message}`,
          ),
        );
    });
    child.stdin?.on('error', () => {}).end(input);
  });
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
  const text = async (...args: string[]) => (await git(folder, args, signal))?.toString();
  const entries = async (...args: string[]) => {
    const output = await text(...args);
    if (output === undefined) throw new Failure('unsupported', `git ${args[0] ?? ''} failed in ${folder}.`);
    return output.split('\0').filter(Boolean);
  };
  if ((await text('rev-parse', '--is-inside-work-tree'))?.trim() !== 'true')
    throw new Failure('unsupported', `${folder} is not in a git repository, so it has no diff. Give a locate instead.`);
  const commit = base.startsWith('-')
    ? undefined
    : (await text('rev-parse', '--verify', '--quiet', '--end-of-options', `${base}^{commit}`))?.trim();
  // Before the first commit, everything is new.
  if (!commit && base !== 'HEAD')
    throw new Failure('not_found', `git knows no revision ${JSON.stringify(base)}. Name one commit, branch or tag.`);
  const [untracked, changed, tree] = await Promise.all([
    entries('ls-files', '-z', '--others', '--exclude-standard', ...(commit ? [] : ['--cached'])),
    commit
      ? entries('diff-index', '-z', '--name-only', '--relative', '--no-renames', '--ignore-submodules', commit, '--')
      : [],
    commit ? entries('ls-tree', '-z', '-r', commit) : [],
  ]);
  const objects = new Map(
    tree.flatMap((entry) => {
      const [, mode, id = '', name = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(entry) ?? [];
      return mode === SUBMODULE_MODE ? [] : [[path.join(folder, name), id] as const];
    }),
  );
  const paths = [...new Set([...[...untracked, ...changed].map((name) => path.join(folder, name)), ...also])].sort();
  const texts = await textsOf(folder, paths.map((file) => objects.get(file)).filter(isPresent), signal);
  return paths.map((file) => ({ path: file, before: texts.get(objects.get(file) ?? '') }));
}
