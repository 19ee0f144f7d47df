[(comment) (block_comment)] @comment
[(string) (interpolated_string) (character_literal)] @string
(annotation) @attribute

(package_clause name: (_) @namespace !body)
(package_clause name: (_) @name body: (_) @body @scope.namespace) @definition.namespace
(package_object name: (_) @name body: (_) @body @scope.namespace) @definition.namespace

(import_declaration) @import
(import_declaration (identifier) @import.target .)
(import_declaration (identifier) @import.target . ",")
(import_declaration (namespace_selectors (identifier) @import.target))
[
  (arrow_renamed_identifier name: (_) @import.target alias: (identifier) @import.alias)
  (as_renamed_identifier name: (_) @import.target alias: (identifier) @import.alias)
]
((import_declaration (identifier) @import.target . [(namespace_wildcard) (namespace_selectors (namespace_wildcard))])
  (#set! wildcard))

[(block) (indented_block) (case_clause) (for_expression) (type_definition) (colon_argument)] @scope
[(function_definition) (function_declaration) (lambda_expression)] @scope.function
[(class_definition) (object_definition) (trait_definition) (enum_definition) (full_enum_case)] @scope.class
[(with_template_body) (refinement)] @scope.class
(extension_definition) @scope.parameters

; A class and its companion object are one symbol.
([
  (class_definition name: (_) @name body: (_)? @body)
  (object_definition name: (_) @name body: (_)? @body)
] @definition.class)
(trait_definition name: (_) @name body: (_)? @body) @definition.interface
(enum_definition name: (_) @name body: (_)? @body) @definition.enum
(simple_enum_case name: (_) @name) @definition.enumMember
(full_enum_case name: (_) @name) @definition.class
(type_definition name: (_) @name type: (_)? @value) @definition.interface
; An anonymous class goes by its keyword, so that it counts among the implementations of its bases.
(instance_expression "new" @name (template_body) @body @scope.class) @definition.class
(instance_expression
  "new" @name
  [(type_identifier) @base (generic_type) @base (stable_type_identifier) @base (compound_type (_) @base)]
  (template_body)) @definition
(_ name: (identifier) @name extend: (extends_clause . type: (_) @base)) @definition
(_ name: (identifier) @name extend: (extends_clause (_) [(type_identifier) (generic_type) (stable_type_identifier)] @base.implements))
  @definition
; A base is never one of the type's own members.
(extends_clause [(type_identifier) @outer (generic_type type: (_) @outer) (stable_type_identifier) @outer])

([
  (function_definition name: (_) @name return_type: (_)? @type body: (_) @body)
  (function_declaration name: (_) @name return_type: (_)? @type)
] @definition.function)
(function_definition name: (_) @name !return_type body: (_) @value) @definition
; A method without parameters runs when it is read.
((template_body [(function_definition name: (_) @name) (function_declaration name: (_) @name)] @definition.property)
  (#match? @definition.property "^[^=(]*\\bdef\\s+\\w+\\s*(\\[[^=(]*\\])?\\s*([:={]|\\(\\s*(implicit|using)\\b|$)"))
(extension_definition [(function_definition name: (_) @name) (function_declaration name: (_) @name)] @definition.method)
; A call chooses among overloads by its first list of arguments.
([
  (function_definition name: (_) @name . (parameters) @parameters)
  (function_definition name: (_) @name . (type_parameters) . (parameters) @parameters)
  (function_declaration name: (_) @name . (parameters) @parameters)
  (function_declaration name: (_) @name . (type_parameters) . (parameters) @parameters)
] @definition
  (#not-match? @parameters "^\\(\\s*(implicit|using)\\b"))
(parameter default_value: (_)) @parameter.optional
(parameter type: (repeated_parameter_type)) @parameter.rest

([
  (val_definition pattern: (identifier) @name type: (_)? @type value: (_) @value)
  (var_definition pattern: (identifier) @name type: (_)? @type value: (_) @value)
  (val_definition pattern: [(identifiers (identifier) @name) (tuple_pattern (identifier) @name) (case_class_pattern pattern: (identifier) @name)])
  (var_definition pattern: [(identifiers (identifier) @name) (tuple_pattern (identifier) @name)])
  (val_declaration name: (_) @name type: (_) @type)
  (var_declaration name: (_) @name type: (_) @type)
  (given_definition name: (_) @name return_type: (_)? @type)
] @definition.variable)

; Without a package, this is most likely a script or a build file, whose names no other file sees.
((compilation_unit (val_definition pattern: (identifier) @name) @definition) @_file
  (#not-match? @_file "(^|\\n)package\\s")
  (#set! private))

; Methods see a plain parameter of their class, though it is no member.
((class_parameter name: (_) @name type: (_)? @type) @local (#set! argument) (#set! captured))
(class_parameter ["val" "var"] name: (_) @name) @definition.field
(class_definition "case" (class_parameters (class_parameter name: (_) @name) @definition.field))
(full_enum_case (class_parameters (class_parameter name: (_) @name) @definition.field))
(parameter name: (_) @name type: (_)? @type) @local
(binding name: (_) @name type: (_)? @type) @local
(lambda_expression parameters: (identifier) @local)
(colon_argument lambda_start: (identifier) @local)
((self_type . (identifier) @local) (#not-eq? @local "this") (#set! self))
[
  (type_parameters name: (identifier) @local.typeParameter)
  (covariant_type_parameter name: (identifier) @local.typeParameter)
  (contravariant_type_parameter name: (identifier) @local.typeParameter)
]

; In a pattern, a name that starts in lower case declares a variable.
((identifier) @local (#match? @local "^[a-z_]") (#set! inPattern))
(case_clause pattern: (_) @pattern)
(enumerator . (_) @pattern . ["<-" "="] . (_) @pattern.after)
(block [(val_definition pattern: (_) @pattern) (var_definition pattern: (_) @pattern)] @pattern.after)
(indented_block [(val_definition pattern: (_) @pattern) (var_definition pattern: (_) @pattern)] @pattern.after)
[(stable_identifier) (stable_type_identifier) (singleton_type)] @pattern.none
(infix_pattern operator: (_) @pattern.none)
((typed_pattern pattern: (identifier) @name type: (_) @type) @definition)

((call_expression
  function: (call_expression function: (identifier) @_test arguments: (arguments . (string) @test.title))) @test
  (#any-of? @_test "test" "it" "property" "scenario")
  (#set! quoted))
((infix_expression left: (string) @test.title operator: (identifier) @_in) @test
  (#eq? @_in "in")
  (#set! quoted))
((infix_expression left: (infix_expression right: (string) @test.title) operator: (identifier) @_in) @test
  (#eq? @_in "in")
  (#set! quoted))
((function_definition (annotation) @_annotation name: (_) @name) @definition (#match? @_annotation "^@Test\\b") (#set! test))
