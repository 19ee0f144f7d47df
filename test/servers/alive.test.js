import { expect, test } from 'vitest';
import { callersProject, callsOf, serverLanguages } from '../support/callers.js';
import { fixture, referenceLines } from '../support/fixture.js';
import { behindMock, drain, range } from '../support/mock.js';
import { Refusal } from '../support/peer.js';
import { descendantsOf } from '../support/processes.js';
import { profiles } from '../support/profiles.js';

const files = { 'a.py': 'def rate(): ...\nrate()\n', 'a.nim': 'rate\n' };
const bySyntax = ['a.py:1 declaration', 'a.py:2 call', 'a.nim:1 read unsure'];
const capabilities = { referencesProvider: true, hoverProvider: true };

test('a crashed server is restarted with its settings and documents, and the editor carries on', async (context) => {
  const { lsap, server, mock } = await behindMock(context, { files, capabilities, client: profiles['vscode-1.100'] });
  lsap.notify('workspace/didChangeConfiguration', { settings: { a: 1 } });
  lsap.open('a.py', 'one\n', 'python');
  lsap.change('a.py', 2, { range: range(0, 0, 3), text: 'two' });
  await server.request('client/registerCapability', { registrations: [{ id: 'r', method: 'x/feature' }] });
  await server.request('window/workDoneProgress/create', { token: 't' });
  server.progress('t', 'begin');
  const pending = lsap.reply('x/pending');
  await Promise.all([drain(lsap, server), drain(server, lsap)]);

  server.order('exit', 9);
  expect((await pending).error).toMatchObject({ data: { kind: 'server_failed' }, message: /status 9/ });
  lsap.change('a.py', 3, { range: range(0, 3, 0), text: '!' });
  const later = lsap.request('x/later');
  const next = await mock.nextProcess();
  next.send({ id: (await next.waitFor('x/later')).id, result: 'served' });
  expect(await later).toBe('served');

  expect(next.received('initialize')).toEqual(server.received('initialize'));
  expect(next.messages.slice(1).map(({ method, params }) => [method, params])).toEqual([
    ['initialized', {}],
    ['workspace/didChangeConfiguration', { settings: { a: 1 } }],
    [
      'textDocument/didOpen',
      { textDocument: { uri: lsap.uri('a.py'), languageId: 'python', version: 3, text: 'two!\n' } },
    ],
    ['x/later', undefined],
  ]);
  expect(lsap.received('$/progress').at(-1)).toEqual({ token: 't', value: { kind: 'end' } });
  expect(lsap.received('client/unregisterCapability')).toEqual([
    { unregisterations: [{ id: 'r', method: 'x/feature' }] },
  ]);
  expect((await lsap.ask('status')).servers).toMatchObject([{ state: 'ready', restarts: 1, pid: next.pid }]);
});

test('a restarted server learns of folders that were added since the start', async (context) => {
  const { lsap, server, mock } = await behindMock(context, { files });
  const added = { uri: lsap.uri('more'), name: 'more' };
  lsap.notify('workspace/didChangeWorkspaceFolders', { event: { added: [added], removed: [] } });
  await drain(lsap, server);
  server.order('exit', 1);
  const next = await mock.nextProcess();
  expect((await next.waitFor('workspace/didChangeWorkspaceFolders')).params.event.added).toEqual([added]);
});

test("a server killed during lsap's question is asked again", async (context) => {
  const { lsap, server, mock } = await behindMock(context, { files, capabilities });
  const answer = lsap.ask('hover', { locate: 'a.py:rate' });
  await server.waitFor('textDocument/hover');
  process.kill(server.pid, 'SIGKILL');
  const next = await mock.nextProcess();
  next.send({ id: (await next.waitFor('textDocument/hover')).id, result: { contents: 'Again.' } });
  expect(await answer).toMatchObject({ content: 'Again.', meta: { basis: 'server', complete: true } });
  expect(next.openUris).toEqual([lsap.uri('a.py')]);
});

test('after repeated crashes syntax answers, and the user is told once', async (context) => {
  const handlers = { 'textDocument/references': (_, server) => server.order('exit', 1) };
  const { lsap } = await behindMock(context, { files, capabilities, handlers });
  for (let round = 0; round < 2; round++) {
    const answer = await lsap.ask('references', { locate: 'a.py:rate' });
    expect(referenceLines(answer)).toEqual(bySyntax);
    const notes = [/exited with status 1/, /1 reference marked unsure/, /a\.nim:1/].map((note) =>
      expect.stringMatching(note),
    );
    expect(answer.meta).toMatchObject({ basis: 'syntax', complete: false, notes });
  }
  expect(lsap.received('window/showMessage')).toEqual([{ type: 1, message: expect.stringMatching(/keeps crashing/) }]);
  expect(await lsap.request('textDocument/references', lsap.at('a.py', 1, 0))).toHaveLength(2);
  expect((await lsap.reply('textDocument/formatting', {})).error.data.kind).toBe('server_failed');
  expect((await lsap.ask('status')).servers).toMatchObject([{ state: 'failed', restarts: 3, pid: null }]);
  expect(await lsap.request('shutdown')).toBeNull();
  lsap.notify('exit');
  expect(await lsap.exited).toBe(0);
});

test.for([
  ['never answers', undefined, 'timeout'],
  ['answers with an error', new Refusal(-32603, 'Broken.'), 'server_failed'],
  ['answers with nonsense', [{ uri: 7 }, { range: {} }], 'server_failed'],
])('a server that %s never gives an empty success', async ([, result, kind], context) => {
  const { lsap } = await behindMock(context, {
    files,
    capabilities,
    handlers: { 'textDocument/references': () => result },
  });
  lsap.open('a.nim', files['a.nim'], 'nim');
  lsap.open('a.py', files['a.py'], 'python');
  const withGrammar = await lsap.ask('references', { locate: 'a.py:rate', timeout: 5 });
  expect(referenceLines(withGrammar)).toEqual(bySyntax);
  expect(withGrammar.meta).toMatchObject({ basis: 'syntax', complete: false });
  // The undecided place alone would make it incomplete, so the server's failure needs a note of its own.
  expect(withGrammar.meta.notes.filter((note) => !/unsure|a\.nim/.test(note))).not.toEqual([]);
  expect((await lsap.failure('references', { locate: 'a.nim:1', timeout: 1 })).data.kind).toBe(kind);
});

test("lsap's questions and open files are bounded, and the editor's request overtakes them", async (context) => {
  const { files: many, locate } = callersProject('python');
  const names = Array.from({ length: 100 }, (_, index) => `use${index}`);
  const { lsap, server } = await behindMock(context, {
    files: many(names),
    capabilities: { definitionProvider: true },
  });
  const answer = lsap.ask('references', { locate });
  const questions = () => server.messages.filter(({ method }) => method === 'textDocument/definition');
  await server.waitFor(() => questions().length === 4);
  lsap.send({ id: 1, method: 'x/editor' });
  await server.waitFor('x/editor');
  expect(questions()).toHaveLength(4);

  let mostOpen = 0;
  const result = { uri: lsap.uri('tax.py'), range: range(0, 4, 4) };
  server.respond = () => ((mostOpen = Math.max(mostOpen, server.openUris.length)), result);
  for (const { id } of questions()) server.send({ id, result });
  expect(await answer).toMatchObject({ total: 101, meta: { basis: 'composed', complete: true } });
  expect(mostOpen).toBe(64);
});

test.for(Object.entries(serverLanguages))(
  '%s is killed, and answers as before',
  async ([backend, language], context) => {
    const { files: project, locate, path, text } = callersProject(language);
    const lsap = await fixture(context, backend, project(['alpha', 'beta']));
    lsap.open(path('alpha'), text('alpha', 2), language);
    expect(await callsOf(lsap, locate)).toEqual(['alpha:4', 'beta:2']);
    process.kill((await lsap.ask('status')).servers[0].pid, 'SIGKILL');
    expect(await callsOf(lsap, locate)).toEqual(['alpha:4', 'beta:2']);
    // The killed process may be a launcher, whose child answers for a moment longer.
    await expect.poll(async () => (await lsap.ask('status')).servers[0].restarts, { timeout: 30_000 }).toBe(1);
    expect(await callsOf(lsap, locate)).toEqual(['alpha:4', 'beta:2']);
  },
);

test('typescript-language-server is restarted when only its tsserver dies', async (context) => {
  const { files: project, locate } = callersProject('typescript');
  const lsap = await fixture(context, 'typescript-language-server', project(['alpha']));
  expect(await callsOf(lsap, locate)).toEqual(['alpha:2']);
  for (const pid of descendantsOf((await lsap.ask('status')).servers[0].pid)) process.kill(pid, 'SIGKILL');
  const answer = await lsap.ask('hover', { locate: 'alpha.ts:alpha' });
  expect(answer.content).toContain('alpha(): number');
  expect((await lsap.ask('status')).servers).toMatchObject([{ restarts: 1 }]);
});
