; What C++ adds to the C queries.

(raw_string_literal) @string

[(for_range_loop) (if_statement) (while_statement) (switch_statement) (catch_clause)] @scope
(lambda_expression) @scope.function
(namespace_definition name: (_) body: (_) @scope.namespace)
(function_definition declarator: (reference_declarator (function_declarator parameters: (_) @scope.none)))
(lambda_expression declarator: (_ parameters: (_) @scope.none))
(catch_clause parameters: (_) @scope.none)

(reference_declarator (_) @wrap.inner) @wrap
(template_declaration [(function_definition) (declaration) (class_specifier) (struct_specifier) (alias_declaration)] @extent.inner)
  @extent
(translation_unit (class_specifier) @extent.inner . ";" @extent.end)
(preproc_ifdef (class_specifier) @extent.inner . ";" @extent.end)
(declaration_list (class_specifier) @extent.inner . ";" @extent.end)

(namespace_definition name: (namespace_identifier) @name body: (_) @body) @definition.namespace
(namespace_definition name: (nested_namespace_specifier) @name body: (_) @body) @definition.namespace
(class_specifier name: (_) @declarator body: (_) @body @scope.class) @definition.class
(class_specifier name: (_) @declarator (base_class_clause [(type_identifier) (qualified_identifier) (template_type)] @base))
  @definition
(struct_specifier name: (_) @declarator (base_class_clause [(type_identifier) (qualified_identifier) (template_type)] @base))
  @definition
([(class_specifier name: (template_type) @declarator) (struct_specifier name: (template_type) @declarator)] @definition
  (#set! specialization))
(alias_declaration name: (_) @name type: (_) @type) @definition.class

; Constructors and destructors have no type; neither has a test macro, which declares nothing under its own name.
((function_definition !type declarator: (_) @declarator body: (_)? @body) @definition.function
  (#not-match? @declarator "^(TYPED_)?TEST(_[FP])?\\s*\\("))
(function_definition declarator: (_) @declarator (field_initializer_list) @body) @definition
(function_declarator
  declarator: [(qualified_identifier) (destructor_name) (operator_name) (template_function)] @declarator
  parameters: (_) @parameters) @definition
(function_definition
  declarator: (function_declarator declarator: (_) @declarator (trailing_return_type (_) @type))) @definition
((function_definition
  !type
  declarator: (function_declarator
    declarator: (identifier) @_macro
    parameters: (parameter_list (parameter_declaration type: (_) @test.title @label) .))) @test
  (#match? @_macro "^(TYPED_)?TEST(_[FP])?$"))
((function_definition
  !type
  declarator: (function_declarator declarator: (identifier) @_macro parameters: (parameter_list . (parameter_declaration type: (_) @label))))
  (#eq? @_macro "TEST"))
; The body of a test with a fixture is a method of that class.
((function_definition
  !type
  declarator: (function_declarator
    declarator: (identifier) @_macro
    parameters: (parameter_list . (parameter_declaration type: (_) @receiver.value)))
  body: (_) @receiver @scope)
  (#match? @_macro "^(TYPED_TEST(_P)?|TEST_[FP])$"))

(optional_parameter_declaration type: (_) @type declarator: (_) @declarator) @local
(optional_parameter_declaration) @parameter.optional
(variadic_parameter_declaration) @parameter.rest
(parameter_list "..." @parameter.rest)
(variadic_declarator (identifier) @local)
(structured_binding_declarator (identifier) @local)
((for_range_loop type: (_) @type declarator: (_) @declarator right: (_) @value) @local (#set! gives "pointee"))
(type_parameter_declaration (type_identifier) @local.typeParameter)
(variadic_type_parameter_declaration (type_identifier) @local.typeParameter)
(optional_type_parameter_declaration name: (_) @local.typeParameter)
(template_declaration) @scope.parameters

(using_declaration [(identifier) (qualified_identifier)] @import.target) @import
((using_declaration "namespace" [(identifier) (qualified_identifier)] @import.target) (#set! wildcard))
(namespace_alias_definition name: (_) @import.alias . (_) @import.target) @import
