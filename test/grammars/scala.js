export default {
  project: `
    //- Tax.scala
    package shop.tax

    object Tax {
      val limit = 10

      /** The tax rate. */
      def rate(year: Int): Int = year + limit
      def rate(year: Int, month: Int)(zone: String): Int = 0
    }
    trait Priced {
      def total(): Int
    }
    //- Cart.scala
    package shop

    import shop.tax.{Priced, Tax => Levy}
    import shop.tax.Tax._, scala.math.max

    case class Cart(size: Int) extends Priced {
      // rate is not used in this comment
      override def total(): Int = rate(size) + Levy.limit + "rate".length
      def copyOf: Cart = Cart(size = size)
    }
    object Cart {
      def empty = new Cart(0)
    }
    //- App.scala
    package app

    import shop.Cart

    object App {
      def run(written: Cart, all: List[Cart]): Int = {
        val made = Cart.empty
        written.copyOf.total() + made.total() + all.map(one => one.total()).sum
      }
      def shadow(count: Int): Int = {
        Some(count) match { case Some(count) => count }
        count
      }
    }
    class AppSuite extends FunSuite {
      test("adds up") { App.shadow(1) }
    }
    //- Use.java
    class Use {
      int of(shop.Cart cart) { return cart.size(); }
    }
  `,
  outlines: {
    'Tax.scala': [
      'class Tax',
      'field Tax.limit',
      'method Tax.rate',
      'method Tax.rate',
      'interface Priced',
      'method Priced.total',
    ],
    'Cart.scala': [
      'class Cart',
      'field Cart.size',
      'method Cart.total',
      'property Cart.copyOf',
      'class Cart',
      'property Cart.empty',
    ],
  },
  declarations: {
    'Tax.scala:rate[0]': {
      code: 'def rate(year: Int): Int = year + limit',
      signature: 'def rate(year: Int): Int',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['Tax.limit', ['Cart.scala:8 read', 'Tax.scala:4 declaration', 'Tax.scala:7 read']],
    shadowing: ['App.shadow@count', ['App.scala:10 declaration', 'App.scala:11 read', 'App.scala:12 read']],
    'comments and strings': ['Tax.scala:rate[0]', ['Cart.scala:8 call', 'Tax.scala:7 declaration']],
    'written and constructed receivers': [
      'Cart.total',
      ['App.scala:8 call', 'App.scala:8 call', 'Cart.scala:8 declaration', 'App.scala:8 call unsure'],
    ],
    'a field, from Java and as a named argument': [
      'Cart.size',
      [
        'Cart.scala:6 declaration',
        'Cart.scala:8 read',
        'Cart.scala:9 read',
        'Use.java:2 call',
        'Cart.scala:9 read unsure',
      ],
    ],
  },
  calls: { 'App.shadow': { callers: ['App.scala adds up'], callees: [] } },
  implementations: { Priced: ['Cart.scala Cart'], 'Priced.total': ['Cart.scala Cart.total'] },
  tests: { 'App.scala': ['adds up'] },
};
