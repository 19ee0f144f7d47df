import { expect, test } from 'vitest';
import { failing } from '../support/changes.js';
import { session } from '../support/session.js';

test('unused accuses nothing that may be live', async (context) => {
  const lsap = await session(
    context,
    `
    //- a.py
    import lib
    def main(): ...
    @lib.route
    def _view(): ...
    def _by_string(): ...
    def _by_config(): ...
    def _aliased(): ...
    def _recursive(): _recursive()
    class _Handler(lib.Base):
        def _hook(self): ...
    class _Plain:
        def _maybe(self): ...
        def _dead(self): ...
    lib.use(_Handler, _Plain, "_by_string", lambda x: x._maybe())
    //- b.py
    from a import _aliased as other
    other()
    //- lazy.js
    export function later() {}
    //- main.js
    import('./lazy.js').then(({ later }) => later());
    //- app.yaml
    handler: a._by_config
  `,
  );
  const listed = async (params) =>
    (await lsap.ask('unused', params)).items.map(({ name, status }) => `${status} ${name}`);
  const dead = ['unused _recursive', 'unused _dead'];
  expect(await listed({})).toEqual(dead);
  expect(await listed({ include_implicit: true })).toEqual([
    ...dead,
    'named_in_text _by_string',
    'named_in_text _by_config',
    'decorated _view',
    'override _hook',
    'entry_point main',
  ]);
  expect(await lsap.failure('unused', { path: 'nowhere' })).toMatchObject(failing('not_found'));
});

test('unused takes no comment for a decorator, and sets augmentations apart', async (context) => {
  const lsap = await session(context, {
    'a.ts': `function f(a: string): void;
/** @deprecated Do not export this. */
function f(a: number): void;
function f(a: unknown) {}
declare global {
  interface Window { a: 1 }
}
declare module 'library' {
  interface Options { b: 1 }
}
export {};
`,
  });
  const { items } = await lsap.ask('unused', { include_implicit: true });
  expect(items.map(({ name, status }) => `${status} ${name}`)).toEqual([
    'unused f',
    'override Window',
    'override Options',
  ]);
});

test.for([
  ['a.rs', '#[no_mangle]\nfn hook() {}\n#[inline]\nfn dead() {}\npub fn offered() {}\n'],
  ['a.ts', 'export class A {\n  @On() hook() {}\n  private dead() {}\n  offered() {}\n}\nnew A();\n'],
  ['A.cs', 'class Program {\n  [On] void hook() {}\n  internal void dead() {}\n  public void offered() {}\n}\n'],
  [
    'a.php',
    '<?php\nclass A {\n  #[On]\n  function hook() {}\n  private function dead() {}\n  function offered() {}\n}\nnew A();\n',
  ],
  ['a.c', '__attribute__((constructor)) void hook() {}\nstatic void dead() {}\nvoid offered() {}\n'],
  // In Go, `internal` is an ordinary name.
  ['a.go', 'package a\ntype T int\nvar _ T\nfunc dead() {}\nfunc (internal T) Offered() {}\n'],
])('unused reads decorators and modifiers as the language of %s writes them', async ([file, text], context) => {
  const lsap = await session(context, { [file]: text });
  const { items } = await lsap.ask('unused', { include_implicit: true });
  const statusOf = (wanted) => items.find(({ name }) => name.toLowerCase() === wanted)?.status;
  expect(['hook', 'dead', 'offered'].map(statusOf)).toEqual([
    text.includes('hook') ? 'decorated' : undefined,
    'unused',
    'exported',
  ]);
});
