// Calls that only the flow of values shows, in Go.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('variables, parameters, closures and method values', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    type T struct{}
    func (t *T) m() {}
    func a() {}
    func b() {}
    func run(n, k int, f func()) { defer f() }
    func pick() func() { return b }
    func main() {
      t := &T{}
      run(1, 2, a)
      g := t.m
      go g()
      func() { pick()() }()
    }
  `,
    'run > a; main > run, T.m, pick, b',
  ));

test('struct literals, by name and by position, with and without their type', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    type Job struct { name string; run func(); stop func() }
    func a() {}
    func b() {}
    func c() {}
    func d() {}
    func e() {}
    var jobs = []Job{{"x", b, c}, {stop: d}}
    func made() *Job { j := &Job{run: a}; j.stop = e; return j }
    func start(j *Job) { j.run() }
    func stop() { for _, j := range jobs { j.stop() } }
  `,
    'start > a, b; stop > c, d, e?',
    ['incoming e', 'outgoing stop'],
  ));

test('maps, slices, channels and tables of tests', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    func a() {}
    func b() {}
    func c() {}
    func d() {}
    func e() {}
    const key = "k"
    var table = map[string]func(){"a": a, key: e}
    var hooks []func()
    func add(fs ...func()) { hooks = append(hooks, fs...) }
    func fire() { for _, h := range hooks { h() } }
    func look(k string) { if f, ok := table[k]; ok { f() } }
    func queue() { ch := make(chan func(), 1); ch <- c; (<-ch)() }
    func cases() { for _, tt := range []struct{ n int; f func() }{{n: 1, f: d}} { tt.f() } }
    func main() { add(b) }
  `,
    'fire > b; look > a, e; queue > c; cases > d; main > add',
  ));

test('several results, named results and named function types', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    type T struct{}
    type Handler func()
    func a() {}
    func b() {}
    func c() {}
    func open() (*T, func()) { return &T{}, a }
    func named() (n int, f func()) { f = b; return }
    func serve(h Handler) { h() }
    func first() { _, done := open(); done() }
    func second() { _, f := named(); f() }
    func main() { serve(Handler(c)) }
  `,
    'first > open, a; second > named, b; serve > c; main > serve',
  ));

test('a receiver gets its type from a second result, through embedding', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    type Base struct{}
    func (Base) Close() {}
    type File struct{ Base }
    type Other struct{}
    func (Other) Close() {}
    func open() (int, *File) { return 0, new(File) }
    func main() { _, f := open(); f.Close() }
  `,
    'main > open, Base.Close',
  ));

test('a write through a pointer is not followed, and says so', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    func a() {}
    func set(p *func()) { *p = a }
    func main() { var f func(); set(&f); f() }
  `,
    'main > set',
    ['incoming a', 'outgoing main'],
  ));

test('a method that is named through its type takes its receiver first', (context) =>
  checkCalls(
    context,
    `
    //- go.mod
    module example.com/m
    //- main.go
    package main
    type T struct{}
    func (t T) m(f func()) { f() }
    func a() {}
    func main() { T.m(T{}, a) }
  `,
    'main > T.m; T.m > a',
  ));

test('one call gives several arguments', (context) =>
  checkCalls(
    context,
    `
    //- main.go
    package main
    func a() {}
    func b() {}
    func c() {}
    func two() (func(), func()) { return a, b }
    func list() []func() { return []func(){c, c} }
    func take(first func(), second func()) { second() }
    func keep(all []func(), more ...func()) { more[0]() }
    func main() { take(two()); keep(list()); keep(nil, a) }
  `,
    'take > b; keep > a; main > take, two, keep, list',
  ));
