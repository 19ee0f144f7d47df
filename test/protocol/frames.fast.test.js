import fc from 'fast-check';
import { PassThrough, Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { Channel } from '../../src/protocol/frames/channel.ts';
import { Frame } from '../../src/protocol/frames/message.ts';
import { FrameSplitter } from '../../src/protocol/frames/splitter.ts';
import { frame } from '../support/peer.js';
import { holds, pieces } from '../support/properties.js';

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
  holds(fc.array(fc.tuple(body, header)), sizes, (frames, cuts) => {
    const bytes = Buffer.concat(frames.map((parts) => frame(...parts)));
    expect(split(bytes, cuts)).toEqual({ bodies: frames.map(([text]) => text), junk: [] });
  });
});

test('a frame is forwarded with the same body under the usual header, however it arrived', () => {
  const header = fc.constantFrom(
    (length) => `Content-Length: ${length}`,
    (length) => `Content-Length: 0${length}`,
    (length) => `Content-Length: ${length}\r\nContent-Type: a`,
  );
  holds(fc.array(fc.tuple(fc.string({ unit: 'grapheme' }), header)), sizes, (frames, cuts) => {
    const written = [];
    const output = new Writable({ write: (chunk, _encoding, done) => (written.push(chunk), done()) });
    const channel = new Channel(new PassThrough(), output);
    const splitter = new FrameSplitter({ frame: (one) => channel.forward(one) });
    const bytes = Buffer.concat(frames.map((parts) => frame(...parts)));
    for (let at = 0, turn = 0; at < bytes.length; turn++)
      splitter.push(bytes.subarray(at, (at += cuts[turn % cuts.length])));
    expect(Buffer.concat(written)).toEqual(Buffer.concat(frames.map(([text]) => frame(text))));
  });
});

test('a frame is found after any junk', () => {
  holds(fc.uint8Array({ maxLength: 600 }), sizes, (junk, cuts) => {
    expect(split(Buffer.concat([junk, frame('{}')]), cuts).bodies).toEqual(['{}']);
  });
});

test("a large reply's id is read without parsing as it would be with", () => {
  const id = fc.oneof(fc.integer(), fc.string());
  const fields = fc.record({
    jsonrpc: fc.constant('2.0'),
    id,
    result: fc.record({ text: fc.constant('x'.repeat(5000)), id }),
  });
  holds(fields, fc.shuffledSubarray(['jsonrpc', 'id', 'result'], { minLength: 3 }), (message, order) => {
    const bytes = Buffer.from(JSON.stringify(Object.fromEntries(order.map((key) => [key, message[key]]))));
    expect(new Frame([bytes], bytes.length).replyId).toBe(message.id);
  });
});
