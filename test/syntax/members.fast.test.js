// Members that are reached through mixins, bases, other parts of a type, or an instance that is not written.
import { expect, test } from 'vitest';
import { checkReferences } from '../support/check.js';
import { referenceLines, symbolLines } from '../support/fixture.js';
import { session } from '../support/session.js';

const cases = {
  'JavaScript: a prototype, and what a factory returns': `
    //- cart.js
    function Cart() { this.‹total›(); }
    Cart.prototype.«total» = function () {};
    function Box() {}
    Box.prototype.total = function () { this.total(); };
    function make() { return new Cart(); }
    const box = () => new Box();
    function either(a) { if (a) return new Cart(); return new Box(); }
    new Cart().‹total›(make().‹total›(), box().total(), either().⟨total⟩());
    `,
  'Python: a function that returns either of two types': `
    //- cart.py
    class Cart:
        def «total»(self): pass
    class Box:
        def total(self): pass
    def either(a):
        if a: return Cart()
        return Box()
    def box(a):
        if a:
            return None
        return Box()
    either().⟨total⟩(box().total())
    `,
  'Python: a field that is given values of two types': `
    //- cart.py
    class Cart:
        def «total»(self): pass
    class Box:
        def total(self): pass
    class Shop:
        def __init__(self): self.item = Box()
        def fill(self): self.item = Cart()
        def reset(self): self.item = Box()
        def pay(self): self.item.⟨total⟩()
    `,
  'TypeScript: keys in strings, and casts to any': `
    //- cart.ts
    class Cart { «total» = 1; size = 1 }
    class Box { total = 1 }
    type A = [Cart['‹total›'], Box['total'], Pick<Cart, 'size' | '‹total›'>, Omit<Box, 'total'>, Pick<Cart & Box, '⟨total⟩'>];
    function f(cart: Cart, box: Box, event: Event) {
      return [cart['‹total›'], box['total'], (cart as any).‹total›, (box as any).total, (event as any).⟨total⟩, '‹total›' in cart];
    }
    `,
  "Ruby: a module's method": `
    //- a.rb
    module Counts
      def «count»; end
      def twice = ‹count› + self.⟨count⟩
    end
    module Sums
      include Counts
    end
    module Tools
      extend Counts
    end
    //- b.rb
    class Cart
      include Sums
      def total = ‹count›
    end
    class Apart
      def count; end
      def total = count
    end
    def run(other) = [Cart.new.‹count›, Tools.‹count›, other.⟨count⟩, Apart.new.count, File.count]
  `,
  'Ruby: a mixin calls a method of the class that includes it': `
    //- a.rb
    module Sums
      def sum = ⟨items⟩.sum
      def own(items) = items
    end
    class Cart
      include Sums
      def «items»; end
    end
  `,
  'Ruby: an attribute': `
    //- a.rb
    class Cart
      attr_accessor :owner, :«size»
      def big? = ‹size› > 1
    end
    Cart.new.‹size› = 2
    def run(other) = other.⟨size⟩
  `,
  'Ruby: a class that is opened again': `
    //- a.rb
    class Base
      def «total»; end
    end
    class Cart < Base; end
    //- b.rb
    def total; end
    class Cart
      def twice = ‹total› + self.‹total›
    end
  `,
  'C#: the parts of a partial class': `
    //- a.cs
    class Base { public void «Save»() {} }
    partial class Cart : Base {}
    //- b.cs
    partial class Cart { void Run() { ‹Save›(); this.‹Save›(); base.‹Save›(); } }
    namespace Other { partial class Cart { void Save() {} void Run() { this.Save(); } } }
  `,
  'Java: an inherited method behind an overload and a field': `
    //- A.java
    class Base { int «size»() { return 1; } }
    class Mid extends Base { int size; }
    class Sub extends Mid {
      int size(int scale) { return ‹size›() + this.‹size›() + size(1) + size; }
      int other(Mid mid) { return mid.‹size›(); }
    }
  `,
  "Java: a call that fits no overload may be of a library's base": `
    //- A.java
    class Bag extends java.util.ArrayList<String> {
      void «add»(int a, int b, int c) { ‹add›(1, 2, 3); ⟨add⟩("a"); this.⟨add⟩("a"); }
    }
  `,
  'Kotlin: the receiver of a lambda': `
    //- a.kt
    class Cart {
      fun «total»() = 1
    }
    class Order {
      fun total() = 2
      fun run(cart: Cart) {
        cart.apply { ‹total›() + this.‹total›() }
        with(cart) { ‹total›() }
        cart.also { total() }
        library().apply { ⟨total⟩() }
      }
    }
    fun build() = cart { ⟨total⟩() }
    fun shadow(cart: Cart, total: () -> Int) = cart.run { total() }
  `,
  "Kotlin: a constructor's parameter does not hide an inherited member": `
    //- a.kt
    open class Base(val «name»: String)
    class Sub(name: String) : Base(name) {
      val size = name.length
      fun show() = ‹name›
    }
    fun run(sub: Sub) = sub.‹name›
  `,
  "Kotlin: a constructor's parameter reaches initialisers only": `
    //- a.kt
    class Sub(«name»: String) : Base(‹name›) {
      val name = ‹name›.trim()
      init {
        println(‹name›)
      }
      fun show() = name + this.name
    }
  `,
  "C#: methods see a primary constructor's parameter": `
    //- a.cs
    class Cart(int «size») : Base(‹size›) { int Twice() { return ‹size› * 2; } }
    class Other { int Run(Cart cart) { return cart.size; } }
  `,
  'PHP: a promoted parameter is one symbol with its property': `
    //- a.php
    <?php class Cart {
      function __construct(private array $«count») { count($‹count›); echo "$‹count›"; }
      function size($count) { return $this->‹count› + $count; }
    }
  `,
  'PHP: a promoted parameter has its type': `
    //- a.php
    <?php class Tax { function «rate»() {} }
    class Cart {
      function __construct(private Tax $tax) { $tax->‹rate›(); $this->tax->‹rate›(); }
    }
  `,
  'Java: a call of a method above or below counts, but no declaration, sibling or other overload': `
    //- A.java
    class Base { void visit(int a) {} void visit() {} }
    class Mine extends Base { void «visit»(int a) { super.visit(a); } }
    class Deeper extends Mine { void visit(int a) {} }
    class Sibling extends Base { void visit(int a) {} }
    class User { void run(Base b, Deeper d, Sibling s) { b.‹visit›(1); b.visit(); d.‹visit›(1); s.visit(1); } }
  `,
  'Java: a method does not hide a type of its name': `
    //- A.java
    class «Type» {}
    class Maker { ‹Type› Type(‹Type› given) { return Type(new ‹Type›()); } }
  `,
  'C++: an export macro may end in an underscore': `
    //- a.cc
    SHOP_API_ std::string ‹Folder›();
    SHOP_API_ ::std::string «Folder»() { return ‹Folder›(); }
  `,
  'C++: a call on a base counts, unless it names the base': `
    //- a.cc
    struct Base { virtual int total(); };
    int Base::total() { return 0; }
    struct Mine : Base { int «total»() override { return Base::total(); } };
    int run(Base& base, void* any) { return base.‹total›() + ((Base*)any)->‹total›(); }
  `,
  'C++: a use is unsure where the grammar has lost the namespace of its declaration': `
    //- a.h
    namespace shop {
    int «rate»() { return 1; }
    #if A
    struct B {
    #else
    struct C {
    #endif
    };
    }
    //- b.cc
    int f() { return ::shop::⟨rate⟩(); }
  `,
  "C++: a test sees its fixture's members": `
    //- a.cc
    struct Queue { int «Size»(); };
    struct Other { int Size(); };
    class QueueTest : public testing::Test { protected: Queue queue; Other other; };
    TEST_F(QueueTest, IsEmpty) { EXPECT_EQ(queue.‹Size›(), other.Size()); }
  `,
  'Lua: a function in an inner block defines the local that was announced for it': `
    //- a.lua
    do
      local ‹match› do
        function «match»() return ‹match›() end
      end
      ‹match›()
    end
    match()
  `,
};

test.for(Object.entries(cases))('%s', ([, project], context) => checkReferences(context, project));

test('in Ruby, a bare name is a call unless it is a variable', async (context) => {
  const lsap = await session(context, {
    'a.rb': 'def rate; end\ndef total\n  1 + rate\nend\ndef other(rate)\n  rate\nend\n',
  });
  const uses = async (locate) => referenceLines(await lsap.ask('references', { locate }));
  expect(await uses('a.rb:1:5')).toEqual(['a.rb:1 declaration', 'a.rb:3 call']);
  expect(await uses('a.rb:5:11')).toEqual(['a.rb:5 declaration', 'a.rb:6 read']);
  const { call_hierarchy } = await lsap.ask('symbol', { locate: 'a.rb:total' });
  expect(symbolLines(call_hierarchy.outgoing)).toEqual(['a.rb rate']);
});
