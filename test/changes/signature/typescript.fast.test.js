import { test } from 'vitest';
import { session } from '../../support/session.js';
import { expectChange, expectForce, sideOf } from '../../support/signatures.js';

const f = (parameters, more) => ({ locate: 'f', parameters, ...more });

test.for([
  [
    'reorders across files, aliases and nested calls',
    f('b, a'),
    `
    //- a.ts
    export function f(⟦a: number, b: string→b: string, a: number⟧) { return a; }
    export type R = ReturnType<typeof f>;
    //- b.ts
    import { f as g } from './a';
    import * as all from './a';
    export { f } from './a';
    g(⟦g(1, 'x'), /* b */ 'y'→/* b */ 'y', g('x', 1)⟧);
    all.f?.(⟦1, 'x'→'x', 1⟧);
    g.call(null, ⟦1, 'x'→'x', 1⟧);`,
  ],
  [
    'fills a gap with undefined',
    f('a, c = 0, b'),
    `
    //- a.ts
    export const f = (a: number, ⟦→c = 0, ⟧b?: string) => a;
    f(1);
    f(1, ⟦→undefined, ⟧'x');`,
  ],
  [
    'changes overloads, which take no default',
    f('b, a, strict = false'),
    `
    //- a.ts
    export function f(⟦a: number, b: string→b: string, a: number, strict?: boolean⟧): void;
    export function f(⟦x: string, y: string→y: string, x: string, strict?: boolean⟧): void;
    export function f(⟦a: unknown, b: string→b: string, a: unknown, strict = false⟧) {}
    f(⟦1, 'x'→'x', 1⟧);`,
  ],
  [
    'changes an interface, its implementations and super calls',
    { locate: 'Box.area', parameters: 'unit: string, size', renamed: { scale: 'size' }, values: { unit: "'m'" } },
    `
    //- a.ts
    export interface Shape { area(⟦scale→unit: string, size⟧: number): number }
    export class Box implements Shape {
      /** @param ⟦scale→size⟧ How much. */
      area(⟦scale→unit: string, size⟧: number) { return { ⟦scale→scale: size⟧ }.scale; }
    }
    export class Cube extends Box {
      area(⟦→unit: string, ⟧k: number) { return super.area(⟦→unit, ⟧k); }
    }
    export class Dot implements Shape { area = (⟦→unit: string, ⟧_: number) => 0; }
    export const all = (shape: Shape) => shape.area(⟦→'m', ⟧2);`,
  ],
  [
    'leaves out what a shorter implementation lacks',
    { locate: 'Shape.area', parameters: 'a, c' },
    `
    //- a.ts
    export interface Shape { area: (a: number, ⟦b: number, →⟧c: number) => number }
    export class Box implements Shape { area(a: number⟦, b: number→⟧) { return a; } }
    export const all = (shape: Shape) => shape.area(1, ⟦2, →⟧3) + new Box().area(1⟦, 2→⟧);`,
  ],
  [
    'changes a constructor wherever it is called',
    { locate: 'a.ts:Base', parameters: 'b, a' },
    `
    //- a.ts
    export class Base { constructor(⟦private a: number, b: string→b: string, private a: number⟧) {} }
    class Heir extends Base { static make(): Base { return new this(⟦1, 'x'→'x', 1⟧); } }
    class Other extends Base { constructor(a: number, b: string) { super(⟦a, b→b, a⟧); } }
    new Heir(⟦1, 'x'→'x', 1⟧) instanceof Base;
    new Other(1, 'x');`,
  ],
  [
    'keeps this, patterns and rest parameters',
    f('{ x }, a, ...rest'),
    `
    //- a.ts
    export function f(this: void, ⟦a: number, { x }: P→{ x }: P, a: number⟧, ...rest: number[]) {}
    f(⟦1, { x: 2 }→{ x: 2 }, 1⟧, 3, ...[4]);`,
  ],
  [
    'changes a type and makes a parameter optional',
    f('a: bigint, b?: string'),
    `
    //- a.ts
    export default function f(a: ⟦number→bigint⟧, b⟦→?⟧: string) {}`,
  ],
  [
    'gives an arrow function its parentheses',
    f('y, b', { renamed: { x: 'y' }, values: { b: 'null' } }),
    `
    //- a.js
    const f = ⟦x => x→(y, b) => y⟧;
    f(1⟦→, null⟧);
    module.exports = { f };
    //- b.js
    const { f } = require('./a');
    f(⟦→undefined, null⟧);`,
  ],
  [
    'changes a declaration file with its code',
    { locate: 'a.js:f', parameters: 'b, n = 1' },
    `
    //- a.js
    /**
    ⟦ * @param {number} a - Goes,
     *   all of it.
    →⟧ * @param {string} b
     */
    export function f(⟦a, b→b, n = 1⟧) {}
    //- a.d.ts
    export function f(⟦a: number, b: string→b: string, n?: number⟧): void;`,
  ],
  [
    'changes a constructor function and its prototype',
    { locate: 'a.js:Box', parameters: 'b, a' },
    `
    //- a.js
    function Box(⟦a, b→b, a⟧) {}
    Box.prototype.copy = function copy() { return new Box(⟦1, 2→2, 1⟧); };
    function Cube() { Box.call(this, ⟦1, 2→2, 1⟧); }
    module.exports = Box;`,
  ],
  [
    'renames without regard to callers',
    f(undefined, { renamed: { a: 'b' } }),
    `
    //- a.tsx
    export function f(⟦a→b⟧: unknown): ⟦a→b⟧ is string { return [(b: number) => b, <i>{⟦a→b⟧}</i>]; }
    [1].filter(f);`,
  ],
  [
    'follows a method that is bound to its instance',
    { locate: 'a.js:3', parameters: 'b, a' },
    `
    //- a.js
    class Box {
      constructor() { this.m = this.m.bind(this); }
      m(⟦a, b→b, a⟧) { this.m(⟦1, 2→2, 1⟧); }
    }`,
  ],
])('%s', async ([, params, project], context) => {
  await expectChange(await session(context, sideOf(project, 'old')), project, params);
});

test.for([
  [
    'spreads, values and side effects',
    f('b, a'),
    `
    //- a.js
    function f(⟦a, b→b, a⟧) {
      return arguments[0]; // !! through arguments
    }
    f(...all); // !! spreads
    f.apply(null, all); // !! as a value
    f\`x\`; // !! without a list
    let i = 0;
    f(⟦i, i++→i++, i⟧); // !! another order
    f(⟦() => i++, g()→g(), () => i++⟧);`,
  ],
  [
    'a callback that would get another argument',
    f('a, strict = false'),
    `
    //- a.js
    function f(a⟦→, strict = false⟧) {}
    [1].map(f); // !! as a value`,
  ],
  [
    'functions whose types are inferred from one another',
    f('b, a'),
    `
    //- a.ts
    function f<T>(⟦a: (n: 1) => T, b: (t: T) => void→b: (t: T) => void, a: (n: 1) => T⟧) {}
    f(⟦(n) => [n], t => t.length→t => t.length, (n) => [n]⟧); // !! inferred in order
    f(⟦(n: 1) => [n], (t) => t.length→(t) => t.length, (n: 1) => [n]⟧);`,
  ],
  [
    'a default that would read a later parameter',
    f('b = a, a'),
    `
    //- a.js
    function f(⟦a, b = a→b = a, a⟧) {} // !! would come after`,
  ],
  [
    'a type that is written elsewhere',
    f('b, a'),
    `
    //- a.ts
    export const f: Handler = (⟦a, b→b, a⟧) => {}; // !! fit a type`,
  ],
  [
    'an overload that lacks a parameter',
    f('b: string, a: number', { values: { b: "''" } }),
    `
    //- a.ts
    export function f(a: number): void; // !! lacks the parameter b
    export function f(⟦a: number, b: string→b: string, a: number⟧): void;
    export function f(⟦a: number, b?: string→b: string, a: number⟧) {}`,
  ],
  [
    'a type that another file does not import',
    { locate: 'Shape.area', parameters: 'unit?: Unit' },
    `
    //- a.ts
    export type Unit = 'm';
    export interface Shape { area(⟦→unit?: Unit⟧): number }
    //- b.ts
    import type { Shape } from './a';
    export class Box implements Shape { area(⟦→unit?: Unit⟧) { return 1; } } // !! Unit is not defined`,
  ],
  [
    'names that the compiler would find unused',
    f('c = 1'),
    `
    //- a.ts
    import { g } from './b';
    export function f(⟦_a: unknown→c = 1⟧) {} // !! nothing uses c yet
    f(⟦g→⟧); // !! nothing else uses g
    //- tsconfig.json
    { "compilerOptions": { "noUnusedLocals": true, "noUnusedParameters": true } }`,
  ],
  [
    'a component, which gets its properties as an argument',
    { locate: 'App', parameters: 'n = 0' },
    `
    //- a.tsx
    function App(⟦→n = 0⟧) {}
    export const page = <App />; // !! without a list`,
  ],
])('needs force for %s', async ([, params, project], context) => {
  await expectForce(await session(context, sideOf(project, 'old')), project, params);
});
