import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { encode } from 'gpt-tokenizer';
import { parse as parseToml } from 'smol-toml';
import { expect, test } from 'vitest';
import { loadRequests } from '../../src/requests/registry.ts';
import { LSAP } from '../support/client.js';
import { cli, project } from '../support/fixture.js';
import { contentsOf } from '../support/project.js';

const requests = await loadRequests();

const FILES = {
  'claude-code': ['app/.mcp.json', 'app/.claude/settings.json'],
  cursor: ['app/.cursor/mcp.json'],
  codex: ['app/.codex/config.toml'],
  vscode: ['app/.vscode/mcp.json'],
  neovim: ['xdg/nvim/plugin/lsap.lua'],
  helix: ['xdg/helix/languages.toml'],
  emacs: ['home/.emacs.d/init.el'],
};
const [MCP, SETTINGS] = FILES['claude-code'];
const [[CODEX], [VSCODE], [HELIX], [EMACS]] = [FILES.codex, FILES.vscode, FILES.helix, FILES.emacs];

/** A scratch machine: a project in app/, a home, a configuration folder, and `lsap` on PATH. */
function machine(context, files = {}) {
  const top = project(context, { 'app/.git/HEAD': '', 'app/src/a.py': '', 'home/.keep': '', ...files });
  const at = (file) => path.join(top, file);
  for (const folder of ['bin', 'app/node_modules/.bin']) {
    fs.mkdirSync(at(folder), { recursive: true });
    fs.symlinkSync(LSAP[1], at(`${folder}/lsap`));
  }
  const env = { HOME: at('home'), XDG_CONFIG_HOME: at('xdg'), NVIM_APPNAME: '', PATH: at('bin') };
  const init = (words, more) => cli(at('app/src'), ['init', ...words], { env: { ...env, ...more } });
  async function write(client, more) {
    const result = await init([client, '--write'], more);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    return result.stdout;
  }
  const read = (file) => fs.readFileSync(at(file), 'utf8');
  return { at, init, write, read, json: (file) => JSON.parse(read(file)), contents: () => contentsOf(top) };
}

test.for(Object.keys(FILES))(
  '%s: prints what --write then writes, and a second run changes nothing',
  async (client, context) => {
    const { at, init, write, read, contents } = machine(context);
    const before = contents();
    const { status, stdout } = await init([client]);
    expect([status, contents()]).toEqual([0, before]);
    await write(client);
    const after = contents();
    expect(
      Object.keys(after)
        .filter((file) => !(file in before))
        .sort(),
    ).toEqual(FILES[client].toSorted());
    for (const file of FILES[client]) expect(stdout).toContain(`In ${at(file)}:\n\n${read(file)}`);
    expect(await write(client)).toContain(`Already set up: ${at(FILES[client][0])}`);
    expect(contents()).toEqual(after);
  },
);

test('each agent gets the server under its own key, and Claude Code both hooks', async (context) => {
  const { write, read, json } = machine(context);
  for (const client of ['claude-code', 'cursor', 'codex', 'vscode'])
    expect(await write(client)).toContain('docs/agents.md');
  const lsap = { type: 'stdio', command: 'lsap', args: ['mcp'] };
  expect(json(MCP)).toEqual({ mcpServers: { lsap } });
  expect(json(VSCODE)).toEqual({ servers: { lsap } });
  expect(json(FILES.cursor[0]).mcpServers.lsap).toEqual({ ...lsap, args: ['mcp', '--root', '${workspaceFolder}'] });
  expect(parseToml(read(CODEX))).toEqual({ mcp_servers: { lsap: { command: 'lsap', args: ['mcp'] } } });
  const groups = [{ matcher: 'Edit|MultiEdit|Write', hooks: [{ type: 'command', command: 'lsap hook' }] }];
  expect(json(SETTINGS)).toEqual({ hooks: { PreToolUse: groups, PostToolUse: groups } });
});

test('JSON keeps its comments, tabs, line ends, mark, mode and link', async (context) => {
  const head = '\uFEFF// mine\r\n{\r\n\t"servers": {\r\n\t\t"db": { "command":"db" }';
  const tail = '\r\n\t},\r\n\t"inputs": [],\r\n}';
  const { at, write, read } = machine(context, { 'dotfiles/mcp.json': `${head} // a, b${tail}`, 'app/.vscode/x': '' });
  fs.chmodSync(at('dotfiles/mcp.json'), 0o640);
  fs.symlinkSync('../../dotfiles/mcp.json', at(VSCODE));
  await write('vscode');
  const added = ['"lsap": {', '\t"type": "stdio",', '\t"command": "lsap",', '\t"args": [', '\t\t"mcp"', '\t]', '}'];
  expect(read('dotfiles/mcp.json')).toBe(`${head}, // a, b${added.map((line) => `\r\n\t\t${line}`).join('')}${tail}`);
  expect(fs.lstatSync(at(VSCODE)).isSymbolicLink()).toBe(true);
  expect(fs.statSync(at(VSCODE)).mode & 0o777).toBe(0o640);
  expect(fs.readdirSync(at('dotfiles'))).toEqual(['mcp.json']);
});

test.for(['', '\n', '{}', '{ "servers": { } }', '{"a":1}', '{\n  "servers": {\n  }\n}', '{"servers":{},"servers":{}}'])(
  'JSON of the shape %j takes the server',
  async (text, context) => {
    const { write, json } = machine(context, { [VSCODE]: text });
    await write('vscode');
    const servers = { lsap: { type: 'stdio', command: 'lsap', args: ['mcp'] } };
    expect(json(VSCODE)).toEqual({ ...JSON.parse(text.trim() || '{}'), servers });
  },
);

test("the user's hooks stay, and one that already runs lsap is not doubled", async (context) => {
  const group = (command) => ({ matcher: 'Edit', hooks: [{ type: 'command', command }] });
  const hooks = { PreToolUse: [group('timeout 9 lsap hook')], PostToolUse: [group('./format.sh')] };
  const { write, json } = machine(context, { [SETTINGS]: JSON.stringify({ model: 'x', hooks }, null, 4) });
  await write('claude-code');
  const added = { ...group('lsap hook'), matcher: 'Edit|MultiEdit|Write' };
  expect(json(SETTINGS)).toEqual({ model: 'x', hooks: { ...hooks, PostToolUse: [...hooks.PostToolUse, added] } });
});

test('without a lasting lsap on PATH the paths are absolute and run, until it is installed', async (context) => {
  const { at, write, json } = machine(context);
  expect(await write('claude-code', { PATH: at('app/node_modules/.bin') })).toContain('this machine only');
  expect(json(MCP).mcpServers.lsap).toMatchObject({ command: LSAP[0], args: [LSAP[1], 'mcp'] });
  const { command } = json(SETTINGS).hooks.PostToolUse[0].hooks[0];
  expect(execFileSync('/bin/sh', ['-c', command.replace(/ hook$/, ' --version')]).toString()).toMatch(/^\d+\.\d+/);
  await write('claude-code');
  expect(json(MCP).mcpServers.lsap).toMatchObject({ command: 'lsap', args: ['mcp'] });
  expect(json(SETTINGS).hooks.PostToolUse.flatMap(({ hooks }) => hooks)).toEqual([
    { type: 'command', command: 'lsap hook' },
  ]);
});

test('an entry that starts lsap another way is kept, with a note', async (context) => {
  const text = '{"servers":{"lsap":{"command":"docker","args":["exec","-i","dev","lsap","mcp"]}}}';
  const { write, read } = machine(context, { [VSCODE]: text });
  expect(await write('vscode')).toContain('was kept');
  expect(read(VSCODE)).toBe(text);
});

test('TOML keeps all but a stale launcher, and a header inside a string is no header', async (context) => {
  const config = (command, args) =>
    [
      'notes = """\r\n[mcp_servers.lsap]\r\ncommand = "x"\r\n"""',
      '[mcp_servers."lsap"] # ours',
      `command   = ${command} # why`,
      `args = ${args}`,
      'tool_timeout_sec = 90',
      '[mcp_servers.lsap.env]',
      'command = "y"',
    ].join('\r\n');
  const stale = config("'/old#1/node'", '[\r\n  "/old/dist/lsap.js",\r\n  "mcp", "--read-only",\r\n]');
  const { write, read } = machine(context, { [CODEX]: stale });
  await write('codex');
  expect(read(CODEX)).toBe(config('"lsap"', '["mcp", "--read-only"]'));
});

test("Helix: lsap joins the user's language tables", async (context) => {
  const config = (python, rust) => `[[language]]
name = "python"
language-servers = [ ${python}{ name = "ruff", only-features = ["format"] } ] # lint

[[language]]
name = "rust"
auto-format = false
${rust}
[language.auto-pairs]
'<' = '>'
`;
  const { write, read } = machine(context, { [HELIX]: config('', '') });
  expect(await write('helix')).toContain('Your own servers for python stay');
  const kept = config('"lsap", ', 'language-servers = ["lsap"]\n');
  expect(read(HELIX).slice(0, kept.length)).toBe(kept);
  const { language, 'language-server': servers } = parseToml(read(HELIX));
  expect(servers).toEqual({ lsap: { command: 'lsap', args: ['serve'] } });
  expect(language).toContainEqual({ name: 'tsx', 'language-servers': ['lsap'] });
  expect(new Set(language.map(({ name }) => name)).size).toBe(language.length);
});

test.for([
  [['home/.emacs', EMACS], 'home/.emacs'],
  [[EMACS, 'xdg/emacs/init.el'], EMACS],
  [['xdg/emacs/init.el'], 'xdg/emacs/init.el'],
])('Emacs: of %j, the file that it reads gets one block', async ([files, chosen], context) => {
  const own = ';; -*- lexical-binding: t -*- :)\n(setq a ?\\( b "(\\"" c ?))\n';
  const { at, write, read } = machine(context, Object.fromEntries(files.map((file) => [file, own])));
  await write('emacs', { PATH: '' });
  fs.appendFileSync(at(chosen), '(setq later t)\n');
  await write('emacs');
  expect(read(chosen).replace(/;; lsap: begin[^]*?;; lsap: end/, 'BLOCK')).toBe(`${own}\nBLOCK\n(setq later t)\n`);
  expect(read(chosen)).toContain('(list modes "lsap" "serve")');
  expect(files.filter((file) => read(file) !== own)).toEqual([chosen]);
});

test.for([
  ['claude-code', SETTINGS, '{\n  "hooks": {\n', 'line 3 is not valid JSON'],
  ['claude-code', SETTINGS, '{"hooks": {"PostToolUse": {}}}', '"hooks.PostToolUse" is not a list'],
  ['vscode', VSCODE, '[]', 'its top level is not an object'],
  ['codex', CODEX, 'a = 1\nb = \n', 'line 2 is not valid TOML'],
  ['codex', CODEX, 'mcp_servers = { db = { command = "db" } }\n', '"mcp_servers.lsap" is not written as tables'],
  ['helix', HELIX, 'language = [{ name = "bash" }]\n', '"language" is not written as tables'],
  ['emacs', EMACS, '(setq a 1\n', 'its parentheses or quotes do not balance'],
  ['neovim', FILES.neovim[0], '-- lsap: begin\nprint(1)\n', 'it must have one "-- lsap: begin" line'],
])('%s: a bad %s changes nothing (%j)', async ([client, file, text, problem], context) => {
  const { at, init, contents } = machine(context, { [file]: text });
  const before = contents();
  const { status, stderr } = await init([client, '--write']);
  expect(stderr).toContain(`Cannot add lsap to ${at(file)}: ${problem}`);
  expect([status, contents()]).toEqual([1, before]);
});

test('a read-only file and a link that leads nowhere are refused', async (context) => {
  const { at, init, contents } = machine(context, { [VSCODE]: '{}' });
  fs.chmodSync(at(VSCODE), 0o444);
  fs.symlinkSync('gone.json', at(MCP));
  const before = contents();
  expect((await init(['vscode', '--write'])).stderr).toContain('it is read-only');
  expect((await init(['claude-code', '--write'])).stderr).toContain('a link that leads nowhere');
  expect(contents()).toEqual(before);
});

test('--root names the project, and bad usage exits with 2', async (context) => {
  const { at, init } = machine(context);
  expect((await init(['vscode', '--root', '.'])).stdout).toContain(at('app/src/.vscode/mcp.json'));
  expect(await init(['--help'])).toMatchObject({ status: 0, stdout: expect.stringContaining('claude-code') });
  for (const [words, message] of [
    [[], 'init takes one client'],
    [['helix', 'emacs'], 'init takes one client'],
    [['neovin'], 'Did you mean neovim?'],
    [['helix', '--wirte'], 'Did you mean --write?'],
    [['codex', '--root', 'nowhere'], 'is not a folder'],
  ]) {
    expect(await init(words)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  }
});

test('the agent guide is short, and names only requests that exist', () => {
  const guide = fs.readFileSync(new URL('../../docs/agents.md', import.meta.url), 'utf8');
  expect(encode(guide).length).toBeLessThan(600);
  const commands = requests.map(({ name }) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`));
  const named = [...guide.matchAll(/`([a-z-]+)`/g)].map(([, word]) => word);
  expect(named).toContain('references');
  expect(commands).toEqual(expect.arrayContaining(named));
});
