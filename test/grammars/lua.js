export default {
  project: `
    //- shop/tax.lua
    local M = { LIMIT = 10 }

    --- The tax rate.
    function M.rate(country, year)
      return M.LIMIT
    end

    M.round = function(amount) return amount end

    function announce() end

    return M
    //- shop/base.lua
    local Base = {}
    local hidden = 1
    Base.__index = Base
    function Base:total() end
    function Base:count() return hidden end
    return Base
    //- shop/cart/init.lua
    local tax = require("shop.tax")
    local Base = require "shop.base"
    local floor, rate = math.floor, tax.rate

    local Cart = setmetatable({}, { __index = Base })
    Cart.__index = Cart

    function Cart.new()
      return setmetatable({}, Cart)
    end

    function Cart:total()
      -- rate is not used in this comment
      local parts = { count = self:count(), [rate] = 1 }
      return rate("rate") + tax.LIMIT
    end

    local function shadow(rate)
      local rate = rate + 1
      for _, rate in ipairs({ rate }) do print(rate) end
      return rate, hidden
    end

    return Cart
    //- app.lua
    local Basket = require("shop.cart")
    local tax_rate = require("shop.tax").rate

    local function run(unknown)
      local made = Basket.new()
      announce()
      return made:total() + tax_rate(unknown:total())
    end
    //- spec/cart_spec.lua
    describe("a cart", function()
      it("is empty", function() end)
    end)
    function testTotal() end
    //- box.lua
    local Box = {}
    function Box:width() end
    Box.twice = function(self) return self:width() * 2 end
    function Box:watch(button)
      button:on(function(self) self:width() end)
    end
  `,
  outlines: {
    'shop/tax.lua': ['variable M', 'field M.LIMIT', 'method M.rate', 'method M.round', 'function announce'],
    'shop/cart/init.lua': [
      'variable floor',
      'variable rate',
      'class Cart',
      'method Cart.new',
      'method Cart.total',
      'function shadow',
    ],
  },
  declarations: {
    'M.rate': {
      code: 'function M.rate(country, year)\n  return M.LIMIT\nend',
      signature: 'function M.rate(country, year)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['M.LIMIT', ['shop/cart/init.lua:15 read', 'shop/tax.lua:1 declaration', 'shop/tax.lua:5 read']],
    shadowing: [
      'shop/cart/init.lua:19:9',
      ['shop/cart/init.lua:19 declaration', 'shop/cart/init.lua:20 read', 'shop/cart/init.lua:21 read'],
    ],
    'comments and strings': [
      'M.rate',
      [
        'app.lua:2 import',
        'app.lua:2 import',
        'app.lua:7 call',
        'shop/cart/init.lua:3 read',
        'shop/tax.lua:4 declaration',
        // Any string can be the key of a table.
        'shop/cart/init.lua:15 read unsure',
      ],
    ],
    'a variable that is given a function is another symbol': [
      'shop/cart/init.lua:rate',
      ['shop/cart/init.lua:3 declaration', 'shop/cart/init.lua:14 read', 'shop/cart/init.lua:15 call'],
    ],
    'a global': ['announce', ['app.lua:6 call', 'shop/tax.lua:10 declaration']],
    "a file's local": ['shop/base.lua:hidden', ['shop/base.lua:2 declaration', 'shop/base.lua:5 read']],
    'constructed receivers': [
      'Cart.total',
      ['app.lua:7 call', 'shop/cart/init.lua:12 declaration', 'app.lua:7 call unsure'],
    ],
    'a callback with a self of its own': [
      'Box.width',
      ['box.lua:2 declaration', 'box.lua:3 call', 'box.lua:5 call unsure'],
    ],
  },
  calls: {
    'M.rate': { callers: ['app.lua run', 'shop/cart/init.lua Cart.total'], callees: [] },
    'Cart.total': {
      callers: ['app.lua run'],
      callees: ['shop/base.lua Base.count', 'shop/cart/init.lua rate', 'shop/tax.lua M.rate'],
    },
  },
  implementations: {
    'shop/base.lua:Base': ['shop/cart/init.lua Cart'],
    'Base.total': ['shop/cart/init.lua Cart.total'],
  },
  tests: { 'spec/cart_spec.lua': ['is empty', 'testTotal'] },
};
