; What TypeScript adds to the JavaScript queries. Shared with TSX.

(type_identifier) @reference @space.type
(class_declaration name: (_) @space.any)
(abstract_class_declaration name: (_) @space.any)
(class name: (_) @space.any)
(enum_declaration name: (_) @space.any)
(internal_module name: (identifier) @space.any)
(module name: (identifier) @space.any)
(nested_type_identifier name: (_) @space.any)
(import_alias (identifier) @space.any)
(this_type) @reference.self

[
  (function_signature)
  (method_signature)
  (abstract_method_signature)
  (call_signature)
  (construct_signature)
  (function_type)
  (constructor_type)
  (index_signature)
] @scope.function
[(abstract_class_declaration) (interface_declaration) (enum_declaration) (object_type)] @scope.class
[(type_alias_declaration) (conditional_type)] @scope
(internal_module body: (_) @scope.namespace)
(module body: (_) @scope.namespace)

((ambient_declaration) @declarations.all (#set! ambient))
((ambient_declaration (statement_block) @scope.namespace @declarations.all) (#set! augments) (#set! global))
((ambient_declaration (module name: (string) body: (_) @declarations.all)) (#set! augments))
((export_statement (ambient_declaration (_ (variable_declarator name: (_) @declarations)))) (#set! exported))

(ambient_declaration (declaration) @extent.inner) @extent
(expression_statement (internal_module) @extent.inner) @extent
(class_body [(public_field_definition) (method_signature) (abstract_method_signature)] @extent.inner . ";" @extent.end)
(interface_body (_) @extent.inner . ";" @extent.end)

(abstract_class_declaration name: (_) @name body: (_) @body) @definition.class
(interface_declaration name: (_) @name body: (_) @body) @definition.interface
(type_alias_declaration name: (_) @name value: (_) @value) @definition.interface
(type_alias_declaration name: (_) @name value: (object_type) @body @body.scope) @definition.interface
(enum_declaration name: (_) @name body: (_) @body) @definition.enum
((enum_body name: (property_identifier) @name @definition.enumMember) (#set! parameter))
((enum_assignment name: (property_identifier) @name) @definition.enumMember (#set! parameter))
(internal_module name: (_) @name body: (_) @body) @definition.namespace
(module name: (_) @name body: (_) @body) @definition.module

(class_declaration name: (_) @name (class_heritage (extends_clause value: (_) @base))) @definition
(class_declaration name: (_) @name (class_heritage (implements_clause (_) @base.implements))) @definition
(abstract_class_declaration name: (_) @name (class_heritage (extends_clause value: (_) @base))) @definition
(abstract_class_declaration name: (_) @name (class_heritage (implements_clause (_) @base.implements))) @definition
(variable_declarator name: (identifier) @name value: (class (class_heritage (extends_clause value: (_) @base))))
  @definition
(export_statement "default" @name value: (class !name (class_heritage (extends_clause value: (_) @base)))) @definition
(interface_declaration name: (_) @name (extends_type_clause type: (_) @base)) @definition

((function_signature name: (_) @name parameters: (_) @parameters return_type: (_)? @type) @definition.function
  (#set! signature))
((method_signature name: (_) @name parameters: (_) @parameters return_type: (_)? @type) @definition.method
  (#set! signature))
((abstract_method_signature name: (_) @name parameters: (_) @parameters return_type: (_)? @type) @definition.method
  (#set! signature))
(function_declaration name: (_) @name return_type: (_) @type) @definition
(method_definition name: (property_identifier) @name return_type: (_) @type) @definition
(variable_declarator name: (identifier) @name type: (_) @type) @definition
(variable_declarator name: (identifier) @name value: (arrow_function return_type: (_) @type)) @definition

(property_signature name: (property_identifier) @name type: (_)? @type) @definition.property
(public_field_definition
  name: [(property_identifier) (private_property_identifier)] @name
  type: (_)? @type
  value: (_)? @value) @definition.field
(public_field_definition name: (_) @name value: (arrow_function body: (_) @body) @body.scope) @definition.method

; With such a type, the first value does not tell what the variable holds later.
(variable_declarator name: (identifier) @name type: (type_annotation [(predefined_type) (union_type)] @value)) @definition
(public_field_definition name: (_) @name type: (type_annotation [(predefined_type) (union_type)] @value)) @definition

(required_parameter pattern: (identifier) @name type: (_)? @type) @local
(optional_parameter pattern: (identifier) @name type: (_)? @type) @local
((required_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @name) @definition.field
  (#set! member) (#set! parameter))
((optional_parameter [(accessibility_modifier) "readonly"] pattern: (identifier) @name) @definition.field
  (#set! member) (#set! parameter))
(index_signature name: (identifier) @local)
(type_parameter name: (_) @name constraint: (_)? @type) @local.typeParameter
(mapped_type_clause name: (_) @local.typeParameter)
(infer_type . (type_identifier) @local.typeParameter)

(nested_type_identifier module: (_) @member.object name: (_) @member.name) @member
(nested_identifier object: (_) @member.object property: (_) @member.name) @member
((lookup_type . (_) @member.object . (literal_type (string . (string_fragment) @reference.member @member.name .))) @member
  (#match? @member.name "^[A-Za-z_$][\\w$]*$"))
((generic_type name: (_) @_keyed type_arguments: (type_arguments . (_) @words.object . [(literal_type) (union_type)] @words))
  (#any-of? @_keyed "Pick" "Omit")
  (#set! pattern "(?<=^|\\|)\\s*['\"](?<name>[A-Za-z_$][\\w$]*)['\"]"))
(type_annotation (_) @wrap.inner) @wrap
(constraint (_) @wrap.inner) @wrap
(parenthesized_type (_) @wrap.inner) @wrap
(non_null_expression (_) @wrap.inner) @wrap
; The grammar reads `a + b!.c` as `(a + b)!.c`.
(non_null_expression [(binary_expression right: (_) @wrap.inner) (unary_expression argument: (_) @wrap.inner)]) @wrap
(satisfies_expression . (_) @wrap.inner) @wrap
(as_expression (_) @wrap.inner .) @wrap
; A cast to `any` only gets past the checker. The value still has the members of its own class.
((parenthesized_expression (as_expression . (_) @wrap.inner . (predefined_type) @_any)) @wrap
  (#eq? @_any "any")
  (#set! gives "class"))
(generic_type name: (_) @wrap.inner) @wrap
((generic_type name: (_) @_same type_arguments: (type_arguments . (_) @wrap.inner)) @wrap
  (#any-of? @_same "Promise" "Partial" "Required" "Readonly" "NonNullable" "Pick" "Omit"))
(union_type . (_) @wrap.inner . (literal_type [(null) (undefined)])) @wrap
(readonly_type (_) @wrap.inner) @wrap
((array_type (_) @wrap.inner) @wrap (#set! gives "collection"))
((generic_type name: (_) @_list type_arguments: (type_arguments . (_) @wrap.inner)) @wrap
  (#any-of? @_list "Array" "ReadonlyArray" "Set" "ReadonlySet" "Iterable")
  (#set! gives "collection"))
([
  (function_declaration parameters: (_ . (required_parameter pattern: (this) type: (_) @receiver.value)))
  (function_expression parameters: (_ . (required_parameter pattern: (this) type: (_) @receiver.value)))
] @receiver)

; A callback's parameters have the types that the function which takes it gives them.
(formal_parameters) @parameter.list
(arrow_function parameter: (identifier) @parameter.list)
(required_parameter pattern: (this)) @parameter.none
((call_expression
  function: (member_expression object: (_) @value property: (_) @_method)
  arguments: (arguments . (arrow_function [
    (identifier) @name
    (formal_parameters . (required_parameter pattern: (identifier) @name))
  ] . "=>"))) @definition
  (#any-of? @_method "forEach" "map" "flatMap" "filter" "find" "some" "every")
  (#set! gives "element"))

(import_statement (import_require_clause (identifier) @import.alias source: (_) @import.source))
(import_alias . (identifier) @import.alias . (_) @import.target) @import
((export_statement "=" (identifier) @import.target) (#set! export) (#set! as "="))
