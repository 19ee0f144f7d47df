// Each project declares one symbol in several places. `«»` marks the declarations, and `‹›` the uses, which are calls.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';
import { renamed } from '../support/changes.js';
import { placeOf, readMarks } from '../support/marks.js';
import { contentsOf } from '../support/project.js';

const CARGO = `
      //- Cargo.toml
      [package]
      name = "shop"
      version = "0.1.0"
      edition = "2021"`;

const projects = [
  [
    ['gopls'],
    'a function for each platform',
    `
      //- go.mod
      module shop
      go 1.18
      //- a_linux.go
      package shop
      func «open»() {}
      //- a_windows.go
      package shop
      func «open»() {}
      func retry() { ‹open›() }
      //- b.go
      package shop
      func Run() { ‹open›() }
      `,
  ],
  [
    ['gopls'],
    'a method for each build tag',
    `
      //- go.mod
      module shop
      go 1.18
      //- fast.go
      //go:build fast

      package shop
      type File struct{}
      func (f File) «open»() {}
      //- slow.go
      //go:build !fast

      package shop
      type File struct{}
      func (f File) «open»() {}
      //- b.go
      package shop
      func Run(f File) { f.‹open›() }
      `,
  ],
  [
    ['rust-analyzer'],
    'a module for each platform',
    `${CARGO}
      //- src/lib.rs
      #[cfg(unix)]
      mod unix;
      #[cfg(windows)]
      mod windows;
      #[cfg(unix)]
      use unix::*;
      #[cfg(windows)]
      use windows::*;
      pub fn run() { ‹open›() }
      //- src/unix.rs
      pub fn «open»() {}
      //- src/windows.rs
      pub fn «open»() {}
      `,
  ],
  [
    [],
    'a module with a path for each platform, and its blocks',
    `${CARGO}
      //- src/lib.rs
      #[cfg(unix)]
      #[path = "unix.rs"]
      mod imp;
      #[cfg(windows)]
      #[path = "windows.rs"]
      mod imp;
      pub fn run(file: imp::File) { file.‹open›() }
      //- src/unix.rs
      pub struct File;
      #[cfg(feature = "a")]
      impl File { pub fn «open»(&self) {} }
      #[cfg(not(feature = "a"))]
      impl File { pub fn «open»(&self) {} }
      //- src/windows.rs
      pub struct File;
      impl File { pub fn «open»(&self) {} }
      `,
  ],
  [
    ['pyright', 'pylsp'],
    'a method and its stub',
    `
      //- files.py
      class File:
          def «open»(self): pass
      def retry(file: File): file.‹open›()
      //- files.pyi
      class File:
          def «open»(self) -> None: ...
      def retry(file: File) -> None: ...
      //- run.py
      from files import File
      def run(): File().‹open›()
      `,
  ],
  [
    ['typescript-language-server'],
    'a function and its declaration file',
    `
      //- tsconfig.json
      {}
      //- files.js
      export function «open»() {}
      function retry() { ‹open›(); }
      //- files.d.ts
      export function «open»(): void;
      //- run.ts
      import * as files from './files.js';
      function run() { files.‹open›(); }
      `,
  ],
];

const rows = projects.flatMap(([servers, ...rest]) => ['none', ...servers].map((backend) => [backend, ...rest]));

async function expectOneSymbol(lsap, marks, locate) {
  const { items, meta } = await lsap.ask('references', { locate });
  const places = [...marks.places('target'), ...marks.places('use')];
  expect(items.map(({ location }) => placeOf(location)).sort()).toEqual(places.sort());
  expect(meta).toMatchObject({ complete: true });
  const { items_incoming: callers } = await lsap.ask('callHierarchy', { locate, direction: 'incoming', depth: 1 });
  expect(callers).toHaveLength(marks.places('use').length);
}

async function expectRenamed(lsap, locate, expected) {
  const done = await renamed(lsap, locate, 'start');
  expect(contentsOf(lsap.root)).toEqual(expected);
  await lsap.ask('undo', { undo_id: done.undo_id });
}

const withNewName = (files, isKept = () => false) =>
  Object.fromEntries(
    Object.entries(files).map(([file, text]) => [file, isKept(file) ? text : text.replaceAll('open', 'start')]),
  );

test.for(runningHere(rows))('twins are one symbol (%s, %s)', async ([backend, , project], context) => {
  const { files, marks } = readMarks(project);
  const lsap = await sessionOn(context, backend, files);
  for (const locate of marks.places('target')) {
    await expectOneSymbol(lsap, marks, locate);
    await expectRenamed(lsap, locate, withNewName(files));
  }
});

describe.for(runningHere(['typescript-language-server', 'typescript7', 'none']))('%s', (backend) => {
  test("a package's built declarations stand for its source, and are never written", async (context) => {
    const { files, marks } = readMarks(`
      //- .gitignore
      dist
      node_modules
      //- core/package.json
      { "name": "core", "main": "dist/index.js", "types": "dist/index.d.ts" }
      //- core/tsconfig.json
      { "include": ["src"] }
      //- core/src/index.ts
      export * from './cart';
      //- core/src/cart.ts
      export class Cart { «open»() {} }
      export function carts(): Cart[] { return []; }
      //- core/dist/index.d.ts
      export * from './cart';
      //- core/dist/cart.d.ts
      export declare class Cart { open(): void; }
      export declare function carts(): Cart[];
      //- app/tsconfig.json
      {}
      //- app/main.ts
      import { carts } from 'core';
      export const run = () => carts().map((c) => c.‹open›());
      `);
    const lsap = await sessionOn(context, backend, files);
    fs.mkdirSync(`${lsap.root}/node_modules`);
    fs.symlinkSync('../core', `${lsap.root}/node_modules/core`);
    const expected = withNewName(contentsOf(lsap.root), (file) => file.includes('dist/'));
    for (const locate of [marks.place('target'), marks.place('use')]) {
      await expectOneSymbol(lsap, marks, locate);
      await expectRenamed(lsap, locate, expected);
    }
    const refused = await lsap.failure('renamePreview', { locate: 'core/dist/cart.d.ts:Cart.open', new_name: 'start' });
    expect(refused.message).toMatch(/built copy/);
  });
});
