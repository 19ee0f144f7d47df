import { expect, test } from 'vitest';
import { behindMock, drain } from '../support/mock.js';

test.for([
  ['Some language server', 1],
  ['Pyright language server', 0],
])('when a request is cancelled, %s gets %i cancellations of its search', async ([name, count], context) => {
  const { lsap, server } = await behindMock(context, {
    files: { 'a.py': 'def rate(): ...\n' },
    handlers: { initialize: () => ({ capabilities: { referencesProvider: true }, serverInfo: { name } }) },
  });
  server.notify('window/logMessage', { type: 3, message: 'Found 1 source file' });
  await drain(server, lsap);
  const asked = server.next(({ method }) => method === 'textDocument/references');
  lsap.send({ id: 'search', method: 'lsap/references', params: { locate: 'a.py:rate' } });
  await asked;
  lsap.notify('$/cancelRequest', { id: 'search' });
  expect((await lsap.waitFor(({ id }) => id === 'search')).error.code).toBe(-32800);
  await drain(lsap, server);
  expect(server.received('$/cancelRequest')).toHaveLength(count);
});
