(function_definition name: (_) @name parameters: (_) @parameters body: (_) @body) @function
(function_definition body: (block . (expression_statement (string (string_content) @doc))))

[(parameters) (argument_list)] @list
(parameters "," @comma) @list
(argument_list "," @comma) @list
(call arguments: (generator_expression) @list.bare)

(parameters (identifier) @name) @list
(parameters (default_parameter name: (_) @name value: (_) @default)) @list
(parameters (typed_default_parameter name: (_) @name type: (_) @type value: (_) @default)) @list
(parameters (typed_parameter . (identifier) @name type: (_) @type)) @list
(parameters (list_splat_pattern (identifier) @name) @rest) @list
(parameters (typed_parameter (list_splat_pattern (identifier) @name) @rest type: (_) @type)) @list
(parameters (dictionary_splat_pattern (identifier) @name) @rest.named) @list
(parameters (typed_parameter (dictionary_splat_pattern (identifier) @name) @rest.named type: (_) @type)) @list
(parameters (positional_separator) @marker.positional) @list
(parameters (keyword_separator) @marker.named) @list

(argument_list (keyword_argument name: (_) @label value: (_) @value)) @list
(argument_list (list_splat) @spread) @list
(argument_list (dictionary_splat) @spread.named) @list

((call function: (_) @_class arguments: (_) @call.own)
  (#match? @_class "^(cls|klass|type\\(self\\)|self\\.__class__)$"))

((call function: (_) @_callee) @effect
  (#not-match? @_callee "^(abs|bool|bytes|((t|typing)\\.)?cast|float|frozenset|int|isinstance|len|object|range|repr|str|type)$"))
[(await) (yield) (named_expression)] @effect
[(call) (attribute) (subscript) (list_splat) (dictionary_splat) (interpolation) (comparison_operator)] @read
(lambda) @deferred
((call function: (identifier) @reflection arguments: (argument_list . ")")) (#any-of? @reflection "locals" "vars"))

; Where a function or a class is named, and neither called nor passed on.
(type) @typed
(attribute object: (_) @inert attribute: (_) @_member (#not-match? @_member "^__(call|wrapped|func|get|new)__$"))
(class_definition superclasses: (argument_list [(identifier) @inert (attribute) @inert (subscript) @typed]))
(comparison_operator (_) @inert)
(not_operator argument: (_) @inert)
(if_statement condition: (_) @inert)
(except_clause [(identifier) @inert (attribute) @inert (tuple) @typed (as_pattern) @typed])
(class_pattern (dotted_name) @inert)
([(assignment left: (identifier) @_all right: (_) @typed) (augmented_assignment left: (identifier) @_all right: (_) @typed)]
  (#eq? @_all "__all__"))
((call function: (_) @_type arguments: (_) @typed) (#match? @_type "(^|\\.)(TypeVar|ForwardRef|NewType|hasattr)$"))
((subscript value: (_) @_type subscript: (string) @typed)
  (#match? @_type "(^|\\.)(Optional|Union|List|Dict|Set|Tuple|Type|Iter(able|ator)|Sequence|Mapping|list|dict|set|tuple|type)$"))
((call function: (_) @_test arguments: (argument_list [(identifier) @inert (attribute) @inert (tuple) @typed]))
  (#match? @_test "(^|\\.)(isinstance|issubclass|super|callable|assert(Not)?IsInstance)$"))
((call function: (_) @_test arguments: (argument_list . [(identifier) @inert (attribute) @inert [(tuple) (string)] @typed]))
  (#match? @_test "(^|\\.)(cast|raises|warns|suppress|assert(Raises|Warns)(Regexp?)?)$"))
