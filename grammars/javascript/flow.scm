; Shared by JavaScript, TypeScript and TSX.

[(number) (true) (false) (regex) (import)] @flow.plain
([(null) (undefined)] @flow.plain (#set! null))
[(string) (template_string)] @flow.text

(parenthesized_expression . (_) @option) @flow.either
(await_expression (_) @option) @flow.either
(computed_property_name (_) @option) @flow.either
(sequence_expression (_) @option .) @flow.either
(ternary_expression consequence: (_) @option alternative: (_) @option) @flow.either

(binary_expression left: (_) @left right: (_) @right) @flow.operator
((binary_expression operator: "+") @flow.operator (#set! joins))
(binary_expression left: (_) @option operator: ["||" "??"] right: (_) @option) @flow.either
(binary_expression left: (_) @unused operator: "&&" right: (_) @option) @flow.either
[(unary_expression argument: (_) @left) (update_expression argument: (_) @left @target)] @flow.operator
(augmented_assignment_expression left: (_) @left @target right: (_) @right) @flow.operator

(member_expression object: (_) @object property: (_) @name) @flow.member
(subscript_expression object: (_) @object index: (_) @key) @flow.index
((identifier) @flow.module (#eq? @flow.module "exports"))
((member_expression object: (identifier)) @flow.module (#eq? @flow.module "module.exports"))
((identifier) @flow.arguments (#eq? @flow.arguments "arguments"))

(call_expression function: (_) @callee arguments: [(arguments) @arguments (template_string) @argument]) @flow.call
((call_expression function: (super)) @flow.call (#set! new))
((new_expression constructor: (_) @callee arguments: (_)? @arguments) @flow.call (#set! new))

[(array) (array_pattern)] @flow.collection
([(object) (object_pattern)] @flow.collection (#set! record))
[(pair value: (_) @value) (pair_pattern value: (_) @value)] @flow.named
[(pair key: (property_identifier) @name) (pair_pattern key: (property_identifier) @name)] @flow.named
(_ key: [(string) (number) (computed_property_name)] @key) @flow.named
[(spread_element (_) @value) (rest_pattern (_) @value)] @flow.spread
[(assignment_pattern left: (_) @target right: (_) @value) (object_assignment_pattern left: (_) @target right: (_) @value)]
  @flow.default

[
  (function_declaration)
  (generator_function_declaration)
  (function_expression)
  (generator_function)
  (arrow_function)
  (method_definition name: (_) @name)
] @flow.function
[(function_expression name: (_) @name) (generator_function name: (_) @name)] @flow.function
(arrow_function parameter: (_) @parameter) @flow.function
(arrow_function body: (expression) @result) @flow.function
(return_statement (_) @value) @flow.return
(yield_expression (_) @value) @flow.yield
((yield_expression "*") @flow.yield (#set! all))

(variable_declarator name: (_) @target value: (_)? @value) @flow.assign
(assignment_expression left: (_) @target right: (_) @value) @flow.assign
(augmented_assignment_expression left: (_) @target operator: ["||=" "??=" "&&="] right: (_) @value) @flow.assign
((for_in_statement left: (_) @target "of" right: (_) @value body: (_) @body) @flow.assign (#set! through "each"))
((for_in_statement "await") @flow.assign (#set! awaited))
(export_statement "default" value: (_) @value) @flow.export

(_ (expression_statement (assignment_expression) @statement)) @statement.block
(_ [(lexical_declaration (variable_declarator value: (_)) @statement) (variable_declaration (variable_declarator value: (_)) @statement)]) @statement.block
[(for_statement) (for_in_statement) (while_statement) (do_statement)] @loop

[(array (spread_element (_) @asked.unpack)) (arguments (spread_element (_) @asked.unpack))]
(template_substitution (_) @asked.format)

(expression_statement (_) @unused)
(throw_statement (_) @unused)
(sequence_expression (_) @unused)
(template_substitution (_) @unused)
(for_in_statement "in" right: (_) @unused)
[(switch_statement value: (_) @unused) (switch_case value: (_) @unused)]
[(if_statement condition: (_) @unused) (while_statement condition: (_) @unused) (do_statement condition: (_) @unused)]
(ternary_expression condition: (_) @unused)
(for_statement condition: (_) @unused)

(class_heritage) @inert
