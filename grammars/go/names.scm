[(identifier) (type_identifier)] @reference
(field_identifier) @reference.member
(qualified_type package: (_) @reference @member.object name: (_) @member.name) @member
(selector_expression operand: (_) @member.object field: (_) @member.name) @member

; A key is a field, unless the literal is written as a map, slice or array. A named or omitted type may be either.
(composite_literal
  type: [(type_identifier) (qualified_type) (generic_type) (struct_type)] @member.object
  body: (literal_value (keyed_element key: (literal_element (identifier) @member.name @space.key))))
(literal_element (literal_value (keyed_element key: (literal_element (identifier) @reference.member @space.key))))
((composite_literal
  type: (_) @member.object
  body: (literal_value [
    (literal_element (literal_value (keyed_element key: (literal_element (identifier) @member.name))))
    (keyed_element value: (literal_element (literal_value (keyed_element key: (literal_element (identifier) @member.name)))))
  ]))
  (#set! gives "element"))

(call_expression function: (_) @call.callee arguments: (_) @call.arguments) @call
; `f[T](x)` reads as a conversion.
(type_conversion_expression type: (generic_type) @call.callee) @call

(pointer_type (_) @wrap.inner) @wrap
(parenthesized_type (_) @wrap.inner) @wrap
(generic_type type: (_) @wrap.inner) @wrap
(type_constraint . (_) @wrap.inner .) @wrap
(parenthesized_expression (_) @wrap.inner) @wrap
(unary_expression operator: ["&" "*"] operand: (_) @wrap.inner) @wrap
(composite_literal type: (_) @wrap.inner) @wrap
(type_assertion_expression type: (_) @wrap.inner) @wrap
(slice_expression operand: (_) @wrap.inner) @wrap
((call_expression function: (identifier) @_builtin arguments: (argument_list . (_) @wrap.inner)) @wrap
  (#any-of? @_builtin "new" "make" "append")
  (#set! gives "same"))
([
  (slice_type element: (_) @wrap.inner)
  (array_type element: (_) @wrap.inner)
  (implicit_length_array_type element: (_) @wrap.inner)
  (map_type value: (_) @wrap.inner)
  (channel_type value: (_) @wrap.inner)
] @wrap (#set! gives "collection"))
([(index_expression operand: (_) @wrap.inner) (unary_expression operator: "<-" operand: (_) @wrap.inner)] @wrap
  (#set! gives "element"))

(type_switch_statement
  alias: (expression_list (identifier) @narrow.name)
  (type_case . type: (_) @narrow.type . (statement_list) @narrow))

(assignment_statement left: (expression_list (_) @write))
(inc_statement (_) @write)
(dec_statement (_) @write)
