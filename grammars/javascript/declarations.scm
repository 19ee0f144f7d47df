; Shared by JavaScript, TypeScript and TSX.

(comment) @comment
[(string) (template_string) (regex)] @string
(decorator) @attribute

[(statement_block) (for_statement) (for_in_statement) (catch_clause) (switch_body)] @scope
[
  (function_declaration)
  (generator_function_declaration)
  (function_expression)
  (generator_function)
  (arrow_function)
  (method_definition)
] @scope.function
[(class_declaration) (class) (object)] @scope.class
[(arrow_function) (object)] @transparent

(export_statement declaration: (_) @extent.inner) @extent @exported
(lexical_declaration . (variable_declarator) @extent.inner .) @extent
(variable_declaration . (variable_declarator) @extent.inner .) @extent
; A semicolon on a later line takes the comments before it into the declaration.
(lexical_declaration . (variable_declarator) @extent.inner . (comment)+ . ";") @extent
(variable_declaration . (variable_declarator) @extent.inner . (comment)+ . ";") @extent

(function_declaration name: (_) @name parameters: (_) @parameters body: (_) @body) @definition.function
(generator_function_declaration name: (_) @name parameters: (_) @parameters body: (_) @body) @definition.function
(class_declaration name: (_) @name body: (_) @body) @definition.class
(function_expression name: (_) @local)
(generator_function name: (_) @local)
((export_statement "default" @name value: [(function_expression !name) (generator_function !name) (arrow_function)] @body.scope)
  @definition.function)
(export_statement "default" @name value: (class !name body: (_) @body) @body.scope) @definition.class

(method_definition
  name: [(property_identifier) (private_property_identifier) (computed_property_name)] @name
  parameters: (_) @parameters
  body: (_) @body) @definition.method
(method_definition ["get" "set"] name: (property_identifier) @name) @definition.property
(pair
  key: (property_identifier) @name
  value: [(arrow_function body: (_) @body) (function_expression body: (_) @body)] @body.scope) @definition.method

(variable_declarator name: (identifier) @name value: (_)? @value) @definition.variable
(lexical_declaration "const" (variable_declarator name: (identifier) @name) @definition.constant)
(variable_declaration (variable_declarator name: (identifier) @name) @definition.variable (#set! hoisted))
(variable_declarator
  name: (identifier) @name
  value: [
    (arrow_function body: (_) @body)
    (function_expression body: (_) @body)
    (generator_function body: (_) @body)
  ] @body.scope) @definition.function
(variable_declarator name: (identifier) @name value: (arrow_function parameters: (_) @parameters)) @definition
(variable_declarator name: (identifier) @name value: (class body: (_) @body) @body.scope) @definition.class
(variable_declarator name: (identifier) @name value: (object) @body) @definition
(variable_declarator
  name: [
    (object_pattern (shorthand_property_identifier_pattern) @name)
    (object_pattern (pair_pattern value: (identifier) @name))
    (array_pattern (identifier) @name)
  ]) @definition.variable

(arrow_function parameter: (identifier) @local)
(catch_clause parameter: (identifier) @local)
(for_in_statement kind: _ left: (identifier) @local)
(shorthand_property_identifier_pattern) @local
(pair_pattern value: (identifier) @local)
(array_pattern (identifier) @local)
(rest_pattern (identifier) @local)
(assignment_pattern left: (identifier) @local)
(assignment_expression left: [(array_pattern) (object_pattern)] @assigned)
(for_in_statement !kind left: [(array_pattern) (object_pattern)] @assigned)
((for_in_statement kind: "var" left: (_) @declarations) (#set! hoisted))
((variable_declaration (variable_declarator name: [(array_pattern) (object_pattern)] @declarations)) (#set! hoisted))
((export_statement declaration: (_ (variable_declarator name: (_) @declarations))) (#set! exported))
(method_definition name: (computed_property_name (_) @outer))

((call_expression
  function: [(identifier) @_test (member_expression object: (identifier) @_test)]
  arguments: (arguments . (string (string_fragment) @test.title) [(arrow_function) (function_expression)])) @test
  (#any-of? @_test "test" "it"))
