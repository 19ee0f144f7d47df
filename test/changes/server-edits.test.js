import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { failing, read, renamed } from '../support/changes.js';
import { fixture, project, referenceLines } from '../support/fixture.js';
import { behindMock, range } from '../support/mock.js';
import { Refusal } from '../support/peer.js';
import { contentsOf, writeFiles } from '../support/project.js';

const MAIN = { 'main.txt': 'one two\n' };
const cleanups = [];
afterAll(async () => {
  for (const cleanup of cleanups.reverse()) await cleanup();
});

let shared;
let cases = 0;
/** Plays the server for all cases. Each has a folder of its own, and an empty folder is a path that ends in a slash. */
async function scene(files = {}) {
  const handlers = {};
  const methods = ['textDocument/codeAction', 'textDocument/rename', 'workspace/executeCommand'];
  shared ??= behindMock(
    { onTestFinished: (cleanup) => cleanups.push(cleanup) },
    {
      capabilities: {
        codeActionProvider: true,
        renameProvider: true,
        diagnosticProvider: {},
        executeCommandProvider: { commands: ['tidy'] },
      },
      handlers: {
        'textDocument/diagnostic': () => ({ kind: 'full', items: [] }),
        ...Object.fromEntries(methods.map((method) => [method, (...all) => shared.handlers[method](...all)])),
      },
    },
  );
  shared.handlers = handlers;
  const { lsap, server } = await shared;
  const name = `case${++cases}`;
  const folder = `${lsap.root}/${name}`;
  for (const [file, text] of Object.entries({ ...MAIN, ...files })) {
    if (file.endsWith('/')) fs.mkdirSync(`${folder}/${file}`, { recursive: true });
    else writeFiles(folder, { [file]: text });
  }
  const uri = (file) => lsap.uri(`${name}/${file}`);
  const isEmptyFolder = (file) =>
    fs.statSync(`${folder}/${file}`).isDirectory() && !fs.readdirSync(`${folder}/${file}`)[0];
  const emptyFolders = () => fs.readdirSync(folder, { recursive: true }).filter(isEmptyFolder);
  const about = (file) => server.messages.filter(({ params }) => params?.textDocument?.uri === uri(file));
  return {
    lsap,
    server,
    handlers,
    name,
    folder,
    about,
    tree: () => ({ ...contentsOf(folder), ...Object.fromEntries(emptyFolders().map((one) => [`${one}/`, ''])) }),
    version: (file) => about(file).findLast(({ params }) => params.textDocument.version).params.textDocument.version,
    edit: (file, edits, version = null) => ({ textDocument: { uri: uri(file), version }, edits }),
    create: (file, options) => ({ kind: 'create', uri: uri(file), options }),
    move: (from, to, options) => ({ kind: 'rename', oldUri: uri(from), newUri: uri(to), options }),
    remove: (file, options) => ({ kind: 'delete', uri: uri(file), options }),
    uri,
    list(action) {
      handlers['textDocument/codeAction'] = () => [{ title: 'Fix', ...action() }];
      return lsap.ask('codeActions', { locate: `${name}/main.txt@one` });
    },
  };
}

const insert = (newText, character = 0) => ({ range: range(0, character, 0), newText });
const [both, overwrite, recursive] = [
  { overwrite: true, ignoreIfExists: true },
  { overwrite: true },
  { recursive: true },
];
const TWO = { a: 'A', b: 'B' };
const FOLDER = { 'd/x': 'X', 'd/e/y': 'Y', 'd/empty/': '' };

// prettier-ignore
test.for([
  ['inserts at one place keep their order', {}, (s) => [s.edit('main.txt', [insert('!', 7), insert('b'), insert('a'), { range: range(0, 0, 3), newText: '1' }])], { 'main.txt': 'ba1 two!\n' }],
  ['an insert follows the replacement that ends there', { a: 'x\ny' }, (s) => [s.edit('a', [{ range: range(1, 1, 0), newText: '2' }, { range: { start: { line: 0, character: 0 }, end: { line: 1, character: 1 } }, newText: 'x\ny 1' }])], { a: 'x\ny 12' }],
  ['a second step edits the result of the first', TWO, (s) => [s.edit('a', [insert('12')]), s.edit('a', [insert('-', 1)])], { a: '1-2A', b: 'B' }],
  ['a snippet becomes plain text', TWO, (s) => [s.edit('a', [{ range: range(0, 0, 1), snippet: { kind: 'snippet', value: '${1:f(${2|x,y|})}$0 \\$ $TM_FILENAME' } }, insert('$1', 1)])], { a: 'f(x) $ a$1', b: 'B' }],
  ['a new file is filled', {}, (s) => [s.create('n/new'), s.edit('n/new', [insert('N')])], { 'n/new': 'N' }],
  ['create: overwrite wins', TWO, (s) => [s.create('a', both)], { a: '', b: 'B' }],
  ['create: ignoreIfExists', TWO, (s) => [s.create('a', { ignoreIfExists: true }), s.edit('a', [insert('+')])], { a: '+A', b: 'B' }],
  ['a deleted file is created again', TWO, (s) => [s.remove('a'), s.create('a'), s.edit('a', [insert('N')])], { a: 'N', b: 'B' }],
  ['a moved file is created again', TWO, (s) => [s.move('a', 'c'), s.create('a'), s.edit('a', [insert('N')])], { a: 'N', b: 'B', c: 'A' }],
  ['rename: overwrite wins', TWO, (s) => [s.move('a', 'b', both)], { b: 'A' }],
  ['rename: ignoreIfExists', TWO, (s) => [s.move('a', 'b', { ignoreIfExists: true }), s.edit('a', [insert('+')])], { a: '+A', b: 'B' }],
  ['two files swap', { a: 'A', b: '\0\xff' }, (s) => [s.move('a', 't'), s.move('b', 'a'), s.move('t', 'b')], { a: '\0\xc3\xbf', b: 'A' }],
  ['delete: ignoreIfNotExists', TWO, (s) => [s.remove('a'), s.remove('a', { ignoreIfNotExists: true })], { b: 'B' }],
  ['a folder is deleted with recursive', FOLDER, (s) => [s.create('d/new'), s.remove('d', recursive)], {}],
  ['an emptied folder is deleted without it', { 'd/x': 'X', 'e/': '' }, (s) => [s.move('d/x', 'x'), s.remove('d'), s.remove('e')], { x: 'X' }],
  ['a folder moves with what was done in it', FOLDER, (s) => [s.create('d/new'), s.remove('d/x'), s.move('d', 'm'), s.edit('m/e/y', [insert('+')]), s.move('m', 'n')], { 'n/new': '', 'n/e/y': '+Y', 'n/empty/': '' }],
  ['a folder overwrites another', { 'd/x': 'X', 'e/x': 'old', 'e/y': 'Y' }, (s) => [s.move('d', 'e', overwrite)], { 'e/x': 'X' }],
  ['a file becomes a folder', TWO, (s) => [s.move('a', 't'), s.move('t', 'a/mod')], { 'a/mod': 'A', b: 'B' }],
  ['a folder is created', {}, (s) => [s.create('d/')], { 'd/': '' }],
])('%s, and undo and redo follow', async ([, files, stepsOf, expected]) => {
  const s = await scene(files);
  const before = s.tree();
  const ignored = { [s.uri('main.txt')]: [insert('documentChanges win')] };
  const { actions, meta } = await s.list(() => ({ edit: { changes: ignored, documentChanges: stepsOf(s) } }));
  expect([meta.notes, s.tree()]).toEqual([[], before]);
  const done = await s.lsap.ask('codeActions', { action_id: actions[0].action_id });
  expect(s.tree()).toEqual({ ...MAIN, ...expected });
  const undone = await s.lsap.ask('undo', { undo_id: done.undo_id });
  expect(s.tree()).toEqual(before);
  expect(await s.lsap.failure('undo', { undo_id: done.undo_id })).toMatchObject(failing('stale', /undone already/));
  await s.lsap.ask('undo', { undo_id: undone.undo_id });
  expect(s.tree()).toEqual({ ...MAIN, ...expected });
});

// prettier-ignore
test.for([
  ['deleting a full folder without recursive', (s) => [s.remove('d', { recursive: false })], /not empty/],
  ['deleting a folder that was just filled', (s) => [s.create('d/empty/x'), s.remove('d/empty')], /not empty/],
  ['deleting what does not exist', (s) => [s.remove('c')], /does not exist/],
  ['editing a deleted file', (s) => [s.remove('d', recursive), s.edit('d/x', [insert('+')])], /does not exist/],
  ['editing a moved file', (s) => [s.move('a', 'c'), s.edit('a', [insert('+')])], /does not exist/],
  ['creating what exists', (s) => [s.create('a')], /which exists/],
  ['creating a file below a file', (s) => [s.create('a/x')], /for a folder/],
  ['renaming onto what exists', (s) => [s.move('a', 'b')], /overwrite/],
  ['moving a folder into itself', (s) => [s.move('d', 'd/e/f')], /inside the other/],
  ['deleting a link', (s) => (fs.symlinkSync('a', `${s.folder}/link`), [s.remove('link')]), /the link/],
  ['overlapping edits', (s) => [s.edit('main.txt', [{ range: range(0, 0, 3), newText: '' }, insert('x', 1)])], /overlap/],
  ['an edit for another version', (s) => [s.edit('main.txt', [insert('+')], s.version('main.txt') + 1)], /is for version/],
])('%s is refused', async ([, stepsOf, reason]) => {
  const s = await scene({ ...TWO, ...FOLDER });
  const { actions, meta } = await s.list(() => ({ edit: { documentChanges: stepsOf(s) } }));
  expect({ actions, ...meta }).toMatchObject({ actions: [], complete: false, notes: [expect.stringMatching(reason)] });
});

describe('a rename', () => {
  async function renaming(editOf) {
    const s = await scene({ 'tax.py': 'def rate(): ...\n', 'use.py': 'from tax import rate\n' });
    const word = (character, more) => [{ range: range(0, character, 4), newText: 'levy', ...more }];
    s.handlers['textDocument/rename'] = () => editOf(s, word);
    return [s, { locate: `${s.name}/tax.py:rate`, new_name: 'levy' }];
  }

  test('for another version is stale', async () => {
    const [{ lsap }, params] = await renaming((s, word) => ({
      documentChanges: [s.edit('tax.py', word(4), s.version('tax.py') - 1)],
    }));
    expect(await lsap.failure('renamePreview', params)).toMatchObject(failing('stale', /is for version/));
  });

  test('takes 0 for a file that is not open, and force for an annotation that needs confirmation', async () => {
    const [s, params] = await renaming((s, word) => ({
      changeAnnotations: { risky: { label: 'In a macro', needsConfirmation: true } },
      documentChanges: [
        s.edit('tax.py', word(4, { annotationId: 'risky' }), s.version('tax.py')),
        s.edit('main.txt', [], 0),
      ],
    }));
    const { rename_id, markdown } = await s.lsap.ask('renamePreview', params);
    expect(markdown).toMatch(/and force[^]*Needs confirmation: In a macro/);
    expect((await s.lsap.failure('renameExecute', { rename_id })).data.needs_force).toBe(true);
    await s.lsap.ask('renameExecute', { rename_id, force: true });
    expect(s.tree()['tax.py']).toBe('def levy(): ...\n');
  });
});

test('an action shows what needs confirmation, and takes force', async () => {
  const s = await scene(TWO);
  const changeAnnotations = {
    drop: { label: 'Delete *a*', description: 'It may be in use', needsConfirmation: true },
    harmless: { label: 'Harmless' },
    unused: { label: 'Unused', needsConfirmation: true },
  };
  const documentChanges = [
    { ...s.remove('a'), annotationId: 'drop' },
    s.edit('b', [{ ...insert('+'), annotationId: 'harmless' }]),
  ];
  const { actions, markdown } = await s.list(() => ({ edit: { changeAnnotations, documentChanges } }));
  expect(actions).toMatchObject([{ needs_force: true, confirmations: ['Delete *a*: It may be in use'] }]);
  expect(markdown).toContain('Needs force: `Delete *a*: It may be in use`');
  const { action_id } = actions[0];
  expect((await s.lsap.failure('codeActions', { action_id })).data.needs_force).toBe(true);
  expect(s.tree()).toEqual({ ...MAIN, ...TWO });
  await s.lsap.ask('codeActions', { action_id, force: true });
  expect(s.tree()).toEqual({ ...MAIN, b: '+B' });
});

describe('an action with an edit and a command', () => {
  async function applying(command, onCommand) {
    const s = await scene(TWO);
    s.handlers['workspace/executeCommand'] = (params, server, { id }) => onCommand(s, id);
    const edit = { documentChanges: [s.edit('main.txt', [insert('edit ')])] };
    const { actions } = await s.list(() => ({ edit, command: { title: '', command, arguments: [1] } }));
    expect(actions).toMatchObject([{ command }]);
    return [s, await s.lsap.ask('codeActions', { action_id: actions[0].action_id })];
  }
  const asking = (s, ...documentChanges) => s.server.request('workspace/applyEdit', { edit: { documentChanges } });

  test('runs the command on the edited text, and one undo takes back both', async () => {
    const seen = [];
    const textIn = (s) =>
      s.about('main.txt').findLast(({ params }) => params.contentChanges).params.contentChanges[0].text;
    const [s, { undo_id, meta, actions }] = await applying('tidy', (s, id) => {
      const step = (text) => asking(s, s.edit('main.txt', [insert(text)], s.version('main.txt')));
      void (async () => {
        seen.push(textIn(s), await step('first '), await step('second '), textIn(s));
        s.server.send({ id, result: null });
      })();
    });
    const text = 'second first edit one two\n';
    expect(seen).toEqual(['edit one two\n', { applied: true }, { applied: true }, text]);
    expect([s.tree()['main.txt'], meta.complete]).toEqual([text, true]);
    expect(actions[0].diff).toContain(`+${text.trim()}`);
    await s.lsap.ask('undo', { undo_id });
    expect(s.tree()).toEqual({ ...MAIN, ...TWO });
  });

  const answering = (stepOf) => (s, id) => void asking(s, stepOf(s)).then(() => s.server.send({ id, result: null }));
  test.for([
    ['is one for an editor', 'editor.action.rename', undefined, /was not run.*does not offer it/],
    ['fails', 'tidy', () => new Refusal(-32603, 'No luck.'), /was not run.*No luck/],
    ['leaves the workspace', 'tidy', answering((s) => s.create('../../outside')), /was not applied.*not part of/],
  ])('is incomplete if the command %s', async ([, command, onCommand, note]) => {
    const [s, { applied, meta }] = await applying(command, onCommand);
    expect({ applied, ...meta }).toMatchObject({
      applied: true,
      complete: false,
      notes: [expect.stringMatching(note)],
    });
    expect(s.tree()).toEqual({ 'main.txt': 'edit one two\n', ...TWO });
  });

  test('is incomplete if the command changes a file that was not checked before', async () => {
    const [s, { undo_id, meta }] = await applying(
      'tidy',
      answering((s) => s.move('a', 'c')),
    );
    expect(meta).toMatchObject({ complete: false, notes: [expect.stringMatching(/also changed/)] });
    expect(s.tree()).toEqual({ 'main.txt': 'edit one two\n', b: 'B', c: 'A' });
    await s.lsap.ask('undo', { undo_id });
    expect(s.tree()).toEqual({ ...MAIN, ...TWO });
  });

  test.for([
    ['refactor.extract', true],
    ['quickfix', false],
  ])('of the kind %s may have only the command, and is undone', async ([kind, hasPreview]) => {
    const s = await scene(TWO);
    const replies = [];
    s.handlers['workspace/executeCommand'] = (params, server, { id }) =>
      void asking(s, s.edit('main.txt', [insert('new ')])).then(({ applied }) => {
        replies.push(applied);
        s.server.send({ id, result: null });
      });
    s.handlers['textDocument/codeAction'] = () => [
      { title: 'Tidy', kind, command: { title: '', command: 'tidy' } },
      { title: 'Other', kind: `${kind}s`, edit: { documentChanges: [s.edit('main.txt', [insert('no ')])] } },
    ];
    const params = { locate: `${s.name}/main.txt`, kinds: [kind] };
    const { actions } = await s.lsap.ask('codeActions', params);
    expect(actions).toMatchObject([{ command: 'tidy', diff: hasPreview ? expect.stringContaining('+new one') : '' }]);
    expect([replies, s.tree()]).toEqual([hasPreview ? [false] : [], { ...MAIN, ...TWO }]);
    const { undo_id } = await s.lsap.ask('codeActions', { ...params, apply: true });
    expect([replies.at(-1), s.tree()['main.txt']]).toEqual([true, 'new one two\n']);
    await s.lsap.ask('undo', { undo_id });
    expect(s.tree()).toEqual({ ...MAIN, ...TWO });
  });

  test('is left out of an incomplete list if it has only the command', async () => {
    const { actions, meta } = await (await scene()).list(() => ({ command: { title: '', command: 'tidy' } }));
    expect({ actions, ...meta }).toMatchObject({ actions: [], complete: false });
  });
});

test("a completion takes the list's defaults, and its snippet becomes plain text", async (context) => {
  const items = [
    { label: 'a', textEditText: 'a(${1:x, ${2:y}})$0' },
    { label: 'b', insertText: 'b($1)', insertTextFormat: 1, textEditText: 'b$1' },
  ];
  const itemDefaults = { insertTextFormat: 2, editRange: range(0, 4, 0), data: 7 };
  const { lsap } = await behindMock(context, {
    files: MAIN,
    capabilities: { completionProvider: { resolveProvider: true } },
    handlers: {
      'textDocument/completion': () => ({ isIncomplete: false, itemDefaults, items }),
      'completionItem/resolve': (item) => ({ ...item, detail: `data ${item.data}` }),
    },
  });
  expect((await lsap.ask('completion', { locate: 'main.txt@one <|>' })).items).toMatchObject([
    { insert_text: 'a(x, y)', detail: 'data 7' },
    { insert_text: 'b$1' },
  ]);
});

test('rust-analyzer moves a module into a new file in a new folder, and undo removes both', async (context) => {
  const files = {
    'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
    'src/lib.rs': 'pub mod shop {\n    pub mod tax {\n        pub fn rate() {}\n    }\n}\n',
  };
  const lsap = await fixture(context, 'rust-analyzer', files);
  const { actions } = await lsap.ask('codeActions', { locate: 'src/lib.rs@mod <|>tax', timeout: 150 });
  const { action_id } = actions.find(({ title }) => /module to file/.test(title));
  const { undo_id } = await lsap.ask('codeActions', { action_id, timeout: 150 });
  expect(read(lsap, 'src/shop/tax.rs')).toBe('pub fn rate() {}\n');
  await lsap.ask('undo', { undo_id, timeout: 150 });
  expect([contentsOf(lsap.root), fs.readdirSync(`${lsap.root}/src`)]).toEqual([files, ['lib.rs']]);
});

describe('checkouts inside the workspace', () => {
  const files = { 'tax.py': 'def rate(): ...\n', 'use.py': 'from tax import rate\nrate()\n' };
  const git = (cwd, ...words) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@example.com', ...words], { cwd, stdio: 'pipe' });
  function repository(context, contents) {
    const root = project(context, contents);
    for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Start']]) git(root, ...words);
    return root;
  }
  const client = { 'client.py': 'from tax import rate\n' };

  test('a linked worktree is left alone, unless it is the root', async (context) => {
    const root = repository(context, { ...files, 'app/client.py': client['client.py'] });
    git(root, 'worktree', 'add', 'trees/x');
    const lsap = await fixture(context, 'pyright', {}, { root });
    const references = await lsap.ask('references', { locate: 'tax.py:rate', timeout: 150 });
    expect(referenceLines(references).join()).not.toContain('trees');
    const { diagnostics, meta } = await renamed(lsap, 'tax.py:rate', 'levy');
    expect([diagnostics.introduced, meta.complete, meta.notes]).toEqual([
      [],
      true,
      ['The linked worktree trees/x is left alone.'],
    ]);
    expect([read(lsap, 'use.py'), String(git(`${root}/trees/x`, 'status', '--short'))]).toEqual([
      'from tax import levy\nlevy()\n',
      '',
    ]);
    expect(
      await lsap.failure('edit', { locate: 'trees/x/tax.py:rate', operation: 'delete', force: true }),
    ).toMatchObject(failing('outside_workspace', /linked worktree trees\/x/));
    const inner = await fixture(context, 'none', {}, { root: `${root}/trees/x` });
    await renamed(inner, 'tax.py:rate', 'vat');
    expect(read(inner, 'use.py')).toBe('from tax import vat\nvat()\n');
  });

  test('a submodule is changed with a note, and another clone only with force', async (context) => {
    const [root, other] = [repository(context, files), repository(context, client)];
    git(root, '-c', 'protocol.file.allow=always', 'submodule', 'add', other, 'part');
    const lsap = await fixture(context, 'pyright', {}, { root });
    const { meta } = await renamed(lsap, 'tax.py:rate', 'levy');
    expect([read(lsap, 'part/client.py'), meta.notes]).toEqual([
      'from tax import levy\n',
      ['Changed files of the submodule part.'],
    ]);

    const second = repository(context, files);
    git(second, 'clone', other, 'copy');
    await expect(
      renamed(await fixture(context, 'pyright', {}, { root: second }), 'tax.py:rate', 'levy'),
    ).rejects.toThrow(/nested repository copy.*Pass force/);
  });
});
