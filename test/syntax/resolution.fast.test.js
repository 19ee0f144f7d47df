// One small project for each kind of reference that is easy to get wrong.
import { test } from 'vitest';
import { checkReferences } from '../support/check.js';

const cases = {
  'TypeScript: a type apart from the value of its name': `
    //- error.ts
    export interface «Late» {}
    export const Late: new () => ‹Late› = make();
    //- app.ts
    import { ‹Late› } from './error';
    const late: ‹Late› = new Late();
  `,
  "TypeScript: a callback's parameter, typed by the function that takes it": `
    //- a.ts
    class Sink { «next»() {} }
    class Other { next() {} }
    type Listener = (other: Other, sink: Sink) => void;
    class Stream { constructor(start: (this: Other, sink: Sink) => void) {} }
    function operate(count: number, init: (other: Other, sink: Sink) => void) {}
    function listen(listener: Listener) {}
    new Stream((sink) => sink.‹next›());
    operate(1, (a, b) => [a.next(), b.‹next›()]);
    listen(function (a, b) { b.‹next›(); });
    library((a) => a.⟨next⟩());
  `,
  'TypeScript: elements, destructuring and instanceof': `
    //- a.ts
    class Item { «push»() {} }
    function run(items: Item[], holder: { item: unknown }, box: Box, other) {
      items.push();
      items[0].‹push›();
      for (const item of items) item.‹push›();
      items.forEach((item) => item.‹push›());
      const { kept } = box;
      kept.‹push›();
      if (other instanceof Item) other.‹push›();
      else other.⟨push⟩();
    }
    interface Box { kept: Item }
  `,
  'TypeScript: members that share a base': `
    //- a.ts
    interface Priced { ‹total›(): number }
    class Cart implements Priced { «total»() { return 1; } }
    class Item implements Priced { ‹total›() { return 1; } }
    class Apart { total() { return 1; } }
    new Item().‹total›(), new Apart().total();
  `,
  'TypeScript: `this` in an object literal, outside its methods': `
    //- a.ts
    class Clock {
      «flush»() {}
      helpers() {
        // The literal may be given as a Clock, so its own key stays undecided.
        return { ⟨flush⟩: this.‹flush›.bind(this), later: () => this.‹flush›(), own() { this.⟨flush⟩(); } };
      }
    }
  `,
  "TypeScript: a literal's method may implement an interface's, but not a class's alone": `
    //- a.ts
    interface Observer { «next»(): void }
    class Subject implements Observer { ‹next›() {} }
    class Apart { next() {} }
    watch({ ⟨next⟩() {} }, { ⟨next⟩: () => {} });
  `,
  "TypeScript: a class's own method is not a literal's": `
    //- a.ts
    class Cursor { «next»() {} }
    watch({ next() {} });
  `,
  'TypeScript: a typed `this`, a prototype, and what is taken off a list': `
    //- a.ts
    class Action { «run»() {} }
    class Queue {
      run(actions: Action[]) {
        actions.shift()!.‹run›(), actions.pop()?.‹run›();
        Action.prototype.‹run›, Queue.prototype.run;
        return function (this: Action) { return () => this.‹run›(); };
      }
    }
  `,
  "Rust: a trait's method on a library's type": `
    //- Cargo.toml
    [package]
    name = "a"
    //- src/lib.rs
    trait Address { fn «grow»(self) -> Self; }
    impl Address for u64 { fn ‹grow›(self) -> Self { self } }
    fn run(start: u64) -> u64 { start.⟨grow⟩() }
  `,
  'Python: results, elements and isinstance': `
    //- a.py
    class Item:
        def «pop»(self): ...
    def make():
        return Item()
    def run(items: list[Item], other):
        make().‹pop›(), items.pop(), [item.‹pop›() for item in items]
        if isinstance(other, Item):
            other.‹pop›()
        return isinstance(other, Item) and other.‹pop›() or other.⟨pop⟩()
  `,
  'Python: an inherited attribute that a subclass assigns': `
    //- a.py
    class File:
        «size» = 0
    class Upload(File):
        def __init__(self):
            self.‹size› = 1
        def empty(self):
            return self.‹size›
  `,
  'Python: __all__ that is added to': `
    //- a.py
    def «rate»(): ...
    __all__ = other + ['‹rate›']
    __all__ += ['‹rate›']
    names = ['rate']
  `,
  "Go: a parameter with its package's name, and a versioned path": `
    //- go.mod
    module example.com/shop/v2
    //- token.go
    package shop
    type «Token» int
    //- app/app.go
    package app
    import "example.com/shop/v2"
    func run(shop shop.‹Token›, next func(shop shop.‹Token›) shop.‹Token›) shop.‹Token› { return shop }
    //- dot/dot.go
    package dot
    import . "example.com/shop/v2"
    var keys = map[‹Token›]int{‹Token›(1): 1}
    var named = Named{Token: 1}
    type Named struct{ Token int }
  `,
  'Go: a call through an interface is a use of each method that fits it': `
    //- a.go
    package a
    type Node interface{ Pos() int }
    type Sized interface{ Pos() string }
    type Leaf struct{}
    type Leaves []Leaf
    func (Leaf) «Pos»() int { return 0 }
    func run(node Node, sized Sized, all Leaves) { node.‹Pos›(); sized.Pos(); all[0].‹Pos›() }
  `,
  'Rust: a macro reaches only the modules below it': `
    //- src/lib.rs
    mod inner;
    fn outside() { write!(); }
    //- src/inner.rs
    macro_rules! «write» { () => {}; }
    mod below;
    //- src/inner/below.rs
    fn inside() { ‹write›!(); vec![‹write›!()]; }
  `,
  "Rust: an exported macro is at its crate's root": `
    //- a/Cargo.toml
    [package]
    name = "a"
    //- a/src/lib.rs
    mod inner;
    //- a/src/inner.rs
    #[macro_export]
    macro_rules! «shout» { () => {}; }
    //- b/src/main.rs
    use a::‹shout›;
    fn main() { a::‹shout›!(); ‹shout›!(); }
  `,
  "Rust: a function with its module's name, and a glob that brings only what is public": `
    //- src/lib.rs
    mod hidden;
    mod nest { pub mod parse; }
    use hidden::*;
    use nest::parse::*;
    fn run() { ‹parse›(); nest::parse::‹parse›(); }
    //- src/hidden.rs
    fn parse() {}
    //- src/nest/parse.rs
    pub fn «parse»() { crate::nest::parse::‹parse›(); super::parse::‹parse›(); }
  `,
  "Rust: a trait's method, through bounds and implementations": `
    //- src/lib.rs
    trait Reader { fn «read»(&self); }
    struct Both;
    struct File;
    impl Both { fn read(&self) {} }
    impl Reader for Both { fn ‹read›(&self) { Both::read(self) } }
    impl Reader for File { fn ‹read›(&self) {} }
    fn run<A: Reader, B>(a: A, b: &B, c: Option<&dyn Reader>, d: File) where B: Reader {
        a.‹read›(); b.‹read›(); d.‹read›();
        c.map(|one| one.‹read›());
        if let Some(one) = c { one.‹read›() }
    }
  `,
  'Rust: imports of the first edition start at the root': `
    //- Cargo.toml
    [package]
    name = "old"
    //- src/lib.rs
    mod cart;
    mod tax;
    //- src/tax.rs
    pub fn «rate»() {}
    //- src/cart.rs
    use tax::‹rate›;
  `,
  'Rust: alternatives of one pattern bind one variable': `
    //- src/lib.rs
    fn run(size: Unit) { match size { A(«size») | B { ‹size›, .. } if ‹size› > 0 => ‹size›, _ => size } }
  `,
  'C: a definition under a condition yields to one without': `
    //- api.h
    #ifndef API_H
    #define API_H
    #ifdef __cplusplus
    extern "C" {
    #endif
    typedef int Symbol;
    #ifdef __cplusplus
    }
    #endif
    #endif
    //- fallback.h
    #ifndef API_H
    typedef int «Symbol»;
    #endif
    //- both.c
    #include "api.h"
    #include "fallback.h"
    Symbol first;
    //- alone.c
    #include "fallback.h"
    ‹Symbol› second;
  `,
  'C++: a class behind an export macro': `
    //- cart.hpp
    #define SHOP_API
    class SHOP_API Cart { public: SHOP_INLINE static int «total»(); };
    class VISIBLE Big final : public Cart {};
    int run(Big big) { return big.‹total›(); }
  `,
  'C: a macro that marks declarations': `
    //- cart.h
    #define «SHOP_API» extern
    /* SHOP_API marks what is public. */
    ‹SHOP_API› int total(void);
  `,
  'Rust: a const trait': `
    //- src/lib.rs
    pub const trait Priced { fn «total»(&self); }
    impl const Priced for Cart { fn ‹total›(&self) {} }
  `,
  'TypeScript: what is taken from a module that is loaded at run time is unsure': `
    //- hub.ts
    export class «Hub» {}
    //- a.ts
    const [{ ⟨Hub⟩ }] = await Promise.all([import('./hub.js')]);
    import('./hub').then((loaded) => loaded.⟨Hub⟩);
    //- b.ts
    const { Hub } = globalThis.other;
  `,
  'C: a tag apart from its typedef': `
    //- node.h
    typedef struct «node» { struct ‹node› *next; } node;
    //- a.c
    #include "node.h"
    node *first(struct ‹node› *node);
  `,
  'C: a static function in a header reaches the files that include it': `
    //- util.h
    static inline int «least»(int a) { return a; }
    //- all.h
    #include "util.h"
    //- a.c
    #include "all.h"
    int a(void) { return ‹least›(1); }
    //- b.c
    static int least(int a) { return least(a); }
  `,
};

test.for(Object.entries(cases))('%s', ([, project], context) => checkReferences(context, project));

test('an alias of an object type is visible in its file without being exported', (context) =>
  checkReferences(
    context,
    `
    //- a.ts
    type Header/*target*/<T> = { value: T };
    export const read = (header: Header/*use*/<string>) => header.value;
    `,
  ));
