// lsap reads query matches from tree-sitter's private memory. An upgrade that moves anything there must fail here.
// This is no fast test, because web-tree-sitter can be started only once in a thread, and those tests share theirs.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { startExtraction } from '../support/extraction.js';
import { codeGrammars } from '../support/grammars.js';
import { filesOf } from '../support/project.js';

const repository = fileURLToPath(new URL('../..', import.meta.url));
const load = await startExtraction(repository);

const placeOf = ({ id, startIndex, endIndex }) => `${id}:${startIndex}-${endIndex}`;

/** All that the extraction can read of a capture. */
const describeCapture = ({ name, match, node }) =>
  [
    `${name} ${placeOf(node)} of pattern ${match.pattern.index} with ${match.captures.map(placeOf)}`,
    `descendants ${node.descendantCount}, children ${node.children.map(placeOf)}, items ${node.items.map(placeOf)}`,
    node.text,
  ].join('; ');

function expectSameCaptures({ parse, readers, groups, factsOf }, text) {
  const tree = parse(text);
  const [own, reference] = [readers.memory(tree, text), readers.public(tree, text)];
  const listed = (captures) => groups.flatMap((group) => captures.of(group).map(describeCapture));
  const expected = listed(reference);
  expect(listed(own)).toEqual(expected);
  expect(JSON.stringify(factsOf(tree, own, text))).toBe(JSON.stringify(factsOf(tree, reference, text)));
  tree.delete();
  return expected.length;
}

test.for(codeGrammars)('captures in %s are those of the public API', async (name) => {
  const grammar = await load(name);
  const { default: cases } = await import(/* @vite-ignore */ `${repository}/test/grammars/${name}.js`);
  const isOwn = (file) =>
    Object.keys(grammar.language.extensions).some((extension) => file.toLowerCase().endsWith(extension));
  const texts = Object.entries(filesOf(cases.project)).flatMap(([file, text]) => (isOwn(file) ? [text] : []));
  // Each file is also tried with characters of several code units, and cut short so that its tree has errors.
  const variants = texts.flatMap((text) => [
    text,
    text.replace(/["']|\/\/|#/g, '$&é😀'),
    text.slice(0, text.length / 2),
  ]);
  const compared = ['', ...variants].map((text) => expectSameCaptures(grammar, text));
  expect(Math.max(...compared)).toBeGreaterThan(50);
});

test('captures stay right when the memory grows while they are read', async () => {
  const { parse, readers } = await load('python');
  const text = 'total = rate(region.code)\n'.repeat(2000);
  const tree = parse(text);
  const own = readers.memory(tree, text).of('call', 'callee');
  const { exports } = own[0].tree;
  const before = exports.HEAP32.length;
  exports._malloc(before * 4);
  expect(exports.HEAP32.length).toBeGreaterThan(before);
  const reference = readers.public(tree, text).of('call', 'callee');
  expect(own.map(placeOf)).toEqual(reference.map(placeOf));
  expect(own).toHaveLength(2000);
});
