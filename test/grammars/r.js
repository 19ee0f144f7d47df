export default {
  project: `
    //- R/tax.R
    limit <- 10

    #' The tax rate.
    rate <- function(country, year = 1) {
      limit * year
    }
    \`%or%\` <- function(a, b) a
    print.cart = function(x, ...) x
    //- R/cart.R
    Base <- R6::R6Class("Base", public = list(total = function() 0))
    Cart <- R6Class("Cart", inherit = Base, public = list(
      size = 0,
      total = function() {
        # rate is not used in this comment
        message("no rate here")
        rate("de", year = self$size) %or% limit
      }
    ))
    shadow <- function(limit) {
      count <- limit + 1
      count <- count * 2
      count
    }
    run <- function(unknown) {
      made <- Cart$new()
      made$total() + unknown$total()
    }
    //- tests/testthat/test-cart.R
    test_that("adds up", {
      shadow(1)
    })
  `,
  outlines: {
    'R/tax.R': ['variable limit', 'function rate', 'function %or%', 'function print.cart'],
    'R/cart.R': [
      'class Base',
      'method Base.total',
      'class Cart',
      'field Cart.size',
      'method Cart.total',
      'function shadow',
      'function run',
    ],
  },
  declarations: {
    rate: {
      code: 'rate <- function(country, year = 1) {\n  limit * year\n}',
      signature: 'rate <- function(country, year = 1)',
      documentation: 'The tax rate.',
    },
  },
  references: {
    'across files': ['R/tax.R:limit', ['R/cart.R:7 read', 'R/tax.R:1 declaration', 'R/tax.R:5 read']],
    shadowing: [
      'shadow@count',
      ['R/cart.R:11 declaration', 'R/cart.R:12 write', 'R/cart.R:12 read', 'R/cart.R:13 read'],
    ],
    'comments and strings': ['rate', ['R/cart.R:7 call', 'R/tax.R:4 declaration']],
    'an operator': ['R/tax.R:%or%', ['R/cart.R:7 call', 'R/tax.R:7 declaration']],
    'the members of an R6 class': [
      'Cart.total',
      ['R/cart.R:4 declaration', 'R/cart.R:17 call', 'R/cart.R:17 call unsure'],
    ],
  },
  calls: {
    shadow: { callers: ['tests/testthat/test-cart.R adds up'], callees: [] },
    'Cart.total': { callers: ['R/cart.R run'], callees: ['R/tax.R rate', 'R/tax.R %or%'] },
  },
  implementations: { Base: ['R/cart.R Cart'] },
  tests: { 'tests/testthat/test-cart.R': ['adds up'] },
};
