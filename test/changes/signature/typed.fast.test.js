import { test } from 'vitest';
import { session } from '../../support/session.js';
import { expectChange, expectForce, sideOf } from '../../support/signatures.js';

test.for([
  [
    'Go: splits and joins shared types',
    { locate: 'f', parameters: 'a, s, b, rest' },
    `
    //- a.go
    package p

    func f(⟦a, b int, s string→a int, s string, b int⟧, rest ...int) {
    	f(1, ⟦2, ""→"", 2⟧, rest...)
    	f(
    		1,
    ⟦		2, // two
    		"",
    →		"",
    		2, // two
    ⟧	)
    }`,
  ],
  [
    'Go: changes an interface with its implementations',
    { locate: 'Box.Area', parameters: 'unit string, k int', values: { unit: '"m"' } },
    `
    //- a.go
    package p

    type Shape interface{ Area(⟦→string, ⟧int) int }
    type Box struct{}
    type Dot struct{}

    func (b Box) Area(⟦→unit string, ⟧k int) int { return k }
    func (d *Dot) Area(⟦→unit string, ⟧_ int) int { return 0 }
    func all(s Shape) int { return s.Area(⟦→"m", ⟧1) + Box{}.Area(⟦→"m", ⟧2) + Box.Area(Box{}, ⟦→"m", ⟧3) }`,
  ],
  [
    'Rust: changes a trait, paths and macros',
    { locate: 'Shape.area', parameters: 'b, n', renamed: { a: 'n' } },
    `
    //- Cargo.toml
    [package]
    name = "p"
    //- src/lib.rs
    pub trait Shape { fn area(&self, ⟦a: u8, b: bool→b: bool, n: u8⟧) -> u8; }
    pub struct Dot { a: u8 }
    impl Shape for Dot {
        #[inline]
        fn area(&self, ⟦mut a: u8, _: bool→_: bool, mut n: u8⟧) -> u8 { println!("{⟦a→n⟧}"); Dot { ⟦a→a: n⟧ }.a }
    }
    pub fn all(dot: Dot) {
        Shape::area(&dot, ⟦1, true→true, 1⟧);
        assert_eq!(dot.area(⟦1, true→true, 1⟧), 1);
    }`,
  ],
  [
    'Java: changes one overload with its overrides',
    { locate: 'A.java:3', parameters: 'String b, long a' },
    `
    //- A.java
    class A {
      /** @param a One. */
      void m(⟦final int a, String b→String b, final long a⟧) { m(a); }
      void m(long a) { m(⟦1, "x"→"x", 1⟧); }
    }
    class B extends A {
      @Override
      void m(⟦int x, String y→String y, long x⟧) { super.m(⟦x, y→y, x⟧); }
    }`,
  ],
  [
    'Java: changes one constructor',
    { locate: 'A.java:2', parameters: 'b, int a, more' },
    `
    //- A.java
    class A {
      A(⟦int a, String b→String b, int a⟧, int... more) {}
      A() { this(⟦1, "x"→"x", 1⟧, 2); }
      static A make() { return new A(⟦1, "x"→"x", 1⟧) {}; }
    }
    class B extends A { B() { super(⟦1, "x"→"x", 1⟧); new A(); } }`,
  ],
])('%s', async ([, params, project], context) => {
  await expectChange(await session(context, sideOf(project, 'old')), project, params);
});

test.for([
  [
    'Go: a variable that would be unused, and several results',
    { locate: 'f', parameters: 'a int' },
    `
    //- a.go
    package p

    func f(a⟦, b→⟧ int) {}
    func g() (int, int) {
    	n := 1
    	f(1⟦, n→⟧) // !! nothing else uses n
    	f(g()) // !! do not fit
    	return 1, 2
    }`,
  ],
  [
    'Rust: a value that would be moved first',
    { locate: 'f', parameters: 'b, a' },
    `
    //- lib.rs
    fn f(⟦a: usize, b: String→b: String, a: usize⟧) {
        f(⟦b.len(), b→b, b.len()⟧) // !! move or borrow
    }`,
  ],
  [
    'Java: an overload that a call would go to',
    { locate: 'A.java:2', parameters: 'long a' },
    `
    //- A.java
    class A {
      void m(long a⟦, int b→⟧) { m(1⟦, 2→⟧); } // !! another overload
      void m(int a) {}
    }`,
  ],
  [
    'Go: the name of the receiver',
    { locate: 'T.m', parameters: 't int' },
    `
    //- a.go
    package p

    type T struct{}

    func (t T) m(⟦→t int⟧) {} // !! means something else`,
  ],
  [
    'Java: a lambda',
    { locate: 'Task.run', parameters: 'int n' },
    `
    //- Task.java
    interface Task {
      void run(⟦→int n⟧); // !! lambda
      Task NONE = () -> {};
    }`,
  ],
  [
    'Java: an implicit call of a constructor',
    { locate: 'A.java:1:11', parameters: 'int n' },
    `
    //- A.java
    class A { A(⟦→int n⟧) {} }
    class B extends A {} // !! without a list`,
  ],
])('%s needs force', async ([, params, project], context) => {
  await expectForce(await session(context, sideOf(project, 'old')), project, params);
});
