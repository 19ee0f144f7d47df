; Shared by JavaScript, TypeScript and TSX.

[(import_statement) (export_clause)] @import
(program [(import_statement) (export_statement)] @module)

((import_statement (import_clause (identifier) @import.alias) source: (_) @import.source) (#set! name "default"))
(import_statement (import_clause (namespace_import (identifier) @import.alias)) source: (_) @import.source)
; In JavaScript's grammar, `default` is a keyword here and no named node.
(import_statement
  (import_clause (named_imports (import_specifier name: _ @import.name alias: _? @import.alias)))
  source: (_) @import.source)

((export_statement
  (export_clause (export_specifier name: _ @import.name alias: _? @import.alias))
  source: (_) @import.source)
  (#set! export))
((export_statement (export_clause (export_specifier name: (_) @import.target alias: _? @import.alias)) !source)
  (#set! export))
((export_statement (namespace_export (_) @import.alias) source: (_) @import.source) (#set! export))
((export_statement "*" source: (_) @import.source) (#set! export) (#set! wildcard))
((export_statement "default" value: (identifier) @import.target) (#set! export) (#set! as "default"))
((export_statement "default" declaration: (_ name: (_) @import.target)) (#set! export) (#set! as "default"))

; CommonJS, and `await import(…)`.
((variable_declarator
  name: (identifier) @import.alias
  value: [
    (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
    (await_expression (call_expression function: (import) @_loader arguments: (arguments . (string) @import.source)))
  ]) @import
  (#any-of? @_loader "require" "import"))
((variable_declarator
  name: (object_pattern [
    (shorthand_property_identifier_pattern) @import.name
    (pair_pattern key: (_) @import.name value: (identifier) @import.alias)
  ])
  value: [
    (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
    (await_expression (call_expression function: (import) @_loader arguments: (arguments . (string) @import.source)))
  ]) @import
  (#any-of? @_loader "require" "import"))
((variable_declarator
  name: (identifier) @import.alias
  value: (member_expression
    object: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
    property: (_) @import.name)) @import
  (#eq? @_loader "require"))
((assignment_expression left: (member_expression) @_exports right: (identifier) @import.target)
  (#eq? @_exports "module.exports")
  (#set! export)
  (#set! as "="))
((assignment_expression
  left: (member_expression) @_exports
  right: (object [
    (shorthand_property_identifier) @import.target
    (pair key: (property_identifier) @import.alias value: (identifier) @import.target)
  ]))
  (#eq? @_exports "module.exports")
  (#set! export))
((assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @import.alias)
  right: (identifier) @import.target)
  (#any-of? @_exports "exports" "module.exports")
  (#set! export))
((expression_statement
  (assignment_expression
    left: (member_expression object: (_) @_exports property: (_) @name)
    right: [(arrow_function body: (_) @body) (function_expression body: (_) @body)] @body.scope))
  @definition.function @exported
  (#any-of? @_exports "exports" "module.exports"))

; What a CommonJS module passes on without a variable of its own.
((assignment_expression
  left: (member_expression) @_exports
  right: [(function_expression name: (_) @import.target) (class name: (_) @import.target)])
  (#eq? @_exports "module.exports")
  (#set! export)
  (#set! as "="))
((assignment_expression
  left: (member_expression) @_exports
  right: (assignment_expression left: (identifier) right: (identifier) @import.target))
  (#eq? @_exports "module.exports")
  (#set! export)
  (#set! as "="))
((assignment_expression
  left: (member_expression) @_exports
  right: [
    (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
    (member_expression
      object: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
      property: (_) @import.name)
  ])
  (#eq? @_exports "module.exports")
  (#eq? @_loader "require")
  (#set! export)
  (#set! as "="))
((assignment_expression
  left: (member_expression object: (_) @_exports property: (_) @import.alias)
  right: [
    (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
    (member_expression
      object: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
      property: (_) @import.name)
  ])
  (#any-of? @_exports "exports" "module.exports")
  (#eq? @_loader "require")
  (#set! export))
((assignment_expression
  left: (member_expression) @_exports
  right: (object (pair
    key: (property_identifier) @import.alias
    value: [
      (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
      (member_expression
        object: (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source))
        property: (_) @import.name)
    ])))
  (#eq? @_exports "module.exports")
  (#eq? @_loader "require")
  (#set! export))
((assignment_expression
  left: (member_expression) @_exports
  right: (object (spread_element
    (call_expression function: (identifier) @_loader arguments: (arguments . (string) @import.source)))))
  (#eq? @_exports "module.exports")
  (#eq? @_loader "require")
  (#set! export)
  (#set! wildcard))
