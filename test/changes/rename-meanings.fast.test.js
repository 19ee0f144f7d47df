import { expect, test } from 'vitest';
import { failing } from '../support/changes.js';
import { session } from '../support/session.js';

const base = 'class Base:\n    def run(self): ...\n';

test.for([
  [
    'a member of a subclass',
    { 'a.py': `${base}class Sub(Base):\n    def start(self): ...\n` },
    'Base.run',
    'start',
    /Sub\.start at a\.py:4/,
  ],
  [
    'a field further down, in another file',
    {
      'a.py': base,
      'b.py': 'from a import Base\nclass M(Base): ...\nclass Sub(M):\n    def __init__(self): self.start = 1\n',
    },
    'Base.run',
    'start',
    /Sub\.start at b\.py:4/,
  ],
  [
    'a member of a base',
    { 'a.py': `${base}class Sub(Base):\n    def start(self): ...\n` },
    'Sub.start',
    'run',
    /Base\.run at a\.py:2/,
  ],
  [
    "a member of a subclass's other base",
    { 'a.py': `${base}class Mixin:\n    def start(self): ...\nclass Sub(Base, Mixin): ...\n` },
    'Base.run',
    'start',
    /Mixin\.start/,
  ],
  [
    'a member of an implementation',
    { 'a.ts': 'interface I { run(): void }\nclass A implements I { run() {} start() {} }\n' },
    'I.run',
    'start',
    /A\.start/,
  ],
  [
    'a method of an embedding struct',
    { 'a.go': 'package a\ntype B struct{}\nfunc (B) Run() {}\ntype S struct{ B }\nfunc (S) Start() {}\n' },
    'B.Run',
    'Start',
    /S\.Start/,
  ],
  [
    'an overload of a subclass',
    { 'A.java': 'class A { void run(int n) {} }\nclass B extends A { void start(int n) {} }\n' },
    'A.run',
    'start',
    /B\.start/,
  ],
  ['what every object has', { 'a.js': 'class A { show() {} }\n' }, 'A.show', 'toString', /every object/],
  [
    'a local that hides a field',
    { 'A.java': 'class A {\n  int size;\n  int f(int count) { return size; }\n}\n' },
    'A.size',
    'count',
    /A\.java:3/,
  ],
  [
    'an outer method that an inner class would hide',
    { 'A.java': 'class A {\n  void run() {}\n  class B {\n    void start() { run(); }\n  }\n}\n' },
    'A.run',
    'start',
    /A\.java:4/,
  ],
  [
    'a function that a method would hide',
    { 'a.cpp': 'int size();\nstruct A {\n  int count();\n  int f() { return size(); }\n};\n' },
    'A.count',
    'size',
    /a\.cpp:4/,
  ],
  [
    'a built-in, through a wildcard import',
    { 'a.py': 'def rate(): ...\n', 'b.py': 'from a import *\nlen([])\n' },
    'rate',
    'len',
    /b\.py:2/,
  ],
  [
    'a built-in, in another file of the package',
    { 'a.go': 'package a\nfunc size() {}\n', 'b.go': 'package a\nvar n = len("")\n' },
    'size',
    'len',
    /b\.go:2/,
  ],
  [
    'another export of a barrel',
    {
      'a.ts': 'export const rate = 1;\n',
      'b.ts': 'export const levy = 2;\n',
      'i.ts': "export * from './a';\nexport * from './b';\n",
      'u.ts': "import { levy } from './i';\n",
    },
    'rate',
    'levy',
    /u\.ts:1/,
  ],
  [
    "a library's name, by an alias",
    {
      'a.ts':
        "import { a as one } from 'x';\nimport { b as two } from 'y';\nconst own = 1;\nexport { one, two, own };\n",
    },
    'own',
    'two',
    /a\.ts:2/,
  ],
  [
    'a closure over an import',
    { 'a.py': 'import os\ndef f():\n    path = 1\n    return lambda: os.sep\n' },
    'a.py@path',
    'os',
    /a\.py:4/,
  ],
  ['a later variable', { 'a.rs': 'fn f() -> u8 {\n  let a = 1;\n  let b = 2;\n  a\n}\n' }, 'a.rs:3:7', 'a', /a\.rs:\d/],
])('a rename is refused for %s', async ([, files, locate, new_name, message], context) => {
  const lsap = await session(context, files);
  expect(await lsap.failure('renamePreview', { locate, new_name })).toMatchObject({
    code: -32602,
    message: expect.stringMatching(message),
  });
});

test.for([
  [
    'a member of a sibling',
    { 'a.py': `${base}class A(Base):\n    def go(self): ...\nclass B(Base):\n    def start(self): ...\n` },
    'a.py:A.go',
    'start',
  ],
  [
    'an overload of another length',
    { 'A.java': 'class A {\n  void run() {}\n  void start(int n) { run(); start(1); }\n}\n' },
    'A.run',
    'start',
  ],
  [
    'a method, for a field',
    { 'A.java': 'class A {\n  int size;\n  int count() { return size; }\n}\n' },
    'A.size',
    'count',
  ],
  ['a parameter that hides no use', { 'a.py': 'def rate(): ...\ndef f(levy): return levy\n' }, 'rate', 'levy'],
  [
    'its own alias',
    { 'a.ts': 'export const rate = 1;\n', 'b.ts': "import { rate as levy } from './a';\nlevy;\n" },
    'rate',
    'levy',
  ],
  ['a key', { 'a.ts': 'const rate = 1;\nexport const all = { rate, levy: 2 };\nall.levy;\n' }, 'a.ts:1:7', 'levy'],
])('a rename to the name of %s goes through', async ([, files, locate, new_name], context) => {
  const lsap = await session(context, files);
  expect((await lsap.ask('renamePreview', { locate, new_name })).meta).toMatchObject({ complete: true, notes: [] });
});

test.for([
  ['b.ts@./<|>tax', { 'tax.ts': 'export const rate = 1;\n', 'b.ts': "import { rate } from './tax.js';\n" }],
  ['b.js@./<|>tax', { 'tax.js': 'module.exports = function tax() {};\n', 'b.js': "require('./tax')();\n" }],
  ['b.py@pkg.<|>m', { 'pkg/m.py': 'def f(): ...\n', 'b.py': 'from pkg.m import f\n' }],
  ['b.py@pkg.m', { 'pkg/m.py': 'def f(): ...\n', 'b.py': 'from pkg.m import f\n' }],
  ['b.py:1:8', { 'tax.py': 'def f(): ...\n', 'b.py': 'import tax\ntax.f()\n' }],
  ['b.c@<|>tax', { 'tax.h': 'int tax;\n', 'b.c': '#include "tax.h"\n' }],
  [
    'b.go@shop/<|>tax',
    { 'go.mod': 'module shop\n', 'tax/a.go': 'package tax\n', 'b.go': 'package b\nimport "shop/tax"\n' },
  ],
])('the path of an import is not renamed (%s)', async ([locate, files], context) => {
  const lsap = await session(context, files);
  expect(await lsap.failure('renamePreview', { locate, new_name: 'levy' })).toMatchObject(
    failing('unsupported', /module's file|is a module/),
  );
});

const modules = { 'a.py': 'def rate(): ...\n', 'b.py': 'def levy(): ...\n' };
const helper = 'class A:\n    def help(self): ...\n    def run(self): self.help()\n';

test.for([
  [{ ...modules, 'c.py': 'from b import levy\nfrom a import *\nlevy()\n' }, 'a.py:rate', 'levy', /collide .* c\.py:3/],
  [{ ...modules, 'c.py': 'from b import *\nfrom a import *\nlevy()\n' }, 'a.py:rate', 'levy', /collide .* c\.py:3/],
  [{ ...modules, 'c.py': 'from a import rate\nfrom b import *\nrate()\n' }, 'a.py:rate', 'levy', /collide .* b\.py:1/],
  [{ 'a.py': `${helper}class B(A):\n    def go(self): self.help()\n` }, 'A.help', '__help', /private .* a\.py:5/],
  [{ 'a.py': 'def rate(): ...\nclass A:\n    def go(self): rate()\n' }, 'rate', '__rate', /private .* a\.py:3/],
  [{ 'a.js': 'class A { go() {} }\nnew A().go();\n' }, 'a.js:A.go', '#go', /private .* a\.js:2/],
  [{ 'a.go': 'package a\nfunc setUp() {}\n' }, 'setUp', 'init', /keeps the name init/],
])(
  'a name that means more than its scope shows is refused (%#)',
  async ([files, locate, new_name, message], context) => {
    const lsap = await session(context, files);
    expect((await lsap.failure('renamePreview', { locate, new_name })).message).toMatch(message);
  },
);

test('a member that only its class uses can be made private', async (context) => {
  const lsap = await session(context, { 'a.py': helper });
  expect((await lsap.ask('renamePreview', { locate: 'A.help', new_name: '__help' })).meta.complete).toBe(true);
});
