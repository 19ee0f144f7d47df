; What C++ adds to the flow queries of C.

(raw_string_literal) @flow.plain
[(qualified_identifier name: (_) @option) (template_function name: (_) @option) (template_type name: (_) @option)] @flow.either
[(reference_declarator (_) @option) (co_await_expression argument: (_) @option)] @flow.either
(condition_clause value: (_) @option) @flow.either
((call_expression function: (template_function name: (_) @_cast) arguments: (argument_list (_) @option)) @flow.either
  (#match? @_cast "^(static|dynamic|const|reinterpret)_cast$"))
(parameter_pack_expansion pattern: (_) @value) @flow.spread

(field_expression argument: (_) @object field: (template_method name: (_) @name)) @flow.member
(field_expression argument: (_) @unused ".*" field: (_) @option) @flow.either
(subscript_expression indices: (subscript_argument_list . (_) @key)) @flow.index

((new_expression type: (_) @callee) @flow.call (#set! new))
(new_expression arguments: (_) @arguments) @flow.call
(new_expression arguments: (initializer_list) @flow.plain)
(compound_literal_expression type: [(type_identifier) (qualified_identifier) (template_type)] @callee value: (_) @flow.call)
((declaration type: (_) @callee declarator: (init_declarator value: (argument_list) @flow.call @arguments)) (#set! new))
((call_expression
  function: (qualified_identifier name: (template_function name: (_) @_maker arguments: (template_argument_list . (type_descriptor type: (_) @callee))))
  arguments: (_) @flow.call @arguments)
  (#any-of? @_maker "make_unique" "make_shared")
  (#set! literal))
((call_expression function: (qualified_identifier name: (template_function name: (_) @_maker)) arguments: (_) @option)
  @flow.either
  (#any-of? @_maker "make_unique" "make_shared"))

((declaration type: (_) @_type declarator: (init_declarator value: (initializer_list) @flow.collection))
  (#match? @_type "^(std::)?(vector|array|deque|list|(unordered_)?(map|set)|pair|tuple)<"))
((declaration
  type: (_) @_type
  declarator: (init_declarator value: (initializer_list (initializer_list . (_) @key . (_) @value .) @flow.named)))
  (#match? @_type "^(std::)?(unordered_)?map<"))
([
  (declaration type: (_) @_type declarator: (identifier) @target)
  (field_declaration type: (_) @_type declarator: (field_identifier) @target !default_value)
] @flow.assign
  (#match? @_type "^(std::)?(vector|array|deque|list|queue|stack|(unordered_)?(map|set))<")
  (#set! empty))
((declaration type: (_) @_type declarator: (identifier) @target) @flow.assign (#match? @_type "^(std::)?function<"))
(declaration declarator: (_) @target value: (_) @value) @flow.assign
(field_declaration declarator: (_) @target default_value: (_) @value) @flow.assign
(field_initializer (field_identifier) @target [(argument_list . (_) @value .) (initializer_list . (_) @value .)]) @flow.assign
(field_initializer (initializer_list . (_) .) @flow.plain)
(lambda_capture_initializer left: (_) @target right: (_) @value) @flow.assign
(structured_binding_declarator) @flow.collection
((for_range_loop declarator: (_) @target right: (_) @value body: (_) @body) @flow.assign (#set! through "each"))

(lambda_expression) @flow.function
(lambda_expression
  declarator: (_ parameters: (parameter_list [(parameter_declaration) (optional_parameter_declaration)] @parameter))) @flow.function
(lambda_expression declarator: (_ parameters: (parameter_list (parameter_declaration declarator: (_) @option) @flow.either)))
(optional_parameter_declaration declarator: (_) @target default_value: (_) @value) @flow.default
(variadic_parameter_declaration
  declarator: [(variadic_declarator (_) @value) (reference_declarator (variadic_declarator (_) @value))]) @flow.spread

(for_range_loop) @loop
[(throw_statement (_) @unused) (delete_expression (_) @unused) (lambda_capture_specifier (identifier) @unused)]
[(alias_declaration) (using_declaration) (decltype) (static_assert_declaration)] @inert
