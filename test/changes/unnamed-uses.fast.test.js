// Changes that break code in which the symbol's name does not occur.
import { expect, test } from 'vitest';
import { session } from '../support/session.js';

const thread = 'import threading\nclass Base(threading.Thread): ...\nclass Job(Base):\n    def run(self): ...\n';
const shapes = 'trait Shape { fn area(&self); }\nstruct Dot;\nimpl Shape for Dot {\n    fn area(&self) {}\n}\n';
const overloaded = '@overload\ndef f(x: int): ...\n@overload\ndef f(x: str): ...\ndef f(x): ...\n';
const subclass = (base) => `class A:\n    x = 1\ndef make(holder):\n    class B(${base}):\n        x = 2\n`;
const augmenting = (what) => `export {};\ndeclare ${what} {\n  interface Console { task: 1 }\n}\n`;
const writer =
  'struct Log;\nimpl std::io::Write for Log {\n    fn flush(&mut self) {}\n}\nimpl Log {\n    fn own() {}\n}\n';

test.for([
  ['a.py:Cart.__len__', 'class Cart:\n    def __len__(self): ...\n', /may use by itself/],
  ['a.go:Log.Write', 'package a\ntype Log struct{}\nfunc (Log) Write() {}\n', /may use by itself/],
  ['a.go:Log', 'package a\ntype Log struct{}\nfunc ExampleLog_open() {}\n', /example at a\.go:3/],
  ['a.go:Log', 'package a\ntype Log struct{}\nfunc ExampleLogger() {}\n'],
  ['a.go:ExampleLog', 'package a\nfunc ExampleLog() {}\n', /may use by itself/],
  ['a.ts:Cart.toJSON', 'class Cart {\n  toJSON() {}\n}\n', /may use by itself/],
  ['a.py:Job.run', thread, /may override a member of Thread/],
  ['a.rs:Log.flush', writer, /may override a member of Write/],
  ['a.js:package', 'var package = 1;\n', /reserved word/],
  ['a.go:2:15', 'package a\nfunc f() { a, _ := g() }\n', /reserved word/],
  ['test_a.py:1:12', 'def test_a(tmp_path): ...\n', /name may choose what is passed/],
  ['a.py:2:7', '@pytest.fixture\ndef f(request): ...\n', /name may choose what is passed/],
  ['a.py:2:7', '@pytest.fixture(autouse=True)\ndef f(request): ...\n', /name may choose what is passed/],
  ['test_a.py:1:11', 'def check(value): ...\n'],
  ['test_a.py:2:16', 'class TestA:\n    def test_a(self): ...\n'],
  ['a.py:2:7', overloaded, /signatures must agree/],
  ['a.py:5:7', overloaded, /signatures must agree/],
  ['a.py:A.x', subclass('holder.base'), /1 place in code/],
  ['a.py:A.x', subclass('holder'), /1 place in code/],
  ['a.py:A.x', subclass('holder').replace('(holder)', '(holder: type[A])'), /1 place in code/],
  ['a.py:A.x', subclass('dict')],
  ['a.py:A.x', `import unittest\n${subclass('unittest.TestCase')}`],
  [
    'a.js:A.f',
    'class A {\n  f() {}\n}\nconst mixin = (Base) => {\n  class B extends Base {\n    f() {}\n  }\n};\n',
    /1 place in code/,
  ],
  ['a.ts:3:13', augmenting('global'), /outside the workspace/],
  ['a.ts:3:13', augmenting('module "library"'), /outside the workspace/],
  ['a.d.ts:Window', 'interface Window {\n  x: 1;\n}\n', /outside the workspace/],
  ['a.ts:3:23', augmenting('global'), /only a server finds its uses/],
  ['a.rs:Log.own', writer],
  ['a.py:Cart.total', 'class Cart(object):\n    def total(self): ...\n'],
  ['a.ts:next', 'export const next = 1;\n'],
])('a rename of %s says whether a library may need the name', async ([locate, text, note], context) => {
  const lsap = await session(context, { [locate.split(':')[0]]: text });
  const { meta } = await lsap.ask('renamePreview', { locate, new_name: 'other' });
  expect(meta.complete).toBe(!note);
  if (note) expect(meta.notes.at(-1)).toMatch(note);
  else expect(meta.notes).toEqual([]);
});

test.for([
  ['a.py:1:10', 'def rate(region, year):\n    return year\n', /is a parameter/],
  ['a.js:1:6', 'run((a, b) => b);\n', /is a parameter/],
  ['a.py:1:12', 'run(lambda a, b: b)\n', /is a parameter/],
  ['a.rs:1:15', 'fn f() { run(|a, b| b); }\n', /is a parameter/],
  ['a.go:2:14', 'package a\nvar h = func(w W, r *R) {}\n', /is a parameter/],
  ['a.go:2:13', 'package a\ntype H func(w W)\n', /is a parameter/],
  ['a.go:2:7', 'package a\nfunc (l Log) f() {}\n', /is a parameter/],
  ['a.js:2:7', 'run(() => {\n  var a;\n});\n'],
  ['a.rs:4:8', shapes, /implements Shape\.area at a\.rs:1/],
  ['a.ts:A.f', 'class A {\n  f() {}\n}\nclass B extends A {\n  override f() {}\n}\n', /by B\.f at a\.ts:5/],
  ['a.ts:A.constructor', 'class A {\n  constructor() {}\n}\n', /instantiated/],
  ['lib.rs:impls', 'mod impls;\nstruct Dot;\n', /code of another file/],
  ['lib.rs:impls', 'struct Dot;\nmod impls {\n    impl Copy for super::Dot {}\n}\n', /adds to Dot/],
  ['lib.rs:impls', 'struct Dot;\nmod impls {\n    impl super::Dot { pub fn f() {} }\n}\n', /adds to Dot/],
  ['lib.rs:tests', 'mod tests {\n    struct Dot;\n    impl Copy for Dot {}\n}\n'],
  ['a.ts:3:13', augmenting('global'), /outside the workspace/],
  ['a.ts:3:23', augmenting('global'), /only a server finds its uses/],
  ['a.py:home', '@app.route("/")\ndef home(): ...\n', /may register it/],
  ['a.py:Job.run', `${thread}    x = 1\n`, /may override/],
  ['a.go:f', 'package a\nimport "fmt"\nfunc f() { fmt.Println() }\n', /nothing else uses fmt/],
  ['a.go:f', 'package a\nimport "fmt"\nfunc f() { fmt.Println() }\nfunc g() { fmt.Println() }\n'],
  ['a.py:A.f', 'class A:\n    x = 1\n    @staticmethod\n    def f(): ...\n'],
])('a deletion of %s says whether code needs it without naming it (%#)', async ([locate, text, risk], context) => {
  const lsap = await session(context, { [locate.split(':')[0]]: text });
  const { needs_force, markdown } = await lsap.ask('edit', { locate, operation: 'delete', dry_run: true });
  expect(needs_force, markdown).toBe(risk !== undefined);
  if (risk) expect(markdown).toMatch(risk);
});

const STRICT = '{ "compilerOptions": { "noUnusedLocals": true } }';
const helped = 'import { b } from "./b";\nconst c = 1;\nexport const d = 2;\nexport const a = b + c + d;\n';

test.for([
  [{ 'tsconfig.json': STRICT }, true],
  [{ 'tsconfig.json': '{ "extends": "strict" }', 'node_modules/strict/tsconfig.json': STRICT }, true],
  [
    { 'tsconfig.json': '{ "extends": "./base", "compilerOptions": { "noUnusedLocals": false } }', 'base.json': STRICT },
    false,
  ],
  [{}, false],
])(
  'a deletion that leaves names unused needs force if the project forbids them (%#)',
  async ([files, risky], context) => {
    const lsap = await session(context, { ...files, 'a.ts': helped, 'b.ts': 'export const b = 1;\n' });
    const { needs_force, markdown } = await lsap.ask('edit', { locate: 'a.ts:a', operation: 'delete', dry_run: true });
    expect([needs_force, markdown.includes('nothing else uses b, c.')]).toEqual([risky, risky]);
  },
);

test('a field that an undecided place may read is not said to be unread', async (context) => {
  const code =
    'interface Item { tag: string }\nexport class Box implements Item { tag = "" }\nexport const keys = ["tag"];\n';
  const lsap = await session(context, { 'a.ts': code });
  const { meta } = await lsap.ask('renamePreview', { locate: 'a.ts:Item.tag', new_name: 'label' });
  expect(meta.notes).toEqual([
    expect.stringMatching(/^1 place in code may mean/),
    expect.stringMatching(/^Undecided at a.ts:3/),
  ]);
});
