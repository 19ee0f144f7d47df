import fs from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/fixture.js';
import { session } from '../support/session.js';

const tax = { 'tax.py': 'def rate(): ...\n' };

test('requests read nothing outside the workspace, by path, URI or link', async (context) => {
  const outside = project(context, { 'secret.py': 'def rate(): ...\n' });
  const lsap = await session(context, tax);
  fs.symlinkSync(`${outside}/secret.py`, `${lsap.root}/link.py`);
  fs.symlinkSync(outside, `${lsap.root}/linked`);
  for (const path of [
    `${outside}/secret.py`,
    `file://${outside}/secret.py`,
    'link.py',
    'linked',
    'linked/secret.py',
    '..',
  ]) {
    expect((await lsap.failure('outline', { path })).data.kind, path).toBe('outside_workspace');
  }
  expect((await lsap.ask('search', { query: 'rate' })).items.map((item) => item.file_path)).toEqual(['tax.py']);
  const textDocument = { uri: `file://${outside}/secret.py` };
  expect(await lsap.request('textDocument/documentSymbol', { textDocument })).toBeNull();
});
