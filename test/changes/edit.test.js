import { expect, test } from 'vitest';
import { findingLines } from '../support/changes.js';
import { fixture } from '../support/fixture.js';
import { shopBackends, shops } from '../support/shop.js';

test.for(shopBackends.filter(([backend]) => !['none', 'pylsp'].includes(backend)))(
  'an edit reports what it broke in dependent files, and undo what it mended (%s)',
  async ([backend, language, extension], context) => {
    // Python's base method must not be inferred to return an integer.
    const lsap = await fixture(context, backend, shops[language].replace('return 0\n', 'return 0.0\n'));
    const body = { py: 'def rate():\n    return 0.2', ts: 'export function rate(): number { return 1; }' }[extension];
    const { diagnostics, undo_id } = await lsap.ask('edit', {
      locate: `tax.${extension}:rate`,
      operation: 'replace',
      body,
    });
    const broken = [`cart.${extension}:${{ py: 11, ts: 9 }[extension]} Error`, `shop.${extension}:7 Error`];
    expect(findingLines(diagnostics.introduced)).toEqual(broken);
    const undone = await lsap.ask('undo', { undo_id });
    expect([undone.diagnostics.introduced, findingLines(undone.diagnostics.resolved)]).toEqual([[], broken]);
  },
);

test('among 500 files with errors, only the new one is listed, and moved ones are not new', async (context) => {
  const files = Object.fromEntries(
    Array.from({ length: 500 }, (_, n) => [`use${n}.py`, 'from tax import rate\nrate(missing)\n']),
  );
  const lsap = await fixture(context, 'pyright', { ...files, 'tax.py': 'def rate(x): ...\nold\n' });
  const answer = await lsap.ask('edit', {
    locate: 'tax.py:rate',
    operation: 'replace',
    body: 'def rate(x):\n    return new',
    timeout: 150,
  });
  expect(findingLines(answer.diagnostics.introduced)).toEqual(['tax.py:2 Error']);
  expect(answer.diagnostics).toMatchObject({ resolved: [], unchanged: 502 });
  expect(answer.markdown).toContain('502 earlier problems left');
});
