export default {
  project: `
    //- tax.js
    /**
     * The tax rate.
     * @param {string} country
     */
    function rate(country) { return 'rate'; } // rate
    exports.round = (value) => value;
    module.exports.taxRate = rate;
    //- cart.js
    const { taxRate } = require('./tax');
    const tax = require('./tax');
    class Cart {
      #secret = 1;
      constructor() { this.size = this.#secret; }
      total() { return taxRate() + tax.round(this.size); }
    }
    function Old() {}
    Old.prototype.total = function () { if (1) { var tax = 1; } return tax; };
    module.exports = Cart;
    //- app.mjs
    import Basket from './cart.js';
    export class Big extends Basket {}
    export const helpers = { run() { return new Big().total(); } };
    test('totals', () => helpers.run());
  `,
  outlines: {
    'cart.js': [
      'class Cart',
      'field Cart.#secret',
      'constructor Cart.constructor',
      'field Cart.size',
      'method Cart.total',
      'function Old',
      'method Old.total',
    ],
    'tax.js': ['function rate', 'function round'],
  },
  declarations: {
    'tax.js:rate': {
      code: "function rate(country) { return 'rate'; }",
      signature: 'function rate(country)',
      documentation: 'The tax rate.\n@param {string} country',
    },
  },
  references: {
    'across files': [
      'cart.js:Cart',
      ['app.mjs:1 import', 'app.mjs:2 read', 'cart.js:3 declaration', 'cart.js:10 read'],
    ],
    shadowing: ['Old.total@var <|>tax', ['cart.js:9 declaration', 'cart.js:9 read']],
    'comments and strings': [
      'tax.js:rate',
      ['cart.js:1 import', 'cart.js:6 call', 'tax.js:5 declaration', 'tax.js:7 write', 'tax.js:7 read'],
    ],
    'a required module': ['round', ['cart.js:6 call', 'tax.js:6 declaration']],
    'inherited members': ['Cart.total', ['app.mjs:3 call', 'cart.js:6 declaration']],
  },
  calls: { 'helpers.run': { callers: ['app.mjs totals'], callees: ['app.mjs Big', 'cart.js Cart.total'] } },
  implementations: { 'cart.js:Cart': ['app.mjs Big'] },
  tests: { 'app.mjs': ['totals'] },
};
