[(integer) (float) (true) (false) (nil) (regex) (heredoc_beginning) (string_array) (symbol_array) (range)] @flow.plain
[(string) (simple_symbol)] @flow.text

; A name is a call, unless it is a variable.
(identifier) @bare
[
  (assignment left: (identifier) @variable)
  (operator_assignment left: (identifier) @variable)
  (left_assignment_list (identifier) @variable)
  (destructured_left_assignment (identifier) @variable)
  (rest_assignment (identifier) @variable)
  (exception_variable (identifier) @variable)
  (for pattern: (identifier) @variable)
  (in_clause pattern: (identifier) @variable)
  (array_pattern (identifier) @variable)
  (as_pattern name: (_) @variable)
  (keyword_pattern key: (_) @variable !value)
  (keyword_pattern value: (identifier) @variable)
  (method_parameters [(identifier) @variable (_ name: (_) @variable)])
  (block_parameters [(identifier) @variable (_ name: (_) @variable)])
  (lambda_parameters [(identifier) @variable (_ name: (_) @variable)])
  (destructured_parameter (identifier) @variable)
]

[(body_statement) (block_body) (then) (else) (do) (begin) (parenthesized_statements)] @flow.sequence
; The value of a body is that of its last statement before the handlers, or that of a handler.
[
  (body_statement (_) @option . [(rescue) (ensure) (else)])
  (begin (_) @option . [(rescue) (ensure) (else)])
  (body_statement [(rescue) (else)] @option)
  (begin [(rescue) (else)] @option)
] @flow.either
[(body_statement (_) @unused [(rescue) (ensure)]) (begin (_) @unused [(rescue) (ensure)]) (ensure (_) @unused)]
(rescue body: (_)? @option) @flow.either
[
  (if consequence: (_)? @option alternative: (_)? @option)
  (unless consequence: (_)? @option alternative: (_)? @option)
  (elsif consequence: (_)? @option alternative: (_)? @option)
  (conditional consequence: (_) @option alternative: (_) @option)
  (if_modifier body: (_) @option)
  (unless_modifier body: (_) @option)
  (case [(when body: (_) @option) (else) @option])
  (scope_resolution name: (_) @option)
] @flow.either
[(while body: (_) @unused) (until body: (_) @unused) (while_modifier body: (_) @unused)] @flow.plain

(binary left: (_) @left operator: _ @operator right: (_) @right) @flow.operator
((binary operator: "+") @flow.operator (#set! joins "lists"))
(binary left: (_) @option operator: ["||" "or"] right: (_) @option) @flow.either
(binary left: (_) @unused operator: ["&&" "and"] right: (_) @option) @flow.either
(binary left: (_) @object operator: "<<" @flow.member @callee right: (_) @argument) @flow.call
(unary operand: (_) @left) @flow.operator
(element_reference object: (_) @object . (_) @key) @flow.index

(call receiver: (_) @object method: (_) @flow.member)
(call method: (_) @callee) @flow.call
(call receiver: (_) @callee !method) @flow.call
(call arguments: (_) @arguments) @flow.call
(call block: (_) @block) @flow.call
((call receiver: (_) @callee method: (_) @_new @flow.plain) @flow.call (#eq? @_new "new") (#set! new))
("yield" @flow.arguments (#set! block))
(yield "yield" @callee (argument_list)? @arguments) @flow.call
((block_argument (_) @value) @flow.named (#set! block))
(pair key: (hash_key_symbol) @name value: (_) @value) @flow.named
((pair key: (_) @key value: (_) @value) @flow.named (#not-match? @key "^[a-z_]\\w*$"))
[(splat_argument (_) @value) (rest_assignment (_) @value) (splat_parameter name: (_) @value)] @flow.spread
([(hash_splat_argument (_) @value) (hash_splat_parameter name: (_) @value)] @flow.spread (#set! named))
[
  (array)
  (hash)
  (left_assignment_list)
  (right_assignment_list)
  (destructured_left_assignment)
  (destructured_parameter)
] @flow.collection

((call method: (_) @_maker block: (_) @option) @flow.either (#any-of? @_maker "lambda" "proc"))
((call receiver: (constant) @_maker block: (_) @option) @flow.either (#eq? @_maker "Proc"))
((call !receiver method: (_) @_method arguments: (argument_list (simple_symbol) @flow.name))
  (#eq? @_method "method")
  (#set! bare))
((call !receiver method: (_) @_method arguments: (argument_list (simple_symbol) @option)) @flow.either
  (#eq? @_method "method"))
((call receiver: (_) @object method: (_) @_method arguments: (argument_list (simple_symbol) @name)) @flow.member
  (#eq? @_method "method"))

[(method) (singleton_method) (lambda)] @flow.function
([(call block: (_) @flow.function) (lambda) @flow.function] (#set! block))
((method name: (_) @_name body: (_) @result) @flow.function (#not-eq? @_name "initialize"))
[(singleton_method body: (_) @result) (lambda body: (_ body: (_) @result))] @flow.function
(call block: (_ body: (_) @result) @flow.function)
([
  (method parameters: (_ (_) @parameter)) @flow.function
  (singleton_method parameters: (_ (_) @parameter)) @flow.function
  (lambda parameters: (_ (_) @parameter)) @flow.function
  (call block: (_ parameters: (_ (_) @parameter)) @flow.function)
] (#not-match? @parameter "^[&#]"))
[(optional_parameter name: (_) @target value: (_) @value) (keyword_parameter name: (_) @target value: (_)? @value)]
  @flow.default
((block_parameter "&" @flow.arguments) (#set! block))
(block_parameter "&" @value name: (_) @target) @flow.assign
((call !receiver method: (_) @_macro arguments: (argument_list (simple_symbol) @flow.function @name))
  (#any-of? @_macro "attr" "attr_reader" "attr_writer" "attr_accessor")
  (#set! exposes "@"))
((call !receiver method: (_) @_macro) @flow.plain (#any-of? @_macro "attr" "attr_reader" "attr_writer" "attr_accessor"))
[(return (argument_list) @value) (next (argument_list) @value)] @flow.return
[(return (argument_list) @flow.collection) (next (argument_list) @flow.collection)]
[(return (argument_list . (_) @option .) @flow.either) (next (argument_list . (_) @option .) @flow.either)]

(assignment left: (_) @target right: (_) @value) @flow.assign
(operator_assignment left: (_) @left @target operator: _ @operator right: (_) @right) @flow.operator
((operator_assignment operator: ["||=" "&&=" "+="]) @flow.operator (#set! combines))
((for pattern: (_) @target value: (in (_) @value) body: (_) @body @unused) @flow.assign (#set! through "each"))

; A block may run at any later time, so any assignment can reach any read.
(program) @loop

[(program (_) @unused) (interpolation (_) @unused) (class body: (_) @unused) (module body: (_) @unused)]
[(method body: (_) @unused) (case value: (_) @unused) (pattern (_) @unused) (range (_) @unused)]
(_ condition: (_) @unused)

[(superclass) (exceptions)] @inert
