((simple_identifier) @reference (#not-match? @reference "^(_|\\$\\d+)$"))
(type_identifier) @reference
; `$total` is the projection of the property `total`.
([(simple_identifier) (type_identifier)] @quoted (#match? @quoted "^(`|\\$\\D)"))
([(simple_identifier) (type_identifier)] @reference.self (#any-of? @reference.self "self" "Self"))
(self_expression) @reference.self
(super_expression) @reference.super
[
  (value_argument_label (simple_identifier) @label)
  (call_suffix (simple_identifier) @label)
  (attribute (simple_identifier) @label . ":")
  (parameter external_name: (_) @label)
  (enum_type_parameters (simple_identifier) @label)
  (tuple_type_item (simple_identifier) @label)
  (tuple_expression (simple_identifier) @label . ":")
  (pattern (simple_identifier) @label . ":")
]
((navigation_suffix (simple_identifier) @label) (#eq? @label "self"))
; A type's name never means a value.
(type_identifier) @space.type
[(pattern bound_identifier: (_) @space.value) (parameter (simple_identifier) @space.value) (enum_entry (simple_identifier) @space.value)]

((navigation_expression target: (_) @member.object suffix: (navigation_suffix (simple_identifier) @member.name)) @member
  (#not-eq? @member.object "?"))
(user_type (type_identifier) @member.object . (type_identifier) @member.name)
(user_type (type_identifier) @member.object . (type_arguments) . (type_identifier) @member.name)
; A leading dot takes the type from its place.
(prefix_expression operation: "." target: (simple_identifier) @member.name) @member
(pattern "." . (simple_identifier) @member.name)
(pattern (user_type) @member.object . (simple_identifier) @member.name)
(_ condition: "." . condition: (simple_identifier) @member.name)
(key_path_expression "." . (simple_identifier) @member.name)
(switch_statement
  expr: (self_expression) @member.object
  (switch_entry (switch_pattern (pattern "." . (simple_identifier) @member.name) @_whole))
  (#match? @_whole "^(let )?\\."))

((call_expression . (_) @call.callee (call_suffix) @_suffix) @call (#not-match? @_suffix "^\\["))
((call_expression . (_) @call.callee (call_suffix (value_arguments) @call.arguments)) @call
  (#not-match? @call.arguments "^\\[|:\\)$"))
((call_expression . (_) @wrap.inner (call_suffix) @_suffix) @wrap (#match? @_suffix "^\\[") (#set! gives "element"))
(constructor_expression
  constructed_type: (_) @call.callee
  (constructor_suffix (value_arguments)? @call.arguments)) @call
(attribute . (user_type) @call.callee . (_)) @call @call.arguments
; Any type may declare an operator.
[
  (additive_expression op: _ @reference.member @call.callee)
  (multiplicative_expression op: _ @reference.member @call.callee)
  (comparison_expression op: _ @reference.member @call.callee)
  (equality_expression op: _ @reference.member @call.callee)
  (infix_expression op: _ @reference.member @call.callee)
]

; The grammar reads `a + b.c()` as `(a + b).c()`, and `!a.b` as `(!a).b`.
(navigation_expression target: [(_ rhs: (_) @wrap.inner) (prefix_expression target: (_) @wrap.inner)] @wrap)
(call_expression . [(_ rhs: (_) @wrap.inner) (prefix_expression target: (_) @wrap.inner)] @wrap)
[
  (user_type (type_identifier) @wrap.inner .)
  (user_type (type_identifier) @wrap.inner . (type_arguments) .)
  (optional_type wrapped: (_) @wrap.inner)
  (opaque_type (_) @wrap.inner)
  (existential_type (_) @wrap.inner)
  (try_expression expr: (_) @wrap.inner)
  (await_expression expr: (_) @wrap.inner)
  (postfix_expression target: (_) @wrap.inner operation: (bang))
  (as_expression (_) @wrap.inner .)
  (tuple_expression . (_) @wrap.inner .)
  (directly_assignable_expression (_) @wrap.inner)
  (key_path_expression . (type_identifier) @wrap.inner .)
] @wrap
((array_type (_) @wrap.inner) @wrap (#set! gives "collection"))

(assignment target: (_) @write)
