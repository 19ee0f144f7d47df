import { ListRootsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import { encode } from 'gpt-tokenizer';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { quote } from 'shlex';
import { expect, test } from 'vitest';
import { loadRequests } from '../../src/requests/registry.js';
import { project } from '../support/fixture.js';
import { mcpClient } from '../support/mcp.js';
import { mockServer } from '../support/mock.js';
import { user } from '../support/sessions.js';
import { shops } from '../support/shop.js';

const requests = await loadRequests();

test('the default tools fit in 2,500 tokens, and say which only read', async (context) => {
  const client = await mcpClient(context, project(context));
  const { tools } = await client.listTools();
  expect(tools).toHaveLength(13);
  expect(encode(JSON.stringify(tools) + client.getInstructions()).length).toBeLessThanOrEqual(2500);
  expect(tools.filter(({ annotations }) => !annotations.readOnlyHint).map(({ name }) => name)).toEqual([
    'rename',
    'edit',
    'undo',
  ]);
});

test('--tools selects, and --read-only removes what writes', async (context) => {
  const names = async (...flags) =>
    (await (await mcpClient(context, project(context), flags)).listTools()).tools.map(({ name }) => name);
  expect(await names('--tools', 'all')).toHaveLength(requests.length);
  expect(await names('--tools', 'type-hierarchy,rename_preview,edit', '--read-only')).toEqual([
    'type_hierarchy',
    'rename_preview',
  ]);
  const client = await mcpClient(context, project(context, shops.python), ['--read-only']);
  await expect(client.text('edit', { locate: 'rate', operation: 'delete' })).rejects.toThrow('no tool edit');
});

test("tools take locates as strings and answer in Markdown, in the client's root", async (context) => {
  const root = project(context, shops.python);
  const prepare = (client) =>
    client.setRequestHandler(ListRootsRequestSchema, () => ({ roots: [{ uri: pathToFileURL(root).href }] }));
  const client = await mcpClient(context, project(context), ['--no-server'], { capabilities: { roots: {} }, prepare });
  expect(await client.text('references', { locate: 'tax.py:rate' })).toContain(
    '# References to `rate` (function): 5 in 3 files',
  );
  expect(await client.text('symbol', { locate: 'total' })).toMatch(/^Error: total names 2 symbols/);
  expect(await client.text('search', { qery: 'x' })).toMatch(/^Error: .*Did you mean query/);
  const [, rename_id] = /rename_id=(\w+)/.exec(await client.text('rename', { locate: 'rate', new_name: 'vat' }));
  await client.text('rename', { mode: 'execute', rename_id });
  expect(fs.readFileSync(`${root}/tax.py`, 'utf8')).toMatch(/^def vat/);
});

test('progress and cancellation pass through the daemon', async (context) => {
  const initialize = (_, server) => {
    server.progress('load', 'begin');
    return { capabilities: { referencesProvider: true } };
  };
  const mock = mockServer(context, {}, { initialize });
  const client = await mcpClient(
    context,
    project(context, shops.python),
    ['--server', mock.command.map(quote).join(' ')],
    { env: user(context).env },
  );
  const controller = new AbortController();
  let heard;
  const waiting = new Promise((resolve) => (heard = resolve));
  const onprogress = ({ message }) => message.startsWith('Waiting') && heard();
  const call = client
    .text('references', { locate: 'rate' }, { signal: controller.signal, onprogress })
    .catch(() => 'cancelled');
  await waiting;
  const server = await mock.nextProcess();
  server.progress('load', 'end');
  const { id } = await server.waitFor('textDocument/references');
  controller.abort();
  expect([await call, (await server.waitFor('$/cancelRequest')).params]).toEqual(['cancelled', { id }]);
});
