import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { quote } from 'shlex';
import { expect, test, vi } from 'vitest';
import { LSAP } from '../support/client.js';
import { project, referenceLines, start } from '../support/fixture.js';
import { mockServer } from '../support/mock.js';
import { frame } from '../support/peer.js';
import { stillRunning } from '../support/processes.js';
import { writeFiles } from '../support/project.js';
import { need } from '../support/servers.js';
import { mixedFiles, mixedRepository, user, usualServers } from '../support/sessions.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });
const tax = { '.git/HEAD': '', 'tax.py': 'def rate(): ...\n' };

async function editor(context, me, root, ...words) {
  const before = me.sessions().length;
  const client = start(context, [...LSAP, ...words], { cwd: root, env: me.env });
  await client.initialize();
  if (!words.includes('--no-share')) await eventually(() => expect(me.sessions()).toHaveLength(before + 1));
  return client;
}

test('ten calls at once on a cold workspace start one daemon, and each needed server once', async (context) => {
  need(context, 'gopls');
  const me = user(context, usualServers);
  const root = project(context, mixedRepository);
  const files = Array.from({ length: 10 }, (_, index) => mixedFiles[index % 3]);
  const answers = await Promise.all(
    files.map((file) => me.json(root, 'references', `${file}:rate`, '--timeout', '150')),
  );
  expect(answers.map((answer) => [referenceLines(answer), answer.meta])).toEqual(
    files.map((file) => [
      [`${file}:1 declaration`, `${file}:2 call`],
      expect.objectContaining({ basis: 'server', complete: true, notes: [], undecided: [], skipped: [] }),
    ]),
  );
  expect(me.starts()).toEqual(Object.keys(usualServers).sort());
  const [daemon, ...others] = me.sessions();
  expect(others).toEqual([]);
  const pids = [daemon.pid, ...(await me.json(root, 'status')).servers.map(({ pid }) => pid)];
  expect((await me.run(root, ['stop'])).stdout).toBe('Stopped 1 daemon.\n');
  await eventually(() => expect(stillRunning(pids)).toEqual([]));
  expect(me.sessions()).toEqual([]);
});

test("a call goes to the editor's proxy for its language, and sees unsaved text", async (context) => {
  const me = user(context, usualServers);
  const root = project(context, mixedRepository);
  const python = await editor(context, me, root, '--', 'pyright-langserver', '--stdio');
  const typescript = await editor(context, me, root, '--', 'typescript-language-server', '--stdio');
  python.open('py/tax.py', 'def rate(): ...\ndef only_python(): rate()\n', 'python');
  typescript.open('web/tax.ts', 'export function rate() {}\n\nrate();\n', 'typescript');
  await Promise.all([python, typescript].map((client) => client.ask('locate', { locate: 'py/tax.py:1' })));
  expect(referenceLines(await me.json(`${root}/web`, 'references', 'tax.ts:rate'))).toEqual([
    'web/tax.ts:1 declaration',
    'web/tax.ts:3 call',
  ]);
  expect(await me.json(root, 'inspect', 'only_python')).toMatchObject({
    info: { file_path: 'py/tax.py' },
    meta: { complete: true },
  });
  expect(me.starts()).toEqual(['pyright-langserver', 'typescript-language-server']);
  expect(me.sessions().map(({ kind }) => kind)).toEqual(['editor', 'editor']);
  await Promise.all([python.stop(), typescript.stop()]);
  expect(me.sessions()).toEqual([]);
});

test('a client that dies mid-request leaves the editor its server, and a session that dies is replaced', async (context) => {
  const me = user(context);
  const root = project(context, tax);
  const mock = mockServer(context, { hoverProvider: true });
  const lsap = await editor(context, me, root, '--', ...mock.command);
  const server = await mock.nextProcess();
  const asked = server.next(({ method }) => method === 'textDocument/hover');
  const child = spawn(LSAP[0], [LSAP[1], 'hover', 'rate'], { cwd: root, env: me.env });
  await asked;
  child.kill('SIGKILL');
  await server.waitFor('$/cancelRequest');
  expect((await lsap.ask('status', {})).servers).toMatchObject([{ pid: server.pid, restarts: 0 }]);

  const again = server.next(({ method }) => method === 'textDocument/hover');
  const answer = me.json(root, 'hover', 'rate');
  await again;
  lsap.process.kill('SIGKILL');
  expect(await answer).toMatchObject({ content: expect.stringContaining('def rate()'), meta: { basis: 'syntax' } });
  expect(me.sessions().map(({ kind }) => kind)).toEqual(['daemon']);
});

test('a daemon is replaced when it was killed or the configuration changed, and exits when idle', async (context) => {
  const me = user(context);
  const root = project(context, { ...tax, 'old.py': 'def rate(): ...\n' });
  const ask = async () => [(await me.json(root, 'search', 'rate')).total, ...me.sessions().map(({ pid }) => pid)];
  const [, first] = await ask();
  expect(await ask()).toEqual([2, first]);
  process.kill(first, 'SIGKILL');
  const [, second] = await ask();
  expect(second).not.toBe(first);
  writeFiles(root, { '.lsap.toml': 'ignore = ["old.py"]\n[limits]\ndaemon_idle_seconds = 1\n' });
  expect((await ask())[0]).toBe(1);
  await eventually(() => expect([me.sessions(), stillRunning([second])]).toEqual([[], []]));
});

test('an upgraded binary replaces the daemon', async (context) => {
  const copy = project(context);
  for (const part of ['dist', 'grammars', 'package.json'])
    fs.cpSync(new URL(`../../${part}`, import.meta.url), `${copy}/${part}`, { recursive: true });
  const me = user(context, {}, [process.execPath, `${copy}/dist/lsap.js`]);
  const root = project(context, tax);
  await me.json(root, 'search', 'rate');
  const [{ pid }] = me.sessions();
  fs.appendFileSync(`${copy}/dist/lsap.js`, '\n');
  await me.json(root, 'search', 'rate');
  await eventually(() => expect([me.sessions().length, stillRunning([pid])]).toEqual([1, []]));
});

test('a worktree, and --no-share on either side, never use the session', async (context) => {
  const me = user(context);
  const root = project(context, {
    ...tax,
    'trees/b/.git': 'gitdir: elsewhere',
    'trees/b/tax.py': 'def other(): ...\n',
  });
  const names = async (cwd, ...flags) =>
    (await me.json(cwd, 'outline', 'tax.py', '--no-daemon', ...flags)).items.map(({ name }) => name);
  const withUnsaved = async (...flags) => {
    const lsap = await editor(context, me, root, 'serve', ...flags);
    lsap.open('tax.py', 'def unsaved(): ...\n', 'python');
    await lsap.ask('status', {});
  };
  await withUnsaved('--no-share');
  expect([await names(root), me.sessions()]).toEqual([['rate'], []]);
  await withUnsaved();
  expect([await names(root), await names(root, '--no-share'), await names(`${root}/trees/b`)]).toEqual([
    ['unsaved'],
    ['rate'],
    ['other'],
  ]);
});

test('the socket is private, wants its token, and is no TCP port', async (context) => {
  const me = user(context);
  await me.json(project(context, tax), 'search', 'rate');
  const [{ socket, pid }] = me.sessions();
  expect(fs.statSync(socket.replace(/[^/]+$/, '')).mode & 0o077).toBe(0);
  const stranger = net.connect(socket);
  let heard = '';
  stranger.on('data', (chunk) => (heard += chunk)).write(frame({ id: 1, method: 'lsap/status', params: {} }));
  await once(stranger, 'close');
  expect(heard).toBe('');
  if (process.platform !== 'linux') return;
  const inodes = execFileSync('ls', ['-l', `/proc/${pid}/fd`], { encoding: 'utf8' }).match(/(?<=socket:\[)\d+/g);
  const tcp = ['tcp', 'tcp6'].flatMap((name) =>
    fs.existsSync(`/proc/net/${name}`) ? fs.readFileSync(`/proc/net/${name}`, 'utf8').split(/\s+/) : [],
  );
  expect(inodes.filter((inode) => tcp.includes(inode))).toEqual([]);
});

test('trace shows live messages with timings, and source text only on request', async (context) => {
  const me = user(context, usualServers);
  const root = project(context, { ...tax, 'tax.py': 'def rate(): "secret"\n' });
  expect(await me.run(root, ['trace'])).toMatchObject({ status: 1, stderr: expect.stringContaining('No session') });
  await me.json(root, 'outline', 'tax.py');
  const tracers = [['--method', 'hover'], ['--text']].map((flags) =>
    start(context, ['/bin/sh', '-c', `exec ${[...LSAP, 'trace', ...flags].map(quote).join(' ')} >&2`], {
      cwd: root,
      env: me.env,
    }),
  );
  await eventually(() => tracers.forEach(({ stderr }) => expect(stderr).toContain('Tracing 1 session')));
  await me.json(root, 'hover', 'rate');
  await eventually(() =>
    tracers.forEach(({ stderr }) => expect(stderr).toMatch(/lsap → agent reply lsap\/hover [\d.]+ ms/)),
  );
  expect(
    tracers[0].stderr
      .split('\n')
      .slice(1, -1)
      .map((line) => line.split(' ').slice(1, 6).join(' ')),
  ).toEqual([
    'agent → lsap request lsap/hover',
    'lsap → pyright request textDocument/hover',
    'pyright → lsap reply textDocument/hover',
    'lsap → agent reply lsap/hover',
  ]);
  expect(tracers.map(({ stderr }) => stderr.includes('secret'))).toEqual([false, true]);
});

test('the hook prints only what an edit added, in the file and in its importers', async (context) => {
  const me = user(context, usualServers);
  const root = project(context, {
    ...tax,
    'tax.py': 'def rate(): ...\nold\n',
    'cart.py': 'from tax import rate\nrate()\n',
    'a.md': '',
  });
  const hook = (hook_event_name, file = 'tax.py') =>
    me.run(
      root,
      ['hook'],
      JSON.stringify({ hook_event_name, cwd: root, tool_input: { file_path: `${root}/${file}` } }),
    );
  const quiet = { status: 0, stdout: '', stderr: '' };
  expect(await hook('PreToolUse')).toEqual(quiet);
  writeFiles(root, { 'tax.py': '\ndef rate(x): return fresh\nold\n' });
  const { additionalContext } = JSON.parse((await hook('PostToolUse')).stdout).hookSpecificOutput;
  expect(additionalContext.match(/\w+\.py:\d+/g)).toEqual(['tax.py:2', 'cart.py:2']);
  expect([await hook('PostToolUse'), await hook('PostToolUse', 'a.md')]).toEqual([quiet, quiet]);
});

test("the hook's first run goes by git, in importers too", async (context) => {
  const me = user(context, usualServers);
  const root = project(context, {
    'tax.py': 'def rate(): ...\nold\n',
    'cart.py': 'from tax import rate\nolder\n',
  });
  const git = (...words) => execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@t', ...words], { cwd: root });
  for (const words of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'Start'],
  ])
    git(...words);
  writeFiles(root, { 'tax.py': 'def vat(): return fresh\nold\n' });
  const { stdout } = await me.run(root, ['hook', 'tax.py']);
  expect(stdout.match(/\w+\.py:\d+/g)).toEqual(['tax.py:1', 'cart.py:1']);
});

test('doctor says what starts, what is filled in, and how to install what is missing', async (context) => {
  const me = user(context, { 'pyright-langserver': 'pyright' });
  fs.writeFileSync(`${me.home}/bin/gopls`, '#!/bin/sh\necho broken >&2; exit 3\n', { mode: 0o755 });
  const { stdout, status } = await me.run(project(context, mixedRepository), ['doctor']);
  expect(stdout).toMatch(/## python, 1 file\n- pyright starts: .*\n- Filled in.*type hierarchy/);
  expect(stdout).toMatch(
    /## typescript, 1 file\n- No server\n- From syntax alone: everything\n- To install typescript-language-server: npm/,
  );
  expect([stdout, status]).toEqual([expect.stringMatching(/gopls does not start: .*status 3.*broken/), 1]);
});
