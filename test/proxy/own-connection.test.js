import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LSAP } from '../support/client.js';
import { project, start } from '../support/fixture.js';
import { behindMock, drain, mockServer, range } from '../support/mock.js';
import { frame } from '../support/peer.js';

const files = { 'a.py': 'def rate(): ...\nrate()\n' };
const together = (peer, ...messages) => peer.output.write(Buffer.concat(messages.map((message) => frame(message))));

test("a session loads the protocol's packages only when lsap has something to answer", async (context) => {
  const probe = `process.on('SIGUSR2', () => console.error('loaded', JSON.stringify(Object.keys(require.cache))));`;
  const cwd = project(context, { ...files, 'probe.cjs': probe });
  const mock = mockServer(context);
  const lsap = start(context, [LSAP[0], '--require', `${cwd}/probe.cjs`, LSAP[1], '--', ...mock.command], { cwd });
  const hasLoadedThem = async () => {
    lsap.stderr = '';
    lsap.process.kill('SIGUSR2');
    await expect.poll(() => lsap.stderr, { timeout: 30_000 }).toMatch(/loaded .*\]\n/);
    const loaded = JSON.parse(/loaded (.*)/.exec(lsap.stderr)[1]);
    return loaded.some((file) => fs.readFileSync(file, 'utf8').includes('createMessageConnection'));
  };
  const server = await mock.nextProcess();
  await lsap.initialize();
  lsap.open('a.py', files['a.py'], 'python');
  await server.request('window/workDoneProgress/create', { token: 't' });
  await drain(lsap, server);
  expect(await hasLoadedThem()).toBe(false);
  await lsap.ask('status');
  expect(await hasLoadedThem()).toBe(true);
});

test('requests whose ids differ only in type each get their own answer and cancellation', async (context) => {
  const { lsap } = await behindMock(context, { files });
  const locate = (id, line) => ({ id, method: 'lsap/locate', params: { locate: `a.py:${line}` } });
  together(lsap, locate(1, 1), locate('1', 2), locate(0, 1), locate('0', 2), {
    method: '$/cancelRequest',
    params: { id: '0' },
  });
  const replies = await Promise.all([1, '1', 0, '0'].map((id) => lsap.waitFor((message) => message.id === id)));
  expect(replies.map(({ result, error }) => error?.code ?? result.position.line)).toEqual([1, 2, 1, -32800]);
});

test.for([
  ['no params', 'lsap/status', undefined, undefined],
  ['null params', 'lsap/status', null, undefined],
  ['a list of params', 'lsap/status', [1, 2], -32602],
  ['a misspelt method', 'lsap/statsu', {}, -32601],
  ['no params for a filled-in method', 'textDocument/foldingRange', undefined, -32602],
])('a request with %s gets a fitting reply', async ([, method, params, code], context) => {
  const { lsap } = await behindMock(context, { files, capabilities: { definitionProvider: true } });
  expect((await lsap.reply(method, params)).error?.code).toBe(code);
});

test("a server's reply without a result counts as null", async (context) => {
  const { lsap, server } = await behindMock(context, { files, capabilities: { hoverProvider: true } });
  server.respond = ({ id }) => server.send({ id });
  expect((await lsap.ask('hover', { locate: 'a.py:rate' })).meta.complete).toBe(true);
});

async function behindHub(context, capabilities, handlers) {
  const [mock, other] = [mockServer(context, capabilities, handlers), mockServer(context)];
  const servers = [mock, other].flatMap(({ command }) => ['--server', command.join(' ')]);
  const lsap = start(context, [...LSAP, 'serve', ...servers], { cwd: project(context, files) });
  await lsap.initialize();
  const server = await mock.nextProcess();
  await server.waitFor('initialized');
  return { lsap, server, mock };
}

test("the hub passes on requests and changes in the editor's order", async (context) => {
  const capabilities = { hoverProvider: true, textDocumentSync: 2 };
  const { lsap, server } = await behindHub(context, capabilities, { 'textDocument/hover': () => ({ contents: 'x' }) });
  lsap.open('a.py', files['a.py'], 'python');
  const textDocument = (version) => ({ uri: lsap.uri('a.py'), version });
  const messages = [2, 3, 4].flatMap((version) => [
    { id: version, method: 'textDocument/hover', params: lsap.at('a.py', 0, 4) },
    {
      method: 'textDocument/didChange',
      params: { textDocument: textDocument(version), contentChanges: [{ range: range(1, 0, 0), text: '#' }] },
    },
  ]);
  together(lsap, ...messages);
  await drain(lsap, server);
  expect(server.messages.slice(-7, -1).map(({ method }) => method)).toEqual(messages.map(({ method }) => method));
});

test("the hub's server is restarted as the relay's is, with folders, settings and documents", async (context) => {
  const { lsap, server, mock } = await behindHub(context, { textDocumentSync: 2 });
  const event = { added: [{ uri: lsap.uri('more'), name: 'more' }], removed: [] };
  lsap.notify('workspace/didChangeWorkspaceFolders', { event });
  lsap.notify('workspace/didChangeConfiguration', { settings: { a: 1 } });
  lsap.open('a.py', 'one\n', 'python');
  lsap.change('a.py', 2, { range: range(0, 0, 3), text: 'two' });
  await drain(lsap, server);
  server.order('exit', 1);
  const next = await mock.nextProcess();
  await next.waitFor('textDocument/didOpen');
  expect(next.messages.map(({ method, params }) => [method, params])).toEqual([
    ['initialize', server.received('initialize')[0]],
    ['initialized', {}],
    ['workspace/didChangeWorkspaceFolders', { event }],
    ['workspace/didChangeConfiguration', { settings: { a: 1 } }],
    [
      'textDocument/didOpen',
      { textDocument: { uri: lsap.uri('a.py'), languageId: 'python', version: 2, text: 'two\n' } },
    ],
  ]);
});

test.for([
  [['shutdown', 'exit'], 0],
  [['exit'], 1],
])('the hub handles %j before the end of its input', async ([methods, status], context) => {
  const { lsap } = await behindHub(context);
  together(lsap, ...methods.map((method) => ({ id: method === 'exit' ? undefined : 1, method })));
  lsap.output.end();
  expect(await lsap.exited).toBe(status);
});
