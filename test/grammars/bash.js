export default {
  project: `
    //- lib/tax.sh
    #!/bin/bash
    readonly LIMIT=10
    count=0

    # The tax rate.
    rate() {
      local country=$1
      count=$((count + 1))
      echo "$country $LIMIT"
    }

    function configure {
      export MODE=fast
    }
    //- cart.sh
    source ./lib/tax.sh

    total() {
      # rate is not used in this comment
      echo rate 'rate' "rate $(rate de) \${LIMIT:-0}"
    }

    shadow() {
      local count LIMIT=1
      read -r count
      echo "$LIMIT $count"
    }

    trap total EXIT
    //- bin/report
    #!/usr/bin/env bash
    . "$(dirname "$0")/../lib/tax.sh"
    report() { rate fr; }
    //- other.sh
    rate() { :; }
    rate
    //- test/cart_test.sh
    setUp() { :; }
    testTotal() { :; }
    test_rate() { :; }
    //- test/cart.bats
    @test "adds up" {
      run total
    }
    //- box.sh
    width=1
    width() { echo "$width"; }
    export -f width
    width
  `,
  outlines: {
    'lib/tax.sh': ['constant LIMIT', 'variable count', 'function rate', 'function configure', 'variable MODE'],
    'cart.sh': ['function total', 'function shadow'],
  },
  declarations: {
    'lib/tax.sh:rate': {
      code: 'rate() {\n  local country=$1\n  count=$((count + 1))\n  echo "$country $LIMIT"\n}',
      signature: 'rate()',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['lib/tax.sh:LIMIT', ['cart.sh:5 read', 'lib/tax.sh:2 declaration', 'lib/tax.sh:9 read']],
    shadowing: ['cart.sh:shadow@count', ['cart.sh:9 declaration', 'cart.sh:10 write', 'cart.sh:11 read']],
    'comments and strings': [
      'lib/tax.sh:rate',
      ['cart.sh:5 call', 'lib/tax.sh:6 declaration', 'bin/report:3 call unsure'],
    ],
    'a global that a function assigns': [
      'lib/tax.sh:count',
      ['lib/tax.sh:3 declaration', 'lib/tax.sh:8 write', 'lib/tax.sh:8 read'],
    ],
    'a function passed by name': [
      'cart.sh:total',
      ['cart.sh:3 declaration', 'cart.sh:14 call', 'test/cart.bats:2 call unsure'],
    ],
    "a function that shares a variable's name": [
      'box.sh:2:1',
      ['box.sh:2 declaration', 'box.sh:3 read', 'box.sh:4 call'],
    ],
  },
  calls: {
    'lib/tax.sh:rate': { callers: ['cart.sh total', 'bin/report report unsure'], callees: [] },
  },
  implementations: {},
  tests: { 'test/cart_test.sh': ['testTotal', 'test_rate'], 'test/cart.bats': ['adds up'] },
};
