[(comment) (js_comment)] @comment
[(ERROR) (MISSING)] @error

(rule_set (block) @body) @definition.object
(keyframe_block (block) @body) @definition.object
[
  (media_statement (block) @body)
  (supports_statement (block) @body)
  (scope_statement (block) @body)
  (at_rule (block) @body)
  (keyframes_statement (keyframe_block_list) @body)
] @definition.module

; Ordinary properties would crowd out the rules.
((declaration (property_name) @name) @definition.key (#match? @name "^--"))
