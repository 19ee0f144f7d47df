import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, rewrite } from '../../src/workspace/text/encode.ts';
import { failing, renamed } from '../support/changes.js';
import { session } from '../support/session.js';

const bytes = (latin1) => Buffer.from(latin1, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');

/** For each kind of file: its start, and characters with their bytes. `odd` ones do not survive decoding and encoding. */
const KINDS = {
  'Windows-1252': { head: '# \xe9\n', plain: { '€': '\x80', Ÿ: '\x9f', é: '\xe9', '\x81': '\x81', '\x9d': '\x9d' } },
  'Latin-1': { head: '# coding: latin-1 \xe9\n', plain: { '\x80': '\x80', é: '\xe9' } },
  'Shift-JIS': {
    head: '# coding: shift_jis \x95\x5c\n',
    plain: { 表: '\x95\x5c', あ: '\x82\xa0', ｱ: '\xb1' },
    odd: { '≒': '\x87\x90', 纊: '\xed\x40', '\ufffd': '\xfd' },
  },
  cp932: { head: '# -*- coding: cp932 -*- \x95\x5c\n', plain: { あ: '\x82\xa0' }, odd: { '≒': '\x87\x90' } },
  GBK: { head: '# coding: gbk \xd6\xd0\n', plain: { 中: '\xd6\xd0', 丂: '\x81\x40' }, odd: { '\ufffd': '\xff' } },
  GB18030: {
    head: '# coding: gb18030 \xd6\xd0\n',
    plain: { 中: '\xd6\xd0', '😀': '\x94\x39\xfc\x36' },
    odd: { '\ufffd': '\xff' },
  },
  'EUC-JP': {
    head: '# coding: euc-jp \xa4\xa2\n',
    plain: { あ: '\xa4\xa2', 丂: '\x8f\xb0\xa1' },
    odd: { '≒': '\xad\xf0' },
  },
  'EUC-KR': { head: '# coding: euc_kr \xb0\xa1\n', plain: { 가: '\xb0\xa1', 갂: '\x81\x41' } },
  'UTF-8 with stray bytes': {
    head: `# ${'\xc3\xa9'.repeat(40)}\n`,
    plain: { é: '\xc3\xa9', '😀': '\xf0\x9f\x98\x80' },
    odd: { '\ufffd': '\xff' },
  },
  'UTF-8 with a mark': { head: '\xef\xbb\xbf#\n', plain: { é: '\xc3\xa9' }, odd: { '\ufffd': '\xe9' } },
  'UTF-16': {
    head: '\xff\xfe#\0\n\0',
    ascii: utf16,
    plain: { '😀': '\x3d\xd8\x00\xde' },
    odd: { '\ufffd': '\x00\xdc' },
  },
};

test.for(Object.keys(KINDS))('random edits of %s change only their own bytes', (name) => {
  const { head, plain, odd = {}, ascii = bytes } = KINDS[name];
  const pieces = (table) => [
    ...Object.entries(table).map(([text, raw]) => ({ text, raw: bytes(raw) })),
    ...['a', ' ', '\n', '\r\n', '\r'].map((text) => ({ text, raw: ascii(text) })),
  ];
  const run = (table) => fc.array(fc.constantFrom(...pieces(table)), { maxLength: 6 });
  // The brackets keep an edit apart from the text around it, so that there is one right result.
  const [open, close] = ['<<<<<<<<', '>>>>>>>>'].map((text) => ({ text, raw: ascii(text) }));
  const part = fc.record({ kept: run({ ...plain, ...odd }), old: run(plain), now: run(plain) });
  const file = (parts, side) => {
    const all = parts.flatMap((one, index) => {
      const label = { text: String(index).repeat(8), raw: ascii(String(index).repeat(8)) };
      return [label, ...one.kept, open, ...one[side], close];
    });
    const text = contentOf(bytes(head)).text + all.map((piece) => piece.text).join('');
    return { text, raw: Buffer.concat([bytes(head), ...all.map(({ raw }) => raw)]) };
  };
  fc.assert(
    fc.property(fc.array(part, { maxLength: 5 }), (parts) => {
      const [before, after] = [file(parts, 'old'), file(parts, 'now')];
      expect(contentOf(before.raw).text).toBe(before.text);
      expect(rewrite(contentOf(before.raw), after.text)).toEqual(after.raw);
    }),
    { seed: 1252, numRuns: 200 },
  );
});

test.for([
  ['a character that the encoding lacks', 'x = "\xe9"', 'x = "概"', /lacks a character/],
  ['the control character whose byte means the euro', 'x = "\xe9"', 'x = "\x80"', /lacks a character/],
  ['text beyond a coding line for ASCII', '# coding: ascii\n', '# coding: ascii\né', /lacks a character/],
  ['half of a surrogate pair', 'x', 'x\ud800', /lacks a character/],
  ['bytes that would be taken for UTF-8', 'x = "\xe9"', 'x = "Ã©"', /read differently/],
  ['removing a coding line that is needed', '# coding: shift_jis\n"\x82\xa0"', '"あ"', /read differently/],
  ['a coding line that contradicts the bytes', '"\xc3\xa9"', '# coding: latin-1\n"é"', /read differently/],
  ['declaring UTF-8 over other bytes', '# coding: latin-1\n"\xe9"', '# coding: utf-8\n"é"', /read differently/],
  ['a byte-order mark as text', 'x', '\ufeffx', /read differently/],
  ['copying an invalid byte', '\xc3\xa9\xff\n', 'é\ufffd\n\ufffd', /not valid/],
])('%s is refused', ([, before, after, reason]) => {
  expect(rewrite(contentOf(bytes(before)), after)).toMatch(reason);
});

test.for([
  ['a new coding line decides about new text', 'x', '# coding: cp1251\nx = "я"', '# coding: cp1251\nx = "\xff"'],
  ['without its coding line, ASCII goes on as UTF-8', '# coding: latin-1\nx', 'x = "é"', 'x = "\xc3\xa9"'],
  ['a coding line may name what was guessed', '"\x80"', '# coding: cp1252\n"€"', '# coding: cp1252\n"\x80"'],
  [
    'a comment about base64 is no coding line',
    '// encoding: base64\n',
    '// encoding: base64\né',
    '// encoding: base64\n\xc3\xa9',
  ],
  ['the last valid sequence may go', '\xff \xc3\xa9', '\ufffd e', '\xff e'],
])('%s', ([, before, after, written]) => {
  expect(rewrite(contentOf(bytes(before)), after)).toEqual(bytes(written));
});

test('a C file in Windows-1252 is read with its euro sign, and written back with it', async (context) => {
  const lsap = await session(context, { 'a.c': bytes('/* \x80 \x81\x8d\x8f\x90\x9d */\nchar *sign = "\x80";\n') });
  expect((await lsap.ask('symbol', { locate: 'a.c:sign' })).markdown).toContain('"€"');
  await lsap.ask('edit', { locate: 'a.c:sign', operation: 'replace', body: 'char *sign = "€ – €";' });
  expect(fs.readFileSync(`${lsap.root}/a.c`)).toEqual(
    bytes('/* \x80 \x81\x8d\x8f\x90\x9d */\nchar *sign = "\x80 \x96 \x80";\n'),
  );
  expect(
    await lsap.failure('edit', { locate: 'a.c:sign', operation: 'replace', body: 'char *sign = "概";' }),
  ).toMatchObject(failing('unsupported', /a\.c is in windows-1252, which lacks a character/));
});

test('undo gives back bytes that the text does not show', async (context) => {
  const original = bytes('# coding: shift_jis\ndef rate():\n    return "\x87\x90\xfd"\nrate("\xed\x40", rate)\n');
  const lsap = await session(context, { 'a.py': original });
  const read = () => fs.readFileSync(`${lsap.root}/a.py`);
  const first = await renamed(lsap, 'a.py:rate', '表');
  expect(read()).toEqual(bytes(original.toString('latin1').replaceAll('rate', '\x95\x5c')));
  const second = await lsap.ask('edit', { locate: 'a.py:表', operation: 'replace', body: 'def 表():\n    pass' });
  for (const { undo_id } of [second, first]) await lsap.ask('undo', { undo_id });
  expect(read()).toEqual(original);
});
