(comment) @comment
[(ERROR) (MISSING)] @error

(pair key: (_) @name) @definition.key @separated
(pair value: (object)) @definition.object
(pair value: (array)) @definition.array

(array [(string) (number) (true) (false) (null)] @definition.key @separated)
(array (object) @definition.object @separated)
(array (array) @definition.array @separated)
