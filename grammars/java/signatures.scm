(method_declaration name: (_) @name parameters: (_) @parameters body: (_)? @body) @function
(constructor_declaration name: (_) @name parameters: (_) @parameters body: (_) @body) @function

[(formal_parameters) (argument_list)] @list
(formal_parameters "," @comma) @list
(argument_list "," @comma) @list

(formal_parameters (formal_parameter type: (_) @type name: (_) @name)) @list
(formal_parameters (spread_parameter (_) @type . (variable_declarator name: (_) @name)) @rest) @list
(formal_parameters (receiver_parameter (this) @name) @receiver) @list

(explicit_constructor_invocation constructor: (this) arguments: (_) @call.own)
(explicit_constructor_invocation constructor: (super) arguments: (_) @call.base)
(enum_constant arguments: (_) @call.own)
(enum_constant !arguments) @call.implicit

[(method_invocation) (object_creation_expression) (assignment_expression) (update_expression)] @effect
[(field_access) (array_access)] @read
(lambda_expression) @deferred
