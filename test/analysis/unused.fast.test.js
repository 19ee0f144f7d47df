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
