import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli, project } from '../support/fixture.js';
import { need } from '../support/servers.js';

const command = [process.execPath, fileURLToPath(new URL('traced.js', import.meta.url))];

async function traced(context, files, run) {
  const [root, file] = [project(context, files), `${project(context)}/trace.json`];
  const { stdout, stderr } = await cli(root, ['record', '.', file, '--run', run], { command });
  expect(stdout, stderr).toContain('The command ended with 0.');
  const trace = JSON.parse(fs.readFileSync(file, 'utf8'));
  const nameOf = (index) => trace.functions[index]?.name ?? 'top level';
  const inSource = (indexes) => indexes.filter((index) => !trace.functions[index].file.includes('test')).map(nameOf);
  return {
    root,
    functions: trace.functions,
    calls: trace.calls.map(({ caller, callee, file, line }) => `${file}:${line} ${nameOf(caller)} > ${nameOf(callee)}`),
    tests: Object.fromEntries(trace.tests.map(({ path, functions }) => [path.join(' '), inSource(functions)])),
    atImport: inSource(trace.at_import),
    score: (...flags) => cli(root, ['score', '.', file, ...flags], { command }),
  };
}

test('a pytest suite is traced and scored', async (context) => {
  const python = ['python3', '/usr/bin/python3'].find((one) => spawnSync(one, ['-c', 'import pytest']).status === 0);
  need(context, 'pytest', python !== undefined);
  const files = `
    //- shop.py
    import re
    def rate(x): return 2
    def rates():
        yield from map(rate, [1])
        yield 3
    def drain(items): return list(items)
    def upper(match): return "A"
    def shout(): return re.sub("a", upper, "a")
    def hidden(): return 1
    def start(): return 1
    START = start()
    //- test_shop.py
    import pytest, shop
    @pytest.fixture(scope="module")
    def loud(): return shop.shout()
    def test_rates(loud):
        items = shop.rates()
        next(items)
        shop.drain(items)
    @pytest.mark.parametrize("name", ["neddih", "neddih"])
    def test_hidden(loud, name): getattr(shop, name[::-1])()
    `;
  const trace = await traced(context, files, `PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 ${python} -m pytest -q`);
  expect(trace.functions[0]).toMatchObject({ file: 'shop.py', line: 2, column: 5, name: 'rate' });
  expect(trace.calls).toEqual([
    'shop.py:4 rates > rate',
    'shop.py:11 top level > start',
    'test_shop.py:3 loud > shout',
    'test_shop.py:6 test_rates > rates',
    'test_shop.py:7 test_rates > drain',
    'test_shop.py:9 test_hidden > hidden',
  ]);
  expect([trace.tests, trace.atImport]).toEqual([
    { test_hidden: ['upper', 'shout', 'hidden'], test_rates: ['rate', 'rates', 'drain', 'upper', 'shout'] },
    ['start'],
  ]);
  const { stdout } = await trace.score();
  expect(stdout).toMatch(/Traced calls that are listed \| \S+ \([4-6]\/6\) \| \S+ \([01]\/1\)/);
  expect(stdout).toMatch(/Executing tests that are selected \| \S+ \([4-8]\/8\)/);
});

test('a node:test suite is traced and scored', async (context) => {
  const files = `
    //- shop.cjs
    class Base { constructor() { this.rates = [1].map(rate); } }
    class Cart extends Base {}
    function rate() { 'use strict'; return 2 }
    const start = () => 1, later = async () => { await start(); };
    function heard() {}
    function open() {}
    module.exports = { Cart, later, heard, open, first: start() };
    //- shop.test.mjs
    import { EventEmitter } from 'node:events';
    import { before, describe, test } from 'node:test';
    import shop from './shop.cjs';
    describe('cart', () => {
      before(() => shop.open());
      test('is made', () => { new shop.Cart(); });
      test('waits', async () => { await shop.later(); });
    });
    test('hears', () => { new EventEmitter().on('a', shop.heard).emit('a'); });
    `;
  const trace = await traced(context, files, `"${process.execPath}" --test`);
  expect(trace.calls).toEqual([
    'shop.cjs:1 Base.constructor > rate',
    'shop.cjs:4 later > start',
    'shop.cjs:7 top level > start',
    'shop.test.mjs:5 <anonymous> > open',
    'shop.test.mjs:6 <anonymous> > Base.constructor',
    'shop.test.mjs:7 <anonymous> > later',
  ]);
  expect([trace.tests, trace.atImport]).toEqual([
    {
      'cart is made': ['Base.constructor', 'rate', 'open'],
      'cart waits': ['start', 'later', 'open'],
      hears: ['heard'],
    },
    ['start'],
  ]);
  expect((await trace.score('--only', 'calls')).stdout).toMatch(/are listed \| \S+ \([2-6]\/6\) \| \S+ \([12]\/2\)/);
  fs.appendFileSync(`${trace.root}/shop.cjs`, '\n');
  expect(await trace.score()).toMatchObject({
    status: 2,
    stderr: 'shop.cjs has changed since the trace. Record it again.\n',
  });
});

test('a traced call or test that an answer lacks counts as missed', async (context) => {
  // The trace gets a call that never happened, so that the right figures do not depend on how much lsap can follow.
  const files = {
    'shop.js': 'exports.a = function () {};\nexports.b = function () {};\n',
    'shop.test.js':
      "const shop = require('./shop.js');\nconst { test } = require('node:test');\ntest('a', () => {\n  shop.a();\n});\ntest('b', () => {});\n",
  };
  const [root, file] = [project(context, files), `${project(context)}/trace.json`];
  await cli(root, ['record', '.', file, '--run', `"${process.execPath}" shop.test.js`], { command });
  const trace = JSON.parse(fs.readFileSync(file, 'utf8'));
  trace.calls.push({ ...trace.calls[0], line: 6, column: 18 });
  trace.tests[1].functions.push(trace.calls[0].callee);
  fs.writeFileSync(file, JSON.stringify(trace));
  const { stdout } = await cli(root, ['score', '.', file, '--verbose'], { command });
  expect(stdout).toContain('| Traced calls that are listed | 0.500 (1/2) | none |');
  expect(stdout).toContain('| Executing tests that are selected | 0.500 (1/2) |');
  expect(stdout).toContain("  b  shop.test.js:6  test('b', () => {});");
});
