import fs from 'node:fs';
import { expect, test } from 'vitest';
import { callersProject, callsOf, serverLanguages } from '../support/callers.js';
import { LSAP } from '../support/client.js';
import { cli, fixture, project, referenceLines } from '../support/fixture.js';
import { behindMock, range } from '../support/mock.js';

const places = ({ items }) =>
  items.map(({ location: { file_path, range } }) => `${file_path}:${range.start.line}:${range.start.character}`);

const AFTER_EMOJI = {
  typescript: (call) => `/* 😀😀 */ ${call}`,
  python: (call) => `"😀😀" and ${call}`,
};

test.for(Object.entries(serverLanguages))(
  '%s: emoji before a name do not move it',
  async ([backend, language], context) => {
    const { files, locate, path, text } = callersProject(language);
    const content = text('alpha', 0, AFTER_EMOJI[language] ?? AFTER_EMOJI.typescript);
    const capabilities = { general: { positionEncodings: ['utf-8', 'utf-16'] } };
    const lsap = await fixture(context, backend, { ...files(['alpha']), [path('alpha')]: content }, { capabilities });
    const answer = await lsap.ask('references', { locate: `${path('alpha')}@rate`, include_declaration: false });
    expect(places(answer)).toEqual([`${path('alpha')}:2:${content.split('\n')[1].indexOf('rate') + 1}`]);
    expect(answer.meta).toMatchObject({ complete: true, basis: expect.not.stringMatching('syntax') });
    expect(await callsOf(lsap, locate)).toEqual(['alpha:2']);
  },
);

test.for([
  ['utf-8', 8],
  ['utf-16', 4],
  ['utf-32', 2],
])('columns in %s are followed and translated', async ([positionEncoding, column], context) => {
  const { lsap, server } = await behindMock(context, {
    capabilities: { positionEncoding, referencesProvider: true },
    handlers: { 'textDocument/references': ({ textDocument: { uri } }) => [{ uri, range: range(0, column + 1, 4) }] },
  });
  lsap.open('a.nim', '😀😀 old', 'nim');
  lsap.change('a.nim', 2, { range: range(0, column + 1, 3), text: 'rate' });
  expect(places(await lsap.ask('references', { locate: 'a.nim@rate' }))).toEqual(['a.nim:1:6']);
  expect(server.received('textDocument/references')[0].position.character).toBe(column + 1);
});

test('20,000 files, few descriptors, a symlink loop and an unreadable file give a right answer', async (context) => {
  const filler = Array.from({ length: 20_000 }, (_, index) => [`d${index % 200}/f${index}.py`, `x = ${index}\n`]);
  const root = project(context, {
    ...Object.fromEntries(filler),
    ...callersProject('python').files(['alpha', 'secret']),
  });
  fs.symlinkSync(root, `${root}/d0/loop`);
  fs.symlinkSync('self.py', `${root}/self.py`);
  fs.chmodSync(`${root}/secret.py`, 0);
  // Root reads any file unless it gives up that power.
  const plain = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override,-dac_read_search'] : [];
  const command = ['sh', '-c', 'ulimit -n 256 && exec "$@"', 'sh', ...plain, ...LSAP];
  const answer = JSON.parse((await cli(root, ['references', 'rate', '--no-server', '--json'], { command })).stdout);
  expect(referenceLines(answer)).toEqual(['alpha.py:2 call', 'tax.py:1 declaration']);
  expect(answer.meta).toMatchObject({ complete: false, notes: ['Skipped secret.py: unreadable.'] });
});
