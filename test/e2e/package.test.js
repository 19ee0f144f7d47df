import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { withAndWithoutProxy } from '../support/editing-session.js';
import { cli, project, start } from '../support/fixture.js';
import { mcpClient } from '../support/mcp.js';
import { profiles } from '../support/profiles.js';
import { removeFolder, scratchFolder } from '../support/project.js';
import { expectInspection, expectReferences, realCode } from '../support/real-answers.js';
import { hasDjango } from '../support/real-code.js';
import { backendArguments, need } from '../support/servers.js';
import { mixedFiles, mixedRepository, user, usualServers } from '../support/sessions.js';
import { shops } from '../support/shop.js';

const repository = fileURLToPath(new URL('../..', import.meta.url));
let installed, folder;

beforeAll(() => {
  // Packing builds, so it happens in a copy: other tests are running this checkout's dist/.
  const [copy, empty] = [scratchFolder(), scratchFolder()];
  const isSource = (file) => !/[\\/](node_modules|dist|\.git|\.cache)$/.test(file);
  fs.cpSync(repository, copy, { recursive: true, filter: isSource });
  fs.symlinkSync(`${repository}/node_modules`, `${copy}/node_modules`);
  const npm = (cwd, ...words) => execFileSync('npm', [...words, '--silent'], { cwd, encoding: 'utf8' }).trim();
  const tarball = npm(copy, 'pack');
  npm(empty, 'install', '--offline', '--ignore-scripts', '--prefix', empty, `${copy}/${tarball}`);
  removeFolder(copy);
  folder = empty;
  fs.cpSync(`${repository}/examples`, empty, { recursive: true });
  fs.cpSync(`${repository}/node_modules/zod`, `${empty}/node_modules/zod`, { recursive: true });
  installed = [`${empty}/node_modules/.bin/lsap`];
  return () => removeFolder(empty);
});

test.for([
  ['rxjs', 'typescript-language-server'],
  ['rxjs', 'typescript7'],
  ['django', 'pyright'],
  ['django', 'pylsp'],
  ['django', 'none'],
])('the installed package answers about %s on %s', async ([name, backend], context) => {
  need(context, backend);
  if (name === 'django') need(context, 'Django', hasDjango);
  const known = realCode[name];
  const lsap = start(context, [...installed, ...backendArguments(backend)], { cwd: known.copy(project(context)) });
  await lsap.initialize();
  await expectReferences(lsap, known);
  await expectInspection(lsap, known);
});

test.for(Object.keys(profiles))('the installed package is invisible to %s', async (profile, context) => {
  const { direct, proxied } = await withAndWithoutProxy(context, {
    root: project(context, shops.python),
    backend: 'pyright',
    language: 'python',
    extension: 'py',
    capabilities: profiles[profile],
    lsap: installed,
  });
  expect(proxied.replies).toEqual(direct.replies);
});

test('the installed package answers on the command line', async (context) => {
  const { stdout } = await cli(project(context, shops.python), ['references', 'rate', '--no-server'], {
    command: installed,
  });
  expect(stdout).toContain('# References to `rate` (function): 5 in 3 files');
});

test('with no configuration, it answers in three languages through LSP, the command line and MCP', async (context) => {
  need(context, 'gopls');
  const me = user(context, usualServers, installed);
  const root = project(context, mixedRepository);
  const lsap = start(context, [...installed, 'serve'], { cwd: root, env: me.env });
  await lsap.initialize();
  const mcp = await mcpClient(context, root, [], { env: me.env, command: installed });
  for (const file of mixedFiles) {
    const { markdown, meta } = await lsap.ask('references', { locate: `${file}:rate` });
    expect([markdown, meta]).toEqual([
      expect.stringContaining('- 2 in total'),
      {
        basis: 'server',
        complete: true,
        notes: [],
        accounted: { occurrences: 6, uses: 2, other_symbols: 4, text: 0, undecided: 0 },
        undecided: [],
        skipped: [],
      },
    ]);
    expect((await me.run(root, ['references', `${file}:rate`])).stdout).toBe(markdown);
    expect(await mcp.text('references', { locate: `${file}:rate` })).toBe(markdown);
  }
  expect(me.starts()).toEqual(Object.keys(usualServers).sort());
});

test('the installed package holds the same CycloneDX list as a build in another folder', () => {
  const listIn = (root) => fs.readFileSync(`${root}/dist/sbom.cdx.json`, 'utf8');
  expect(listIn(`${folder}/node_modules/lsap-proxy`)).toBe(listIn(repository));
});

test('the installed package holds the changelog, and the project of the tutorial', () => {
  for (const file of ['CHANGELOG.md', 'examples/shop/cart.py'])
    expect(fs.existsSync(`${folder}/node_modules/lsap-proxy/${file}`), file).toBe(true);
});

test("the library's examples work", async (context) => {
  const root = project(context, shops.python);
  const example = (name) => [process.execPath, `${folder}/${name}.mjs`];
  const run = async (name, ...words) =>
    (await cli(root, words, { command: example(name), env: { LSAP_NO_SERVER: '1' } })).stdout;
  expect(await run('client', 'rate')).toBe('Cart.total\ncheckout\n');
  expect(JSON.parse(await run('schemas', 'references')).input_schema).toMatchObject({
    required: ['locate'],
    properties: { context_lines: { default: 0 } },
  });
  expect(await run('own-request', 'count-calls', 'rate')).toMatch(/^2 calls\n/);
  const lsap = start(context, [...example('own-request'), ...backendArguments('pyright')], { cwd: root });
  expect((await lsap.initialize()).capabilities.experimental.lsap.methods).toContain('lsap/countCalls');
  expect(await lsap.ask('countCalls', { locate: 'rate' })).toMatchObject({ calls: 2, meta: { basis: 'server' } });
});

test("the library's typings accept the examples, and catch a wrong field", async () => {
  fs.writeFileSync(
    `${folder}/wrong.mts`,
    "import { connect } from 'lsap-proxy';\n(await connect().ask('search', { query: 'a' })).items[0].nmae;\n",
  );
  const options = [
    '--strict',
    '--noEmit',
    '--allowJs',
    '--checkJs',
    '--module',
    'nodenext',
    '--types',
    'node',
    '--typeRoots',
    `${repository}/node_modules/@types`,
  ];
  const command = [process.execPath, `${repository}/node_modules/typescript7/bin/tsc`];
  const { stdout } = await cli(folder, [...options, 'client.mjs', 'schemas.mjs', 'own-request.mjs', 'wrong.mts'], {
    command,
  });
  expect(stdout.trim().split('\n')).toEqual([expect.stringMatching(/^wrong\.mts.*'nmae' does not exist/)]);
});
