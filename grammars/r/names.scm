(identifier) @reference
((identifier) @quoted (#match? @quoted "^`"))
(binary_operator lhs: (string) @quoted operator: ["<-" "="])
((extract_operator lhs: (identifier) @reference.self) (#any-of? @reference.self "self" "private"))
((extract_operator lhs: (identifier) @reference.super) (#eq? @reference.super "super"))
(argument name: (identifier) @label)

(extract_operator lhs: (_) @member.object rhs: (identifier) @member.name) @member
; Only the package's manifest says whether `pkg` is the project itself.
(namespace_operator lhs: (identifier) @label rhs: (identifier) @member.name) @member

(call function: (_) @call.callee arguments: (_) @call.arguments) @call
(binary_operator operator: "special" @reference @call.callee)
((binary_operator operator: "special" @_pipe rhs: (identifier) @call.callee) (#match? @_pipe "^%[<T!]?>%$"))
((call function: (extract_operator lhs: (_) @call.callee rhs: (_) @_new @label) arguments: (_) @call.arguments) @call
  (#eq? @_new "new"))
(parenthesized_expression body: (_) @wrap.inner) @wrap

(binary_operator lhs: (_) @write operator: ["<-" "=" "<<-"])
(binary_operator operator: ["->" "->>"] rhs: (_) @write)

; In a formula, and in the arguments of these functions, a name may be a column of the data.
[(binary_operator operator: "~") (unary_operator operator: "~")] @open.reads
((call function: (_) @_masking arguments: (_) @open.reads)
  (#match? @_masking "^(\\w+::)?(b?quote|substitute|expression|exprs?|quos?|with|within|subset|transform|aes|vars|filter|mutate|transmute|select|rename|arrange|summari[sz]e|reframe|group_by|count|distinct|pull)$"))
