(comment) @comment
(string) @string
(decorator) @attribute

[(function_definition) (lambda)] @scope.function
[(list_comprehension) (set_comprehension) (dictionary_comprehension) (generator_expression)] @scope
(class_definition body: (_) @scope.class)

(class_definition name: (identifier) @name body: (_) @body) @definition.class
(class_definition name: (identifier) @name superclasses: (argument_list (_) @base)) @definition.class
(class_definition
  name: (identifier) @name
  body: (block . (expression_statement (string (string_content) @doc)))) @definition.class

(function_definition
  name: (identifier) @name
  parameters: (_) @parameters
  return_type: (_)? @type
  body: (_) @body) @definition.function
(function_definition
  name: (identifier) @name
  body: (block . (expression_statement (string (string_content) @doc)))) @definition.function

(decorated_definition
  (decorator) @_decorator
  definition: (function_definition name: (identifier) @name) @definition.function
  (#match? @_decorator "^@(\\w+\\.)?overload\\s*$")
  (#set! signature))
(decorated_definition
  (decorator) @_decorator
  definition: (function_definition name: (identifier) @name) @definition.property
  (#match? @_decorator "^@((\\w+\\.)?(cached_|class)?property|\\w+\\.(setter|getter|deleter))\\s*$"))
((function_definition name: (identifier) @name) @definition
  (#match? @name "^test")
  (#set! test))

((if_statement
  condition: (_) @_condition
  consequence: (block [
    (function_definition name: (identifier) @name) @definition
    (decorated_definition definition: (function_definition name: (identifier) @name) @definition)
  ]))
  (#match? @_condition "^(\\w+\\.)?TYPE_CHECKING$")
  (#set! typeOnly))

(type_alias_statement left: (type (identifier) @name) right: (_) @value) @definition.variable

(assignment left: (identifier) @name type: (_)? @type right: (_)? @value) @definition.variable
((assignment left: (identifier) @name) @definition.constant
  (#match? @name "^_*[A-Z][A-Z0-9_]+$"))
(assignment
  left: [(pattern_list (identifier) @name) (tuple_pattern (identifier) @name) (list_pattern (identifier) @name)])
  @definition.variable
((assignment
  left: (attribute object: (identifier) @_self attribute: (identifier) @name)
  type: (_)? @type
  right: (_)? @value) @definition.field
  (#eq? @_self "self")
  (#set! member))

(parameters [(identifier) @local (list_splat_pattern (identifier) @local) (dictionary_splat_pattern (identifier) @local)])
(lambda_parameters
  [(identifier) @local (list_splat_pattern (identifier) @local) (dictionary_splat_pattern (identifier) @local)])
(default_parameter name: (identifier) @name value: (_) @outer) @local
(typed_default_parameter name: (identifier) @name type: (_) @type @outer value: (_) @outer) @local
(typed_parameter . (identifier) @name type: (_) @type @outer) @local
(typed_parameter . [(list_splat_pattern (identifier) @local) (dictionary_splat_pattern (identifier) @local)])
(function_definition return_type: (_) @outer)
([(parameters . (identifier) @local) (parameters . (comment) . (identifier) @local)]
  (#any-of? @local "self" "cls" "mcs")
  (#set! self))

(for_statement left: (identifier) @local)
(for_in_clause left: (identifier) @local)
[
  (list_comprehension body: (_) . (for_in_clause right: (_) @outer.block))
  (set_comprehension body: (_) . (for_in_clause right: (_) @outer.block))
  (dictionary_comprehension body: (_) . (for_in_clause right: (_) @outer.block))
  (generator_expression body: (_) . (for_in_clause right: (_) @outer.block))
]
(pattern_list (identifier) @local)
(tuple_pattern (identifier) @local)
(list_pattern (identifier) @local)
(as_pattern . (_) @value alias: (as_pattern_target (identifier) @name @local))
((named_expression name: (identifier) @name value: (_) @value) @local (#set! hoisted))
(global_statement (identifier) @nonlocal)
(nonlocal_statement (identifier) @nonlocal)
