// Calls that are easy to miss or to misplace, through standard LSP on a server that has no call hierarchy.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';

async function calls(lsap, direction, file, name) {
  const lines = fs.readFileSync(`${lsap.root}/${file}`, 'utf8').split('\n');
  const line = lines.findIndex((text) => text.includes(`def ${name}(`));
  const position = lsap.at(file, line, lines[line].indexOf(`def ${name}(`) + 'def '.length);
  const [item] = await lsap.request('textDocument/prepareCallHierarchy', position);
  const found = await lsap.request(`callHierarchy/${direction}Calls`, { item });
  return found.map(({ from, to }) => [(from ?? to).detail, (from ?? to).name].filter(Boolean).join('.')).sort();
}

describe.for(runningHere(['pylsp', 'none']))('on %s', (backend) => {
  test('a property is called by reading it, and a field is not', async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Cart:
          limit = 1
          @property
          def size(self): return 1
          def full(self): return self.size > self.limit
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'size')).toEqual(['Cart.full']);
    expect(await calls(lsap, 'outgoing', 'a.py', 'full')).toEqual(['Cart.size']);
  });

  test('neither a cached property nor a namesake of the file in the standard library is a callee', async (context) => {
    const lsap = await sessionOn(context, backend, {
      'app/__init__.py': '',
      'app/html.py':
        'import functools, html\nclass Page:\n    @functools.cached_property\n    def title(self): return 1\ndef escape(text): return html.escape(Page().title)\n',
    });
    expect(await calls(lsap, 'outgoing', 'app/html.py', 'escape')).toEqual(['Page']);
  });

  test("a setter's decorator does not call the property", async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Cart:
          @property
          def size(self): return 1
          @size.setter
          def size(self, value): ...
          def full(self): return self.size > 1
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'size')).toEqual(['Cart.full']);
  });

  test('setting a property above its declaration calls it', async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Cart:
          def __init__(self): self.size = 1
          def full(self): return self.size > 1
          @property
          def size(self): return 1
          @size.setter
          def size(self, value): ...
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'size')).toEqual(['Cart.__init__', 'Cart.full']);
    const { items_incoming } = await lsap.ask('callHierarchy', { locate: 'a.py:5@size', direction: 'incoming' });
    expect(items_incoming.map(({ name, level }) => `${name} ${level}`)).toEqual(['__init__ 1', 'full 1']);
  });

  test('a caller is the code that runs, and a callee is no variable', async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      def make(): return lambda value: value
      made = make()
      lazy = [lambda: make()]
      @make()
      def decorated(): made(1)
      def outer():
          @make()
          class Inner: ...
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'make')).toEqual(['a.py', 'lazy (lambda)', 'outer']);
    expect(await calls(lsap, 'outgoing', 'a.py', 'decorated')).toEqual(['make']);
  });

  test("a call of an override is no call of the base's method", async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Base:
          def save(self): ...
      class Mid(Base):
          def save(self): super().save()
      class Sub(Mid):
          def save(self): super().save()
      def run(flag):
          (Base() if flag else Mid()).save()
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'save')).toEqual(['Mid.save', 'run']);
  });

  test('`super` with a class starts past that class', async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Base:
          def save(self): ...
      //- b.py
      from a import Base
      class Mid(Base):
          def save(self): ...
      class Sub(Mid):
          def skip(self): super(Mid, self).save()
          def plain(self): super(Sub, self).save()
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'save')).toEqual(['Sub.skip']);
    expect(await calls(lsap, 'incoming', 'b.py', 'save')).toEqual(['Sub.plain']);
    expect(await calls(lsap, 'outgoing', 'b.py', 'skip')).toEqual(['Base.save']);
  });

  test('a shared base comes after all that extend it', async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      class Base:
          def save(self): ...
      class Left(Base): ...
      class Right(Base):
          def save(self): ...
      class Both(Left, Right):
          def above(self): super().save()
          def beside(self): super(Left, self).save()
          def own(self): self.save()
      `,
    );
    for (const caller of ['above', 'beside', 'own'])
      expect(await calls(lsap, 'outgoing', 'a.py', caller), caller).toEqual(['Right.save']);
    expect(await calls(lsap, 'incoming', 'a.py', 'save')).toEqual([]);
  });

  test.for(['copy.copy(self)', 'copy.deepcopy(self)', 'self.__class__()', 'type(self)()'])(
    '%s has the methods of self',
    async (made, context) => {
      const lsap = await sessionOn(
        context,
        backend,
        `
        //- a.py
        import copy
        class Node:
            def save(self): ...
            def copy(self):
                made = ${made}
                return made
            def run(self): self.copy().save()
        `,
      );
      expect(await calls(lsap, 'incoming', 'a.py', 'save')).toEqual(['Node.run']);
      expect(await calls(lsap, 'outgoing', 'a.py', 'run')).toEqual(['Node.copy', 'Node.save']);
    },
  );

  test("an inherited copy has the subclass's methods", async (context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
      //- a.py
      import copy
      class Node:
          def save(self): ...
          def copy(self): return copy.copy(self)
      //- b.py
      from a import Node
      class Leaf(Node):
          def save(self): ...
          def copy(self): return super().copy()
          def run(self): self.copy().save()
      `,
    );
    expect(await calls(lsap, 'incoming', 'a.py', 'save')).toEqual([]);
    expect(await calls(lsap, 'incoming', 'b.py', 'save')).toEqual(['Leaf.run']);
    expect(await calls(lsap, 'outgoing', 'b.py', 'run')).toEqual(['Leaf.copy', 'Leaf.save']);
  });
});

test.for(runningHere(['pylsp']))(
  "a server's guess of a parameter's type is unsure, unless lsap can follow the value",
  async (backend, context) => {
    const lsap = await sessionOn(
      context,
      backend,
      `
    //- a.py
    class Cart:
        def total(self): ...
    def bare(cart): cart.total()
    def typed(cart: Cart): cart.total()
    class Till:
        def __init__(self, cart): self.cart = cart
        def kept(self): self.cart.total()
    bare(Cart())
    Till(Cart())
    def guessed(cart): cart.total()
    import random
    guessed(random.choice([Cart()]))
    `,
    );
    expect(await calls(lsap, 'outgoing', 'a.py', 'bare')).toEqual(['Cart.total']);
    expect(await calls(lsap, 'outgoing', 'a.py', 'kept')).toEqual(['Cart.total']);
    expect(await calls(lsap, 'outgoing', 'a.py', 'guessed')).toEqual(['(unsure) Cart.total']);
    expect(await calls(lsap, 'outgoing', 'a.py', 'typed')).toEqual(['Cart.total']);
    expect(await calls(lsap, 'incoming', 'a.py', 'total')).toEqual(['(unsure).guessed', 'Till.kept', 'bare', 'typed']);
    const { markdown } = await lsap.ask('inspect', { locate: 'a.py:guessed' });
    expect(markdown).toContain('Cart.total 2 (unsure)');
    const tree = await lsap.ask('callHierarchy', { locate: 'a.py:guessed', direction: 'outgoing' });
    expect(tree.markdown).toContain('- Cart.total a.py:2 (at 10) (unsure)');
  },
);
