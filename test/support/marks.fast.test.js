// The harness itself. These tests also show how to write one.
import { expect, test } from 'vitest';
import { checkCallers, checkReferences, markedSession } from './check.js';
import { readMarks } from './marks.js';

test('a call from another file is a caller', (context) =>
  checkCallers(
    context,
    `
    //- job.ts
    export function flush/*target*/() {}
    //- main.ts
    import { flush } from './job';
    function main() { flush(); }
    //                ^ caller
    `,
  ));

test('a mark gives the place for any request', async (context) => {
  const lsap = await markedSession(
    context,
    `
    //- tax.py
    def rate/*declared*/(): ...
    rate/*used*/()
    `,
  );
  const { items } = await lsap.ask('definition', { locate: lsap.marks.place('used') });
  expect(items).toMatchObject([{ file_path: 'tax.py', name: 'rate' }]);
  const [{ range }] = await lsap.request('textDocument/definition', lsap.atMark('used'));
  expect(range.start).toEqual(lsap.atMark('declared').position);
  expect(await lsap.failure('definition', { locate: 'tax.py:missing' })).toMatchObject({ data: { kind: 'not_found' } });
});

test('marks are taken out of the text, and their places count without them', () => {
  const { files, marks } = readMarks(`
    //- a.py
    «one»/*also*/ = /*gap*/ two + ‹three›
    #                       ^^^ two words
    four = ⟨five⟩
  `);
  expect(files).toEqual({ 'a.py': 'one =  two + three\nfour = five\n' });
  expect(marks.all.map(({ label, line, character }) => `${line}:${character} ${label}`)).toEqual([
    '1:1 target',
    '1:1 also',
    '1:7 gap',
    '1:14 use',
    '1:8 two words',
    '2:8 unsure',
  ]);
});

test.for([
  ['a use has no mark', 'function «f»() {}\nf();'],
  ['a mark is no use', 'function «f»() {}\n‹g›();'],
  ['a sure use is marked unsure', 'function «f»() {}\n⟨f⟩();'],
  ['a label is misspelt', 'function «f»() {}\nf/*ues*/();'],
])('a check fails when %s', ([, text], context) =>
  expect(checkReferences(context, { 'a.js': text })).rejects.toThrow(/to deeply equal/),
);
