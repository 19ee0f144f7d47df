[(integer) (float) (boolean) (null) (heredoc) (nowdoc)] @flow.plain
[(string) (encapsed_string)] @flow.text

[(parenthesized_expression (_) @option) (clone_expression (_) @option) (by_ref (_) @option)] @flow.either
[(cast_expression value: (_) @option) (error_suppression_expression (_) @option) (qualified_name (name) @option)] @flow.either
[(argument (_) @option .) (array_element_initializer . (_) @option .)] @flow.either
(conditional_expression condition: (_) @unused body: (_) @option alternative: (_) @option) @flow.either
(conditional_expression condition: (_) @option !body alternative: (_) @option) @flow.either
(match_expression condition: (_) @unused body: (_ (_ return_expression: (_) @option))) @flow.either
(binary_expression left: (_) @left right: (_) @right) @flow.operator
((binary_expression operator: ".") @flow.operator (#set! joins))
(binary_expression left: (_) @option operator: ["??" "+"] right: (_) @option) @flow.either
[(unary_op_expression argument: (_) @left) (update_expression argument: (_) @left @target)] @flow.operator
((augmented_assignment_expression left: (_) @left @target right: (_) @right) @flow.operator (#set! combines))

[
  (member_access_expression object: (_) @object name: (name) @name)
  (nullsafe_member_access_expression object: (_) @object name: (name) @name)
  (scoped_property_access_expression scope: (_) @object name: (variable_name (name) @name))
  (class_constant_access_expression . (_) @object . (name) @name)
] @flow.member
[
  (member_call_expression object: (_) @object name: (name) @flow.member)
  (nullsafe_member_call_expression object: (_) @object name: (name) @flow.member)
  (scoped_call_expression scope: (_) @object name: (name) @flow.member)
]
(subscript_expression . (_) @object) @flow.index
(subscript_expression . (_) . (_) @key) @flow.index

; A call by a computed name has no callee, so it may run anything.
[
  (function_call_expression arguments: (_) @arguments)
  (member_call_expression arguments: (_) @arguments)
  (nullsafe_member_call_expression arguments: (_) @arguments)
  (scoped_call_expression arguments: (_) @arguments)
] @flow.call
[
  (function_call_expression function: (_) @callee)
  (member_call_expression name: (name) @callee)
  (nullsafe_member_call_expression name: (name) @callee)
  (scoped_call_expression name: (name) @callee)
] @flow.call
[
  (function_call_expression function: (_) @option arguments: (arguments (variadic_placeholder)))
  (member_call_expression name: (name) @option arguments: (arguments (variadic_placeholder)))
  (scoped_call_expression name: (name) @option arguments: (arguments (variadic_placeholder)))
] @flow.either
((object_creation_expression . (_) @callee (arguments)? @arguments) @flow.call (#set! new))
(argument name: (_) @name (_) @value .) @flow.named
[(argument (variadic_unpacking (_) @value)) (array_element_initializer (variadic_unpacking (_) @value))] @flow.spread
(array_element_initializer . (_) @key . (_) @value) @flow.named
(array_creation_expression) @flow.collection
((list_literal) @flow.collection (#not-match? @flow.collection "=>|[\\[(,]\\s*,"))

[(function_definition) (method_declaration) (anonymous_function) (arrow_function body: (_) @result)] @flow.function
(_ parameters: (formal_parameters [(simple_parameter) (variadic_parameter) (property_promotion_parameter)] @parameter))
  @flow.function
[
  (simple_parameter name: (_) @target default_value: (_)? @value)
  (property_promotion_parameter name: (_) @target default_value: (_)? @value)
] @flow.default
(variadic_parameter name: (_) @value) @flow.spread
(return_statement (_) @value) @flow.return
(yield_expression (array_element_initializer (_) @value .)) @flow.yield
((yield_expression (_) @value) @flow.yield (#match? @flow.yield "^yield\\s+from\\b") (#set! all))

[
  (assignment_expression left: (_) @target right: (_) @value)
  (reference_assignment_expression left: (_) @target right: (_) @value)
  (static_variable_declaration name: (_) @target value: (_)? @value)
  (property_element name: (variable_name (name) @target) default_value: (_) @value)
  (const_element . (name) @target (_) @value)
] @flow.assign
((foreach_statement . (_) @value "as" . [(variable_name) (by_ref) (list_literal)] @target body: (_) @body) @flow.assign
  (#set! through "each"))
((foreach_statement . (_) @value (pair (_) @target .) body: (_) @body) @flow.assign (#set! through "each"))

(compound_statement (expression_statement (assignment_expression) @statement)) @statement.block
[(for_statement) (foreach_statement) (while_statement) (do_statement)] @loop

[(expression_statement (_) @unused) (echo_statement (_) @unused) (throw_expression (_) @unused)]
[(unset_statement (_) @unused) (sequence_expression (_) @unused) (match_condition_list (_) @unused)]
[(encapsed_string (_) @unused) (case_statement value: (_) @unused) (for_statement update: (_) @unused)]
(_ condition: (_) @unused)

[(attribute_list) (namespace_use_declaration) (anonymous_function_use_clause) (global_declaration) (named_type)] @inert
