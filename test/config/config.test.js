import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LSAP } from '../support/client.js';
import { project, start } from '../support/fixture.js';
import { mockServer } from '../support/mock.js';
import { writeFiles } from '../support/project.js';
import { user } from '../support/sessions.js';

const tax = { '.git/HEAD': '', 'tax.py': 'def rate(): ...\n' };
const MARKING = '#!/bin/sh\necho > "${0%/*}/ran"\n';

test('the layers go from the user to the project, --config, the environment and the flags', async (context) => {
  const me = user(context);
  const root = project(context, { ...tax, 'a.txt': 'x\n'.repeat(9), 'own.toml': 'limits.grep_matches = 3' });
  const total = async (...flags) =>
    (await me.json(root, 'grep', 'x', '--glob', 'a.txt', '--no-daemon', ...flags)).total;
  me.configure('[limits]\ngrep_matches = 5\n');
  expect(await total()).toBe(5);
  writeFiles(root, { '.lsap.toml': 'version = 1\nlimits.grep_matches = 4', 'other.toml': 'limits.grep_matches = 2' });
  expect([await total(), await total('--config', 'own.toml')]).toEqual([4, 3]);
  me.env.LSAP_CONFIG = 'other.toml';
  expect([await total(), await total('--config', 'own.toml')]).toEqual([2, 3]);
  me.configure('[servers.mine]\ncommand = "missing-a"\nlanguages = ["python"]');
  const serverName = async (...flags) =>
    JSON.stringify(await me.run(root, ['hover', 'rate', '--no-daemon', ...flags])).match(/missing-\w/)[0];
  expect(await serverName()).toBe('missing-a');
  me.env.LSAP_SERVER = 'missing-b';
  expect([await serverName(), await serverName('--server', 'missing-c')]).toEqual(['missing-b', 'missing-c']);
});

test.for([
  ['ignroe = []', /\.lsap\.toml: ignroe is not a setting\. Did you mean ignore\?/],
  ['[servers.pylsp]\ncomand = "x"', /servers\.pylsp\.comand is not a setting\. Did you mean command\?/],
  ['ignore = "x"', /ignore must be a list/],
  ['a = = 1', /\.lsap\.toml:1:\d+: /],
  ['version = 2', /version: must be 1/],
  ['fill.extra = ["x"]', /fill\.extra\.0: .*code-lens/],
  ['templates = "nowhere"', /templates: .*nowhere is not a folder/],
  ['[servers.pyrigth]', /servers\.pyrigth is no known server.*Did you mean pyright\?/],
  ['[servers.mine]\ncommand = "x"', /servers\.mine needs languages/],
  [
    'languages.python.servers = ["pylps"]',
    /languages\.python\.servers: there is no server pylps\. Did you mean pylsp\?/,
  ],
])('the mistake in %j is named with its file and fix', async ([text, message], context) => {
  const root = project(context, { ...tax, '.lsap.toml': text });
  expect(await user(context).run(root, ['search', 'rate', '--config', '.lsap.toml'])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test.for([
  ['a mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a file with %s gives ignores and extensions', async ([, encode], context) => {
  const text = 'ignore = ["gen/"]\n[languages.python]\nextensions = [".bzl"]\n';
  const root = project(context, {
    ...tax,
    'gen/a.py': tax['tax.py'],
    'b.bzl': tax['tax.py'],
    '.lsap.toml': encode(text),
  });
  expect(
    (await user(context).json(root, 'search', 'rate', '--no-daemon')).items.map(({ file_path }) => file_path),
  ).toEqual(['b.bzl', 'tax.py']);
});

test('a mistake does not cost an editor its server', async (context) => {
  const mock = mockServer(context, { hoverProvider: true });
  const lsap = start(context, [...LSAP, '--', ...mock.command], { cwd: project(context, { '.lsap.toml': 'x =' }) });
  expect((await lsap.initialize()).capabilities.hoverProvider).toBe(true);
  expect(lsap.received('window/showMessage')).toEqual([{ type: 1, message: expect.stringContaining('.lsap.toml:1') }]);
});

test("a project's command runs only after trust, and again only after trust when it or its script changes", async (context) => {
  const me = user(context);
  const config = '[servers.mine]\ncommand = ["./tools/server"]\nlanguages = ["python"]\n';
  const root = project(context, { ...tax, '.lsap.toml': config, 'tools/server': MARKING });
  fs.chmodSync(`${root}/tools/server`, 0o755);
  const runs = async () => {
    fs.rmSync(`${root}/tools/ran`, { force: true });
    const { stderr } = await me.run(root, ['hover', 'rate']);
    expect(stderr.includes('run lsap trust')).toBe(!fs.existsSync(`${root}/tools/ran`));
    return fs.existsSync(`${root}/tools/ran`);
  };
  expect(await runs()).toBe(false);
  for (const change of [{ '.lsap.toml': `${config}env.A = "b"\n` }, { 'tools/server': `${MARKING}\n` }]) {
    expect((await me.run(root, ['trust'])).stdout).toContain('server mine');
    expect(await runs()).toBe(true);
    writeFiles(root, change);
    await me.run(root, ['stop']);
    expect(await runs()).toBe(false);
  }
  await me.run(root, ['trust']);
  await me.run(root, ['trust', '--revoke']);
  expect(await runs()).toBe(false);
});

test('a server inside the project needs trust, even on PATH', async (context) => {
  const me = user(context);
  const root = project(context, { ...tax, 'node_modules/.bin/pylsp': MARKING });
  fs.chmodSync(`${root}/node_modules/.bin/pylsp`, 0o755);
  me.env.PATH += `:${root}/node_modules/.bin`;
  expect((await me.run(root, ['hover', 'rate'])).stdout).toContain('To use pylsp in this project, run lsap trust.');
  expect(fs.existsSync(`${root}/node_modules/.bin/ran`)).toBe(false);
  await me.run(root, ['trust']);
  await me.run(root, ['hover', 'rate']);
  expect(fs.existsSync(`${root}/node_modules/.bin/ran`)).toBe(true);
});

test('a server gets its environment, options and settings', async (context) => {
  const me = user(context);
  const mock = mockServer(context, { hoverProvider: true });
  const command = JSON.stringify(['/bin/sh', '-c', 'test "$MINE" = yes && exec "$@"', 'sh', ...mock.command]);
  me.configure(
    `[servers.mine]\ncommand = ${command}\nlanguages = ["python"]\nenv.MINE = "yes"\ninitialization_options.a = 1\nsettings.b.c = 2\n`,
  );
  await me.json(project(context, tax), 'status');
  const server = await mock.nextProcess();
  expect(server.received('initialize')[0].initializationOptions).toEqual({ a: 1 });
  expect((await server.waitFor('workspace/didChangeConfiguration')).params).toEqual({ settings: { b: { c: 2 } } });
  expect(await server.request('workspace/configuration', { items: [{ section: 'b.c' }] })).toEqual([2]);
});

test('clangd is told of the compilation database, and jdtls gets a data folder outside the workspace', async (context) => {
  const me = user(context);
  for (const name of ['clangd', 'jdtls'])
    fs.writeFileSync(`${me.home}/bin/${name}`, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
  const root = project(context, { 'a.c': '', 'A.java': '', 'b.kt': '', 'out/debug/compile_commands.json': '[]' });
  await me.run(root, ['trust']);
  const { stdout } = await me.run(root, ['doctor']);
  expect(stdout).toContain(`clangd --compile-commands-dir=${root}/out/debug`);
  expect(stdout).toContain(`jdtls -data ${me.home}/state/jdtls/`);
  expect(stdout).toMatch(/## kotlin, 1 file\n- No server/);
});

test('a template overrides an answer, and can include only from its folder', async (context) => {
  const me = user(context);
  const root = project(context, {
    ...tax,
    '.lsap.toml': 'templates = "t"',
    'secret.liquid': 'hidden',
    't/part.liquid': '{{ total }} found',
  });
  fs.symlinkSync(`${root}/secret.liquid`, `${root}/t/link.liquid`);
  const rendered = async (template) => {
    writeFiles(root, { 't/search.liquid': template });
    await me.run(root, ['trust']);
    return (await me.run(root, ['search', 'rate', '--no-daemon'])).stdout;
  };
  expect(await rendered("{% include 'part' %}")).toMatch(/^1 found\n/);
  for (const name of ['../secret.liquid', `${root}/secret.liquid`, 'link'])
    expect(await rendered(`{% include '${name}' %}`)).toMatch(
      /^# Symbols matching(?![^]*hidden)[^]*search\.liquid failed/,
    );
});

test.for([
  ['[languages.pyton]\nextensions = [".bzl"]', /languages\.pyton is unknown\. Did you mean python\?/],
  ['[servers.pyrigt]\nenabled = false', /servers\.pyrigt is unknown\. Did you mean pyright\?/],
  ['[languages.cython]\nextensions = [".pyx"]\nservers = []', /^$/],
])('a table that may be misspelt gets a warning, and stops nothing (%j)', async ([text, warning], context) => {
  const me = user(context);
  me.configure(text);
  expect(await me.run(project(context, tax), ['search', 'rate', '--no-daemon'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(warning),
  });
});

test('a configured linter that is not installed leaves no file clean', async (context) => {
  const me = user(context, { 'pyright-langserver': 'pyright' });
  const root = project(context, tax);
  me.configure('[servers.ruff]');
  const missing = expect.stringMatching(/^(?![^]*clean)[^]*ruff is configured but not installed/);
  expect(await me.run(root, ['diagnostics', 'tax.py'])).toMatchObject({ status: 1, stdout: missing });
  expect(await me.run(root, ['doctor'])).toMatchObject({ status: 1, stdout: missing });
  me.configure('[servers.ruff]\nenabled = false');
  expect(await me.run(root, ['diagnostics', 'tax.py'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('clean'),
  });
});

test('a daemon sees a template that is added, edited or removed', async (context) => {
  const me = user(context);
  const [root, own] = [project(context, tax), project(context, { 't/.keep': '' })];
  me.configure(`templates = "${own}/t"`);
  const heading = async () => (await me.run(root, ['call-hierarchy', 'rate'])).stdout.split('\n', 1)[0];
  const usual = await heading();
  for (const text of ['first', 'the second']) {
    writeFiles(own, { 't/callHierarchy.liquid': text });
    expect(await heading()).toBe(text);
  }
  fs.rmSync(`${own}/t/callHierarchy.liquid`);
  expect(await heading()).toBe(usual);
});

test("a mistake in a grammar's query is named with its line, and a daemon sees it mended", async (context) => {
  const me = user(context);
  const language = { name: 'own', wasm: 'own.wasm', extensions: { '.own': 'own' }, queries: ['a.scm', 'b.scm'] };
  const query = '\n(function_definition name: (identifier) @name) @definition.function\n';
  const folder = project(context, {
    'language.json': JSON.stringify(language),
    'own.wasm': fs.readFileSync(new URL('../../dist/wasm/tree-sitter-python.wasm', import.meta.url)),
    'a.scm': '; Commentaires — é\n(comment) @comment\n',
    'b.scm': query.replace('identifier', 'identifer'),
  });
  me.configure(`grammars = [${JSON.stringify(folder)}]`);
  const root = project(context, { '.git/HEAD': '', 'tax.own': tax['tax.py'] });
  expect(JSON.stringify(await me.run(root, ['outline', 'tax.own']))).toMatch(/b\.scm:2: .*identifer/);
  writeFiles(folder, { 'b.scm': query });
  expect((await me.json(root, 'outline', 'tax.own')).items).toMatchObject([{ name: 'rate' }]);
});
