; The parts of JavaScript that the TypeScript grammar spells otherwise.

(_ parameters: (formal_parameters [(pattern) (assignment_pattern)] @parameter)) @flow.function
(field_definition property: (_) @target value: (_)? @value) @flow.assign
