import { Client as McpClient } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import fs from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { fromModules, serverCommand } from '../../support/servers.js';
import { corpora, emptyCache, interleaved, openAt, proxied, ratio, rootOf, started } from './measure.js';

const POLL_MS = 20;
const GIVE_UP_MS = 60_000;

/** The time from `open` until `count` first gives the right number. */
async function untilRight(right, open, count, close) {
  emptyCache();
  const began = performance.now();
  const client = await open();
  while ((await count(client)) !== right) {
    if (performance.now() - began > GIVE_UP_MS) throw new Error('The answer never became right.');
    await delay(POLL_MS);
  }
  const took = performance.now() - began;
  await close(client);
  return took;
}

export async function run(scratch) {
  for (const corpus of corpora) {
    const {
      name,
      backend,
      locate,
      languageId,
      references: [right],
    } = corpus;
    const root = rootOf(scratch, corpus);
    const [file, symbol] = locate.split(':');
    const stop = (client) => client.stop();
    const askOnce = async (lsap) => {
      const { total } = await lsap.ask('references', { locate });
      if (total !== right) throw new Error(`lsap's first answer had ${total} references.`);
      return total;
    };
    const config = `${scratch}/cclsp.json`;
    fs.writeFileSync(
      config,
      JSON.stringify({
        servers: [{ extensions: [file.split('.').at(-1)], command: serverCommand(backend), rootDir: root }],
      }),
    );
    const openPeer = async () => {
      const client = new McpClient({ name: 'bench', version: '1' });
      const env = { ...process.env, CCLSP_CONFIG_PATH: config };
      await client.connect(
        new StdioClientTransport({
          command: process.execPath,
          args: [fromModules('.bin/cclsp')],
          cwd: root,
          env,
          stderr: 'ignore',
        }),
      );
      return client;
    };
    const askPeer = async (client) => {
      const { content } = await client.callTool({
        name: 'find_references',
        arguments: { file_path: `${root}/${file}`, symbol_name: symbol },
      });
      return new Set(content[0].text.match(/^\/\S+:\d+:\d+$/gm)).size;
    };
    const askBare = async (server) =>
      (await server.request('textDocument/references', openAt(server, locate, languageId)))?.length;
    const [ours, bare, peer] = await interleaved(
      5,
      () => untilRight(right, () => proxied(backend, root), askOnce, stop),
      () => untilRight(right, () => started(serverCommand(backend), root), askBare, stop),
      () => untilRight(right, openPeer, askPeer, (client) => client.close()),
    );
    ratio(`Cold start to right references, ${name}, beside polling ${backend}`, [ours, bare], 1.2);
    ratio(`The same, beside polling cclsp`, [ours, peer], 1);
  }
}
