import { expect, test } from 'vitest';
import { cli, fixture, project } from '../support/fixture.js';
import { behindMock } from '../support/mock.js';
import { writeFiles } from '../support/project.js';

const sourcesIn = async (lsap, file_path) =>
  (await lsap.ask('diagnostics', { file_path, min_severity: 'Error' })).items.map(({ source }) => source);

const setLinters = (lsap, enabled) => {
  const plugins = { pyflakes: { enabled }, pycodestyle: { enabled: false }, mccabe: { enabled: false } };
  lsap.notify('workspace/didChangeConfiguration', { settings: { pylsp: { plugins } } });
};

test('pylsp without linters hides no syntax error, and with them none is told twice', async (context) => {
  const lsap = await fixture(context, 'pylsp', { 'bad.py': 'def f(:\n    pass\n', 'good.py': 'def f(): ...\n' });
  setLinters(lsap, false);
  expect(await sourcesIn(lsap, 'bad.py')).toEqual(['syntax']);
  expect(await lsap.ask('diagnostics', { file_path: 'good.py' })).toMatchObject({
    markdown: '# Diagnostics of good.py: no syntax errors\n',
    meta: { notes: [expect.stringContaining('pyflakes')] },
  });
  const broken = { locate: 'good.py:f', operation: 'replace', body: 'def f(:', force: true };
  const { diagnostics, undo_id } = await lsap.ask('edit', broken);
  expect(diagnostics.introduced).toMatchObject([{ file_path: 'good.py', source: 'syntax' }]);
  expect(diagnostics.syntax_only_paths).toEqual(['good.py', 'bad.py']);

  setLinters(lsap, true);
  expect(await sourcesIn(lsap, 'bad.py')).toEqual(['pyflakes']);
  expect((await lsap.ask('undo', { undo_id })).markdown).toContain('No new problems.');
});

test('bash-language-server without ShellCheck hides no syntax error', async (context) => {
  const lsap = await fixture(context, 'bash-language-server', { 'a.sh': 'if true; then\n  echo\n', 'b.sh': 'echo\n' });
  lsap.notify('workspace/didChangeConfiguration', { settings: { bashIde: { shellcheckPath: '' } } });
  expect(await sourcesIn(lsap, 'a.sh')).toEqual(['syntax']);
  expect(await lsap.ask('diagnostics', { file_path: 'b.sh' })).toMatchObject({
    items: [],
    syntax_only_paths: ['b.sh'],
  });
});

test('pyright overrules the grammar, except where it is told to ignore files', async (context) => {
  const lsap = await fixture(context, 'pyright', {
    'pyrightconfig.json': '{ "pythonVersion": "3.13", "ignore": ["old"] }',
    'new.py': 'def f[T = int](a: T) -> T: return a\n',
    'bad.py': 'def f(a b): ...\n',
    'old/bad.py': 'def f(a b): ...\n',
  });
  const { items, markdown } = await lsap.ask('diagnostics', { min_severity: 'Error' });
  expect([...new Set(items.map(({ file_path, source }) => `${file_path} ${source}`))]).toEqual([
    'bad.py Pyright',
    'old/bad.py syntax',
  ]);
  expect(markdown).toContain('\n\nChecked for syntax only: old/bad.py.\n');
});

test('TypeScript does not vouch for unchecked JavaScript or for a component', async (context) => {
  const lsap = await fixture(context, 'typescript7', {
    'tsconfig.json': '{ "compilerOptions": { "allowJs": true, "noEmit": true } }',
    'tax.ts': 'export function rate() {}\n',
    'cart.js': 'import { rate } from "./tax";\nrate();\n',
    'Cart.riot': '<script>import { rate } from "./tax"</script>\n',
  });
  const body = 'export function rate(_: string) {}';
  const { markdown } = await lsap.ask('edit', { locate: 'tax.ts:rate', operation: 'replace', body });
  expect(markdown).toContain(
    'Found nothing new, but could not check everything. Checked 2 files.\nChecked for syntax only: cart.js.\nNot checked: Cart.riot.\n',
  );
});

test('a syntax error is told even if the server says nothing', async (context) => {
  const { lsap } = await behindMock(context, { files: { 'a.py': 'def f(:\n' } });
  const { items, partial } = await lsap.ask('diagnostics', { file_path: 'a.py', timeout: 3 });
  expect([items, partial]).toMatchObject([[{ source: 'syntax' }], true]);
});

test('the hook says what it could not check', async (context) => {
  const root = project(context, {
    'tax.ts': 'export function rate() {}\n',
    'cart.js': 'import { rate } from "./tax";\n',
    'Cart.riot': '<script>import { rate } from "./tax"</script>\n',
    'notes.md': 'import the tax\n',
  });
  const hook = async (...words) => (await cli(root, ['hook', ...words, '--no-server'])).stdout;
  const shortfall = 'Checked for syntax only: cart.js, tax.ts.\nNot checked: Cart.riot.\n';
  expect([await hook('--before', 'tax.ts'), await hook('notes.md')]).toEqual(['', '']);
  expect(await hook('tax.ts')).toBe(shortfall);
  writeFiles(root, { 'tax.ts': 'export function rate() {\n' });
  expect(await hook('tax.ts')).toBe(`New problems: 1\n- tax.ts:1 error: Missing "}"\n${shortfall}`);
});
