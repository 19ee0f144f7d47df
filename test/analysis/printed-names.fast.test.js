import { expect, test } from 'vitest';
import { checkLocates } from '../support/locates.js';
import { session } from '../support/session.js';

test.for([
  [
    'a.cpp',
    `struct P { P operator/(P); P operator/=(P); P operator /(int); int operator[](int); int operator()(); P* operator->();
      operator std::string(); ~P(); void* operator new[](unsigned long); };\nP operator/(P, int) {}\n`,
    ['P.operator/', 'P.operator[]', 'operator/'],
  ],
  [
    'a.js',
    `class L { [Symbol.iterator]() {} ['@@a/b']() {} 'x.y'() {} 'a@b'() {} #own() {} 0() {} [keys[0]]() {} x() {} }
    class L2 {}\ntest('sends to a@b.c', () => {});\ntest('GET /users/:id', () => {});\ntest("can't reach items[0]", () => {});\n`,
    ['L.[Symbol.iterator]', 'L2', 'sends to a@b.c', 'GET /users/:id'],
  ],
  [
    'a.rb',
    `class V\n  def initialize; @items = []; @@count = 0; end\n${['/(o)', '[](i)', '[]=(i, v)', '-@', '-(o)', '<=>(o)', 'ok?', 'x=(v)'].map((head) => `  def ${head}; end\n`).join('')}end\nclass A::B; end\n`,
    ['V./', 'V.-@', 'V.[]='],
  ],
  ['a.cs', 'class @class { int @int; public static C operator /(C a, C b) => a; int this[int i] => 0; }\n', []],
  ['a.kt', 'class K {\n  fun `adds a@b`() {}\n}\n', []],
  ['a.sh', 'log::info() { :; }\nlog.warn() { :; }\nlib/load() { :; }\na:b() { :; }\n', ['log::info', 'log.warn']],
  ['a.rs', 'struct S;\nimpl std::fmt::Display for S { fn r#fn() {} }\n', []],
])('every name in %s works as a locate', async ([file, text, some], context) => {
  const paths = await checkLocates(await session(context, { [file]: text }), file);
  expect(paths).toEqual(expect.arrayContaining(some));
  expect(paths.length).toBeGreaterThan(1);
});

test('an unusual name is found in the whole workspace, and the usual readings stay', async (context) => {
  const lsap = await session(context, {
    'a.cpp': 'struct P {\n  P operator/(P o) {\n    return o;\n  }\n};\n',
    'a.js': '\nclass L {\n  [Symbol.iterator]() {}\n}\n',
  });
  const lineOf = async (locate) => (await lsap.ask('locate', { locate })).position.line;
  const locates = [
    'P.operator/',
    'L.[Symbol.iterator]',
    'a.cpp:P/operator/@return',
    'a.js:L3',
    'a.js:@class',
    'a.js:L/',
  ];
  expect(await Promise.all(locates.map(lineOf))).toEqual([2, 3, 3, 3, 2, 2]);
});
