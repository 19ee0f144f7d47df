// Which files the index reads.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { project } from '../support/fixture.js';
import { session } from '../support/session.js';

const DECLARATION = 'function marker() {}\n';
const each = (files, text = DECLARATION) => Object.fromEntries(files.map((file) => [file, text]));

async function search(lsap) {
  const { items, meta } = await lsap.ask('search', { query: 'marker' });
  return { files: items.map((item) => item.file_path).sort(), meta };
}

test('ignore files are honoured at every level, with their exceptions', async (context) => {
  const lsap = await session(context, {
    '.gitignore': '/out/\n*.gen.js\n!kept.gen.js\n',
    '.ignore': 'scratch.js\n',
    '.git/info/exclude': 'mine.js\n',
    'src/.gitignore': 'local.js\n!wanted.gen.js\n',
    ...each(['out/a.js', 'a.gen.js', 'scratch.js', 'mine.js', 'src/local.js', 'src/b.gen.js']),
    ...each(['kept.gen.js', 'local.js', 'src/out/a.js', 'src/wanted.gen.js']),
  });
  expect((await search(lsap)).files).toEqual(['kept.gen.js', 'local.js', 'src/out/a.js', 'src/wanted.gen.js']);
});

test('a change to an ignore file holds for the next request', async (context) => {
  const lsap = await session(context, each(['a.js', 'b.js']));
  expect((await search(lsap)).files).toEqual(['a.js', 'b.js']);
  fs.writeFileSync(`${lsap.root}/.gitignore`, 'b.js\n');
  expect((await search(lsap)).files).toEqual(['a.js']);
});

test('dependency folders are skipped, and a vendor folder only if a package manager wrote it', async (context) => {
  const lsap = await session(context, {
    ...each(['env/pyvenv.cfg', 'target/CACHEDIR.TAG', 'service/vendor/modules.txt'], ''),
    ...each(['node_modules/a/a.js', 'web/node_modules/a.js', 'lib/site-packages/a.js', 'env/a.js', 'target/a.js']),
    ...each(['service/vendor/a.js', 'shop/vendor/a.js']),
  });
  expect((await search(lsap)).files).toEqual(['shop/vendor/a.js']);
});

test('binaries are skipped, and minified files are named as passed over', async (context) => {
  const lsap = await session(context, {
    'a.js': DECLARATION,
    'video.ts': Buffer.concat([Buffer.from(DECLARATION), Buffer.from([0, 0, 0, 0x47, 0xff])]),
    'lib.min.js': DECLARATION,
    'bundle.js': `${'call(1);'.repeat(5000)}${DECLARATION}`,
  });
  const { files, meta } = await search(lsap);
  expect(files).toEqual(['a.js']);
  expect(JSON.stringify(meta)).toContain('2 minified files: bundle.js, lib.min.js');
});

test('nested repositories and worktrees are not searched', async (context) => {
  const root = project(context, each(['a.js', 'nested/a.js']));
  const git = (...words) =>
    execFileSync('git', ['-c', 'user.name=a', '-c', 'user.email=a@a', ...words], { cwd: root, stdio: 'pipe' });
  git('init');
  git('init', 'nested');
  git('add', 'a.js');
  git('commit', '--no-gpg-sign', '--message', 'Start');
  git('worktree', 'add', '--detach', 'trees/other');
  expect(fs.existsSync(`${root}/trees/other/a.js`)).toBe(true);
  expect((await search(await session(context, undefined, { root }))).files).toEqual(['a.js']);
});

test('several workspace folders are one project, as they come and go', async (context) => {
  const root = project(context, {
    'core/tax.py': 'def rate(): ...\n',
    'core/.gitignore': 'app.py\n',
    ...each(['app/app.py', 'late/late.py', 'outside/outside.py'], 'from tax import rate\n'),
  });
  const folder = (name) => ({ name, uri: pathToFileURL(`${root}/${name}`).href });
  const lsap = await session(context, undefined, { root, initializes: false });
  await lsap.initialize({}, { rootUri: folder('core').uri, workspaceFolders: [folder('core'), folder('app')] });
  const users = async () => {
    const params = { ...lsap.at('core/tax.py', 0, 4), context: { includeDeclaration: false } };
    return (await lsap.request('textDocument/references', params)).map(({ uri }) => uri);
  };
  expect(await users()).toEqual([lsap.uri('app/app.py')]);
  lsap.notify('workspace/didChangeWorkspaceFolders', { event: { added: [folder('late')], removed: [folder('app')] } });
  expect(await users()).toEqual([lsap.uri('late/late.py')]);
});

const indexOnceQuiet = async (lsap) => {
  await expect.poll(async () => (await lsap.ask('status', {})).index.building, { timeout: 30_000 }).toBe(false);
  return (await lsap.ask('status', {})).index;
};
const SEARCHED = {
  'a.js': DECLARATION,
  'b.js': 'let b;\n',
  'c.ts': 'let c;\n',
  'd.min.js': 'let d;\n',
  'e.py': 'e = 1\n',
};

test('nothing is parsed before a search, and after one the rest of the workspace is', async (context) => {
  const lsap = await session(context, SEARCHED);
  expect(await indexOnceQuiet(lsap)).toEqual({ files: 5, parsed: 0, building: false });
  await lsap.ask('references', { locate: 'a.js:marker' });
  expect(await indexOnceQuiet(lsap)).toEqual({ files: 5, parsed: 4, building: false });
  fs.writeFileSync(`${lsap.root}/b.js`, 'marker();\n');
  const { items } = await lsap.ask('references', { locate: 'a.js:marker' });
  expect(items.map(({ location, role }) => [location.file_path, role])).toContainEqual(['b.js', 'call']);
});

test('a language with more text than read_ahead_characters is parsed only as needed', async (context) => {
  const lsap = await session(context, { ...SEARCHED, '.lsap.toml': '[limits]\nread_ahead_characters = 30\n' });
  await lsap.ask('references', { locate: 'a.js:marker' });
  expect(await indexOnceQuiet(lsap)).toEqual({ files: 5, parsed: 2, building: false });
});
