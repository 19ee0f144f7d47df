import { expect, test } from 'vitest';
import { allMethods } from '../../src/protocol/methods.ts';
import { requestTypes } from '../../src/servers/query/query-runner.ts';
import { checkedReply } from '../../src/servers/query/replies.ts';
import { range } from '../support/mock.js';

const read = (method, reply) => checkedReply(method, reply, 'mock');
const [uri, name] = ['file:///a.py', range(0, 4, 4)];
const place = { uri, range: name };

test.for([
  ['textDocument/definition', null, []],
  ['textDocument/definition', place, [place]],
  [
    'textDocument/definition',
    [null, { targetUri: uri, targetSelectionRange: name, originSelectionRange: null }],
    [place],
  ],
  ['textDocument/hover', [], null],
  ['textDocument/hover', { contents: null, range: null }, { contents: [] }],
  ['textDocument/hover', { contents: { language: null, value: 'x' } }, { contents: [{ language: '', value: 'x' }] }],
  ['textDocument/signatureHelp', { signatures: null, activeSignature: null }, { signatures: [] }],
  ['textDocument/completion', null, { isIncomplete: false, items: [] }],
  ['textDocument/completion', { isIncomplete: true, items: null }, { isIncomplete: true, items: [] }],
  [
    'textDocument/completion',
    [{ label: 'a', kind: 99, textEdit: null }],
    { isIncomplete: false, items: [{ label: 'a', kind: 99 }] },
  ],
  ['workspace/symbol', [{ name: 'a', kind: 12, location: { uri } }], [{ name: 'a', kind: 12, location: { uri } }]],
  ['textDocument/rename', { changes: [], documentChanges: null }, {}],
  ['textDocument/codeAction', [{ title: 'a', edit: null, command: null, disabled: null }], [{ title: 'a' }]],
  ['textDocument/diagnostic', { kind: 'unchanged', resultId: '1' }, null],
])('%s may answer %j', ([method, reply, expected]) => {
  expect(read(method, reply)).toEqual(expected);
});

test('an item that goes back to its server keeps its data and the fields that lsap does not know', () => {
  const own = { data: { id: null, list: [null] }, vendor: { deep: null } };
  const items = {
    'textDocument/prepareCallHierarchy': { name: 'a', kind: 12, ...place, selectionRange: name, ...own },
    'textDocument/codeAction': { title: 'a', ...own },
  };
  for (const [method, item] of Object.entries(items)) expect(read(method, [item])).toStrictEqual([item]);
  expect(read('textDocument/completion', [{ label: 'a', ...own }]).items).toStrictEqual([{ label: 'a', ...own }]);
  const diagnostic = { range: name, message: 'a', ...own };
  expect(read('textDocument/diagnostic', { kind: 'full', items: [diagnostic] }).items).toStrictEqual([diagnostic]);
});

test('the failure names the entry that is malformed', () => {
  expect(() => read('textDocument/references', [place, { uri }])).toThrow(
    'mock failed on textDocument/references: its reply is malformed at `[1]`.',
  );
});

test("every standard request is asked with the protocol's request type", () => {
  expect(allMethods.filter((method) => requestTypes.get(method)?.method !== method)).toEqual([]);
});
