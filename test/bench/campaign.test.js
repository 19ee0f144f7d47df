import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli, project } from '../support/fixture.js';
import { contentsOf } from '../support/project.js';

const command = [process.execPath, fileURLToPath(new URL('campaign.js', import.meta.url))];
const files = {
  'tax.py': 'def rate(region):\n    return region\n',
  'cart.py': 'class Cart:\n    def total(self):\n        return 1\n',
  'pay.py': 'print(input().total())\n',
};

test('a campaign reports the changes that break the check, and leaves the original alone', async (context) => {
  const root = project(context, files);
  // Only the check needs this name, so lsap cannot know of it.
  const check = 'grep -q "def rate(" tax.py || { echo rate is gone; exit 1; }';
  const { status, stdout } = await cli(root, ['.', '--check', check, '--glob', 'tax.py'], { command });
  expect(stdout.split('\n').slice(0, 4)).toEqual([
    'Broke the check: rename function rate at tax.py:1:5',
    '    rate is gone',
    'Broke the check: delete function rate at tax.py:1:5',
    '    rate is gone',
  ]);
  expect(stdout).toContain('| none | 4 | 3 (2 rename, 1 delete) | 1 in use | 2 (1 rename, 1 delete) |');
  expect([status, contentsOf(root)]).toEqual([1, files]);
});

test('a campaign does not start with a check that fails already', async (context) => {
  const { status, stderr } = await cli(project(context, files), ['.', '--check', 'exit 3'], { command });
  expect([status, stderr]).toEqual([2, 'The check fails before any change:\nThe check ended with 3.\n']);
});

test('an interrupted campaign ends its check and removes its copy', async (context) => {
  const env = { TMPDIR: project(context, {}) };
  const check = 'kill -TERM $PPID; sleep 600';
  const { status, stderr } = await cli(project(context, files), ['.', '--check', check], { command, env });
  expect([status, stderr, fs.readdirSync(env.TMPDIR)]).toEqual([2, 'The campaign was interrupted.\n', []]);
});

test('a campaign measures the share of complete references', async (context) => {
  const { stdout } = await cli(project(context, files), ['.', '--references'], { command });
  expect(stdout).toContain('| 2 of 2 (100%) | 0 of 1 (0%) |\n- 1 the name matches, but nothing could confirm it');
});

test('a campaign of moves tries files and symbols, and has the check judge each', async (context) => {
  const root = project(context, { 'tax.py': files['tax.py'], 'main.py': 'from tax import rate\nrate(1)\n' });
  const words = ['.', '--changes', 'moves', '--check', 'python3 -B main.py && test -f tax.py', '--glob', 'tax.py'];
  const { status, stdout } = await cli(root, words, { command });
  expect(stdout).toContain('| 3 | 3 (');
  expect([status, stdout.match(/^Broke.*/gm).sort()]).toEqual([
    1,
    ['Broke the check: move tax.py to taxzq.py', 'Broke the check: move tax.py to zq/tax.py'],
  ]);
});

test('a campaign checks several removals together, and finds the one that breaks the check', async (context) => {
  const body = '(a, b):\n    return a + a.real + a.imag\n';
  const root = project(context, { 'a.py': `def f${body}def g${body}def used(a):\n    return a.real.imag\n` });
  const check = 'grep -q "g(a, b)" a.py';
  const words = ['.', '--changes', 'removals', '--together', '3', '--check', check];
  const { stdout } = await cli(root, words, { command });
  expect(stdout.match(/^Broke.*/gm)).toEqual(['Broke the check: remove in function g at a.py:3:5: {"parameters":"a"}']);
  expect(stdout).toContain('| 3 | 3 (3 remove) | 0 | 1 (1 remove) |');
});
