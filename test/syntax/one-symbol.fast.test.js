import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { checkReferences, markedSession } from '../support/check.js';
import { placeOf } from '../support/marks.js';

const each = (cases) => {
  for (const [title, project] of Object.entries(cases)) test(title, (context) => checkReferences(context, project));
};

describe('an export without a name is followed', () =>
  each({
    'through a chain of re-exports': `
      //- tax.ts
      export function «rate»() {}
      //- index.ts
      export { ‹rate› as default } from './tax.js';
      //- lib/again.ts
      export { default } from '../index.js';
      //- lib/all.ts
      export { default as ‹levy› } from './again.js';
      //- cart.ts
      import { ‹levy› as ‹due› } from './lib/all.js';
      import * as again from './lib/again.js';
      ‹due›();
      again.‹default›();
      `,
    'when it is anonymous': `
      //- tax.js
      export «default» function () {}
      //- cart.js
      import ‹levy› from './tax.js';
      import styles from './tax.css';
      ‹levy›(styles);
      `,
    'through CommonJS modules that pass it on': `
      //- lib/tax.js
      module.exports = function «rate»() {};
      //- lib/one.js
      module.exports = require('./tax');
      //- lib/two.js
      module.exports = { ‹levy›: require('./one') };
      //- lib/three.js
      exports.‹duty› = require('./two').‹levy›;
      //- lib/four.js
      module.exports = { ...require('./three') };
      //- lib/five.js
      module.exports = require('./four');
      //- cart.js
      const { ‹duty› } = require('./lib/five');
      const ‹direct› = require('./lib/one');
      ‹duty›(‹direct›());
      `,
    'to imports that hold no word of its path': `
      //- package.json
      { "name": "shop", "main": "lib/main.js", "imports": { "#it": "./lib/main.js" } }
      //- jsconfig.json
      { "compilerOptions": { "paths": { "@entry": ["./lib/main.js"] } } }
      //- lib/main.js
      function «rate»() {}
      module.exports = ‹rate›;
      //- test/a.js
      const ‹a› = require('..');
      //- test/b.js
      const ‹b› = require('shop');
      //- test/c.js
      const ‹c› = require('#it');
      //- test/d.js
      const ‹d› = require('@entry');
      `,
  }));

describe('a name is unsure if nothing shows that it is another symbol', () =>
  each({
    'under an alias from an unknown module': `
      //- src/tax.ts
      export default function «rate»() {}
      export { ‹rate› };
      //- src/cart.ts
      import { ⟨rate⟩ as ⟨levy⟩ } from '~/tax';
      import ⟨duty⟩ from '~/tax';
      import other from '~/syntax';
      ⟨levy⟩(⟨duty⟩(), other(), other.levy);
      `,
    'from a package of the workspace whose entry is not found': `
      //- core/package.json
      { "name": "core", "main": "bundle.js" }
      //- core/code/tax.ts
      export function «rate»() {}
      //- app/package.json
      { "dependencies": { "core": "*", "money": "1" } }
      //- app/a.ts
      import { ⟨rate⟩ } from 'core';
      //- app/b.ts
      import { rate } from 'money';
      `,
    'where a module is loaded and its export gets no name': `
      //- tax.js
      module.exports = function «rate»() {};
      //- index.js
      module.exports = require('./tax');
      //- cart.js
      require('./tax');
      const total = require('⟨./tax⟩')(5) + use(require('⟨./index⟩'));
      `,
    'where a default export is loaded later': `
      //- page.js
      export default function «Page»() {}
      export const title = '';
      //- app.js
      export const page = lazy(() => import('⟨./page⟩'));
      import('./page').then((loaded) => loaded.⟨default⟩(loaded.title));
      `,
    'on a name that is imported from either of two modules': `
      //- fast.py
      def rate(): pass
      //- slow.py
      def «rate»(): pass
      //- cart.py
      try: import fast as tax
      except ImportError: import slow as tax
      tax.⟨rate⟩()
      `,
    'on a JavaScript variable that is assigned again': `
      //- cart.js
      class Cart { «total»() {} }
      class Bill { total() {} }
      let item = new Bill();
      const bill = new Bill();
      if (later) item = new Cart();
      item.⟨total⟩(bill.total());
      `,
    'as a Python type in a string': `
      //- cart.py
      class «Cart»: pass
      def f(a: "‹Cart›", b: list["‹Cart› | None"], c: Literal["Box"]) -> "dict[str, ‹Cart›]":
          print("Cart")
          return cast("⟨Cart⟩", typing.Optional["⟨Cart⟩"])
      `,
    'as a global interface of the same name': `
      //- a.d.ts
      interface «Shop» { a: 1 }
      //- b.d.ts
      interface ⟨Shop⟩ { b: 1 }
      `,
    'on the instance of a callback': `
      //- a.js
      class Cart { «total»() {} }
      class Box { total() {} go(c) { c.on('x', function () { this.⟨total⟩(); }); } }
      `,
    'on a variable whose written type is wider than its first value': `
      //- a.ts
      class Cart { «total»() {} }
      class Box { total() {} }
      let x: any = new Box(); if (later) x = new Cart(); x.⟨total⟩();
      let y: Box | Cart = new Box(); y.⟨total⟩();
      `,
    'on a field that other code assigns': `
      //- a.js
      class Cart { «total»() {} }
      class Box { total() {} }
      class S { constructor() { this.item = new Box(); } go() { this.item.⟨total⟩(); } }
      new S().item = new Cart();
      function f(x = new Box()) { x.⟨total⟩(); }
      `,
    'on a field that a subclass assigns': `
      //- a.py
      class Cart:
          def «total»(self): pass
      class Box:
          def total(self): pass
      class S:
          item = Box()
          def go(self): self.item.⟨total⟩()
      class T(S):
          item = Cart()
      `,
    'on a field whose first value is unknown': `
      //- a.py
      class Cart:
          def «total»(self): pass
      class Box:
          def total(self): pass
      class S:
          def __init__(self, all): self.item = all[0]
          def reset(self): self.item = Box()
          def go(self): self.item.⟨total⟩()
      `,
    'in a Go type that is written alike': `
      //- a.go
      package a
      func f() []struct{ «size» int } { return []struct{ ⟨size⟩ int }{} }
      var other struct{ size string }
      type Named struct{ size int }
      `,
    'as a global in a module': `
      //- tax.js
      function «rate»() {}
      //- cart.js
      export const total = ⟨rate⟩() + window.⟨rate⟩() + Math.rate();
      `,
    'on a module that is passed around': `
      //- tax.py
      def «rate»(): pass
      //- cart.py
      import tax
      for module in (tax,): module.⟨rate⟩()
      //- other.py
      import tax
      def show(item): return item.⟨rate⟩() + tax.‹rate›()
      `,
    'but not on any value, while no module is passed around': `
      //- tax.py
      def «rate»(): pass
      //- other.py
      import tax
      def show(item): return item.rate() + tax.‹rate›()
      `,
    'where a package that exports it again is passed to another file': `
      //- shop/__init__.py
      from .tax import *
      //- shop/tax.py
      def «rate»(): pass
      //- main.py
      import shop as store, run
      run.start(store)
      //- run.py
      def start(plugin): plugin.⟨rate⟩()
      `,
    'where a JavaScript module is passed to another file': `
      //- tax.js
      export function «rate»() {}
      //- main.js
      import { start } from './run.js';
      start(await import('./tax.js'));
      //- run.js
      export const start = (plugin) => plugin.⟨rate⟩();
      `,
    'as the default import from an alias that shares no word with its path': `
      //- build.config.js
      export default { alias: { '@money': resolve('src/tax.js'), other: 'src/cart.js' } };
      //- src/tax.js
      export default function «rate»() {}
      //- src/cart.js
      import ⟨levy⟩ from '@money';
      import React from 'react';
      ⟨levy⟩(React);
      `,
    'from a library whose name is also a path to its module': `
      //- src/constants/index.js
      export const «RATE» = 1;
      //- src/cart.js
      import { ⟨RATE⟩ } from 'constants';
      //- src/other.js
      import { RATE } from 'node:constants';
      `,
    'on a value whose type says nothing, and behind the members of a library': `
      //- cart.py
      import os, typing
      from flask import g, Response
      class Cart:
          def «join»(self): pass
      Loose = typing.Any
      def f(a: typing.Any, b: Loose, c: Response, d: str):
          a.⟨join⟩(b.⟨join⟩(), c.user.⟨join⟩(), g.cart.⟨join⟩())
          c.join(d.join(), os.path.join())
      `,
    'behind the members of a library in TypeScript': `
      //- package.json
      { "dependencies": { "express": "1" } }
      //- cart.ts
      import type { Request } from 'express';
      export class Cart { «write»() {} }
      export function f(request: Request, all: Record<string, any>) {
        request.body.⟨write⟩(all.⟨write⟩(), window.cart.⟨write⟩());
        request.write(process.stdout.write());
      }
      `,
    'where a macro holds the import, with the declaration for another build': `
      //- Cargo.toml
      [package]
      name = "shop"
      edition = "2021"
      //- src/lib.rs
      cfg_if! { if #[cfg(unix)] { mod unix; use unix::*; } else { mod windows; use windows::*; } }
      mod other;
      fn run() { ⟨open⟩() }
      //- src/unix.rs
      pub fn «open»() {}
      //- src/windows.rs
      pub fn ⟨open⟩() {}
      //- src/other.rs
      pub fn open() {}
      `,
    'below a source root that is set at run time': `
      //- tools/__init__.py
      //- tools/tax.py
      def «rate»(): pass
      //- a.py
      from tax import ⟨rate⟩ as ⟨levy⟩
      import tax as t
      ⟨levy⟩(t.⟨rate⟩())
      //- b.py
      from tax import *
      ⟨rate⟩()
      //- c.py
      from money.levies import rate
      //- d.py
      from installed.tax import ⟨rate⟩
      `,
    'but not from the standard library': `
      //- shop/__init__.py
      //- shop/json.py
      def «dumps»(): pass
      //- shop/cart.py
      import json
      json.dumps()
      `,
    'in a module that a macro declares': `
      //- Cargo.toml
      [package]
      name = "shop"
      edition = "2021"
      //- src/lib.rs
      with_tax! { mod tax; }
      mod cart;
      fn total() { tax::⟨rate⟩(); std::tax::rate(); }
      //- src/tax.rs
      pub fn «rate»() {}
      //- src/cart.rs
      fn total() { crate::tax::⟨rate⟩(); }
      `,
    'in a package that is not named after its folder': `
      //- go.mod
      module shop
      //- taxes/tax.go
      package tax
      func «Rate»() {}
      //- main.go
      package main
      import ("shop/taxes"; "money")
      func main() { tax.⟨Rate⟩(); money.Rate() }
      `,
    "behind a library's type that holds the project's": `
      //- cart.ts
      export class Cart { «get»() {} }
      const make = () => new Cart();
      type Made = ReturnType<typeof make>;
      export function f(all: Record<string, Cart>, made: Made, map: Map<string, Cart>, headers: Headers) {
        all.first.⟨get⟩();
        made.⟨get⟩();
        map.get('a');
        headers.get('a');
      }
      `,
  }));

describe('modules', () =>
  each({
    'a name may be unpacked from a module': `
      //- tax.ts
      export function «rate»() {}
      //- cart.ts
      import * as tax from './tax';
      const { ‹rate› } = tax;
      export function f(item) { const { rate } = item; }
      `,
    ...Object.fromEntries(
      [
        ['«Signal»', '‹Signal›'],
        ['‹Signal›', '«Signal»'],
      ].map(([own, added], index) => [
        `an augmentation is one symbol with what it adds to, asked at ${index ? 'it' : 'that'}`,
        `
        //- core.ts
        export class ${own} {}
        //- react.ts
        import './core';
        declare module './core' { interface ${added} { x: 1 } }
        declare module 'other' { interface Signal { x: 1 } }
        `,
      ]),
    ),
    'a string may be the key of a module': `
      //- tax.ts
      export function «rate»() {}
      //- cart.ts
      import * as tax from './tax';
      tax['‹rate›']();
      `,
    'the last wildcard wins in Python': `
      //- a.py
      def rate(): pass
      //- b.py
      def «rate»(): pass
      //- cart.py
      from a import *
      from b import *
      ‹rate›()
      `,
    'a namespace package is spread over source roots': `
      //- one/src/acme/tax/rates.py
      def «rate»(): pass
      //- two/src/acme/cart/total.py
      import acme.tax.rates
      from acme.tax import rates
      acme.tax.rates.‹rate›(rates.‹rate›())
      //- tests/test_it.py
      from acme import tax
      tax.rates.‹rate›()
      `,
    ...Object.fromEntries(
      [
        ['setup.py', 'setup(package_dir={"shop": "lib"})'],
        ['setup.cfg', 'package_dir = shop = lib'],
        ['pyproject.toml', '"lib" = "shop"'],
      ].map(([manifest, line]) => [
        `${manifest} gives a folder another name`,
        `
        //- ${manifest}
        ${line}
        //- lib/__init__.py
        from .tax import ‹rate›
        //- lib/tax.py
        def «rate»(): pass
        //- use.py
        from shop import ‹rate›
        `,
      ]),
    ),
    'an empty export makes a module, whose names are not global': `
      //- a.ts
      function «rate»() {}
      export {};
      //- b.ts
      rate();
      `,
    'the exports of a namespace make none': `
      //- a.ts
      function «rate»() {}
      namespace Shop { export function total() {} }
      //- b.ts
      ⟨rate⟩();
      `,
    'locals for different builds are twins, and a later one is not': `
      //- lib.rs
      fn f() {
          #[cfg(unix)] let ‹mode› = 1;
          #[cfg(windows)] let «mode» = 2;
          let mode = ‹mode›;
          g(mode);
      }
      `,
    'the members of twin types are twins, though no name means both': `
      //- lib.rs
      #[cfg(unix)] mod unix;
      #[cfg(windows)] mod windows;
      #[cfg(unix)] pub use unix::*;
      #[cfg(windows)] pub use windows::*;
      pub fn all() -> Vec<File> { Vec::new() }
      //- unix.rs
      pub struct File;
      impl File { pub fn «open»(&self) {} }
      //- windows.rs
      pub struct File;
      impl File { pub fn ‹open›(&self) {} }
      `,
    'a package is installed under an alias': `
      //- core/package.json
      { "name": "@shop/core", "main": "dist/esm/index.js" }
      //- core/source/index.ts
      export default function «rate»() {}
      //- app/package.json
      { "dependencies": { "a": "npm:@shop/core@1", "b": "workspace:@shop/core@*", "c": "file:../core", "d": "npm:money@1" } }
      //- app/a.ts
      import ‹one› from 'a';
      import ‹two› from 'b';
      import ‹three› from 'c';
      import rate from 'd';
      import ‹four› from '../core/dist/esm/index.js';
      `,
  }));

test('a link in node_modules leads to the package of the workspace', async (context) => {
  const lsap = await markedSession(
    context,
    `
    //- core/package.json
    { "name": "core" }
    //- core/index.js
    export function «rate»() {}
    //- app.js
    import { ‹rate› } from 'taxes';
    `,
  );
  fs.mkdirSync(`${lsap.root}/node_modules`);
  fs.symlinkSync('../core', `${lsap.root}/node_modules/taxes`);
  const { items, meta } = await lsap.ask('references', { locate: lsap.marks.place('target') });
  expect(items.map(({ location }) => placeOf(location))).toContain(lsap.marks.place('use'));
  expect(meta.complete).toBe(true);
});

describe('namesakes that are no twins stay apart', () =>
  each({
    'the initializers of Go files': `
      //- a_linux.go
      package shop
      func «init»() {}
      //- a_windows.go
      package shop
      func init() {}
      `,
    'the methods for two type arguments in Rust': `
      //- lib.rs
      struct Cart<T>(T);
      impl Cart<u8> { fn «total»(&self) {} }
      impl Cart<u16> { fn total(&self) {} }
      `,
  }));

test('a load without a name does not hold up a rename', async (context) => {
  const lsap = await markedSession(
    context,
    `
    //- tax.js
    module.exports = function «rate»() {};
    //- cart.js
    const total = require('./tax')(5);
    `,
  );
  const { meta } = await lsap.ask('renamePreview', { locate: lsap.marks.place('target'), new_name: 'levy' });
  expect(meta.complete).toBe(true);
});
