; Shared by JavaScript, TypeScript and TSX.

[
  (function_declaration name: (_) @name parameters: (_) @parameters body: (_) @body)
  (generator_function_declaration name: (_) @name parameters: (_) @parameters body: (_) @body)
  (function_expression name: (_)? @name parameters: (_) @parameters body: (_) @body)
  (generator_function name: (_)? @name parameters: (_) @parameters body: (_) @body)
  (method_definition name: (_) @name parameters: (_) @parameters body: (_) @body)
  (arrow_function parameters: (_) @parameters body: (_) @body)
  (arrow_function parameter: (_) @parameters body: (_) @body)
] @function
(variable_declarator name: (identifier) @name value: (_) @named)
(pair key: (property_identifier) @name value: (_) @named)
(assignment_expression left: [(identifier) @name (member_expression property: (_) @name)] right: (_) @named)
(export_statement "default" @name value: (_) @named)

[(formal_parameters) (arguments)] @list
(formal_parameters "," @comma) @list
(arguments "," @comma) @list
(arrow_function parameter: (_) @list.bare @name)
(arguments (spread_element) @spread) @list

((call_expression function: (member_expression object: (_) @borrowed property: (_) @_call) arguments: (arguments) @arguments)
  (#eq? @_call "call"))
(call_expression function: (super) arguments: (_) @call.base)
((new_expression constructor: (_) @_class arguments: (_) @call.own)
  (#match? @_class "^\\(*this(\\.constructor)?( as [^]*)?\\)*$"))

((call_expression function: (_) @_callee) @effect (#not-match? @_callee "^(String|Number|Boolean|Symbol|Math\\.(?!random)\\w+)$"))
((new_expression constructor: (_) @_class) @effect (#not-match? @_class "^((Weak)?(Map|Set)|RegExp|(Type|Range)?Error)$"))
[(await_expression) (yield_expression) (assignment_expression) (augmented_assignment_expression) (update_expression)] @effect
(unary_expression operator: "delete") @effect
[(call_expression) (new_expression) (member_expression) (subscript_expression) (spread_element) (template_substitution)] @read
[(arrow_function) (function_expression) (generator_function) (method_definition)] @deferred
((identifier) @reflection (#eq? @reflection "arguments"))
[(function_declaration) (function_expression) (method_definition)] @reflection.scope

; A literal in one of these places may have to fit a type that is written elsewhere.
(arguments (object) @contract)
(return_statement (object) @contract)
(array (object) @contract)
(arrow_function body: (parenthesized_expression (object) @contract))

; Where a function or a class is named, and neither called nor passed on.
(member_expression object: (_) @inert property: (_) @_member (#not-any-of? @_member "call" "apply" "bind" "length"))
(binary_expression operator: ["instanceof" "===" "!==" "==" "!=" "in"] right: (_) @inert)
(binary_expression left: (_) @inert operator: ["&&" "===" "!==" "==" "!="])
(binary_expression left: (string (string_fragment) @inert) operator: "in")
(unary_expression operator: ["typeof" "!"] argument: (_) @inert)
(if_statement condition: (parenthesized_expression [(identifier) (member_expression)] @inert))
(ternary_expression condition: (_) @inert)
((assignment_expression left: (member_expression) @inert) (#match? @inert "^(module\\.)?exports\\.[\\w$]+$"))
((call_expression function: (member_expression property: (_) @_test) arguments: (arguments (identifier) @inert))
  (#match? @_test "^(toBeInstanceOf|toThrow(Error)?|instance[oO]f)$"))
; A method that is bound to its own instance is still called by its name.
((assignment_expression
  left: (member_expression object: (this)) @inert
  right: (call_expression
    function: (member_expression object: (_) @typed property: (_) @_bind)
    arguments: (arguments . (this) .)))
  (#eq? @inert @typed)
  (#eq? @_bind "bind"))
((member_expression
  object: (call_expression function: (identifier) @_expect arguments: (arguments . (_) @inert .))
  property: (_) @_test)
  (#eq? @_expect "expect")
  (#match? @_test "^toBe(Defined|InstanceOf|TypeOf|Truthy)?$"))
((pair key: (_) @_key value: (identifier) @inert) (#eq? @_key "instanceOf"))
