[(int_literal) (float_literal) (imaginary_literal) (rune_literal) (true) (false) (iota)] @flow.plain
((nil) @flow.plain (#set! null))
((identifier) @flow.plain (#eq? @flow.plain "_"))
[(interpreted_string_literal) (raw_string_literal)] @flow.text

(parenthesized_expression (_) @option) @flow.either
(literal_element (_) @option) @flow.either
(type_assertion_expression operand: (_) @option) @flow.either
(type_conversion_expression operand: (_) @option) @flow.either
(generic_type type: (_) @option) @flow.either
(type_instantiation_expression type: (_) @option) @flow.either
(unary_expression operand: (_) @option) @flow.either
((unary_expression operator: "*") @flow.either (#set! pointer))
(argument_list (unary_expression operator: "&" operand: (identifier) @target) @flow.either)
(unary_expression operator: "<-" operand: (_) @object) @flow.index

; Arithmetic keeps a named type, and with it that type's methods.
(binary_expression left: (_) @left right: (_) @right) @flow.operator
((binary_expression operator: ["+" "-" "*" "/" "%" "&" "|" "^" "&^" "<<" ">>"]) @flow.operator (#set! combines))
[(inc_statement (_) @left @target) (dec_statement (_) @left @target)] @flow.operator

(selector_expression operand: (_) @object field: (_) @name) @flow.member
(qualified_type name: (_) @option) @flow.either
(index_expression operand: (_) @object index: (_) @key) @flow.index
(slice_expression operand: (_) @option) @flow.either
((slice_expression operand: (_) @object start: (_)) @flow.index (#set! slice))

(call_expression function: (_) @callee arguments: (_) @arguments) @flow.call
((call_expression arguments: (argument_list . (call_expression) .)) @flow.call (#set! expands))
; `f[T](x)` reads as a conversion.
(type_conversion_expression type: (generic_type) @callee operand: (_) @argument) @flow.call
(variadic_argument (_) @value) @flow.spread
((call_expression function: (identifier) @_make) @flow.collection (#eq? @_make "make") (#set! listed))
((call_expression function: (identifier) @_new arguments: (argument_list . (_) @callee) @flow.call)
  (#eq? @_new "new")
  (#set! literal))
((call_expression function: (identifier) @_new arguments: (_) @option) @flow.either (#eq? @_new "new"))

; A literal without a type has that of the elements around it, where this is written.
((literal_value) @flow.call @arguments (#set! literal))
(composite_literal body: (_) @option) @flow.either
(composite_literal type: (_) @callee body: (_) @flow.call)
(composite_literal
  type: [
    (slice_type element: [(type_identifier) @callee (qualified_type) @callee (pointer_type (_) @callee)])
    (array_type element: [(type_identifier) @callee (qualified_type) @callee (pointer_type (_) @callee)])
    (implicit_length_array_type element: [(type_identifier) @callee (qualified_type) @callee (pointer_type (_) @callee)])
    (map_type value: [(type_identifier) @callee (qualified_type) @callee (pointer_type (_) @callee)])
  ]
  body: (literal_value [
    (literal_element (literal_value) @flow.call)
    (keyed_element value: (literal_element (literal_value) @flow.call))
  ]))
(composite_literal
  type: [(slice_type) (array_type) (implicit_length_array_type) (map_type)]
  body: (_) @flow.collection)
(composite_literal
  type: [(slice_type element: [(slice_type) (map_type)]) (map_type value: [(slice_type) (map_type)])]
  body: (literal_value [
    (literal_element (literal_value) @flow.collection)
    (keyed_element value: (literal_element (literal_value) @flow.collection))
  ]))
((composite_literal type: (struct_type) body: (_) @flow.collection) (#set! record))
((composite_literal
  type: [
    (slice_type element: (struct_type))
    (implicit_length_array_type element: (struct_type))
    (map_type value: (struct_type))
  ]
  body: (literal_value [
    (literal_element (literal_value) @flow.collection)
    (keyed_element value: (literal_element (literal_value) @flow.collection))
  ]))
  (#set! record))
(keyed_element key: (literal_element (identifier) @name) value: (_) @value) @flow.named
((keyed_element key: (_) @key value: (_) @value) @flow.named (#not-match? @key "^[A-Za-z_]\\w*$"))
; Under a written map, slice or array type, a name is a value and no field.
(composite_literal
  type: [(slice_type) (array_type) (implicit_length_array_type) (map_type)]
  body: (literal_value (keyed_element key: (_) @key) @flow.named))

[(function_declaration) (method_declaration) (func_literal)] @flow.function
(_
  parameters: (parameter_list [
    (parameter_declaration name: (_) @parameter)
    (parameter_declaration !name) @parameter
    (variadic_parameter_declaration) @parameter
  ])
  body: (_)) @flow.function
(parameter_declaration !name) @flow.plain
(variadic_parameter_declaration name: (_)? @value) @flow.spread
(_ result: (parameter_list (parameter_declaration name: (_) @target) @flow.assign) body: (_))
(_ result: (parameter_list (parameter_declaration name: (_))) @result body: (_)) @flow.function
((_ result: (parameter_list (parameter_declaration name: (_) @item)) @flow.collection body: (_)) (#set! listed) (#set! several))
((_ result: (parameter_list . (parameter_declaration name: (_) @option) .) @flow.either body: (_))
  (#match? @flow.either "^\\(\\w+ "))
(return_statement (expression_list) @value) @flow.return

((expression_list) @flow.collection (#set! several))
(expression_list . (_) @option .) @flow.either
(short_var_declaration left: (_) @target right: (_) @value) @flow.assign
(assignment_statement left: (_) @target right: (_) @value) @flow.assign
(receive_statement left: (_)? @target right: (_) @value) @flow.assign
; The second value of these only says whether there is a first.
(_
  left: (expression_list . (_) @option) @flow.either
  right: [
    (expression_list . [(index_expression) (type_assertion_expression) (unary_expression)] .)
    (unary_expression)
  ])
[(var_spec name: (_) @target value: (_)? @value) (const_spec name: (_) @target value: (_) @value)] @flow.assign
((var_spec name: (_) name: (_) value: (_)) @flow.name)
([(var_spec type: (array_type) !value) (field_declaration name: (_) @target type: (array_type))] @flow.assign
  (#set! empty))
(type_switch_statement alias: (_)? @target value: (_) @value) @flow.assign
(send_statement channel: (_) @object "<-" @flow.index @target value: (_) @value) @flow.assign
((range_clause right: (_) @value) @flow.assign (#set! through "each"))
(range_clause left: (expression_list (_) @target .)) @flow.assign
(range_clause left: (_) @flow.plain)
(for_statement (range_clause) @flow.assign body: (_) @body)

(statement_list [(short_var_declaration) (assignment_statement operator: "=")] @statement) @statement.block
(for_statement) @loop
(statement_list (labeled_statement)) @loop

[(expression_statement (_) @unused) (go_statement (_) @unused) (defer_statement (_) @unused)]
[(if_statement condition: (_) @unused) (for_clause condition: (_) @unused)]
(for_statement [(identifier) (call_expression) (selector_expression) (unary_expression)] @unused)
[(expression_switch_statement value: (_) @unused) (expression_case value: (_) @unused)]
[(slice_expression start: (_) @unused) (slice_expression end: (_) @unused) (slice_expression capacity: (_) @unused)]

[(type_declaration) (function_type) (type_parameter_list)] @inert
