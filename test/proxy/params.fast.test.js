import { expect, test } from 'vitest';
import { allMethods, methods } from '../../src/protocol/methods.ts';
import { handlers } from '../../src/proxy/fill/handlers.ts';
import { sharedSession } from '../support/session.js';

const started = sharedSession({ 'a.py': 'def rate(): ...\nrate()\n' }, { flags: ['--fill', 'all'] });
const filled = allMethods.filter((method) => methods[method].feature);

test('every method that lsap fills in or settles has one handler', () => {
  const own = allMethods.filter((method) => methods[method].feature || methods[method].settled);
  expect(handlers.map(({ type }) => type.method).sort()).toEqual(own.sort());
});

test.for(filled.filter((method) => method !== 'workspace/symbol'))('%s says what its params lack', async (method) => {
  const lsap = await started();
  expect((await lsap.reply(method, {})).error).toMatchObject({
    code: -32602,
    message:
      method === 'workspace/willRenameFiles'
        ? 'files must be a list.'
        : expect.stringMatching(/^(\w+\.uri is required|A position needs a line and a character)\.$/),
  });
});

test.for([undefined, { line: 1 }, { line: -1, character: 0 }, { line: '1', character: 0 }])(
  'a position of %j is refused',
  async (position) => {
    const lsap = await started();
    const { error } = await lsap.reply('textDocument/definition', { ...lsap.at('a.py', 1, 0), position });
    expect(error).toMatchObject({ code: -32602, message: 'A position needs a line and a character.' });
  },
);

test('a context and a query may be left out', async () => {
  const lsap = await started();
  expect(await lsap.request('textDocument/references', lsap.at('a.py', 1, 0))).toHaveLength(2);
  expect(await lsap.request('workspace/symbol', {})).toMatchObject([{ name: 'rate' }]);
});
