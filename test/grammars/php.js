export default {
  project: String.raw`
    //- src/tax.php
    <?php
    namespace Shop\Money;

    const LIMIT = 10;

    /** The tax rate. */
    #[Pure]
    function rate(string $country, int $year = 2020): int
    {
        return LIMIT;
    }
    //- src/Cart.php
    <?php
    namespace Shop;

    use function Shop\Money\rate;

    interface Priced { public function total(): int; }
    trait Counts { public function count(): int { return 0; } }
    enum State { case Open; case Paid; }
    class Exception extends \Exception {}

    class Cart implements Priced
    {
        use Counts;
        const EMPTY = 0;
        public static int $made = 0;
        public function __construct(protected int $size, private ?Cart $next = null) {}
        public static function create(): static { self::$made++; return new static(1); }
        public function total(): int
        {
            // rate is not used in this comment
            $rate = rate('rate') + $this->count() + $this->next?->total();
            return strlen("rate $rate {$this->size}");
        }
    }
    //- app.php
    <?php
    use Shop\{Cart as Basket, Money};

    class Big extends Basket
    {
        public function total(): int { return parent::total() + $this->size + \Shop\Money\LIMIT; }
    }

    function run(Basket $known, $unknown, $size)
    {
        $made = new Basket(size: Money\rate('x'));
        $each = function ($size) use ($made) { return $made->total() + $size; };
        $unknown->total();
        return $known->total() + Basket::create()->total() + Basket::$made + $size;
    }
    //- tests/CartTest.php
    <?php
    class CartTest extends TestCase
    {
        public function testTotal() {}
        #[Test] public function counts() {}
        /** @test */
        public function creates() {}
        protected function setUp(): void {}
    }
    it('is empty', function () {});
    //- src/Box.php
    <?php
    class Box
    {
        private $width;
        function width() { return $this->width; }
        function fits($any) { if ($any instanceof Box) return $any->width(); }
    }
    //- src/Page.php
    <?php class Page { function title() {} }
    //- views/page.phtml
    <h1>title <?= $page->title() ?></h1>
    //- src/match.php
    <?php
    function first($text) { preg_match('/./', $text, $found); return $found[0]; }
  `,
  outlines: {
    'src/Cart.php': [
      'interface Priced',
      'method Priced.total',
      'class Counts',
      'method Counts.count',
      'enum State',
      'enumMember State.Open',
      'enumMember State.Paid',
      'class Exception',
      'class Cart',
      'constant Cart.EMPTY',
      'property Cart.made',
      'constructor Cart.__construct',
      'property Cart.size',
      'property Cart.next',
      'method Cart.create',
      'method Cart.total',
    ],
  },
  declarations: {
    'src/tax.php:rate': {
      code: '#[Pure]\nfunction rate(string $country, int $year = 2020): int\n{\n    return LIMIT;\n}',
      signature: 'function rate(string $country, int $year = 2020): int',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['LIMIT', ['app.php:6 read', 'src/tax.php:4 declaration', 'src/tax.php:10 read']],
    shadowing: ['app.php:run@$size', ['app.php:9 declaration', 'app.php:14 read']],
    'comments and strings': [
      'src/tax.php:rate',
      ['app.php:11 call', 'src/Cart.php:4 import', 'src/Cart.php:21 call', 'src/tax.php:8 declaration'],
    ],
    'written, constructed and returned receivers': [
      'Cart.total',
      [
        'app.php:6 call',
        'app.php:12 call',
        'app.php:14 call',
        'app.php:14 call',
        'src/Cart.php:18 declaration',
        'src/Cart.php:21 call',
        'app.php:13 call unsure',
      ],
    ],
    'a promoted property': [
      'Cart.size',
      ['app.php:6 read', 'src/Cart.php:16 declaration', 'src/Cart.php:22 read', 'app.php:11 read unsure'],
    ],
    'a static property': ['Cart.made', ['app.php:14 read', 'src/Cart.php:15 declaration', 'src/Cart.php:17 write']],
    "a trait's method": ['Counts.count', ['src/Cart.php:7 declaration', 'src/Cart.php:21 call']],
    "a namesake of PHP's own class": ['src/Cart.php:Exception', ['src/Cart.php:9 declaration']],
    "a property that shares a method's name": ['src/Box.php:4:14', ['src/Box.php:4 declaration', 'src/Box.php:5 read']],
    'a receiver that instanceof has tested': ['src/Box.php:5:14', ['src/Box.php:5 declaration', 'src/Box.php:6 call']],
    "a template's variable": ['Page.title', ['src/Page.php:1 declaration', 'views/page.phtml:1 call unsure']],
    'a variable that preg_match fills': [
      'src/match.php:first@$found',
      ['src/match.php:2 declaration', 'src/match.php:2 read'],
    ],
  },
  calls: {
    'src/tax.php:rate': { callers: ['app.php run', 'src/Cart.php Cart.total'], callees: [] },
    'Big.total': {
      callers: ['app.php run via Cart.total', 'src/Cart.php Cart.total via Cart.total'],
      callees: ['src/Cart.php Cart.total'],
    },
  },
  implementations: {
    Priced: ['app.php Big', 'src/Cart.php Cart'],
    'Priced.total': ['app.php Big.total', 'src/Cart.php Cart.total'],
  },
  tests: { 'tests/CartTest.php': ['testTotal', 'counts', 'creates', 'is empty'] },
};
