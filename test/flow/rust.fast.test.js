// Calls that only the flow of values shows, in Rust.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('variables, generic parameters, closures and the values of blocks', (context) =>
  checkCalls(
    context,
    `
    //- Cargo.toml
    [package]
    name = "m"
    //- src/main.rs
    fn a() {}
    fn b() {}
    fn c() {}
    fn d() {}
    fn run<F: Fn()>(n: u8, f: F) { f() }
    fn pick(x: bool) -> fn() { if x { b } else { c } }
    fn boxed() -> Box<dyn Fn()> { Box::new(d) }
    fn main() { run(1, a); let g = pick(true); let k = |h: fn()| h(); k(g); boxed()(); }
  `,
    'run > a; main > run, pick, b, c, boxed, d',
  ));

test('fields, options, tuples and vectors', (context) =>
  checkCalls(
    context,
    `
    //- Cargo.toml
    [package]
    name = "m"
    //- src/main.rs
    fn a() {}
    fn b() {}
    fn c() {}
    fn d() {}
    fn e() {}
    struct Job { run: fn(), done: Option<fn()> }
    impl Job {
        fn new(run: fn()) -> Self { Self { run, done: Some(b) } }
        fn start(&self) { (self.run)() }
        fn finish(&self) { if let Some(f) = self.done { f() } }
    }
    fn pair() { let (_, f) = (1, c); match Some(f) { Some(g) => g(), None => {} } }
    fn list() { let mut all: Vec<fn()> = vec![d]; all.push(e); for f in all.iter() { f() } }
    fn main() { Job::new(a); }
  `,
    'Job.start > a; Job.finish > b; pair > c; list > d, e; main > Job.new',
  ));

test('operators and loops call their traits, and a namesake stays an ordinary method', (context) =>
  checkCalls(
    context,
    `
    //- Cargo.toml
    [package]
    name = "m"
    //- src/main.rs
    struct V;
    impl std::ops::Add for V { type Output = V; fn add(self, _: V) -> V { V } }
    struct Count;
    impl Iterator for Count { type Item = u8; fn next(&mut self) -> Option<u8> { None } }
    struct Bag;
    impl Bag { fn add(&self) {} }
    fn sum() { let _ = V {} + V {}; }
    fn walk() { for _ in (Count {}) {} }
    fn plain(n: u8, bag: Bag) -> u8 { bag.add(); n + 1 }
  `,
    'sum > V.add; walk > Count.next; plain > Bag.add',
    ['incoming V.add', 'incoming Count.next'],
  ));

test('a path to a method takes its receiver first, and a macro hides a call', (context) =>
  checkCalls(
    context,
    `
    //- Cargo.toml
    [package]
    name = "m"
    //- src/main.rs
    fn a() {}
    fn b() {}
    struct T;
    impl T { fn m(&self, f: fn()) { f() } }
    fn path() { T::m(&T, a); }
    fn hidden() { let f = b; assert!(f() == ()); }
  `,
    'path > T.m; T.m > a',
    ['incoming b', 'outgoing hidden'],
  ));
