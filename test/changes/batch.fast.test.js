import { expect, test } from 'vitest';
import { failing, findingLines, read } from '../support/changes.js';
import { contentsOf, filesOf } from '../support/project.js';
import { session } from '../support/session.js';

const PROJECT = filesOf(`
  //- tax.py
  def rate(region):
      return 1
  //- shop.py
  from tax import rate

  print(rate("eu"))
`);
const step = (request, params) => ({ request, params });
const rename = step('rename', { locate: 'tax.py:rate', new_name: 'vat' });

test('a reason that several steps share is given once', async (context) => {
  const lsap = await session(context, { 'a.py': 'def f(a, b): pass\nhooks = [f]\n' });
  const changes = ['b, a', 'a, b, c=1'].map((parameters) => step('changeSignature', { locate: 'f', parameters }));
  const { risks } = await lsap.ask('batch', { changes, dry_run: true });
  expect(risks).toEqual([expect.stringMatching(/^Steps 1, 2: 1 place cannot be changed safely: a.py:2/)]);
});

test('each step sees the one before, and one undo takes back all', async (context) => {
  const lsap = await session(context, PROJECT);
  const changes = [
    rename,
    step('edit', { locate: 'tax.py:vat', operation: 'insert_after', body: 'def home():\n    return vat("de")' }),
    step('changeSignature', { locate: 'vat', parameters: 'year, region', values: { year: '2025' } }),
  ];
  const preview = await lsap.ask('batch', { changes, dry_run: true });
  expect(contentsOf(lsap.root)).toEqual(PROJECT);
  const result = await lsap.ask('batch', { changes });
  expect(result).toMatchObject({
    applied: true,
    diff: preview.diff,
    files: ['shop.py', 'tax.py'],
    meta: { complete: true },
  });
  expect(contentsOf(lsap.root)).toEqual({
    'tax.py': 'def vat(year, region):\n    return 1\n\n\ndef home():\n    return vat(2025, "de")\n',
    'shop.py': 'from tax import vat\n\nprint(vat(2025, "eu"))\n',
  });
  const back = await lsap.ask('undo', { undo_id: result.undo_id, dry_run: true });
  expect([back.applied, back.markdown]).toEqual([false, expect.stringMatching(/tax.py\n\n```diff[^]*\+def rate/)]);
  const undone = await lsap.ask('undo', { undo_id: result.undo_id });
  expect(undone.markdown).toMatch(/tax.py\n\nTo redo/);
  expect(contentsOf(lsap.root)).toEqual(PROJECT);
});

test('a step that fails leaves nothing written', async (context) => {
  const lsap = await session(context, PROJECT);
  for (const [second, error] of [
    [step('edit', { locate: 'tax.py:rate', operation: 'delete' }), { data: { kind: 'not_found', step: 2 } }],
    [step('edit', { locate: 'tax.py:vat', operation: 'delete' }), failing('unsupported', /Step 2: vat is used at/)],
    [
      step('edit', { locat: 'tax.py:vat' }),
      { code: -32602, message: expect.stringMatching(/Step 2 .*Did you mean locate/) },
    ],
    [step('format', { path: 'tax.py' }), failing('unsupported', /Step 2 \(format\).*takes a server/)],
    [step('rename', { ...rename.params, dry_run: true }), { message: expect.stringMatching(/whole batch/) }],
    [step('undo', {}), { code: -32602 }],
  ])
    await expect(lsap.ask('batch', { changes: [rename, second] })).rejects.toMatchObject(error);
  expect(contentsOf(lsap.root)).toEqual(PROJECT);
  expect(await lsap.ask('references', { locate: 'tax.py:rate' })).toMatchObject({ total: 3 });
});

test('a step may be forced alone, and its leftovers have their final lines', async (context) => {
  const lsap = await session(context, { 'a.py': 'def f(a, b): pass\ng = f\n' });
  const { leftovers } = await lsap.ask('batch', {
    changes: [
      step('changeSignature', { locate: 'f', parameters: 'b, a', force: true }),
      step('edit', { locate: 'f', operation: 'insert_before', body: 'N = 1' }),
    ],
  });
  const [{ location, code }] = leftovers;
  expect([code, read(lsap, 'a.py').split('\n')[location.range.start.line - 1]]).toEqual(['g = f', 'g = f']);
});

test('a later step sees a file that an earlier one has moved', async (context) => {
  const files = { 'A.java': 'class A {\n  int n;\n}\n' };
  const lsap = await session(context, files);
  const changes = [
    step('rename', { locate: 'A', new_name: 'B' }),
    step('rename', { locate: 'B.java:B', new_name: 'C' }),
    step('rename', { locate: 'C.java:C.n', new_name: 'm' }),
  ];
  const { undo_id } = await lsap.ask('batch', { changes });
  expect(contentsOf(lsap.root)).toEqual({ 'C.java': 'class C {\n  int m;\n}\n' });
  await lsap.ask('undo', { undo_id });
  expect(contentsOf(lsap.root)).toEqual(files);
});

test('moves chain with other steps, through folders that exist only in the batch', async (context) => {
  const files = {
    'old/tax.ts': 'export const rate = (a: number) => a;\n',
    'shop.ts': "import { rate } from './old/tax';\nrate(1);\n",
  };
  const lsap = await session(context, files);
  const changes = [
    step('move', { path: 'old/tax.ts', to: 'mid/vat.ts' }),
    step('move', { path: 'mid', to: 'old' }),
    step('changeSignature', { locate: 'old/vat.ts:rate', parameters: 'a, b: number', values: { b: '2' } }),
  ];
  const { undo_id } = await lsap.ask('batch', { changes });
  expect(contentsOf(lsap.root)).toEqual({
    'old/vat.ts': 'export const rate = (a: number, b: number) => a;\n',
    'shop.ts': "import { rate } from './old/vat';\nrate(1, 2);\n",
  });
  await lsap.ask('undo', { undo_id });
  expect(contentsOf(lsap.root)).toEqual(files);
});

test('steps that cancel each other are no change', async (context) => {
  const lsap = await session(context, PROJECT);
  const changes = [rename, step('rename', { locate: 'vat', new_name: 'rate' })];
  expect(await lsap.ask('batch', { changes })).toMatchObject({ applied: false, diff: '' });
});

test('without a server, check and require_clean see syntax errors, and force does not overrule them', async (context) => {
  const lsap = await session(context, PROJECT);
  const edit = { locate: 'tax.py:rate', operation: 'replace', body: 'def rate(region):\n    return (1 +', force: true };
  const { diagnostics } = await lsap.ask('edit', { ...edit, dry_run: true, check: true });
  expect([findingLines(diagnostics.introduced).length > 0, diagnostics.syntax_only_paths]).toEqual([
    true,
    ['tax.py', 'shop.py'],
  ]);
  await expect(lsap.ask('edit', { ...edit, require_clean: true })).rejects.toMatchObject({
    data: { applied: false, diagnostics },
  });
  expect(contentsOf(lsap.root)).toEqual(PROJECT);
});
