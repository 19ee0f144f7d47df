import { expect, test } from 'vitest';
import { cli, project, referenceLines } from '../support/fixture.js';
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
