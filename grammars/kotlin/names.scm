(identifier) @reference
(this_expression "this" @reference.self)
(super_expression "super" @reference.super)
(constructor_delegation_call ["this" @reference.self "super" @reference.super])
(constructor_delegation_call ["this" "super"] @call.callee (value_arguments) @call.arguments) @call

; The grammar reads these as identifiers.
((identifier) @label (#any-of? @label "true" "false" "null" "break" "continue"))
(package_header (qualified_identifier (identifier) @label))
(value_argument . (identifier) @label . "=")
(return_expression label: (_) @label)
((labeled_expression (label) @_jump (identifier) @label) (#any-of? @_jump "break@" "continue@"))
(function_type_parameters (parameter . (identifier) @label))

; In a one-line string the grammar leaves `$name` as text.
((string_literal (string_content) @_dollar . (string_content) @words)
  (#eq? @_dollar "$")
  (#set! pattern "^(?!this\\b)(?<name>[A-Za-z_]\\w*)"))

(navigation_expression . (_) @member.object (identifier) @member.name .) @member
; A value of a library's type may have the project's extensions, and a name that nothing declares may be a Java getter
; or a member of a lambda's receiver. `pointee` leaves both open. A package in front of a class is neither.
((navigation_expression . (_) @member.object (identifier) @member.name .)
  (#not-match? @member.object "^([A-Z]\\w*$|super\\b|(com|org|net|io|dev|java|javax|kotlin|kotlinx|android|androidx)(\\.[\\w.]*)?$)")
  (#not-match? @member.name "^[A-Z]")
  (#set! gives "pointee"))
((navigation_expression . (navigation_expression . (_) @member.object (identifier) @member.name .) (identifier) @_class .)
  (#match? @_class "^[A-Z]"))
(qualified_identifier (identifier) @member.object . (identifier) @member.name)
(user_type (identifier) @member.object . (identifier) @member.name)
(callable_reference (user_type) @member.object (identifier) @member.name)

(call_expression . (_) @call.callee (value_arguments) @call.arguments) @call
(call_expression . [(identifier) (navigation_expression) (unary_expression)] @call.callee (annotated_lambda)) @call
(delegation_specifier (constructor_invocation (user_type) @call.callee (value_arguments) @call.arguments))
; The grammar reads `f<T>(x)` as two comparisons.
((binary_expression
  left: (binary_expression left: (_) @call.callee operator: "<" right: (identifier) @_type)
  operator: ">"
  right: (parenthesized_expression)) @call
  (#match? @_type "^[A-Z]([a-z]|$)"))
(infix_expression . (_) @member.object . (identifier) @member.name @call.callee . (_)) @call

; With both arguments and a lambda, one call has two nodes.
(call_expression . (call_expression) @wrap.inner . (annotated_lambda)) @wrap
; The grammar reads `!a.b()` as `(!a).b()`.
(call_expression . (unary_expression operator: ["!" "-" "+"] argument: (_) @wrap.inner) @wrap)
(navigation_expression . (unary_expression operator: ["!" "-" "+"] argument: (_) @wrap.inner) @wrap)
(qualified_identifier (identifier) @wrap.inner .) @wrap
(user_type (identifier) @wrap.inner .) @wrap
(user_type (identifier) @wrap.inner . (type_arguments) .) @wrap
(nullable_type (user_type) @wrap.inner) @wrap
(parenthesized_expression (_) @wrap.inner) @wrap
(unary_expression argument: (_) @wrap.inner operator: "!!") @wrap
(as_expression right: (_) @wrap.inner) @wrap
(this_expression ["this" (identifier)] @wrap.inner) @wrap
(super_expression "super" @wrap.inner) @wrap
(super_expression (user_type) @wrap.inner) @wrap

(assignment left: (_) @write)
(unary_expression argument: (_) @write operator: ["++" "--"])

; A function may share its name with a value. A call may be of either, and so may an import or a `::` be.
(identifier) @space.value
(function_declaration name: (_) @space.method)
(infix_expression . (_) . (identifier) @space.method . (_))
(call_expression . [
  (identifier) @space.any
  (navigation_expression (identifier) @space.any .)
  (unary_expression argument: (identifier) @space.any)
])
(binary_expression
  left: (binary_expression left: [(identifier) @space.any (navigation_expression (identifier) @space.any .)] operator: "<")
  operator: ">")
(navigation_expression "::" (identifier) @space.any)
(callable_reference (identifier) @space.any)
(import [(identifier) @space.any (qualified_identifier (identifier) @space.any)])

(if_expression condition: (is_expression left: (identifier) @narrow.name "is" right: (_) @narrow.type) . (_) @narrow)
(when_expression
  (when_subject . (identifier) @narrow.name .)
  (when_entry . condition: (type_test "is" (_) @narrow.type) . "->" (_) @narrow))
