export default {
  project: `
    //- go.mod
    module example.com/shop
    //- tax/tax.go
    package tax

    const Limit = 10

    // Rate is the tax rate.
    // By country.
    func Rate(country string, years ...int) (int, error) {
      return Limit, nil // Rate
    }
    //- cart/cart.go
    package cart

    import "example.com/shop/tax"

    // Cart holds items.
    type Cart struct {
      size, weight int
      Items        []*Item
    }
    type (
      Item   struct{ Price int }
      Priced interface{ total() int }
    )

    func (c *Cart) total() int {
      rate, err := tax.Rate("Rate")
      limit, err := shadow(tax.Limit)
      return rate + limit + c.size + len(err.Error())
    }
    //- cart/more.go
    package cart

    import levy "example.com/shop/tax"

    type Big struct{ *Cart }
    type Wrong struct{}

    func (Wrong) total() string { return "" }
    func (i Item) total() int   { return i.Price }
    func New() *Cart            { return &Cart{size: 1, Items: []*Item{{Price: 2}}} }
    func shadow(levy int) (int, error) {
      if levy := levy + 1; levy > 0 {
        return levy, nil
      }
      return levy, nil
    }
    func run(big Big, any interface{}) {
      levy.Rate("")
      for _, item := range New().Items {
        item.total()
      }
      switch known := any.(type) {
      case *Cart:
        known.total()
      }
      big.total()
      big.Cart.size++
    }
    //- cart/cart_test.go
    package cart

    func TestRun(t *testing.T) {}
    func Testify()             {}
    //- other/other.go
    package other

    func Rate() { Rate() }
  `,
  outlines: {
    'cart/cart.go': [
      'struct Cart',
      'field Cart.size',
      'field Cart.weight',
      'field Cart.Items',
      'struct Item',
      'field Item.Price',
      'interface Priced',
      'method Priced.total',
      'method Cart.total',
    ],
    'tax/tax.go': ['constant Limit', 'function Rate'],
  },
  declarations: {
    'tax/tax.go:Rate': {
      code: 'func Rate(country string, years ...int) (int, error) {\n  return Limit, nil // Rate\n}',
      signature: 'func Rate(country string, years ...int) (int, error)',
      documentation: 'Rate is the tax rate.\nBy country.',
    },
    'cart/cart.go:Cart': {
      code: 'type Cart struct {\n  size, weight int\n  Items        []*Item\n}',
      signature: 'type Cart struct',
      documentation: 'Cart holds items.',
    },
    Limit: { code: 'const Limit = 10', signature: 'const Limit = 10', documentation: null },
  },
  references: {
    'across files': ['Limit', ['cart/cart.go:17 read', 'tax/tax.go:3 declaration', 'tax/tax.go:8 read']],
    shadowing: [
      'cart/more.go:shadow@levy',
      ['cart/more.go:11 declaration', 'cart/more.go:12 read', 'cart/more.go:15 read'],
    ],
    'comments and strings': [
      'tax/tax.go:Rate',
      ['cart/cart.go:16 call', 'cart/more.go:18 call', 'tax/tax.go:7 declaration'],
    ],
    'a variable that := assigns again': [
      'Cart.total@err',
      ['cart/cart.go:16 declaration', 'cart/cart.go:17 write', 'cart/cart.go:18 read'],
    ],
    'embedding and type switches': [
      'Cart.total',
      ['cart/cart.go:15 declaration', 'cart/more.go:24 call', 'cart/more.go:26 call'],
    ],
    'elements of a slice': ['Item.total', ['cart/more.go:9 declaration', 'cart/more.go:20 call']],
    'keys of literals': ['Item.Price', ['cart/cart.go:11 declaration', 'cart/more.go:9 read', 'cart/more.go:10 read']],
    'an embedded field': [
      'Cart.size',
      ['cart/cart.go:7 declaration', 'cart/cart.go:18 read', 'cart/more.go:10 read', 'cart/more.go:27 write'],
    ],
  },
  calls: { 'Cart.total': { callers: ['cart/more.go run'], callees: ['tax/tax.go Rate', 'cart/more.go shadow'] } },
  implementations: {
    Priced: ['cart/cart.go Cart', 'cart/cart.go Item', 'cart/more.go Big'],
    'Priced.total': ['cart/cart.go Cart.total', 'cart/more.go Item.total'],
  },
  tests: { 'cart/cart_test.go': ['TestRun'] },
};
