import { expect, test } from 'vitest';
import { failing } from '../support/changes.js';
import { writeFiles } from '../support/project.js';
import { session } from '../support/session.js';

test('a cursor follows its symbol through a shift, a rename and a move, and then says that it is gone', async (context) => {
  const lsap = await session(context, { 'a.py': 'def f(): return 1\n' });
  const { cursor_id } = await lsap.ask('cursor', { action: 'start', locate: 'f' });
  const after = async (files) => {
    writeFiles(lsap.root, files);
    const { symbol } = await lsap.ask('cursor', { action: 'look', cursor_id });
    return `${symbol.file_path}:${symbol.range.start.line} ${symbol.name}`;
  };
  expect(await after({ 'a.py': '\n\ndef f(): return 2\n' })).toBe('a.py:3 f');
  expect(await after({ 'a.py': 'def g(): return 2\n' })).toBe('a.py:1 g');
  expect(await after({ 'a.py': '', 'b.py': 'def g(): return 2\n' })).toBe('b.py:1 g');
  expect((await lsap.ask('locate', { locate: `cursor:${cursor_id}@return` })).position.character).toBe(10);
  writeFiles(lsap.root, { 'b.py': '' });
  expect(await lsap.failure('cursor', { action: 'look', cursor_id })).toMatchObject(
    failing('stale', /no longer in b\.py/),
  );
});

test('cursors are bounded, and a closed or expired one gets a clear error', async (context) => {
  const lsap = await session(context, { 'a.py': 'def f(): ...\n' });
  const ids = [];
  while (ids.length < 60) ids.push((await lsap.ask('cursor', { action: 'start', locate: 'f' })).cursor_id);
  await lsap.ask('cursor', { action: 'close', cursor_id: ids[59] });
  for (const cursor_id of [ids[0], ids[59], '../x'])
    expect(await lsap.failure('symbol', { locate: { cursor_id } })).toMatchObject(
      failing('not_found', /closed, or has expired/),
    );
  expect((await lsap.ask('cursor', { action: 'history', cursor_id: ids[58] })).trail).toMatchObject([{ name: 'f' }]);
});
