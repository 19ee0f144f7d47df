import { Parser, type Query } from 'web-tree-sitter';

/**
 * The parts of web-tree-sitter's WebAssembly module that lsap calls itself, because that library's own nodes are slow
 * to make (see docs/performance.md). They are not its public interface, so package.json pins its version.
 */
interface Exports {
  HEAP32: Int32Array;
  currentQueryProgressCallback: (() => boolean) | null;
  _ts_init(): number;
  _free(address: number): void;
  _ts_query_matches_wasm(query: number, tree: number, ...ranges: number[]): void;
  _ts_node_end_index_wasm(tree: number): number;
  _ts_node_is_extra_wasm(tree: number): number;
  _ts_node_descendant_count_wasm(tree: number): number;
  _ts_node_children_wasm(tree: number): void;
  _ts_node_named_children_wasm(tree: number): void;
  _ts_tree_root_node_wasm(tree: number): void;
}

export interface Runtime {
  exports: Exports;
  /** The index in `HEAP32` through which calls take a node and give their results. */
  transfer: number;
}

export async function startRuntime(wasmFile: string): Promise<Runtime> {
  // Emscripten adds the module's exports to its options.
  const options = { locateFile: () => wasmFile };
  await Parser.init(options);
  const exports = options as unknown as Exports;
  return { exports, transfer: exports._ts_init() >>> 2 };
}

/** Where a tree or a query of the library is in the module's memory. */
export const addressOf = (object: object) => (object as { 0: number })[0];

export type Predicate = (captures: readonly { name: string; node: { text: string } }[]) => boolean;

/** For each pattern, its `#eq?`, `#match?` and the like. */
export const predicatesOf = (query: Query) => (query as unknown as { textPredicates: Predicate[][] }).textPredicates;
