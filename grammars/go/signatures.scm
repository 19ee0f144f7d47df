[
  (function_declaration name: (_) @name parameters: (_) @parameters body: (_)? @body)
  (method_declaration name: (_) @name parameters: (_) @parameters body: (_)? @body)
  (method_elem name: (_) @name parameters: (_) @parameters)
] @function

[(parameter_list) (argument_list)] @list
(parameter_list "," @comma) @list
(parameter_list (parameter_declaration "," @comma)) @list
(argument_list "," @comma) @list

; In `a, b int`, both names match with the one type.
(parameter_list (parameter_declaration name: (identifier) @name type: (_) @type)) @list
(parameter_list (parameter_declaration !name type: (_) @type)) @list
(parameter_list (variadic_parameter_declaration name: (_)? @name type: (_) @type) @rest) @list
(argument_list (variadic_argument) @spread) @list

((call_expression function: (_) @_callee) @effect
  (#not-match? @_callee "^(len|cap|make|new|string|bool|byte|rune|float(32|64)|u?int(8|16|32|64)?|\\[\\]byte)$"))
(unary_expression operator: "<-") @effect
[(call_expression) (selector_expression) (index_expression) (slice_expression) (unary_expression operator: "*")] @read
(func_literal) @deferred
