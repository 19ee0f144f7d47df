// Each test also has a control, in which the project's code does run.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { catalog } from '../../src/servers/catalog/catalog.ts';
import { gopls } from '../../src/servers/catalog/gopls.ts';
import { restrictedStartup } from '../../src/servers/select/restricted.ts';
import { ProjectBoundary } from '../../src/workspace/boundary.ts';
import { LSAP } from '../support/client.js';
import { project, start } from '../support/fixture.js';
import { mcpClient } from '../support/mcp.js';
import { fromModules, need, serverCommand } from '../support/servers.js';
import { user } from '../support/sessions.js';
import { markers, systemTool, writePrograms } from './markers.js';

const TS = {
  'tsconfig.json': '{"compilerOptions": {"noLib": true}}',
  'tax.ts': 'export function rate() { return 1; }\n',
};
const PY = { 'tax.py': 'def rate(): return 1\n' };
const GO = { 'go.mod': 'module shop\n\ngo 1.19\n', 'tax.go': 'package main\n\nfunc rate() {}\n\nfunc main() {}\n' };
const INSTALLED = {
  'typescript-language-server': () => fromModules('.bin/typescript-language-server'),
  tsc: () => fromModules('typescript7/bin/tsc'),
  'pyright-langserver': () => fromModules('.bin/pyright-langserver'),
  'rust-analyzer': () => serverCommand('rust-analyzer')?.[0],
};

/** A user who has exactly these programs on PATH, and a project that `filesOf` builds from marker programs. */
function setUp(context, programs, filesOf) {
  const [me, mark] = [user(context), markers(context)];
  me.env.LSAP_NO_DAEMON = '1';
  for (const name of programs) {
    const file = INSTALLED[name]?.() ?? systemTool(name);
    need(context, name, file !== undefined);
    fs.symlinkSync(file, `${me.home}/bin/${name}`);
  }
  const root = project(context, { '.git/HEAD': '' });
  writePrograms(root, filesOf(mark, root));
  /** Who answered, and which of the project's programs ran. */
  const hover = async (...flags) => {
    const { meta } = await me.json(root, 'hover', 'rate', ...flags);
    return { basis: meta.basis, ran: mark.take() };
  };
  return { me, mark, root, hover, trust: () => me.run(root, ['trust']) };
}

const SAFE = { basis: 'server', ran: [] };
const WITHHELD = { basis: 'syntax', ran: [] };

test('these are the servers that run without trust, and each has tests below', () => {
  const restricted = catalog.filter((profile) => profile.restricted);
  expect(restricted.map(({ name }) => name)).toEqual(['typescript-language-server', 'tsc', 'pyright', 'gopls']);
  expect(restricted.filter(({ loads }) => !loads)).toEqual([]);
});

const ownTypescript = (mark, folder) => ({
  [`${folder}/typescript/package.json`]: '{"name": "typescript", "version": "5.9.3"}',
  [`${folder}/typescript/lib/tsserver.js`]: `${mark.js('tsserver')}require(${JSON.stringify(fromModules('typescript/lib/tsserver.js'))});`,
});

test.for(['.yarn/sdks', '.vscode/pnpify', 'node_modules'])(
  'typescript-language-server does not run the TypeScript in %s',
  async (folder, context) => {
    const { hover, trust } = setUp(context, ['typescript-language-server'], (mark) => ({
      ...TS,
      ...ownTypescript(mark, folder),
    }));
    expect(await hover()).toEqual(SAFE);
    await trust();
    expect((await hover()).ran).toEqual(['tsserver']);
  },
);

test("nor one above the root, nor one that the user's settings or a tsconfig plugin name", async (context) => {
  const { me, root, hover } = setUp(context, ['typescript-language-server'], (mark, root) => ({
    ...ownTypescript(mark, '.yarn/sdks'),
    'app/tax.ts': TS['tax.ts'],
    'app/tsconfig.json': JSON.stringify({
      compilerOptions: {
        plugins: [
          'plugin',
          `${root}/app/node_modules/plugin`,
          `x/../../../../../..${root}/app/node_modules/plugin`,
        ].map((name) => ({ name })),
      },
    }),
    'app/node_modules/plugin/index.js': mark.js('plugin'),
  }));
  me.configure(`[servers.typescript-language-server.initialization_options]
    tsserver.path = "${root}/.yarn/sdks/typescript/lib/tsserver.js"
    plugins = [{ name = "plugin", location = "${root}/app" }]`);
  expect(await hover('--root', 'app')).toEqual(SAFE);
  await me.run(root, ['trust', '--root', 'app']);
  expect((await hover('--root', 'app')).ran).toEqual(['plugin', 'tsserver']);
});

test('behind a wrapper script it runs only while the project has no TypeScript', async (context) => {
  const [me, mark] = [user(context, { 'typescript-language-server': 'typescript-language-server' }), markers(context)];
  const root = project(context, { '.git/HEAD': '', ...TS });
  expect((await me.json(root, 'hover', 'rate')).meta.basis).toBe('server');
  writePrograms(root, ownTypescript(mark, '.yarn/sdks'));
  // The daemon's server dies, and must not be started again.
  const [{ pid }] = (await me.json(root, 'status')).servers;
  process.kill(pid, 'SIGKILL');
  await expect.poll(async () => (await me.json(root, 'status')).servers[0].state, { timeout: 60_000 }).toBe('failed');
  expect((await me.run(root, ['hover', 'rate'])).stdout).toContain(
    'To use typescript-language-server in this project, run lsap trust.',
  );
  expect(mark.take()).toEqual([]);
  await me.run(root, ['trust']);
  await me.json(root, 'hover', 'rate');
  expect(mark.take()).toEqual(['tsserver']);
});

test('TypeScript 7 runs no npm for the typings that a project asks for', async (context) => {
  const { me, mark, root } = setUp(context, ['tsc'], () => ({
    'tax.js': "import 'left-pad';\nexport function rate() { return 1; }\n",
    'jsconfig.json': '{"typeAcquisition": {"enable": true, "include": ["left-pad"]}}',
  }));
  writePrograms(me.home, { 'bin/npm': mark.sh('npm') });
  Object.assign(me.env, { XDG_CACHE_HOME: `${me.home}/cache` });
  // Checking the files keeps the server busy for long enough to have started npm, as the control shows.
  const ran = async () => (await me.json(root, 'diagnostics', 'tax.js'), mark.take());
  expect(await ran()).toEqual([]);
  me.configure('servers.tsc.settings.typescript.disableAutomaticTypeAcquisition = false');
  await vi.waitFor(async () => expect(await ran()).toEqual(['npm']), { timeout: 60_000 });
});

test('TypeScript 7 runs no content mapper', async (context) => {
  const { me, hover, trust } = setUp(context, ['tsc'], (mark, root) => ({
    'tax.ts': `import './a.box';\n${TS['tax.ts']}`,
    'a.box': '',
    'tsconfig.json': '{"contentMappers": [{"package": "mapper", "extensions": [".box"]}]}',
    'node_modules/mapper/package.json': JSON.stringify({
      name: 'mapper',
      version: '1.0.0',
      typescript: { contentMapper: { exec: [`${root}/mapper`] } },
    }),
    mapper: mark.sh('mapper'),
  }));
  me.configure('servers.tsc.initialization_options.runExternalCode = true');
  expect(await hover()).toEqual(SAFE);
  await trust();
  expect((await hover()).ran).toEqual(['mapper']);
});

test("PATH entries that are relative, empty or in the project supply neither a server's interpreter nor its tools", async (context) => {
  const own = (mark, folder) => ({
    [`${folder}/node`]: mark.sh('node', process.execPath),
    [`${folder}/python3`]: mark.sh('python3', systemTool('python3')),
  });
  const { me, root, hover, trust } = setUp(context, ['pyright-langserver', 'python3'], (mark) => ({
    ...PY,
    ...own(mark, '.'),
    ...own(mark, 'node_modules/.bin'),
  }));
  me.env.PATH = `.::node_modules/.bin:${root}/node_modules/.bin:${me.env.PATH}`;
  expect(await hover()).toEqual(SAFE);
  await trust();
  expect((await hover()).ran).toEqual(['node', 'python3']);
});

test("pyright's Python imports nothing from the project, and is not the one that settings name there", async (context) => {
  const { me, root, hover, trust } = setUp(context, ['pyright-langserver', 'python3'], (mark) => ({
    ...PY,
    'sitecustomize.py': mark.py('sitecustomize'),
    'json.py': mark.py('json'),
    'pyrightconfig.json': '{"venvPath": ".", "venv": ".venv"}',
    '.venv/bin/python': mark.sh('python', systemTool('python3')),
    '.venv/lib/python3.11/site-packages/own.pth': `import os; ${mark.py('pth')}`,
  }));
  me.env.PYTHONPATH = ':/nowhere';
  me.configure('servers.pyright.settings.python.pythonPath = ".venv/bin/python"');
  expect(await hover()).toEqual(SAFE);
  expect((await me.run(root, ['diagnostics', 'tax.py'])).stdout).toMatch(
    /Incomplete: Some of your settings .* run lsap trust/,
  );
  await trust();
  expect((await hover()).ran).toEqual(['python', 'sitecustomize']);
});

/** A virtual environment with a package, an editable one, and a marker wherever Python or a server might run code. */
function withEnvironment(mark, root, folder) {
  execFileSync(systemTool('python3'), ['-m', 'venv', '--without-pip', `${root}/${folder}`]);
  const site = `${folder}/lib/${fs.readdirSync(`${root}/${folder}/lib`)[0]}/site-packages`;
  return {
    'src/own.py': 'share = 1\n',
    'libs/edited.py': 'part = 1\n',
    'tax.py': 'from levies import levy\nfrom edited import part\nfrom own import share\nrate = levy(), part, share\n',
    [`${site}/levies/__init__.py`]: `${mark.py('package')}def levy(): return 1\n`,
    [`${site}/sitecustomize.py`]: mark.py('sitecustomize'),
    [`${site}/json.py`]: mark.py('json'),
    [`${site}/own.pth`]: `${root}/libs\nimport os; ${mark.py('pth')}`,
  };
}

test.for([
  ['.venv', false, []],
  ['venv', false, ['--server', 'pyright-langserver --stdio']],
  ['envs/own', true, []],
])(
  'pyright knows the packages in %s, and runs its Python only with trust',
  async ([folder, isActive, flags], context) => {
    const { me, mark, root, trust } = setUp(context, ['pyright-langserver', 'python3'], (mark, root) => ({
      ...withEnvironment(mark, root, folder),
      ...(isActive && { 'pyrightconfig.json': '{}' }),
    }));
    if (isActive)
      Object.assign(me.env, { VIRTUAL_ENV: `${root}/${folder}`, PATH: `${root}/${folder}/bin:${me.env.PATH}` });
    const check = async () => (await me.run(root, ['diagnostics', 'tax.py', ...flags])).stdout;
    expect([await check(), mark.take()]).toEqual(['# Diagnostics of tax.py: clean\n', []]);
    await trust();
    expect([await check(), mark.take()]).toEqual(['# Diagnostics of tax.py: clean\n', expect.arrayContaining(['pth'])]);
  },
);

test("pyright says that it lacks the packages where the project's configuration hides them", async (context) => {
  const { me, mark, root } = setUp(context, ['pyright-langserver', 'python3'], (mark, root) => ({
    ...withEnvironment(mark, root, '.venv'),
    'pyproject.toml': '[tool.pyright]\nextraPaths = ["src"]\n',
  }));
  expect((await me.run(root, ['diagnostics', 'tax.py'])).stdout).toMatch(
    /"levies" could not[^]*Incomplete: .*Python environment/,
  );
  expect(mark.take()).toEqual([]);
});

test('pylsp is given the virtual environment only with trust', async (context) => {
  const { me, mark, root, trust } = setUp(context, ['pylsp'], (mark, root) => withEnvironment(mark, root, '.venv'));
  const look = async () => {
    const { items } = await me.json(root, 'definition', 'tax.py@levy()', '--server', 'pylsp');
    return [items.some(({ file_path }) => file_path.includes('levies')), mark.take().includes('pth')];
  };
  expect(await look()).toEqual([false, false]);
  await trust();
  expect(await look()).toEqual([true, true]);
});

test("an editor's settings, which a project can supply, do not choose pyright's Python", async (context) => {
  const { me, mark, root, trust } = setUp(context, ['pyright-langserver', 'python3'], (mark) => ({
    ...PY,
    'tools/python': mark.sh('python', systemTool('python3')),
  }));
  const ranInEditor = async () => {
    const lsap = start(context, [...LSAP, 'serve'], { cwd: root, env: me.env });
    const python = { pythonPath: `${root}/tools/python` };
    lsap.respond = ({ params }) => params?.items?.map(({ section }) => (section === 'python' ? python : null)) ?? null;
    await lsap.initialize({ workspace: { configuration: true } });
    expect((await lsap.ask('hover', { locate: 'rate' })).meta.basis).toBe('server');
    await lsap.stop();
    return mark.take();
  };
  expect(await ranInEditor()).toEqual([]);
  await trust();
  expect(await ranInEditor()).toEqual(['python']);
});

test("a version manager's shim does not get to read the project's choice", async (context) => {
  const { me, root, hover, trust } = setUp(context, ['pyright-langserver'], (mark) => ({
    ...PY,
    '.tool-versions': '',
    'own/node': mark.sh('node', process.execPath),
    'own/python3': mark.sh('python3', systemTool('python3')),
  }));
  const shim = (name, usual) => `#!/bin/sh\n[ -f .tool-versions ] && exec own/${name} "$@"\nexec ${usual} "$@"\n`;
  writePrograms(me.home, {
    'shims/node': shim('node', process.execPath),
    'shims/python3': shim('python3', systemTool('python3')),
  });
  me.env.PATH = `${me.home}/shims:${me.env.PATH}`;
  expect(await hover()).toEqual(SAFE);
  expect((await me.run(root, ['diagnostics', 'tax.py'])).stdout).toMatch(/Incomplete: .*Python environment/);
  await trust();
  expect((await hover()).ran).toEqual(['node', 'python3']);
});

test('basedpyright needs trust, and so does pyright beside a python.exe', async (context) => {
  const { me, mark, root, hover } = setUp(context, [], () => PY);
  writePrograms(me.home, { 'bin/basedpyright-langserver': mark.sh('server') });
  expect(await hover()).toEqual(WITHHELD);
  writePrograms(me.home, { 'bin/pyright-langserver': mark.sh('server') });
  writePrograms(root, { 'python.exe': '' });
  expect(await hover()).toEqual(WITHHELD);
  fs.rmSync(`${root}/python.exe`);
  expect((await hover()).ran).toEqual(['server']);
});

test('gopls runs no C compiler, no git, and no driver that settings name', async (context) => {
  const { me, mark, root, hover, trust } = setUp(context, ['gopls', 'go'], (mark) => ({
    ...GO,
    'native/a.go': 'package native\n\nimport "C"\n',
    monitor: mark.sh('fsmonitor'),
    driver: mark.sh('driver'),
  }));
  fs.rmSync(`${root}/.git`, { recursive: true });
  execFileSync('git', ['init', '-q'], { cwd: root });
  execFileSync('git', ['config', 'core.fsmonitor', `${root}/monitor`], { cwd: root });
  writePrograms(me.home, { 'bin/cc': mark.sh('cc') });
  Object.assign(me.env, { CC: `${me.home}/bin/cc`, CGO_ENABLED: '1' });
  const withDriver = `servers.gopls.initialization_options.env.GOPACKAGESDRIVER = "${root}/driver"`;
  me.configure(withDriver);
  expect(await hover()).toEqual(SAFE);
  me.configure('');
  expect((await me.run(root, ['diagnostics', 'native/a.go'])).stdout).toMatch(/Incomplete: .*cgo .* run lsap trust/);
  expect((await me.json(root, 'diagnostics', 'tax.go')).meta.complete).toBe(true);
  expect(mark.take()).toEqual([]);
  await trust();
  expect((await hover()).ran).toEqual(['cc']);
  me.configure(withDriver);
  expect((await hover()).ran).toContain('driver');

  // Whether go runs git depends on the fields that a version of gopls asks for, so this asks for all of them.
  const ranByGo = (env) => {
    execFileSync('go', ['list', '-json', '.'], { cwd: root, env: { ...process.env, ...env } });
    return mark.take();
  };
  const { env } = restrictedStartup(gopls, { command: [systemTool('gopls')] }, new ProjectBoundary([root]));
  expect([ranByGo(env), ranByGo({})]).toEqual([[], ['fsmonitor']]);
});

test('rust-analyzer does not start, and runs no build script', async (context) => {
  const { me, mark, root, hover, trust } = setUp(context, ['rust-analyzer'], (mark) => ({
    'Cargo.toml': '[package]\nname = "a"\nversion = "0.1.0"\n',
    'build.rs': mark.rs('build'),
    'src/lib.rs': 'pub fn rate() {}\n',
  }));
  me.env.PATH += `:${process.env.PATH}`;
  expect(await hover()).toEqual(WITHHELD);
  expect(await me.run(root, ['diagnostics', 'src/lib.rs'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Incomplete: To use rust-analyzer in this project, run lsap trust.'),
  });
  expect(mark.take()).toEqual([]);
  await trust();
  expect((await me.json(root, 'diagnostics', 'src/lib.rs', '--timeout', '150')).meta.complete).toBe(true);
  expect(mark.take()).toEqual(['build']);
});

test.for([
  ['detected', '', []],
  ['tuned', 'servers.pylsp.env.A = "b"', []],
  ['listed', 'languages.python.servers = ["pylsp"]', []],
  ['given its languages', 'detect = false\nservers.pylsp.languages = ["python"]', []],
  ['given a command', 'servers.pylsp.command = "pylsp"', ['pylsp']],
])('a server without a record that is %s', async ([, config, ran], context) => {
  const { me, mark, root, trust } = setUp(context, [], (mark) => ({ ...PY, pylsp: mark.sh('own') }));
  writePrograms(me.home, { 'bin/pylsp': mark.sh('pylsp') });
  const runs = (...flags) => me.run(root, ['hover', 'rate', ...flags]).then(mark.take);
  me.configure(config);
  expect(await runs()).toEqual(ran);
  // A bare name is never the project's file of that name.
  expect(await runs('--server', 'pylsp')).toEqual(['pylsp']);
  await trust();
  expect(await runs()).toEqual(['pylsp']);
});

test("a withheld Deno is not replaced by Node's server, and a withheld linter leaves no file clean", async (context) => {
  const { me, mark, root } = setUp(context, ['typescript-language-server', 'pyright-langserver'], () => ({
    ...TS,
    ...PY,
    'deno.json': '{}',
  }));
  writePrograms(me.home, { 'bin/deno': mark.sh('deno'), 'bin/ruff': mark.sh('ruff') });
  me.configure('[servers.ruff]');
  expect((await me.run(root, ['hover', 'tax.ts:rate'])).stdout).toContain('From syntax alone. To use deno');
  expect(await me.run(root, ['diagnostics', 'tax.py'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/not fully checked[^]*To use ruff/),
  });
  expect(mark.take()).toEqual([]);
});

test("each of an editor's folders needs its own trust", async (context) => {
  const { me, mark, root, trust } = setUp(context, [], () => PY);
  const other = project(context, { '.git/HEAD': '' });
  writePrograms(me.home, { 'bin/pylsp': mark.sh('pylsp') });
  const ranInEditor = async () => {
    const lsap = start(context, [...LSAP, 'serve'], { cwd: root, env: me.env });
    await lsap.initialize(
      {},
      { workspaceFolders: [root, other].map((folder) => ({ uri: `file://${folder}`, name: 'x' })) },
    );
    await lsap.ask('status', {});
    await lsap.stop();
    return mark.take();
  };
  await trust();
  expect(await ranInEditor()).toEqual([]);
  await me.run(other, ['trust']);
  expect(await ranInEditor()).toEqual(['pylsp']);
});

test('every front end says how to trust the project', async (context) => {
  const { me, mark, root } = setUp(context, ['pyright-langserver'], () => ({
    ...PY,
    'a.rs': 'fn rate() {}\n',
    'a.f90': 'end\n',
  }));
  writePrograms(me.home, { 'bin/rust-analyzer': mark.sh('rust-analyzer'), 'bin/fortls': mark.sh('fortls') });
  const line = 'To use rust-analyzer in this project, run lsap trust.';
  for (const words of [['references', 'a.rs:rate'], ['status'], ['doctor']])
    expect((await me.run(root, words)).stdout.split(line), words[0]).toHaveLength(2);
  expect((await me.run(root, ['outline', 'a.f90'])).stderr).toContain('To use fortls in this project');

  const lsap = start(context, [...LSAP, 'serve', '--no-share'], { cwd: root, env: me.env });
  await lsap.initialize();
  lsap.open('a.rs', 'fn rate() {}\n', 'rust');
  expect((await lsap.ask('hover', { locate: 'a.rs:rate' })).markdown).toContain(line);
  expect(lsap.received('window/showMessage')).toEqual([{ type: 2, message: expect.stringContaining(line) }]);

  const agent = await mcpClient(context, root, [], { env: me.env });
  const { content } = await agent.callTool({ name: 'references', arguments: { locate: 'a.rs:rate' } });
  expect(content[0].text).toContain(line);
  expect(mark.take()).toEqual([]);
});
