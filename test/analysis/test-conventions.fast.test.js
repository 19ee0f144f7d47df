import { expect, test } from 'vitest';
import { session } from '../support/session.js';

test.for([
  [
    'Rust',
    {
      'Cargo.toml': '[package]\nname = "a"',
      'src/lib.rs': 'fn rate() {}\n#[cfg(test)]\nmod tests {\n use super::*;\n #[test]\n fn works() { rate(); }\n}\n',
    },
    'works',
    'cargo test tests::works',
  ],
  [
    'Java',
    {
      'pom.xml': '',
      'Tax.java': 'class Tax { static void rate() {} }',
      'TaxTest.java': 'class TaxTest { @Test void works() { Tax.rate(); } }',
    },
    'works',
    "mvn test '-Dtest=TaxTest#works'",
  ],
  [
    'Kotlin',
    {
      'app/build.gradle.kts': '',
      'app/Tax.kt': 'fun rate() {}\n',
      'app/TaxTest.kt': 'class TaxTest {\n @Test\n fun works() { rate() }\n}\n',
    },
    'works',
    "cd ./app && gradle test --tests '*TaxTest.works'",
  ],
  [
    'C#',
    {
      'Tax.cs': 'class Tax { public static void rate() {} }',
      'TaxTests.cs': 'class TaxTests { [Fact] public void Works() { Tax.rate(); } }',
    },
    'Works',
    "dotnet test --filter 'FullyQualifiedName~TaxTests.Works'",
  ],
  [
    'Ruby',
    {
      'tax.rb': 'def rate\nend\n',
      'spec/tax_spec.rb':
        "require_relative '../tax'\nRSpec.describe 'tax' do\n  it 'works' do\n    rate()\n  end\nend\n",
    },
    'works',
    'rspec spec/tax_spec.rb:3',
  ],
  [
    'PHP',
    {
      'tax.php': '<?php function rate() {}',
      'TaxTest.php': '<?php class TaxTest extends TestCase { function testWorks() { rate(); } }',
    },
    'testWorks',
    'vendor/bin/phpunit --filter testWorks TaxTest.php',
  ],
  [
    'Lua',
    {
      'tax.lua': 'function rate() end\n',
      'tax_spec.lua': "describe('tax', function()\n it('works', function() rate() end)\nend)\n",
    },
    'works',
    'busted tax_spec.lua',
  ],
  [
    'Bash',
    { 'tax.sh': 'rate() { :; }\n', 'tax_test.sh': '. ./tax.sh\ntest_works() { rate; }\n' },
    'test_works',
    undefined,
  ],
  [
    'C',
    { 'tax.c': 'void rate(void) {}\n', 'test_tax.c': 'void rate(void);\nvoid test_works(void) { rate(); }\n' },
    'test_works',
    undefined,
  ],
  [
    'C++',
    { 'tax.hpp': 'void rate() {}\n', 'tax_test.cpp': '#include "tax.hpp"\nTEST(Tax, Works) { rate(); }\n' },
    'Works',
    undefined,
  ],
  [
    'JavaScript',
    {
      'tax.js': 'export function rate() {}\n',
      'tax.test.js': "import test from 'node:test';\nimport { rate } from './tax.js';\ntest('a $(b)', () => rate());\n",
    },
    'a $(b)',
    "node --test --test-name-pattern 'a \\$\\(b\\)' tax.test.js",
  ],
  [
    'unittest',
    {
      'tax.py': 'def rate(): ...\ndef test_connection(): rate()\n',
      'tests/test_tax.py':
        'import unittest, tax\nclass T(unittest.TestCase):\n    def setUp(self): tax.rate()\n    def test_works(self): ...\n',
    },
    'test_works',
    'python -m unittest tests.test_tax.T.test_works',
  ],
])(
  'the test of a symbol is found in %s, with its command where that is evident',
  async ([, files, name, command], context) => {
    const { related_items } = await (await session(context, files)).ask('testRelation', { locate: 'rate' });
    expect(related_items.map((item) => [item.name, item.strategy, item.command])).toEqual([
      [name, 'reference', command],
    ]);
  },
);
