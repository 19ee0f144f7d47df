[(number) (true) (false)] @flow.plain
((nil) @flow.plain (#set! null))
(string) @flow.text
; `...` is the list of the further arguments, and is spread where it is used.
((vararg_expression) @flow.arguments (#set! spread))
(parameters (vararg_expression) @flow.plain)

(parenthesized_expression (_) @option) @flow.either
(binary_expression left: (_) @left right: (_) @right) @flow.operator
((binary_expression "..") @flow.operator (#set! joins))
(binary_expression left: (_) @option "or" right: (_) @option) @flow.either
(binary_expression left: (_) @unused "and" right: (_) @option) @flow.either
(unary_expression operand: (_) @left) @flow.operator

[(dot_index_expression table: (_) @object field: (_) @name) (method_index_expression table: (_) @object method: (_) @name)]
  @flow.member
(function_declaration name: [(dot_index_expression table: (_) @unused) (method_index_expression table: (_) @unused)] @flow.plain)
(bracket_index_expression table: (_) @object field: (_) @key) @flow.index

(function_call name: (_) @callee arguments: (_) @arguments) @flow.call
((function_call arguments: (arguments (function_call) .)) @flow.call (#set! expands))
; An instance does not count among the arguments, whether a colon passes it or not.
((function_call name: (dot_index_expression) arguments: (arguments . (identifier) @_self)) @flow.call
  (#eq? @_self "self")
  (#set! skipsFirst))
((table_constructor) @flow.collection (#set! record))
(field !name value: (_) @option) @flow.either
((field name: (_) @name value: (_) @value) @flow.named (#not-match? @flow.named "^\\["))
(field "[" name: (_) @key value: (_) @value) @flow.named

[(function_declaration) (function_definition)] @flow.function
(function_declaration name: (identifier) parameters: (parameters name: (_) @parameter)) @flow.function
((_ parameters: (parameters name: (_) @parameter)) @flow.function (#not-eq? @parameter "self"))
(block (return_statement (expression_list) @value) @flow.return)
(chunk (return_statement (expression_list) @value) @flow.export)

([(expression_list) (variable_list)] @flow.collection (#set! results))
(variable_list name: (_) @item) @flow.collection
(assignment_statement (variable_list) @target (expression_list) @value) @flow.assign
(variable_declaration (variable_list) @target) @flow.assign
(for_generic_clause (variable_list) @flow.plain)
((for_statement
  clause: (for_generic_clause (variable_list (_) @target .) (expression_list) @value) @flow.assign
  body: (_)? @body)
  (#set! through "each"))

(block (assignment_statement) @statement) @statement.block
[(for_statement) (while_statement) (repeat_statement) (block (label_statement))] @loop

[(block (function_call) @unused) (chunk (function_call) @unused) (for_numeric_clause start: (_) @unused end: (_) @unused)]
(_ condition: (_) @unused)
