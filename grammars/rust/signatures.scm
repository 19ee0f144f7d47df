(function_item name: (_) @name parameters: (_) @parameters body: (_) @body) @function
(function_signature_item name: (_) @name parameters: (_) @parameters) @function

[(parameters) (arguments) (token_tree . "(")] @list
(parameters "," @comma) @list
(arguments "," @comma) @list
(token_tree . "(" "," @comma) @list

(parameters (self_parameter (self) @name) @receiver) @list
(parameters (parameter pattern: (self) @name @receiver)) @list
(parameters (parameter pattern: (identifier) @name)) @list
(parameters (parameter pattern: _ @pattern type: (_) @type)) @list
(token_tree . "(" (token_repetition) @spread) @list

((call_expression function: (_) @_callee) @effect
  (#not-match? @_callee "^(Some|Ok|Err|(String|Vec|Box)::(new|from))$|\\.(len|clone|into|to_string|to_owned|as_(str|ref|bytes))$"))
((macro_invocation macro: (_) @_macro) @effect (#not-any-of? @_macro "vec" "format"))
[(await_expression) (try_expression) (assignment_expression) (compound_assignment_expr)] @effect
[(call_expression) (macro_invocation) (field_expression) (index_expression) (unary_expression "*")] @read
(closure_expression) @deferred

; A macro's arguments are bare tokens.
((token_tree (identifier) @_callee . (token_tree . "(") @effect) (#match? @_callee "^[a-z_]"))
(token_tree ["." "*"] @read)
