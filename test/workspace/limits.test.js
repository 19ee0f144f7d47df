import { expect, test } from 'vitest';
import { fixture, referenceLines } from '../support/fixture.js';
import { behindMock, drain } from '../support/mock.js';

const tax = { 'tax.py': 'def rate(): ...\n' };
const livesOn = async (lsap) => expect((await lsap.ask('locate', { locate: 'tax.py:rate' })).position.line).toBe(1);

test.for([
  ['too large', () => `rate()\n${'#'.repeat(17 << 20)}`, /16 MiB/, []],
  [
    'nested too deeply',
    () => `rate()\nx = ${'(lambda: '.repeat(600)}1${')'.repeat(600)}\n`,
    /nested more than 500 deep/,
    [{ file_path: 'big.py', line: 1, reason: 'lsap could not parse this file' }],
  ],
])('a file that is %s is refused by name, and noted in a search', async ([, content, message, undecided], context) => {
  const lsap = await fixture(context, 'none', { ...tax, 'big.py': content() });
  expect(await lsap.failure('outline', { path: 'big.py' })).toMatchObject({
    data: { kind: 'too_large' },
    message: expect.stringMatching(message),
  });
  const answer = await lsap.ask('references', { locate: 'tax.py:rate' });
  expect(referenceLines(answer)).toEqual(['tax.py:1 declaration', ...undecided.map(() => 'big.py:1 call unsure')]);
  expect(answer.meta.undecided).toEqual(undecided);
  expect(answer.meta).toMatchObject({
    complete: false,
    notes: expect.arrayContaining([expect.stringMatching(/^Skipped big\.py/)]),
  });
});

test.for([
  ['a glob', 'search', { query: 'rate', glob: `${'*a'.repeat(30)}*b` }],
  ['a find', 'locate', { locate: { file_path: 'words.txt', find: `${'a '.repeat(990)}b` } }],
])('%s that would match for ever is stopped', async ([, request, params], context) => {
  const files = { ...tax, [`${'a'.repeat(80)}.py`]: 'rate = 1\n', 'words.txt': 'a '.repeat(8_000_000) };
  const lsap = await fixture(context, 'none', files);
  expect(await lsap.failure(request, params)).toMatchObject({ data: { kind: 'too_large' }, message: /Matching/ });
  await livesOn(lsap);
});

test('absurdly nested or ill-typed messages end neither the session nor a request in silence', async (context) => {
  const { lsap, server } = await behindMock(context, { files: tax, client: null, flags: ['--settle'] });
  const deep = `${'['.repeat(200_000)}${']'.repeat(200_000)}`;
  lsap.send(`{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{},"x":${deep}}}`);
  expect((await lsap.waitFor(({ id }) => id === 1)).error).toBeDefined();
  await lsap.initialize();
  lsap.send(`{"jsonrpc":"2.0","id":2,"method":"lsap/locate","params":{"locate":${deep}}}`);
  expect((await lsap.waitFor(({ id }) => id === 2)).error.code).toBe(-32602);
  for (const params of [null, 7, {}, { textDocument: { uri: 7 } }, { textDocument: { uri: lsap.uri('tax.py') } }]) {
    for (const method of ['didOpen', 'didChange', 'didClose']) lsap.notify(`textDocument/${method}`, params);
    for (const method of ['textDocument/publishDiagnostics', '$/progress']) server.notify(method, params);
  }
  server.send('not JSON');
  await Promise.all([drain(lsap, server), drain(server, lsap)]);
  await livesOn(lsap);
});

test('a library file may be read once a server has pointed to it', async (context) => {
  const lsap = await fixture(context, 'pyright', { 'a.py': 'import textwrap\ntextwrap.dedent("")\n' });
  const [{ file_path }] = (await lsap.ask('definition', { locate: 'a.py@dedent' })).items;
  expect((await lsap.ask('outline', { path: file_path })).items.map(({ name }) => name)).toContain('dedent');
  const neighbour = file_path.replace('textwrap', 'shlex');
  expect((await lsap.failure('outline', { path: neighbour })).data.kind).toBe('outside_workspace');
});
