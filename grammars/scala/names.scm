[(identifier) (type_identifier) (operator_identifier)] @reference
([(identifier) (type_identifier)] @quoted (#match? @quoted "^`"))
((identifier) @reference.self (#eq? @reference.self "this"))
((identifier) @reference.super (#eq? @reference.super "super"))
(package_identifier (identifier) @label)
(arguments (assignment_expression left: (identifier) @label))

(field_expression value: (_) @member.object field: (_) @member.name) @member
; `Outer.this` is the instance of a class further out.
((field_expression value: (_) @wrap.inner field: (_) @_this) @wrap (#eq? @_this "this") (#set! gives "same"))
(stable_identifier . (_) @member.object . (_) @member.name) @member
(stable_type_identifier . (_) @member.object . (_) @member.name) @member
(projected_type type: (_) @member.object selector: (_) @member.name) @member
([
  (import_declaration (identifier) @member.object . "." . (identifier) @member.name)
  (export_declaration (identifier) @member.object . "." . (identifier) @member.name)
])
(_ (identifier) @member.object . [
  (namespace_selectors [(identifier) @member.name (_ name: (identifier) @member.name)])
  (as_renamed_identifier name: (identifier) @member.name)
])

(call_expression function: (_) @call.callee) @call
(call_expression function: (_) @call.callee arguments: (arguments) @call.arguments) @call
; Precedence is the same for all operators in the grammar, so only a plain left side is known to be the receiver.
(infix_expression operator: (_) @member.name @call.callee)
((infix_expression left: [(identifier) (field_expression) (call_expression)] @member.object operator: (identifier) @member.name))
(postfix_expression . (_) @member.object . (_) @member.name @call.callee)
(instance_expression . [(type_identifier) (generic_type) (stable_type_identifier)] @call.callee arguments: (_)? @call.arguments)
((instance_expression . [(type_identifier) (generic_type) (stable_type_identifier)] @wrap.inner) @wrap (#set! gives "same"))
(extends_clause . type: (_) @call.callee . arguments: (_) @call.arguments)

[
  (generic_type type: (_) @wrap.inner)
  (generic_function function: (_) @wrap.inner)
  (lazy_parameter_type type: (_) @wrap.inner)
  (parenthesized_expression . (_) @wrap.inner .)
] @wrap

(assignment_expression left: (_) @write)
((infix_expression left: (_) @write operator: (operator_identifier) @_update) (#match? @_update "^[-+*/%&|^:]+=$"))
