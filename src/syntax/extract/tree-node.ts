import type { Runtime } from './runtime.js';

/** A parsed text, and where its tree is. */
export interface TreeHandle extends Runtime {
  address: number;
  text: string;
  /** If the text was taken out of a file, this turns its offsets into the file's. */
  places?: { startOf(offset: number): number; endOf(offset: number): number };
}

/** How many of the heap's integers one node takes. */
export const NODE_SIZE = 5;

/** A node of a syntax tree, valid until that tree is deleted. */
export class TreeNode {
  declare readonly id: number;
  declare readonly startIndex: number;
  /** Where it starts in the parsed text. */
  declare private readonly offset: number;
  declare private readonly row: number;
  declare private readonly column: number;
  declare private readonly alias: number;
  declare private readonly tree: TreeHandle;
  declare private end: number;

  /** Reads the node that the runtime has written at this index of its heap. */
  constructor(tree: TreeHandle, at: number) {
    const heap = tree.exports.HEAP32;
    this.id = heap[at] ?? 0;
    this.offset = heap[at + 1] ?? 0;
    this.startIndex = tree.places ? tree.places.startOf(this.offset) : this.offset;
    this.row = heap[at + 2] ?? 0;
    this.column = heap[at + 3] ?? 0;
    this.alias = heap[at + 4] ?? 0;
    this.tree = tree;
    this.end = -1;
  }

  get endIndex(): number {
    const { places } = this.tree;
    return places ? Math.max(this.startIndex, places.endOf(this.parsedEnd)) : this.parsedEnd;
  }

  get text(): string {
    return this.tree.text.slice(this.offset, this.parsedEnd);
  }

  get descendantCount(): number {
    return this.tree.exports._ts_node_descendant_count_wasm(this.marshal());
  }

  get children(): TreeNode[] {
    this.tree.exports._ts_node_children_wasm(this.marshal());
    return this.returnedNodes();
  }

  /** The named children that are not comments. */
  get items(): TreeNode[] {
    const { exports } = this.tree;
    exports._ts_node_named_children_wasm(this.marshal());
    return this.returnedNodes().filter((child) => exports._ts_node_is_extra_wasm(child.marshal()) === 0);
  }

  private get parsedEnd(): number {
    if (this.end < 0) this.end = this.tree.exports._ts_node_end_index_wasm(this.marshal());
    return this.end;
  }

  /**
   * Writes this node to the transfer buffer for the next call, and returns the tree's address as that call's argument.
   */
  private marshal(): number {
    const { exports, transfer, address } = this.tree;
    const heap = exports.HEAP32;
    heap[transfer] = this.id;
    heap[transfer + 1] = this.offset;
    heap[transfer + 2] = this.row;
    heap[transfer + 3] = this.column;
    heap[transfer + 4] = this.alias;
    return address;
  }

  private returnedNodes(): TreeNode[] {
    const { exports, transfer } = this.tree;
    const count = exports.HEAP32[transfer] ?? 0;
    const list = exports.HEAP32[transfer + 1] ?? 0;
    const nodes: TreeNode[] = [];
    for (let index = 0; index < count; index++) nodes.push(new TreeNode(this.tree, (list >>> 2) + index * NODE_SIZE));
    if (count > 0) exports._free(list);
    return nodes;
  }
}
