[(number_literal) (float_literal) (character_literal) (multiline_string_literal)] @flow.plain
((identifier) @flow.plain (#any-of? @flow.plain "true" "false" "null" "break" "continue" "_"))
(string_literal) @flow.text
((identifier) @flow.arguments (#eq? @flow.arguments "it") (#set! first))

(block) @flow.sequence
[
  (parenthesized_expression (_) @option)
  (value_argument (_) @option .)
  (as_expression left: (_) @option)
  (annotated_lambda (lambda_literal) @option)
  (annotated_expression (_) @option .)
  (callable_reference (identifier) @option)
  (user_type (identifier) @option .)
  (variable_declaration (identifier) @option)
  (this_expression "this" @option)
  (super_expression "super" @option)
  (if_expression ")" (_) @option)
  (when_expression (when_entry "->" (_) @option))
  (try_expression [(block) @option (catch_block (block) @option)])
] @flow.either

(binary_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
((binary_expression operator: "+") @flow.operator (#set! joins "lists"))
(binary_expression left: (_) @option operator: "?:" right: (_) @option) @flow.either
(unary_expression argument: (_) @left) @flow.operator
((unary_expression operator: "-") @flow.operator (#set! operator "negative"))
((unary_expression operator: ["++" "--"] argument: (_) @target) @flow.operator (#set! combines))
(unary_expression argument: (_) @option operator: "!!") @flow.either
((in_expression left: (_) @left right: (_) @right) @flow.operator (#set! operator "in"))
(is_expression left: (_) @left) @flow.operator
(range_expression (_) @unused) @flow.plain

(navigation_expression . (_) @object (identifier) @name .) @flow.member
(index_expression . (_) @object . (_) @key) @flow.index

(call_expression . (_) @callee (value_arguments) @arguments) @flow.call
(call_expression . (_) @callee (annotated_lambda) @block) @flow.call
; A lambda after the parentheses belongs to the call before it.
(call_expression . (call_expression (value_arguments) .) @flow.call . (annotated_lambda) @block)
(call_expression . (call_expression (value_arguments) .) @option . (annotated_lambda)) @flow.either
((constructor_invocation (user_type) @callee (value_arguments) @arguments) @flow.call @unused (#set! new))
((constructor_delegation_call ["this" "super"] @callee (value_arguments) @arguments) @flow.call @unused (#set! new))
(infix_expression . (_) @object . (identifier) @flow.member . (_))
(infix_expression . (_) . (identifier) @callee . (_) @argument) @flow.call
((infix_expression . (_) @item . (identifier) @_to . (_) @item) @flow.collection (#eq? @_to "to"))
(value_argument . (identifier) @name . "=" . (_) @value) @flow.named
(value_argument (spread_expression (_) @value)) @flow.spread
(multi_variable_declaration) @flow.collection

([(function_declaration) (secondary_constructor) (anonymous_function)] @flow.function (#set! trailing))
(_ (function_value_parameters (parameter) @parameter)) @flow.function
(parameter . (identifier) @option) @flow.either
(function_value_parameters (parameter . (identifier) @target) @flow.default . "=" . (_) @value)
((function_value_parameters (parameter_modifiers) @_vararg . (parameter . (identifier) @value) @flow.spread)
  (#match? @_vararg "\\bvararg\\b"))
(getter) @flow.function
(_ (function_body "=" (_) @result)) @flow.function
(function_body (block) @unused)
((lambda_literal) @flow.function (#set! block))
(lambda_literal (lambda_parameters (_) @parameter)) @flow.function
((lambda_literal (_) @result .) @flow.function (#not-match? @result "^/[*/]"))
(return_expression (_) @value .) @flow.return

(property_declaration [(variable_declaration) (multi_variable_declaration)] @target) @flow.assign
(property_declaration "=" . (_) @value) @flow.assign
(property_declaration [(property_delegate) (getter)] @value) @flow.assign
(class_parameter (identifier) @target . ":" "=" . (_) @value) @flow.assign
(assignment left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
(assignment left: (_) @object operator: "+=" @flow.member @callee right: (_) @argument) @flow.call
(assignment left: (_) @target operator: "=" right: (_) @value) @flow.assign
((for_statement [(variable_declaration) (multi_variable_declaration)] @target "in" . (_) @value) @flow.assign
  (#set! through "each"))
(for_statement ")" (_) @body @unused) @flow.assign

[(for_statement) (while_statement) (do_while_statement)] @loop

[(source_file (_) @unused) (lambda_literal (_) @unused) (interpolation (_) @unused) (throw_expression (_) @unused)]
[(while_statement (_) @unused) (do_while_statement (_) @unused) (when_subject (_) @unused .)]
[(anonymous_initializer (block) @unused) (secondary_constructor (block) @unused) (finally_block (block) @unused)]
(_ condition: (_) @unused)

[(annotation) (import) (type_arguments) (function_type) (type_alias)] @inert
