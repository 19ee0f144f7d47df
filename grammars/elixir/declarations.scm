; Elixir has no syntax for declarations. Each is a call of a macro, such as `def`.
; Such a call may stand in a block of `if` or `for`, and still declares for the whole module.

(comment) @comment
((unary_operator operator: "@" operand: (call target: (identifier) @_doc)) @comment (#any-of? @_doc "doc" "typedoc"))
((unary_operator operator: "@" operand: (call target: (identifier) @_mark)) @attribute
  (#any-of? @_mark "impl" "tag" "deprecated"))
[(string) (charlist) (sigil) (quoted_atom)] @string

[(do_block) (stab_clause)] @scope
(anonymous_function) @scope.function
((call target: (identifier) @_form) @scope (#any-of? @_form "for" "with"))

((call target: (identifier) @_module (arguments . (alias) @declarator) (do_block) @body @scope.namespace)
  @definition.namespace
  (#any-of? @_module "defmodule" "defprotocol")
  (#set! hoisted))
((call target: (identifier) @_module (arguments . (alias) @declarator (keywords) @body @scope.namespace))
  @definition.namespace
  (#any-of? @_module "defmodule" "defprotocol")
  (#set! hoisted))
((call
  target: (identifier) @_module
  (arguments . (dot right: (alias) @declarator))
  (do_block) @body @scope.namespace) @definition.namespace
  (#any-of? @_module "defmodule" "defprotocol")
  (#set! hoisted))
((call
  (arguments . (alias) @declarator)
  (do_block . (unary_operator operand: (call target: (identifier) @_doc (arguments (_ . (quoted_content) @doc))))))
  @definition
  (#eq? @_doc "moduledoc"))
; An implementation has no name of its own, so it goes by its keyword.
((call target: (identifier) @name (do_block) @body @scope.function @declarations.all) @definition.object
  (#eq? @name "defimpl")
  (#set! dispatched))

; The clauses of a function that follow each other are one declaration, together with their specification.
((call
  target: (identifier) @_def
  (arguments . [
    (identifier) @name
    (call target: (identifier) @name (arguments) @parameters)
    (binary_operator left: [(identifier) @name (call target: (identifier) @name (arguments) @parameters)] operator: "when")
  ])
  (do_block)? @body) @definition.function
  (#any-of? @_def "def" "defp" "defmacro" "defmacrop" "defguard" "defguardp" "defn" "defnp" "defdelegate")
  (#set! signature)
  (#set! hoisted))
((call
  target: (identifier) @_def
  (arguments . [
    (identifier) @name
    (call target: (identifier) @name)
    (binary_operator left: [(identifier) @name (call target: (identifier) @name)] operator: "when")
  ] . (keywords) @body)) @definition
  (#any-of? @_def "def" "defp" "defmacro" "defmacrop"))
((call target: (identifier) @_def) @scope.function
  (#any-of? @_def "def" "defp" "defmacro" "defmacrop" "defguard" "defguardp" "defn" "defnp" "defdelegate" "test" "property" "setup" "setup_all"))
((unary_operator operator: "@" operand: (call target: (identifier) @_spec (arguments . [
  (binary_operator left: [(identifier) @name (call target: (identifier) @name)] operator: "::")
  (binary_operator left: (binary_operator left: (call target: (identifier) @name) operator: "::") operator: "when")
]))) @definition.function @scope.function
  (#any-of? @_spec "spec" "callback" "macrocallback")
  (#set! signature)
  (#set! hoisted))
; A delegate stands for a namesake in another module.
((call target: (identifier) @_delegate (arguments . (call target: (identifier) @name))) @definition
  (#eq? @_delegate "defdelegate")
  (#set! dispatched))
; Any module may implement a callback.
((unary_operator operator: "@" operand: (call target: (identifier) @_spec)) @declarations.all
  (#any-of? @_spec "callback" "macrocallback")
  (#set! dispatched))
((unary_operator operator: "@" operand: (call target: (identifier) @_type (arguments .
  (binary_operator left: [(identifier) @name (call target: (identifier) @name)] operator: "::")))) @definition.interface
  (#any-of? @_type "type" "typep" "opaque")
  (#set! hoisted))
((unary_operator operator: "@" operand: (call target: (identifier) @name (arguments))) @definition.constant
  (#not-any-of? @name "doc" "typedoc" "moduledoc" "shortdoc" "spec" "callback" "macrocallback" "optional_callbacks" "type" "typep" "opaque" "impl" "tag" "moduletag" "describetag" "deprecated" "behaviour" "derive" "enforce_keys" "compile" "dialyzer" "before_compile" "after_compile" "on_load" "on_definition" "external_resource" "fallback_to_any" "primary_key" "foreign_key_type" "timestamps_opts" "vsn")
  (#set! hoisted)
  (#set! private))

((call target: (identifier) @_test (arguments . (string . (quoted_content) @test.title))) @test
  (#any-of? @_test "test" "property"))

; A variable is declared wherever it stands in a pattern.
((identifier) @local (#not-match? @local "^_(_|$)") (#set! inPattern) (#set! private))
(binary_operator left: (_) @pattern operator: ["=" "<-"] right: (_) @pattern.after)
(stab_clause left: [(arguments) @pattern (binary_operator left: (arguments) @pattern operator: "when")])
((call
  target: (identifier) @_def
  (arguments . [(call (arguments) @pattern) (binary_operator left: (call (arguments) @pattern) operator: "when")]))
  (#any-of? @_def "def" "defp" "defmacro" "defmacrop" "defguard" "defguardp" "defn" "defnp" "defdelegate"))
((call target: (identifier) @_test (arguments (string) . [(map) (identifier)] @pattern)) (#any-of? @_test "test" "property"))
((call target: (identifier) @_hook (arguments . [(map) (identifier)] @pattern)) (#any-of? @_hook "setup" "setup_all"))
((call target: (identifier) @_cond (do_block (stab_clause left: (_) @pattern.none))) (#eq? @_cond "cond"))
(after_block (stab_clause left: (_) @pattern.none))
(unary_operator operator: ["^" "@"] operand: (_) @pattern.none)
(binary_operator operator: ["\\\\" "::" "when"] right: (_) @pattern.none)
(call target: (identifier) @pattern.none)
((call target: (identifier) @_unquote (arguments (_) @pattern.none)) (#eq? @_unquote "unquote"))

((call target: (identifier) @_form) @import (#any-of? @_form "alias" "import" "require"))
((call target: (identifier) @_alias (arguments . [(alias) (dot right: (alias))] @import.target .)) (#eq? @_alias "alias"))
((call target: (identifier) @_alias (arguments . (dot right: (tuple (alias) @import.target)))) (#eq? @_alias "alias"))
((call
  target: (identifier) @_alias
  (arguments . (_) @import.target (keywords (pair key: (_) @_as value: (alias) @import.alias))))
  (#any-of? @_alias "alias" "require")
  (#match? @_as "^as:"))
((call target: (identifier) @_import (arguments . [(alias) (dot)] @import.target)) (#eq? @_import "import") (#set! wildcard))
