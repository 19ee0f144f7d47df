; The parts of JavaScript that the TypeScript grammar spells otherwise.

(field_definition
  property: (_) @name
  value: [
    (arrow_function parameters: (_) @parameters body: (_) @body)
    (arrow_function parameter: (_) @parameters body: (_) @body)
    (function_expression parameters: (_) @parameters body: (_) @body)
    (generator_function parameters: (_) @parameters body: (_) @body)
  ] @function)

(formal_parameters (identifier) @name) @list
(formal_parameters [(object_pattern) (array_pattern)] @pattern) @list
(formal_parameters
  (assignment_pattern left: [(identifier) @name (object_pattern) @pattern (array_pattern) @pattern] right: (_) @default)) @list
(formal_parameters (rest_pattern [(identifier) @name (array_pattern) @pattern]) @rest) @list

(class_heritage [(identifier) (member_expression)] @inert)
