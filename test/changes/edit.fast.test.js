import { expect, test } from 'vitest';
import { failing, read } from '../support/changes.js';
import { contentsOf } from '../support/project.js';
import { session } from '../support/session.js';
import { shops } from '../support/shop.js';

const cart =
  'class A:\n    # About f.\n    @cached\n    def f(self):\n        return 1\n\n    def g(self):\n        return 2\n';
const withF = (text) => cart.replace(/@cached[^]*return 1/, text);

test.for([
  ['a.ts:f', 'replace', 'export const f = () => 1;\n', 'export const f = (x) => 2;', 'export const f = (x) => 2;\n'],
  [
    'a.go:T',
    'replace',
    'package a\n\ntype T struct{}\n',
    'type T struct{ n int }',
    'package a\n\ntype T struct{ n int }\n',
  ],
  ['a.ts:A.x', 'replace', 'class A {\n  x = 1;\n}\n', 'x = 2;', 'class A {\n  x = 2;\n}\n'],
  ['a.c:P', 'replace', 'struct P { int x; };\n', 'struct P { int y; };', 'struct P { int y; };\n'],
  [
    'a.py:A.f',
    'replace',
    cart,
    '@cached\ndef f(self):\n    return 3',
    withF('@cached\n    def f(self):\n        return 3'),
  ],
  ['a.py:A.f', 'replace', cart, 'def f(self):\n    return 3\n', withF('def f(self):\n        return 3')],
  ['a.py:A.f', 'replace', cart, 'def f(self):\n        return 3', withF('def f(self):\n        return 3')],
  [
    'a.py:A.f',
    'replace',
    cart,
    '\n        def f(self):\n            return 3',
    withF('def f(self):\n        return 3'),
  ],
  ['a.py:A.f', 'replace', cart, '# New.\ndef f(self): ...', withF('def f(self): ...').replace('About f', 'New')],
  [
    'a.py:A.f',
    'replace',
    cart,
    'def f(self):\n    return """\na\n  b"""',
    withF('def f(self):\n        return """\na\n  b"""'),
  ],
  [
    'a.ts:A.f',
    'replace',
    'class A {\n  f() {}\n}\n',
    'f() {\n  return `\na${1}\n`;\n}',
    'class A {\n  f() {\n    return `\na${1}\n`;\n  }\n}\n',
  ],
  [
    'a.go:f',
    'replace',
    'package a\n\nfunc f() {\n\tf()\n}\n',
    'func f() {\n    if true {\n        f()\n    }\n}',
    'package a\n\nfunc f() {\n\tif true {\n\t\tf()\n\t}\n}\n',
  ],
  [
    'a.py:A.f',
    'insert_before',
    cart,
    'def e(self):\n    pass',
    cart.replace('# About', 'def e(self):\n        pass\n\n    # About'),
  ],
  ['a.py:A.g', 'insert_after', cart, 'def h(self):\n    pass', `${cart}\n    def h(self):\n        pass\n`],
  ['a.py:A', 'insert_after', cart, 'class B:\n    pass', `${cart}\n\nclass B:\n    pass\n`],
  ['a.py:X', 'insert_after', 'X = 1  # one\nZ = 3\n', 'Y = 2', 'X = 1  # one\nY = 2\nZ = 3\n'],
  ['a.sh:f', 'insert_before', '#!/bin/sh\nf() { :; }\n', 'e() { :; }', '#!/bin/sh\ne() { :; }\n\nf() { :; }\n'],
  [
    'a.rs:f',
    'insert_before',
    '/// Doc.\n#[inline]\nfn f() {}\n',
    'fn e() {}',
    'fn e() {}\n\n/// Doc.\n#[inline]\nfn f() {}\n',
  ],
  [
    'a.ts:f',
    'insert_after',
    'function f() {\r\n}\r\n',
    'function g() {\n}',
    'function f() {\r\n}\r\n\r\nfunction g() {\r\n}\r\n',
  ],
  ['a.py:A.f', 'delete', cart, undefined, 'class A:\n    def g(self):\n        return 2\n'],
  ['a.py:A.g', 'delete', `${cart}\n\nx = 1\n`, undefined, `${cart.replace(/\n {4}def g[^]*/, '')}\n\nx = 1\n`],
  ['a.ts:g', 'delete', 'f();\n\n/** G. */\nfunction g() {}\n\nh();\n', undefined, 'f();\n\nh();\n'],
  ['a.ts:E.B', 'delete', 'enum E {\n  A,\n  B, // b\n  C,\n}\n', undefined, 'enum E {\n  A,\n  C,\n}\n'],
  ['a.ts:b', 'delete', 'const a = 1, b = 2;\n', undefined, 'const a = 1;\n'],
])('%s: %s (%#)', async ([locate, operation, before, body, after], context) => {
  const [file] = locate.split(':');
  const lsap = await session(context, { [file]: before });
  const dry = await lsap.ask('edit', { locate, operation, body, dry_run: true });
  expect(dry).toMatchObject({ applied: false, needs_force: false });
  expect(read(lsap, file)).toBe(before);
  expect(await lsap.ask('edit', { locate, operation, body })).toMatchObject({ applied: true, diff: dry.diff });
  expect(read(lsap, file)).toBe(after);
});

test.for([
  [{ locate: 'cart.py:Cart.total', operation: 'replace', body: 'def total(self:' }, /syntax error at cart\.py/],
  [{ locate: 'cart.py:Base.total', operation: 'delete' }, /syntax error at cart\.py:4/],
  [{ locate: 'tax.py:rate', operation: 'delete' }, /rate is used at cart\.py:1, cart\.py:11, shop\.py:2, shop\.py:7/],
])('a risky edit needs force (%#)', async ([params, message], context) => {
  const lsap = await session(context, shops.python);
  const before = contentsOf(lsap.root);
  expect(await lsap.failure('edit', params)).toMatchObject({
    data: { needs_force: true },
    message: expect.stringMatching(message),
  });
  expect(await lsap.ask('edit', { ...params, dry_run: true })).toMatchObject({
    needs_force: true,
    markdown: expect.stringMatching(message),
  });
  expect(contentsOf(lsap.root)).toEqual(before);
  expect((await lsap.ask('edit', { ...params, force: true })).applied).toBe(true);
  expect(contentsOf(lsap.root)).not.toEqual(before);
});

test('a locate that is no declaration is refused, with the one around it', async (context) => {
  const lsap = await session(context, shops.python);
  expect(await lsap.failure('edit', { locate: 'cart.py:11', operation: 'delete' })).toMatchObject(
    failing('not_found', /cart\.py:Cart\.total/),
  );
  expect(await lsap.failure('edit', { locate: 'shop.py:rate', operation: 'delete' })).toMatchObject(
    failing('not_found'),
  );
  expect((await lsap.failure('edit', { locate: 'tax.py:rate', operation: 'replace' })).code).toBe(-32602);
});

test.for([
  ['/** @deprecated */\n', '/** Adds up its arguments. */\n', '/** Adds up its arguments. */\n'],
  ['/** Adds up its arguments. */\n', '// Not seen.\n', '/** Adds up its arguments. */\n'],
  ['', '/** Adds. */\n', '/** Adds. */\n'],
])('replacing all overloads keeps the fuller comment (%j, %j)', async ([first, last, kept], context) => {
  const lsap = await session(context, {
    'a.ts': `${first}export function f(a: 1): 1;\nexport function f(a: 2): 2;\n${last}export function f(a: number) { return a; }\n`,
  });
  await lsap.ask('edit', { locate: 'a.ts:f', operation: 'replace', body: 'export function f() {}' });
  expect(contentsOf(lsap.root)).toEqual({ 'a.ts': `${kept}export function f() {}\n` });
});

test.for([
  ['a.py', 'low, high = 1, 9\n', 'high = 9'],
  ['b.py', 'low = high = 9\n', 'high = 9'],
  ['a.go', 'package a\nvar low, high = 1, 9\n', 'var high = 9'],
  ['A.java', 'class A {\n  int low = 1, high = 9;\n}\n', 'int high = 9;'],
  ['a.ts', 'export const { low, high } = range;\n', 'export const { high } = range;'],
  ['a.c', 'typedef struct { int v; } high, *low;\n', 'typedef struct { int v; } high;'],
])('a name is not taken away with another of the same declaration (%s)', async ([file, text, body], context) => {
  const lsap = await session(context, { [file]: text });
  const locate = `${file}@low`;
  expect(await lsap.failure('edit', { locate, operation: 'delete' })).toMatchObject(
    failing('unsupported', /low shares its declaration with high/),
  );
  expect(read(lsap, file)).toBe(text);
  await lsap.ask('edit', { locate, operation: 'replace', body });
  expect(read(lsap, file)).toBe(text.replace(/(?=\S).*low.*/, body));
});
