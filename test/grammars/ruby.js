export default {
  project: `
    //- lib/tax.rb
    module Shop
      LIMIT = 10

      module Tax
        # The tax rate.
        def self.rate(country, year: 2020)
          LIMIT
        end
      end

      module Counts
        def count(kind); end
      end

      class File; end
    end
    //- lib/cart.rb
    module Shop
      class Base
        def total; end
      end

      class Cart < Base
        include Counts
        attr_reader :other

        def initialize(size)
          @size = size
        end

        def total
          # rate is not used in this comment
          Tax.rate("rate #{LIMIT}") + count(:all) + @size + ::File.size("x")
        end

        private def shadow(count)
          sum = 0
          [1].each { |count| sum += count }
          other.total + count + sum
        end
      end
    end
    //- app.rb
    class Shop::Big < Shop::Cart
      def total
        @size + Shop::LIMIT
      end
    end

    def run(unknown)
      made = Shop::Cart.new(1)
      puts(made.total + Shop::Cart.new(2).total)
      Shop::Tax.rate(unknown.total)
    end
    //- test/cart_test.rb
    class CartTest < Minitest::Test
      def setup; end
      def test_total; end
    end

    RSpec.describe "a cart" do
      it "is empty" do
      end
    end
    //- lib/box.rb
    class Box
      def width(scale = 1); end
      def twice(width) = width + width(2)
      def all(boxes) = boxes.map(&:width) + [:width]
    end
    //- lib/box_more.rb
    class Box
      def thrice = twice(1) + 1
    end
  `,
  outlines: {
    'lib/cart.rb': [
      'namespace Shop',
      'class Shop.Base',
      'method Shop.Base.total',
      'class Shop.Cart',
      'property Shop.Cart.other',
      'constructor Shop.Cart.initialize',
      'field Shop.Cart.@size',
      'method Shop.Cart.total',
      'method Shop.Cart.shadow',
    ],
    'app.rb': ['namespace Shop', 'class Shop.Big', 'method Shop.Big.total', 'function run'],
  },
  declarations: {
    'Tax.rate': {
      code: 'def self.rate(country, year: 2020)\n      LIMIT\n    end',
      signature: 'def self.rate(country, year: 2020)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': [
      'Shop.LIMIT',
      ['app.rb:3 read', 'lib/cart.rb:16 read', 'lib/tax.rb:2 declaration', 'lib/tax.rb:7 read'],
    ],
    shadowing: ['lib/cart.rb:Cart.shadow@count', ['lib/cart.rb:19 declaration', 'lib/cart.rb:22 read']],
    'comments and strings': ['Tax.rate', ['app.rb:10 call', 'lib/cart.rb:16 call', 'lib/tax.rb:6 declaration']],
    'a variable that a block assigns': [
      'lib/cart.rb:Cart.shadow@sum',
      ['lib/cart.rb:20 declaration', 'lib/cart.rb:21 write', 'lib/cart.rb:22 read'],
    ],
    'constructed receivers, and a reader': [
      'Cart.total',
      [
        'app.rb:9 call',
        'app.rb:9 call',
        'lib/cart.rb:14 declaration',
        'app.rb:10 call unsure',
        'lib/cart.rb:22 call unsure',
      ],
    ],
    'an inherited variable': [
      'lib/cart.rb:11:7',
      ['app.rb:3 read', 'lib/cart.rb:11 declaration', 'lib/cart.rb:16 read'],
    ],
    "a mixin's method": ['Counts.count', ['lib/cart.rb:16 call', 'lib/tax.rb:12 declaration']],
    "a namesake of Ruby's own class": ['Shop.File', ['lib/tax.rb:15 declaration']],
    "a method that shares a variable's name, and its symbol": [
      'Box.width',
      ['lib/box.rb:2 declaration', 'lib/box.rb:3 call', 'lib/box.rb:4 call unsure', 'lib/box.rb:4 read unsure'],
    ],
    'a class that is opened again': ['Box.twice', ['lib/box.rb:3 declaration', 'lib/box_more.rb:2 call']],
  },
  calls: {
    'Tax.rate': { callers: ['app.rb run', 'lib/cart.rb Shop.Cart.total'], callees: [] },
    'Cart.initialize': { callers: ['app.rb run'], callees: [] },
  },
  implementations: {
    'Shop.Base': ['app.rb Shop.Big', 'lib/cart.rb Shop.Cart'],
    'Base.total': ['app.rb Shop.Big.total', 'lib/cart.rb Shop.Cart.total'],
  },
  tests: { 'test/cart_test.rb': ['test_total', 'is empty'] },
};
