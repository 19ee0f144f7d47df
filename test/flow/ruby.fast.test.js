// Calls that only the flow of values shows, in Ruby.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('method objects, blocks and collections', (context) =>
  checkCalls(
    context,
    `
    //- app.rb
    class App
      def a; end
      def b; end
      def c; end
      def initialize
        @hooks = []
      end
      def on(&block)
        @hooks << block
        nil
      end
      def fire
        @hooks.each { |hook| hook.call }
      end
      def twice
        yield
      end
      def pick
        method(:c)
      end
      def main
        on(&method(:a))
        twice(&method(:b))
        pick.call
      end
    end
  `,
    'App.fire > App.a; App.twice > App.b; App.main > App.on, App.twice, App.pick, App.c',
  ));

test('a receiver comes from a factory, and an operator is a call', (context) =>
  checkCalls(
    context,
    `
    //- app.rb
    class Money
      def +(other); end
      def show; end
    end
    class Other
      def show; end
    end
    def make
      Money.new
    end
    def main
      m = make
      m.show
      m + 1
    end
  `,
    'main > make, Money.show, Money.+',
    ['incoming Money.+'],
  ));

test('a value that an attribute exposes is lost', (context) =>
  checkCalls(
    context,
    `
    //- app.rb
    class App
      attr_reader :hook
      def a; end
      def setup
        @hook = method(:a)
        nil
      end
    end
  `,
    '',
    ['incoming App.a'],
  ));
