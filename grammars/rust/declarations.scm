[(line_comment) (block_comment)] @comment
[(string_literal) (raw_string_literal) (char_literal)] @string
(attribute_item) @attribute
(visibility_modifier) @exported

[(block) (match_arm) (if_expression) (while_expression) (for_expression)] @scope
[(function_item) (function_signature_item) (closure_expression) (function_type) (type_item)] @scope.function
[(struct_item) (union_item) (enum_item) (trait_item) (impl_item)] @scope.class
(enum_variant body: (field_declaration_list) @scope.class)
(mod_item body: (_) @scope.namespace)
((foreign_mod_item) @declarations.all (#set! ambient))

(function_item name: (_) @name parameters: (_) @parameters return_type: (_)? @type body: (_) @body) @definition.function
(function_signature_item name: (_) @name parameters: (_) @parameters return_type: (_)? @type) @definition.function
(self_parameter) @parameter.none
((attribute_item (attribute . (_) @_marker)) . (attribute_item)* . (function_item name: (_) @name) @definition
  (#match? @_marker "^(\\w+::)*(test|bench|rstest|test_case)$")
  (#set! test))

(struct_item name: (_) @name body: (field_declaration_list)? @body) @definition.struct
(union_item name: (_) @name body: (_) @body) @definition.struct
(enum_item name: (_) @name body: (_) @body) @definition.enum
(enum_variant name: (_) @name body: (field_declaration_list)? @body) @definition.enumMember
(field_declaration name: (_) @name type: (_) @type) @definition.field
(trait_item name: (_) @name body: (_) @body) @definition.interface
(trait_item name: (_) @name bounds: (trait_bounds [(type_identifier) (scoped_type_identifier) (generic_type)] @base))
  @definition
(type_item name: (_) @name type: (_) @value) @definition.class
(associated_type name: (_) @name bounds: (trait_bounds . (_) @value)?) @definition.class
(const_item name: (_) @name type: (_) @type) @definition.constant
(static_item name: (_) @name type: (_) @type) @definition.constant
(mod_item name: (_) @name body: (_)? @body) @definition.module
((attribute_item (attribute (identifier) @_path value: (string_literal (string_content) @location)))
  . (attribute_item)* . (mod_item name: (_) @name) @definition
  (#eq? @_path "path"))
(macro_definition name: (_) @name . ["{" "(" "["] @body) @definition.function
((attribute_item (attribute . (identifier) @_marker))
  . [(attribute_item) (line_comment)]* . [(macro_definition name: (_) @name) (mod_item name: (_) @name)] @definition
  (#any-of? @_marker "macro_export" "macro_use")
  (#set! global))

(impl_item trait: (_)? @base.implements type: [
  (type_identifier) @owner
  (scoped_type_identifier) @owner
  (primitive_type) @owner
  (dynamic_type) @owner
  (generic_type type: (_) @owner)
  (reference_type type: [(type_identifier) @owner (primitive_type) @owner (generic_type type: (_) @owner)])
]) @extension

(type_parameter name: (_) @name bounds: (trait_bounds . (_) @type)?) @local.typeParameter
(const_parameter name: (_) @name) @local.typeParameter

; In a pattern, a name with a capital is a constant or a variant.
([
  (parameter pattern: (identifier) @local)
  (closure_parameters (identifier) @local)
  (let_declaration pattern: (identifier) @local)
  (let_condition pattern: (identifier) @local)
  (for_expression pattern: (identifier) @local)
  (match_pattern . (identifier) @local)
  (tuple_pattern (identifier) @local)
  (tuple_struct_pattern "(" (identifier) @local)
  (slice_pattern (identifier) @local)
  (or_pattern (identifier) @local)
  (ref_pattern (identifier) @local)
  (mut_pattern (identifier) @local)
  (reference_pattern (identifier) @local)
  (captured_pattern (identifier) @local)
  (field_pattern pattern: (identifier) @local)
  (field_pattern name: (shorthand_field_identifier) @local)
] (#match? @local "^[^A-Z]"))
(let_declaration pattern: (_) @pattern) @pattern.after
(let_condition pattern: (_) @pattern) @pattern.after
(if_expression
  condition: [(let_condition pattern: (_) @pattern) @pattern.after (let_chain (let_condition pattern: (_) @pattern) @pattern.after)]
  consequence: (_) @pattern.until)
(for_expression pattern: (_) @pattern body: (_) @pattern.within)
(match_pattern . (_) @pattern)
