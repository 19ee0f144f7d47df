export default {
  project: `
    //- Tax.swift
    let limit = 10

    /// The tax rate.
    func rate(for year: Int, month: Int = 1) -> Int {
        year + limit
    }
    func rate(in zone: String) -> Int { 0 }
    protocol Priced {
        func total() -> Int
    }
    enum Kind { case low, \`default\`(Int) }
    //- Cart.swift
    struct Cart {
        var size: Int
        var twice: Cart { self }
        init(size: Int) { self.size = size }
    }
    extension Cart: Priced {
        func total() -> Int {
            // rate is not used in this comment
            print("rate", rate(in: "de"))
            return limit + rate(for: size)
        }
    }
    //- App.swift
    func run(written: Cart?, all: [Cart], unknown: Box<Cart>) -> Int {
        let made = Cart(size: 1)
        for one in all { _ = one.twice.total() }
        guard let some = written else { return unknown.value.total() }
        return some.total() + made.total()
    }
    func shadow(count: Int?, kind: Kind) -> Int? {
        if let count = count { print(count) } else { print(count) }
        switch kind { case let .default(count): print(count) }
        return count
    }
    //- Tests/CartTests.swift
    class CartTests: XCTestCase {
        func testTotal() { shadow(count: 1, kind: .low) }
    }
    @Test func addsUp() {}
  `,
  outlines: {
    'Tax.swift': [
      'variable limit',
      'function rate',
      'function rate',
      'interface Priced',
      'method Priced.total',
      'enum Kind',
      'enumMember Kind.low',
      'enumMember Kind.default',
    ],
    'Cart.swift': [
      'struct Cart',
      'field Cart.size',
      'property Cart.twice',
      'constructor Cart.init',
      'method Cart.total',
    ],
  },
  declarations: {
    'Tax.swift:rate[0]': {
      code: 'func rate(for year: Int, month: Int = 1) -> Int {\n    year + limit\n}',
      signature: 'func rate(for year: Int, month: Int = 1) -> Int',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['limit', ['Cart.swift:10 read', 'Tax.swift:1 declaration', 'Tax.swift:5 read']],
    shadowing: [
      'shadow@count',
      [
        'App.swift:7 declaration',
        'App.swift:8 read',
        'App.swift:8 read',
        'App.swift:10 read',
        'Tests/CartTests.swift:2 read unsure',
      ],
    ],
    'comments and strings': ['Tax.swift:rate[0]', ['Cart.swift:10 call', 'Tax.swift:4 declaration']],
    'written and constructed receivers': [
      'Cart.total',
      [
        'App.swift:3 call',
        'App.swift:5 call',
        'App.swift:5 call',
        'Cart.swift:7 declaration',
        'App.swift:4 call unsure',
      ],
    ],
    'a quoted name after a leading dot': ['Kind.default', ['Tax.swift:11 declaration', 'App.swift:9 read unsure']],
  },
  calls: {
    shadow: { callers: ['Tests/CartTests.swift CartTests.testTotal'], callees: [] },
    'Cart.total': { callers: ['App.swift run'], callees: ['Tax.swift rate', 'Tax.swift rate'] },
  },
  implementations: { Priced: ['Cart.swift Cart'], 'Priced.total': ['Cart.swift Cart.total'] },
  tests: { 'Tests/CartTests.swift': ['testTotal', 'addsUp'] },
};
