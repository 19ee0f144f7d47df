export default {
  project: `
    //- tsconfig.json
    { "compilerOptions": { "paths": { "@/*": ["./src/*"] } } } // with a comment
    //- src/tax.ts
    /** The tax rate. */
    export function rate(country: string): number;
    export function rate(country: number): number;
    export function rate(country: unknown) {
      return LIMIT;
    }
    export const LIMIT = 10;
    // Rounds.
    export const round = (value: number): number => value;
    export default function fallback() {}
    //- src/index.ts
    export { rate as taxRate } from './tax.js';
    export * from './cart';
    //- src/cart.ts
    import * as tax from './tax';
    import { rate } from '@/tax';
    export interface Priced { total(): number }
    export class Cart implements Priced {
      size = 0;
      constructor(private owner: Cart) { owner.size++; }
      @logged
      total() {
        // rate is not used in this comment
        return rate('rate') + tax.rate(\`\${tax.LIMIT} LIMIT\`) + this.owner.size;
      }
    }
    export enum Unit { Piece, Kilo = 2 }
    export namespace Util { export function clear() {} }
    function shadow(rate: () => void) { rate(); { const LIMIT = 1; } }
    //- app.ts
    import { taxRate, Cart as Basket, Util, Unit } from './src';
    import other from './src/tax';
    class Big extends Basket {
      total() { return super.total() + this.size; }
    }
    export function run(known: Basket | undefined, unknown) {
      const made = new Basket(known!);
      taxRate(Unit.Kilo), other(), Util.clear();
      return made.total() + known!.total() + unknown.total();
    }
    //- app.test.ts
    import { run } from './app';
    describe('app', () => { it('runs twice', () => { run(); }); });
  `,
  outlines: {
    'src/cart.ts': [
      'interface Priced',
      'method Priced.total',
      'class Cart',
      'field Cart.size',
      'constructor Cart.constructor',
      'field Cart.owner',
      'method Cart.total',
      'enum Unit',
      'enumMember Unit.Piece',
      'enumMember Unit.Kilo',
      'namespace Util',
      'function Util.clear',
      'function shadow',
    ],
    'src/tax.ts': ['function rate', 'constant LIMIT', 'function round', 'function fallback'],
  },
  declarations: {
    'src/tax.ts:rate': {
      code: 'export function rate(country: string): number;\nexport function rate(country: number): number;\nexport function rate(country: unknown) {\n  return LIMIT;\n}',
      signature: 'export function rate(country: unknown)',
      documentation: 'The tax rate.',
    },
    round: {
      code: 'export const round = (value: number): number => value;',
      signature: 'export const round = (value: number): number',
      documentation: 'Rounds.',
    },
    'Cart.size': { code: 'size = 0;', signature: 'size = 0', documentation: null },
    'Cart.total': {
      code: "@logged\n  total() {\n    // rate is not used in this comment\n    return rate('rate') + tax.rate(`${tax.LIMIT} LIMIT`) + this.owner.size;\n  }",
      signature: 'total()',
      documentation: null,
    },
  },
  references: {
    'across files': ['src/tax.ts:LIMIT', ['src/cart.ts:10 read', 'src/tax.ts:5 read', 'src/tax.ts:7 declaration']],
    shadowing: ['src/cart.ts:shadow@rate', ['src/cart.ts:15 declaration', 'src/cart.ts:15 call']],
    'comments and strings': [
      'src/tax.ts:rate',
      [
        'app.ts:1 import',
        'app.ts:8 call',
        'src/cart.ts:2 import',
        'src/cart.ts:10 call',
        'src/cart.ts:10 call',
        'src/index.ts:1 import',
        'src/index.ts:1 import',
        'src/tax.ts:2 declaration',
        'src/tax.ts:3 declaration',
        'src/tax.ts:4 declaration',
      ],
    ],
    'default exports': ['fallback', ['app.ts:2 import', 'app.ts:8 call', 'src/tax.ts:10 declaration']],
    'written and constructed receivers, and overrides': [
      'Cart.total',
      [
        'app.ts:4 declaration',
        'app.ts:4 call',
        'app.ts:9 call',
        'app.ts:9 call',
        'src/cart.ts:3 declaration',
        'src/cart.ts:8 declaration',
        'app.ts:9 call unsure',
      ],
    ],
    'inherited members': [
      'Cart.size',
      ['app.ts:4 read', 'src/cart.ts:5 declaration', 'src/cart.ts:6 write', 'src/cart.ts:10 read'],
    ],
    namespaces: ['Util.clear', ['app.ts:8 call', 'src/cart.ts:14 declaration']],
    enums: ['Unit.Kilo', ['app.ts:8 read', 'src/cart.ts:13 declaration']],
  },
  calls: {
    'app.ts:run': {
      callers: ['app.test.ts runs twice'],
      callees: [
        'src/cart.ts Cart.constructor',
        'src/tax.ts rate',
        'src/tax.ts fallback',
        'src/cart.ts Util.clear',
        'src/cart.ts Cart.total',
        'app.ts Big.total',
        'src/cart.ts Priced.total unsure',
      ],
    },
  },
  implementations: {
    Priced: ['app.ts Big', 'src/cart.ts Cart'],
    'Priced.total': ['app.ts Big.total', 'src/cart.ts Cart.total'],
  },
  tests: { 'app.test.ts': ['runs twice'] },
};
