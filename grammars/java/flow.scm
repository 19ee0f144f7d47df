[
  (decimal_integer_literal)
  (hex_integer_literal)
  (decimal_floating_point_literal)
  (character_literal)
  (true)
  (false)
  (null_literal)
  (class_literal)
] @flow.plain
(string_literal) @flow.text

[(parenthesized_expression (_) @option) (cast_expression value: (_) @option)] @flow.either
[(generic_type . (_) @option) (scoped_type_identifier (type_identifier) @option .)] @flow.either
(ternary_expression condition: (_) @unused consequence: (_) @option alternative: (_) @option) @flow.either
(switch_expression body: (switch_block (switch_rule [(expression_statement (_) @option) (block) @option]))) @flow.either
(binary_expression left: (_) @left right: (_) @right) @flow.operator
[(unary_expression operand: (_) @left) (update_expression (_) @left @target)] @flow.operator
(instanceof_expression left: (_) @left) @flow.operator
(instanceof_expression left: (_) @value name: (_) @target) @flow.assign

(field_access object: (_) @object field: (identifier) @name) @flow.member
(method_reference . (_) @object (identifier) @name .) @flow.member
(method_invocation object: (_) @object name: (_) @flow.member)
(array_access array: (_) @object index: (_) @key) @flow.index

(method_invocation name: (_) @callee arguments: (_) @arguments) @flow.call
((object_creation_expression type: (_) @callee arguments: (_) @arguments .) @flow.call (#set! new))
((explicit_constructor_invocation constructor: (_) @callee arguments: (_) @arguments) @flow.call (#set! new))
((enum_declaration name: (_) @callee body: (enum_body (enum_constant arguments: (_) @arguments) @flow.call))
  (#set! literal))
; An anonymous class is declared by the word `new`, and its arguments go to its base.
((object_creation_expression "new" @callee (class_body)) @flow.call (#set! literal))
((object_creation_expression type: (_) @callee arguments: (_) @arguments @flow.call (class_body)) (#set! new))
(array_initializer) @flow.collection
((array_creation_expression) @flow.collection (#set! listed))
(array_creation_expression value: (_) @option) @flow.either

[(method_declaration) (constructor_declaration) (compact_constructor_declaration) (lambda_expression)] @flow.function
[
  (method_declaration parameters: (formal_parameters [(formal_parameter) (spread_parameter)] @parameter))
  (constructor_declaration parameters: (formal_parameters [(formal_parameter) (spread_parameter)] @parameter))
  (lambda_expression
    parameters: [
      (identifier) @parameter
      (inferred_parameters (identifier) @parameter)
      (formal_parameters (formal_parameter) @parameter)
    ])
] @flow.function
((lambda_expression body: (_) @result) @flow.function (#not-match? @result "^\\{"))
(formal_parameter name: (_) @option) @flow.either
(spread_parameter (variable_declarator name: (_) @value)) @flow.spread
(return_statement (_) @value) @flow.return

(_ declarator: (variable_declarator name: (_) @target value: (_)? @value) @flow.assign)
(assignment_expression left: (_) @target right: (_) @value) @flow.assign
((enhanced_for_statement name: (_) @target value: (_) @value body: (_) @body) @flow.assign (#set! through "each"))
([(resource name: (_) @target value: (_) @value) (resource . (_) @value .)] @flow.assign (#set! through "enter"))

(block (expression_statement (assignment_expression operator: "=") @statement)) @statement.block
[(for_statement) (enhanced_for_statement) (while_statement) (do_statement)] @loop

[(expression_statement (_) @unused) (throw_statement (_) @unused) (assert_statement (_) @unused)]
(_ condition: (_) @unused)
[(for_statement init: (_) @unused) (for_statement update: (_) @unused)]
[(synchronized_statement (parenthesized_expression) @unused) (dimensions_expr (_) @unused)]
(block (switch_expression) @unused)
(constructor_body (explicit_constructor_invocation) @unused)
[(enum_constant) @unused (object_creation_expression arguments: (_) @unused (class_body))]

[(annotation) (marker_annotation) (import_declaration) (type_arguments) (switch_label)] @inert
