import { expect, test } from 'vitest';
import { connect } from '../../src/library/client.ts';
import { project } from '../support/fixture.js';

test('the client knows each request and answers it, with no daemon and no server', async (context) => {
  const root = project(context, { 'tax.py': 'def rate(): ...\n' });
  const lsap = connect({ root, servers: [], daemon: false, share: false });
  context.onTestFinished(() => lsap.close());
  expect((await lsap.ask('outline', { path: 'tax.py' })).items).toMatchObject([{ name: 'rate' }]);
  await expect(lsap.ask('outlines', {})).rejects.toMatchObject({ code: -32601 });
});
