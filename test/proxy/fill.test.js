import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LSAP } from '../support/client.js';
import { fixture, project, start } from '../support/fixture.js';
import { behindMock, drain, mockServer } from '../support/mock.js';
import { Refusal } from '../support/peer.js';
import { profiles } from '../support/profiles.js';
import { shops } from '../support/shop.js';

const editor = profiles['vscode-1.100'];
const announced = (lsap) => Object.keys(lsap.capabilities).filter((name) => name.endsWith('Provider'));

test('nothing is announced for a language without a grammar', async (context) => {
  const lsap = await fixture(context, 'fortls', { 'a.f90': 'program a\nend program a\n' }, { capabilities: editor });
  expect(announced(lsap)).toContain('definitionProvider');
  expect(announced(lsap).filter((name) => /Hierarchy|folding|selection/.test(name))).toEqual([]);
});

const navigator = { definitionProvider: true };
const linter = { codeActionProvider: true, documentFormattingProvider: true, hoverProvider: true };
const DEFAULT_FILLS =
  'documentSymbol workspaceSymbol references implementation hover callHierarchy typeHierarchy documentHighlight foldingRange selectionRange';

test.for([
  ['a server that navigates', navigator, [], DEFAULT_FILLS],
  ['--fill', navigator, ['--fill', 'inlay-hints'], `${DEFAULT_FILLS} inlayHint`],
  ['--no-fill', navigator, ['--no-fill'], ''],
  ['a linter', linter, [], ''],
  ['a linter with --fill', linter, ['--fill', 'folding'], 'foldingRange'],
])('what is announced for %s', async ([, capabilities, flags, added], context) => {
  const { lsap } = await behindMock(context, { files: shops.python, capabilities, flags, client: editor });
  const names = announced(lsap).filter((name) => !(name in capabilities));
  expect(names.join(' ').replaceAll('Provider', '')).toBe(added);
});

test.for([
  ['ruff', 'server', linter],
  ['biome', 'lsp-proxy', { ...linter, ...navigator }],
])('nothing is filled for %s, a linter that the catalog knows', async ([name, argument, capabilities], context) => {
  const mock = mockServer(context, capabilities);
  const program = `${project(context)}/${name}`;
  fs.writeFileSync(program, `#!/bin/sh\nexec ${mock.command.map((word) => `'${word}'`).join(' ')}\n`, { mode: 0o755 });
  const lsap = start(context, [...LSAP, '--', program, argument], { cwd: project(context, shops.python) });
  await mock.nextProcess();
  await lsap.initialize(editor);
  expect(announced(lsap).sort()).toEqual(Object.keys(capabilities).sort());
});

test('a capability that is registered later takes over, until it is unregistered', async (context) => {
  const handlers = { 'workspace/symbol': () => ['from the server'] };
  const { lsap, server } = await behindMock(context, {
    files: shops.python,
    capabilities: navigator,
    handlers,
    client: editor,
  });
  const search = () => lsap.request('workspace/symbol', { query: 'checkout' });
  const entries = [{ id: 'r', method: 'workspace/symbol' }];
  expect(await search()).toMatchObject([{ name: 'checkout' }]);
  await server.request('client/registerCapability', { registrations: entries });
  expect(await search()).toEqual(['from the server']);
  await server.request('client/unregisterCapability', { unregisterations: entries });
  expect(await search()).toMatchObject([{ name: 'checkout' }]);
  expect(lsap.received('client/registerCapability')).toEqual([]);
});

test('a refused capability is filled, and the server is not asked again', async (context) => {
  const { lsap, server } = await behindMock(context, {
    files: shops.python,
    capabilities: { ...navigator, foldingRangeProvider: true },
    handlers: { 'textDocument/foldingRange': () => new Refusal(-32601) },
  });
  for (let round = 0; round < 2; round++) {
    const folds = await lsap.request('textDocument/foldingRange', { textDocument: { uri: lsap.uri('tax.py') } });
    expect(folds).toEqual([{ startLine: 0, endLine: 2 }]);
  }
  await drain(lsap, server);
  expect(server.received('textDocument/foldingRange')).toHaveLength(1);
});
