import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { findPrograms, neutralFolder, systemProgram, windowsCommand } from '../../src/base/programs.ts';
import { ProjectBoundary } from '../../src/workspace/boundary.ts';
import { changedInAll, changedSince } from '../../src/workspace/git.ts';
import { project } from '../support/fixture.js';
import { need } from '../support/servers.js';
import { user } from '../support/sessions.js';
import { markers, systemTool, writePrograms } from './markers.js';

test('on Windows, a program and its interpreter come from PATH and never from the current folder', (context) => {
  const programs = { 'server.cmd': '#!', 'node.cmd': '#!', 'only-here.exe': '#!' };
  const root = writePrograms(project(context), programs);
  const bin = writePrograms(project(context), {
    'server.cmd': '#!',
    'node.exe': '#!',
    'script.js': '#!/usr/bin/env node\r\n',
  });
  const before = process.cwd();
  process.chdir(root);
  context.onTestFinished(() => process.chdir(before));
  const commandOf = (...command) => windowsCommand(command, `.::"${bin}"`);
  expect(commandOf('server', '--stdio')).toEqual([`${bin}/server.cmd`, '--stdio']);
  expect(commandOf('server.cmd')).toEqual([`${bin}/server.cmd`]);
  expect(commandOf(`${bin}/script.js`, 'a')).toEqual([`${bin}/node.exe`, `${bin}/script.js`, 'a']);
  expect(commandOf('only-here')).toEqual([`${neutralFolder}/only-here`]);
  expect(commandOf('./server.cmd')).toEqual(['./server.cmd']);
  expect(findPrograms('node', [root], 'win32')).toEqual([`${root}/node.cmd`]);
  expect(systemProgram('taskkill.exe')).toBe('C:\\Windows\\System32\\taskkill.exe');
});

test('a search path keeps nothing that is relative, in the repository around the root, or linked into it', (context) => {
  const [repository, outside] = [project(context, { '.git/HEAD': '', 'app/a': '', 'bin/a': '' }), project(context)];
  fs.symlinkSync(`${repository}/bin`, `${outside}/link`);
  const entries = ['', '.', 'bin', `${repository}/node_modules/.bin`, `${outside}/link`, outside, `${repository}-2`];
  expect(new ProjectBoundary([`${repository}/app`]).entriesOutside(entries.join(':'))).toEqual([
    outside,
    `${repository}-2`,
  ]);
});

/** A repository with one commit. `git` runs the system's git in it. */
function repository(context) {
  const root = project(context, { 'a.py': 'old = 1\n' });
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...args], { cwd: root, stdio: 'pipe' })
      .toString()
      .trim();
  // An index entry that is no older than the index makes git compare the file's content.
  fs.utimesSync(`${root}/a.py`, 4e9, 4e9);
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'first');
  const mark = markers(context);
  const program = (name) => `${writePrograms(project(context), { [name]: mark.sh(name) })}/${name}`;
  const changed = (folder = root) => changedSince(folder, 'HEAD', [`${folder}/a.py`], new AbortController().signal);
  const bare = (cwd, ...args) => {
    spawnSync('git', args, { cwd });
    return mark.take();
  };
  return { root, git, mark, program, changed, bare };
}

test.for(['core.fsmonitor', 'filter.own.clean', 'filter.own.process', 'filter.a.dot.clean'])(
  "git does not run the repository's %s",
  async (key, context) => {
    const { root, git, mark, program, changed, bare } = repository(context);
    const name = key.includes('a.dot') ? 'a.dot' : 'own';
    git('config', '--file', '.git/more', key, program('ran'));
    git('config', 'include.path', 'more');
    git('config', `filter.${name}.required`, String(key !== 'core.fsmonitor'));
    writePrograms(root, { '.git/info/attributes': `*.py filter=${name}\n` });
    expect(await changed()).toEqual([{ path: `${root}/a.py`, before: 'old = 1\n' }]);
    expect(mark.take()).toEqual([]);
    expect(bare(root, 'diff-index', '--name-only', 'HEAD')).toEqual(['ran']);
  },
);

test('a filter whose name no flag can carry is refused', async (context) => {
  const { root, git, mark, program, changed, bare } = repository(context);
  git('config', 'filter.a=b.clean', program('ran'));
  writePrograms(root, { '.gitattributes': '*.py filter=a=b\n' });
  await expect(changed()).rejects.toThrow(/cannot turn off the git filters/);
  expect(mark.take()).toEqual([]);
  expect(bare(root, 'diff-index', '--name-only', 'HEAD')).toEqual(['ran']);
});

test("git does not fetch a partial clone's missing object", async (context) => {
  const { root, git, mark, program, changed, bare } = repository(context);
  const id = git('rev-parse', 'HEAD:a.py');
  fs.rmSync(`${root}/.git/objects/${id.slice(0, 2)}/${id.slice(2)}`);
  git('config', 'remote.origin.url', project(context));
  git('config', 'remote.origin.promisor', 'true');
  git('config', 'remote.origin.uploadpack', program('ran'));
  await expect(changed()).rejects.toThrow(/old file/);
  expect(mark.take()).toEqual([]);
  expect(bare(root, 'cat-file', '-p', id)).toEqual(['ran']);
});

test('git runs nothing from a bare repository in a folder, or from a submodule', async (context) => {
  const { root, git, mark, program, changed, bare } = repository(context);
  fs.cpSync(`${root}/.git`, `${root}/inner`, { recursive: true });
  fs.cpSync(`${root}/.git`, `${root}/module/.git`, { recursive: true });
  git('update-index', '--add', '--cacheinfo', `160000,${git('rev-parse', 'HEAD')},module`);
  git('commit', '-qm', 'second');
  git('config', '--file', 'inner/config', 'core.worktree', '.');
  for (const config of ['inner/config', 'module/.git/config'])
    git('config', '--file', config, 'core.fsmonitor', program('ran'));
  await changed();
  await changed(`${root}/inner`).catch((error) => expect(error.message).toMatch(/not in a git repository/));
  expect(mark.take()).toEqual([]);
  expect([bare(root, 'status'), bare(`${root}/inner`, 'status')]).toEqual([['ran'], ['ran']]);
});

test("git does not run a submodule's filter while it compares the submodule", async (context) => {
  const { root, git, mark, program, bare } = repository(context);
  const part = `${root}/part`;
  fs.cpSync(repository(context).root, part, { recursive: true });
  git('update-index', '--add', '--cacheinfo', `160000,${git('-C', 'part', 'rev-parse', 'HEAD')},part`);
  git('commit', '-qm', 'second');
  fs.utimesSync(`${part}/a.py`, 4e9, 4e9);
  git('-C', 'part', 'add', '.');
  git('-C', 'part', 'config', 'filter.own.clean', program('ran'));
  writePrograms(part, { '.git/info/attributes': '*.py filter=own\n' });
  const [, inner] = await changedInAll([root, part], 'HEAD', [`${part}/a.py`], new AbortController().signal);
  expect([inner.value, mark.take()]).toEqual([[{ path: `${part}/a.py`, before: 'old = 1\n' }], []]);
  expect(bare(part, 'diff-index', '--name-only', 'HEAD')).toEqual(['ran']);
});

test("the project's own git is not run, even if PATH leads to it", async (context) => {
  const { root, mark, changed, bare } = repository(context);
  writePrograms(root, { git: mark.sh('ran', systemTool('git')) });
  vi.stubEnv('PATH', `.:${root}:${process.env.PATH}`);
  context.onTestFinished(() => vi.unstubAllEnvs());
  expect(await changed()).toContainEqual({ path: `${root}/a.py`, before: 'old = 1\n' });
  expect(mark.take()).toEqual([]);
  expect(bare(root, 'status')).toEqual(['ran']);
});

test('the daemon does not work in the project', async (context) => {
  need(context, 'Linux', process.platform === 'linux');
  const me = user(context);
  await me.json(project(context, { '.git/HEAD': '' }), 'status');
  expect(me.sessions().map(({ pid }) => fs.readlinkSync(`/proc/${pid}/cwd`))).toEqual([neutralFolder]);
});
