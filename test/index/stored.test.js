// The stored index saves time and never changes an answer. A process without it is the judge.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LSAP } from '../support/client.js';
import { cli, project, start, startedOnce } from '../support/fixture.js';
import { mcpClient } from '../support/mcp.js';
import { writeFiles } from '../support/project.js';
import { realCode } from '../support/real-answers.js';

const REQUESTS = [
  ['references', realCode.rxjs.locate],
  ['search', 'mergem'],
  ['impact', 'executeSchedule', '--depth', '2'],
  ['map'],
];
const WITHOUT = { LSAP_CACHE_MEGABYTES: '0' };

const cacheIn = (context) => ({ LSAP_CACHE_DIR: `${project(context)}/cache` });
const fileOf = (env) => `${env.LSAP_CACHE_DIR}/index-1.sqlite`;

async function json(root, words, env, command) {
  const { status, stdout, stderr } = await cli(root, [...words, '--no-server', '--json'], { env, command });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return { ...JSON.parse(stdout), pagination_id: undefined };
}

async function answers(root, env, requests = REQUESTS, command) {
  const all = [];
  for (const words of requests) all.push(await json(root, words, env, command));
  return all;
}

describe('on rxjs', () => {
  const prepared = startedOnce(async (lasting) => {
    const [root, env] = [realCode.rxjs.copy(project(lasting)), cacheIn(lasting)];
    const expected = await answers(root, WITHOUT);
    return { root, env, expected, built: await json(root, ['index'], env) };
  });
  /** The project, with a copy of its index that the test may change. */
  async function indexed(context) {
    const [known, env] = [await prepared(), cacheIn(context)];
    fs.cpSync(known.env.LSAP_CACHE_DIR, env.LSAP_CACHE_DIR, { recursive: true });
    return { ...known, env };
  }
  const expectReferences = async ({ root, env, expected }, command) =>
    expect(await answers(root, env, REQUESTS.slice(0, 1), command)).toEqual(expected.slice(0, 1));

  test('answers are the same with the index, and a second build parses nothing', async (context) => {
    const { root, env, expected, built } = await indexed(context);
    expect(built.parsed).toBeGreaterThan(240);
    expect(await json(root, ['index', '--stats'], env)).toMatchObject({ indexed_files: built.files, problem: null });
    expect(await answers(root, env)).toEqual(expected);
    // The ranking is stored by now.
    expect(await json(root, ['map'], env)).toEqual(expected.at(-1));
    expect(await json(root, ['index'], env)).toMatchObject({ files: built.files, parsed: 0 });
  });

  test('the one file serves a copy of the project under another path', async (context) => {
    const [known, env] = [await prepared(), cacheIn(context)];
    fs.cpSync(fileOf(known.env), fileOf(env));
    const root = realCode.rxjs.copy(project(context));
    expect(await json(root, ['index'], env)).toMatchObject({ parsed: 0 });
    await expectReferences({ ...known, root, env });
  });

  const overwrite = (seed, count, length) => (bytes) => {
    for (const at of fc.sample(fc.nat(bytes.length - length), { seed, numRuns: count, unbiased: true }))
      bytes.fill(at % 251, at, at + length);
    return bytes;
  };
  test.for([
    ['changed bytes', overwrite(1, 300, 1)],
    ['lost pages', overwrite(2, 20, 20_000)],
    ['a lost end', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['other content', () => 'This is no database. '.repeat(1000)],
  ])('a file with %s gives right answers, and is built again', async ([, damage], context) => {
    const known = await indexed(context);
    fs.writeFileSync(fileOf(known.env), damage(fs.readFileSync(fileOf(known.env))));
    await expectReferences(known);
    await json(known.root, ['index'], known.env);
    expect(await json(known.root, ['index'], known.env)).toMatchObject({ parsed: 0 });
  });

  test('a file that is emptied under a running session stalls nobody', async (context) => {
    const known = { ...(await prepared()), env: cacheIn(context) };
    const lsap = start(context, [...LSAP, 'serve', '--no-server', '--no-share'], { cwd: known.root, env: known.env });
    await lsap.initialize();
    const { total } = await lsap.ask('references', { locate: realCode.rxjs.locate });
    await json(known.root, ['index'], known.env);
    fs.truncateSync(fileOf(known.env));
    await expectReferences(known);
    expect(await json(known.root, ['index', '--stats'], known.env)).toMatchObject({ problem: null });
    expect(await lsap.ask('references', { locate: realCode.rxjs.locate, max_items: 1 })).toMatchObject({ total });
  });

  test('a build that is killed keeps what it had written', async (context) => {
    const [known, env] = [await prepared(), cacheIn(context)];
    const build = spawn(LSAP[0], [...LSAP.slice(1), 'index'], { cwd: known.root, env: { ...process.env, ...env } });
    const exited = once(build, 'exit');
    const logged = () => fs.statSync(`${fileOf(env)}-wal`, { throwIfNoEntry: false })?.size ?? 0;
    await expect.poll(logged, { interval: 1, timeout: 60_000 }).toBeGreaterThan(300_000);
    build.kill('SIGKILL');
    expect(await exited).toEqual([null, 'SIGKILL']);
    await expectReferences({ ...known, env });
    expect((await json(known.root, ['index'], env)).parsed).toBeLessThan(known.built.parsed);
  });

  test('several processes build, clear and ask at once', async (context) => {
    const known = { ...(await prepared()), env: cacheIn(context) };
    const { root, env } = known;
    await Promise.all([json(root, ['index'], env), json(root, ['index'], env), expectReferences(known)]);
    expect(await json(root, ['index'], env)).toMatchObject({ parsed: 0 });
    const [cleared] = await Promise.all([cli(root, ['index', '--clear'], { env }), expectReferences(known)]);
    expect(cleared.stdout).toContain('Removed the index');
    await cli(root, ['index', '--clear'], { env });
    expect(await json(root, ['index', '--stats'], env)).toMatchObject({ indexed_files: 0, stored_parses: 0 });
  });

  test('on a full disk, requests work and the command says what failed', async (context) => {
    const known = { ...(await prepared()), env: cacheIn(context) };
    const command = ['sh', '-c', 'ulimit -f 200; exec "$@"', 'sh', ...LSAP];
    await expectReferences(known, command);
    const { status, stderr } = await cli(known.root, ['index'], { env: known.env, command });
    expect([status, stderr]).toEqual([1, expect.stringContaining('The index cannot be stored')]);
    await expectReferences(known);
  });

  test('a read-only cache is used, and left as it is', async (context) => {
    const known = await indexed(context);
    const before = fs.readFileSync(fileOf(known.env));
    fs.chmodSync(fileOf(known.env), 0o444);
    fs.chmodSync(known.env.LSAP_CACHE_DIR, 0o555);
    context.onTestFinished(() => fs.chmodSync(known.env.LSAP_CACHE_DIR, 0o755));
    // Root may write anywhere unless it gives up this capability.
    const command = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override', ...LSAP] : LSAP;
    await expectReferences(known, command);
    const stats = await json(known.root, ['index', '--stats'], known.env, command);
    expect(stats).toMatchObject({ indexed_files: known.built.files });
    expect((await cli(known.root, ['index'], { env: known.env, command })).stderr).toContain('it is read-only');
    expect(fs.readFileSync(fileOf(known.env)).equals(before)).toBe(true);
  });

  test('a cache folder that cannot be made changes no answer', async () => {
    const known = await prepared();
    await expectReferences({ ...known, env: { LSAP_CACHE_DIR: `${fileOf(known.env)}/below` } });
  });

  test('the cache stays under its limit', async (context) => {
    const known = { ...(await prepared()), env: { ...cacheIn(context), LSAP_CACHE_MEGABYTES: '0.4' } };
    expect((await cli(known.root, ['index'], { env: known.env })).stdout).toContain('The cache is at its limit');
    expect(fs.statSync(fileOf(known.env)).size).toBeLessThan(0.42 * 2 ** 20);
    await expectReferences(known);
  });

  test('an editor sees the background build as progress, and the next process finds its work', async (context) => {
    const [{ root, built }, env] = [await prepared(), cacheIn(context)];
    const lsap = start(context, [...LSAP, 'serve', '--no-server'], { cwd: root, env });
    await lsap.initialize({ window: { workDoneProgress: true } });
    await lsap.ask('search', { query: 'mergeMap' });
    const kinds = () =>
      lsap.messages.filter(({ method }) => method === '$/progress').map(({ params }) => params.value.kind);
    await expect.poll(kinds, { timeout: 120_000 }).toContain('end');
    expect([...new Set(kinds())]).toEqual(['begin', 'report', 'end']);
    await lsap.stop();
    expect(await json(root, ['index', '--stats'], env)).toMatchObject({ indexed_files: built.files });
  });

  test('an MCP client hears how many files a request has indexed', async (context) => {
    const mcp = await mcpClient(context, (await prepared()).root, ['--no-server'], { env: cacheIn(context) });
    const messages = [];
    await mcp.callTool({ name: 'map', arguments: {} }, undefined, { onprogress: (one) => messages.push(one.message) });
    expect(messages).toContainEqual(expect.stringMatching(/^Indexing: 100 of \d+ files$/));
  });
});

const SHOP = { 'tax.py': 'def rate(): ...\n', 'a.py': 'import tax\ntax.rate()\n', 'b.py': 'import tax\ntax.rote()\n' };

/** A file that was written within a tick of the clock is not indexed, so this builds until all are. */
async function indexAll(root, env) {
  const unindexed = async () => {
    await json(root, ['index'], env);
    const stats = await json(root, ['index', '--stats'], env);
    return stats.files - stats.indexed_files;
  };
  await expect.poll(unindexed, { timeout: 60_000 }).toBe(0);
}

test('every kind of write after a build is seen', async (context) => {
  const [root, env] = [project(context, SHOP), cacheIn(context)];
  const users = async () => {
    const { items } = await json(root, ['references', 'tax.py:rate'], env);
    return [...new Set(items.map(({ location }) => location.file_path))];
  };
  const inPlace = (text) => {
    fs.writeFileSync(`${root}/b.py`, text);
    fs.utimesSync(`${root}/b.py`, 1e9, 1e9);
  };
  inPlace(SHOP['b.py']);
  for (const [change, expected] of [
    // The size, the inode and the time of modification all stay as they were.
    [() => inPlace(SHOP['a.py']), ['a.py', 'b.py', 'tax.py']],
    [() => fs.renameSync(`${root}/a.py`, `${root}/c.py`), ['b.py', 'c.py', 'tax.py']],
    [() => writeFiles(root, { '.gitignore': 'c.py\n', 'd.pyx': 'rate()' }), ['b.py', 'tax.py', 'd.pyx']],
  ]) {
    await indexAll(root, env);
    change();
    expect(await users()).toEqual(expected);
  }
});

test('a stored ranking gives way when a manifest or the code changes', async (context) => {
  const paths = (target) => JSON.stringify({ compilerOptions: { paths: { tax: [target] } } });
  const env = cacheIn(context);
  const root = project(context, {
    'tsconfig.json': paths('./a.ts'),
    'a.ts': 'export function rate() {}\n',
    'b.ts': 'export function rate() {}\n',
    'c.ts': "import { rate } from 'tax';\nrate();\n",
  });
  const first = async () => (await json(root, ['map'], env)).items[0].file_path;
  expect(await first()).toBe('a.ts');
  writeFiles(root, { 'tsconfig.json': paths('./b.ts') });
  expect(await first()).toBe('b.ts');
  writeFiles(root, { 'c.ts': "import { rate } from './a';\nrate();\n" });
  expect(await first()).toBe('a.ts');
});

test("the facts of an editor's unsaved text stay off the disk", async (context) => {
  const [root, env] = [project(context, SHOP), cacheIn(context)];
  const lsap = start(context, [...LSAP, 'serve', '--no-server'], { cwd: root, env });
  await lsap.initialize();
  lsap.open('b.py', 'from tax import rate as unsaved_name\n', 'python');
  expect((await lsap.ask('references', { locate: 'tax.py:rate' })).markdown).toContain('b.py');
  await lsap.stop();
  const stored = fs.readdirSync(env.LSAP_CACHE_DIR).map((name) => fs.readFileSync(`${env.LSAP_CACHE_DIR}/${name}`));
  expect(['"rate"', 'unsaved_name'].map((text) => Buffer.concat(stored).includes(text))).toEqual([true, false]);
});

test('bad input gets a clear error', async (context) => {
  const root = project(context, SHOP);
  expect(await cli(root, ['index'], { env: { LSAP_CACHE_MEGABYTES: 'lots' } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('LSAP_CACHE_MEGABYTES must be a number'),
  });
  expect(await cli(root, ['index', '--clear', '--stats'])).toMatchObject({ status: 2 });
  expect(await cli(root, ['index'], { env: WITHOUT })).toMatchObject({ status: 1 });
});
