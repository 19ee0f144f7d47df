import { describe, expect, test } from 'vitest';
import { callersProject, serverLanguages } from '../support/callers.js';
import { failing, findingLines, read } from '../support/changes.js';
import { cli, fixture, project } from '../support/fixture.js';
import { behindMock, drain, range } from '../support/mock.js';
import { contentsOf, writeFiles } from '../support/project.js';

const errorsIn = async (lsap, file_path, notes = []) => {
  const { items, meta } = await lsap.ask('diagnostics', { file_path, min_severity: 'Error' });
  expect(meta).toEqual({ basis: 'server', complete: notes.length === 0, notes });
  return [...new Set(findingLines(items))];
};

describe.for(Object.entries(serverLanguages))('%s', ([backend, language]) => {
  const { files, path, text, home } = callersProject(language);
  const [good, bad] = [text('alpha'), text('alpha', 0, () => 'missing')];
  const error = [`${path('alpha')}:2 Error`];

  test('an error that is fixed on disk and put back shows as one, none, one', async (context) => {
    const lsap = await fixture(context, backend, { ...files(['alpha', 'beta']), [path('alpha')]: bad });
    expect(await errorsIn(lsap, path('beta'))).toEqual([]);
    for (const content of [bad, good, bad]) {
      writeFiles(lsap.root, { [path('alpha')]: content });
      expect(await errorsIn(lsap, path('alpha'))).toEqual(content === bad ? error : []);
    }
    expect(await errorsIn(lsap)).toEqual(error);
  });

  test("they belong to the editor's text", async (context) => {
    const lsap = await fixture(context, backend, files(['alpha']));
    lsap.open(path('alpha'), good, language);
    // Only the compiler finds an unknown name in Rust, and it reads the disk.
    const edited = language === 'rust' ? text('alpha', 0, () => 'tax::rate(1)') : bad;
    const notes = language === 'rust' ? [expect.stringContaining('saved files only')] : [];
    for (const [index, content] of [good, edited, edited, good].entries()) {
      lsap.change(path('alpha'), index + 2, { text: content });
      expect(await errorsIn(lsap, path('alpha'), content === good ? [] : notes)).toEqual(content === good ? [] : error);
    }
  });

  test('a module made while the server is warm gives no false error', async (context) => {
    const lsap = await fixture(context, backend, files(['alpha']));
    expect(await errorsIn(lsap, path('alpha'))).toEqual([]);
    const grown = Object.entries(files(['alpha'])).map(([file, content]) => [
      file.replace('tax', 'levy'),
      content.replaceAll('tax', 'levy').replace(/\brate\b/g, 'share'),
    ]);
    writeFiles(lsap.root, Object.fromEntries(grown));
    expect(await errorsIn(lsap, path('alpha'))).toEqual([]);
  });

  // pyflakes looks at one file at a time.
  test.skipIf(backend === 'pylsp')('deleting what another file uses is reported there', async (context) => {
    const before = files(['alpha']);
    // Without any export it would stop being a module, which is another error.
    if (language === 'typescript') before[home] += 'export {};\n';
    const lsap = await fixture(context, backend, before);
    const locate = `${language === 'c' ? 'tax.h' : home}:rate`;
    const { diagnostics } = await lsap.ask('edit', { locate, operation: 'delete', force: true });
    expect(findingLines(diagnostics.introduced)).toContain(error[0]);
  });
});

test('pushed and pulled findings are merged without duplicates', async (context) => {
  const [both, pushed] = ['both', 'pushed'].map((message, line) => ({ range: range(line, 0, 1), message }));
  const { lsap } = await behindMock(context, {
    files: { 'a.py': 'x\ny\n' },
    capabilities: { diagnosticProvider: {} },
    handlers: {
      'textDocument/diagnostic': (_, server) => {
        const [
          {
            textDocument: { uri, version },
          },
        ] = server.received('textDocument/didOpen');
        server.notify('textDocument/publishDiagnostics', { uri, version, diagnostics: [both, pushed] });
        return { kind: 'full', items: [both] };
      },
    },
  });
  const { items, diagnostics } = await lsap.ask('diagnostics', { file_path: 'a.py' });
  expect(items.map(({ message }) => message)).toEqual(['both', 'pushed']);
  expect(diagnostics).toEqual(items);
});

test('a server that says nothing is not taken for a clean file', async (context) => {
  const { lsap } = await behindMock(context, { files: { 'a.py': 'x\n' } });
  expect(await lsap.failure('diagnostics', { file_path: 'a.py', timeout: 1 })).toMatchObject(
    failing('timeout', /does not show that it is clean/),
  );
});

test('with no server they are syntax errors, and the command exits with 1 on any', async (context) => {
  const root = project(context, { 'good.py': 'x = missing\n', 'bad.py': 'def f(:\n' });
  expect(await cli(root, ['diagnostics', 'good.py', '--no-server'])).toMatchObject({
    status: 0,
    stdout: '# Diagnostics of good.py: no syntax errors\n\n> From syntax alone.\n',
  });
  expect(await cli(root, ['diagnostics', '--no-server'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/## bad\.py\n- 1:\d+ error/),
  });
});

test("inlay hints show a server's inferred types", async (context) => {
  const lsap = await fixture(context, 'rust-analyzer', {
    ...callersProject('rust').files([]),
    'src/tax.rs': 'pub fn f() -> u8 {\n    let n = f();\n    n\n}\n',
  });
  const range = { start: { line: 2, character: 1 }, end: { line: 2, character: 9 } };
  expect((await lsap.ask('inlayHints', { file_path: 'src/tax.rs', range })).decorated_content).toBe(
    '    let n/*: u8*/ = f();',
  );
});

test.for([
  [
    'typescript-language-server',
    'typescript',
    'use.ts',
    'export const x = rate();\n',
    'rate',
    /import/i,
    /^import { rate } from ["']\.\/tax["']/,
  ],
  [
    'typescript-language-server',
    'typescript',
    'use.ts',
    'export class Cart {}\nexport const x = 1;\n',
    'export class Cart {}',
    /new file/,
    /^\s*export const x/,
  ],
  [
    'typescript7',
    'typescript',
    'use.ts',
    'export const x = rate();\n',
    'rate',
    /import/i,
    /^import { rate } from ["']\.\/tax["']/,
  ],
  [
    'rust-analyzer',
    'rust',
    'src/alpha.rs',
    'pub fn f() -> usize { rate() }\n',
    '<|>rate',
    /^Import/,
    /^use crate::tax::rate;/,
  ],
  ['clangd', 'c', 'use.c', 'int f(int total) { return totl; }\n', 'totl', /change/, /return total;/],
  ['clangd', 'c', 'use.c', 'int f(int a) {\n  return a * 2 + 1;\n}\n', 'a * 2', /variable/, /= a \* 2;/],
  ['gopls', 'go', 'use.go', 'package shop\n\nfunc f() { fmt.Println() }\n', 'fmt', /import/i, /import "fmt"/],
])(
  'a code action is previewed without a write, applied by id and undone (%s, %#)',
  async ([backend, language, file, text, find, title, outcome], context) => {
    const before = { ...callersProject(language).files(['alpha']), [file]: text };
    const lsap = await fixture(context, backend, before);
    const { actions } = await lsap.ask('codeActions', { locate: `${file}@${find}` });
    expect(actions).toContainEqual(
      expect.objectContaining({ title: expect.stringMatching(title), diff: expect.stringContaining(`+++ ${file}`) }),
    );
    expect(contentsOf(lsap.root)).toEqual(before);
    const { action_id } = actions.find((action) => title.test(action.title));
    const { undo_id } = await lsap.ask('codeActions', { action_id });
    expect(read(lsap, file)).toMatch(outcome);
    expect(await lsap.failure('codeActions', { action_id })).toMatchObject(failing('stale'));
    await lsap.ask('undo', { undo_id });
    expect(contentsOf(lsap.root)).toEqual(before);
  },
);

test("jdtls's first, empty push is not taken for a clean file", async (context) => {
  const push = (server, uri, diagnostics) => server.notify('textDocument/publishDiagnostics', { uri, diagnostics });
  const { lsap, server } = await behindMock(context, {
    files: { 'A.java': 'class A {}\n' },
    handlers: {
      initialize: () => ({ capabilities: {}, serverInfo: { name: 'JDT Language Server (Standard)' } }),
      'workspace/executeCommand': ({ arguments: [uri] }, server, { id }) => {
        drain(server, lsap).then(() => {
          push(server, uri, [{ range: range(0, 6, 1), message: 'late' }]);
          server.send({ id, result: null });
        });
      },
    },
  });
  server.notify('language/status', { type: 'ServiceReady' });
  const answer = lsap.ask('diagnostics', { file_path: 'A.java' });
  push(server, (await server.waitFor('textDocument/didOpen')).params.textDocument.uri, []);
  expect((await answer).items).toMatchObject([{ message: 'late' }]);
});
