// Git judges how lsap reads its index.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { trackedIn } from '../../src/workspace/git-index.ts';
import { git, repository } from '../support/git.js';
import { writeFiles } from '../support/project.js';

const NAMES = [
  ...Array.from({ length: 300 }, (_, index) => `d${index % 3}/${'n'.repeat(index % 9)}${index}.py`),
  `long/${'x'.repeat(200)}/${'y'.repeat(200)}`,
  'é/日本 語.py',
  'z',
];
const pathsIn = ({ entries }) =>
  [...entries].flatMap(([name, node]) => (node.entries ? pathsIn(node).map((rest) => `${name}/${rest}`) : name));

test.for([
  ['version 2', [], ['--index-version', '2']],
  ['version 4', [], ['--index-version', '4']],
  ['SHA-256', ['--object-format=sha256'], ['--index-version', '2']],
  ['a split index', [], ['--split-index']],
  ['a split index of version 4', [], ['--split-index', '--index-version', '4']],
])('%s gives the paths that git lists', ([, initFlags, indexFlags], context) => {
  const root = repository(context, Object.fromEntries(NAMES.map((name) => [name, ''])), ...initFlags);
  git(root, 'config', 'splitIndex.maxPercentChange', '100');
  writeFiles(root, { 'new.py': '', 'later.py': '', z: 'changed' });
  for (const words of [
    ['update-index', ...indexFlags],
    ['add', 'new.py', 'z'],
    ['add', '--intent-to-add', 'later.py'],
    ['rm', '-r', '--cached', 'd0', 'd1'],
  ]) {
    git(root, ...words);
    expect(pathsIn(trackedIn(root)).sort()).toEqual(git(root, 'ls-files', '-z').split('\0').filter(Boolean).sort());
  }
});

test('an index that is written again with the same paths gives the same object, and a damaged one is unreadable', (context) => {
  const root = repository(context, { 'a.py': '' });
  const before = trackedIn(root);
  git(writeFiles(root, { 'a.py': 'a = 1\n' }), 'add', '.');
  expect(trackedIn(root)).toBe(before);
  const whole = fs.readFileSync(`${root}/.git/index`);
  for (const size of [0, 11, 40, 76, whole.length - 1]) {
    fs.writeFileSync(`${root}/.git/index`, whole.subarray(0, size));
    expect(trackedIn(root), String(size)).toBe('unreadable');
  }
});
