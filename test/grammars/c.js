export default {
  project: `
    //- include/shop/tax.h
    #define LIMIT 10
    #define TWICE(rate) (rate + tax_rate("tax_rate") + LIMIT)
    typedef struct cart cart;
    typedef enum { PIECE, KILO } unit;
    typedef struct {
      int price;
      union { int grams; int count; };
    } item;
    extern int calls;
    int tax_rate(const char *country);
    //- src/tax.c
    #include "shop/tax.h"
    int calls = 0;
    static int helper(void) { return LIMIT; }

    /**
     * The tax rate.
     */
    int tax_rate(const char *country) {
      calls++; /* tax_rate */
      return helper();
    }
    //- src/cart.c
    #include <shop/tax.h>
    // Holds items.
    struct cart {
      item *items;
      int (*total)(struct cart *cart);
    };
    static int helper(void) { return KILO; }
    char **names(cart *self, struct cart *cart) {
      item first = {.price = 1}, *next = &first;
      struct cart *other = cart;
      return self->items[0].price + next->grams + other->total(cart) + tax_rate("") + helper();
    }
    int shadow(int calls) {
      { int calls = 1, more = calls; }
      return calls;
    }
    //- tools/own.c
    int tax_rate(int other) { return tax_rate(other); }
    void test_rate(void) {}
    void testify(void) {}
  `,
  outlines: {
    'include/shop/tax.h': [
      'constant LIMIT',
      'function TWICE',
      'struct cart',
      'enum unit',
      'enumMember unit.PIECE',
      'enumMember unit.KILO',
      'struct item',
      'field item.price',
      'field item.grams',
      'field item.count',
      'variable calls',
      'function tax_rate',
    ],
    'src/cart.c': [
      'struct cart',
      'field cart.items',
      'field cart.total',
      'function helper',
      'function names',
      'function shadow',
    ],
  },
  declarations: {
    'src/tax.c:tax_rate': {
      code: 'int tax_rate(const char *country) {\n  calls++; /* tax_rate */\n  return helper();\n}',
      signature: 'int tax_rate(const char *country)',
      documentation: 'The tax rate.',
    },
    'src/cart.c:cart': {
      code: 'struct cart {\n  item *items;\n  int (*total)(struct cart *cart);\n};',
      signature: 'struct cart',
      documentation: 'Holds items.',
    },
  },
  references: {
    'across files': [
      'src/tax.c:calls',
      ['include/shop/tax.h:9 declaration', 'src/tax.c:2 declaration', 'src/tax.c:9 write'],
    ],
    shadowing: ['shadow@calls', ['src/cart.c:13 declaration', 'src/cart.c:15 read']],
    'comments and strings': [
      'src/tax.c:tax_rate',
      [
        'include/shop/tax.h:2 call',
        'include/shop/tax.h:10 declaration',
        'src/cart.c:11 call',
        'src/tax.c:8 declaration',
      ],
    ],
    'a typedef apart from its tag': [
      'include/shop/tax.h:3@cart <|>cart',
      ['include/shop/tax.h:3 declaration', 'src/cart.c:8 read'],
    ],
    'static functions': ['src/tax.c:helper', ['src/tax.c:3 declaration', 'src/tax.c:10 call']],
    macros: ['LIMIT', ['include/shop/tax.h:1 declaration', 'include/shop/tax.h:2 read', 'src/tax.c:3 read']],
    enumerators: ['KILO', ['include/shop/tax.h:4 declaration', 'src/cart.c:7 read']],
    'fields behind an opaque type': [
      'item.price',
      ['include/shop/tax.h:6 declaration', 'src/cart.c:9 read', 'src/cart.c:11 read'],
    ],
    'fields of a nameless union': ['item.grams', ['include/shop/tax.h:7 declaration', 'src/cart.c:11 read']],
    "a tag with a variable's name": ['cart.total', ['src/cart.c:5 declaration', 'src/cart.c:11 call']],
  },
  calls: {
    'src/tax.c:tax_rate': { callers: ['include/shop/tax.h TWICE', 'src/cart.c names'], callees: ['src/tax.c helper'] },
  },
  implementations: {},
  tests: { 'tools/own.c': ['test_rate'] },
};
