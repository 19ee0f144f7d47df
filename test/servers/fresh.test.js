import { expect, test } from 'vitest';
import { callsOf } from '../support/callers.js';
import { fixture, referenceLines, symbolLines } from '../support/fixture.js';
import { behindMock, drain, range } from '../support/mock.js';
import { writeFiles } from '../support/project.js';

// Only types can tell these calls, so they show what the server itself has seen.
test.for(
  [
    ['typescript-language-server', 'typescript7'].map((backend) => [
      backend,
      { 'tsconfig.json': '{}', 'cart.ts': 'export class Cart { total() {} }\nexport const carts = [new Cart()];\n' },
      { 'use.ts': "import { carts } from './cart';\nfunction use() { carts.map((one) => one.total()); }\n" },
    ]),
    ['pyright', 'pylsp'].map((backend) => [
      backend,
      { 'cart.py': 'class Cart:\n    def total(self): ...\ncarts = [Cart()]\n' },
      { 'use.py': 'from cart import carts\ndef use(): return [one.total() for one in carts]\n' },
    ]),
  ].flat(),
)('%s itself sees a new file', async ([backend, before, added], context) => {
  const lsap = await fixture(context, backend, before);
  expect(await callsOf(lsap, 'Cart.total')).toEqual([]);
  writeFiles(lsap.root, added);
  expect(await callsOf(lsap, 'Cart.total')).toEqual(['use:2']);
});

const source = { 'a.py': 'def rate(): ...\nrate()\n' };

test.for(['the disk', 'the editor'])('an edit in %s during a request makes it run again', async (where, context) => {
  const { lsap, server } = await behindMock(context, { files: source, capabilities: { referencesProvider: true } });
  if (where === 'the editor') lsap.open('a.py', source['a.py'], 'python');
  const answer = lsap.ask('references', { locate: 'a.py:rate' });
  const first = await server.waitFor('textDocument/references');
  const text = `\n\n${source['a.py']}`;
  if (where === 'the editor') lsap.change('a.py', 2, { text });
  else writeFiles(lsap.root, { 'a.py': text });
  await drain(lsap, server);
  const uses = (line) =>
    [range(line, 4, 4), range(line + 1, 0, 4)].map((one) => ({ uri: lsap.uri('a.py'), range: one }));
  server.respond = () => uses(2);
  server.send({ id: first.id, result: uses(0) });
  expect(referenceLines(await answer)).toEqual(['a.py:3 declaration', 'a.py:4 call']);
});

test('a file that never stops changing gives stale', async (context) => {
  let edits = 0;
  const references = () => {
    writeFiles(lsap.root, { 'a.py': `${source['a.py']}# ${edits++}\n` });
    return [];
  };
  const { lsap } = await behindMock(context, {
    files: source,
    capabilities: { referencesProvider: true },
    handlers: { 'textDocument/references': references },
  });
  expect((await lsap.failure('references', { locate: 'a.py:rate' })).data.kind).toBe('stale');
});

test('a failure that an edit during the request caused is not reported', async (context) => {
  let isFirst = true;
  const symbols = () => {
    if (isFirst) writeFiles(lsap.root, { 'a.py': 'def levy(): ...\n' });
    isFirst = false;
    return [];
  };
  const { lsap } = await behindMock(context, {
    files: source,
    capabilities: { documentSymbolProvider: true },
    handlers: { 'textDocument/documentSymbol': symbols },
  });
  expect(symbolLines([(await lsap.ask('symbol', { locate: 'a.py:levy' })).info])).toEqual(['a.py levy']);
});

test.for([
  ['stays open if a program has it', 'tsconfig.json', 0],
  ['is closed if no program has it', 'inferredProject1*', 1],
])('a file that declares globals %s', async ([, project, closes], context) => {
  const files = {
    'tsconfig.json': '{}',
    'cart.ts': 'export class Cart { total() {} }\ndeclare global {}\n',
    'use.ts': 'export const use = (thing) => thing.total();\n',
  };
  const capabilities = {
    referencesProvider: true,
    definitionProvider: true,
    executeCommandProvider: { commands: ['typescript.tsserverRequest'] },
  };
  const handlers = {
    'textDocument/references': ({ textDocument: { uri } }) => [{ uri, range: range(0, 20, 5) }],
    'textDocument/definition': () => [],
    'workspace/executeCommand': () => ({
      body: { configFileName: `${lsap.root}/${project}`, fileNames: [`${lsap.root}/cart.ts`] },
    }),
  };
  const { lsap, server } = await behindMock(context, { files, capabilities, handlers });
  for (const context_lines of [0, 1]) await lsap.ask('references', { locate: 'cart.ts:Cart.total', context_lines });
  const closed = server.received('textDocument/didClose').filter(({ textDocument }) => /cart/.test(textDocument.uri));
  expect(closed).toHaveLength(closes);
});
