import { expect, test } from 'vitest';
import { callersProject, serverLanguages } from '../support/callers.js';
import { fixture } from '../support/fixture.js';
import { behindMock, range } from '../support/mock.js';

const files = { 'a.py': 'def rate(x):\n    return x\n\nrate(1)\n', 'a.nim': 'const Cart = struct {};\n' };
const name = range(0, 4, 4);
const resolves = { resolveProvider: true };
const item = ({ textDocument: { uri } }) => [{ name: 'rate', kind: 12, uri, range: name, selectionRange: name }];
const nimType = () => [{ name: 'Cart', kind: 5, range: range(0, 0, 23), selectionRange: range(0, 6, 4) }];
const atRate = { locate: 'a.py:rate' };
const inCall = { locate: 'a.py@rate(<|>1' };
const clean = { 'textDocument/diagnostic': () => ({ kind: 'full', items: [] }) };

/** For each method: the server's capabilities, a request that asks it, a reply that is nearly right, and sound replies. */
const cases = {
  'textDocument/definition': [
    { definitionProvider: true },
    ['definition', { locate: 'a.py:4@rate' }],
    [{ uri: 'file:///a' }],
  ],
  'textDocument/references': [{ referencesProvider: true }, ['references', atRate], [{ range: name }]],
  'textDocument/hover': [{ hoverProvider: true }, ['hover', atRate], { contents: { kind: 'markdown' } }],
  'textDocument/documentSymbol': [
    { documentSymbolProvider: true },
    ['outline', { file_path: 'a.nim' }],
    [{ ...nimType()[0], children: [{ name: 'total' }] }],
  ],
  'workspace/symbol': [{ workspaceSymbolProvider: true }, ['search', { query: 'rate' }], [{ name: 'rate', kind: 12 }]],
  'textDocument/inlayHint': [{ inlayHintProvider: true }, ['inlayHints', { file_path: 'a.py' }], [{ label: 'x:' }]],
  'textDocument/completion': [{ completionProvider: {} }, ['completion', inCall], { entries: [{ label: 'rate' }] }],
  'completionItem/resolve': [
    { completionProvider: resolves },
    ['completion', inCall],
    { label: 'rate', documentation: {} },
    { 'textDocument/completion': () => [{ label: 'rate' }] },
  ],
  'textDocument/signatureHelp': [{ signatureHelpProvider: {} }, ['hover', inCall], { signatures: [{}] }],
  'textDocument/prepareCallHierarchy': [{ callHierarchyProvider: true }, ['callHierarchy', atRate], [{ name: 'rate' }]],
  'callHierarchy/incomingCalls': [
    { callHierarchyProvider: true },
    ['inspect', atRate],
    [{ fromRanges: [] }],
    { 'textDocument/prepareCallHierarchy': item, 'callHierarchy/outgoingCalls': () => [] },
  ],
  'callHierarchy/outgoingCalls': [
    { callHierarchyProvider: true },
    ['callHierarchy', { ...atRate, direction: 'outgoing' }],
    [{ fromRanges: [] }],
    { 'textDocument/prepareCallHierarchy': item },
  ],
  'typeHierarchy/supertypes': [
    { typeHierarchyProvider: true, documentSymbolProvider: true },
    ['typeHierarchy', { locate: 'a.nim:Cart', direction: 'supertypes' }],
    [{ name: 'Base' }],
    { 'textDocument/documentSymbol': nimType, 'textDocument/prepareTypeHierarchy': item },
  ],
  'textDocument/rename': [
    { renameProvider: true },
    ['rename', { ...atRate, new_name: 'levy' }],
    { changes: { 'file:///a.py': [{ range: name }] } },
  ],
  'textDocument/codeAction': [
    { codeActionProvider: true, diagnosticProvider: {} },
    ['codeActions', atRate],
    [{ title: 'Fix', edit: { documentChanges: [{ kind: 'copy' }] } }],
    clean,
  ],
  'codeAction/resolve': [
    { codeActionProvider: resolves, diagnosticProvider: {} },
    ['codeActions', atRate],
    { title: 'Fix', edit: { changes: 7 } },
    { ...clean, 'textDocument/codeAction': () => [{ title: 'Fix', data: 1 }] },
  ],
  'textDocument/diagnostic': [
    { diagnosticProvider: {} },
    ['diagnostics', { file_path: 'a.py' }],
    { kind: 'full', items: [{ message: 'Wrong.' }] },
  ],
};

/** What an answer says that it lacks, or the message of the server's failure. It is empty for a complete answer. */
async function gapsOf(lsap, request, params) {
  const { result, error } = await lsap.reply(`lsap/${request}`, params);
  if (error) return error.data?.kind === 'server_failed' ? error.message : `Unexpected: ${error.code}`;
  return result.meta.complete ? '' : result.meta.notes.join(' ');
}

test.for(Object.keys(cases))('a malformed reply to %s is reported', async (method, context) => {
  const [capabilities, request, nearlyRight, sound] = cases[method];
  let reply;
  const { lsap } = await behindMock(context, { files, capabilities, handlers: { ...sound, [method]: () => reply } });
  lsap.open('a.py', files['a.py'], 'python');
  lsap.open('a.nim', files['a.nim'], 'nim');
  for (reply of [nearlyRight, 7, [7]])
    expect(await gapsOf(lsap, ...request)).toContain(`failed on ${method}: its reply is malformed`);
});

test.for([[[{ message: 'Wrong.' }]], ['none']])(
  'pushed diagnostics of %j are reported',
  async ([diagnostics], context) => {
    const { lsap, server } = await behindMock(context, { files });
    const gaps = gapsOf(lsap, 'diagnostics', { file_path: 'a.py' });
    const { uri, version } = (await server.waitFor('textDocument/didOpen')).params.textDocument;
    server.notify('textDocument/publishDiagnostics', { uri, version, diagnostics });
    expect(await gaps).toContain('is malformed');
  },
);

test.for(Object.entries(serverLanguages))(
  'no reply of %s is taken for malformed',
  async ([backend, language], context) => {
    const project = callersProject(language);
    const [home] = project.locate.split(':');
    const sources = project.files(['alpha']);
    const caller = Object.keys(sources).find((file) => file.includes('alpha'));
    const lsap = await fixture(context, backend, sources);
    const requests = {
      inspect: { locate: project.locate },
      definition: { locate: `${caller}@<|>rate()` },
      hover: { locate: `${caller}@rate(<|>)` },
      completion: { locate: `${caller}@ra<|>te()` },
      search: { query: 'rate' },
      inlayHints: { file_path: caller },
      diagnostics: { file_path: home },
      codeActions: { locate: project.locate },
      rename: { locate: project.locate, new_name: 'levy' },
    };
    for (const [request, params] of Object.entries(requests))
      expect(await gapsOf(lsap, request, params), request).not.toMatch(/malformed|Unexpected/);
  },
);
