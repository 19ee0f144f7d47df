import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { failing, read } from '../support/changes.js';
import { LSAP } from '../support/client.js';
import { cli, fixture, project } from '../support/fixture.js';
import { contentsOf } from '../support/project.js';

const numbers = (count) => Array.from({ length: count }, (_, index) => index);
const functions = (count, value) =>
  numbers(count)
    .map((n) => `def f${n}():\n    return ${value(n)}\n`)
    .join('\n\n');
const replacing = (file, n, value = n) => ({
  locate: `${file}:f${n}`,
  operation: 'replace',
  body: `def f${n}():\n    return ${value}`,
  timeout: 150,
});
const ALONE = ['--no-server', '--no-daemon', '--no-share', '--json'];
const edit = (cwd, { locate, operation, body }, flags, env) =>
  cli(cwd, ['edit', locate, operation, '--body', body, '--timeout', '150', ...flags], { env });
const preload = (file) => `--import=${new URL(`../support/${file}`, import.meta.url)}`;

test('edits from commands, sessions, a nested root and a link all survive, and undo in reverse', async (context) => {
  const original = functions(30, () => 'None');
  const root = project(context, { 'pkg/a.py': original });
  const link = `${project(context)}/link`;
  fs.symlinkSync(root, link);
  const [outer, inner] = await Promise.all(
    [root, `${root}/pkg`].map((one) => fixture(context, 'none', {}, { root: one })),
  );
  const roots = [root, link, `${root}/pkg`];
  // A sandbox may forbid sockets.
  const sandbox = (n) => (n < 2 ? { NODE_OPTIONS: preload('no-sockets.js') } : {});
  const answers = await Promise.all(
    numbers(30).map(async (n) => {
      if (n >= 8) return n % 2 ? outer.ask('edit', replacing('pkg/a.py', n)) : inner.ask('edit', replacing('a.py', n));
      const cwd = roots[n % 3];
      const { stdout, stderr } = await edit(
        cwd,
        replacing(`${root}/pkg/a.py`, n),
        [...ALONE, '--root', cwd],
        sandbox(n),
      );
      expect(stderr).toBe('');
      return JSON.parse(stdout);
    }),
  );
  expect(contentsOf(root)).toEqual({ 'pkg/a.py': functions(30, (n) => n) });
  expect(fs.readdirSync(`${process.env.LSAP_STATE_DIR}/locks`)).toEqual([]);

  const journal = `${process.env.LSAP_STATE_DIR}/journal`;
  const records = fs.readdirSync(journal, { recursive: true });
  const entries = answers.map(({ undo_id }) => {
    const record = records.find((file) => file.endsWith(`${undo_id}.json`));
    return { undo_id, ...JSON.parse(fs.readFileSync(`${journal}/${record}`, 'utf8')) };
  });
  for (const entry of entries.sort((a, b) => b.time - a.time))
    await (entry.root === root ? outer : inner).ask('undo', { undo_id: entry.undo_id });
  expect(contentsOf(root)).toEqual({ 'pkg/a.py': original });
});

test('each of several concurrent edits reports only the problem that it introduced', async (context) => {
  const lsap = await fixture(context, 'pyright', { 'a.py': functions(4, () => 'None') });
  const answers = await Promise.all(numbers(4).map((n) => lsap.ask('edit', replacing('a.py', n, `missing${n}`))));
  expect(answers.map(({ diagnostics }) => diagnostics.introduced.map(({ message }) => message))).toEqual(
    numbers(4).map((n) => [`"missing${n}" is not defined`]),
  );
});

const SHOP = {
  'tax.py': 'def rate(): ...\n',
  'pkg/a.py': `from tax import rate\n\n\n${functions(4, () => 'None')}`,
  'open.py': 'from tax import rate\n',
};

/** A session that has written a rename to the disk, and holds the lock because its editor does not answer. */
async function halfway(context) {
  const capabilities = { workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } };
  const holder = await fixture(context, 'none', SHOP, { capabilities });
  holder.open('open.py', SHOP['open.py'], 'python');
  holder.respond = () => undefined;
  const { rename_id } = await holder.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
  holder.reply('lsap/renameExecute', { rename_id, timeout: 170 }).catch(() => {});
  await holder.waitFor('workspace/applyEdit');
  return holder;
}

/** Sends an edit, and resolves once it reports that it waits. */
async function waiting(lsap, params, id) {
  const reply = lsap.reply('lsap/edit', { ...params, workDoneToken: id }, id);
  await lsap.waitFor(({ params }) => params?.token === id && /^Waiting for \d other change/.test(params.value.message));
  return { reply };
}

test('while a change is written, others wait, time out or are cancelled, and readers neither wait nor roll back', async (context) => {
  const { root } = await halfway(context);
  const lsap = await fixture(context, 'none', {}, { root });
  const params = replacing('pkg/a.py', 0);
  expect((await lsap.ask('edit', { ...params, dry_run: true })).diff).toContain('+    return 0');
  expect((await lsap.ask('grep', { pattern: 'levy' })).meta).toMatchObject({
    complete: false,
    notes: [expect.stringContaining('was being written')],
  });
  expect(await lsap.failure('edit', { ...params, timeout: 0.2 })).toMatchObject(
    failing('timeout', /Another change.*by process \d+/),
  );
  const { reply } = await waiting(lsap, params, 'cancelled');
  lsap.notify('$/cancelRequest', { id: 'cancelled' });
  expect((await reply).error.code).toBe(-32800);
  expect(read(lsap, 'pkg/a.py')).toBe(SHOP['pkg/a.py'].replace('rate', 'levy'));

  const elsewhere = await fixture(context, 'none', { 'a.py': functions(1, () => 'None') });
  expect((await elsewhere.ask('edit', replacing('a.py', 0))).applied).toBe(true);
});

test('when the holder is killed, the waiters roll its change back once, and then take turns', async (context) => {
  const holder = await halfway(context);
  const sessions = await Promise.all([1, 2].map(() => fixture(context, 'none', {}, { root: `${holder.root}/pkg` })));
  const waiters = await Promise.all(numbers(4).map((n) => waiting(sessions[n % 2], replacing('a.py', n), `edit ${n}`)));
  holder.process.kill('SIGKILL');
  for (const { reply } of waiters) expect((await reply).result.applied).toBe(true);
  expect(contentsOf(holder.root)).toEqual({
    ...SHOP,
    'pkg/a.py': `from tax import rate\n\n\n${functions(4, (n) => n)}`,
  });
});

test('a holder that is a zombie, or whose process id is in use again, blocks nobody', async (context) => {
  const root = project(context, SHOP);
  const { rename_id } = JSON.parse((await cli(root, ['rename', 'tax.py:rate', 'levy', ...ALONE])).stdout);
  // The shell becomes a program that never collects its child.
  const parent = spawn(
    'sh',
    ['-c', '"$@" & exec sleep 600 >&- 2>&-', 'sh', ...LSAP, 'rename-execute', rename_id, ...ALONE],
    {
      cwd: root,
      env: { ...process.env, FAIL_WRITE: 'kill 3', NODE_OPTIONS: preload('fail-writes.js') },
    },
  );
  context.onTestFinished(() => void parent.kill());
  await parent.stdout.toArray();
  expect(contentsOf(root)['pkg/a.py']).toContain('levy');
  const locks = `${process.env.LSAP_STATE_DIR}/locks`;
  const [zombie] = fs
    .readdirSync(locks)
    .filter((name) => name.endsWith('.json') && fs.readFileSync(`${locks}/${name}`, 'utf8').includes(root));
  const reused = zombie.replace(/^\d+/, process.pid);
  fs.copyFileSync(`${locks}/${zombie}`, `${locks}/${reused}`);
  fs.linkSync(`${locks}/${zombie.slice(0, -5)}`, `${locks}/${reused.slice(0, -5)}`);

  expect((await edit(root, replacing('pkg/a.py', 0), ALONE)).status).toBe(0);
  expect(contentsOf(root)).toEqual({ ...SHOP, 'pkg/a.py': SHOP['pkg/a.py'].replace('None', '0') });
});
