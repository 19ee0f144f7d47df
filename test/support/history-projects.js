// Projects for the test of history. Each has files that its compiler leaves out, and a second branch.
// `names` are the words that are asked about, and `added` makes a declaration that uses one of them.

export const typescript = {
  names: 'Shop open isLate Cart total carts Box rate levy Priced shop',
  added: (name, used) => `export function ${name}() { return ${used}; }`,
  main: `
    //- tsconfig.json
    { "compilerOptions": { "strict": true, "lib": ["es2020"], "types": [] }, "include": ["src"] }
    //- src/types.ts
    export type Shop = { (url: string): void; open: () => Shop };
    export interface Priced { total(): number }
    //- src/index.ts
    import type { Shop } from './types';
    export function isLate() { return false; }
    export { rate as levy } from './cart';
    const make = (): Shop => null as never;
    const shop = make();
    export default shop;
    //- src/cart.ts
    import type { Priced } from './types';
    export function rate() { return 2; }
    export class Cart implements Priced {
      total() { return rate(); }
    }
    export class Box {
      total() { return 0; }
      open() {}
    }
    export const carts = [new Cart()];
    export const boxes = [new Box()];
    //- src/report.ts
    import { boxes, carts } from './cart';
    export function report() {
      boxes.forEach((one) => one.open());
      return [carts.map((one) => one.total()), boxes.map((one) => one.total())];
    }
    //- test/a.ts
    import shop, { isLate, levy } from '../src/index';
    export function a() { return [shop.open(), isLate(), levy()]; }
    //- test/b.ts
    import shop from '../src/index';
    export function b() { shop.open(); }
    //- test/c.ts
    import shop from '../src/index';
    export function c(thing: any) { shop.open(); thing.total(); }
    //- test/globals.d.ts
    declare const sample: import('../src/cart').Cart;
    //- test/d.ts
    export function d() { return sample.total(); }
    //- test/fake.ts
    import type { Priced } from '../src/types';
    export const fake: Priced = { total: () => 1 };
    export function check() { return fake.total(); }
    //- app/tsconfig.json
    { "compilerOptions": { "lib": ["es2020"], "types": [] } }
    //- app/main.ts
    import { boxes, carts, rate } from '../src/cart';
    export function main() { return [carts.map((one) => one.total()), boxes.map((one) => one.total()), rate()]; }
    //- scripts/sum.js
    import { carts } from '../src/cart';
    export function sum() { return carts.map((one) => one.total()); }
  `,
  other: `
    //- tsconfig.json
    { "compilerOptions": { "strict": true, "lib": ["es2020"], "types": [] }, "include": ["src", "test"] }
    //- src/extra/gift.ts
    import { Cart, carts } from '../cart';
    export class Gift extends Cart {
      total() { return carts.map((one) => one.total()).length; }
    }
    export function wrap(thing: any) { return thing.open(); }
    //- test/b.ts
    import { boxes } from '../src/cart';
    export function b() { boxes.forEach((one) => one.open()); }
  `,
};

export const python = {
  names: 'Cart total carts Box rate levy',
  added: (name, used) => `def ${name}():\n    return ${used}`,
  main: `
    //- pyrightconfig.json
    { "include": ["shop"] }
    //- shop/__init__.py
    from .cart import rate as levy
    //- shop/cart.py
    def rate():
        return 2
    class Cart:
        def total(self):
            return rate()
    class Box:
        def total(self):
            return 0
    carts = [Cart()]
    //- shop/report.py
    from .cart import Box, carts
    def report():
        return [one.total() for one in carts], Box().total()
    //- tests/test_cart.py
    from shop import levy
    from shop.cart import Cart, carts
    def test_sum():
        assert Cart().total() == levy()
    def test_all():
        assert [one.total() for one in carts]
  `,
  other: `
    //- shop/gift.py
    from .cart import Cart, rate
    class Gift(Cart):
        def total(self):
            return rate()
    //- shop/report.py
    def report(thing):
        return thing.total()
  `,
};

export const go = {
  names: 'Cart Total Carts Box Rate',
  added: (name, used) => `func ${name}() { _ = ${used} }`,
  main: `
    //- go.mod
    module example.com/shop

    go 1.19
    //- cart.go
    package shop

    func Rate() int { return 2 }

    type Cart struct{}

    func (Cart) Total() int { return Rate() }

    type Box struct{}

    func (Box) Total() int { return 0 }

    var Carts = map[int]Cart{}
    //- cart_windows.go
    package shop

    func windows() int { return Carts[0].Total() }
    //- cart_test.go
    package shop

    func check() int { return Carts[0].Total() + Box{}.Total() }
    //- report/report.go
    package report

    import "example.com/shop"

    func Report() int { return shop.Carts[0].Total() + shop.Rate() }
  `,
  other: `
    //- gift/gift.go
    package gift

    import "example.com/shop"

    func Wrap() int { return shop.Carts[1].Total() }
    //- cart_test.go
    //go:build slow

    package shop

    func check() int { return Carts[0].Total() }
  `,
};

export const rust = {
  names: 'Cart total make Crate rate',
  added: (name, used) => `pub fn ${name}() { let _ = ${used}; }`,
  main: `
    //- Cargo.toml
    [package]
    name = "shop"
    version = "0.1.0"
    edition = "2021"
    //- src/lib.rs
    pub mod cart;
    pub mod report;
    //- src/cart.rs
    pub fn rate() -> u8 { 2 }
    pub struct Cart;
    impl Cart {
        pub fn total(&self) -> u8 { rate() }
    }
    pub struct Crate;
    impl Crate {
        pub fn total(&self) -> u8 { 0 }
    }
    pub fn make() -> (Cart, Crate) { (Cart, Crate) }
    //- src/report.rs
    use crate::cart::make;
    pub fn report() -> u8 { make().0.total() + make().1.total() }
    #[cfg(windows)]
    pub fn windows() -> u8 { make().0.total() }
    //- src/gift.rs
    pub fn wrap() -> u8 { crate::cart::make().0.total() }
  `,
  other: `
    //- src/lib.rs
    pub mod cart;
    pub mod gift;
    pub mod extra;
    //- src/extra.rs
    pub fn extra() -> u8 { crate::cart::make().1.total() + crate::cart::rate() }
  `,
};
