; Shared by JavaScript, TypeScript and TSX.

(identifier) @reference @space.value
[(shorthand_property_identifier) (shorthand_property_identifier_pattern)] @reference.shorthand
[(property_identifier) (private_property_identifier)] @reference.member
(this) @reference.self
(super) @reference.super
; Whoever calls a callback chooses its `this`.
(arguments (function_expression) @receiver)

(member_expression object: (_) @member.object property: (_) @member.name) @member
(variable_declarator name: (object_pattern (pair_pattern key: (_) @member.name)) value: (_) @member.object)
(call_expression function: (_) @call.callee arguments: (_) @call.arguments) @call
(new_expression constructor: (_) @call.callee arguments: (_)? @call.arguments) @call

(parenthesized_expression (_) @wrap.inner) @wrap
(await_expression (_) @wrap.inner) @wrap

(assignment_expression left: (_) @write)
(augmented_assignment_expression left: (_) @write)
(update_expression argument: (_) @write)

; A type and a value may share a name. What is imported, exported or declared as a class is both.
(import_specifier (identifier) @space.any)
(export_specifier (identifier) @space.any)
(import_clause (identifier) @space.any)
(export_statement (identifier) @space.any)

((subscript_expression object: (_) @wrap.inner) @wrap (#set! gives "element"))
((subscript_expression object: (_) @member.object index: (string . (string_fragment) @reference.member @member.name .))
  (#match? @member.name "^[A-Za-z_$][\\w$]*$"))
((binary_expression left: (string . (string_fragment) @reference.member @member.name .) "in" right: (_) @member.object)
  (#match? @member.name "^[A-Za-z_$][\\w$]*$"))
((call_expression function: (member_expression object: (_) @wrap.inner property: (_) @_method)) @wrap
  (#any-of? @_method "shift" "pop")
  (#set! gives "element"))
((member_expression object: (_) @wrap.inner property: (_) @_property) @wrap
  (#eq? @_property "prototype")
  (#set! gives "same"))
((for_in_statement left: (identifier) @name "of" right: (_) @value) @definition (#set! gives "element"))
(if_statement
  condition: (parenthesized_expression
    (binary_expression left: (identifier) @narrow.name "instanceof" right: (_) @narrow.type))
  consequence: (_) @narrow)
; `const { a } = b` has the value of `b.a`.
(variable_declarator
  name: (object_pattern (shorthand_property_identifier_pattern) @name)
  value: (_) @holder) @definition
