import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Buffers } from '../../src/workspace/buffers.ts';
import { SourceFile } from '../../src/workspace/text/source-file.ts';
import { holds, pieces } from '../support/properties.js';

const characters = pieces('a', ' ', 'é', '概', '😀', '\n', '\r\n', '\r');
const encoding = fc.constantFrom('utf-8', 'utf-16', 'utf-32');
const widths = { 'utf-8': Buffer.byteLength, 'utf-16': (text) => text.length, 'utf-32': (text) => [...text].length };

/** A model of positions that shares nothing with the product. */
function positionAfter(before, unit) {
  const lines = before.split(/\r\n?|\n/);
  return { line: lines.length - 1, character: widths[unit](lines.at(-1)) };
}

/** A place between two characters, and never inside a CRLF. */
function boundary(text, choice) {
  const offsets = [0, ...Array.from(text.matchAll(/\r\n|[^]/gu), (match) => match.index + match[0].length)];
  return offsets[choice % offsets.length];
}

test('positions and offsets convert both ways in every encoding', () => {
  holds(characters, fc.nat(), encoding, (parts, choice, unit) => {
    const file = new SourceFile('/a', parts.join(''));
    const offset = boundary(file.text, choice);
    const position = positionAfter(file.text.slice(0, offset), unit);
    expect(file.positionAt(offset, unit)).toEqual(position);
    expect(file.offsetAt(position, unit)).toBe(offset);
  });
});

test("a buffer equals the editor's text after any run of changes", () => {
  const change = fc.record({
    from: fc.nat(),
    to: fc.nat(),
    inserted: characters,
    isWhole: fc.nat(9).map((n) => n === 0),
  });
  holds(characters, fc.array(fc.array(change, { maxLength: 3 })), encoding, (initial, batches, unit) => {
    const buffers = Object.assign(new Buffers(), { encoding: unit });
    let text = initial.join('');
    const path = buffers.open({ uri: 'file:///a', languageId: 'x', version: 0, text });
    for (const [version, batch] of batches.entries()) {
      const contentChanges = batch.map(({ from, to, inserted, isWhole }) => {
        const added = inserted.join('');
        if (isWhole) return { text: (text = added) };
        const [start, end] = [boundary(text, from), boundary(text, to)].sort((a, b) => a - b);
        const range = {
          start: positionAfter(text.slice(0, start), unit),
          end: positionAfter(text.slice(0, end), unit),
        };
        text = text.slice(0, start) + added + text.slice(end);
        return { range, text: added };
      });
      buffers.change({ textDocument: { uri: 'file:///a', version }, contentChanges });
      expect(buffers.file(path).text).toBe(text);
    }
  });
});
