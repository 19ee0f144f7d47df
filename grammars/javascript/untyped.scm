; The parts of JavaScript that the TypeScript grammar spells otherwise.

(formal_parameters (identifier) @local)

(class_declaration name: (_) @name (class_heritage (_) @base)) @definition
(variable_declarator name: (identifier) @name value: (class (class_heritage (_) @base))) @definition
(export_statement "default" @name value: (class !name (class_heritage (_) @base))) @definition

(class_body (field_definition) @extent.inner . ";" @extent.end)
(field_definition property: [(property_identifier) (private_property_identifier)] @name value: (_)? @value)
  @definition.field
(field_definition property: (_) @name value: (arrow_function body: (_) @body) @body.scope) @definition.method

((expression_statement
  (assignment_expression left: (member_expression object: (this) property: (_) @name) right: (_) @value))
  @definition.field
  (#set! member))
((expression_statement
  (assignment_expression
    left: (member_expression
      object: (member_expression object: (identifier) @owner property: (_) @_prototype)
      property: (_) @name)
    right: (function_expression body: (_) @body) @body.scope)) @definition.method
  (#eq? @_prototype "prototype"))

; A function with one `return` gives what that returns.
((function_declaration name: (_) @name body: (statement_block (return_statement (_) @value) .) @_body) @definition
  (#not-match? @_body "\\breturn\\b[^]*\\breturn\\b"))
(variable_declarator name: (identifier) @name value: (arrow_function body: (new_expression) @value)) @definition

; A function that top-level code assigns to a member of an object is a method of that object.
((program (expression_statement
  [
    (assignment_expression
      left: (member_expression object: (identifier) @owner property: (property_identifier) @name)
      right: [(function_expression body: (_) @body) (arrow_function body: (_) @body)] @body.scope)
    (assignment_expression right: (assignment_expression
      left: (member_expression object: (identifier) @owner property: (property_identifier) @name)
      right: [(function_expression body: (_) @body) (arrow_function body: (_) @body)] @body.scope))
  ]) @definition.method)
  (#not-any-of? @owner "exports" "module" "window" "globalThis" "global" "self"))
