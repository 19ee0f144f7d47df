(comment) @comment
[(string) (multiline_string) (character)] @string

[
  (block)
  (if_statement)
  (if_expression)
  (else_clause)
  (for_statement)
  (for_expression)
  (while_statement)
  (while_expression)
  (switch_case)
  (catch_expression)
  (errdefer_statement)
] @scope
[(function_declaration) (function_signature) (test_declaration)] @scope.function
[(struct_declaration) (enum_declaration) (union_declaration) (opaque_declaration)] @scope.class

; An import is a constant whose value is a file, one of its names, or a namesake in another container.
((variable_declaration
  "const" . (identifier) @import.alias
  (builtin_function (builtin_identifier) @_import (arguments (string (string_content) @import.source)))) @import
  (#eq? @_import "@import"))
((variable_declaration
  "const" . (identifier) @import.alias
  (field_expression
    object: (builtin_function (builtin_identifier) @_import (arguments (string (string_content) @import.source)))
    member: (_) @import.name)) @import
  (#eq? @_import "@import"))
((variable_declaration
  "const" . (identifier) @import.alias . (field_expression object: [(identifier) (field_expression)] member: (_) @_member) @import.target)
  @import
  (#eq? @import.alias @_member)
  (#match? @import.target "^\\w+(\\.\\w+)+$")
  (#match? @_member "^[A-Z]"))
((source_file (variable_declaration
  "const" . (identifier) @import.alias . (field_expression object: [(identifier) (field_expression)] member: (_) @_member) @import.target)
  @import)
  (#eq? @import.alias @_member)
  (#match? @import.target "^\\w+(\\.\\w+)+$")
  (#not-match? @_member "^[A-Z]"))
[(variable_declaration "pub") (function_declaration "pub")] @exported

(function_declaration name: (_) @name (parameters) @parameters type: (_)? @type body: (_)? @body) @definition.function
((function_declaration name: (_) @name !body) @definition (#set! ambient))
(parameter name: (_) @name type: (_)? @type) @local
(test_declaration (string (string_content) @test.title)) @test
(test_declaration (identifier) @test.title) @test

(variable_declaration "const" . (identifier) @name) @definition.constant
(variable_declaration "var" . (identifier) @name) @definition.variable
(variable_declaration ["const" "var"] . (identifier) @name . type: (_) @type) @definition
((variable_declaration ["const" "var"] . (identifier) @name . "=" . (_) @value) @definition
  (#not-match? @definition "^[^=]*,"))
((variable_declaration "extern" ["const" "var"] . (identifier) @name) @definition (#set! ambient))
(variable_declaration
  "const" . (identifier) @name
  [(struct_declaration "{" @body) (union_declaration "{" @body) (opaque_declaration "{" @body)] @body.scope) @definition.struct
(variable_declaration "const" . (identifier) @name (enum_declaration "{" @body) @body.scope) @definition.enum
; A function that returns a container is a generic type.
(function_declaration
  name: (_) @name
  body: (block (expression_statement (return_expression [(struct_declaration) (union_declaration)] @body.scope))))
  @definition.struct

((container_field name: (identifier) @name type: (_)? @type) @definition.field (#match? @name "^_?[^_]|^__"))
((enum_declaration (container_field name: (identifier) @name) @definition.enumMember) (#match? @name "^_?[^_]|^__"))

(payload (identifier) @local)
; Optionals, pointers and slices are not told from what they hold.
(_ condition: (_) @value . (payload . (identifier) @name @local))
(for_statement . (_) @value . (payload . (identifier) @name @local))
(for_statement . (_) @value . (range_expression) . (payload . (identifier) @name @local))
