// Swift, Scala, Elixir, Zig and R bind names in ways that no query follows. An answer must then not look complete.
import { expect, test } from 'vitest';
import { read } from '../support/changes.js';
import { checkReferences, markedSession } from '../support/check.js';

// In each project, «» marks the symbol, ‹› its certain uses, and ⟨⟩ the unsure ones.
test.for(
  Object.entries({
    'Swift: a module in front, and a namesake in another target': `
      //- a.swift
      func «rate»() {}
      //- b.swift
      func run(cart: Cart) { Shop.⟨rate⟩(); ‹rate›() }`,
    'Swift: two targets that declare one name': `
      //- A/a.swift
      struct «Options» {}
      //- B/b.swift
      struct Options {}
      let options = ⟨Options⟩()`,
    "Swift: a library's type, a result of a subscript and a closure's argument": `
      //- a.swift
      extension String { func «total»() {}; func both() { ‹total›() } }
      struct Cart { func total() {}; subscript(i: Int) -> String { "" } }
      func run(text: String, cart: Cart) { text.⟨total⟩(); cart[0].⟨total⟩(); cart.total(); [text].map { $0.⟨total⟩() } }`,
    'Swift: a wrapped property has two more names': `
      //- a.swift
      struct View {
        @State var «count» = 0
        func run() { if let ‹count› { show($‹count›, ⟨_count⟩, ‹count›) } }
      }`,
    'Scala: an extension, an implicit class and a wildcard on a value': `
      //- a.scala
      class Cart
      object Syntax { implicit class Rich(cart: Cart) { def «twice» = 2 } }
      object App { def run(cart: Cart, text: String) = { cart.⟨twice⟩; text.⟨twice⟩; import thing._; ⟨twice⟩ } }`,
    'Scala: calling an object or a value runs apply': `
      //- a.scala
      class Cart { def «total»() = 1 }
      object Maker { def apply(): Cart = ???; def total() = 2 }
      object App { def run(maker: Maker.type, carts: Carts) = Maker().‹total›() + carts(0).⟨total⟩() }
      class Carts { def total() = 3 }`,
    'Scala: a method of Java': `
      //- Tax.java
      package shop;
      public class Tax { public static int «rate»() { return 1; } }
      //- a.scala
      object App { def run(other: Other) = shop.Tax.‹rate›() + other.tax.⟨rate⟩() }`,
    'Elixir: quoted code, an atom, a template and a delegate': `
      //- a.ex
      defmodule Tax do
        def «rate»(a), do: a
      end
      defmodule Macros do
        def rate(a), do: a
        defmacro __using__(_), do: quote(do: ⟨rate⟩(&⟨rate⟩/1))
      end
      defmodule App do
        use Macros
        def run(rate), do: {⟨rate⟩(rate), apply(Tax, :⟨rate⟩, [1]), &Tax.‹rate›/1, ~H"<%= ⟨rate⟩(1) %>", Enum.rate(1)}
      end
      defmodule Front do
        defdelegate ⟨rate⟩(a), to: Tax
      end`,
    'Elixir: clauses that a loop generates': `
      //- a.ex
      defmodule Tax do
        for zone <- [1, 2] do
          def «rate»(unquote(zone)), do: 1
        end
        def ‹rate›(_), do: 0
      end
      defmodule App do
        def total, do: Tax.‹rate›(1)
      end`,
    'Elixir: an import with another arity': `
      //- a.ex
      defmodule Tax do
        def «rate»(a, b), do: a
      end
      defmodule App do
        import Tax
        def rate(a), do: ⟨rate⟩(a, 1)
      end`,
    'Elixir: the implementations of a protocol': `
      //- a.ex
      defprotocol Priced do
        def «total»(a)
      end
      defimpl Priced, for: List do
        def ⟨total⟩(a), do: Priced.‹total›(a)
      end`,
    "Elixir: a module's name at the start of another's": `
      //- a.ex
      defmodule Shop.«Tax» do
      end
      defmodule Shop.Tax.Zone do
        alias Shop.‹Tax›
        def run, do: {‹Tax›, ⟨Tax⟩.Zone, Shop.Tax.Zone}
      end`,
    'Zig: a module that is passed, an unknown import, and a name in a string': `
      //- tax.zig
      pub fn «rate»() void {}
      //- a.zig
      const std = @import("std");
      const other = @import("other");
      fn run(comptime M: type) void { M.⟨rate⟩(); other.⟨rate⟩(); std.rate(); _ = @field(M, "⟨rate⟩"); }`,
    'Zig: a name that a struct passes on': `
      //- a.zig
      const Self = @This();
      pub const «State» = struct {};
      pub const Request = struct { pub const ‹State› = Self.‹State›; };
      //- b.zig
      const a = @import("a.zig");
      var state: a.Request.‹State› = undefined;`,
    'Zig, Swift and R may call C': `
      //- tax.c
      int «rate»(void) { return 1; }
      //- a.zig
      extern fn ⟨rate⟩() c_int;
      //- b.zig
      fn rate() void { rate(); }
      //- a.swift
      let a = ⟨rate⟩()
      //- a.R
      .Call("⟨rate⟩")`,
    'R: a local that is called, or may be unset': `
      //- a.R
      «rate» <- function() 1
      a <- function(rate) c(rate, ⟨rate⟩())
      b <- function(x) { rate <- ⟨rate⟩(); rate }
      d <- function(x) { if (x) { rate <- 1; rate }; ⟨rate⟩ }
      e <- function(x) c(\`‹rate›\`(), do.call("⟨rate⟩", x), shop::⟨rate⟩(), lm(y ~ ⟨rate⟩), list(rate = 1))`,
  }),
)('%s', ([, project], context) => checkReferences(context, project));

test.for([
  ['a.swift', 'func «rate»() {}\nfunc run() { later(rate) }'],
  ['a.scala', 'object A { def «rate»(a: Int) = 1; def run() = later(rate) }'],
  ['a.ex', 'defmodule A do\n  def «rate»(a), do: a\n  def run(), do: Enum.map([], &rate/1)\nend'],
  ['a.zig', 'fn «rate»() void {}\nfn run() void { later(rate); }'],
  ['a.R', '«rate» <- function() 1\nrun <- function() lapply(1, rate)'],
])('in %s, lsap loses track of a function that is passed on', async ([file, text], context) => {
  const lsap = await markedSession(context, { [file]: text });
  for (const name of ['rate', 'run']) {
    const { meta } = await lsap.ask('symbol', { locate: `${file}:${name}` });
    expect(meta, name).toMatchObject({
      complete: false,
      notes: expect.arrayContaining([expect.stringContaining('rate')]),
    });
  }
});

test.for([
  ['a.swift', 'struct A { static func «==»(a: A, b: A) -> Bool { true } }'],
  ['a.swift', 'struct A { «init»(size: Int) {} }\nlet a: A = .init(size: 1)'],
  ['a.scala', 'object A { def «apply»() = 1 }'],
  ['a.scala', 'object A { implicit def «widen»(a: Int): B = ??? }'],
  ['a.ex', 'defmodule A do\n  @impl true\n  def «load»(a), do: a\nend'],
  ['a.R', '«print.cart» <- function(x) 1'],
])('in %s, the language may call %j without its name', async ([file, text], context) => {
  const lsap = await markedSession(context, { [file]: text });
  const locate = lsap.marks.place('target');
  expect((await lsap.ask('symbol', { locate })).meta.complete).toBe(false);
  expect(await lsap.ask('edit', { locate, operation: 'delete', dry_run: true })).toMatchObject({ needs_force: true });
});

test.for([
  ['a.swift', 'struct A: Command { func «run»() {} }', true],
  ['a.swift', 'struct A { func «run»() {} }\nA().run()', false],
  ['a.scala', 'class A extends Command { def «run»() = 1 }', true],
  ['a.scala', 'object A { def «run»() = 1; run() }', false],
  ['a.ex', 'defmodule A do\n  @spec go() :: 1\n  def «go», do: go()\nend', false],
  ['a.zig', 'fn «run»() void { run(); }', false],
  ['a.R', '«run» <- function() run()', false],
])('in %s, a rename in %j needs force: %s', async ([file, text, needsForce], context) => {
  const lsap = await markedSession(context, { [file]: text });
  const { rename_id } = await lsap.ask('renamePreview', { locate: lsap.marks.place('target'), new_name: 'other' });
  const { error } = await lsap.reply('lsap/renameExecute', { rename_id });
  expect(error?.data.needs_force ?? false, error?.message).toBe(needsForce);
  if (!needsForce) expect(read(lsap, file)).toBe(text.replace(/«?\b(run|go)\b»?/g, 'other'));
});
