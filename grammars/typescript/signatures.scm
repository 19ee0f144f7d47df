; What TypeScript adds to the JavaScript queries. Shared with TSX.

[
  (function_signature name: (_) @name parameters: (_) @parameters)
  (method_signature name: (_) @name parameters: (_) @parameters)
  (abstract_method_signature name: (_) @name parameters: (_) @parameters)
] @function
(public_field_definition name: (_) @name value: (_) @named)
[
  (property_signature name: (_) @name type: (type_annotation (function_type parameters: (_) @parameters) @function))
  (public_field_definition name: (_) @name type: (type_annotation (function_type parameters: (_) @parameters) @function))
  (variable_declarator name: (_) @name type: (type_annotation (function_type parameters: (_) @parameters) @function))
]

(formal_parameters (_ pattern: [(identifier) @name (object_pattern) @pattern (array_pattern) @pattern])) @list
(formal_parameters (_ pattern: (this) @name @receiver)) @list
(formal_parameters (_ pattern: (rest_pattern [(identifier) @name (array_pattern) @pattern]) @rest)) @list
(formal_parameters (_ type: (type_annotation (_) @type))) @list
(formal_parameters (_ value: (_) @default)) @list
(formal_parameters (optional_parameter "?" @optional)) @list
(formal_parameters (_ [(accessibility_modifier) "readonly"] @field)) @list

((variable_declarator type: (type_annotation (_) @_type) value: (_) @contract) (#not-match? @_type "^[(<]"))
((public_field_definition type: (type_annotation (_) @_type) value: (_) @contract) (#not-match? @_type "^[(<]"))
(satisfies_expression . (object) @contract)
(as_expression . (object) @contract . (_))

(type_identifier) @inert
(extends_clause value: (_) @inert)
((generic_type name: (_) @_query type_arguments: (_) @typed) (#any-of? @_query "ReturnType" "InstanceType"))

(arrow_function parameter: (_)) @inferred
(_ parameters: (formal_parameters (_ pattern: (_) !type)) body: (_)) @inferred
