// Which grammar a file is read with.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { cli, fixture, project, referenceLines } from '../support/fixture.js';
import { fromModules } from '../support/servers.js';

const PYTHON = 'def marker(): ...\n';
const outline = async (lsap, path) =>
  (await lsap.ask('outline', { path, recursive: true })).items.map((item) => `${item.kind} ${item.path.join('.')}`);

test('a file is known by its extension in any case, its name or its #! line', async (context) => {
  const lsap = await fixture(context, 'none', {
    'lower.py': PYTHON,
    'UPPER.PY': PYTHON,
    SConstruct: PYTHON,
    'bin/direct': `#!/usr/bin/python3.11\n${PYTHON}`,
    'bin/through-env': '#!/usr/bin/env -S node --no-warnings\nfunction marker() {}\n',
    'bin/unknown': `#!/usr/bin/awk -f\n${PYTHON}`,
    'notes.txt': PYTHON,
    README: PYTHON,
  });
  const { items } = await lsap.ask('search', { query: 'marker' });
  expect(items.map((item) => item.file_path).sort()).toEqual([
    'SConstruct',
    'UPPER.PY',
    'bin/direct',
    'bin/through-env',
    'lower.py',
  ]);
});

test("the editor's language id wins across families, and the extension within one", async (context) => {
  const lsap = await fixture(context, 'none', { 'notes.txt': '', 'odd.js': '', 'view.tsx': '' });
  lsap.open('notes.txt', PYTHON, 'python');
  lsap.open('odd.js', PYTHON, 'python');
  lsap.open('view.tsx', 'const View = () => <a>{`${1}`}</a>;\nclass After {}\n', 'typescript');
  expect(await outline(lsap, 'notes.txt')).toEqual(['function marker']);
  expect(await outline(lsap, 'odd.js')).toEqual(['function marker']);
  expect(await outline(lsap, 'view.tsx')).toEqual(['function View', 'class After']);
});

test('a header is C++ if it looks it, and both languages see its names', async (context) => {
  const lsap = await fixture(context, 'none', {
    'plain.h':
      '/* Not a class: see std::map. */\nstruct node { int class; };\nint new(struct node *template);\nint shared(void);\n',
    'classy.h': '#include "plain.h"\nclass Cart {\n  int total() { return shared(); }\n};\n',
    'shared.c': '#include "plain.h"\nint shared(void) { return 1; }\n',
  });
  expect(await outline(lsap, 'plain.h')).toEqual([
    'struct node',
    'field node.class',
    'function new',
    'function shared',
  ]);
  expect(await outline(lsap, 'classy.h')).toEqual(['class Cart', 'method Cart.total']);
  expect(referenceLines(await lsap.ask('references', { locate: 'shared.c:shared' }))).toEqual([
    'classy.h:3 call',
    'plain.h:4 declaration',
    'shared.c:2 declaration',
  ]);
});

test('the grammar folder in docs/languages.md works as written', async (context) => {
  const page = fs.readFileSync(new URL('../../docs/languages.md', import.meta.url), 'utf8');
  const fenced = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(page)[1];
  const { wasm, queries } = JSON.parse(fenced('json'));
  const grammar = project(context, {
    'language.json': fenced('json'),
    [queries[0]]: fenced('scheme'),
    [wasm]: fs.readFileSync(fromModules(`@vscode/tree-sitter-wasm/wasm/${wasm}`)),
  });
  const root = project(context, {
    'tax.ps1': '# The tax rate.\nfunction Get-Rate {\n  return 1\n}\n',
    'cart.ps1': 'function Get-Total {\n  # Get-Rate\n  Get-Rate\n}\n',
  });
  const ask = async (...words) =>
    JSON.parse((await cli(root, [...words, '--grammar', grammar, '--no-server', '--json'])).stdout);
  expect((await ask('outline', 'tax.ps1')).items).toMatchObject([{ name: 'Get-Rate', kind: 'function' }]);
  expect((await ask('search', 'Total')).items).toMatchObject([{ name: 'Get-Total', file_path: 'cart.ps1' }]);
  expect(referenceLines(await ask('references', 'tax.ps1:Get-Rate'))).toEqual([
    'cart.ps1:3 call',
    'tax.ps1:2 declaration',
  ]);
  expect((await ask('symbol', 'cart.ps1:Get-Total')).call_hierarchy.outgoing).toMatchObject([{ name: 'Get-Rate' }]);
});
