import { once } from 'node:events';
import fs from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Channel } from '../../src/protocol/frames/channel.ts';
import { LSAP } from '../support/client.js';
import { cli, fixture, project, start } from '../support/fixture.js';
import { mockServer } from '../support/mock.js';
import { frame, Peer } from '../support/peer.js';
import { writeFiles } from '../support/project.js';

const CANCELLED = -32800;

/** `rate` is exported under two more names, and each of those is used in `count` files. */
function aliasedProject(count) {
  const files = {
    'tsconfig.json': '{}',
    'tax.ts': `export function rate(amount: number) { return amount; }
export interface Levied { due(): number }
export class Base implements Levied { due() { return rate(1); } }
export class Tax extends Base { due() { return rate(2); } }
`,
    'alias.ts': `export { rate as levy } from './tax.js';\nexport { rate as duty } from './tax.js';\n`,
    'tax.test.ts': `import { rate } from './tax.js';\ntest('rate', () => rate(1));\n`,
  };
  for (const alias of ['levy', 'duty']) {
    for (let index = 0; index < count; index++) {
      files[`${alias}${index}.ts`] = `import { ${alias} } from './alias.js';
import { Tax } from './tax.js';
export class ${alias}Tax${index} extends Tax { due() { return ${alias}(${index}); } }
`;
    }
  }
  return files;
}

/** Params for every request that lsap answers itself. None of them changes a file. */
async function everyRequest(lsap) {
  const [rate, type, method] = ['rate', 'Tax', 'Base.due'].map((name) => ({ locate: `tax.ts:${name}` }));
  const [atRate, atType] = [lsap.at('tax.ts', 0, 17), lsap.at('tax.ts', 3, 14)];
  const { textDocument, position } = atRate;
  const [callable] = await lsap.request('textDocument/prepareCallHierarchy', atRate);
  const [item] = await lsap.request('textDocument/prepareTypeHierarchy', atType);
  const lenses = (await lsap.request('textDocument/codeLens', { textDocument })) ?? [];
  const special = {
    batch: { changes: [{ request: 'rename', params: { ...rate, new_name: 'toll' } }], dry_run: true },
    changeSignature: { ...rate, parameters: 'scale = 1', dry_run: true },
    format: { path: 'tax.ts', dry_run: true },
    move: { path: 'tax.ts', to: 'toll.ts', dry_run: true },
    cursor: { action: 'start', ...rate },
    edit: { ...rate, operation: 'replace', body: 'export function rate() {}', dry_run: true },
    explore: { ...type, resolve_info: true },
    grep: { pattern: 'due' },
    hierarchy: { ...method, hierarchy_type: 'call' },
    relation: { source: 'duty1.ts:dutyTax1.due', target: rate.locate },
    rename: { ...rate, new_name: 'toll' },
    renamePreview: { ...method, new_name: 'owed' },
    renameExecute: { rename_id: 'unknown' },
    search: { query: 'Tax' },
    typeHierarchy: type,
    undo: { undo_id: 'unknown' },
    ...Object.fromEntries(['diagnostics', 'inlayHints', 'outline'].map((name) => [name, { file_path: 'tax.ts' }])),
    ...Object.fromEntries(['map', 'status', 'unused'].map((name) => [name, {}])),
  };
  const atPosition = 'definition implementation references hover documentHighlight prepareCallHierarchy'.split(' ');
  return [
    ...lsap.capabilities.experimental.lsap.methods.map((name) => [name, special[name.slice(5)] ?? rate]),
    ...atPosition.map((name) => [`textDocument/${name}`, { ...atRate, context: { includeDeclaration: true } }]),
    ...['documentSymbol', 'foldingRange', 'codeLens'].map((name) => [`textDocument/${name}`, { textDocument }]),
    ['textDocument/prepareTypeHierarchy', atType],
    ['textDocument/selectionRange', { textDocument, positions: [position] }],
    ['textDocument/inlayHint', { textDocument, range: { start: position, end: { line: 4, character: 0 } } }],
    ...(lsap.capabilities.renameProvider ? [['textDocument/rename', { ...atRate, newName: 'toll' }]] : []),
    ['workspace/symbol', { query: 'Tax' }],
    ...lenses.slice(0, 1).map((lens) => ['codeLens/resolve', lens]),
    ['callHierarchy/incomingCalls', { item: callable }],
    ['callHierarchy/outgoingCalls', { item: callable }],
    ['typeHierarchy/supertypes', { item }],
    ['typeHierarchy/subtypes', { item }],
  ];
}

let lastId = 0;

async function cancelAfter(lsap, milliseconds, method, params) {
  const id = `cancelled-${++lastId}`;
  const reply = lsap.reply(method, params, id);
  await Promise.race([reply, delay(milliseconds)]);
  lsap.notify('$/cancelRequest', { id });
  return reply;
}

/** New text in every file, so that the next request has all of its work to do. */
const rewrite = (lsap, files, mark) =>
  writeFiles(
    lsap.root,
    Object.fromEntries(
      Object.entries(files).flatMap(([name, text]) => (name.endsWith('.ts') ? [[name, `${text}// ${mark}\n`]] : [])),
    ),
  );

test.for([
  ['none', 20, 2],
  ['typescript7', 8, 1],
])('every request survives being cancelled at random moments, with %s', async ([backend, count, rounds], context) => {
  const files = aliasedProject(count);
  const lsap = await fixture(context, backend, files, { flags: ['--fill', 'all', '--settle'] });
  let seed = Number(process.env.SEED ?? 20261224);
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const uses = async () => (await lsap.ask('references', { locate: 'tax.ts:rate', timeout: 150 })).total;
  const expected = await uses();
  let cancelled = 0;
  for (const [method, params] of await everyRequest(lsap)) {
    rewrite(lsap, files, method);
    const started = performance.now();
    const whole = await lsap.reply(method, params);
    const duration = performance.now() - started;
    // A request that is refused for its params would test nothing.
    expect([undefined, -32803], `${method}: ${whole.error?.message}`).toContain(whole.error?.code);
    for (let round = 0; round < rounds; round++) {
      rewrite(lsap, files, `${method} ${round}`);
      const { error } = await cancelAfter(lsap, random() * duration, method, params);
      expect([whole.error?.code, CANCELLED], `${method}: ${error?.message}`).toContain(error?.code);
      if (error?.code === CANCELLED) cancelled++;
    }
  }
  expect(await uses()).toBe(expected);
  expect(cancelled).toBeGreaterThan(5);
  expect(lsap.stderr).not.toContain('unexpected error');
});

test('cancelling references while searches for aliases are queued leaves the session whole', async (context) => {
  const files = aliasedProject(400);
  const lsap = await fixture(context, 'none', files);
  const params = { locate: 'tax.ts:rate', timeout: 150 };
  const codes = [];
  for (const milliseconds of [100, 200, 300, 500]) {
    rewrite(lsap, files, milliseconds);
    codes.push((await cancelAfter(lsap, milliseconds, 'lsap/references', params)).error?.code);
  }
  expect(codes).toContain(CANCELLED);
  expect((await lsap.ask('references', params)).total).toBeGreaterThan(1600);
  expect(lsap.stderr).not.toContain('unexpected error');
});

/** Loaded into lsap, this makes SIGUSR2 cause both kinds of error that nothing handles. */
const FAULTS = `process.on('SIGUSR2', () => { Promise.reject(new Error('unheard')); throw new Error('uncaught'); });`;
const BOTH_LOGGED = /unexpected error: Error: uncaught[^]*unexpected error: Error: unheard/;

function faultyProject(context) {
  const cwd = project(context, { 'a.py': 'def rate(): ...\n', 'faults.cjs': FAULTS });
  return { cwd, env: { NODE_OPTIONS: `--require=${cwd}/faults.cjs` } };
}

test.for(['a proxy', 'serve'])('%s logs an error that nothing handled, and carries on', async (mode, context) => {
  const words = mode === 'serve' ? ['serve', '--no-server'] : ['--', ...mockServer(context).command];
  const lsap = Object.assign(start(context, [...LSAP, ...words], faultyProject(context)), { expectsErrors: true });
  await lsap.initialize();
  lsap.process.kill('SIGUSR2');
  await expect.poll(() => lsap.stderr, { timeout: 30_000 }).toMatch(BOTH_LOGGED);
  expect((await lsap.ask('locate', { locate: 'rate' })).position.line).toBe(1);
});

test('the daemon logs an error that nothing handled, and carries on', async (context) => {
  const { cwd, env } = faultyProject(context);
  const flags = ['--no-server', '--root', cwd, '--log', `${cwd}/log`];
  const daemonPid = async () => {
    const { stdout } = await cli(cwd, ['status', ...flags], { env: { ...env, LSAP_NO_DAEMON: '' } });
    return Number(/daemon, pid (\d+)/.exec(stdout)[1]);
  };
  const pid = await daemonPid();
  context.onTestFinished(() => void process.kill(pid));
  process.kill(pid, 'SIGUSR2');
  await expect.poll(() => fs.readFileSync(`${cwd}/log`, 'utf8'), { timeout: 30_000 }).toMatch(BOTH_LOGGED);
  expect(await daemonPid()).toBe(pid);
});

test('the MCP server logs an error that nothing handled, and carries on', async (context) => {
  const mcp = Object.assign(start(context, [...LSAP, 'mcp'], faultyProject(context)), { expectsErrors: true });
  // MCP has lines where LSP has frames.
  const { stdin, stdout } = mcp.process;
  stdout.removeAllListeners('data');
  const ping = async (id) => {
    stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id, method: 'ping' })}\n`);
    return JSON.parse((await once(stdout, 'data'))[0]).id;
  };
  await ping(1);
  mcp.process.kill('SIGUSR2');
  await expect.poll(() => mcp.stderr, { timeout: 30_000 }).toMatch(BOTH_LOGGED);
  expect(await ping(2)).toBe(2);
});

test.runIf(fs.existsSync('/dev/full'))('a log file that cannot be written costs no message', async (context) => {
  const mock = mockServer(context);
  const lsap = start(context, [...LSAP, '--log', '/dev/full', '--', ...mock.command], { cwd: project(context) });
  const server = await mock.nextProcess();
  await lsap.initialize();
  server.output.write(Buffer.concat([Buffer.from('A banner.\n'), frame({ method: 'x/after' })]));
  await lsap.waitFor('x/after');
  await expect.poll(() => lsap.stderr).toMatch(/cannot write to the log file[^]*A banner/);
});

test('a reply that cannot be serialised becomes an error reply', async () => {
  const [input, output, peer] = [new PassThrough(), new PassThrough(), new Peer()];
  peer.useStreams(output, input);
  new Channel(input, output).send({ id: 7, result: { count: 1n } });
  expect(await peer.waitFor(({ id }) => id === 7)).toMatchObject({ error: { code: -32603, message: /BigInt/ } });
});
