export default {
  project: `
    //- shop/Tax.java
    package shop;

    public final class Tax {
      public static final int LIMIT = 10;

      /**
       * The tax rate.
       */
      @Deprecated
      public static int rate(String country) {
        return LIMIT;
      }

      static int round(int amount) { return round(amount, 2); }
      static int round(int amount, int... digits) { return 0; }
      static int pad(int amount) { return 0; }
      static int pad(int amount, int width) { return pad(width); }
    }
    //- shop/Priced.java
    package shop;

    public interface Priced {
      int total();
    }
    //- shop/Cart.java
    package shop;

    public class Cart implements Priced {
      protected int size;
      enum State { OPEN, PAID }
      record Line(Cart cart, int amount) {}

      public Cart(int size) { this.size = size; }

      public static Cart empty() { return new Cart(0); }

      public int total() {
        // rate is not used in this comment
        return Tax.rate("rate") + size;
      }
    }
    //- app/App.java
    package app;

    import static shop.Tax.rate;
    import java.util.List;
    import shop.*;

    class Big extends Cart {
      Big() { super(9); }
      public int total() { return super.total() + size + rate("x") + Tax.LIMIT; }
    }

    class App {
      int run(Cart known, List<String> words) {
        var made = new Cart(1);
        words.forEach(word -> word.total());
        return made.total() + known.total() + Cart.empty().total();
      }

      Priced free() {
        return new Priced() {
          public int total() { return 0; }
        };
      }

      int cast(Object any, Cart.Line line) {
        if (any instanceof Big big) return big.total();
        return ((Big) any).total() + line.cart().size;
      }
    }
    //- other/Tax.java
    package other;

    class Tax {
      static int LIMIT = Tax.LIMIT;
    }
    //- app/AppTest.java
    package app;

    class AppTest {
      @Test void runs() {}
      @org.junit.jupiter.params.ParameterizedTest void runsEach(int n) {}
      @BeforeEach void testSetup() {}
    }

    class OldTest extends TestCase {
      public void testOld() {}
      public void setUp() {}
    }
    //- shop/Box.java
    package shop;

    class Box {
      int width;
      Box(Box other) { width = other.width(); }
      int width() { return width; }
      int twice(int width) { return width + width(); }
    }
    //- shop/Lid.java
    package shop;

    class Lid {
      void close(Pair<Lid, Lid> pair, Reader reader) {
        pair.first.close(null, null);
        reader.close();
      }
    }
  `,
  outlines: {
    'shop/Cart.java': [
      'class Cart',
      'field Cart.size',
      'enum Cart.State',
      'enumMember Cart.State.OPEN',
      'enumMember Cart.State.PAID',
      'class Cart.Line',
      'field Cart.Line.cart',
      'field Cart.Line.amount',
      'constructor Cart.Cart',
      'method Cart.empty',
      'method Cart.total',
    ],
  },
  declarations: {
    'shop/Tax.java:Tax.rate': {
      code: '@Deprecated\n  public static int rate(String country) {\n    return LIMIT;\n  }',
      signature: 'public static int rate(String country)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': [
      'shop/Tax.java:LIMIT',
      ['app/App.java:9 read', 'shop/Tax.java:4 declaration', 'shop/Tax.java:11 read'],
    ],
    shadowing: [
      'Cart.size',
      [
        'app/App.java:9 read',
        'app/App.java:27 read',
        'shop/Cart.java:4 declaration',
        'shop/Cart.java:8 write',
        'shop/Cart.java:14 read',
      ],
    ],
    'comments and strings': [
      'Tax.rate',
      ['app/App.java:3 import', 'app/App.java:9 call', 'shop/Cart.java:14 call', 'shop/Tax.java:10 declaration'],
    ],
    'written, constructed and returned receivers': [
      'Cart.total',
      [
        'app/App.java:9 call',
        'app/App.java:16 call',
        'app/App.java:16 call',
        'app/App.java:16 call',
        'app/App.java:26 call',
        'app/App.java:27 call',
        'shop/Cart.java:12 declaration',
        'app/App.java:15 call unsure',
      ],
    ],
    'casts and patterns': [
      'Big.total',
      [
        'app/App.java:9 declaration',
        ...Array(3).fill('app/App.java:16 call'),
        'app/App.java:26 call',
        'app/App.java:27 call',
        'app/App.java:15 call unsure',
      ],
    ],
    'overloads by their number of arguments': ['Tax.pad[0]', ['shop/Tax.java:16 declaration', 'shop/Tax.java:17 call']],
    'overloads with a rest parameter': ['Tax.round[1]', ['shop/Tax.java:14 call', 'shop/Tax.java:15 declaration']],
    "a field that shares a method's name": [
      'shop/Box.java:4:7',
      ['shop/Box.java:4 declaration', 'shop/Box.java:5 write', 'shop/Box.java:6 read'],
    ],
    "a method that shares a variable's name": [
      'shop/Box.java:6:7',
      ['shop/Box.java:5 call', 'shop/Box.java:6 declaration', 'shop/Box.java:7 call'],
    ],
    'a class in its own constructor': [
      'shop/Box.java:3:7',
      ['shop/Box.java:3 declaration', 'shop/Box.java:5 declaration', 'shop/Box.java:5 read'],
    ],
    "an object in a library's field": ['Lid.close', ['shop/Lid.java:4 declaration', 'shop/Lid.java:5 call unsure']],
  },
  calls: {
    'Tax.rate': { callers: ['app/App.java Big.total', 'shop/Cart.java Cart.total'], callees: [] },
    'Big.total': {
      callers: ['app/App.java App.run via Cart.total', 'app/App.java App.cast'],
      callees: ['shop/Cart.java Cart.total', 'shop/Tax.java Tax.rate'],
    },
  },
  implementations: {
    'shop/Priced.java:Priced': ['app/App.java Big', 'app/App.java App.free.new', 'shop/Cart.java Cart'],
    'Priced.total': ['app/App.java Big.total', 'app/App.java App.free.new.total', 'shop/Cart.java Cart.total'],
  },
  tests: { 'app/AppTest.java': ['runs', 'runsEach', 'testOld'] },
};
