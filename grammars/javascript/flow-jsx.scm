; An element calls its component with a record of its attributes.

([(jsx_opening_element name: (_) @callee) (jsx_self_closing_element name: (_) @callee)] @flow.call (#set! record))
([(jsx_opening_element attribute: (_) @argument) (jsx_self_closing_element attribute: (_) @argument)] @flow.call)
([(jsx_opening_element name: (identifier) @flow.plain) (jsx_self_closing_element name: (identifier) @flow.plain)]
  (#match? @flow.plain "^[a-z]"))
(jsx_attribute . (_) @name (_)? @value) @flow.named
(jsx_expression (_) @option) @flow.either
(jsx_expression (spread_element (_) @value)) @flow.spread
(jsx_element open_tag: (_) @option) @flow.either

(jsx_element [(jsx_element) (jsx_self_closing_element) (jsx_opening_element)] @unused)
(jsx_closing_element) @inert
