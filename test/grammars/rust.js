export default {
  project: `
    //- shop/Cargo.toml
    [package]
    name = "the-shop"
    //- shop/src/lib.rs
    #[macro_use]
    mod macros;
    pub mod cart;
    #[path = "levy.rs"]
    mod tax;
    pub use self::tax::{rate as tax_rate, LIMIT};
    //- shop/src/macros.rs
    macro_rules! rate {
        ($country:expr) => { $crate::tax::rate($country) };
    }
    //- shop/src/levy.rs
    pub const LIMIT: u32 = 10;

    /// The tax rate.
    /// By country.
    #[inline]
    pub fn rate(country: &str) -> u32 {
        println!("rate {LIMIT}"); // rate
        LIMIT
    }
    //- shop/src/cart/mod.rs
    mod item;
    pub use item::*;
    use crate::tax::{self, rate};

    pub trait Priced {
        fn total(&self) -> u32;
    }
    pub trait Taxed: Priced {}
    pub struct Cart {
        total: u32,
        pub items: Vec<Item>,
    }
    impl Cart {
        pub fn new() -> Option<Self> {
            Some(Cart { total: rate!(""), items: vec![] })
        }
        pub fn total(&self) -> u32 {
            let tax = tax::rate("");
            self.total + rate("") + tax
        }
    }
    pub enum Unit { Piece, Kilo { grams: u32 } }
    fn shadow(size: Option<u32>) {
        if let Some(size) = size { size } else { size };
        let size = size;
        drop(size);
    }
    #[cfg(test)]
    mod tests {
        use super::*;
        #[test]
        #[ignore]
        fn totals() { assert_eq!(Cart::new().unwrap().items.len(), super::super::LIMIT); }
        fn helper() {}
    }
    //- shop/src/cart/item.rs
    use super::Priced as HasPrice;
    pub struct Item;
    impl HasPrice for Item {
        fn total(&self) -> u32 { 1 }
    }
    //- app/Cargo.toml
    [package]
    name = "app"
    [dependencies]
    store = { package = "the-shop", path = "../shop" }
    //- app/src/main.rs
    use store::{cart::{Cart as Basket, Priced, Unit::*}, tax_rate};
    fn run(boxed: Box<Basket>) -> Option<u32> {
        let made = Basket::new()?;
        for item in made.items.iter() { item.total(); }
        assert!(boxed.total() > tax_rate(""));
        let _ = Piece;
        Some(made.total() + elsewhere().total())
    }
  `,
  outlines: {
    'shop/src/cart/mod.rs': [
      'module item',
      'interface Priced',
      'method Priced.total',
      'interface Taxed',
      'struct Cart',
      'field Cart.total',
      'field Cart.items',
      'method Cart.new',
      'method Cart.total',
      'enum Unit',
      'enumMember Unit.Piece',
      'enumMember Unit.Kilo',
      'field Unit.Kilo.grams',
      'function shadow',
      'module tests',
      'function tests.totals',
      'function tests.helper',
    ],
  },
  declarations: {
    'shop/src/levy.rs:rate': {
      code: '#[inline]\npub fn rate(country: &str) -> u32 {\n    println!("rate {LIMIT}"); // rate\n    LIMIT\n}',
      signature: 'pub fn rate(country: &str) -> u32',
      documentation: 'The tax rate.\nBy country.',
    },
  },
  references: {
    'across files': [
      'shop/src/levy.rs:LIMIT',
      [
        'shop/src/cart/mod.rs:33 read',
        'shop/src/levy.rs:1 declaration',
        'shop/src/levy.rs:7 read',
        'shop/src/levy.rs:8 read',
        'shop/src/lib.rs:6 import',
      ],
    ],
    shadowing: [
      'shadow@size',
      [
        'shop/src/cart/mod.rs:23 declaration',
        'shop/src/cart/mod.rs:24 read',
        'shop/src/cart/mod.rs:24 read',
        'shop/src/cart/mod.rs:25 read',
      ],
    ],
    'comments and strings': [
      'shop/src/levy.rs:rate',
      [
        'app/src/main.rs:1 import',
        'app/src/main.rs:5 call',
        'shop/src/cart/mod.rs:3 import',
        'shop/src/cart/mod.rs:18 call',
        'shop/src/cart/mod.rs:19 call',
        'shop/src/levy.rs:6 declaration',
        'shop/src/lib.rs:6 import',
        'shop/src/lib.rs:6 import',
        'shop/src/macros.rs:2 call',
      ],
    ],
    "a macro with a function's name": [
      'shop/src/macros.rs:rate',
      ['shop/src/cart/mod.rs:15 call', 'shop/src/macros.rs:1 declaration'],
    ],
    "a field with a method's name": [
      'shop/src/cart/mod.rs:10@total',
      ['shop/src/cart/mod.rs:10 declaration', 'shop/src/cart/mod.rs:15 read', 'shop/src/cart/mod.rs:19 read'],
    ],
    'written and constructed receivers': [
      'shop/src/cart/mod.rs:17@total',
      [
        'app/src/main.rs:5 call',
        'app/src/main.rs:7 call',
        'shop/src/cart/mod.rs:17 declaration',
        'app/src/main.rs:7 call unsure',
      ],
    ],
    'elements of a vector': [
      'Item.total',
      ['app/src/main.rs:4 call', 'shop/src/cart/item.rs:4 declaration', 'app/src/main.rs:7 call unsure'],
    ],
    'variants through a glob': ['Unit.Piece', ['app/src/main.rs:6 read', 'shop/src/cart/mod.rs:22 declaration']],
  },
  calls: {
    'Cart.new': {
      callers: ['app/src/main.rs run', 'shop/src/cart/mod.rs tests.totals'],
      callees: ['shop/src/macros.rs rate'],
    },
  },
  implementations: {
    'shop/src/cart/mod.rs:Priced': ['shop/src/cart/item.rs Item', 'shop/src/cart/mod.rs Taxed'],
    'Priced.total': ['shop/src/cart/item.rs Item.total'],
  },
  tests: { 'shop/src/cart/mod.rs': ['totals'] },
};
