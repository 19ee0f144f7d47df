import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { fixture, project } from '../support/fixture.js';
import { behindMock, drain } from '../support/mock.js';
import { writeFiles } from '../support/project.js';
import { copyDjango, copyRxjs, hasDjango } from '../support/real-code.js';
import { need } from '../support/servers.js';
import { monorepo, shops } from '../support/shop.js';

const flags = ['--settle'];

/** Opens a file as a plain client would, and gives the params for the first place where `text` stands. */
function openAt(lsap, file, text) {
  const content = fs.readFileSync(`${lsap.root}/${file}`, 'utf8');
  lsap.open(file, content, file.endsWith('.py') ? 'python' : 'typescript');
  const { line, character } = TextDocument.create('', '', 0, content).positionAt(content.indexOf(text));
  return lsap.at(file, line, character);
}

/** The new text of each file that an edit changes. */
function applied(lsap, { changes, documentChanges }) {
  const entries =
    documentChanges?.map(({ textDocument, edits }) => [textDocument.uri, edits]) ?? Object.entries(changes);
  return Object.fromEntries(
    entries.map(([uri, edits]) => {
      const path = fileURLToPath(uri);
      const document = TextDocument.create(uri, '', 0, fs.readFileSync(path, 'utf8'));
      return [path.slice(lsap.root.length + 1), TextDocument.applyEdits(document, edits)];
    }),
  );
}

test.for([
  ['typescript-language-server', copyRxjs, 'src/internal/util/isFunction.ts', 'isFunction(', 72],
  ['pyright', copyDjango, 'django/utils/encoding.py', 'force_bytes(s, encoding=', 61],
])('%s gives every reference at once', async ([backend, copy, file, text, count], context) => {
  if (copy === copyDjango) need(context, 'Django', hasDjango);
  const lsap = await fixture(context, backend, {}, { flags, root: copy(project(context)) });
  const params = { ...openAt(lsap, file, text), context: { includeDeclaration: true } };
  expect(await lsap.request('textDocument/references', params)).toHaveLength(count);
});

test.for(['typescript-language-server', 'typescript7'])('%s renames in a sibling package', async (backend, context) => {
  // Each has a member that the other lacks, so neither can be given in place of the other.
  const distinct = monorepo.replace('Cart { total', 'Cart { size = 0; total').replace('[{ total', '[{ id: 1, total');
  const lsap = await fixture(context, backend, distinct, { flags });
  const edit = await lsap.request('textDocument/rename', { ...openAt(lsap, 'core/tax.ts', 'total'), newName: 'sum' });
  const texts = applied(lsap, edit);
  expect(texts['core/tax.ts']).toContain('class Cart { size = 0; sum() {} }');
  expect(texts['app/shop.ts']).toContain(
    'carts.map((one) => one.sum());\n  [{ id: 1, total() {} }].map((one) => one.total());',
  );
});

test('a rename is refused while a literal has the shape of the class', async (context) => {
  const lsap = await fixture(context, 'typescript7', monorepo, { flags });
  const params = { ...openAt(lsap, 'core/tax.ts', 'total'), newName: 'sum' };
  const { error } = await lsap.reply('textDocument/rename', params);
  expect(error.message).toContain('app/shop.ts:5: one of the two may be given in place of the other');
});

test('a rename that may be partial is refused', async (context) => {
  const lsap = await fixture(context, 'pyright', shops.python, { flags });
  writeFiles(lsap.root, { 'more.py': 'def f(thing): thing.total()\n' });
  const { error } = await lsap.reply('textDocument/rename', { ...openAt(lsap, 'shop.py', 'total'), newName: 'sum' });
  expect(error.message).toMatch(/Refusing a rename that may be partial.*more\.py:1/);
});

test.for(['pyright', 'typescript-language-server'])(
  '%s: implementations, symbols and hierarchies see a file written a moment ago',
  async (backend, context) => {
    const [x, text] =
      backend === 'pyright'
        ? [
            'py',
            'from cart import Base\nfrom tax import rate\nclass Box(Base):\n    def total(self): return rate("x")\n',
          ]
        : [
            'ts',
            "import { Base } from './cart';\nimport { rate } from './tax';\nclass Box extends Base { total() { return rate('x'); } }\n",
          ];
    const lsap = await fixture(context, backend, backend === 'pyright' ? shops.python : shops.typescript, { flags });
    const [onBase, onRate] = [openAt(lsap, `cart.${x}`, 'Base'), openAt(lsap, `tax.${x}`, 'rate(')];
    const files = (items) => items.map(({ uri }) => uri.split('/').at(-1));
    expect(files(await lsap.request('textDocument/implementation', onBase))).toEqual([`cart.${x}`]);
    writeFiles(lsap.root, { [`box.${x}`]: text });
    expect(files(await lsap.request('textDocument/implementation', onBase))).toEqual([`box.${x}`, `cart.${x}`]);
    expect(await lsap.request('workspace/symbol', { query: 'Box' })).toMatchObject([{ name: 'Box' }]);
    const [item] = await lsap.request('textDocument/prepareCallHierarchy', onRate);
    const callers = await lsap.request('callHierarchy/incomingCalls', { item });
    expect(files(callers.map(({ from }) => from))).toEqual([`box.${x}`, `cart.${x}`, `shop.${x}`]);
  },
);

test.for([
  [
    'with',
    flags,
    { method: 'textDocument/didChange', params: { textDocument: { version: 2 }, contentChanges: [{ text: 'two' }] } },
  ],
  ['without', [], { method: 'textDocument/didOpen', params: { textDocument: { version: 1, text: 'two' } } }],
])('a repeated didOpen %s --settle', async ([, given, expected], context) => {
  const { lsap, server } = await behindMock(context, { flags: given });
  for (const text of ['one', 'two']) lsap.open('a.py', text, 'python');
  await drain(lsap, server);
  expect(server.messages.at(-2)).toMatchObject(expected);
});
