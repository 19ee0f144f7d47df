import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { callersProject } from '../support/callers.js';
import { failing, read, renamed } from '../support/changes.js';
import { encodings } from '../support/encodings.js';
import { cli, fixture, project } from '../support/fixture.js';
import { behindMock, range } from '../support/mock.js';
import { contentsOf, writeFiles } from '../support/project.js';

const five = callersProject('python').files(['a', 'b', 'c', 'd']);
const command = async (root, words, env) => cli(root, [...words, '--no-server', '--no-daemon', '--json'], { env });
const previewId = async (root) => JSON.parse((await command(root, ['rename', 'tax.py:rate', 'levy'])).stdout).rename_id;
const failingWrite = (how) => ({
  FAIL_WRITE: how,
  NODE_OPTIONS: `--import=${new URL('../support/fail-writes.js', import.meta.url)}`,
});

test.for(Object.keys(encodings))('a file saved as %s keeps its encoding and line ends', async (name, context) => {
  const text = (word, more = '') => `# Café\ndef ${word}():\n    return "é"\n${more}`;
  const lsap = await fixture(context, 'none', { 'tax.py': encodings[name](text('rate')) });
  await renamed(lsap, 'tax.py:rate', 'levy');
  await lsap.ask('edit', { locate: 'tax.py:levy', operation: 'insert_after', body: 'def é():\n    pass\n' });
  expect(fs.readFileSync(`${lsap.root}/tax.py`)).toEqual(encodings[name](text('levy', '\n\ndef é():\n    pass\n')));
});

test('text that the encoding cannot hold is refused', async (context) => {
  const lsap = await fixture(context, 'none', { 'a.py': encodings['Latin-1']('x = "é"\n') });
  expect(await lsap.failure('edit', { locate: 'a.py:x', operation: 'replace', body: 'x = "概"' })).toMatchObject(
    failing('unsupported', /lacks a character/),
  );
  expect(contentsOf(lsap.root)).toEqual({ 'a.py': 'x = "é"\n' });
});

test('mixed line ends, the mode and a link stay', async (context) => {
  const lsap = await fixture(context, 'none', { 'real.py': 'def f():\r\n    a = 1\n    return a\r\n' });
  fs.chmodSync(`${lsap.root}/real.py`, 0o751);
  fs.symlinkSync('real.py', `${lsap.root}/link.py`);
  await lsap.ask('edit', { locate: 'link.py:f', operation: 'replace', body: 'def f():\n    a = 1\n    return 2' });
  expect(contentsOf(lsap.root)).toEqual({ 'real.py': 'def f():\r\n    a = 1\n    return 2\r\n' });
  expect([fs.readlinkSync(`${lsap.root}/link.py`), fs.statSync(`${lsap.root}/real.py`).mode & 0o777]).toEqual([
    'real.py',
    0o751,
  ]);
});

test('preview, execute and undo work from separate commands; undo spares a file changed since', async (context) => {
  const root = project(context, five);
  const { undo_id } = JSON.parse((await command(root, ['rename-execute', await previewId(root)])).stdout);
  const after = contentsOf(root);
  writeFiles(root, { 'a.py': 'mine = 1\n' });
  expect(await command(root, ['undo', undo_id])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Changed since: a.py'),
  });
  expect(contentsOf(root)).toEqual({ ...after, 'a.py': 'mine = 1\n' });
  writeFiles(root, after);
  expect((await command(root, ['undo', undo_id])).status).toBe(0);
  expect(contentsOf(root)).toEqual(five);
});

test('when the third of five writes fails, all files are as they were', async (context) => {
  const root = project(context, five);
  const outcome = await command(root, ['rename-execute', await previewId(root)], failingWrite('throw 3'));
  expect(outcome).toMatchObject({ status: 1, stderr: expect.stringMatching(/no space left.*Nothing was changed/) });
  expect(contentsOf(root)).toEqual(five);
});

test('a kill between writes is rolled back at the next start, except in a file changed since', async (context) => {
  const root = project(context, five);
  await command(root, ['rename-execute', await previewId(root)], failingWrite('kill 3'));
  expect(contentsOf(root)['b.py']).toContain('levy');
  writeFiles(root, { 'a.py': 'mine = 1\n' });
  expect((await command(root, ['outline', 'tax.py'])).stderr).toMatch(/rolled back .* except in .*a\.py/);
  expect(contentsOf(root)).toEqual({ ...five, 'a.py': 'mine = 1\n' });
});

test('a journal entry of format 1 can be undone', async (context) => {
  const root = project(context, { 'a.py': 'x = 2\r\n' });
  const stored = { encoding: { name: 'utf-8', byteOrderMark: false }, mode: 0o644 };
  const changes = [{ from: `${root}/a.py`, to: `${root}/a.py`, before: 'x = 1\r\n', after: 'x = 2\r\n', stored }];
  const folder = createHash('sha256').update(JSON.stringify(root)).digest('hex').slice(0, 16);
  writeFiles(process.env.LSAP_STATE_DIR, {
    [`journal/${folder}/0badcafe.json`]: JSON.stringify({ version: 1, root, pid: 1, time: 0, changes }),
  });
  expect((await command(root, ['undo', '0badcafe'])).status).toBe(0);
  expect(contentsOf(root)).toEqual({ 'a.py': 'x = 1\r\n' });
});

describe("a server's edit", () => {
  const text = '# one\ndef rate(): ...\n# three\n';
  const word = [{ range: range(1, 4, 4), newText: 'levy' }];
  const whole = [
    {
      range: { start: { line: 0, character: 0 }, end: { line: 9, character: 0 } },
      newText: text.replace('rate', 'levy'),
    },
  ];
  const inDocument = (uri, edits) => ({ textDocument: { uri, version: null }, edits });
  const serving = (context, editOf) =>
    behindMock(context, {
      files: { 'tax.py': text },
      capabilities: { renameProvider: true },
      handlers: { 'textDocument/rename': ({ textDocument }) => editOf(textDocument.uri) },
    });

  test.for([
    ['changes', 'tax.py', (uri) => ({ changes: { [uri]: word } })],
    ['documentChanges', 'tax.py', (uri) => ({ documentChanges: [inDocument(uri, word)] })],
    ['a whole file', 'tax.py', (uri) => ({ changes: { [uri]: whole } })],
    [
      'a file rename',
      'tax.pyi',
      (uri) => ({ documentChanges: [{ kind: 'rename', oldUri: uri, newUri: `${uri}i` }, inDocument(`${uri}i`, word)] }),
    ],
  ])('as %s applies, and previews as changed lines', async ([, file, editOf], context) => {
    const { lsap } = await serving(context, editOf);
    const { rename_id, changes } = await lsap.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
    expect(changes[0].diffs).toEqual([{ line: 2, original: 'def rate(): ...', modified: 'def levy(): ...' }]);
    await lsap.ask('renameExecute', { rename_id, timeout: 1 });
    expect(contentsOf(lsap.root)).toEqual({ [file]: text.replace('rate', 'levy') });
  });

  test.for([null, {}, { changes: {} }])('of %j leaves the rename to lsap', async (edit, context) => {
    const { lsap } = await serving(context, () => edit);
    const { changes } = await lsap.ask('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' });
    expect(changes[0].diffs).toEqual([{ line: 2, original: 'def rate(): ...', modified: 'def levy(): ...' }]);
  });

  test.for(['directly', 'through a link'])('that leaves the workspace %s is refused whole', async (way, context) => {
    const outside = project(context, { 'x.py': text });
    const target = (uri) =>
      way === 'directly' ? pathToFileURL(`${outside}/x.py`).href : uri.replace('tax.py', 'out/x.py');
    const { lsap } = await serving(context, (uri) => ({ changes: { [uri]: word, [target(uri)]: word } }));
    fs.symlinkSync(outside, `${lsap.root}/out`);
    expect(await lsap.failure('renamePreview', { locate: 'tax.py:rate', new_name: 'levy' })).toMatchObject(
      failing('outside_workspace'),
    );
  });
});

describe('a file that is open in the editor', () => {
  const capabilities = { workspace: { applyEdit: true, workspaceEdit: { documentChanges: true } } };
  const unsaved = '# unsaved\nimport tax\ntax.rate()\n';
  async function editing(context, backend, declared) {
    const lsap = await fixture(context, backend, five, { capabilities: declared });
    lsap.open('a.py', five['a.py'], 'python');
    lsap.change('a.py', 7, { text: unsaved });
    return lsap;
  }

  test.for(['pyright', 'pylsp', 'none'])(
    'is changed there, by version, and the others on disk (%s)',
    async (backend, context) => {
      const lsap = await editing(context, backend, capabilities);
      let version = 7;
      const { respond } = lsap;
      lsap.respond = (message) => {
        if (message.method !== 'workspace/applyEdit') return respond(message);
        const [{ edits }] = message.params.edit.documentChanges;
        lsap.change('a.py', ++version, ...edits.map(({ range, newText }) => ({ range, text: newText })));
        return { applied: true };
      };
      const { undo_id, diagnostics, meta } = await renamed(lsap, 'tax.py:rate', 'levy');
      expect([diagnostics.introduced, meta.complete]).toEqual([[], true]);
      expect([read(lsap, 'a.py'), read(lsap, 'b.py')]).toEqual([five['a.py'], five['b.py'].replace('rate', 'levy')]);
      await lsap.ask('undo', { undo_id });
      expect(lsap.received('workspace/applyEdit').map(({ edit }) => edit.documentChanges)).toEqual(
        [
          [7, 'levy'],
          [8, 'rate'],
        ].map(([version, newText]) => [
          { textDocument: { uri: lsap.uri('a.py'), version }, edits: [{ range: range(2, 4, 4), newText }] },
        ]),
      );
      expect(contentsOf(lsap.root)).toEqual(five);
    },
  );

  test.for([
    ['will not', capabilities],
    ['cannot', { textDocument: {} }],
  ])('stops the whole change if the editor %s', async ([, declared], context) => {
    const lsap = await editing(context, 'none', declared);
    lsap.respond = () => ({ applied: false });
    await expect(renamed(lsap, 'tax.py:rate', 'levy')).rejects.toThrow(/Nothing was changed/);
    expect(contentsOf(lsap.root)).toEqual(five);
  });
});
