// The word index may give too many files, and must never give too few. The searches of the text are the judge.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nameRanker } from '../../src/analysis/locate/name-match.ts';
import { Segment, SegmentWriter } from '../../src/syntax/index/segment.ts';
import { Store } from '../../src/workspace/cache/store.ts';
import { hasWord } from '../../src/workspace/text/words.ts';
import { pieces } from '../support/properties.js';

const STAT = { ino: 1, size: 1, mtimeMs: 1, ctimeMs: 1 };
const PIECES = [
  'a',
  'ab',
  'B',
  'k',
  '1',
  '22',
  '_',
  '$',
  ' ',
  '"',
  '\n',
  '\t',
  '-',
  'é',
  '\u212a',
  'İ',
  '😀',
  '\ud800',
];
const text = pieces(...PIECES).map((some) => some.join(''));
const short = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 3 }).map((some) => some.join(''));

/** A limit of 0 keeps the store in memory. */
async function segmentOf(files) {
  const [store, writer] = [new Store('', 0), new SegmentWriter()];
  for (const [index, { text, names }] of files.entries()) writer.add(`f${index}`, STAT, text, names);
  const id = await writer.write(store, () => {});
  return { store, segment: Segment.load(store, id) };
}

const found = (segment, need) => [...new Set(segment.find(need))].sort((a, b) => a - b);

test('every file that a search would accept is found', async () => {
  const files = fc.array(fc.record({ text, names: fc.array(short, { maxLength: 4 }) }), { maxLength: 20 });
  const property = fc.asyncProperty(files, short, async (files, word) => {
    const { segment } = await segmentOf(files);
    const isLike = (name) => nameRanker(word)(name) !== undefined;
    for (const [need, accepts] of [
      [{ words: [word] }, ({ text }) => hasWord(text, word)],
      [{ parts: [word] }, ({ text }) => text.includes(word)],
      [{ prefix: word }, ({ text }) => text.includes(`"${word}`)],
      [{ declares: word }, ({ names }) => names.includes(word)],
      [{ like: word, test: isLike }, ({ names }) => names.some(isLike)],
    ])
      expect(found(segment, need)).toEqual(
        expect.arrayContaining([...files.keys()].filter((at) => accepts(files[at]))),
      );
  });
  await fc.assert(property, { seed: 20261224, numRuns: 1000 });
});

const MANY = Array.from({ length: 5000 }, (_, index) => ({
  text: `common w${index % 1700} ${'padding '.repeat(30)}`,
  names: [`name_${index % 2500}`],
}));

test('other files are left out, across several blocks and long gaps', async () => {
  const { segment } = await segmentOf(MANY);
  expect(found(segment, { words: ['common', 'w1699'] })).toEqual([1699, 3399]);
  expect(found(segment, { words: ['commo'] })).toEqual([]);
  expect(found(segment, { parts: ['1699'.padStart(5, 'w'), 'absent'] })).toEqual([1699, 3399]);
  expect(found(segment, { prefix: 'w1699' })).toEqual([1699, 3399]);
  expect(found(segment, { declares: 'name_7' })).toEqual([7, 2507]);
  expect(found(segment, { like: 'N2499', test: () => true })).toEqual([2499, 4999]);
});

test('a file that was not read or not parsed is found by every search of that kind', async () => {
  const { segment } = await segmentOf([{ names: [] }, { text: 'a' }, { text: 'a', names: [] }]);
  expect(found(segment, { words: ['b'] })).toEqual([0]);
  expect(found(segment, { declares: 'b' })).toEqual([1]);
});

test('a segment that has lost a part gives all of its files', async () => {
  const { store, segment } = await segmentOf(MANY.slice(0, 3));
  store.put(`${segment.id}/words/0`, undefined);
  expect(found(segment, { words: ['w1'] })).toEqual([0, 1, 2]);
  expect(segment.isBroken).toBe(true);
});
