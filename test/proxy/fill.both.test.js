import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn, sharedSessionOn } from '../support/backends.js';
import { callersProject } from '../support/callers.js';
import { range } from '../support/mock.js';
import { profiles } from '../support/profiles.js';
import { shops } from '../support/shop.js';

const editor = profiles['vscode-1.100'];
const place = ({ uri, range }) => `${uri.split('/').at(-1)}:${range.start.line}:${range.start.character}`;

async function calls(lsap, position) {
  const [item] = await lsap.request('textDocument/prepareCallHierarchy', position);
  const [incoming, outgoing] = await Promise.all(
    ['incomingCalls', 'outgoingCalls'].map((method) => lsap.request(`callHierarchy/${method}`, { item })),
  );
  const lines = ({ fromRanges }) => fromRanges.map(({ start }) => start.line);
  return {
    incoming: incoming.map((call) => `${call.from.name} ${lines(call)}`),
    outgoing: outgoing.map((call) => `${call.to.name} ${lines(call)}`),
  };
}

describe.for(runningHere(['pylsp', 'none']))('an editor on %s', (backend) => {
  const shop = sharedSessionOn(backend, shops.python, {
    capabilities: editor,
    flags: ['--fill', 'code-lens,inlay-hints'],
  });

  test('call hierarchy', async (context) => {
    const lsap = await shop(context);
    expect(await calls(lsap, lsap.at('cart.py', 9, 9))).toEqual({ incoming: ['checkout 6'], outgoing: ['rate 10'] });
  });

  test('implementation and workspace symbols', async (context) => {
    const lsap = await shop(context);
    expect((await lsap.request('textDocument/implementation', lsap.at('cart.py', 4, 9))).map(place)).toEqual([
      'cart.py:9:8',
    ]);
    const symbols = await lsap.request('workspace/symbol', { query: 'tot' });
    expect(symbols.map(({ containerName, location }) => `${containerName} ${place(location)}`)).toEqual([
      'Base cart.py:4:8',
      'Cart cart.py:9:8',
    ]);
  });

  test('selection ranges', async (context) => {
    const lsap = await shop(context);
    const { textDocument, position } = lsap.at('cart.py', 10, 20);
    const [{ range: word, parent }] = await lsap.request('textDocument/selectionRange', {
      textDocument,
      positions: [position],
    });
    expect([word, parent.range, parent.parent.range]).toEqual([range(10, 19, 4), range(10, 19, 10), range(10, 15, 14)]);
  });

  test('inlay hints', async (context) => {
    const lsap = await shop(context);
    const whole = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    const hints = (file) =>
      lsap.request('textDocument/inlayHint', { textDocument: { uri: lsap.uri(file) }, range: whole });
    expect(await hints('cart.py')).toMatchObject([{ label: 'region:', position: { line: 10, character: 24 } }]);
    expect(await hints('shop.py')).toEqual([]);
  });
});

describe.for(runningHere(['none']))('serve --no-server', (backend) => {
  const shop = sharedSessionOn(backend, shops.python, { capabilities: editor, flags: ['--fill', 'all'] });

  test('navigation', async (context) => {
    const lsap = await shop(context);
    const onRate = lsap.at('shop.py', 6, 27);
    expect((await lsap.request('textDocument/definition', onRate)).map(place)).toEqual(['tax.py:0:4']);
    const uses = await lsap.request('textDocument/references', { ...onRate, context: { includeDeclaration: false } });
    expect(uses.map(place)).toEqual(['cart.py:0:16', 'cart.py:10:19', 'shop.py:1:16', 'shop.py:6:26']);
    expect((await lsap.request('textDocument/hover', onRate)).contents.value).toMatch(
      /def rate\(region\)[^]*The tax rate/,
    );
    expect(await lsap.request('textDocument/documentHighlight', lsap.at('shop.py', 5, 5))).toEqual([
      { range: range(5, 4, 4), kind: 3 },
      { range: range(6, 11, 4), kind: 2 },
    ]);
    expect(await lsap.request('textDocument/definition', lsap.at('shop.py', 2, 0))).toBeNull();
  });

  test('document symbols and folding', async (context) => {
    const lsap = await shop(context);
    const ask = (method, file) => lsap.request(`textDocument/${method}`, { textDocument: { uri: lsap.uri(file) } });
    expect(await ask('documentSymbol', 'cart.py')).toMatchObject([
      { name: 'Base', kind: 5, children: [{ name: 'total', kind: 6, selectionRange: range(4, 8, 5) }] },
      { name: 'Cart', kind: 5, children: [{ name: 'total' }] },
    ]);
    expect(await ask('foldingRange', 'shop.py')).toEqual([
      { startLine: 0, endLine: 1, kind: 'imports' },
      { startLine: 4, endLine: 6 },
    ]);
  });

  test('code lenses', async (context) => {
    const lsap = await shop(context);
    const lenses = await lsap.request('textDocument/codeLens', { textDocument: { uri: lsap.uri('cart.py') } });
    const resolved = await Promise.all(lenses.map((lens) => lsap.request('codeLens/resolve', lens)));
    expect(resolved.map((lens) => `${lens.range.start.line} ${lens.command.title}`)).toEqual([
      '3 1 reference',
      '3 1 implementation',
      '4 0 references',
      '8 2 references',
      '8 0 implementations',
      '9 1 reference',
    ]);
  });

  test('syntax errors come and go as diagnostics', async (context) => {
    const lsap = await shop(context);
    const published = async (version) =>
      (await lsap.waitFor(({ params }) => params?.diagnostics && params.version === version)).params.diagnostics;
    lsap.open('new.py', 'x = 1\ndef f(:\n    pass\n', 'python');
    expect(await published(1)).toMatchObject([{ severity: 1, source: 'lsap', range: { start: { line: 1 } } }]);
    lsap.change('new.py', 2, { range: range(1, 6, 0), text: ')' });
    expect(await published(2)).toEqual([]);
  });

  test('what it cannot confirm is left out of locations, and the user is told', async (context) => {
    const lsap = await shop(context);
    lsap.open('more.py', 'def f(thing): thing.total()\n', 'python');
    const uses = await lsap.request('textDocument/references', { ...lsap.at('cart.py', 9, 9), context: {} });
    expect(uses.map(place)).toEqual(['cart.py:9:8', 'shop.py:6:16']);
    expect(lsap.received('window/showMessage').at(-1).message).toMatch(/Left out 1 place/);
  });
});

test.for(runningHere(['clangd']))(
  'outgoing calls work on clangd 19, which announces and refuses them',
  async (backend, context) => {
    const { files, text } = callersProject('c');
    const lsap = await sessionOn(context, backend, files(['alpha']), { capabilities: editor });
    lsap.open('alpha.c', text('alpha'), 'c');
    expect(await calls(lsap, lsap.at('alpha.c', 1, 5))).toEqual({ incoming: [], outgoing: ['rate 1'] });
  },
);

test.for(runningHere(['bash-language-server']))(
  'bash-language-server gains call hierarchy',
  async (backend, context) => {
    const text = 'rate() { echo 1; }\ntotal() { rate; }\nmain() { total; }\n';
    const lsap = await sessionOn(context, backend, { 'a.sh': text }, { capabilities: editor });
    lsap.open('a.sh', text, 'shellscript');
    expect(await calls(lsap, lsap.at('a.sh', 1, 1))).toEqual({ incoming: ['main 2'], outgoing: ['rate 1'] });
  },
);
