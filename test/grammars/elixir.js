export default {
  project: `
    //- lib/tax.ex
    defmodule Shop.Tax do
      @limit 10
      @type rate :: integer

      @doc """
      The tax rate.
      """
      @spec rate(atom) :: rate()
      def rate(:none), do: 0

      def rate(country) when is_atom(country) do
        @limit
      end

      def empty?(list), do: list == []

      defmodule Zone do
        def all, do: []
      end
    end
    //- lib/cart.ex
    defmodule Shop.Cart do
      alias Shop.{Tax, Tax.Zone}
      alias Shop.Tax, as: Levy
      import Shop.Tax, only: [empty?: 1]

      def total(%{country: country, items: [first | _]} = cart, other) do
        # rate is not used in this comment
        rate = country |> Tax.rate() |> helper
        IO.puts("rate")
        Money.rate(rate, first, Levy.rate(cart), other.rate(1), empty?(Zone.all()))
      end

      defp helper(count) do
        count = count + 1
        fn count -> count end
        case count do
          ^count -> count
        end
      end
    end
    //- test/cart_test.exs
    defmodule Shop.CartTest do
      use ExUnit.Case

      test "adds up", %{cart: cart} do
        assert Shop.Cart.total(cart, nil)
      end
    end
  `,
  outlines: {
    'lib/tax.ex': [
      'namespace Shop.Tax',
      'constant Shop.Tax.limit',
      'interface Shop.Tax.rate',
      'function Shop.Tax.rate',
      'function Shop.Tax.empty?',
      'namespace Shop.Tax.Zone',
      'function Shop.Tax.Zone.all',
    ],
  },
  declarations: {
    'lib/tax.ex:Tax.rate[1]': {
      code: '@spec rate(atom) :: rate()\n  def rate(:none), do: 0\n\n  def rate(country) when is_atom(country) do\n    @limit\n  end',
      signature: 'def rate(country) when is_atom(country)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['Zone.all', ['lib/cart.ex:10 call', 'lib/tax.ex:18 declaration']],
    shadowing: [
      'lib/cart.ex:14:5',
      ['lib/cart.ex:14 declaration', 'lib/cart.ex:16 read', 'lib/cart.ex:17 read', 'lib/cart.ex:17 read'],
    ],
    'comments and strings': [
      'lib/tax.ex:Tax.rate[1]',
      [
        'lib/cart.ex:8 call',
        'lib/cart.ex:10 call',
        'lib/tax.ex:8 declaration',
        'lib/tax.ex:9 declaration',
        'lib/tax.ex:11 declaration',
        'lib/cart.ex:10 call unsure',
      ],
    ],
    'an imported function': [
      'Tax.empty?',
      ['lib/cart.ex:4 import', 'lib/cart.ex:10 call', 'lib/tax.ex:15 declaration'],
    ],
    'an attribute': ['Tax.limit', ['lib/tax.ex:2 declaration', 'lib/tax.ex:12 read']],
    'a module': ['Shop.Cart', ['lib/cart.ex:1 declaration', 'test/cart_test.exs:5 read']],
  },
  calls: {
    'Cart.helper': { callers: ['lib/cart.ex Shop.Cart.total'], callees: [] },
    'Cart.total': {
      callers: ['test/cart_test.exs adds up'],
      callees: [
        'lib/tax.ex Shop.Tax.rate',
        'lib/cart.ex Shop.Cart.helper',
        'lib/tax.ex Shop.Tax.empty?',
        'lib/tax.ex Shop.Tax.Zone.all',
      ],
    },
  },
  implementations: {},
  tests: { 'test/cart_test.exs': ['adds up'] },
};
