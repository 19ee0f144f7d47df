[(integer_literal) (float_literal) (boolean_literal) (char_literal) (unit_expression)] @flow.plain
[(string_literal) (raw_string_literal)] @flow.text
((identifier) @flow.plain (#eq? @flow.plain "None"))

(block) @flow.sequence
(expression_statement (_) @option) @flow.either
(expression_statement (_) @unused ";") @flow.plain
[(unsafe_block (block) @option) (async_block (block) @option) (else_clause [(block) (if_expression)] @option)] @flow.either
[(parenthesized_expression (_) @option) (await_expression (_) @option)] @flow.either
[(reference_expression value: (_) @option) (type_cast_expression value: (_) @option)] @flow.either
[(generic_function function: (_) @option) (generic_type_with_turbofish type: (_) @option)] @flow.either
[(scoped_identifier name: (_) @option) (scoped_type_identifier name: (_) @option)] @flow.either
(if_expression consequence: (_) @option alternative: (_)? @option) @flow.either
(match_expression body: (match_block (match_arm value: (_) @option))) @flow.either
[(while_expression) (for_expression) (continue_expression)] @flow.plain

((unary_expression "*" (_) @option) @flow.either (#set! pointer))
((unary_expression "-" (_) @left) @flow.operator (#set! operator "negative"))
((unary_expression "!" (_) @left) @flow.operator (#set! operator "!"))
(binary_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
(compound_assignment_expr left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
(compound_assignment_expr left: (identifier) @unused) @flow.operator
(range_expression (_) @unused) @flow.plain

(field_expression value: (_) @object field: (field_identifier) @name) @flow.member
((field_expression value: (_) @object field: (integer_literal) @key) @flow.index (#set! fields))
(index_expression . (_) @object (_) @key .) @flow.index
(index_expression . (_) @option (range_expression)) @flow.either
; An option or a result counts as a collection of what it holds.
((try_expression (_) @object) @flow.index (#set! fields))

(call_expression function: (_) @callee arguments: (_) @arguments) @flow.call
((call_expression function: [(identifier) (scoped_identifier)] @_tuple) @flow.call
  (#match? @_tuple "(^|::)[A-Z]\\w*$")
  (#set! holds))
((call_expression function: (scoped_identifier path: (_) @_type) arguments: (arguments . (self))) @flow.call
  (#eq? @_type "Self")
  (#set! skipsFirst))
((struct_expression name: (_) @callee body: (_) @arguments) @flow.call (#set! literal))
(field_initializer field: (_) @name value: (_) @value) @flow.named
(shorthand_field_initializer (identifier) @name @value) @flow.named
(base_field_initializer (_) @unused) @flow.plain
[(array_expression !length) (tuple_expression)] @flow.collection
(array_expression . (_) @item length: (_)) @flow.collection
; A macro's arguments are bare tokens, so only a list of plain paths can be read.
((macro_invocation macro: (_) @_vec (token_tree (_)? @item) @_items) @flow.collection
  (#eq? @_vec "vec")
  (#match? @_items "^\\[[\\w\\s,:;]*\\]$")
  (#set! listed))
((macro_invocation macro: (_) @_macro) @flow.plain
  (#match? @_macro "^((debug_)?assert(_eq|_ne)?|e?print(ln)?|format|panic|unreachable|todo|unimplemented|matches)$"))

[(function_item body: (_) @result) (closure_expression body: (_) @result) (function_signature_item)] @flow.function
(function_item parameters: (parameters (parameter) @parameter) (#not-match? @parameter "^(mut )?self\\b")) @flow.function
(closure_expression parameters: (closure_parameters [(_) "_"] @parameter)) @flow.function
(parameter pattern: (_) @option) @flow.either
(return_expression (_)? @value) @flow.return

"_" @flow.plain
[(mut_pattern (_) @option .) (ref_pattern (_) @option) (reference_pattern (_) @option .)] @flow.either
[(or_pattern (_) @option) (captured_pattern (_) @option) (match_pattern . (_) @option)] @flow.either
[(remaining_field_pattern) (range_pattern) (negative_literal)] @flow.plain
(_ pattern: (scoped_identifier) @flow.plain)
(match_pattern . (scoped_identifier) @flow.plain)
((tuple_pattern [(_) "_"] @item) @flow.collection (#set! listed))
(slice_pattern (_) @item) @flow.collection
((tuple_struct_pattern "(" [(_) "_"] @item) @flow.collection (#set! listed) (#set! fields))
((struct_pattern (field_pattern) @item) @flow.collection (#set! record))
(field_pattern name: (shorthand_field_identifier) @name @value) @flow.named
(field_pattern name: (field_identifier) @name pattern: (_) @value) @flow.named

(let_declaration pattern: _ @target value: (_)? @value) @flow.assign
(let_condition pattern: _ @target value: (_) @value) @flow.assign
[(const_item name: (_) @target value: (_) @value) (static_item name: (_) @target value: (_) @value)] @flow.assign
(assignment_expression left: (_) @target right: (_) @value) @flow.assign
(match_expression value: (_) @value body: (match_block (match_arm pattern: (_) @target) @flow.assign))
((for_expression pattern: _ @target "in" @flow.assign value: (_) @value body: (_) @body) (#set! through "each"))

(block (expression_statement (assignment_expression) @statement)) @statement.block
[(for_expression) (while_expression) (loop_expression)] @loop

[(if_expression condition: (_) @unused) (while_expression condition: (_) @unused) (match_pattern condition: (_) @unused)]
(let_chain (_) @unused)
[(for_expression body: (_) @unused) (while_expression body: (_) @unused) (loop_expression body: (_) @unused)]

[(attribute_item) (use_declaration) (type_item) (type_arguments) (where_clause)] @inert
