import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLocate } from '../src/protocol/locate-string.ts';
import { Frame } from '../src/protocol/frames/message.ts';
import { FrameSplitter } from '../src/protocol/frames/splitter.ts';
import { Buffers } from '../src/workspace/buffers.ts';
import { SourceFile } from '../src/workspace/text/source-file.ts';
import { frame } from './support/peer.js';

fc.configureGlobal({ seed: 20261221, numRuns: 1000 });

const pieces = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 30 });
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

function split(bytes, sizes) {
  const heard = { bodies: [], junk: [] };
  const splitter = new FrameSplitter({
    frame: (one) => heard.bodies.push(one.text()),
    junk: (text) => heard.junk.push(text),
    oversized() {},
  });
  for (let at = 0, turn = 0; at < bytes.length; turn++)
    splitter.push(bytes.subarray(at, (at += sizes[turn % sizes.length])));
  splitter.end();
  return heard;
}

const sizes = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1 });

test('frames come out whole however the bytes are cut', () => {
  const body = pieces('{', '😀', '\r\n\r\n', 'Content-Length: 3', 'x'.repeat(300)).map((parts) => parts.join(''));
  const header = fc.constantFrom(
    (length) => `Content-Length: ${length}`,
    (length) => `content-length:${length}\r\nContent-Type: a`,
    (length) => `X-A: b\r\nContent-Length: ${length}`,
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(body, header)), sizes, (frames, cuts) => {
      const bytes = Buffer.concat(frames.map((parts) => frame(...parts)));
      expect(split(bytes, cuts)).toEqual({ bodies: frames.map(([text]) => text), junk: [] });
    }),
  );
});

test('a frame is found after any junk', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 600 }), sizes, (junk, cuts) => {
      expect(split(Buffer.concat([junk, frame('{}')]), cuts).bodies).toEqual(['{}']);
    }),
  );
});

test("a large reply's id is read without parsing as it would be with", () => {
  const id = fc.oneof(fc.integer(), fc.string());
  const fields = fc.record({
    jsonrpc: fc.constant('2.0'),
    id,
    result: fc.record({ text: fc.constant('x'.repeat(5000)), id }),
  });
  fc.assert(
    fc.property(fields, fc.shuffledSubarray(['jsonrpc', 'id', 'result'], { minLength: 3 }), (message, order) => {
      const bytes = Buffer.from(JSON.stringify(Object.fromEntries(order.map((key) => [key, message[key]]))));
      expect(new Frame([bytes], bytes.length).replyId).toBe(message.id);
    }),
  );
});

test('positions and offsets convert both ways in every encoding', () => {
  fc.assert(
    fc.property(characters, fc.nat(), encoding, (parts, choice, unit) => {
      const file = new SourceFile('/a', parts.join(''));
      const offset = boundary(file.text, choice);
      const position = positionAfter(file.text.slice(0, offset), unit);
      expect(file.positionAt(offset, unit)).toEqual(position);
      expect(file.offsetAt(position, unit)).toBe(offset);
    }),
  );
});

test("a buffer equals the editor's text after any run of changes", () => {
  const change = fc.record({
    from: fc.nat(),
    to: fc.nat(),
    inserted: characters,
    isWhole: fc.nat(9).map((n) => n === 0),
  });
  fc.assert(
    fc.property(characters, fc.array(fc.array(change, { maxLength: 3 })), encoding, (initial, batches, unit) => {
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
    }),
  );
});

test('a locate written as a string parses back to its parts', () => {
  const path = fc
    .tuple(fc.constantFrom('', 'C:\\', '/', '@scope/'), pieces('a', '/', '@', ':', ' ', '1', 'é'))
    .map(([start, parts]) => `${start}x${parts.join('')}.py`);
  const line = fc.integer({ min: 1, max: 9999 });
  const scope = fc.oneof(
    fc.constant(['', undefined]),
    line.map((n) => [`:${n}`, { line: n }]),
    fc.tuple(line, line).map(([n, m]) => [`:${n}:${m}`, { line: n, character: m }]),
    fc.tuple(line, line, fc.constantFrom(',', '-')).map(([n, m, mark]) => [`:${n}${mark}${m}`, { line: [n, m] }]),
    fc
      .tuple(
        fc.array(fc.stringMatching(/^[a-z_][a-z\d]{0,6}(\[\d\])?$/), { minLength: 1 }),
        fc.constantFrom('.', '/', '::'),
      )
      .map(([names, mark]) => [`:${names.join(mark)}`, { symbol_path: names }]),
  );
  const find = pieces('a', '@', ':', '<|>', ' ', '.py', '1').map((parts) => parts.join(''));
  fc.assert(
    fc.property(path, scope, find, (file_path, [written, parsed], text) => {
      const files = { exists: (name) => name === file_path, hasSourceExtension: (name) => name.endsWith('.py') };
      const locate = parseLocate(`${file_path}${written}${text && `@${text}`}`, files);
      expect(locate).toEqual({ file_path, scope: parsed, find: text || undefined });
    }),
  );
});
