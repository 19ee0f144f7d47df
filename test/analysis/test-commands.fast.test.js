// The real runners judge the commands: each test writes its name to a log when it runs.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { analyse } from '../../src/analysis/core/analysis.ts';
import { symbolOfFile } from '../../src/analysis/core/code-symbol.ts';
import { knownSymbols } from '../../src/analysis/core/outline.ts';
import { ResultCache } from '../../src/analysis/core/result-cache.ts';
import { commandsFor, commandsForEverything } from '../../src/analysis/impact/test-commands.ts';
import { SyntaxIndex } from '../../src/syntax/index/syntax-index.ts';
import { Languages } from '../../src/syntax/language/languages.ts';
import { Store } from '../../src/workspace/cache/store.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { project } from '../support/fixture.js';
import { fromModules, need } from '../support/servers.js';

const languages = new Languages();

/** Each choice is a file, or a file and the name of a symbol in it. */
async function commandsIn(root, choices, { everything = false } = {}) {
  const workspace = new Workspace(root);
  const resources = {
    workspace,
    servers: { serversFor: () => [], running: [] },
    index: new SyntaxIndex(workspace, languages, Store.shared(), ''),
    memory: new ResultCache(),
  };
  const work = async (analysis) => {
    const tests = [];
    for (const [name, title] of choices.map((choice) => [choice].flat())) {
      const file = await analysis.snapshot.namedFile(name);
      tests.push(title ? (await knownSymbols(analysis, file)).find((one) => one.name === title) : symbolOfFile(file));
    }
    const files = tests.map(({ file }) => file);
    return everything ? commandsForEverything(analysis, files) : commandsFor(analysis, tests);
  };
  return (await analyse(resources, { cancellation: new AbortController().signal, progress() {} }, 60, work)).value;
}

const shell = (command, options) => spawnSync('sh', ['-c', command], { encoding: 'utf8', ...options });
const lines = (commands) => commands.map(({ command }) => command);

function ranBy(context, root, commands) {
  const LOG = `${project(context, { log: '' })}/log`;
  const env = { ...process.env, LOG, PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1', npm_config_offline: 'true', GOPROXY: 'off' };
  for (const { command } of commands) {
    const { status, stdout, stderr } = shell(command, { cwd: root, env });
    expect(status, `${command}\n${stdout}${stderr}`).toBe(0);
  }
  return [...new Set(fs.readFileSync(LOG, 'utf8').split(/\s+/).filter(Boolean))].sort();
}

const pythonLog = (id) => `print("${id}", file=open(__import__("os").environ["LOG"], "a"), flush=True)`;
const pythonClass = (module, base) => (stem, ids) =>
  `import ${module}\nclass T(${module}.${base}):\n` +
  ids.map((id) => `    def test_${id}(self): ${pythonLog(id)}\n`).join('');
const title = (id) => `-${id} $(x) "y" [z`;
const script = (head) => (stem, ids) =>
  `import fs from 'node:fs';\n${head}\n` +
  ids.map((id) => `it('${title(id)}', () => fs.appendFileSync(process.env.LOG, '${id} '));\n`).join('');
const node = (runner, head, more) => ({
  files: { 'package.json': JSON.stringify({ devDependencies: { [runner]: '*' } }) },
  file: (stem) => `it's [a] test/${stem}.test.mjs`,
  text: script(head),
  name: title,
  ...more,
});

/** `text` writes a file with a test for each id. A runner with `wholeFiles` cannot be given single tests. */
const RUNNERS = {
  pytest: {
    probe: 'pytest --version',
    files: { 'pytest.ini': '[pytest]\n' },
    file: (stem) => `-it's/test_${stem}.py`,
    text: (stem, ids) => ids.map((id) => `def test_${id}(): ${pythonLog(id)}\n`).join(''),
  },
  unittest: {
    probe: 'python --version',
    files: { 'setup.py': '' },
    file: (stem) => `tests/test_${stem}.py`,
    text: pythonClass('unittest', 'TestCase'),
  },
  Django: {
    probe: 'python -c "import django.test"',
    files: {
      'manage.py':
        'from django.conf import settings\nfrom django.core import management\nsettings.configure()\nmanagement.execute_from_command_line()\n',
      'shop/__init__.py': '',
    },
    file: (stem) => `shop/test_${stem}.py`,
    text: pythonClass('django.test', 'SimpleTestCase'),
  },
  Vitest: node('vitest', "import { it } from 'vitest';", {
    isRequired: true,
    files: {
      'package.json': '{ "devDependencies": { "vitest": "*" } }',
      'vitest.config.mjs': 'export default { cacheDir: ".cache", test: { isolate: false, maxWorkers: 1 } };',
    },
    links: {
      'node_modules/vitest': fromModules('vitest'),
      'node_modules/.bin/vitest': fromModules('vitest/vitest.mjs'),
    },
  }),
  Mocha: node('mocha', '', { probe: 'mocha --version', programs: { 'node_modules/.bin/mocha': 'mocha' } }),
  Jest: node('jest', '', {
    probe: 'jest --version',
    programs: { 'node_modules/.bin/jest': 'jest' },
    file: (stem) => `it's [a] test/${stem}.test.js`,
    text: (stem, ids) => script('')(stem, ids).replace("import fs from 'node:fs'", "const fs = require('fs')"),
  }),
  'node:test': node('vitest', "import { it } from 'node:test';", { isRequired: true, wholeFiles: true }),
  'go test': {
    probe: 'go version',
    isRequired: true,
    files: { 'go.mod': 'module shop\n' },
    file: (stem) => `cart/${stem}_test.go`,
    name: (id) => `Test_${id}`,
    text: (stem, ids) =>
      'package cart\nimport ("os"; "testing")\n' +
      ids
        .map(
          (id) =>
            `func Test_${id}(t *testing.T) { f, _ := os.OpenFile(os.Getenv("LOG"), os.O_APPEND|os.O_WRONLY, 0); f.WriteString("${id} ") }\n`,
        )
        .join(''),
  },
  'cargo test': {
    probe: 'cargo --version',
    isRequired: true,
    many: 0,
    files: { 'Cargo.toml': '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n' },
    file: (stem) => `tests/${stem}.rs`,
    text: (stem, ids) =>
      'use std::io::Write;\n' +
      ids
        .map(
          (id) =>
            `#[test]\nfn test_${id}() { std::fs::File::options().append(true).open(std::env::var("LOG").unwrap()).unwrap().write_all(b"${id} ").unwrap(); }\n`,
        )
        .join(''),
  },
  RSpec: {
    probe: 'rspec --version',
    files: { '.rspec': '' },
    file: (stem) => `spec/${stem}_spec.rb`,
    text: (stem, ids) =>
      `RSpec.describe 'a' do\n${ids.map((id) => `  it 'test_${id}' do File.write(ENV['LOG'], '${id} ', mode: 'a') end\n`).join('')}end\n`,
  },
  Minitest: {
    probe: 'ruby -rminitest -e 1',
    wholeFiles: true,
    files: { Gemfile: '' },
    file: (stem) => `test/${stem}_test.rb`,
    text: (stem, ids) =>
      `require 'minitest/autorun'\nclass T${stem} < Minitest::Test\n` +
      `${ids.map((id) => `  def test_${id}\n    File.write(ENV['LOG'], '${id} ', mode: 'a')\n  end\n`).join('')}end\n`,
  },
  PHPUnit: {
    probe: 'phpunit --version',
    programs: { 'vendor/bin/phpunit': 'phpunit' },
    files: {
      'composer.json': '{}',
      'phpunit.xml': '<phpunit><testsuite name="a"><directory>tests</directory></testsuite></phpunit>',
    },
    file: (stem) => `tests/${stem}Test.php`,
    text: (stem, ids) =>
      `<?php\nclass ${stem}Test extends PHPUnit\\Framework\\TestCase {\n` +
      `${ids.map((id) => `  function test_${id}() { file_put_contents(getenv('LOG'), '${id} ', FILE_APPEND); }\n`).join('')}}\n`,
  },
  Busted: {
    probe: 'busted --version',
    wholeFiles: true,
    files: { '.busted': 'return {}' },
    file: (stem) => `spec/${stem}_spec.lua`,
    text: (stem, ids) =>
      `describe('a', function()\n${ids.map((id) => `  it('test_${id}', function() io.open(os.getenv('LOG'), 'a'):write('${id} '):close() end)\n`).join('')}end)\n`,
  },
};

test.for(Object.keys(RUNNERS))('%s runs all the selected tests of a package', async (runner, context) => {
  const { probe = 'true', isRequired, files, links, programs = {}, file, text, wholeFiles, many = 4 } = RUNNERS[runner];
  const { name = (id) => `test_${id}` } = RUNNERS[runner];
  const isInstalled = shell(probe).status === 0;
  if (isRequired) need(context, runner, isInstalled);
  context.skip(!isInstalled, `${runner} is not installed`);
  // A few long names make a command as long as many files would.
  const long = Array.from({ length: many }, (_, index) => `${'long'.repeat(40)}${index}`);
  const suite = {
    a: ['a1', 'a2', 'a3'],
    b: ['b1', 'b2'],
    ...Object.fromEntries(long.map((one, at) => [one, [`c${at}`]])),
  };
  const all = {
    ...files,
    ...Object.fromEntries(Object.entries(suite).map(([stem, ids]) => [file(stem), text(stem, ids)])),
  };
  const root = project(
    context,
    Object.fromEntries(Object.entries(all).map(([key, value]) => [`my app/${key}`, value])),
  );
  const found = Object.entries(programs).map(([link, program]) => [link, shell(`command -v ${program}`).stdout.trim()]);
  for (const [link, target] of [...Object.entries(links ?? {}), ...found]) {
    fs.mkdirSync(path.dirname(`${root}/my app/${link}`), { recursive: true });
    fs.symlinkSync(target, `${root}/my app/${link}`);
  }
  const at = (stem) => `my app/${file(stem)}`;
  const ran = async (choices, options) => {
    const commands = await commandsIn(root, choices, options);
    expect(commands).toEqual([{ runner, command: expect.stringMatching(/^.{1,640}$/), tests: choices.length }]);
    return ranBy(context, root, commands);
  };
  const few = ['a1', 'a3', 'b2'];
  expect(await ran(few.map((id) => [at(id[0]), name(id)]))).toEqual(wholeFiles ? [...suite.a, ...suite.b] : few);
  expect(await ran([[at('a'), name('a2')], at('b'), ...long.map(at)])).toEqual(
    expect.arrayContaining(['a2', ...suite.b, ...long.flatMap((stem) => suite[stem])]),
  );
  expect(await ran(Object.keys(suite).map(at), { everything: true })).toEqual(Object.values(suite).flat());
});

const other = 'def test_other(): ...\n';

test.for([
  ['a file whose tests are all selected', { 'test_a.py': 'def test_x(): ...\n' }, 'test_x', 'pytest test_a.py'],
  [
    'a test that a class inherits',
    { 'test_a.py': `class TestA:\n    def test_x(self): ...\nclass TestB(TestA): ...\n${other}` },
    'test_x',
    'pytest test_a.py',
  ],
  ['a fixture', { 'test_a.py': `@pytest.fixture\ndef test_x(): ...\n${other}` }, 'test_x', 'pytest test_a.py'],
  ['a conditional test', { 'test_a.py': `if False:\n\n    def test_x(): ...\n${other}` }, 'test_x', 'pytest test_a.py'],
  ['a conftest.py', { 'tests/conftest.py': '' }, undefined, 'pytest'],
  [
    'a method of a Go suite',
    { 'a_test.go': 'package a\nfunc (s *Suite) TestX() {}\n', 'go.mod': '' },
    'TestX',
    'go test ./',
  ],
  [
    'a Go benchmark',
    { 'a_test.go': 'package a\nfunc BenchmarkX(b *testing.B) {}\n', 'go.mod': '' },
    'BenchmarkX',
    "go test ./ -bench . -benchtime 1x -run '^(BenchmarkX)$'",
  ],
  [
    'a Java method',
    { 'ATest.java': 'class ATest { @Test void x() {} @Test void y() {} }', 'pom.xml': '' },
    'x',
    "mvn test '-Dtest=ATest#x*'",
  ],
  [
    'an abstract Java class',
    { 'ATest.java': 'abstract class ATest { @Test void x() {} @Test void y() {} }', 'pom.xml': '' },
    'x',
    'mvn test',
  ],
  [
    'a Kotlin file',
    { 'app/Tests.kt': 'class A {}\nclass B {}\n', 'app/build.gradle.kts': '', 'build.gradle': '' },
    undefined,
    "cd ./app && gradle test '--tests=*A*' '--tests=*B*'",
  ],
  [
    'a C# project',
    { 'A.Tests/T.cs': 'class T { [Fact] void X() {} [Fact] void Y() {} }', 'A.Tests/A.csproj': '' },
    'X',
    "cd ./A.Tests && dotnet test --filter 'FullyQualifiedName~T.X'",
  ],
  [
    'a package with a runner of its own',
    { 'web/a.test.js': '', 'web/package.json': '{"jest":{}}', 'package.json': '{"vitest":{}}' },
    undefined,
    "cd ./web && npx jest 'a\\.test\\.js'",
  ],
])('the command for %s', async ([, files, name, command], context) => {
  expect(lines(await commandsIn(project(context, files), [[Object.keys(files)[0], name]]))).toEqual([command]);
});

test('the counts show the tests that have no runner', async (context) => {
  const files = { 'test_a.py': '', 'test_b.c': '', 'x/go.mod': '', 'x/a_test.go': '' };
  expect(await commandsIn(project(context, files), ['test_a.py', 'test_b.c', 'x/a_test.go'])).toEqual([
    { runner: 'pytest', command: 'pytest test_a.py', tests: 1 },
    { runner: 'go test', command: 'cd ./x && go test ./', tests: 1 },
  ]);
});

test('files that no folder can stand for are named, in several commands if need be', async (context) => {
  const names = Array.from({ length: 90 }, (_, index) => `tests/${'check'.repeat(20)}${index}.py`);
  const commands = await commandsIn(project(context, Object.fromEntries(names.map((name) => [name, '']))), names);
  expect(commands.map(({ command, tests }) => [command.length < 6000, tests])).toEqual([
    [true, 45],
    [true, 45],
  ]);
  expect(lines(commands).flatMap((command) => command.split(' ').slice(1))).toEqual(names.toSorted());
});
