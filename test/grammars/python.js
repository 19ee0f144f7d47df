export default {
  project: `
    //- shop/__init__.py
    from .tax import rate as tax_rate
    from .cart import *
    //- shop/tax.py
    LIMIT = 10

    @cache(
        size=1,
    )
    def rate(country,  # where
             year=2020) -> float:
        """The tax rate.

        By country."""
        return LIMIT
    //- shop/cart.py
    from . import tax
    from .tax import rate

    class Base:
        def total(self): ...

    class Cart(Base):
        size = 0
        def __init__(self):
            self.items = []
        def total(self):
            # rate is not used in this comment
            return rate("rate") + tax.rate(rate=1) + len(self.items)
        @property
        def empty(self): ...

    def shadow(rate, LIMIT=tax.LIMIT):
        return rate(), [LIMIT for LIMIT in ()]
    //- app.py
    import shop.tax
    from shop import tax_rate, Cart as Basket

    class Big(Basket):
        def total(self):
            return super().total() + self.size

    def run(known: Basket, unknown):
        made = Basket()
        shop.tax.rate(1), tax_rate(2)
        return made.total() + known.total() + unknown.total()
    //- test_app.py
    def test_run(): ...
    def helper(): ...
  `,
  outlines: {
    'shop/cart.py': [
      'class Base',
      'method Base.total',
      'class Cart',
      'field Cart.size',
      'constructor Cart.__init__',
      'field Cart.items',
      'method Cart.total',
      'property Cart.empty',
      'function shadow',
    ],
    'shop/tax.py': ['constant LIMIT', 'function rate'],
  },
  declarations: {
    'shop/tax.py:rate': {
      code: '@cache(\n    size=1,\n)\ndef rate(country,  # where\n         year=2020) -> float:\n    """The tax rate.\n\n    By country."""\n    return LIMIT',
      signature: 'def rate(country, year=2020) -> float',
      documentation: 'The tax rate.\n\nBy country.',
    },
  },
  references: {
    'across files': ['shop/tax.py:LIMIT', ['shop/cart.py:17 read', 'shop/tax.py:1 declaration', 'shop/tax.py:11 read']],
    shadowing: ['shop/cart.py:shadow@rate', ['shop/cart.py:17 declaration', 'shop/cart.py:18 call']],
    'comments and strings': [
      'shop/tax.py:rate',
      [
        'app.py:2 import',
        'app.py:10 call',
        'app.py:10 call',
        'shop/__init__.py:1 import',
        'shop/__init__.py:1 import',
        'shop/cart.py:2 import',
        'shop/cart.py:13 call',
        'shop/cart.py:13 call',
        'shop/tax.py:6 declaration',
      ],
    ],
    'written and constructed receivers': [
      'Cart.total',
      ['app.py:6 call', 'app.py:11 call', 'app.py:11 call', 'shop/cart.py:11 declaration', 'app.py:11 call unsure'],
    ],
    'inherited members': ['Cart.size', ['app.py:6 read', 'shop/cart.py:8 declaration', 'shop/tax.py:4 read unsure']],
    'assigned fields': ['Cart.items', ['shop/cart.py:10 declaration', 'shop/cart.py:13 read']],
  },
  calls: {
    'shop/tax.py:rate': { callers: ['app.py run', 'shop/cart.py Cart.total'], callees: [] },
    'app.py:Big.total': { callers: ['app.py run via Cart.total'], callees: ['shop/cart.py Cart.total'] },
    'Cart.__init__': { callers: ['app.py run'], callees: [] },
  },
  implementations: {
    'shop/cart.py:Base': ['app.py Big', 'shop/cart.py Cart'],
    'Base.total': ['app.py Big.total', 'shop/cart.py Cart.total'],
  },
  tests: { 'test_app.py': ['test_run'] },
};
