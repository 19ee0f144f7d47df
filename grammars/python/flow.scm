[(integer) (float) (true) (false) (ellipsis) (concatenated_string) (slice)] @flow.plain
((none) @flow.plain (#set! null))
(string) @flow.text

(parenthesized_expression (_) @option) @flow.either
(await (_) @option) @flow.either
(boolean_operator left: (_) @option right: (_) @option) @flow.either
(conditional_expression . (_) @option (_) @unused (_) @option .) @flow.either
(as_pattern_target (_) @option) @flow.either
(typed_parameter . (_) @option) @flow.either

(attribute object: (_) @object attribute: (_) @name) @flow.member
(subscript value: (_) @object subscript: (_) @key) @flow.index
((subscript subscript: (slice)) @flow.index (#set! slice))

(call function: (_) @callee arguments: [(argument_list) @arguments (generator_expression) @argument]) @flow.call
(keyword_argument name: (_) @name value: (_) @value) @flow.named
(pair key: (_) @key value: (_) @value) @flow.named
([(list_splat (_) @value) (list_splat_pattern (_) @value)] @flow.spread)
([(dictionary_splat (_) @value) (dictionary_splat_pattern (_) @value)] @flow.spread (#set! named))

[(list) (tuple) (set) (dictionary) (expression_list) (pattern_list) (tuple_pattern) (list_pattern)] @flow.collection
[
  (list_comprehension body: (_) @item)
  (set_comprehension body: (_) @item)
  (dictionary_comprehension body: (_) @item)
  (generator_expression body: (_) @item)
] @flow.collection

(binary_operator left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
((binary_operator operator: ["+" "|"]) @flow.operator (#set! joins "lists"))
(comparison_operator . (_) @left . operators: _ @operator . (_) @right) @flow.operator
((unary_operator operator: "-" argument: (_) @left) @flow.operator (#set! operator "negative"))
((unary_operator operator: "+" argument: (_) @left) @flow.operator (#set! operator "positive"))
((unary_operator operator: "~" argument: (_) @left) @flow.operator (#set! operator "~"))
([(not_operator argument: (_) @left) (if_statement condition: (_) @left) (elif_clause condition: (_) @left) (while_statement condition: (_) @left)]
  @flow.operator (#set! operator "bool"))
((interpolation expression: (_) @left) @flow.operator (#set! operator "format"))
(augmented_assignment left: (_) @left @target operator: _ @operator right: (_) @right) @flow.operator
((augmented_assignment operator: ["+=" "|="]) @flow.operator (#set! joins "lists"))

[(function_definition) (lambda)] @flow.function
(function_definition
  parameters: (parameters
    [
      (identifier)
      (typed_parameter)
      (default_parameter)
      (typed_default_parameter)
      (list_splat_pattern)
      (dictionary_splat_pattern)
    ] @parameter)) @flow.function
(lambda parameters: (lambda_parameters (_) @parameter)) @flow.function
(lambda body: (_) @result) @flow.function
[(default_parameter name: (_) @target value: (_) @value) (typed_default_parameter name: (_) @target value: (_) @value)]
  @flow.default
(decorated_definition (decorator . (_) @decorator) definition: (function_definition name: (_) @name) @value) @flow.decorated
(decorated_definition (decorator . (_) @decorator) definition: (class_definition name: (_) @name)) @flow.decorated

(return_statement (_) @value) @flow.return
(yield (_) @value) @flow.yield
((yield "from") @flow.yield (#set! all))
(raise_statement . [(identifier) (attribute)] @value) @flow.raise

(assignment left: (_) @target right: (_)? @value) @flow.assign
(named_expression name: (_) @target value: (_) @value) @flow.assign
((for_statement left: (_) @target right: (_) @value body: (_) @body) @flow.assign (#set! through "each"))
((for_in_clause left: (_) @target right: (_) @value) @flow.assign (#set! through "each"))
([(for_statement "async") (for_in_clause "async")] @flow.assign (#set! awaited))
((with_item value: (_) @value) @flow.assign (#set! through "enter"))
((with_item value: (as_pattern . (_) @value alias: (_) @target)) @flow.assign (#set! through "enter"))
((with_statement "async" (with_clause (with_item) @flow.assign)) (#set! awaited))

(_ (expression_statement (assignment right: (_)) @statement)) @statement.block
[(for_statement) (while_statement)] @loop

[(boolean_operator left: (_) @asked.bool) (conditional_expression . (_) . (_) @asked.bool) (if_clause (_) @asked.bool)]
(assert_statement . [(identifier) (attribute) (call)] @asked.bool)
(await (_) @asked.await)
(list_splat (_) @asked.unpack)
(delete_statement (subscript value: (_) @asked.del))

(expression_statement (_) @unused)
(assert_statement (_) @unused)
(raise_statement (_) @unused)
(delete_statement (_) @unused)
[(if_statement) (elif_clause) (while_statement) (interpolation)] @unused
(comparison_operator (_) @unused)
(slice (_) @unused)
(if_clause (_) @unused)
(match_statement subject: (_) @unused)
(_ condition: (_) @unused)

[(type) (case_pattern) (global_statement) (nonlocal_statement)] @inert
(class_definition superclasses: (_) @inert)
(except_clause . (_) @inert)
