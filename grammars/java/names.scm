[(identifier) (type_identifier)] @reference
(this) @reference.self
(super) @reference.super

((type_identifier) @label (#eq? @label "var"))
(labeled_statement (identifier) @label)
(break_statement (identifier) @label)
(continue_statement (identifier) @label)

; An enum's constants need no qualifier here, so scopes cannot tell what a label means.
(switch_label (identifier) @reference.member)

(field_access object: (_) @member.object field: (identifier) @member.name) @member
(scoped_identifier scope: (_) @member.object name: (_) @member.name) @member
(scoped_type_identifier . (_) @member.object (type_identifier) @member.name .) @member
(method_reference . (_) @member.object (identifier) @member.name .)
(method_invocation object: (_) @member.object name: (_) @member.name)
; A library's field may hold the project's own object, as in `pair.first.total()`. `pointee` leaves that open.
((method_invocation object: (field_access) @member.object name: (_) @member.name)
  (#match? @member.object "^(?!this\\.\\w+$)[a-z].*\\.[a-z]\\w*$")
  (#set! gives "pointee"))
(annotation name: (_) @member.object arguments: (_ (element_value_pair key: (_) @member.name)))

(method_invocation name: (_) @call.callee arguments: (_) @call.arguments) @call
(object_creation_expression type: (_) @call.callee arguments: (_) @call.arguments) @call
(explicit_constructor_invocation constructor: (_) @call.callee arguments: (_) @call.arguments) @call
(method_reference . (_) @call.callee "new")

(parenthesized_expression (_) @wrap.inner) @wrap
(cast_expression . type: (_) @wrap.inner) @wrap
(generic_type . (_) @wrap.inner) @wrap
(annotated_type (_) @wrap.inner .) @wrap
(field_access object: (_) @wrap.inner field: (this)) @wrap

(assignment_expression left: (_) @write)
(update_expression (_) @write)

; A method may share its name with a type or variable. A record's component is both, and so may an import be.
[(identifier) (type_identifier)] @space.value
(method_declaration name: (_) @space.method)
(method_invocation name: (_) @space.method)
(method_reference "::" (identifier) @space.method)
(annotation_type_element_declaration name: (_) @space.method)
(element_value_pair key: (_) @space.method)
(record_declaration parameters: (_ [(formal_parameter name: (_) @space.any) (_ (variable_declarator name: (_) @space.any))]))
(import_declaration (scoped_identifier name: (_) @space.any))
