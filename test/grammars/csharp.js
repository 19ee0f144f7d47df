export default {
  project: `
    //- Tax.cs
    namespace Shop.Money;

    public static class Tax
    {
        public const int Limit = 10;

        /// The tax rate.
        [Obsolete("no")]
        public static int Rate(string country, int year = 2020)
        {
            return Limit;
        }

        public static int Doubled(this Cart cart) => 2;
    }
    //- Cart.cs
    using Shop.Money;

    namespace Shop
    {
        public interface IPriced { int Total(); }
        public enum State { Open, Paid }
        public record Line(Cart Cart, int Amount);

        public partial class Cart : IPriced
        {
            protected int size;
            public Owner Owner { get; set; }
            public event Action Changed;
            public Cart(int size) { this.size = size; }
            public virtual int Total()
            {
                // Rate is not used in this comment
                return Tax.Rate("Rate") + size + Count();
            }
        }
    }
    //- Cart.Count.cs
    namespace Shop;

    public partial class Cart
    {
        int Count() => size;
        Cart Next { set { value.Total(); } }
    }

    public class Owner { public int Age; }
    //- App.cs
    using Shop;
    using Basket = Shop.Cart;
    using static Shop.Money.Tax;

    namespace Site.Pages.Home
    {
        class Big : Basket
        {
            public override int Total() => base.Total() + $"{Rate("x")} Rate".Length + Limit;
        }

        class App
        {
            int Age;
            int Run(Cart? known, dynamic unknown)
            {
                var made = new Basket(1) { Owner = new Owner { Age = 3 } };
                made.Doubled();
                unknown.Total();
                return known?.Total() + made.Total() + made.Owner.Age + Age;
            }
        }
    }
    //- AppTests.cs
    class AppTests
    {
        [Fact] public void XUnit() {}
        [Theory, InlineData(1)] public void Each(int n) {}
        [NUnit.Framework.Test] public void NUnit() {}
        [TestMethod] public void MsTest() {}
        [TestInitialize] public void TestSetup() {}
    }
    //- Pen.cs
    class Ink {}
    class Pen
    {
        Ink Ink { get; }
        Pen(Ink ink) { Ink = new Ink(); }
    }
    //- Nib.cs
    class Nib
    {
        static int Parse(string text) => int.Parse(text);
    }
    //- Lists.cs
    static class Lists
    {
        static int Second(this List<int> numbers) => 0;
        static int Use(List<int> numbers) => numbers.Second() + Second(numbers);
    }
    //- Spring.cs
    class Spring
    {
        double Period(double k, double m) => Math.Sqrt(k * m) + Math.Sqrt(m * k);
    }
  `,
  outlines: {
    'Cart.cs': [
      'namespace Shop',
      'interface Shop.IPriced',
      'method Shop.IPriced.Total',
      'enum Shop.State',
      'enumMember Shop.State.Open',
      'enumMember Shop.State.Paid',
      'class Shop.Line',
      'property Shop.Line.Cart',
      'property Shop.Line.Amount',
      'class Shop.Cart',
      'field Shop.Cart.size',
      'property Shop.Cart.Owner',
      'event Shop.Cart.Changed',
      'constructor Shop.Cart.Cart',
      'method Shop.Cart.Total',
    ],
    'App.cs': [
      'namespace Site.Pages.Home',
      'class Site.Pages.Home.Big',
      'method Site.Pages.Home.Big.Total',
      'class Site.Pages.Home.App',
      'field Site.Pages.Home.App.Age',
      'method Site.Pages.Home.App.Run',
    ],
  },
  declarations: {
    'Tax.Rate': {
      code: '[Obsolete("no")]\n    public static int Rate(string country, int year = 2020)\n    {\n        return Limit;\n    }',
      signature: 'public static int Rate(string country, int year = 2020)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['Tax.Limit', ['App.cs:9 read', 'Tax.cs:5 declaration', 'Tax.cs:11 read']],
    shadowing: ['Cart.size', ['Cart.Count.cs:5 read', 'Cart.cs:11 declaration', 'Cart.cs:14 write', 'Cart.cs:18 read']],
    'comments and strings': ['Tax.Rate', ['App.cs:9 call', 'Cart.cs:18 call', 'Tax.cs:9 declaration']],
    'written and constructed receivers': [
      'Cart.Total',
      [
        'App.cs:9 call',
        'App.cs:20 call',
        'App.cs:20 call',
        'Cart.cs:15 declaration',
        'App.cs:19 call unsure',
        'Cart.Count.cs:6 call unsure',
      ],
    ],
    'parts of a partial class': ['Cart.Count.cs:Count', ['Cart.Count.cs:5 declaration', 'Cart.cs:18 call']],
    'initializers, and a property named after its type': [
      'Owner.Age',
      ['App.cs:17 write', 'App.cs:20 read', 'Cart.Count.cs:9 declaration'],
    ],
    "a type that shares a property's name": [
      'Pen.cs:1:7',
      ['Pen.cs:1 declaration', 'Pen.cs:4 read', 'Pen.cs:5 read', 'Pen.cs:5 call'],
    ],
    "a namesake on the language's own type": ['Nib.Parse', ['Nib.cs:3 declaration']],
    "an extension of a library's type": [
      'Lists.Second',
      ['Lists.cs:3 declaration', 'Lists.cs:4 call', 'Lists.cs:4 call unsure'],
    ],
    'a product as an argument': ['Spring.cs:3:26', ['Spring.cs:3 declaration', 'Spring.cs:3 read', 'Spring.cs:3 read']],
  },
  calls: {
    'Tax.Rate': { callers: ['App.cs Site.Pages.Home.Big.Total', 'Cart.cs Shop.Cart.Total'], callees: [] },
  },
  implementations: {
    IPriced: ['App.cs Site.Pages.Home.Big', 'Cart.cs Shop.Cart'],
    'IPriced.Total': ['App.cs Site.Pages.Home.Big.Total', 'Cart.cs Shop.Cart.Total'],
  },
  tests: { 'AppTests.cs': ['XUnit', 'Each', 'NUnit', 'MsTest'] },
};
