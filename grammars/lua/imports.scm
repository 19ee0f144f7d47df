((variable_declaration (assignment_statement
  (variable_list . name: (identifier) @import.alias)
  (expression_list . value: (function_call
    name: (identifier) @_require
    arguments: (arguments . (string content: (_) @import.source)))))) @import
  (#eq? @_require "require"))
((variable_declaration (assignment_statement
  (variable_list . name: (identifier) @import.alias)
  (expression_list . value: (dot_index_expression
    table: (function_call name: (identifier) @_require arguments: (arguments . (string content: (_) @import.source)))
    field: (_) @import.name)))) @import
  (#eq? @_require "require"))

((chunk (return_statement (expression_list . (identifier) @import.target))) (#set! export) (#set! as "="))
((chunk (return_statement (expression_list . (function_call
  name: (identifier) @_set
  arguments: (arguments . (identifier) @import.target)))))
  (#eq? @_set "setmetatable")
  (#set! export)
  (#set! as "="))
((chunk (return_statement (expression_list . (table_constructor
  (field . name: (identifier) @import.alias . "=" value: [(identifier) (dot_index_expression)] @import.target)))))
  (#set! export))
