import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cli, fixture, project, referenceLines } from '../support/fixture.js';
import { committed } from '../support/git.js';

test('a command in a folder of repositories searches them all, and inside one only that one', async (context) => {
  const root = project(context, { 'core/tax.py': 'def rate(): ...\n', 'shop/use.py': 'from tax import rate\n' });
  for (const name of ['core', 'shop']) committed(`${root}/${name}`);
  const references = async (cwd, locate) =>
    referenceLines(JSON.parse((await cli(cwd, ['references', locate, '--no-server', '--no-daemon', '--json'])).stdout));
  for (const locate of ['rate', 'core/tax.py:rate'])
    expect(await references(root, locate)).toEqual(['core/tax.py:1 declaration', 'shop/use.py:1 import']);
  expect(await references(`${root}/core`, 'tax.py:rate')).toEqual(['tax.py:1 declaration']);
});

test('with a server, a skipped place matters only to what can be used there', async (context) => {
  const root = project(context, { 'tax.py': 'def rate():\n    kept = 1\n    return kept\n' });
  fs.symlinkSync(project(context), `${root}/out`);
  const lsap = await fixture(context, 'pyright', {}, { root });
  const isComplete = async (method, locate) => (await lsap.ask(method, { locate, timeout: 150 })).meta.complete;
  expect(await isComplete('references', 'tax.py:rate')).toBe(false);
  expect(await isComplete('hover', 'tax.py:rate')).toBe(true);
  expect(await isComplete('references', 'tax.py@return <|>kept')).toBe(true);
});
