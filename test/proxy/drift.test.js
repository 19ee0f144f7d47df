import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { Buffers } from '../../src/workspace/buffers.ts';
import { LSAP } from '../support/client.js';
import { fixture, project, start } from '../support/fixture.js';
import { behindMock, drain, range } from '../support/mock.js';
import { need, serverCommand } from '../support/servers.js';

const ENCODINGS = ['utf-8', 'utf-16', 'utf-32'];
const widths = { 'utf-8': Buffer.byteLength, 'utf-16': (text) => text.length, 'utf-32': (text) => [...text].length };

/** A model of LSP's positions that shares nothing with the product. One that is not exact is moved back. */
function offsetOf(text, { line, character }, encoding, lineBreak = /(?<=\n|\r(?!\n))/) {
  const lines = `${text}$`.split(lineBreak);
  if (line >= lines.length) return { offset: text.length, isExact: false };
  const content = lines[line].replace(line === lines.length - 1 ? /\$$/ : /\r?\n$|\r$/, '');
  const units = encoding === 'utf-16' ? content.split('') : [...content];
  while (widths[encoding](units.join('')) > character) units.pop();
  const before = units.join('');
  return {
    offset: lines.slice(0, line).join('').length + before.length,
    isExact: widths[encoding](before) === character,
  };
}

/** A strict server knows only LF, and gives up on a range that is not exact. */
function applied(text, change, encoding, isStrict) {
  if (!change.range) return change.text;
  if (text === undefined) return undefined;
  const ends = [change.range.start, change.range.end].map((position) =>
    offsetOf(text, position, encoding, isStrict ? /(?<=\n)/ : undefined),
  );
  if (isStrict && (ends.some(({ isExact }) => !isExact) || ends[0].offset > ends[1].offset)) return undefined;
  const [from, to] = ends.map(({ offset }) => offset).sort((a, b) => a - b);
  return text.slice(0, from) + change.text + text.slice(to);
}

test("a buffer follows any changes, and tells when a server's text may differ", () => {
  const text = fc
    .array(fc.constantFrom('a', 'b', 'c', 'é', '概', '😀', '\n', '\n', '\r\n', '\r'), { maxLength: 12 })
    .map((parts) => parts.join(''));
  const position = fc.record({ line: fc.nat(4), character: fc.nat(5) });
  const changed = fc.option(fc.record({ start: position, end: position }), { freq: 8 });
  const batches = fc.array(fc.array(fc.record({ range: changed, text }), { maxLength: 3 }));
  let promised = 0;
  const property = fc.property(text, batches, fc.constantFrom(...ENCODINGS), (current, all, encoding) => {
    const buffers = Object.assign(new Buffers(), { encoding });
    const path = buffers.open({ uri: 'file:///a', languageId: 'x', version: 0, text: current });
    for (const [version, contentChanges] of all.entries()) {
      const after = (...how) => contentChanges.reduce((so, change) => applied(so, change, ...how), current);
      const agreeing = buffers.change({ textDocument: { uri: 'file:///a', version }, contentChanges });
      const expected = after(encoding);
      expect(buffers.file(path).text).toBe(expected);
      expect(buffers.document('file:///a').version).toBe(version);
      for (const other of agreeing) expect(after(other, 'strict')).toBe(expected);
      if (agreeing.length > 0 && contentChanges.some((change) => change.range)) promised++;
      current = expected;
    }
  });
  fc.assert(property, { seed: 20261224, numRuns: 1500 });
  expect(promised).toBeGreaterThan(20);
});

test.for([
  [{ range: range(0, 0, 1) }],
  [{ range: { start: { line: 0 }, end: { line: 0 } }, text: 'x' }],
  [{ range: range(0, -1, 1), text: 'x' }],
  [{ range: range(0.5, 0, 1), text: 'x' }],
  [null],
])('a notification with the malformed change %j is ignored whole', ([malformed], context) => {
  const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  context.onTestFinished(() => stderr.mockRestore());
  const buffers = new Buffers();
  const path = buffers.open({ uri: 'file:///a', languageId: 'x', version: 1, text: 'one' });
  const contentChanges = [{ range: range(0, 0, 1), text: 'O' }, malformed];
  expect(buffers.change({ textDocument: { uri: 'file:///a', version: 2 }, contentChanges })).toEqual([]);
  expect(buffers.file(path).text).toBe('one');
  expect(stderr.mock.calls.join()).toContain('ignored a malformed change to file:///a');
});

const C_LINE = '/* é概😀 */ int rate(void) { return 1; }';

test.for([
  ['the client offers utf-8', 'utf-8', { offsetEncoding: ['utf-8'] }, []],
  ['the client offers utf-32', 'utf-32', { offsetEncoding: ['utf-32', 'utf-16'] }, []],
  ['its flag says utf-8', 'utf-8', { textDocument: {} }, ['--offset-encoding=utf-8']],
])(
  "lsap's text is the editor's and clangd's when %s, also after a restart",
  async ([, unit, client, flags], context) => {
    need(context, 'clangd');
    const text = `${C_LINE}\n`;
    const lsap = start(context, [...LSAP, '--', ...serverCommand('clangd'), ...flags], {
      cwd: project(context, { 'a.c': text }),
    });
    expect((await lsap.initialize(client)).offsetEncoding).toBe(unit);
    lsap.open('a.c', text, 'c');
    const column = widths[unit](C_LINE.slice(0, C_LINE.indexOf('rate')));
    lsap.change('a.c', 2, { range: range(0, column, 4), text: 'levy' });
    const agree = async () => {
      const hover = await lsap.ask('hover', { locate: 'a.c@<|>levy(void)' });
      expect(hover).toMatchObject({ content: expect.stringContaining('int levy('), meta: { basis: 'server' } });
      const [symbol] = await lsap.request('textDocument/documentSymbol', { textDocument: { uri: lsap.uri('a.c') } });
      expect(symbol.name).toBe('levy');
    };
    await agree();
    process.kill((await lsap.ask('status')).servers[0].pid, 'SIGKILL');
    await expect.poll(async () => (await lsap.ask('status')).servers[0].restarts, { timeout: 30_000 }).toBe(1);
    await agree();
  },
);

test('lsap serve converts columns for a clangd whose flag says utf-8', async (context) => {
  need(context, 'clangd');
  const [clangd, text] = [serverCommand('clangd')[0], `${C_LINE}\n`];
  const servers = ['--server', `${clangd} --offset-encoding=utf-8`, '--server', `${clangd} --offset-encoding=utf-32`];
  const lsap = start(context, [...LSAP, 'serve', ...servers], { cwd: project(context, { 'a.c': text }) });
  await lsap.initialize();
  lsap.open('a.c', text, 'c');
  const column = C_LINE.indexOf('rate');
  lsap.change('a.c', 2, { range: range(0, column, 4), text: 'levy' });
  const hover = await lsap.request('textDocument/hover', lsap.at('a.c', 0, column));
  expect(hover).toMatchObject({ contents: { value: expect.stringContaining('levy') }, range: range(0, column, 4) });
});

test('pylsp, which counts code points, is given the right text before lsap asks it', async (context) => {
  const text = 'mark = "😀😀"; rate = 1\nprint(levy)\n';
  const lsap = await fixture(context, 'pylsp', { 'a.py': text });
  lsap.open('a.py', text, 'python');
  lsap.change('a.py', 2, { range: range(0, text.indexOf('rate'), 4), text: 'levy' });
  await lsap.ask('hover', { locate: 'a.py@print' });
  const symbols = await lsap.request('textDocument/documentSymbol', { textDocument: { uri: lsap.uri('a.py') } });
  expect(symbols.map(({ name }) => name)).toEqual(['mark', 'levy']);
});

test.for([
  ['a regular change', 1, (lsap) => lsap.change('a.py', 2, { range: range(0, 15, 0), text: '#' })],
  ['a column past the end', 2, (lsap) => lsap.change('a.py', 2, { range: range(0, 99, 0), text: '#' })],
  ['a second didOpen', 3, (lsap) => lsap.open('a.py', 'def rate(): ...#\n', 'python')],
])('after %s the server has been sent the whole text %i times', async ([, times, edit], context) => {
  const text = 'def rate(): ...\n';
  const { lsap, server } = await behindMock(context, {
    files: { 'a.py': text },
    capabilities: { hoverProvider: true },
    handlers: { 'textDocument/hover': () => ({ contents: 'The rate.' }) },
  });
  lsap.open('a.py', text, 'python');
  edit(lsap);
  await drain(lsap, server);
  // What the editor sent has passed untouched, and nothing is added until lsap has a question.
  expect(server.received('textDocument/didClose')).toEqual([]);
  await lsap.ask('hover', { locate: 'a.py:rate' });
  const texts = server.received('textDocument/didOpen').map(({ textDocument }) => textDocument.text);
  expect(texts).toEqual([text, ...Array(times - 1).fill('def rate(): ...#\n')]);
});
