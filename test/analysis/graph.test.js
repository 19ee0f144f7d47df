import { expect, test } from 'vitest';
import { callersProject } from '../support/callers.js';
import { fixture } from '../support/fixture.js';

test.for([
  ['clangd', 'c'],
  ['rust-analyzer', 'rust'],
])('calls are followed on %s', async ([backend, language], context) => {
  const { files, locate, path } = callersProject(language);
  const lsap = await fixture(context, backend, files(['alpha']));
  expect(await lsap.ask('relation', { source: `${path('alpha')}:alpha`, target: locate })).toMatchObject({
    chains: [[{ name: 'alpha' }, { name: 'rate', file_path: locate.split(':')[0] }]],
    meta: { complete: true },
  });
});

test('without a grammar, callers come from the server, and callees are said to be unknown', async (context) => {
  const text =
    'module m\ncontains\nsubroutine rate()\nend subroutine\nsubroutine total()\n  call rate()\nend subroutine\nend module\n';
  const lsap = await fixture(context, 'fortls', { 'm.f90': text });
  const { items_incoming, meta } = await lsap.ask('callHierarchy', { locate: 'm.f90:rate' });
  expect(items_incoming.map(({ name }) => name)).toEqual(['total']);
  expect(meta).toMatchObject({ complete: false, notes: [expect.stringContaining('Callees are unknown')] });
  expect((await lsap.ask('relation', { source: 'm.f90:total', target: 'm.f90:rate' })).chains).toHaveLength(1);
});
