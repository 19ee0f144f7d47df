((identifier) @reference (#not-eq? @reference "_"))
((identifier) @reference.module (#eq? @reference.module "__MODULE__"))
; The grammar has one token for all of `Shop.Cart`.
((alias) @words (#set! pattern "(?<name>\\w+)") (#set! path))

(dot left: (_) @member.object right: [(identifier) (alias)] @member.name) @member
(dot left: (_) @member.object right: (tuple (alias) @member.name))

(call target: [(identifier) (dot right: (identifier))] @call.callee (arguments)? @call.arguments) @call
(call target: (dot left: (identifier) @call.callee !right) (arguments) @call.arguments) @call
(binary_operator operator: "|>" right: (identifier) @call.callee)
; `&rate/1` takes a function and does not call it, and types and attributes are only written like calls.
(unary_operator operator: "&" operand: (binary_operator left: (call . (dot right: (_) @call.none) .) operator: "/"))
(unary_operator operator: "&" operand: (binary_operator left: (identifier) @call.callee @call.none operator: "/"))
(unary_operator operator: "@" operand: (call target: (identifier) @call.none))

; Functions, variables, attributes and types never mean each other.
(identifier) @space.variable
(call target: [(identifier) @space.function (dot right: (identifier) @space.function)])
(binary_operator operator: "|>" right: (identifier) @space.function)
(unary_operator operator: "&" operand: (binary_operator left: (identifier) @space.function operator: "/"))
((call
  target: (identifier) @_def
  (arguments . [(identifier) @space.function (binary_operator left: (identifier) @space.function operator: "when")]))
  (#match? @_def "^def"))
(unary_operator operator: "@" operand: [(identifier) @space.attribute (call target: (identifier) @space.attribute)])
((unary_operator operator: "@" operand: (call target: (identifier) @_typed (arguments) @space.type @call.none))
  (#any-of? @_typed "spec" "callback" "macrocallback" "type" "typep" "opaque")
  (#set! all))
((unary_operator operator: "@" operand: (call target: (identifier) @_spec (arguments . [
  (binary_operator left: [(identifier) @space.function (call target: (identifier) @space.function)] operator: "::")
  (binary_operator left: (binary_operator left: (call target: (identifier) @space.function)) operator: "when")
])))
  (#any-of? @_spec "spec" "callback" "macrocallback"))

; Quoted code runs in the module that uses the macro.
((call target: (identifier) @_quote) @open.calls (#eq? @_quote "quote"))

; An atom may name a function, as in `apply(module, :rate, [])` or `plug :auth`. So may a key with an arity.
((atom) @words (#not-any-of? @words ":ok" ":error") (#set! pattern "(?<member>:)(?<name>\\w+[?!]?)"))
((pair key: (keyword) @words value: (integer)) (#set! pattern "(?<member>)(?<name>\\w+[?!]?)"))
((call
  target: (identifier) @_import
  (arguments . (_) @words.object (keywords (pair value: (list (keywords (pair key: (keyword) @words)))))))
  (#eq? @_import "import")
  (#set! pattern "(?<name>\\w+[?!]?)"))
; A template in a sigil holds code that the grammar does not read.
((sigil (sigil_name) @_template (quoted_content) @words)
  (#any-of? @_template "H" "L" "E" "F")
  (#set! pattern "(?<member>)(?<name>[A-Za-z_]\\w*[?!]?)"))
