(comment) @comment
[(ERROR) (MISSING)] @error
(document) @part
(anchor_name) @anchor
(alias_name) @alias

(block_mapping_pair key: (_) @name) @definition.key
(flow_mapping (flow_pair key: (_) @name) @definition.key @separated)
(flow_mapping (flow_node) @name @definition.key @separated)
(block_sequence_item) @definition.key
(flow_sequence [(flow_node) (flow_pair)] @definition.key @separated)

(_ value: (_ [(block_mapping) (flow_mapping)])) @definition.object
(_ value: (_ [(block_sequence) (flow_sequence)])) @definition.array
(block_sequence_item (_ [(block_mapping) (flow_mapping)])) @definition.object
(block_sequence_item (_ [(block_sequence) (flow_sequence)])) @definition.array
(flow_sequence (flow_node (flow_mapping)) @definition.object)
(flow_sequence (flow_node (flow_sequence)) @definition.array)
