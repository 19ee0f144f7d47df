((identifier) @reference @space.value (#not-any-of? @reference "_" ""))
((identifier) @quoted (#match? @quoted "^@"))
((builtin_function (builtin_identifier) @reference.module @wrap.inner) @wrap (#eq? @reference.module "@This"))
[(block_label (identifier) @label) (break_label (identifier) @label)]
; An error's name is declared by whatever mentions it.
[(error_set_declaration (identifier) @label) (error_type (identifier) @label)]

; A bare name never means a field.
(container_field name: (_) @space.field)
(field_expression member: (_) @space.any)
(initializer_list (assignment_expression left: (field_expression !object member: (_) @space.field)))

(field_expression member: (_) @member.name @reference.member) @member
; A slice has these two members itself.
((field_expression object: (_) @member.object member: (_) @member.name) (#not-any-of? @member.name "len" "ptr"))
((field_expression object: (identifier) @member.object member: (_) @member.name)
  (#any-of? @member.name "len" "ptr")
  (#eq? @member.object "self"))

; These literals take their type from their place.
(struct_initializer
  . (_) @member.object
  (initializer_list (assignment_expression left: (field_expression !object member: (_) @member.name))))
(variable_declaration
  type: (_) @member.object
  (anonymous_struct_initializer
    (initializer_list (assignment_expression left: (field_expression !object member: (_) @member.name)))))
(variable_declaration
  type: (_) @member.object
  . [
    (field_expression !object member: (_) @member.name)
    (call_expression function: (field_expression !object member: (_) @member.name))
    (try_expression (call_expression function: (field_expression !object member: (_) @member.name)))
  ])
(function_declaration
  type: (_) @member.object
  body: (block (expression_statement (return_expression (anonymous_struct_initializer
    (initializer_list (assignment_expression left: (field_expression !object member: (_) @member.name))))))))
(switch_expression
  . (_) @member.object
  (switch_case (field_expression !object member: (_) @member.name) "=>"))

(call_expression function: (_) @call.callee) @call

[
  (pointer_type (_) @wrap.inner .)
  (nullable_type (_) @wrap.inner .)
  (slice_type (_) @wrap.inner .)
  (array_type (_) @wrap.inner .)
  (error_union_type ok: (_) @wrap.inner)
  (try_expression (_) @wrap.inner)
  (catch_expression . (_) @wrap.inner)
  (parenthesized_expression (_) @wrap.inner)
  (null_coercion_expression (_) @wrap.inner)
  (dereference_expression (_) @wrap.inner)
  (index_expression object: (_) @wrap.inner)
  (unary_expression operator: "&" argument: (_) @wrap.inner)
  (binary_expression left: (_) @wrap.inner operator: "orelse")
  (struct_initializer . (_) @wrap.inner)
] @wrap
((builtin_function (builtin_identifier) @_as (arguments . (_) @wrap.inner)) @wrap (#eq? @_as "@as"))

; The grammar reads an assignment statement as a declaration without a keyword.
((variable_declaration . [(identifier) (field_expression)] @write) @_statement
  (#not-match? @_statement "^(const|var|pub|extern|export|threadlocal|comptime)\\s"))
(assignment_expression left: [(identifier) (field_expression)] @write)
