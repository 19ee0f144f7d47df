export default {
  project: `
    //- shop/Tax.kt
    package shop

    const val LIMIT = 10

    /** The tax rate. */
    @JvmOverloads
    fun rate(country: String, year: Int = 2020): Int {
      return LIMIT
    }

    fun Cart.doubled() = total() * 2

    fun Int.cents() = 100
    //- shop/Cart.kt
    package shop

    interface Priced {
      fun total(): Int
    }

    enum class State { OPEN, PAID }

    open class Cart(val size: Int, discount: Int = 0) : Priced {
      val empty: Boolean
        get() = size == 0

      constructor() : this(0)

      override fun total(): Int {
        // rate is not used in this comment
        return rate("rate") + size
      }

      fun shadow(size: Int, rate: Int) = size + rate

      companion object {
        fun create() = Cart(1)
      }
    }
    //- app/App.kt
    package app

    import shop.Cart as Basket
    import shop.*

    class Big : Basket(9) {
      override fun total() = super.total() + size + "\${rate("x")} rate".length + LIMIT
    }

    fun run(known: Basket?, all: Sequence<*>, price: Int): Int {
      val made = Basket(size = 1)
      all.forEach { it.total() }
      price.cents()
      return made.total() + known!!.total() + Basket.create().total() + made.doubled()
    }

    fun free() = object : Priced {
      override fun total() = 0
    }
    //- app/Legacy.java
    package app;

    class Legacy {
      int sum(Big big) { return big.total(); }
    }
    //- app/AppTest.kt
    package app

    class AppTest {
      @Test
      fun runs() {}

      @kotlin.test.Test
      fun \`runs twice\`() {}

      @BeforeTest
      fun testSetup() {}
    }
    //- shop/Box.kt
    package shop

    open class Shape {
      open fun area() = 0
    }

    class Box(val width: Int) : Shape() {
      fun width(scale: Int) = "$scale cm, scale"
      override fun area() = width
    }

    fun measure(shape: Shape) {
      if (shape is Box) shape.area()
      when (shape) {
        is Box -> shape.area()
        else -> shape.area()
      }
    }
    //- shop/parts/Lid.kt
    package shop.parts

    class Lid {
      fun close() {}
    }

    class Screen : Activity() {
      fun hide() = lid.close()
      fun show() = shop.parts.Lid().close()
    }
    //- shop/parts/Hinge.kt
    package shop.parts

    class Hinge {
      fun stuck() = false
      fun works(other: Hinge) = !stuck() &&
        !other.stuck()
    }
  `,
  outlines: {
    'shop/Cart.kt': [
      'interface Priced',
      'method Priced.total',
      'enum State',
      'enumMember State.OPEN',
      'enumMember State.PAID',
      'class Cart',
      'property Cart.size',
      'property Cart.empty',
      'constructor Cart.constructor',
      'method Cart.total',
      'method Cart.shadow',
      'method Cart.create',
    ],
    'shop/Tax.kt': ['constant LIMIT', 'function rate', 'method Cart.doubled', 'method Int.cents'],
  },
  declarations: {
    'shop/Tax.kt:rate': {
      code: '@JvmOverloads\nfun rate(country: String, year: Int = 2020): Int {\n  return LIMIT\n}',
      signature: 'fun rate(country: String, year: Int = 2020): Int',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['LIMIT', ['app/App.kt:7 read', 'shop/Tax.kt:3 declaration', 'shop/Tax.kt:8 read']],
    shadowing: ['shop/Cart.kt:Cart.shadow@size', ['shop/Cart.kt:20 declaration', 'shop/Cart.kt:20 read']],
    'comments and strings': [
      'shop/Tax.kt:rate',
      ['app/App.kt:7 call', 'shop/Cart.kt:17 call', 'shop/Tax.kt:7 declaration'],
    ],
    'written, constructed and returned receivers': [
      'Cart.total',
      [
        'app/App.kt:7 call',
        'app/App.kt:14 call',
        'app/App.kt:14 call',
        'app/App.kt:14 call',
        'shop/Cart.kt:15 declaration',
        'shop/Tax.kt:11 call',
        'app/App.kt:12 call unsure',
      ],
    ],
    'from Java': ['Big.total', ['app/App.kt:7 declaration', 'app/Legacy.java:4 call', 'app/App.kt:12 call unsure']],
    'an extension': ['Cart.doubled', ['app/App.kt:14 call', 'shop/Tax.kt:11 declaration']],
    "an extension of the language's own type": [
      'Int.cents',
      ['shop/Tax.kt:13 declaration', 'app/App.kt:13 call unsure'],
    ],
    'a name in a template': ['shop/Box.kt:8:13', ['shop/Box.kt:8 declaration', 'shop/Box.kt:8 read']],
    "a property that shares a function's name": [
      'shop/Box.kt:7:15',
      ['shop/Box.kt:7 declaration', 'shop/Box.kt:9 read'],
    ],
    'smart casts': ['Box.area', ['shop/Box.kt:9 declaration', 'shop/Box.kt:13 call', 'shop/Box.kt:15 call']],
    'an inherited getter, and a qualified class': [
      'Lid.close',
      ['shop/parts/Lid.kt:4 declaration', 'shop/parts/Lid.kt:9 call', 'shop/parts/Lid.kt:8 call unsure'],
    ],
    'calls after a prefix operator': [
      'Hinge.stuck',
      ['shop/parts/Hinge.kt:4 declaration', 'shop/parts/Hinge.kt:5 call', 'shop/parts/Hinge.kt:6 call'],
    ],
  },
  calls: {
    'shop/Tax.kt:rate': { callers: ['app/App.kt Big.total', 'shop/Cart.kt Cart.total'], callees: [] },
    'Cart.doubled': { callers: ['app/App.kt run'], callees: ['shop/Cart.kt Cart.total', 'app/App.kt Big.total'] },
  },
  implementations: {
    Priced: ['app/App.kt Big', 'app/App.kt free.object', 'shop/Cart.kt Cart'],
    'Priced.total': ['app/App.kt Big.total', 'app/App.kt free.object.total', 'shop/Cart.kt Cart.total'],
  },
  tests: { 'app/AppTest.kt': ['runs', '`runs twice`'] },
};
