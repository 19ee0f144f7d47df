import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { failing, read } from '../support/changes.js';
import { project } from '../support/fixture.js';
import { contentsOf, writeFiles } from '../support/project.js';
import { session } from '../support/session.js';

const FILES = { 'tax.py': 'def rate(): ...\n', 'a.py': 'from tax import rate\n', 'b.py': 'from tax import rate\n' };
const digest = (value, length) => createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, length);
const preview = (lsap) => lsap.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
const WRITES = 'mkdirSync accessSync writeFileSync appendFileSync fsyncSync chmodSync renameSync rmSync'.split(' ');

/** Makes the calls that change the disk fail where `fails` says so, until the returned function is called. */
function breakDisk(fails) {
  const spies = WRITES.map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => {
      // The listing of the workspace asks whether it may enter each folder, which is no part of writing.
      const isListing = name === 'accessSync' && args[1] === fs.constants.X_OK;
      if (!isListing && fails(name, ...args))
        throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
      return real(...args);
    });
  });
  return () => spies.forEach((spy) => spy.mockRestore());
}

test.for([
  ['once', (count, nth) => count === nth],
  ['from then on, for new data', (count, nth, name) => count >= nth && /write|append|fsync/.test(name)],
])('whichever step fails %s, a change is whole or not made at all', async ([, fails], context) => {
  const lsap = await session(context, FILES);
  // A full journal has to be pruned.
  const old = Array.from({ length: 50 }, (_, index) => [`journal/${digest(lsap.root, 16)}/${index}.json`, '{}']);
  writeFiles(process.env.LSAP_STATE_DIR, Object.fromEntries(old));
  const { rename_id } = await preview(lsap);
  let failures = 0;
  for (let nth = 1, count = Infinity; count >= nth; nth++) {
    count = 0;
    const mend = breakDisk((name) => fails(++count, nth, name));
    const { result, error } = await lsap.reply('lsap/renameExecute', { rename_id }).finally(mend);
    if (error) {
      failures++;
      expect(error).toMatchObject(failing('unsupported', /no space left.*Nothing was changed\.$/));
    } else {
      expect(Object.values(contentsOf(lsap.root)).join()).not.toContain('rate');
      await lsap.ask('undo', { undo_id: result.undo_id });
    }
    expect(contentsOf(lsap.root)).toEqual(FILES);
  }
  expect(failures).toBeGreaterThan(10);
});

test.for(['', '/pending', '/journal', '/locks'])(
  'nothing changes if the state folder%s is a file',
  async (name, context) => {
    const state = `${project(context)}/state`;
    writeFiles(state.slice(0, -'/state'.length), { [`state${name}`]: '' });
    vi.stubEnv('LSAP_STATE_DIR', state);
    context.onTestFinished(() => vi.unstubAllEnvs());
    const lsap = await session(context, FILES);
    const params = { locate: 'tax.py:rate', operation: 'insert_after', body: 'x = 1' };
    expect(await lsap.failure('edit', params)).toMatchObject(
      failing('unsupported', /LSAP_STATE_DIR.*Nothing was changed/),
    );
    expect((await lsap.ask('edit', { ...params, dry_run: true })).diff).toContain('+x = 1');
    expect(contentsOf(lsap.root)).toEqual(FILES);
  },
);

test("if the journal fails after the editor's part, the editor takes that back", async (context) => {
  const capabilities = { workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } };
  const lsap = await session(context, FILES, { capabilities });
  lsap.open('a.py', FILES['a.py'], 'python');
  const names = [];
  lsap.respond = ({ params }) => {
    const [{ range, newText }] = params.edit.documentChanges[0].edits;
    lsap.change('a.py', 1 + names.push(newText), { range, text: newText });
    return { applied: true };
  };
  const { rename_id } = await preview(lsap);
  const mend = breakDisk((name, from, to) => name === 'renameSync' && to.includes('/journal/'));
  expect(await lsap.failure('renameExecute', { rename_id }).finally(mend)).toMatchObject(
    failing('unsupported', /journal cannot be written.*Nothing was changed/),
  );
  expect([names, contentsOf(lsap.root)]).toEqual([['levy', 'rate'], FILES]);
});

test('a file with two names is put back if writing it in place is cut short', async (context) => {
  const lsap = await session(context, FILES);
  fs.linkSync(`${lsap.root}/tax.py`, `${lsap.root}/tax.txt`);
  const { rename_id } = await preview(lsap);
  let count = 0;
  const mend = breakDisk((name, file) => {
    const isCut = name === 'writeFileSync' && file === `${lsap.root}/tax.py` && ++count === 1;
    if (isCut) fs.truncateSync(file, 2);
    return isCut;
  });
  await lsap.failure('renameExecute', { rename_id }).finally(mend);
  expect(contentsOf(lsap.root)).toEqual({ ...FILES, 'tax.txt': FILES['tax.py'] });
});

describe.for([
  ['Windows-1252', '# \x80 \x9d\n'],
  ['UTF-8 with a stray byte', '# \xc3\xa9 \xff\n'],
])('version 0.1.0 recorded %s as Latin-1', ([, comment]) => {
  const [before, after] = ['rate', 'levy'].map((name) => `${comment}def ${name}(): ...\n`);
  const stored = { encoding: { name: 'latin1', byteOrderMark: false }, mode: 0o644 };
  async function released(context, text, recordOf) {
    const lsap = await session(context, { 'tax.py': Buffer.from(text, 'latin1') });
    const { root } = lsap;
    const change = { from: `${root}/tax.py`, to: `${root}/tax.py`, before, after };
    const [folder, record] = recordOf(change, { root, pid: process.pid, time: 0, changes: [{ ...change, stored }] });
    const file = `${folder === 'pending' ? folder : `${folder}/${digest(root, 16)}`}/${digest(root, 8)}.json`;
    writeFiles(process.env.LSAP_STATE_DIR, { [file]: JSON.stringify({ version: 1, ...record }) });
    return [lsap, digest(root, 8)];
  }

  test('its change is undone', async (context) => {
    const [lsap, undo_id] = await released(context, after, (_, entry) => ['journal', entry]);
    await lsap.ask('undo', { undo_id });
    expect(contentsOf(lsap.root)).toEqual({ 'tax.py': before });
  });

  test('its interrupted change is rolled back', async (context) => {
    const [lsap] = await released(context, after, (_, entry) => ['pending', entry]);
    expect((await lsap.ask('outline', { file_path: 'tax.py' })).markdown).toContain('rate');
    expect(contentsOf(lsap.root)).toEqual({ 'tax.py': before });
  });

  test('its previewed action is applied', async (context) => {
    const record = (change) => ['previews', { kind: 'action', title: 'Fix', actionKind: '', changes: [change] }];
    const [lsap, action_id] = await released(context, before, record);
    await lsap.ask('codeActions', { action_id });
    expect(contentsOf(lsap.root)).toEqual({ 'tax.py': after });
  });

  test('its previewed rename is applied', async (context) => {
    const [lsap, rename_id] = await released(context, before, (change) => {
      const [start, names] = [before.indexOf('rate'), { oldName: 'rate', newName: 'levy' }];
      return ['previews', { kind: 'rename', file: change.from, start, ...names, digest: digest([[change], 0], 32) }];
    });
    await lsap.ask('renameExecute', { rename_id });
    expect(read(lsap, 'tax.py')).toContain('levy');
  });
});
