import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { beforeEach, describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { failing } from '../support/changes.js';
import { project } from '../support/fixture.js';
import { filesOf, writeFiles } from '../support/project.js';
import { need } from '../support/servers.js';
import { stores } from '../support/stores.js';

beforeEach((context) =>
  need(context, 'git', !context.task.name.includes('impact') || spawnSync('git', ['--version']).status === 0),
);

const git = (root, ...args) =>
  execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.invalid', ...args], {
    cwd: root,
    stdio: 'pipe',
  });
const commit = (root) => [['init'], ['add', '.'], ['commit', '-m', 'base']].forEach((args) => git(root, ...args));
const changes = ({ changed }) => changed.map(({ name, change }) => `${change} ${name}`);

describe.for(
  runningHere([
    ['pyright', 'py'],
    ['none', 'py'],
    ['typescript7', 'ts'],
    ['gopls', 'go'],
  ]),
)('%s, %s', ([backend, extension]) => {
  const { files, tests } = stores[extension];
  const before = filesOf(files);
  const [api, db] = ['api', 'db'].map((name) => `${name}.${extension}`);

  test('impact covers staged, unstaged and untracked changes, and what a deletion leaves dangling', async (context) => {
    const lsap = await sessionOn(context, backend, files);
    commit(lsap.root);
    expect(await lsap.ask('impact', {})).toMatchObject({
      changed: [],
      affected: [],
      tests: [],
      meta: { complete: true },
    });
    writeFiles(lsap.root, { [db]: before[db].replace('return 1', 'return 5').replace(/.*only_tested.*\n/, '') });
    git(lsap.root, 'add', '.');
    const comment = extension === 'py' ? '# a' : '// a';
    const fresh = {
      py: 'def fresh(): ...\n',
      ts: 'export function fresh() {}\n',
      go: 'package shop\nfunc fresh() {}\n',
    }[extension];
    writeFiles(lsap.root, {
      [api]: `${comment}\n${before[api].replace('return pong(n)', 'return pong(1)')}`,
      [`new é.${extension}`]: fresh,
      'notes.md': 'a',
    });
    const answer = await lsap.ask('impact', { depth: 4 });
    expect(changes(answer).filter((line) => !line.includes('é'))).toEqual([
      'modified ping',
      'modified query',
      'deleted only_tested',
      'added fresh',
    ]);
    expect(answer.affected.map(({ name, level }) => `${level} ${name}`)).toEqual([
      '1 pong',
      '1 fetch',
      '2 left',
      '2 right',
      '3 handle',
    ]);
    // Go loads a new file with its package, so the whole test file is selected too.
    const loading = extension === 'go' ? [stores.go.testFile] : [];
    expect(answer.tests.map(({ name }) => name).sort()).toEqual([...tests, ...loading]);
    expect(answer.other_files).toEqual(['notes.md']);
  });

  test('a new call is seen although the edges were cached', async (context) => {
    const lsap = await sessionOn(context, backend, files);
    const callers = async () =>
      (await lsap.ask('callHierarchy', { locate: 'ping', direction: 'incoming', depth: 1 })).items_incoming.map(
        ({ name }) => name,
      );
    for (const text of [
      before[api],
      before[api],
      before[api].replace('return fetch()', 'return ping(1)'),
      before[api],
    ]) {
      if (fs.readFileSync(`${lsap.root}/${api}`, 'utf8') !== text) writeFiles(lsap.root, { [api]: text });
      expect(await callers()).toEqual(text === before[api] ? ['pong'] : ['left', 'pong']);
    }
  });
});

test.for(runningHere(['none']))(
  'a revision is data, and outside a repository impact says so',
  async (backend, context) => {
    const lsap = await sessionOn(context, backend, { 'a.py': 'def f(): ...\n' });
    expect(await lsap.failure('impact', {})).toMatchObject(failing('unsupported', /not in a git repository/));
    git(lsap.root, 'init');
    expect(changes(await lsap.ask('impact', {}))).toEqual(['added f']);
    commit(lsap.root);
    for (const base of ['--output=made', 'HEAD; touch made', '$(touch made)', 'nowhere'])
      expect(await lsap.failure('impact', { base })).toMatchObject(failing('not_found', /knows no revision/));
    expect(fs.readdirSync(lsap.root).sort()).toEqual(['.git', 'a.py']);
    lsap.open('a.py', 'def f(): return 1\n', 'python');
    expect(changes(await lsap.ask('impact', { base: 'HEAD~0' }))).toEqual(['modified f']);
  },
);

test.for(runningHere(['none']))('impact covers every workspace folder', async (backend, context) => {
  const roots = ['a', 'b'].map((name) => project(context, { [`${name}.py`]: `def ${name}(): ...\ndef same(): ...\n` }));
  roots.forEach(commit);
  const lsap = await sessionOn(context, backend, {}, { root: roots[0] });
  lsap.notify('workspace/didChangeWorkspaceFolders', {
    event: { added: [{ uri: `file://${roots[1]}` }], removed: [] },
  });
  writeFiles(roots[1], { 'b.py': 'def b(): return 1\ndef same(): ...\n' });
  expect(changes(await lsap.ask('impact', {}))).toEqual(['modified b']);
});

describe.for(runningHere(['none']))('impact of what is outside the symbols', (backend) => {
  const after = async (context, files, edits, params = {}) => {
    const lsap = await sessionOn(context, backend, files);
    commit(lsap.root);
    writeFiles(lsap.root, edits);
    const answer = await lsap.ask('impact', params);
    const affected = answer.affected.map(({ name, level }) => `${level} ${name}`);
    return { ...answer, changed: changes(answer), affected, tests: answer.tests.map(({ name }) => name) };
  };
  const python = {
    'conf.py': 'import os\nos.environ["A"] = "1"\n',
    'app/__init__.py': 'from app.old import rate\n',
    'app/old.py': 'def rate(): ...\n',
    'app/new.py': 'def rate(): ...\n',
    'app/cart.py': 'import conf\nfrom app.old import rate\ndef total(): rate()\ndef count(): ...\n',
    'shop.py': 'from app import rate\nconf = 1\n',
    'test_cart.py': 'from app import cart\ndef test_total(): cart.total()\n',
  };

  test('top-level code has an impact on importers, and a depth that hides some is named', async (context) => {
    const edits = { 'conf.py': 'import os\nos.environ["A"] = "2"\n' };
    expect(await after(context, python, edits)).toMatchObject({
      changed: ['modified conf.py'],
      affected: ['1 cart.py'],
      tests: ['test_cart.py'],
      has_more: false,
    });
    const shallow = await after(context, python, edits, { depth: 1 });
    expect(shallow).toMatchObject({ tests: ['test_cart.py'], has_more: true });
    expect(shallow.markdown).toContain('Not followed past depth 1');
  });

  test('a name that is imported from elsewhere has an impact through its users only', async (context) => {
    const edits = { 'app/cart.py': python['app/cart.py'].replace('app.old', 'app.new') };
    expect(await after(context, python, edits)).toMatchObject({ changed: ['modified total'], tests: ['test_total'] });
  });

  test('reordered and unused imports have no impact', async (context) => {
    const text = 'from app.old import rate\nimport os, conf\ndef total(): rate()\ndef count(): ...\n';
    expect((await after(context, python, { 'app/cart.py': text })).changed).toEqual([]);
  });

  test("a package's re-export has an impact on its importers", async (context) => {
    const answer = await after(context, python, { 'app/__init__.py': 'from app.new import rate\n' });
    expect(answer).toMatchObject({ changed: ['modified __init__.py'], affected: ['1 shop.py'] });
  });

  test.for([
    ['a.ts', 'console.log(2);\n', ['1 b.ts', '2 c.ts']],
    ['b.ts', "export { f } from './f';\n", ['1 c.ts']],
    ['b.ts', "import './a';\n", ['1 c.ts']],
    ['b.ts', 'import "./a"\nexport { f, f as g } from \'./f\';\n', []],
  ])('side effects and re-exports have an impact in TypeScript (%s: %j)', async ([file, text, affected], context) => {
    const files = {
      'a.ts': 'console.log(1);\n',
      'f.ts': 'export function f() {}\n',
      'b.ts': "import './a';\nexport { f } from './f';\n",
      'c.ts': "import { f } from './b';\n",
    };
    expect((await after(context, files, { [file]: text })).affected).toEqual(affected);
  });
});

describe('impact of what takes effect without being named', () => {
  const projects = {
    py: {
      'a.py':
        'class Base:\n    size = 1\n    def __init__(self): pass\n    def __eq__(self, o): return True\nclass Box(Base): ...\nLOW, HIGH = 1, 9\ndef make(): return 1\n',
      'conftest.py': 'import pytest, a\n@pytest.fixture\ndef made(): return a.make()\n',
      'test_a.py':
        'import pytest, a\nfrom unittest import mock\ndef test_box(): a.Box()\ndef test_low(): a.LOW\ndef test_made(made): ...\n',
    },
    go: {
      'a.go':
        'package a\nconst (\n\tSmall = iota\n\tMedium\n\tLarge\n)\n//go:embed a.txt\nvar Banner string\nfunc init() { println(1) }\n',
      'a_test.go':
        'package a\nfunc TestLarge(t *testing.T) { _ = Large }\nfunc TestBanner(t *testing.T) { _ = Banner }\n',
    },
    ts: {
      'a.ts':
        'export const api = { get() { return 1; } };\nexport function load() { const { get } = api; return get(); }\n',
      'a.test.ts': "import { load } from './a';\ntest('loads', () => load());\n",
    },
    java: {
      'a.java': 'package a;\npublic class Calc {}\n',
      'CalcTest.java': 'package b;\nimport a.*;\nclass CalcTest { @Test void adds() { new Calc(); } }\n',
    },
  };

  describe.for(runningHere(['none']))('%s', (backend) => {
    test.for([
      ['py', 'pass', 'raise Error', ['test_box']],
      ['py', 'True', 'False', ['test_box']],
      ['py', 'size = 1', 'size = 2', ['test_box']],
      ['py', '    size = 1\n', '', ['test_box']],
      ['py', '1, 9', '2, 9', ['test_low']],
      ['py', 'return 1', 'return 2', ['test_made']],
      ['go', 'iota', 'iota + 1', ['TestLarge']],
      ['go', '\tMedium\n', '', ['TestLarge']],
      ['go', 'a.txt', 'b.txt', ['TestBanner']],
      ['go', 'println(1)', 'println(2)', ['a_test.go']],
      ['ts', 'return 1', 'return 2', ['loads']],
      ['java', 'package a', 'package c', ['adds']],
    ])('impact in %s of %j becoming %j', async ([extension, from, to, tests], context) => {
      const [files, file] = [projects[extension], `a.${extension}`];
      const lsap = await sessionOn(context, backend, files);
      commit(lsap.root);
      writeFiles(lsap.root, { [file]: files[file].replace(from, to) });
      expect((await lsap.ask('impact', {})).tests.map(({ name }) => name)).toEqual(tests);
    });
  });

  test.for(runningHere(['none', 'pyright']))(
    'an inherited constructor is called through its heirs (%s)',
    async (backend, context) => {
      const lsap = await sessionOn(context, backend, projects.py);
      const { items_incoming } = await lsap.ask('callHierarchy', { locate: 'Base.__init__', direction: 'incoming' });
      expect(items_incoming.map(({ name }) => name)).toEqual(['test_box']);
      expect((await lsap.ask('testRelation', { locate: 'a.py:make' })).markdown).toContain(
        'pytest test_a.py::test_made',
      );
    },
  );
});
