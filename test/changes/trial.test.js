import { expect, test } from 'vitest';
import { failing, findingLines, read } from '../support/changes.js';
import { cli, fixture, project } from '../support/fixture.js';
import { mcpClient } from '../support/mcp.js';
import { behindMock } from '../support/mock.js';
import { contentsOf, filesOf } from '../support/project.js';
import { expectChange, sideOf } from '../support/signatures.js';

const timeout = 150;
const TSCONFIG = { 'tsconfig.json': '{"compilerOptions": {"strict": true, "lib": ["es2020"], "types": []}}' };
const typescript = {
  language: 'typescript',
  tax: 'tax.ts',
  shop: 'shop.ts',
  files: {
    ...TSCONFIG,
    'tax.ts': 'export function rate(region: string): number {\n  return region.length;\n}\n',
    'shop.ts': "import { rate } from './tax';\nexport const total: number = rate('eu');\n",
  },
  body: 'export function rate(onTrial: string): string {\n  return onTrial;\n}',
};
const python = {
  language: 'python',
  tax: 'tax.py',
  shop: 'shop.py',
  files: {
    'tax.py': 'def rate(region: str) -> int:\n    return 1\n',
    'shop.py': 'from tax import rate\ntotal: int = rate("eu")\n',
  },
  body: 'def rate(onTrial: str) -> str:\n    return onTrial',
};

test.for([
  ['typescript7', typescript],
  ['pyright', python],
])(
  '%s tries a change, and the editor never sees it',
  async ([backend, { language, tax, shop, files, body }], context) => {
    const lsap = await fixture(context, backend, files);
    // The error is on the third line only in the editor's unsaved text.
    lsap.open(shop, `\n${files[shop]}`, language);
    const edit = { locate: `${tax}:rate`, operation: 'replace', body, timeout };
    const trial = lsap.ask('edit', { ...edit, dry_run: true, check: true, format: 'json' });
    let isOver = false;
    void trial.finally(() => (isOver = true));
    const onRate = lsap.at(shop, 2, files[shop].split('\n')[1].indexOf('rate'));
    const hovers = [];
    while (!isOver)
      hovers.push(
        await lsap.request('textDocument/hover', onRate),
        await lsap.ask('hover', { locate: `${tax}:rate`, timeout }),
      );
    const { diagnostics, applied } = await trial;
    expect([applied, findingLines(diagnostics.introduced)]).toEqual([false, [`${shop}:3 Error`]]);
    expect(JSON.stringify(hovers)).toContain('region');
    expect(JSON.stringify(hovers)).not.toContain('onTrial');

    await expect(lsap.ask('edit', { ...edit, require_clean: true })).rejects.toMatchObject(
      failing('unsupported', /would add 1 error: shop/),
    );
    expect(lsap.received('textDocument/publishDiagnostics').flatMap((one) => one.diagnostics)).toEqual([]);
    expect(lsap.received('workspace/applyEdit')).toEqual([]);
    expect(contentsOf(lsap.root)).toEqual(files);

    // Only the end of a batch has to be clean.
    lsap.notify('textDocument/didClose', { textDocument: { uri: lsap.uri(shop) } });
    const first = { ...edit, timeout: undefined };
    const mend = {
      locate: `${shop}:total`,
      operation: 'replace',
      body: files[shop].split('\n')[1].replace(/number|int/, (type) => (type === 'int' ? 'str' : 'string')),
    };
    const changes = [
      { request: 'edit', params: first },
      { request: 'rename', params: { locate: `${tax}:rate`, new_name: 'vat' } },
    ];
    await expect(lsap.ask('batch', { changes, require_clean: true, timeout })).rejects.toThrow(/would add 1 error/);
    changes.splice(1, 0, { request: 'edit', params: mend });
    expect(await lsap.ask('batch', { changes, require_clean: true, timeout })).toMatchObject({
      applied: true,
      diagnostics: { introduced: [] },
    });
    expect(read(lsap, shop)).toMatch(/total: str\w* = vat\(/);
  },
);

test.for([
  ['typescript7', typescript],
  ['pyright', python],
])('%s finds no false error in a move that is only tried', async ([backend, { tax, shop, files }], context) => {
  const lsap = await fixture(context, backend, files);
  const move = { path: tax, to: `rates/${tax}`, timeout };
  const { diagnostics, meta } = await lsap.ask('move', { ...move, dry_run: true, check: true });
  expect([diagnostics.introduced, contentsOf(lsap.root)]).toEqual([[], files]);
  expect(meta.complete).toBe(!diagnostics.syntax_only_paths.includes(shop));
  expect(await lsap.ask('move', { ...move, require_clean: true })).toMatchObject({
    applied: true,
    diagnostics: { introduced: [], syntax_only_paths: [] },
    meta: { complete: true },
  });
});

test('rust-analyzer tries a change, and what only the compiler finds takes it back', async (context) => {
  const files = {
    'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
    'src/lib.rs': 'pub fn rate(_a: u8) {}\npub fn total() {\n    rate(1);\n}\n',
  };
  const lsap = await fixture(context, 'rust-analyzer', files);
  const edit = { locate: 'src/lib.rs:rate', operation: 'replace', timeout };
  const { diagnostics, meta } = await lsap.ask('edit', {
    ...edit,
    body: 'pub fn rate() {}',
    dry_run: true,
    check: true,
  });
  expect([findingLines(diagnostics.introduced), meta.complete]).toEqual([['src/lib.rs:3 Error'], false]);
  const body = 'pub fn rate(_a: u8) { struct S; let s = S; let _t = s; let _u = s; }';
  await expect(lsap.ask('edit', { ...edit, body, require_clean: true })).rejects.toThrow(/moved value/);
  expect(read(lsap, 'src/lib.rs')).toBe(files['src/lib.rs']);
});

test.for([
  [
    'typescript7',
    { locate: 'a.ts:Shape.area', parameters: 'b, a' },
    `
    //- tsconfig.json
    ${TSCONFIG['tsconfig.json']}
    //- a.ts
    export interface Shape { area(⟦a: number, b: string→b: string, a: number⟧): number }
    export const dot: Shape = { area: (⟦a, b→b, a⟧) => a + b.length };
    export class Box implements Shape { area(⟦a: number, b: string→b: string, a: number⟧) { return a; } }
    //- b.ts
    import { Box, dot } from './a';
    /** See {@link Box.area}. */
    [dot, new Box()].map((one) => one.area(⟦1, 'x'→'x', 1⟧));`,
  ],
  [
    'pyright',
    { locate: 'a.py:Box', parameters: 'b, a' },
    `
    //- a.py
    class Box:
        def __init__(self, ⟦a: int, b: str→b: str, a: int⟧): pass
    class Cube(Box):
        def __init__(self, a: int, b: str): super().__init__(⟦a, b→b, a⟧)
    class Heir(Box): pass
    //- b.py
    from a import Box, Cube, Heir
    boxes: list[Box] = [Box(⟦1, "x"→"x", 1⟧), Cube(1, "x"), Heir(⟦1→a=1⟧, b="x")]`,
  ],
])('%s helps to change a signature', async ([backend, params, files], context) => {
  await expectChange(await fixture(context, backend, sideOf(files, 'old')), files, params);
});

test('a server that the editor uses never gets text on trial, even with a syntax error', async (context) => {
  const capabilities = { diagnosticProvider: {} };
  const handlers = { 'textDocument/diagnostic': () => ({ kind: 'full', items: [] }) };
  const { lsap, server } = await behindMock(context, { capabilities, handlers, files: python.files });
  const edit = { locate: 'tax.py:rate', operation: 'replace', body: 'def rate(onTrial', dry_run: true, check: true };
  const { needs_force, diagnostics } = await lsap.ask('edit', edit);
  expect([needs_force, diagnostics.introduced.length > 0]).toEqual([true, true]);
  expect(JSON.stringify([server.messages, lsap.received('textDocument/publishDiagnostics')])).not.toContain('onTrial');
});

test('formats a symbol or a file, organizes imports, and extracts a function', async (context) => {
  const files = filesOf(`
    //- tsconfig.json
    ${TSCONFIG['tsconfig.json']}
    //- a.ts
    import { z, y } from './b';
    export function one( ) {
      return   y+1;
    }
    export function two( ) {
      return   2*3;
    }
    //- b.ts
    export const y = 1, z = 2;
  `);
  const lsap = await fixture(context, 'typescript-language-server', files);
  await lsap.ask('format', { locate: 'a.ts:one', timeout });
  const once = files['a.ts'].replace('one( )', 'one()').replace('  y+1', 'y + 1');
  expect(read(lsap, 'a.ts')).toBe(once);
  await lsap.ask('format', { path: 'a.ts', timeout });
  expect(read(lsap, 'a.ts')).toBe(once.replace('two( )', 'two()').replace('  2*3', '2 * 3'));
  expect(await lsap.ask('format', { path: 'a.ts', timeout })).toMatchObject({ applied: false, diff: '' });

  await lsap.ask('codeActions', { locate: 'a.ts', kinds: ['source.removeUnusedImports'], apply: true, timeout });
  const tidy = read(lsap, 'a.ts');
  expect(tidy).toMatch(/^import { y } from/);
  const { actions } = await lsap.ask('codeActions', {
    locate: 'a.ts@2 * 3',
    kinds: ['refactor.extract.function'],
    timeout,
  });
  const { action_id, diff } = actions.find(({ title }) => /module/.test(title));
  expect([diff, read(lsap, 'a.ts')]).toEqual([expect.stringContaining('+function newFunction'), tidy]);
  const { undo_id } = await lsap.ask('codeActions', { action_id, timeout });
  expect(read(lsap, 'a.ts')).toContain('return newFunction();');
  await lsap.ask('undo', { undo_id, timeout });
  expect(read(lsap, 'a.ts')).toBe(tidy);
});

test('pyright organizes imports, which it does only by a command', async (context) => {
  const lsap = await fixture(context, 'pyright', { 'a.py': 'import sys\nimport os\n' });
  const { markdown } = await lsap.ask('codeActions', {
    path: 'a.py',
    kinds: ['source.organizeImports'],
    apply: true,
    timeout,
  });
  expect(markdown).toContain('```diff');
  expect(read(lsap, 'a.py')).toBe('import os\nimport sys\n');
});

test('gopls extracts a variable by a command', async (context) => {
  const files = {
    'go.mod': 'module p\n\ngo 1.19\n',
    'a.go': 'package p\n\nfunc F(a int) int {\n\treturn F(a * 2)\n}\n',
  };
  const lsap = await fixture(context, 'gopls', files);
  const { actions } = await lsap.ask('codeActions', { locate: 'a.go@a * 2', kinds: ['refactor.extract'], timeout });
  const { action_id, diff } = actions.find(({ title }) => /variable/.test(title));
  expect([diff, contentsOf(lsap.root)]).toEqual([expect.stringContaining(':= a * 2'), files]);
  const { undo_id } = await lsap.ask('codeActions', { action_id, timeout });
  expect(read(lsap, 'a.go')).toContain(':= a * 2');
  await lsap.ask('undo', { undo_id, timeout });
  expect(contentsOf(lsap.root)).toEqual(files);
});

test('maps and lists of changes pass through the command line and MCP', async (context) => {
  const root = project(context, { 'a.py': 'def f(a): pass\nf(1)\n' });
  const run = (args, input) => cli(root, [...args, '--no-server', '--no-daemon'], { input });
  await run([
    'change-signature',
    'f',
    'x, b, c',
    '--renamed',
    '{"a": "x"}',
    '--values',
    'b=dict(k=1, l=2)',
    '--values',
    'c=3',
  ]);
  await run(['batch', '-'], JSON.stringify([{ request: 'rename', params: { locate: 'f', new_name: 'g' } }]));
  expect(contentsOf(root)).toEqual({ 'a.py': 'def g(x, b, c): pass\ng(1, dict(k=1, l=2), 3)\n' });
  const client = await mcpClient(context, root, ['--no-server', '--no-daemon', '--tools', 'batch,change_signature']);
  const params = { locate: 'g', parameters: 'y', renamed: { x: 'y' }, force: true };
  await client.text('change_signature', params);
  await client.text('batch', { changes: [{ request: 'rename', params: { locate: 'g', new_name: 'h' } }] });
  expect(contentsOf(root)).toEqual({ 'a.py': 'def h(y): pass\nh(1)\n' });
});
