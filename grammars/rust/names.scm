[(identifier) (type_identifier) (primitive_type)] @reference
(field_identifier) @reference.member
(shorthand_field_identifier) @reference.shorthand
(shorthand_field_initializer (identifier) @reference.shorthand)
(lifetime (identifier) @label)
(label (identifier) @label)
(attribute . (identifier) @label)
((attribute (identifier) @_attribute arguments: (token_tree (identifier) @label)) (#not-eq? @_attribute "derive"))
(attribute arguments: (token_tree (token_tree (identifier) @label)))
(type_binding name: (_) @reference.member)

(self) @reference.self
([(identifier) (type_identifier)] @reference.self (#eq? @reference.self "Self"))
(scoped_identifier path: (self) @reference.module)
(scoped_type_identifier path: (self) @reference.module)
(scoped_use_list path: (self) @reference.module)
(use_wildcard (self) @reference.module)
(super) @reference.parent
(crate) @reference.root
((metavariable) @reference.root (#eq? @reference.root "$crate"))

(field_expression value: (_) @member.object field: (field_identifier) @member.name) @member
(scoped_identifier path: (_) @member.object name: (_) @member.name) @member
(scoped_identifier !path name: (_) @wrap.inner) @wrap
(scoped_type_identifier path: (_) @member.object name: (_) @member.name) @member
(struct_expression name: (_) @member.object body: (field_initializer_list (field_initializer field: (field_identifier) @member.name)))
(struct_pattern type: (_) @member.object (field_pattern name: (field_identifier) @member.name))

(call_expression function: (_) @call.callee arguments: (_) @call.arguments) @call
(macro_invocation macro: (_) @call.callee) @call

(assignment_expression left: (_) @write)
(compound_assignment_expr left: (_) @write)

; Modules, values, fields and macros may share a name. A path in `use` or in a macro's arguments may mean any.
(identifier) @space.value
(shorthand_field_identifier) @space.value
(type_identifier) @space.type
(field_identifier) @space.field
(call_expression function: [
  (field_expression field: (_) @space.value)
  (generic_function function: (field_expression field: (_) @space.value))
])
(struct_item name: (_) @space.any)
(enum_variant name: (_) @space.any)
(const_parameter name: (_) @space.any)
(type_arguments (type_identifier) @space.any)
(token_tree (identifier) @space.any)
(token_repetition (identifier) @space.any)
(use_declaration argument: [(identifier) @space.any (scoped_identifier name: (_) @space.any)])
(use_list [(identifier) @space.any (scoped_identifier name: (_) @space.any)])
(use_as_clause [(identifier) @space.any (scoped_identifier name: (_) @space.any)])
(mod_item name: (_) @space.type)
(scoped_identifier path: [(identifier) @space.type (scoped_identifier name: (_) @space.type)])
(scoped_type_identifier path: [(identifier) @space.type (scoped_identifier name: (_) @space.type)])
(scoped_use_list path: [(identifier) @space.type (scoped_identifier name: (_) @space.type)])
(use_wildcard [(identifier) @space.type (scoped_identifier name: (_) @space.type)])
(macro_definition name: (_) @space.macro)
(macro_invocation macro: [(identifier) @space.macro (scoped_identifier name: (_) @space.macro)])

; A macro's arguments are bare tokens, so paths and calls are read from tokens that touch.
((token_tree ["." "::"] @_mark . (identifier) @reference.member) (#set! tight))
((token_tree [(identifier) (self) (super) (crate) (metavariable)] @member.object . ["." "::"] @_mark . [(identifier) (super)] @member.name)
  (#set! tight))
((token_tree "." @_mark . (identifier) @space.field) (#set! tight))
((token_tree (identifier) @space.type . "::" @_mark) (#set! tight))
((token_tree (identifier) @space.any . "::" @_mark . "<" @_arguments) (#set! tight))
((token_tree (identifier) @space.macro @call.callee . "!" @_mark) (#set! tight))
((token_tree (identifier) @space.value @call.callee . (token_tree . "(") @call.arguments) (#set! tight))
((token_tree (identifier) @space.field @reference.member . ":" @_mark) (#set! tight))
((macro_invocation macro: (_) @_macro (token_tree (string_literal (string_content) @words)))
  (#match? @_macro "(format|format_args|format_to|print|println|write|writeln|panic|unreachable|todo|unimplemented|assert|assert_eq|assert_ne|bail|anyhow|trace|debug|info|warn|error)$")
  (#set! pattern "\\{\\{|\\{(?<name>[A-Za-z_]\\w*)[:}]"))
