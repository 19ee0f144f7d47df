export default {
  project: `
    //- cart.h
    namespace shop {
    int rate(int year, int month = 1);
    struct Priced {
      virtual int total() const = 0;
    };
    /// Holds items.
    class Cart : public Priced {
     public:
      explicit Cart(int size);
      ~Cart();
      int total() const override;
      void add(int one);
      void add(int one, int two);
      int size;
    };
    enum class Unit { Piece };
    // The larger one.
    template <typename T>
    T &larger(T &a, T &b) { return a; }
    }
    //- cart.cpp
    #include "cart.h"
    int shop::rate(int year, int month) { return year; } // rate
    namespace shop {
    Cart::Cart(int size) : size(size) {}
    Cart::~Cart() {}
    int Cart::total() const { return rate(size) + this->size + sizeof("rate"); }
    void Cart::add(int one) { add(one, 0); }
    void Cart::add(int one, int two) {}
    }
    //- app.cpp
    #include "cart.h"
    namespace store = shop;
    using Basket = shop::Cart;
    using shop::larger;
    class Big : public Basket {
      int total() const override { return Basket::total() + size; }
    };
    int rate() { return 0; }
    template <class T>
    int run(std::unique_ptr<shop::Cart> owned, std::vector<Basket> all, T unknown) {
      int count = store::rate(1) + rate();
      shop::Cart made(count);
      for (auto &one : all) one.add(larger(count, count));
      return made.total() + owned->total() + unknown.total();
    }
    int shadow(int count) {
      auto inner = [](int count) { return count; };
      return count;
    }
    TEST(Shop, Totals) { shadow(1); }
  `,
  outlines: {
    'cart.h': [
      'namespace shop',
      'function shop.rate',
      'struct shop.Priced',
      'method shop.Priced.total',
      'class shop.Cart',
      'constructor shop.Cart.Cart',
      'method shop.Cart.~Cart',
      'method shop.Cart.total',
      'method shop.Cart.add',
      'method shop.Cart.add',
      'field shop.Cart.size',
      'enum shop.Unit',
      'enumMember shop.Unit.Piece',
      'function shop.larger',
    ],
    'app.cpp': [
      'class Basket',
      'class Big',
      'method Big.total',
      'function rate',
      'function run',
      'function shadow',
      'function Totals',
    ],
  },
  declarations: {
    larger: {
      code: 'template <typename T>\nT &larger(T &a, T &b) { return a; }',
      signature: 'template <typename T> T &larger(T &a, T &b)',
      documentation: 'The larger one.',
    },
    'cart.cpp:Cart.Cart': {
      code: 'Cart::Cart(int size) : size(size) {}',
      signature: 'Cart::Cart(int size)',
      documentation: null,
    },
  },
  references: {
    'across files': ['larger', ['app.cpp:4 import', 'app.cpp:13 call', 'cart.h:19 declaration']],
    shadowing: ['shadow@count', ['app.cpp:16 declaration', 'app.cpp:18 read']],
    'comments and strings': [
      'cart.h:rate',
      ['app.cpp:11 call', 'cart.cpp:2 declaration', 'cart.cpp:6 call', 'cart.h:2 declaration'],
    ],
    'written and constructed receivers': [
      'cart.cpp:Cart.total',
      [
        'app.cpp:6 call',
        'app.cpp:14 call',
        'app.cpp:14 call',
        'cart.cpp:6 declaration',
        'cart.h:11 declaration',
        'app.cpp:14 call unsure',
      ],
    ],
    'bare and inherited members': [
      'Cart.size',
      ['app.cpp:6 read', 'cart.cpp:4 write', 'cart.cpp:6 read', 'cart.cpp:6 read', 'cart.h:14 declaration'],
    ],
    overloads: ['cart.h:Cart.add[0]', ['app.cpp:13 call', 'cart.cpp:7 declaration', 'cart.h:12 declaration']],
    'constructors and destructors name their class': [
      'cart.h:7@Cart',
      [
        'app.cpp:3 read',
        'app.cpp:10 read',
        'app.cpp:12 call',
        'cart.cpp:4 read',
        'cart.cpp:4 declaration',
        'cart.cpp:5 read',
        'cart.cpp:5 read',
        'cart.cpp:6 read',
        'cart.cpp:7 read',
        'cart.cpp:8 read',
        'cart.h:7 declaration',
        'cart.h:9 declaration',
        'cart.h:10 read',
      ],
    ],
  },
  calls: {
    shadow: { callers: ['app.cpp Totals'], callees: [] },
    'Big.total': { callers: ['app.cpp run via shop.Cart.total'], callees: ['cart.cpp shop.Cart.total'] },
  },
  implementations: { Priced: ['app.cpp Big', 'cart.h shop.Cart'] },
  tests: { 'app.cpp': ['Totals'] },
};
