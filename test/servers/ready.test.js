import { expect, test } from 'vitest';
import { behindMock, drain, range } from '../support/mock.js';
import { Refusal } from '../support/peer.js';

// No grammar ships for this language and the words differ, so every reference here is the server's alone.
const files = { 'a.nim': 'rate\n'.repeat(5) };
const capabilities = { referencesProvider: true, documentSymbolProvider: true };
const locate = 'a.nim:1';
const uses = ({ textDocument: { uri } }, count) =>
  Array.from({ length: count }, (_, line) => ({ uri, range: range(line, 0, 4) }));

/** A mock that finds 2 of 5 references while `state.isLoading`. */
async function loadingMock(context, onQuestion = () => {}) {
  const state = { isLoading: false };
  const handlers = {
    'textDocument/documentSymbol': () => [],
    'textDocument/references'(params, server) {
      onQuestion(state, server);
      return uses(params, state.isLoading ? 2 : 5);
    },
  };
  const { lsap, server } = await behindMock(context, { files, capabilities, handlers });
  state.load = (token, kind) => {
    state.isLoading = kind === 'begin';
    server.progress(token, kind);
  };
  return { lsap, server, state };
}

const isWaiting = ({ params }) => params?.token === 'mine' && /^Waiting for .*: Loading/.test(params.value.message);

test('a cross-file request waits for every load, and reports it', async (context) => {
  const { lsap, server, state } = await loadingMock(context);
  for (const token of ['first', 'second']) {
    state.load(token, 'begin');
    await drain(server, lsap);
    const waiting = lsap.next(isWaiting);
    const answer = lsap.ask('references', { locate, workDoneToken: 'mine' });
    await waiting;
    expect((await lsap.ask('status')).servers).toMatchObject([{ state: 'loading', progress: 'Loading' }]);
    state.load(token, 'end');
    expect(await answer).toMatchObject({ total: 5, meta: { complete: true } });
  }
});

test('an answer from a load that the question set off is asked for again', async (context) => {
  let questions = 0;
  const { lsap, state } = await loadingMock(context, () => questions++ === 0 && state.load('late', 'begin'));
  const answer = lsap.ask('references', { locate, workDoneToken: 'mine' });
  await lsap.waitFor(isWaiting);
  state.load('late', 'end');
  expect(await answer).toMatchObject({ total: 5, meta: { complete: true } });
});

test('a single-file request does not wait', async (context) => {
  const { lsap, server, state } = await loadingMock(context);
  state.load('endless', 'begin');
  await drain(server, lsap);
  expect((await lsap.ask('outline', { path: 'a.nim', timeout: 3600 })).meta.complete).toBe(true);
});

test('at the timeout, the best answer so far is marked incomplete', async (context) => {
  const { lsap, server, state } = await loadingMock(context);
  state.load('endless', 'begin');
  await drain(server, lsap);
  const answer = await lsap.ask('references', { locate, timeout: 5 });
  expect(answer).toMatchObject({
    total: 2,
    meta: { complete: false, notes: [expect.stringMatching(/still loading/)] },
  });
  expect(answer.markdown).toMatch(/\n> Incomplete: .* was still loading\. Ask again, or raise timeout\.\n$/);
});

test('"content modified" is retried', async (context) => {
  let refusals = 3;
  const references = (params) => (refusals-- > 0 ? new Refusal(-32801) : uses(params, 5));
  const handlers = { 'textDocument/documentSymbol': () => [], 'textDocument/references': references };
  const { lsap } = await behindMock(context, { files, capabilities, handlers });
  expect(await lsap.ask('references', { locate })).toMatchObject({ total: 5, meta: { complete: true } });
});

test('the first request opens its file before it has located anything, so that the server loads meanwhile', async (context) => {
  const { lsap, server } = await behindMock(context, { files, capabilities: { definitionProvider: true } });
  await expect(lsap.ask('definition', { locate: 'a.nim@absent' })).rejects.toThrow('is not in a.nim');
  await drain(lsap, server);
  const opened = server.messages.filter(({ method }) => method === 'textDocument/didOpen');
  expect(opened.map(({ params }) => params.textDocument.uri)).toEqual([lsap.uri('a.nim')]);
});
