import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { doubts, moved, refused } from '../../support/moves.js';
import { need } from '../../support/servers.js';
import { session } from '../../support/session.js';

const needProgram = (context, name, flag) => need(context, name, spawnSync(name, [flag]).status === 0);

const GO = `
  //- go.mod
  module example.com/shop

  go 1.19
  //- tax/tax.go
  // Package tax knows the rates.
  package tax

  import (
  \t"fmt"
  \t"strings"
  )

  // Region is a place.
  type Region struct{ Name string }

  func (r Region) String() string { return strings.ToUpper(r.Name) }

  func Rate(r Region) string { return fmt.Sprint(r, base) }

  func Double(r Region) string { return Rate(r) + Rate(r) }

  func Twice() string { return Double(Region{}) }

  const base = 2
  //- main.go
  package main

  import "example.com/shop/tax"

  func main() { println(tax.Rate(tax.Region{Name: "eu"})) }
`;

test('Go: a package takes the name of its folder, and declarations get their imports', async (context) => {
  needProgram(context, 'go', 'version');
  const lsap = await session(context, GO);
  const move = (params) => moved(lsap, params, 'go vet ./...');
  expect(await move({ path: 'tax', to: 'internal/vat' })).toMatchInlineSnapshot(`
    "
    //- internal/vat/tax.go
    // Package vat knows the rates.
    package vat

    import (
    	"fmt"
    	"strings"
    )

    // Region is a place.
    type Region struct{ Name string }

    func (r Region) String() string { return strings.ToUpper(r.Name) }

    func Rate(r Region) string { return fmt.Sprint(r, base) }

    func Double(r Region) string { return Rate(r) + Rate(r) }

    func Twice() string { return Double(Region{}) }

    const base = 2
    //- main.go
    package main

    import "example.com/shop/internal/vat"

    func main() { println(vat.Rate(vat.Region{Name: "eu"})) }
    //- tax/tax.go is gone
    "
  `);
  expect(await move({ locate: 'tax/tax.go:Region', to: 'tax/region.go' })).toMatchInlineSnapshot(`
    "
    //- tax/region.go
    package tax

    import "strings"

    // Region is a place.
    type Region struct{ Name string }

    func (r Region) String() string { return strings.ToUpper(r.Name) }
    //- tax/tax.go
    // Package tax knows the rates.
    package tax

    import (
    	"fmt"
    )

    func Rate(r Region) string { return fmt.Sprint(r, base) }

    func Double(r Region) string { return Rate(r) + Rate(r) }

    func Twice() string { return Double(Region{}) }

    const base = 2
    "
  `);
  expect(await move({ locate: 'tax/tax.go:Region', to: 'geo/region.go' })).toMatchInlineSnapshot(`
    "
    //- geo/region.go
    package geo

    import "strings"

    // Region is a place.
    type Region struct{ Name string }

    func (r Region) String() string { return strings.ToUpper(r.Name) }
    //- main.go
    package main

    import (
    	"example.com/shop/geo"
    	"example.com/shop/tax"
    )

    func main() { println(tax.Rate(geo.Region{Name: "eu"})) }
    //- tax/tax.go
    // Package tax knows the rates.
    package tax

    import (
    	"fmt"

    	"example.com/shop/geo"
    )

    func Rate(r geo.Region) string { return fmt.Sprint(r, base) }

    func Double(r geo.Region) string { return Rate(r) + Rate(r) }

    func Twice() string { return Double(geo.Region{}) }

    const base = 2
    "
  `);
});

test('Go: what the compiler would reject is refused', async (context) => {
  const lsap = await session(context, GO);
  expect(await refused(lsap, { locate: 'tax/tax.go:Rate', to: 'geo/rate.go' })).toMatch('base is not exported');
  expect(await refused(lsap, { locate: 'tax/tax.go:Double', to: 'geo/rate.go' })).toMatch(
    'import cycle tax -> geo -> tax',
  );
  expect(await refused(lsap, { path: 'tax/tax.go', to: 'tax/tax_linux.go' })).toMatch('compiled in other builds');
  expect(await refused(lsap, { path: 'tax', to: 'a/internal/tax' })).toMatch('which is internal');
});

test('Rust: modules and items keep every path to them working', async (context) => {
  needProgram(context, 'rustc', '--version');
  const lsap = await session(
    context,
    `
    //- Cargo.toml
    [package]
    name = "shop"
    edition = "2021"
    //- src/main.rs
    mod cart;
    /// Taxes.
    mod tax;

    const BASE: u32 = 2;

    fn main() {
        println!("{}", cart::total() + tax::rate());
    }
    //- src/tax.rs
    use std::collections::HashMap;

    mod eu;

    #[derive(Default)]
    struct Table {
        rates: HashMap<u32, u32>,
    }

    impl Table {
        fn size(&self) -> u32 {
            self.rates.len() as u32
        }
    }

    pub(crate) fn rate() -> u32 {
        super::BASE + eu::RATE + Table::default().size()
    }
    //- src/tax/eu.rs
    pub(super) const RATE: u32 = 1;
    //- src/cart.rs
    use crate::{tax::rate, BASE};

    pub fn total() -> u32 {
        rate() + crate::tax::rate() + BASE
    }
    `,
  );
  const move = (params) => moved(lsap, params, 'rustc --edition 2021 --emit metadata --out-dir target src/main.rs');
  expect(await move({ path: 'src/tax.rs', to: 'src/vat.rs' })).toMatchInlineSnapshot(`
    "
    //- src/cart.rs
    use crate::{vat::rate, BASE};

    pub fn total() -> u32 {
        rate() + crate::vat::rate() + BASE
    }
    //- src/main.rs
    mod cart;
    /// Taxes.
    mod vat;

    const BASE: u32 = 2;

    fn main() {
        println!("{}", cart::total() + vat::rate());
    }
    //- src/vat.rs is src/tax.rs
    //- src/vat/eu.rs is src/tax/eu.rs
    "
  `);
  expect(await move({ path: 'src/tax.rs', to: 'src/money/tax.rs' })).toMatchInlineSnapshot(`
    "
    //- src/cart.rs
    use crate::{money::tax::rate, BASE};

    pub fn total() -> u32 {
        rate() + crate::money::tax::rate() + BASE
    }
    //- src/main.rs
    mod cart;
    mod money;

    const BASE: u32 = 2;

    fn main() {
        println!("{}", cart::total() + crate::money::tax::rate());
    }
    //- src/money/mod.rs
    /// Taxes.
    pub(crate) mod tax;
    //- src/money/tax.rs
    use std::collections::HashMap;

    mod eu;

    #[derive(Default)]
    struct Table {
        rates: HashMap<u32, u32>,
    }

    impl Table {
        fn size(&self) -> u32 {
            self.rates.len() as u32
        }
    }

    pub(crate) fn rate() -> u32 {
        crate::BASE + eu::RATE + Table::default().size()
    }
    //- src/money/tax/eu.rs is src/tax/eu.rs
    //- src/tax.rs is gone
    "
  `);
  expect(await move({ locate: 'src/tax.rs:Table', to: 'src/table.rs' })).toMatchInlineSnapshot(`
    "
    //- src/main.rs
    mod cart;
    /// Taxes.
    mod tax;
    mod table;

    const BASE: u32 = 2;

    fn main() {
        println!("{}", cart::total() + tax::rate());
    }
    //- src/table.rs
    use std::collections::HashMap;

    #[derive(Default)]
    pub(crate) struct Table {
        pub(crate) rates: HashMap<u32, u32>,
    }

    impl Table {
        pub(crate) fn size(&self) -> u32 {
            self.rates.len() as u32
        }
    }
    //- src/tax.rs
    use crate::table::Table;

    mod eu;

    pub(crate) fn rate() -> u32 {
        super::BASE + eu::RATE + Table::default().size()
    }
    "
  `);
  expect(await move({ locate: 'src/tax.rs:rate', to: 'src/cart.rs' })).toMatchInlineSnapshot(`
    "
    //- src/cart.rs
    use crate::{BASE};
    use crate::tax::eu;
    use crate::tax::Table;

    pub fn total() -> u32 {
        rate() + crate::cart::rate() + BASE
    }

    pub(crate) fn rate() -> u32 {
        crate::BASE + eu::RATE + Table::default().size()
    }
    //- src/main.rs
    mod cart;
    /// Taxes.
    mod tax;

    const BASE: u32 = 2;

    fn main() {
        println!("{}", cart::total() + crate::cart::rate());
    }
    //- src/tax.rs
    use std::collections::HashMap;

    pub(crate) mod eu;

    #[derive(Default)]
    pub(crate) struct Table {
        rates: HashMap<u32, u32>,
    }

    impl Table {
        pub(crate) fn size(&self) -> u32 {
            self.rates.len() as u32
        }
    }
    //- src/tax/eu.rs
    pub(crate) const RATE: u32 = 1;
    "
  `);
  expect(await refused(lsap, { path: 'src/tax.rs', to: 'other/tax.rs' })).toMatch('outside the crate');
});

test('Java: a class changes its package, and all who shared one import it', async (context) => {
  needProgram(context, 'javac', '-version');
  const lsap = await session(
    context,
    `
    //- src/shop/Tax.java
    package shop;

    import java.util.List;

    public class Tax {
        public static int rate(Cart cart) { return 1; }
    }

    class Table {
        List<Integer> rates;
    }
    //- src/shop/Cart.java
    package shop;

    public class Cart {
        int total = Tax.rate(this);
    }
    //- src/shop/Till.java
    package shop;

    public class Till {
        int sum = new Cart().total;
    }
    //- src/app/Main.java
    package app;

    import static shop.Tax.rate;

    import shop.*;

    class Main {
        int a = rate(new Cart()) + Tax.rate(null) + shop.Tax.rate(null);
        String name = "shop.Tax";
    }
    `,
  );
  const move = (params) => moved(lsap, params, 'javac -J-XX:TieredStopAtLevel=1 -d target $(find src -name "*.java")');
  expect(await move({ locate: 'src/shop/Tax.java:Tax', to: 'src/shop/money/Tax.java' })).toMatchInlineSnapshot(`
    "
    //- src/app/Main.java
    package app;

    import static shop.money.Tax.rate;

    import shop.*;
    import shop.money.Tax;

    class Main {
        int a = rate(new Cart()) + Tax.rate(null) + shop.money.Tax.rate(null);
        String name = "shop.money.Tax";
    }
    //- src/shop/Cart.java
    package shop;

    import shop.money.Tax;

    public class Cart {
        int total = Tax.rate(this);
    }
    //- src/shop/Tax.java is gone
    //- src/shop/money/Tax.java
    package shop.money;

    import java.util.List;
    import shop.Cart;

    public class Tax {
        public static int rate(Cart cart) { return 1; }
    }

    class Table {
        List<Integer> rates;
    }
    "
  `);
  expect(await move({ path: 'src/shop', to: 'src/store' })).toMatchInlineSnapshot(`
    "
    //- src/app/Main.java
    package app;

    import static store.Tax.rate;
    import store.Cart;
    import store.Tax;

    class Main {
        int a = rate(new Cart()) + Tax.rate(null) + store.Tax.rate(null);
        String name = "store.Tax";
    }
    //- src/shop/Cart.java is gone
    //- src/shop/Tax.java is gone
    //- src/shop/Till.java is gone
    //- src/store/Cart.java
    package store;

    public class Cart {
        int total = Tax.rate(this);
    }
    //- src/store/Tax.java
    package store;

    import java.util.List;

    public class Tax {
        public static int rate(Cart cart) { return 1; }
    }

    class Table {
        List<Integer> rates;
    }
    //- src/store/Till.java
    package store;

    public class Till {
        int sum = new Cart().total;
    }
    "
  `);
  expect(await move({ locate: 'src/shop/Tax.java:Table', to: 'src/shop/Table.java' })).toMatchInlineSnapshot(`
    "
    //- src/shop/Table.java
    package shop;

    import java.util.List;

    class Table {
        List<Integer> rates;
    }
    //- src/shop/Tax.java
    package shop;

    public class Tax {
        public static int rate(Cart cart) { return 1; }
    }
    "
  `);
  expect(await doubts(lsap, { path: 'src/shop/Till.java', to: 'src/app' })).toMatchInlineSnapshot(`
    [
      "src/shop/Till.java:4 this is not public, and would be used from another package",
    ]
  `);
  expect(await refused(lsap, { path: 'src/shop/Tax.java', to: 'src/shop/Vat.java' })).toMatch('Use rename');
});

test('Rust: the import of an item that only some builds have gets its condition', async (context) => {
  const lsap = await session(context, {
    'Cargo.toml': '[package]\nname = "shop"\nedition = "2021"\n',
    'src/lib.rs': 'fn rate() {\n    #[cfg(windows)]\n    wide();\n}\n\n#[cfg(windows)]\nfn wide() {}\n',
  });
  expect(await moved(lsap, { locate: 'src/lib.rs:rate', to: 'src/tax.rs' })).toMatch(
    '#[cfg(windows)]\nuse crate::wide;',
  );
});
