; Whose members an expression has.

(parameter pattern: (identifier) @name type: (_) @type) @definition
([
  (impl_item
    type_parameters: (type_parameters (type_parameter name: (_) @name !bounds) @definition)
    (where_clause (where_predicate left: (_) @_bounded bounds: (trait_bounds . (_) @type))))
  (function_item
    type_parameters: (type_parameters (type_parameter name: (_) @name !bounds) @definition)
    (where_clause (where_predicate left: (_) @_bounded bounds: (trait_bounds . (_) @type))))
  (struct_item
    type_parameters: (type_parameters (type_parameter name: (_) @name !bounds) @definition)
    (where_clause (where_predicate left: (_) @_bounded bounds: (trait_bounds . (_) @type))))
] (#eq? @name @_bounded))
(let_declaration pattern: (identifier) @name type: (_)? @type value: (_)? @value) @definition
((for_expression pattern: (identifier) @name value: (_) @value) @definition (#set! gives "element"))
([
  (let_condition pattern: (tuple_struct_pattern type: (_) @_variant . (identifier) @name) value: (_) @value)
  (let_declaration pattern: (tuple_struct_pattern type: (_) @_variant . (identifier) @name) value: (_) @value)
  (match_expression
    value: (_) @value
    body: (match_block (match_arm pattern: (match_pattern . (tuple_struct_pattern type: (_) @_variant . (identifier) @name)))))
] @definition
  (#any-of? @_variant "Some" "Ok")
  (#set! gives "element"))
((call_expression
  function: (field_expression value: (_) @value field: (_) @_method)
  arguments: (arguments . (closure_expression parameters: (closure_parameters . (identifier) @name .)))) @definition
  (#any-of? @_method
    "map" "and_then" "filter" "filter_map" "flat_map" "find" "find_map" "for_each" "any" "all" "position" "is_some_and"
    "take_while" "skip_while" "retain" "sort_by_key" "max_by_key" "min_by_key")
  (#set! gives "element"))

(reference_type type: (_) @wrap.inner) @wrap
(pointer_type type: (_) @wrap.inner) @wrap
(dynamic_type trait: (_) @wrap.inner) @wrap
(abstract_type trait: (_) @wrap.inner) @wrap
((bounded_type . (_) @wrap.inner) @wrap (#set! gives "class"))
(bracketed_type (_) @wrap.inner) @wrap
(qualified_type type: (_) @wrap.inner) @wrap
(generic_type type: (_) @wrap.inner) @wrap
(generic_type_with_turbofish type: (_) @wrap.inner) @wrap
(generic_function function: (_) @wrap.inner) @wrap
(parenthesized_expression (_) @wrap.inner) @wrap
(reference_expression value: (_) @wrap.inner) @wrap
(unary_expression "*" (_) @wrap.inner) @wrap
(await_expression (_) @wrap.inner) @wrap
(type_cast_expression type: (_) @wrap.inner) @wrap
(struct_expression name: (_) @wrap.inner) @wrap

; Smart pointers have the members of what they hold; containers and iterators have their own.
((generic_type type: (_) @_pointer type_arguments: (type_arguments (_) @wrap.inner .)) @wrap
  (#match? @_pointer "(^|::)(Box|Rc|Arc|Pin|Cow|Ref|RefMut|MutexGuard|RwLockReadGuard|RwLockWriteGuard|ManuallyDrop|Lazy|LazyLock)$"))
((generic_type type: (_) @_container type_arguments: (type_arguments . (_) @wrap.inner)) @wrap
  (#match? @_container "(^|::)(Option|Result|Vec|VecDeque|HashSet|BTreeSet|Iterator|IntoIterator)$")
  (#set! gives "collection"))
(type_binding type: (_) @wrap.inner) @wrap
((array_type element: (_) @wrap.inner) @wrap (#set! gives "collection"))
((scoped_identifier path: (generic_type type: (_) @wrap.inner) @wrap) (#set! gives "same"))
((try_expression (_) @wrap.inner) @wrap (#set! gives "element"))
((index_expression . (_) @wrap.inner) @wrap (#set! gives "element"))
((index_expression . (_) @wrap.inner (range_expression)) @wrap (#set! gives "element collection"))
((call_expression function: (field_expression value: (_) @wrap.inner field: (_) @_method)) @wrap
  (#any-of? @_method "unwrap" "expect" "unwrap_or" "unwrap_or_else" "unwrap_or_default")
  (#set! gives "element"))
((call_expression function: (field_expression value: (_) @wrap.inner field: (_) @_method)) @wrap
  (#any-of? @_method
    "iter" "iter_mut" "into_iter" "as_ref" "as_mut" "as_deref" "cloned" "copied" "rev" "filter" "ok" "ok_or" "ok_or_else"
    "map_err" "first" "last" "pop")
  (#set! gives "element collection"))
((call_expression function: (field_expression value: (_) @wrap.inner field: (_) @_method)) @wrap
  (#eq? @_method "clone")
  (#set! gives "same"))
((call_expression function: (scoped_identifier path: (_) @wrap.inner name: (_) @_function)) @wrap
  (#eq? @_function "default")
  (#not-eq? @wrap.inner "Default")
  (#set! gives "same"))
((call_expression function: (scoped_identifier) @_function arguments: (arguments . (_) @wrap.inner)) @wrap
  (#match? @_function "^(Box|Rc|Arc)::(new|clone)$")
  (#set! gives "same"))
