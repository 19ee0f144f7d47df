import { expect, test } from 'vitest';
import { session } from '../support/session.js';

test('a file with neither server nor grammar is unsupported, not empty', async (context) => {
  const lsap = await session(context, { 'a.nim': 'pub fn main() void {}\n' });
  for (const [name, params] of [
    ['outline', { path: 'a.nim' }],
    ['outline', { path: '.' }],
    ['references', { locate: 'a.nim@main' }],
    ['definition', { locate: 'a.nim@main' }],
    ['inspect', { locate: 'a.nim:main' }],
  ]) {
    expect((await lsap.failure(name, params)).data.kind, name).toBe('unsupported');
  }
});

test.for([
  ['a.ts', '/** Adds. */\n// eslint-disable-next-line\nexport function sum() {}\n', 'Adds.'],
  ['a.ts', '// @ts-expect-error\nexport function sum() {}\n', null],
  ['a.go', 'package a\n\n// Adds.\n//go:noinline\nfunc sum() {}\n', 'Adds.'],
  [
    'a.ts',
    'export function sum(): void;\n/** Old. */\nexport function sum(a: 1): void;\n/** Adds them. */\nexport function sum(a?: 1) {}\n',
    'Adds them.',
  ],
  ['a.ts', '/** Old. */\nexport function sum(): void;\n/** Adds them. */\nexport function sum() {}\n', 'Adds them.'],
  ['a.ts', '/** Adds them. */\nexport function sum(): void;\n// Inner.\nexport function sum() {}\n', 'Adds them.'],
  ['a.py', '@overload\ndef sum():\n    "Old."\ndef sum():\n    "Adds them."\n', 'Adds them.'],
])('the documentation in %s %j is %j', async ([file, text, documentation], context) => {
  const lsap = await session(context, { [file]: text });
  expect((await lsap.ask('inspect', { locate: `${file}:sum` })).documentation).toBe(documentation);
});

test('an example shows nothing outside its function', async (context) => {
  const lsap = await session(context, {
    'a.py':
      'def rate(): pass\n# Sums.\ndef total():\n    return rate()\ndef other(): pass\nlow = rate(1)\nprint(low)\n',
  });
  const { examples } = await lsap.ask('inspect', { locate: 'a.py:rate' });
  expect(examples.map(({ code }) => code)).toEqual([
    'def total():\n    return rate()',
    '    return rate()\ndef other(): pass\nlow = rate(1)\nprint(low)',
  ]);
});

test('an outline from syntax is incomplete if an error outside the functions may hide symbols', async (context) => {
  const lsap = await session(context, { 'a.js': 'function a() {}\n)) ((\n', 'b.js': 'function b() { 1 1 + ; }\n' });
  expect((await lsap.ask('outline', { path: 'a.js' })).meta).toMatchObject({
    complete: false,
    notes: [expect.stringContaining('a.js:2')],
  });
  expect((await lsap.ask('outline', { path: 'b.js' })).meta.complete).toBe(true);
});
