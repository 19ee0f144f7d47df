; Shared by C and C++.

[(number_literal) (char_literal) (true) (false) (null) (concatenated_string)] @flow.plain
[(sizeof_expression) (offsetof_expression)] @flow.plain @inert
(string_literal) @flow.text

[(parenthesized_expression (_) @option) (cast_expression value: (_) @option)] @flow.either
(pointer_expression argument: (_) @option) @flow.either
((pointer_expression operator: "*") @flow.either (#set! pointer))
(argument_list (pointer_expression operator: "&" argument: (identifier) @target) @flow.either)
(conditional_expression condition: (_) @unused consequence: (_) @option alternative: (_) @option) @flow.either
(comma_expression left: (_) @unused right: (_) @option) @flow.either
(binary_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
(unary_expression operator: _ @operator argument: (_) @left) @flow.operator
(update_expression operator: _ @operator argument: (_) @left @target) @flow.operator
(assignment_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
; A pointer that is moved still points into the same array.
((binary_expression operator: ["+" "-"]) @flow.operator (#set! combines))
((update_expression) @flow.operator (#set! combines))
((assignment_expression left: (identifier) @target operator: ["+=" "-="]) @flow.operator (#set! combines))

(field_expression argument: (_) @object field: (field_identifier) @name) @flow.member
(subscript_expression argument: (_) @object) @flow.index
(call_expression function: (_) @callee arguments: (_) @arguments) @flow.call

; Braces make an array where the declarator says so, and else a struct, whose type may not be written.
((initializer_list) @flow.call @arguments (#set! literal))
[(struct_specifier name: (_) @option) (union_specifier name: (_) @option)] @flow.either
(declaration type: (_) @callee declarator: (init_declarator value: (initializer_list) @flow.call))
(declaration
  type: (_) @callee
  declarator: (init_declarator
    declarator: (array_declarator)
    value: (initializer_list [(initializer_list) @flow.call (initializer_pair value: (initializer_list) @flow.call)])))
(compound_literal_expression value: (_) @option) @flow.either
(compound_literal_expression type: (type_descriptor type: (_) @callee) value: (_) @flow.call)
((init_declarator declarator: (_) @_array value: (initializer_list) @flow.collection) (#match? @_array "^[^,]*\\w\\s*\\["))
(initializer_pair . designator: (field_designator (_) @name) . value: (_) @value) @flow.named
(initializer_pair . designator: (subscript_designator (_) @key) . value: (_) @value) @flow.named

[
  (pointer_declarator declarator: (_) @option)
  (array_declarator declarator: (_) @option)
  (function_declarator declarator: (_) @option)
  (parenthesized_declarator (_) @option .)
] @flow.either

(function_definition) @flow.function
(function_definition
  declarator: [
    (function_declarator parameters: (parameter_list (_) @parameter))
    (_ (function_declarator parameters: (parameter_list (_) @parameter)))
    (_ (_ (function_declarator parameters: (parameter_list (_) @parameter))))
  ]
  (#not-match? @parameter "^/[*/]")) @flow.function
(parameter_declaration) @flow.plain
(function_definition
  declarator: [
    (function_declarator parameters: (parameter_list (parameter_declaration declarator: (_) @option) @flow.either))
    (_ (function_declarator parameters: (parameter_list (parameter_declaration declarator: (_) @option) @flow.either)))
    (_ (_ (function_declarator parameters: (parameter_list (parameter_declaration declarator: (_) @option) @flow.either))))
  ])
(return_statement (_) @value) @flow.return

(init_declarator declarator: (_) @target value: (_) @value) @flow.assign
(assignment_expression left: (_) @target operator: "=" right: (_) @value) @flow.assign
(declaration declarator: (function_declarator declarator: (parenthesized_declarator)) @target) @flow.assign
([
  (declaration declarator: [(array_declarator) (function_declarator declarator: (parenthesized_declarator))] @target)
  (field_declaration declarator: [(array_declarator) (function_declarator declarator: (parenthesized_declarator))] @target)
] @flow.assign
  (#match? @target "^[^,]*\\w\\s*\\[")
  (#set! empty))

(compound_statement (expression_statement (assignment_expression operator: "=") @statement)) @statement.block
[(for_statement) (while_statement) (do_statement) (compound_statement (labeled_statement))] @loop

(expression_statement (_) @unused)
[(if_statement condition: (_) @unused) (while_statement condition: (_) @unused) (do_statement condition: (_) @unused)]
[(switch_statement condition: (_) @unused) (case_statement value: (_) @unused)]
[(for_statement initializer: (_) @unused) (for_statement condition: (_) @unused) (for_statement update: (_) @unused)]

(type_definition) @inert
