// Which places a search covers, and which it names as skipped.
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { holdsRepositories } from '../../src/workspace/root.ts';
import { renamed } from '../support/changes.js';
import { project } from '../support/fixture.js';
import { committed, git, repository } from '../support/git.js';
import { writeFiles } from '../support/project.js';
import { session } from '../support/session.js';

const TAX = { 'tax.py': 'def rate():\n    kept = 1\n    return kept\n' };
const USE = 'from tax import rate\nrate()\n';
const uses = (...files) => Object.fromEntries(files.map((file) => [file, USE]));
const link = (root, links) => Object.entries(links).forEach(([name, to]) => fs.symlinkSync(to, `${root}/${name}`));

/** `finds` asks three times, because a listing is kept from the second request on, and an answer from the third. */
async function open(context, root, locate = 'tax.py:rate') {
  const lsap = await session(context, undefined, { root });
  lsap.finds = async (files, skipped = {}) => {
    for (let round = 0; round < 3; round++) {
      const { items, meta } = await lsap.ask('references', { locate });
      expect({
        files: items.filter(({ role }) => role === 'call').map(({ location }) => location.file_path),
        skipped: Object.fromEntries(meta.skipped.map(({ path, reason }) => [path, reason])),
        complete: meta.complete,
      }).toEqual({
        files,
        skipped: Object.fromEntries(Object.entries(skipped).map(([path, why]) => [path, expect.stringMatching(why)])),
        complete: Object.keys(skipped).length === 0,
      });
    }
  };
  return lsap;
}

describe('tracked files', () => {
  const tracked = ['.cache/a.py', 'env/a.py', 'gen/deep/a.py', 'node_modules/a.py', 'x.gen.py'];
  function withTracked(context) {
    const others = tracked.map((file) => file.replace(/\w\.(?=gen|py)/, 'other.'));
    const root = repository(context, { ...TAX, '.gitignore': 'gen/\n*.gen.py\n' });
    git(writeFiles(root, { ...uses(...tracked, ...others), 'env/pyvenv.cfg': '' }), 'add', '-f', ...tracked);
    return root;
  }

  test('are searched whatever matches them, also without git', async (context) => {
    const root = withTracked(context);
    vi.stubEnv('PATH', '');
    context.onTestFinished(() => vi.unstubAllEnvs());
    await (await open(context, root)).finds(tracked);
  });

  test('are written, except in a folder of installed packages', async (context) => {
    const root = withTracked(context);
    const lsap = await open(context, root);
    await expect(renamed(lsap, 'tax.py:rate', 'levy')).rejects.toThrow(/not part/);
    git(root, 'rm', '--cached', 'node_modules/a.py');
    await renamed(lsap, 'tax.py:rate', 'levy');
    expect(git(root, 'grep', '-l', 'levy')).toBe('.cache/a.py\nenv/a.py\ngen/deep/a.py\ntax.py\nx.gen.py\n');
  });

  test("are left out by the user's own setting", async (context) => {
    const [root, config] = [withTracked(context), project(context, { 'lsap.toml': 'ignore = ["gen/", "a.py"]' })];
    const lsap = await session(context, undefined, { root, flags: ['--config', `${config}/lsap.toml`] });
    const { items, meta } = await lsap.ask('references', { locate: 'tax.py:rate' });
    expect([[...new Set(items.map((item) => item.location.file_path))], meta.complete]).toEqual([
      ['tax.py', 'x.gen.py'],
      true,
    ]);
  });

  test('are as git has them now, also below the top of the repository', async (context) => {
    const top = repository(context, { 'app/tax.py': TAX['tax.py'], '.gitignore': 'gen', ...uses('app/gen/a.py') });
    const lsap = await open(context, `${top}/app`);
    await lsap.finds([]);
    git(top, 'switch', '-c', 'other');
    git(top, 'add', '-f', 'app/gen/a.py');
    await lsap.finds(['gen/a.py']);
    git(top, 'commit', '-m', 'Add');
    git(top, 'switch', '-');
    await lsap.finds([]);
    git(top, 'switch', '-');
    await lsap.finds(['gen/a.py']);
    git(top, 'rm', '--cached', 'app/gen/a.py');
    await lsap.finds([]);
    writeFiles(top, { '.git/index': 'damaged' });
    await lsap.finds([], { [top]: /index is unreadable/ });
  });
});

describe('patterns with !', () => {
  test.for([
    ['gen/', '!gen/', ['gen/a.py', 'gen/deep/b.py']],
    ['gen/*', '!gen/', ['gen/a.py', 'gen/deep/b.py']],
    ['gen/**', '!gen', ['gen/a.py', 'gen/deep/b.py']],
    ['gen/\nb.py', '!gen/', ['gen/a.py']],
    ['gen/', '!gen/**', ['gen/a.py', 'gen/deep/b.py']],
    ['gen/', '!gen/deep/', ['gen/deep/b.py']],
    ['gen/', '!gen/deep/*.py', ['gen/deep/b.py']],
    ['a.py\nb.py', '!a.py', ['gen/a.py']],
    ['gen/', '!gen/node_modules/*.py', ['gen/node_modules/c.py']],
    ['', '!node_modules/', ['gen/a.py', 'gen/deep/b.py', 'gen/node_modules/c.py']],
  ])('%j in .gitignore gives way to %j in .lsap.toml', async ([ignored, pattern, files], context) => {
    const root = project(context, {
      ...TAX,
      ...uses('gen/a.py', 'gen/deep/b.py', 'gen/node_modules/c.py'),
      '.gitignore': ignored,
      '.lsap.toml': `ignore = ["${pattern}"]`,
    });
    await (await open(context, root)).finds(files);
  });

  test('an inner ignore file takes back a folder, as it does in git', async (context) => {
    const files = uses('out/a.py', 'src/out/a.py', 'src/out/deep/a.py', 'src/out/b.py');
    const root = repository(context, { ...TAX, '.gitignore': 'out/\nb.py', 'src/.gitignore': '!out/' });
    const seen = git(writeFiles(root, files), 'ls-files', '--others', '--exclude-standard').trim().split('\n');
    expect(seen).toHaveLength(2);
    await (await open(context, root)).finds(seen);
  });
});

describe('links', () => {
  test('are followed into ignored folders, and each file counts once', async (context) => {
    const root = project(context, {
      ...TAX,
      ...uses('src/a.py', 'out/one/b.py', 'out/two/c.py', 'out/two/not.py', 'node_modules/lib/not.py'),
      '.gitignore': 'out',
    });
    link(root, { again: 'src', 'a.py': 'src/a.py', one: 'out/one', 'c.py': 'out/two/c.py', lib: 'node_modules/lib' });
    link(root, { 'src/up': '..', 'out/one/back': '../../src', 'src/on': '../one', self: 'self', late: 'out/late' });
    const lsap = await open(context, root);
    await lsap.finds(['out/one/b.py', 'out/two/c.py', 'src/a.py']);
    writeFiles(root, { 'out/two/c.py': '' });
    await lsap.finds(['out/one/b.py', 'src/a.py']);
    for (const name of ['one', 'src/on']) fs.rmSync(`${root}/${name}`);
    await lsap.finds(['src/a.py']);
    writeFiles(root, uses('out/late/d.py'));
    await lsap.finds(['out/late/d.py', 'src/a.py']);
  });

  test.for([
    ['real/tax.py', TAX['tax.py'], 'use.py', 'from linked.tax import rate\nrate()\n', { linked: 'real' }],
    ['real/tax.py', TAX['tax.py'], 'use.py', 'from levy import rate\nrate()\n', { 'levy.py': 'real/tax.py' }],
    [
      'real/tax.py',
      TAX['tax.py'],
      'lib/use.py',
      'from .tax import rate\nrate()\n',
      { 'app/use.py': '../lib/use.py', 'app/tax.py': '../real/tax.py' },
    ],
    ['real/tax.ts', 'export function rate() {}', 'use.ts', "import { rate } from './l/tax';\nrate();", { l: 'real' }],
    ['real/tax.h', 'static void rate() {}', 'use.c', '#include "l/tax.h"\nvoid f() { rate(); }', { l: 'real' }],
    [
      'real/tax.go',
      'package tax\nfunc rate() {}',
      'app/use.go',
      'package tax\nfunc f() { rate() }',
      { 'app/tax.go': '../real/tax.go' },
    ],
  ])('a use through a link is listed: %s, %j, %s, %j', async ([declaring, declaration, user, use, links], context) => {
    const root = project(context, { [declaring]: declaration, [user]: use, 'app/README': '' });
    link(root, links);
    const { items } = await (await open(context, root)).ask('references', { locate: `${declaring}:rate` });
    expect([...new Set(items.map((item) => item.location.file_path))].sort()).toEqual([declaring, user].sort());
  });

  test('one that leads out is named if it could hold a use', async (context) => {
    const outside = project(context, { ...uses('a.py'), 'env/pyvenv.cfg': '', 'notes.md': '', 'logo.png': '' });
    const root = project(context, { ...TAX, '.gitignore': 'result' });
    link(root, { history: outside, 'a.py': `${outside}/a.py`, result: outside, node_modules: outside });
    link(root, { env: `${outside}/env`, 'notes.md': `${outside}/notes.md`, 'logo.png': `${outside}/logo.png` });
    const lsap = await open(context, root);
    await lsap.finds([], { 'a.py': /leads out/, history: /leads out/ });
    for (const method of ['definition', 'references', 'hover'])
      expect((await lsap.ask(method, { locate: 'tax.py@return <|>kept' })).meta.complete, method).toBe(true);
    for (const name of ['a.py', 'history']) fs.rmSync(`${root}/${name}`);
    await lsap.finds([]);
  });
});

describe('other checkouts', () => {
  const changes = async (lsap, params = {}) => {
    const { changed, meta } = await lsap.ask('impact', params);
    return [changed.map(({ file_path, name, change }) => `${file_path} ${name} ${change}`), meta.complete];
  };
  function withSubmodule(context) {
    const root = repository(context, { ...TAX, '.gitignore': 'b.py' });
    const part = repository(context, { ...uses('a.py'), 'own.py': 'def own(): ...\n', '.gitignore': 'c.py' });
    git(root, 'submodule', 'add', part, 'libs/part');
    git(root, 'commit', '-m', 'Add');
    return root;
  }

  test('a submodule is searched by its own rules, and named while it is not checked out', async (context) => {
    const root = writeFiles(withSubmodule(context), uses('libs/part/b.py', 'libs/part/c.py'));
    git(root, 'worktree', 'add', 'trees/x');
    const lsap = await open(context, root);
    await lsap.finds(['libs/part/a.py', 'libs/part/b.py']);
    git(root, 'submodule', 'deinit', '-f', '.');
    await lsap.finds([], { 'libs/part': /not checked out/ });
    fs.rmdirSync(`${root}/libs/part`);
    await lsap.finds([], { 'libs/part': /not checked out/ });
    git(root, 'submodule', 'update', '--init');
    await lsap.finds(['libs/part/a.py']);
    await renamed(lsap, 'tax.py:rate', 'levy');
    expect(fs.readFileSync(`${root}/libs/part/a.py`, 'utf8')).toBe(USE.replaceAll('rate', 'levy'));
  });

  test("an archive's empty submodule is named", async (context) => {
    const root = project(context, { ...TAX, '.gitmodules': '[submodule "a"]\n\tpath = part\n' });
    fs.mkdirSync(`${root}/part`);
    await (await open(context, root)).finds([], { part: /not checked out/ });
  });

  test("impact compares a submodule with the base's commit for it", async (context) => {
    const root = withSubmodule(context);
    const lsap = await open(context, root);
    expect(await changes(lsap)).toEqual([[], true]);
    expect((await changes(lsap, { base: 'HEAD~' }))[0]).toContain('libs/part/own.py own added');
    writeFiles(root, { 'libs/part/own.py': 'def own(): return 2\n' });
    expect(await changes(lsap)).toEqual([['libs/part/own.py own modified'], true]);
    git(`${root}/libs/part`, 'commit', '-am', 'Change');
    expect(await changes(lsap)).toEqual([['libs/part/own.py own modified'], true]);
    git(root, 'rm', '-f', 'libs/part');
    expect((await lsap.ask('impact', {})).meta.notes.join()).toMatch(/submodule .*part is gone/);
  });

  test('a clone is named unless it is ignored, asked for or added', async (context) => {
    const root = repository(context, { ...TAX, '.gitignore': 'deps', '.lsap.toml': 'ignore = ["!wanted/"]' });
    const other = repository(context, uses('a.py'));
    for (const name of ['copy', 'deps/lib', 'wanted']) git(root, 'clone', other, name);
    const lsap = await open(context, root);
    await lsap.finds(['wanted/a.py'], { copy: /nested repository/ });
    git(root, 'submodule', 'add', other, 'copy');
    await lsap.finds(['copy/a.py', 'wanted/a.py']);
  });

  test.for([[[]], [['--sparse-index']]])('what a sparse checkout leaves out is named %j', async ([flags], context) => {
    const root = repository(context, { ...TAX, ...uses('in/a.py', 'out/deep/a.py') });
    git(root, 'sparse-checkout', 'set', '--cone', ...flags, 'in');
    await (await open(context, root)).finds(['in/a.py'], { out: /sparse/ });
  });

  test('a folder of repositories is searched, compared and written as one', async (context) => {
    const root = project(context, { 'core/tax.py': TAX['tax.py'], ...uses('apps/shop/a.py') });
    committed(`${root}/core`);
    expect(holdsRepositories(root)).toBe(false);
    committed(`${root}/apps/shop`);
    expect(holdsRepositories(root)).toBe(true);
    git(`${root}/apps/shop`, 'worktree', 'add', '../copy');
    const lsap = await open(context, root, 'core/tax.py:rate');
    await lsap.finds(['apps/shop/a.py']);
    expect(await changes(lsap)).toEqual([[], true]);
    await renamed(lsap, 'core/tax.py:rate', 'levy');
    expect(git(`${root}/apps/shop`, 'grep', '-c', 'levy')).toBe('a.py:2\n');
    expect((await changes(lsap))[0]).toContain('core/tax.py levy added');
    git(`${root}/apps/shop`, 'checkout', '.');
    git(`${root}/core`, 'checkout', '.');
    writeFiles(root, { 'loose.py': '' });
    expect(await changes(lsap)).toEqual([[], false]);
    git(repository(context, uses('a.py')), 'worktree', 'add', `${root}/guest`);
    await lsap.finds(['apps/shop/a.py'], { guest: /worktree of a repository outside/ });
  });
});

test('source that cannot be read as text is named', async (context) => {
  const root = project(context, { ...TAX, 'nul.py': `${USE}separator = "\0"\n`, 'data.py': Buffer.alloc(64) });
  fs.writeFileSync(Buffer.from(`${root}/caf\xe9.py`, 'latin1'), USE);
  context.onTestFinished(() => fs.rmSync(Buffer.from(`${root}/caf\xe9.py`, 'latin1')));
  await (await open(context, root)).finds([], { 'nul.py': /NUL/, 'caf\ufffd.py': /not valid text/ });
});
