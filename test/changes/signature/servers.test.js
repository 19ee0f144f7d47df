import { test } from 'vitest';
import { fixture } from '../../support/fixture.js';
import { expectChange, sideOf } from '../../support/signatures.js';

test('a function that a literal gives to a member changes with it', async (context) => {
  const project = `
    //- a.ts
    export interface Plugin { run(⟦a: number, b: string→b: string, a: number⟧): void }
    function run(⟦a: number, b: string→b: string, a: number⟧) {}
    export const plugin: Plugin = { run };
    declare const expect: (value: unknown) => { toBeDefined(): void };
    expect(plugin.run).toBeDefined();
    plugin.run(⟦1, 'x'→'x', 1⟧);
    run(⟦2, 'y'→'y', 2⟧);
    //- tsconfig.json
    {}`;
  const lsap = await fixture(context, 'typescript7', sideOf(project, 'old'));
  await expectChange(lsap, project, { locate: 'Plugin.run', parameters: 'b, a' });
});
