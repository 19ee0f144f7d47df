// Calls that only the flow of values shows, in Python.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('an assignment passes a function on, and a later one replaces it', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def c(): pass
    def main():
        x = y = a
        x()
        x = c
        x = b
        x()
    def loop():
        f = a
        while True:
            f()
            f = c
  `,
    'main > a, b; loop > a, c',
  ));

test('unpacking keeps the positions apart', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def c(): pass
    def pair(): return a, (b, c)
    def first():
        x, _ = pair()
        x()
    def last():
        _, (y, z) = pair()
        z()
  `,
    'first > pair, a; last > pair, c',
  ));

test('arguments reach parameters by position, name, default and spread', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def c(): pass
    def d(): pass
    def e(): pass
    def run(first, second=c, *, third=None):
        second()
    def relay(*args, **named):
        run(*args, **named)
    def main():
        run(e, a)
        run(e, third=e, second=b)
        relay(e, d)
  `,
    'run > a, b, c, d; relay > run; main > run, relay',
  ));

test('a function that hands back its argument gives each caller its own', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def same(x): return x
    def one(): same(a)()
    def two(): same(b)()
  `,
    'one > same, a; two > same, b',
  ));

test('closures and generators', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def make(f):
        def inner():
            f()
        return inner
    def many():
        yield b
    def main():
        make(a)()
        for f in many():
            f()
  `,
    'make.inner > a; main > make, make.inner, many, b',
  ));

test('lists and tables', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def b(): pass
    def c(): pass
    def d(): pass
    TABLE = {"a": a, "b": b}
    HOOKS = []
    def add(hook): HOOKS.append(hook)
    def one(): TABLE["a"]()
    def any_(key): TABLE.get(key)()
    def every():
        for key, f in TABLE.items(): f()
    def fire(): [hook() for hook in sorted(HOOKS)]
    def main():
        add(c)
        TABLE["d"] = d
  `,
    'one > a; any_ > a, b, d; every > a, b, d; fire > c; main > add',
  ));

test('fields, also those of a dataclass', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    from dataclasses import dataclass
    def a(): pass
    def b(): pass
    def c(): pass
    class Job:
        def __init__(self, run): self.run = run
        def start(self): self.run()
    class Other:
        def __init__(self): self.run = b
    @dataclass
    class Task:
        name: str
        work: object
    def main():
        Job(a).start()
        Task("t", c).work()
  `,
    'Job.start > a; main > Job.__init__, Job.start, c',
  ));

test('imports and re-exports', (context) =>
  checkCalls(
    context,
    `
    //- tax.py
    def rate(): pass
    levy = rate
    //- shop/__init__.py
    from tax import levy as duty
    //- cart.py
    import shop
    def total(): shop.duty()
  `,
    'total > rate',
  ));

test("a decorator's wrapper stands between the callers and the function", (context) =>
  checkCalls(
    context,
    `
    //- main.py
    import functools
    def logged(f):
        @functools.wraps(f)
        def wrapper(*args, **named):
            return f(*args, **named)
        return wrapper
    @logged
    def work(): pass
    def main(): work()
  `,
    'logged.wrapper > work; main > work, logged.wrapper',
  ));

test('a decorator that registers a function', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    ROUTES = {}
    def route(path):
        def register(f):
            ROUTES[path] = f
            return f
        return register
    @route("/a")
    def a(): pass
    @route("/b")
    def b(): pass
    def serve(path): ROUTES[path]()
    def direct(): a()
  `,
    'a > route; b > route; serve > a, b; direct > a',
  ));

test('partial shifts the arguments', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    from functools import partial
    def a(): pass
    def b(): pass
    def run(first, second): second()
    def main():
        partial(run, a)(b)
  `,
    'main > run; run > b',
  ));

test('a receiver gets its type from arguments, factories and fields', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Cart:
        def total(self): pass
    class Bill:
        def total(self): pass
    def make(kind):
        if kind: return Cart()
        return None
    def show(thing): thing.total()
    class Till:
        def __init__(self, bill): self.bill = bill
        def close(self): self.bill.total()
    def main():
        show(make(1))
        Till(Bill())
  `,
    'show > Cart.total; Till.close > Bill.total; main > show, make, Till.__init__',
  ));

test('a call on self reaches the overrides', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Base:
        def run(self): self.step()
        def step(self): pass
    class Fast(Base):
        def step(self): super().step()
  `,
    'Base.run > Base.step, Fast.step; Fast.step > Base.step',
  ));

test('the language calls special methods', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Money:
        def __add__(self, other): return self
        def __enter__(self): return self
        def __exit__(self, *details): pass
        def __iter__(self): yield 1
        def __getitem__(self, key): pass
        def __call__(self): pass
        @property
        def cents(self): pass
    class Broke(Exception):
        def __init__(self): pass
    def add(a): a + 1
    def hold(a):
        with a as b: b.cents
    def loop(a):
        for x in a: pass
    def index(a): a[0]
    def call(a): a()
    def fail(): raise Broke
    def main():
        m = Money()
        add(m); hold(m); loop(m); index(m); call(m)
  `,
    'add > Money.__add__; hold > Money.__enter__, Money.__exit__, Money.cents; loop > Money.__iter__; index > Money.__getitem__; call > Money.__call__; fail > Broke.__init__; main > add, hold, loop, index, call',
    ['incoming Money.__iter__', 'incoming Money.__getitem__'],
  ));

test('classes are values', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Cart:
        def __init__(self): pass
        @classmethod
        def empty(cls): return cls()
        def total(self): pass
    def build(kind): return kind()
    def main(): build(Cart).total()
  `,
    'Cart.empty > Cart.__init__; build > Cart.__init__; main > build, Cart.total',
  ));

test('a function that is handed to a library is called from that place', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    import threading
    def a(x): pass
    def b(x): pass
    def c(): pass
    def one(): list(map(a, [1]))
    def two(): sorted([1], key=b)
    def later(f): threading.Timer(1, f)
    def main(): later(c)
  `,
    'one > a; two > b; later > c; main > later',
  ));

test('a built name reaches the members that fit', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Visitor:
        def visit(self, node):
            name = "visit_" + node.kind
            getattr(self, name)(node)
        def visit_add(self, node): pass
        def leave_add(self, node): pass
    class Printer(Visitor):
        def visit_sub(self, node): pass
    class Stranger:
        def visit_mul(self, node): pass
  `,
    'Visitor.visit > Visitor.visit_add, Printer.visit_sub',
    ['incoming Stranger.visit_mul'],
  ));

test("a fixture's result reaches the tests that name it", (context) =>
  checkCalls(
    context,
    `
    //- conftest.py
    import pytest
    class Cart:
        def total(self): pass
    class Bill:
        def total(self): pass
    @pytest.fixture
    def cart():
        yield Cart()
    //- test_cart.py
    def test_total(cart): cart.total()
  `,
    'test_total > Cart.total',
  ));

test('a function that passes its arguments on to itself is followed to an end', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    def a(): pass
    def grow(*all):
        grow(0, *all)
        for one in all: one()
    def main(): grow(a)
  `,
    'grow > grow, a; main > grow',
  ));

test('declaring a class runs its metaclass and the hook of its base', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Meta(type):
        def __new__(mcs, name, bases, members): pass
    class Base(metaclass=Meta):
        def __init_subclass__(cls): pass
    def main():
        class Local(Base): pass
  `,
    'main > Meta.__new__, Base.__init_subclass__',
    ['incoming Base.__init_subclass__'],
  ));

test('a variable that is declared to hold a class constructs it or a subclass', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Base:
        def __init__(self): pass
    class Child(Base):
        def __init__(self): pass
    def make(kind: type[Base]): kind()
    def main(): make(Base); make(Child)
  `,
    'make > Base.__init__, Child.__init__; main > make',
  ));

test("a mixin takes the place of another base's method", (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Named:
        def alias(self): pass
    class Node:
        def alias(self): pass
        def show(self): self.alias()
    class Leaf(Node):
        def draw(self): self.alias()
    class Word(Named, Node): pass
  `,
    'Node.show > Node.alias, Named.alias; Leaf.draw > Node.alias',
  ));

test('with and async with call different methods', (context) =>
  checkCalls(
    context,
    `
    //- main.py
    class Lock:
        def __enter__(self): pass
        def __exit__(self): pass
        async def __aenter__(self): pass
        async def __aexit__(self): pass
    def plain():
        with Lock(): pass
    async def awaited():
        async with Lock() as one, Lock(): pass
  `,
    'plain > Lock.__enter__, Lock.__exit__; awaited > Lock.__aenter__, Lock.__aexit__',
  ));
