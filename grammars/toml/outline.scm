(comment) @comment
[(ERROR) (MISSING)] @error

(table [(bare_key) (quoted_key) (dotted_key)] @name) @definition.object
(table_array_element [(bare_key) (quoted_key) (dotted_key)] @name) @definition.object

(pair . (_) @name) @definition.key
(pair (inline_table)) @definition.object
(pair (array)) @definition.array
(inline_table (pair) @separated)

(array
  [(string) (integer) (float) (boolean) (offset_date_time) (local_date_time) (local_date) (local_time)]
    @definition.key @separated)
(array (inline_table) @definition.object @separated)
(array (array) @definition.array @separated)
