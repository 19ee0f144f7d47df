import { expect, test } from 'vitest';
import { read } from '../support/changes.js';
import { contentsOf } from '../support/project.js';
import { session } from '../support/session.js';

async function edited(context, locate, operation, before, body) {
  const [file] = locate.split(/[:@]/);
  const lsap = await session(context, { [file]: before });
  const answer = await lsap.ask('edit', { locate, operation, body });
  return { ...answer, text: read(lsap, file) };
}

test.for([
  [
    'a.js:first',
    'insert_after',
    'const first = 1\nlog(first)\n',
    '[1, 2].forEach(log)',
    'const first = 1\n;[1, 2].forEach(log)\nlog(first)\n',
  ],
  [
    'a.js:first',
    'replace',
    'const first = 1\n;[first].forEach(log)\n',
    'const first = 2',
    'const first = 2\n;[first].forEach(log)\n',
  ],
  [
    'a.js:first',
    'replace',
    'const first = 1 // one\n;[first].map(f)\n',
    'const first = 2',
    'const first = 2 // one\n;[first].map(f)\n',
  ],
  [
    'a.js:first',
    'insert_after',
    'const first = 1\n;[first].map(f)\n',
    'const next = 2',
    'const first = 1\nconst next = 2\n;[first].map(f)\n',
  ],
  ['a.js:b', 'delete', 'const a = 1\nconst b = 2\n;[a].map(f)\n', undefined, 'const a = 1\n;[a].map(f)\n'],
  ['a.js:f', 'delete', 'const a = 1\nfunction f() {}\n(run)()\n', undefined, 'const a = 1\n;(run)()\n'],
  ['a.js:f', 'replace', 'function f() {}\n`a`.at(0)\n', 'const f = g', 'const f = g;\n`a`.at(0)\n'],
  ['a.ts:b', 'insert_before', 'const a = 1\nconst b = 2\n', '(run)()', 'const a = 1\n;(run)()\nconst b = 2\n'],
  ['a.js:A.x', 'insert_after', 'class A {\n  x = 1\n}\n', '*all() {}', 'class A {\n  x = 1\n  ;*all() {}\n}\n'],
  ['a.lua:x', 'insert_after', 'local x = f\nreturn x\n', '(g)()', 'local x = f\n;(g)()\nreturn x\n'],
])(
  'statements without semicolons stay apart: %s %s (%#)',
  async ([locate, operation, before, body, after], context) => {
    expect((await edited(context, locate, operation, before, body)).text).toBe(after);
  },
);

test.for([
  ['a comment that swallows its line', 'a.c:a', 'replace', 'int a; int b;\n', 'int a; // a', 1],
  [
    'a comment that is left open',
    'a.go:f',
    'replace',
    'package a\nfunc f() {}\nfunc g() {} /* g */\n',
    'func f() {} /*',
    3,
  ],
  ['a string that is left open', 'a.py:a', 'replace', 'a = 1\nb = 2\n# """\n', 'a = """', 2],
  ['a decorator for the next function', 'a.py:f', 'insert_after', 'def f(): ...\ndef g(): ...\n', '@cache', 2],
  ['an attribute for the next function', 'a.rs:f', 'replace', 'fn f() {}\nfn g() {}\n', 'fn f() {}\n#[cfg(test)]', 2],
  [
    'a class that takes the later methods',
    'a.java:A.f',
    'replace',
    'class A {\n  void f() {}\n  void g() {}\n}\n',
    'void f() {}\n}\nclass B {',
    1,
  ],
  ['an operator that takes the next line', 'a.rb:A', 'replace', 'A = 1\nrun(2)\n', 'A = 1 +', 2],
  [
    'a branch that takes the next statement',
    'a.js:a',
    'replace',
    'var a = 1\nrun()\n',
    'var a = 1; if (a) /* then */ //',
    2,
  ],
])('an edit that alters its neighbours needs force: %s', async ([, locate, operation, before, body, line], context) => {
  const [file] = locate.split(':');
  const lsap = await session(context, { [file]: before });
  expect(await lsap.failure('edit', { locate, operation, body })).toMatchObject({
    data: { needs_force: true },
    message: expect.stringContaining(`how the code at ${file}:${line} is read`),
  });
  expect(read(lsap, file)).toBe(before);
});

test.for([
  ['a.py:f', 'def f(): ...\n', '@cache', '@cache\ndef f(): ...\n'],
  ['a.rs:f', '/// Doc.\nfn f() {}\n', '#[inline]', '#[inline]\n/// Doc.\nfn f() {}\n'],
])('a decorator can be inserted before its symbol (%s)', async ([locate, before, body, after], context) => {
  expect((await edited(context, locate, 'insert_before', before, body)).text).toBe(after);
});

test.for([
  ['a.py', '# Copyright 2020 Acme.\n# Licensed under the MIT licence.\n', '', 'def old(): pass\n'],
  ['a.py', '#!/usr/bin/env python\n# Tools for the shop.\n', '', 'def old(): pass\n'],
  ['a.py', '', '# The old way to add.\n', 'def old(): pass\n'],
  ['a.py', '# SPDX-License-Identifier: MIT\n\n', '# Adds up.\n', 'def old(): pass\n'],
  ['a.py', 'import os\n', '# Adds up.\n', 'def old(): pass\n'],
  ['a.ts', '// Copyright 2020 Acme.\n', '/** Adds up. */\n', 'function old() {}\n'],
  ['a.ts', '/**\n * @license MIT\n */\n', '', 'function old() {}\n'],
  ['a.ts', '/// <reference types="node" />\n', '', 'function old() {}\n'],
  ['a.ts', '', '/** Checks the licence key. */\n', 'function old() {}\n'],
  ['a.rs', '//! The old shop.\n', '/// Adds up.\n', 'fn old() {}\n'],
  ['a.rb', '# frozen_string_literal: true\n', '# The old way.\n', 'def old; end\n'],
  ['a.php', '<?php\n/** (c) Acme. All rights reserved. */\n', '', 'function old() {}\n'],
  ['a.c', '/* Copyright 2020 Acme. */\n', '/* Adds up. */\n', 'int old;\n'],
])('a header stays, and the comment of a symbol goes with it (%s, %#)', async ([file, header, own, code], context) => {
  const before = header + own + code;
  expect((await edited(context, `${file}:old`, 'delete', before)).text.trim()).toBe(header.trim());
  const inserted = await edited(context, `${file}:old`, 'insert_before', before, code.replace('old', 'fresh'));
  expect(inserted.text.startsWith(header + code.replace('old', 'fresh'))).toBe(true);
  expect(inserted.text.endsWith(own + code)).toBe(true);
});

const python = { 'b.py': 'from a import rate, Cart\nrate(Cart().total(), Cart().size)\n' };
const cart =
  'class Cart:\n    def __init__(self):\n        self.size = 0\n    def total(self): ...\n    def spare(self): ...\n';
const typescript = { 'a.ts': 'export function rate() {}\n', 'b.ts': "import { rate } from './a';\nrate();\n" };

test.for([
  [
    { ...python, 'a.py': 'def rate(): ...\n' },
    'a.py:rate',
    'print(2)',
    /removes rate, which is used at b\.py:1, b\.py:2/,
  ],
  [{ ...python, 'a.py': 'def rate(): ...\n' }, 'a.py:rate', 'def levy(): ...', /removes rate/],
  [
    { ...python, 'a.py': cart },
    'a.py:Cart',
    cart.replace('total', 'sum'),
    /removes Cart\.total, which is used at b\.py:2/,
  ],
  [{ ...python, 'a.py': cart }, 'a.py:Cart.__init__', 'def __init__(self): ...', /removes Cart\.size/],
  [
    { 'a.py': cart },
    'a.py:Cart',
    cart.replace(/total[^]*/, 'total(self): self.spare()'),
    /removes Cart\.spare, which may be used at a\.py:4/,
  ],
  [typescript, 'a.ts:rate', 'function rate() {}', /stops exporting rate, which is used at b\.ts:1/],
  [typescript, 'a.ts:rate', 'export default function rate() {}', /stops exporting rate/],
  [
    { 'lib.rs': 'mod a;\nfn main() { a::rate(); }\n', 'a.rs': 'pub fn rate() {}\n' },
    'a.rs:rate',
    'fn rate() {}',
    /stops exporting rate/,
  ],
  [{ 'a.c': 'enum size { BIG };\nint x = BIG;\n' }, 'a.c:size', undefined, /removes .*BIG, which is used at a\.c:2/],
  [
    { 'A.java': 'class A {\n  void f() {}\n  void f(int n) {}\n  void g() { f(); }\n}\n' },
    'A.java:2',
    'void h() {}',
    /removes A\.f, which is used at A\.java:4/,
  ],
])('an edit that removes what is in use needs force (%#)', async ([files, locate, body, message], context) => {
  const lsap = await session(context, files);
  const params = { locate, operation: body ? 'replace' : 'delete', body };
  expect(await lsap.failure('edit', params)).toMatchObject({
    data: { needs_force: true },
    message: expect.stringMatching(message),
  });
  expect(contentsOf(lsap.root)).toEqual(files);
  expect((await lsap.ask('edit', { ...params, force: true })).applied).toBe(true);
});

test.for([
  [{ 'a.py': 'def rate(): ...\n' }, 'a.py:rate', 'print(2)'],
  [{ ...python, 'a.py': 'def rate(): ...\n' }, 'a.py:rate', 'from math import floor as rate'],
  [{ ...python, 'a.py': 'def rate(): ...\n' }, 'a.py:rate', 'rate = print'],
  [{ ...python, 'a.py': cart }, 'a.py:Cart', cart.replace('spare', 'extra')],
  [
    { 'a.py': `${cart}class Big(Cart):\n    def total(self): ...\nBig().total()\n` },
    'a.py:Big',
    'class Big(Cart): ...',
  ],
  [typescript, 'a.ts:rate', 'export const rate = () => 1;'],
  [typescript, 'a.ts:rate', 'function rate() {}\nexport { rate };'],
  [{ 'a.rb': 'def f\n  1\nend\n' }, 'a.rb:f', 'def f(a:)\n  a\nend'],
  [{ 'a.py': 'def f(:\n    pass\ndef g(): ...\n' }, 'a.py:g', 'def g(): return 1'],
])('an edit that keeps all that is in use is applied (%#)', async ([files, locate, body], context) => {
  const lsap = await session(context, files);
  expect(await lsap.ask('edit', { locate, operation: 'replace', body })).toMatchObject({ applied: true });
});

test.for([
  'def f():\n    if f:\n        # nothing\n    return 1',
  'def f():\n    a = 1\n      b = 2',
  'def f():\n    pass\nreturn 1',
  'def f():\n    for a in f: pass\n    break',
  'def f():\n    if f:\n        a = 1\n      b = 2',
])('wrong indentation is a syntax error in Python (%#)', async (body, context) => {
  const lsap = await session(context, { 'a.py': 'def f(): ...\n' });
  expect((await lsap.failure('edit', { locate: 'a.py:f', operation: 'replace', body })).message).toMatch(
    /syntax error/,
  );
});

test.for([
  ['a.py:f', '@functools.cache\ndef f(): ...\n', 'def f(): return 1', ['@functools.cache']],
  ['a.py:f', '@a(1)\n@b\ndef f(): ...\n', '@a(2)\ndef f(): ...', ['@b']],
  ['a.py:f', '@a\ndef f(): ...\n', '@a\ndef g(): ...', []],
  ['a.py:A', 'class A:\n    @property\n    def f(self): ...\n', 'class A:\n    def f(self): ...', ['@property']],
  ['a.rs:A', '#[derive(Debug)]\nstruct A;\n', 'struct A(u8);', ['#[derive(Debug)]']],
  ['a.java:A.f', 'class A {\n  @Override\n  void f() {}\n}\n', 'void f() { f(); }', ['@Override']],
  ['a.cs:A', '[Serializable]\nclass A {}\n', 'class A { int x; }', ['[Serializable]']],
  ['a.ts:A', '@Component({})\nexport class A {}\n', 'export class A { x = 1; }', ['@Component({})']],
])('the answer names the decorators that a body drops (%s, %#)', async ([locate, before, body, dropped], context) => {
  const { dropped_decorators, markdown } = await edited(context, locate, 'replace', before, body);
  expect(dropped_decorators).toEqual(dropped);
  expect(/The body drops (.*), which/.exec(markdown)?.[1]).toBe(dropped[0] && `\`${dropped[0]}\``);
});

const constants = 'package p\nconst (\n\tX = 1\n\tY = 2\n\tZ\n)\n';

test.for([
  [
    'a.js:P.b',
    'replace',
    'class P {\n  a() {}\n  b() {}\n}\n',
    'a() { return 3 }',
    /declares P\.a, which a\.js declares/,
  ],
  ['a.py:b', 'replace', 'def a(): ...\ndef b(): ...\n', 'def b(): ...\ndef a(): return 1', /declares a,/],
  ['a.py:b', 'insert_after', 'class A: ...\ndef b(): ...\n', 'class A: ...', /declares A,/],
  ['A.java:A.a', 'insert_after', 'class A {\n  void a(int n) {}\n}\n', 'void a(int n) { return; }', /declares A\.a,/],
  ['a.go:Y', 'delete', constants, undefined, /value of Z/],
  ['a.go:Z', 'insert_before', constants, 'W = 3', /value of Z/],
])(
  'an edit that affects a neighbour needs force (%s %s)',
  async ([locate, operation, before, body, message], context) => {
    const lsap = await session(context, { [locate.split(':')[0]]: before });
    expect(await lsap.failure('edit', { locate, operation, body })).toMatchObject({
      data: { needs_force: true },
      message: expect.stringMatching(message),
    });
  },
);

test.for([
  ['a.js:P.a', 'class P {\n  a() {}\n}\n', 'static a() {}'],
  ['a.js:P.a', 'class P {\n  get a() {}\n}\n', 'set a(value) {}'],
  ['a.py:A.a', 'class A:\n    @property\n    def a(self): ...\n', '@a.setter\ndef a(self, value): ...'],
  ['A.java:A.a', 'class A {\n  void a(int n) {}\n}\n', 'void a(long n) {}'],
  ['a.go:init', 'package p\nfunc init() {}\n', 'func init() {}'],
  ['a.go:X', constants, 'W = 3'],
])('a neighbour that may share the name or the group is inserted (%#)', async ([locate, before, body], context) => {
  expect((await edited(context, locate, 'insert_after', before, body)).text).toContain(body.split('\n')[0]);
});

test('a file that is valid UTF-8 under another coding line takes only ASCII', async (context) => {
  const lsap = await session(context, { 'a.py': '# coding: latin-1\nA = "é"\ndef f(): ...\n' });
  const params = (value) => ({ locate: 'a.py:f', operation: 'replace', body: `def f(): return "${value}"` });
  expect((await lsap.failure('edit', params('é'))).message).toMatch(/declares latin1 but is valid UTF-8/);
  expect((await lsap.ask('edit', params('e'))).applied).toBe(true);
});
