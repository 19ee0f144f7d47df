[(comment) (multiline_comment)] @comment
[(line_string_literal) (multi_line_string_literal) (raw_string_literal) (regex_literal)] @string
(modifiers (attribute) @attribute)
(import_declaration) @import

[
  (statements)
  (if_statement)
  (for_statement)
  (while_statement)
  (switch_entry)
  (catch_block)
  (typealias_declaration)
  (computed_setter)
  (willset_clause)
  (didset_clause)
] @scope
[
  (function_declaration)
  (protocol_function_declaration)
  (init_declaration)
  (deinit_declaration)
  (subscript_declaration)
  (lambda_literal)
  (willset_didset_block)
] @scope.function
(property_declaration (computed_property) @scope.function)

(class_declaration declaration_kind: ["class" "actor"] name: (_) @name body: (_) @body) @definition.class @scope.class
(class_declaration declaration_kind: "struct" name: (_) @name body: (_) @body) @definition.struct @scope.class
(class_declaration declaration_kind: "enum" name: (_) @name body: (_) @body) @definition.enum @scope.class
(protocol_declaration name: (_) @name body: (_) @body) @definition.interface @scope.class
(typealias_declaration . (modifiers)? . (type_identifier) @name "=" . (_) @value) @definition.interface
(associatedtype_declaration (type_identifier) @name) @definition.interface

; Only the first base of a class can be a class.
(_ name: (type_identifier) @name (inheritance_specifier inherits_from: (_) @base.implements)) @definition
([
  (class_declaration declaration_kind: "class" name: (_) @name . (inheritance_specifier inherits_from: (_) @base))
  (class_declaration
    declaration_kind: "class" name: (_) @name . (type_parameters) . (inheritance_specifier inherits_from: (_) @base))
  (protocol_declaration name: (_) @name (inheritance_specifier inherits_from: (_) @base))
] @definition)
; A base is never one of the type's own members.
(_ name: (type_identifier) (inheritance_specifier inherits_from: (user_type . (type_identifier) @outer)))
(class_declaration declaration_kind: "extension" name: (_) @owner body: (_) @extension @scope.class)
(class_declaration
  declaration_kind: "extension"
  (inheritance_specifier inherits_from: (_) @base.implements)
  body: (_) @extension)

; The grammar has no node for a list of parameters, so the declaration stands for it.
(function_declaration "func" . _ @name body: (_)? @body) @definition.function @parameters
((protocol_function_declaration "func" . _ @name) @definition.function @parameters (#set! prototype))
(init_declaration "init" @name body: (_)? @body) @definition.constructor @parameters
(deinit_declaration "deinit" @name body: (_) @body) @definition.method
(subscript_declaration "subscript" @name (computed_property)? @body) @definition.method @parameters
([
  (function_declaration (_) @parameter.none)
  (protocol_function_declaration (_) @parameter.none)
  (init_declaration (_) @parameter.none)
  (subscript_declaration (_) @parameter.none)
]
  (#not-match? @parameter.none "^[^\\s:(\\[{<\"]+(\\s+[^\\s:(\\[{<\"]+)?\\s*:"))
(type_constraints) @parameter.none
(_ (parameter) @parameter.optional . "=")
((parameter) @parameter.rest (#match? @parameter.rest "\\.\\.\\.$"))
([
  (function_declaration "func" . _ @name "->" . (_) @type)
  (protocol_function_declaration "func" . _ @name "->" . (_) @type)
] @definition)
((function_declaration "func" . (simple_identifier) @name) @definition (#match? @name "^test") (#set! test))
((function_declaration (modifiers (attribute) @_test) "func" . (simple_identifier) @name) @definition
  (#match? @_test "^@Test\\b")
  (#set! test))

(property_declaration (pattern bound_identifier: (_) @name)) @definition.variable
(property_declaration (pattern (pattern (simple_identifier) @name))) @definition.variable
(property_declaration (pattern bound_identifier: (_) @name) . value: (_) @value) @definition
(property_declaration (pattern bound_identifier: (_) @name) (computed_property) @body) @definition.property
((protocol_property_declaration (pattern bound_identifier: (_) @name)) @definition.property (#set! prototype))
(_ (pattern bound_identifier: (_) @name) . (type_annotation (_) @type .)) @definition
(enum_entry name: (simple_identifier) @name) @definition.enumMember

((source_file [
  (_ (modifiers (visibility_modifier) @_private) name: [(type_identifier) (simple_identifier)] @name)
  (property_declaration (modifiers (visibility_modifier) @_private) (pattern bound_identifier: (_) @name))
] @definition)
  (#any-of? @_private "private" "fileprivate")
  (#set! private))

(parameter (simple_identifier) @name . ":" (_) @type .) @local
(lambda_parameter (simple_identifier) @name .) @local
(lambda_parameter (simple_identifier) @name . ":" (_) @type .) @local
(capture_list_item name: (_) @name value: (_) @value) @local
[(computed_setter (simple_identifier) @local) (willset_clause (simple_identifier) @local) (didset_clause (simple_identifier) @local)]
(type_parameter . (type_identifier) @name (user_type)? @type) @local.typeParameter

; `if let x` without a value goes on meaning the outer `x`.
(_ (value_binding_pattern) . bound_identifier: (_) @name @local @pattern . "=" . (_) @value @pattern.after)
(_
  (value_binding_pattern) . bound_identifier: (_) @name @local @pattern
  . (type_annotation (_) @type .) . "=" . (_) @pattern.after)
(if_statement (value_binding_pattern) . bound_identifier: (_) @pattern . "=" . (_) @pattern.after (else) @pattern.until)
((for_statement item: (pattern bound_identifier: (_) @name @local) collection: (_) @value) (#set! gives "element"))

; After `let`, each name in a pattern declares a variable.
((pattern . (simple_identifier) @local .) @_whole (#not-match? @_whole "^\\.") (#set! inPattern))
((pattern bound_identifier: (_) @local) (#set! inPattern))
(switch_entry (switch_pattern (pattern (value_binding_pattern)) @pattern))
(pattern (pattern (value_binding_pattern)) @pattern)
(_ condition: (pattern (value_binding_pattern)) @pattern)
(_ (value_binding_pattern) condition: (pattern) @pattern "=" . (_) @pattern.after)
(catch_block error: (pattern (value_binding_pattern)) @pattern)
((for_statement item: (_) @pattern collection: (_) @pattern.after) (#not-match? @pattern "^case\\s+(?!let|var)"))
