; What TypeScript adds to the flow queries of JavaScript. Shared with TSX.

[(as_expression . (_) @option) (satisfies_expression . (_) @option) (non_null_expression (_) @option)] @flow.either
(instantiation_expression . (_) @option) @flow.either

([
  (function_declaration parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
  (generator_function_declaration parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
  (function_expression parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
  (generator_function parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
  (arrow_function parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
  (method_definition parameters: (formal_parameters [(required_parameter) (optional_parameter)] @parameter))
] @flow.function
  (#not-match? @parameter "^this\\b"))
[(required_parameter pattern: (_) @option) (optional_parameter pattern: (_) @option)] @flow.either
[(required_parameter pattern: (_) @target value: (_) @value) (optional_parameter pattern: (_) @target value: (_) @value)]
  @flow.default
(public_field_definition name: (_) @target value: (_)? @value) @flow.assign

[(type_annotation) (type_arguments) (type_query) (type_alias_declaration) (interface_declaration)] @inert
