(subscript_expression index: (_) @key) @flow.index

; In C++, such a declaration may construct an object.
(declaration declarator: (identifier) @target) @flow.assign
