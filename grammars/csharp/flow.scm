[
  (integer_literal)
  (real_literal)
  (boolean_literal)
  (character_literal)
  (null_literal)
  (verbatim_string_literal)
  (raw_string_literal)
  (interpolated_string_expression)
  (typeof_expression)
  (default_expression)
  (predefined_type)
  (discard)
] @flow.plain
((identifier) @flow.plain (#eq? @flow.plain "_"))
(string_literal) @flow.text

[(parenthesized_expression (_) @option) (await_expression (_) @option) (argument (_) @option .)] @flow.either
[(cast_expression value: (_) @option) (as_expression left: (_) @option)] @flow.either
[(generic_name . (_) @option) (qualified_name name: (_) @option) (declaration_expression name: (_) @option)] @flow.either
(argument ["out" "ref"] [(identifier) @target (declaration_expression name: (_) @target)]) @flow.either
(conditional_expression condition: (_) @unused consequence: (_) @option alternative: (_) @option) @flow.either
(switch_expression . (_) @unused (switch_expression_arm (_) @option .)) @flow.either

(binary_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
; Adding two delegates gives one that calls both.
((binary_expression operator: "+") @flow.operator (#set! combines))
(binary_expression left: (_) @option operator: "??" right: (_) @option) @flow.either
[(prefix_unary_expression . _ @operator (_) @left) (postfix_unary_expression (_) @left)] @flow.operator
[(prefix_unary_expression ["++" "--"] (_) @target) (postfix_unary_expression (_) @target ["++" "--"])] @flow.operator
(postfix_unary_expression (_) @option "!") @flow.either
(is_pattern_expression expression: (_) @left) @flow.operator
(is_pattern_expression expression: (_) @value pattern: (declaration_pattern name: (_) @target)) @flow.assign

(member_access_expression expression: _ @object name: [(identifier) @name (generic_name . (_) @name)]) @flow.member
(conditional_access_expression
  condition: (_) @object
  (member_binding_expression name: [(identifier) @name (generic_name . (_) @name)])) @flow.member
(element_access_expression expression: _ @object subscript: (bracketed_argument_list . (_) @key)) @flow.index
(conditional_access_expression condition: (_) @object (element_binding_expression . (_) @key)) @flow.index

(invocation_expression function: (_) @callee arguments: (_) @arguments) @flow.call
((invocation_expression function: (_) @_nameof) @flow.plain @inert (#eq? @_nameof "nameof"))
((object_creation_expression type: (_) @callee arguments: (_)? @arguments) @flow.call (#set! new))
((implicit_object_creation_expression (argument_list) @arguments) @flow.call (#set! literal))
(variable_declaration
  type: [(identifier) (generic_name) (qualified_name)] @callee
  (variable_declarator (implicit_object_creation_expression) @flow.call))
(property_declaration
  type: [(identifier) (generic_name) (qualified_name)] @callee
  value: (implicit_object_creation_expression) @flow.call)
((class_declaration
  (base_list . (_) @callee)
  body: (declaration_list (constructor_declaration (constructor_initializer "base" (argument_list) @arguments) @flow.call @unused)))
  (#set! literal))
((class_declaration
  name: (_) @callee
  body: (declaration_list (constructor_declaration (constructor_initializer "this" (argument_list) @arguments) @flow.call @unused)))
  (#set! literal))
(argument name: (_) @name (_) @value .) @flow.named

[(initializer_expression) (tuple_expression) (tuple_pattern)] @flow.collection
(tuple_expression (argument (_) @option .) @flow.either)
(_ (element_binding_expression (argument) @item) @flow.collection (#not-match? @item "^\\.\\."))
((array_creation_expression) @flow.collection (#set! listed))
[
  (array_creation_expression (initializer_expression) @option)
  (implicit_array_creation_expression (initializer_expression) @option)
] @flow.either

[
  (method_declaration)
  (constructor_declaration)
  (operator_declaration)
  (local_function_statement)
  (lambda_expression)
  (anonymous_method_expression)
] @flow.function
; The first parameter of an extension method is its receiver.
([
  (method_declaration parameters: (parameter_list (parameter) @parameter))
  (constructor_declaration parameters: (parameter_list (parameter) @parameter))
  (local_function_statement parameters: (parameter_list (parameter) @parameter))
  (lambda_expression parameters: [(implicit_parameter) @parameter (parameter_list (parameter) @parameter)])
  (anonymous_method_expression parameters: (parameter_list (parameter) @parameter))
] @flow.function
  (#not-match? @parameter "^this\\b"))
[
  (method_declaration parameters: (parameter_list type: (_) @parameter name: (_)))
  (constructor_declaration parameters: (parameter_list type: (_) @parameter name: (_)))
] @flow.function
(parameter_list type: (_) @flow.spread name: (_) @value)
(parameter name: (_) @option) @flow.either
[
  (method_declaration body: (arrow_expression_clause (_) @result))
  (operator_declaration body: (arrow_expression_clause (_) @result))
  (local_function_statement body: (arrow_expression_clause (_) @result))
] @flow.function
((lambda_expression body: (_) @result) @flow.function (#not-match? @result "^\\{"))
(constructor_declaration body: (arrow_expression_clause (_) @unused))
(property_declaration value: (arrow_expression_clause (_) @result) @flow.function)
(return_statement (_) @value) @flow.return
(yield_statement (_) @value) @flow.yield

(variable_declarator . (_) @target) @flow.assign
(variable_declarator "=" (_) @value) @flow.assign
(property_declaration name: (_) @target "=" value: (_) @value) @flow.assign
; What a getter computes is not followed.
(property_declaration name: (_) @target accessors: (accessor_list (accessor_declaration name: "get" body: (_) @value))) @flow.assign
(assignment_expression left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
((assignment_expression left: (_) @target operator: "+=") @flow.operator (#set! combines))
(assignment_expression left: (_) @target operator: ["=" "??="] right: (_) @value) @flow.assign
((foreach_statement left: (_) @target right: (_) @value body: (_) @body) @flow.assign (#set! through "each"))
([
  (using_statement (variable_declaration (variable_declarator) @flow.assign))
  (local_declaration_statement "using" (variable_declaration (variable_declarator) @flow.assign))
] (#set! through "enter"))
((using_statement . [(identifier) (invocation_expression) (object_creation_expression)] @value) @flow.assign
  (#set! through "enter"))

; An initializer sets members, or adds elements.
[
  (object_creation_expression (initializer_expression (_) @item))
  (implicit_object_creation_expression (initializer_expression (_) @item))
] @flow.call
[
  (object_creation_expression (initializer_expression) @flow.plain)
  (implicit_object_creation_expression (initializer_expression) @flow.plain)
]
(initializer_expression (assignment_expression left: (identifier) @name right: (_) @value) @flow.named)
(initializer_expression (assignment_expression left: (element_binding_expression . (_) @key) @flow.plain right: (_) @value) @flow.named)
(initializer_expression (initializer_expression . (_) @key . (_) @value .) @flow.named)

(block (expression_statement (assignment_expression operator: "=") @statement)) @statement.block
[(for_statement) (foreach_statement) (while_statement) (do_statement)] @loop

[(expression_statement (_) @unused) (throw_statement (_) @unused) (throw_expression (_) @unused)]
[(if_statement condition: (_) @unused) (while_statement condition: (_) @unused) (do_statement condition: (_) @unused)]
[(for_statement (_) @unused) (switch_statement value: (_) @unused) (lock_statement . (_) @unused)]
[(interpolation (_) @unused) (when_clause (_) @unused)]

[(attribute_list) (using_directive) (type_argument_list)] @inert
