(comment) @comment
(string) @string

; Braces make no scope.
(function_definition) @scope.function
((call function: (_) @_runner arguments: (arguments (argument value: (braced_expression) @scope.function)))
  (#match? @_runner "^(testthat::)?(local|test_that|describe|it)$"))
((call function: (_) @_test arguments: (arguments . (argument value: (string content: (_) @test.title)))) @test
  (#match? @_test "^(testthat::)?(test_that|it)$"))

(parameter name: (identifier) @name) @local
(parameter default: (_)) @parameter.optional
(parameter name: (dots)) @parameter.rest
(parameters (comma) @parameter.none)
(for_statement variable: (_) @local @pattern body: (_) @pattern.within)

(binary_operator lhs: [(identifier) (string)] @name operator: ["<-" "="] rhs: (_) @value) @definition.variable
(binary_operator lhs: (_) @value operator: "->" rhs: (identifier) @name) @definition.variable
(binary_operator
  lhs: [(identifier) (string)] @name
  operator: ["<-" "="]
  rhs: (function_definition parameters: (_) @parameters body: (_) @body) @body.scope) @definition.function

; A local surely has its value from the end of its assignment to the end of the braces around that.
(binary_operator lhs: (identifier) @pattern operator: ["<-" "="]) @pattern.after @pattern.until
(binary_operator operator: "->" rhs: (identifier) @pattern) @pattern.after @pattern.until
(braced_expression (binary_operator lhs: (identifier) @pattern operator: ["<-" "="]) @pattern.after) @pattern.until

; The classes of the R6 package.
((binary_operator
  lhs: (identifier) @name
  operator: ["<-" "="]
  rhs: (call function: (_) @_maker arguments: (_) @body @scope.class)) @definition.class
  (#match? @_maker "^(R6::)?R6Class$"))
((binary_operator
  lhs: (identifier) @name
  rhs: (call function: (_) @_maker arguments: (arguments (argument name: (_) @_key value: (_) @base)))) @definition
  (#match? @_maker "^(R6::)?R6Class$")
  (#eq? @_key "inherit"))
((binary_operator rhs: (call function: (_) @_maker arguments: (arguments (argument
  value: (call function: (identifier) @_list arguments: (arguments (argument name: (identifier) @name) @definition.field))))))
  (#match? @_maker "^(R6::)?R6Class$")
  (#eq? @_list "list"))
((binary_operator rhs: (call function: (_) @_maker arguments: (arguments (argument
  value: (call function: (identifier) @_list arguments: (arguments (argument
    name: (identifier) @name
    value: (function_definition parameters: (_) @parameters body: (_) @body) @body.scope) @definition.method))))))
  (#match? @_maker "^(R6::)?R6Class$")
  (#eq? @_list "list"))
