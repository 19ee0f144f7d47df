(identifier) @reference
(keyword_argument name: (identifier) @label)
((call function: (identifier) @reference.super) (#eq? @reference.super "super"))
((call function: (identifier) @super arguments: (argument_list . (_) @super.type . (_) @super.instance))
  (#eq? @super "super"))

; The names in __all__ are the one kind of string that a rename must follow.
((assignment
  left: (identifier) @_all
  right: [(list (string (string_content) @reference)) (tuple (string (string_content) @reference))])
  (#eq? @_all "__all__"))
((assignment left: (identifier) @_all right: (binary_operator (list (string (string_content) @reference))))
  (#eq? @_all "__all__"))
((augmented_assignment left: (identifier) @_all right: (list (string (string_content) @reference)))
  (#eq? @_all "__all__"))

(attribute object: (_) @member.object attribute: (identifier) @member.name) @member
(class_pattern (dotted_name (identifier) @member.object . (identifier) @member.name))
(case_pattern (dotted_name (identifier) @member.object . (identifier) @member.name))
(union_pattern (dotted_name (identifier) @member.object . (identifier) @member.name))
(keyword_pattern (dotted_name (identifier) @member.object . (identifier) @member.name))
(keyword_pattern . (identifier) @reference.member)
(call function: (_) @call.callee arguments: (_) @call.arguments) @call

(type (_) @wrap.inner) @wrap
(parenthesized_expression (_) @wrap.inner) @wrap
(await (_) @wrap.inner) @wrap
(generic_type . (identifier) @wrap.inner) @wrap
(class_definition superclasses: (argument_list (subscript value: (_) @wrap.inner) @wrap))
((generic_type (identifier) @_optional (type_parameter . (type) @wrap.inner)) @wrap
  (#any-of? @_optional "Optional" "Final" "ClassVar" "Annotated" "Type" "type"))
(binary_operator left: (_) @wrap.inner operator: "|" right: (none)) @wrap
((attribute object: (_) @wrap.inner attribute: (identifier) @_class) @wrap
  (#eq? @_class "__class__")
  (#set! gives "class"))
((call function: (identifier) @_type arguments: (argument_list . (_) @wrap.inner .)) @wrap
  (#eq? @_type "type")
  (#set! gives "class"))
; A copy has the type of its original. A bare `copy` may be anyone's function, unless it is given just the instance.
((call function: (_) @_copy arguments: (argument_list . (_) @wrap.inner)) @wrap
  (#any-of? @_copy "copy.copy" "copy.deepcopy" "deepcopy")
  (#set! gives "same"))
((call function: (identifier) @_copy arguments: (argument_list . (identifier) @wrap.inner .)) @wrap
  (#eq? @_copy "copy")
  (#eq? @wrap.inner "self")
  (#set! gives "same"))

(assignment left: (_) @write)
(augmented_assignment left: (_) @write)
(pattern_list (_) @write)

((generic_type (identifier) @_list (type_parameter . (type) @wrap.inner)) @wrap
  (#any-of? @_list "list" "List" "set" "Set" "frozenset" "Sequence" "Iterable" "Iterator" "Collection")
  (#set! gives "collection"))
((for_statement left: (identifier) @name right: (_) @value) @definition (#set! gives "element"))
((for_in_clause left: (identifier) @name right: (_) @value) @definition (#set! gives "element"))
((if_statement
  condition: (call function: (identifier) @_test arguments: (argument_list . (identifier) @narrow.name . (_) @narrow.type))
  consequence: (_) @narrow)
  (#eq? @_test "isinstance"))
((boolean_operator
  left: (call function: (identifier) @_test arguments: (argument_list . (identifier) @narrow.name . (_) @narrow.type))
  operator: "and"
  right: (_) @narrow)
  (#eq? @_test "isinstance"))
; Without a written type, a function gives what its last statement returns, unless an earlier one returns a value too.
((function_definition name: (identifier) @name body: (block (return_statement (_) @value) .) @_body) @definition
  (#not-match? @_body "(^|\\n|:)[ \\t]*return\\b(?! None\\b| *\\n)[^]*\\n[ \\t]*return\\b"))

; An annotation may be written as a string, for a type that is declared further down.
((type (string (string_content) @words))
  (#set! pattern "(?<![\"'])(?<member>\\.)?\\b(?<name>[A-Za-z_]\\w*)"))
((generic_type (identifier) @_values (type_parameter (type (string (string_content) @label))))
  (#any-of? @_values "Literal" "Annotated"))
