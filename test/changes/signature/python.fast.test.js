import { expect, test } from 'vitest';
import { session } from '../../support/session.js';
import { expectChange, expectForce, sideOf } from '../../support/signatures.js';

const inFile = (code) => ({ 'a.py': `${code.replace(/^\n/, '').replace(/^ {4}/gm, '').trimEnd()}\n` });
const f = (parameters, more) => ({ locate: 'a.py:f', parameters, ...more });

test.for([
  [
    'reorders positional arguments, and keeps named ones named',
    f('b, a'),
    `
    def f(⟦a, b→b, a⟧): return a - b
    f(⟦1, 2→2, 1⟧)
    f(⟦1→a=1⟧, b=2)
    f(b=2, a=1)
    f(⟦f(1, 2), 3→3, f(2, 1)⟧)`,
  ],
  [
    'adds a required parameter and one with a default',
    f('year, region, strict=False', { values: { year: '2025' } }),
    `
    def f(⟦region→year, region, strict=False⟧): pass
    f(⟦→2025, ⟧"eu")
    f(⟦→2025, ⟧region="eu")
    f(⟦→2025, (⟧x for x in "eu"⟦→)⟧)`,
  ],
  [
    'passes a value for an optional parameter by name',
    f('a, b=1, c=2', { values: { c: '3' } }),
    `
    def f(a, b=1⟦→, c=2⟧): pass
    f(0⟦→, c=3⟧)
    f(0, 5⟦→, c=3⟧)`,
  ],
  [
    'names the arguments after a default that is new',
    f('a, new=0, b=1'),
    `
    def f(a, ⟦→new=0, ⟧b=1): pass
    f(0, ⟦→b=⟧5)
    f(0)`,
  ],
  [
    'repeats a constant default before remaining arguments',
    f('a, new=0, *rest'),
    `
    def f(a, ⟦→new=0, ⟧*rest): pass
    f(0, ⟦→0, ⟧5, *[6])
    f(0)`,
  ],
  [
    'removes a parameter with its documentation',
    f('a, c=3'),
    `
    def f(a, ⟦b=2, →⟧c=3):
        """Does it.

        :param a: One.
    ⟦    :param int b: Two,
            at length.
    →⟧    :param c: Three.
        """
    f(1⟦, 2→⟧, 3)
    f(1⟦, b=2→⟧)`,
  ],
  [
    'renames in the body, in calls and in the documentation, and swaps names',
    f(undefined, { renamed: { a: 'b', b: 'a' } }),
    `
    def f(⟦a→b⟧: int, ⟦b→a⟧=1):
        """Uses \`⟦a→b⟧\`, a thing.

        Args:
            ⟦a→b⟧ (int): One.
        """
        ⟦a→b⟧ += 1
        ⟦b→a⟧ = ⟦b→a⟧ or 2
        return [f"{⟦a→b⟧}", dict(a=⟦b→a⟧), (lambda: ⟦a→b⟧), f(⟦a=a→b=b⟧).a]
    f(1, ⟦b→a⟧=2)`,
  ],
  [
    'keeps types and defaults for a name alone, and types for a new default',
    f('b, a=5'),
    `
    def f(⟦a: int, b: str→b: str, a: int = 5⟧): pass`,
  ],
  [
    'passes a default that goes',
    f('a, b'),
    `
    def f(a, b⟦=2→⟧): pass
    f(1⟦→, 2⟧)`,
  ],
  [
    'moves the markers',
    f('b, /, *, a'),
    `
    def f(⟦a, b→b, /, *, a⟧): pass
    f(⟦1, 2→2, a=1⟧)
    f(⟦a=1, b=2→2, a=1⟧)`,
  ],
  [
    'drops the markers',
    f('a, b'),
    `
    def f(a, ⟦/, *, →⟧b): pass
    f(1, b=2)`,
  ],
  [
    'keeps comments with their arguments, and the layout',
    f('c, a, new', { values: { new: '0' } }),
    `
    def f(
    ⟦    a,  # first
        b,
        # about c
        c,
    →    # about c
        c,
        a,  # first
        new,
    ⟧): pass
    f(  # call
    ⟦    1,  # one
        2,  # two
        3  # three
    →    3,  # three
        1,  # one
        0
    ⟧)
    f(⟦1, 2,→3,⟧
      ⟦3→1, 0⟧)`,
  ],
  [
    'leaves values and spreads alone if no call would notice',
    f('a, *, strict=False'),
    `
    def f(a⟦→, *, strict=False⟧): pass
    list(map(f, []))
    f(*[1]), f(**{})`,
  ],
  [
    'changes overloads',
    f('b, a'),
    `
    from typing import overload
    @overload
    def f(⟦a: int, b: int→b: int, a: int⟧) -> int: ...
    @overload
    def f(⟦a: str, b: str→b: str, a: str⟧) -> str: ...
    def f(⟦a, b→b, a⟧): return a
    f(⟦1, 2→2, 1⟧)`,
  ],
  [
    'changes overrides in their own words, and forwards to super',
    { locate: 'Base.m', parameters: 'b, a, new=0' },
    `
    class Base:
        def m(self, ⟦a, b→b, a, new=0⟧): pass
    class Own(Base):
        def m(self, ⟦x: int, y: int→y: int, x: int, new=0⟧, *, more=1):
            super().m(⟦x, y→y, x, new=new⟧)
            Base.m(self, ⟦x, y→y, x, new=new⟧)
    Own().m(⟦1, y=2→2, 1⟧)
    Base().m(⟦1, 2→2, 1⟧)
    def other(table): table.m()`,
  ],
  [
    'knows class methods and static methods',
    { locate: 'K.make', parameters: 'cls, b, a' },
    `
    class K:
        @classmethod
        def make(cls, ⟦a, b→b, a⟧): return cls.make(⟦a, b→b, a⟧)
    K.make(⟦1, 2→2, 1⟧)`,
  ],
  [
    'takes no receiver from a static method',
    { locate: 'K.make', parameters: 'b, a' },
    `
    class K:
        @staticmethod
        def make(⟦a, b→b, a⟧): pass
    K.make(⟦1, 2→2, 1⟧), K().make(⟦1, 2→2, 1⟧)`,
  ],
  [
    'changes a constructor wherever it is called',
    { locate: 'a.py:Base', parameters: 'b, a' },
    `
    class Base:
        def __init__(self, ⟦a, b→b, a⟧): pass
    class Heir(Base):
        @classmethod
        def make(cls) -> "Heir": return cls(⟦1, 2→2, 1⟧)
    class Own(Base):
        def __init__(self, a, b):
            super().__init__(⟦a, b→b, a⟧)
            Base.__init__(self, ⟦a, b→b, a⟧)
    x: Base = Base(⟦1, 2→2, 1⟧)
    isinstance(Heir(⟦1, 2→2, 1⟧), (Base, Own)), Own(1, 2)`,
  ],
  [
    'swaps a call with a variable that it cannot change',
    f('b, a'),
    `
    def f(⟦a, b→b, a⟧): pass
    def g(x): f(⟦x, print()→print(), x⟧)`,
  ],
  [
    'renames a parameter of a value that nothing passes by that name',
    f(undefined, { renamed: { a: 'b' } }),
    `
    def f(⟦a→b⟧): pass
    def g(a): print("a b")
    list(map(f, [])), g(a=1)`,
  ],
  [
    'rewrites calls on unknown values if nothing else has the name',
    { locate: 'K.settle_up', parameters: 'b, a' },
    `
    import json
    class K:
        def settle_up(self, ⟦a, b→b, a⟧): pass
    def g(all): all.pop().settle_up(⟦1, 2→2, 1⟧)
    g([K()])`,
  ],
  [
    "takes no library's method for a private one",
    { locate: 'K._settle', parameters: 'b, a' },
    `
    import pandas
    class K:
        def _settle(self, ⟦a, b→b, a⟧): pass
    def g(x): x._settle(⟦1, 2→2, 1⟧)
    g(K())`,
  ],
  [
    'knows the instance behind a comment',
    { locate: 'K.add', parameters: 'b, a' },
    `
    class K:
        def add(self, ⟦a, b→b, a⟧): pass
        def fill(  # type: ignore
            self,
        ): self.add(⟦1, 2→2, 1⟧)`,
  ],
  [
    'leaves an override that only hands its arguments on',
    { locate: 'K.m', parameters: 'a, c, b' },
    `
    class K:
        def m(self, a, ⟦b, c→c, b⟧): pass
    class L(K):
        def m(self, a, *args, **kwargs): return super().m(a + 1, *args, **kwargs)
    L().m(1, ⟦2, 3→3, 2⟧)`,
  ],
  [
    'leaves a spread that means the same',
    f('x, c=2, b=1', { renamed: { a: 'x' } }),
    `
    def f(⟦a, b=1, c=2→x, c=2, b=1⟧): pass
    f(1, **{})`,
  ],
  [
    'renames a parameter that no decorator, doc test or wrapper can pass by name',
    f(undefined, { renamed: { size: 'width' } }),
    `
    def logged(function): return function
    @logged
    def f(⟦size→width⟧=1):
        """
        >>> f(1)
        """
    def g(**more): f(**more)`,
  ],
  [
    'changes an exception, whose call of super goes elsewhere',
    { locate: 'Failure.__init__', parameters: 'b, a' },
    `
    class Failure(ValueError):
        def __init__(self, ⟦a, b→b, a⟧): super().__init__(a, b)
    class Other(KeyError):
        def __init__(self, a, b): super().__init__(a, b)
    try: raise Failure(⟦1, 2→2, 1⟧)
    except (Failure, Other) as error: pass`,
  ],
])('%s', async ([, params, code], context) => {
  await expectChange(await session(context, sideOf(inFile(code), 'old')), inFile(code), params);
});

test.for([
  [
    'spreads, values and side effects',
    f('b, a'),
    `
    def f(⟦a, b→b, a⟧): pass
    f(*[1, 2])  # !! spreads
    f(1, **{})  # !! spreads
    g = f  # !! as a value
    f(⟦next(it), next(it)→next(it), next(it)⟧)  # !! another order
    f(⟦it.size, it.pop()→it.pop(), it.size⟧)  # !! another order
    f(1)  # !! do not fit
    def h():
        n = 0
        def up():
            nonlocal n
            n += 1
        f(⟦n, up()→up(), n⟧)  # !! another order`,
  ],
  [
    'a removed parameter that is in use, and an argument with an effect',
    f('a'),
    `
    def f(a⟦, b→⟧):
        return b  # !! still uses b
    f(1⟦, input()→⟧)  # !! side effect`,
  ],
  [
    'a new name that captures, and a value that means nothing',
    f('a, rate', { values: { rate: 'x' } }),
    `
    rate = 1
    def f(a⟦→, rate⟧):
        return rate  # !! means something else
    def g(x): f(1⟦→, x⟧)
    f(1⟦→, x⟧)  # !! x is not defined`,
  ],
  [
    'a value that may be called with a name that goes',
    f(undefined, { renamed: { a: 'b' } }),
    `
    def f(⟦a→b⟧): pass
    def g(h): h(a=1)
    g(f)  # !! as a value`,
  ],
  [
    'a decorator',
    f('b, a'),
    `
    @register
    def f(⟦a, b→b, a⟧): pass  # !! decorator @register`,
  ],
  [
    'a call on a value of unknown type',
    { locate: 'K.m', parameters: 'b, a' },
    `
    class K:
        def m(self, ⟦a, b→b, a⟧): pass
    def g(x): x.m(1, 2)  # !! nothing could confirm`,
  ],
  ...[
    ['the standard library', 'flatten', ''],
    ['another library', 'settle_up', 'import pandas'],
    ['another class', 'settle_up', 'class L: settle_up = print'],
    ['a module', 'settle_up', 'def settle_up(a, b): pass'],
    ['an assignment', 'settle_up', 'def h(y): y.settle_up = print  # !! nothing could confirm'],
  ].map(([holder, name, more]) => [
    `a call on an unknown value, whose method may come from ${holder}`,
    { locate: `K.${name}`, parameters: 'b, a' },
    `
    class K:
        def ${name}(self, ⟦a, b→b, a⟧): pass
        def other(self): pass
    def g(x): x.${name}(1, 2)  # !! nothing could confirm
    g(K())
    ${more}`,
  ]),
  ...[
    ['a table', 'f(**vars(options))  # !! spreads'],
    ['a wrapper', 'def g(**more): f(**more)  # !! spreads\n    g(size=1)'],
    ['a class that keeps it', 'class K:\n        def __init__(self, **more): f(**more)  # !! spreads\n    K(size=1)'],
    ['a doc test', '"""\n    >>> f(size=1)  # !! doc test\n    """'],
  ].map(([holder, code]) => [
    `a name that ${holder} may pass`,
    f(undefined, { renamed: { size: 'width' } }),
    `
    def f(⟦size→width⟧=1): pass
    ${code}`,
  ]),
  [
    'strings that may lead to the method',
    { locate: 'K.visit_add', parameters: 'b, a' },
    `
    class K:
        def visit_add(self, ⟦a, b→b, a⟧): pass
        def visit(self, kind): getattr(self, f"visit_{kind}")(1, 2)  # !! built from this string
        def again(self): getattr(self, "visit_add")(1, 2)  # !! looked up by a string
        def knows(self): return hasattr(self, "visit_add")`,
  ],
  [
    'an exception that may be copied',
    { locate: 'Failure.__init__', parameters: 'text, code', values: { code: '0' } },
    `
    import copy
    class Failure(ValueError):
        def __init__(self, text⟦→, code⟧): super().__init__(text)  # !! copying or pickling
    copy.copy(Failure("x"⟦→, 0⟧))`,
  ],
  [
    'a decorator that reads the names of parameters',
    f(undefined, { renamed: { size: 'width' } }),
    `
    def filled(function): return lambda: function(*map(input, function.__code__.co_varnames))
    @filled
    def f(⟦size→width⟧): pass  # !! decorator @filled`,
  ],
  [
    'an override that reads its remaining arguments',
    { locate: 'K.m', parameters: 'b, a' },
    `
    class K:
        def m(self, ⟦a, b→b, a⟧): pass
    class L(K):
        def m(self, *args, **kwargs): return args[0]  # !! remaining arguments`,
  ],
  [
    'a protocol that a class fits by its members',
    { locate: 'K.m', parameters: 'b, a' },
    `
    from typing import Protocol
    class P(Protocol):
        def m(self, a, b): ...  # !! fit by their members
    class K:
        def m(self, ⟦a, b→b, a⟧): pass`,
  ],
  [
    'a class that is passed on, or made through cls',
    { locate: 'K.__init__', parameters: 'b, a' },
    `
    class K:
        def __init__(self, ⟦a, b→b, a⟧): pass
        def copy(self): return type(self)(1, 2)  # !! this constructor or another
    class L(K):
        def __init__(self, *all): super().__init__(*all)  # !! spreads
    kinds = [K]  # !! as a value`,
  ],
  [
    'undecided calls that are rewritten on request',
    { locate: 'K.m', parameters: 'b, a', include_undecided: true },
    `
    class K:
        def m(self, ⟦a, b→b, a⟧): pass
    def g(x): x.m(⟦1, 2→2, 1⟧)  # !! nothing could confirm`,
  ],
])('needs force for %s', async ([, params, code], context) => {
  await expectForce(await session(context, sideOf(inFile(code), 'old')), inFile(code), params);
});

test("needs force for a test's double", async (context) => {
  const project = `
    //- store.py
    class Store:
        def put(self, ⟦a, b→b, a⟧): pass
    def fill(store: Store): store.put(⟦1, 2→2, 1⟧)
    //- test_store.py
    from store import fill
    class Fake:
        def put(self, a, b): pass  # !! fit by their members
    fill(Fake())`;
  await expectForce(await session(context, sideOf(project, 'old')), project, {
    locate: 'Store.put',
    parameters: 'b, a',
  });
});

test('follows imports and aliases, and keeps line endings', async (context) => {
  const project = {
    'a.py': '__all__ = ["f"]\ndef f(⟦a, b→b, a⟧): pass\n',
    'bad.toml': 'key = "value"\nother = "\0"\n',
    'a.pyi': 'def f(⟦a: int, b: str→b: str, a: int⟧) -> None: ...\n',
    'b.py': 'import a\r\nfrom a import f as g\r\ng(\r\n  ⟦1,\r\n  2→2,\r\n  1⟧\r\n)\na.f(⟦1, 2→2, 1⟧)\r\n',
  };
  await expectChange(await session(context, sideOf(project, 'old')), project, f('b, a'));
});

test('explains a request that cannot be meant', async (context) => {
  const lsap = await session(context, {
    'a.py': 'N = 1\ndef f(a, b):\n    return a + N\nf(1, 2)\n',
    'a.rb': 'def g(a) end\n',
  });
  for (const [params, message] of [
    [f('a, b, c'), /a.py:4 needs an argument for the new parameter c/],
    [f('a=1, b'), /b is required, and cannot follow/],
    [f('a, a'), /a is there twice/],
    [f('a, *'), /not a valid list/],
    [f('a): pass\ndef g(b'), /not a valid list/],
    [f('a, *b'), /cannot gain or lose/],
    [f('a, b', { renamed: { c: 'd' } }), /renamed has c/],
    [f('a, b', { renamed: { a: 'd' } }), /which parameters lacks/],
    [f(undefined, { renamed: { a: 'N' } }), /would collide with the N at a.py:3/],
    [f(undefined, { renamed: { a: 'class' } }), /not a valid name/],
    [f('a, b, c', { values: { c: '1, 2' } }), /one expression/],
    [f('a, b', { values: { c: '1' } }), /values has c/],
    [f(undefined), /Give parameters/],
    [{ locate: 'a.py:N', parameters: '' }, /not a function/],
    [{ locate: 'a.rb:g', parameters: '' }, /cannot change signatures in a.rb/],
  ])
    await expect(lsap.ask('changeSignature', params), message.source).rejects.toThrow(message);
  expect(await lsap.ask('changeSignature', f('a, b'))).toMatchObject({ applied: false, diff: '', needs_force: false });
});
