import type { Query } from 'web-tree-sitter';
import { Capture, Captures, Match, type CaptureKind, type Pattern } from './matches.js';
import { addressOf, predicatesOf, type Predicate } from './runtime.js';
import { NODE_SIZE, type TreeHandle } from './tree-node.js';

/** The arguments that run a query on the whole tree, with no limit on matches or depth. */
const EVERYWHERE = [...Array<number>(12).fill(0), 0xffffffff, 0xffffffff];

/** A query's anchor skips punctuation, so a `tight` pattern also checks that nothing lies between its nodes. */
function areAdjacent(captures: readonly Capture[]): boolean {
  const nodes = captures.toSorted((a, b) => a.startIndex - b.startIndex);
  return nodes.every((node, index) => {
    const next = nodes[index + 1];
    return !next || next.id === node.id || next.startIndex === node.endIndex;
  });
}

/** A language's compiled queries. */
export class Queries {
  private readonly kinds: CaptureKind[];
  private readonly patterns: Pattern[];
  private readonly predicates: Predicate[][];

  constructor(private readonly query: Query) {
    this.kinds = query.captureNames.map((name) => {
      const [group = '', variant = ''] = name.split('.');
      return { name, group, variant };
    });
    this.predicates = predicatesOf(query);
    this.patterns = this.predicates.map((_, index) => ({
      index,
      properties: new Map(Object.entries(query.setProperties[index] ?? {})),
    }));
  }

  /** Stops early, with the captures found so far, once `isOverdue` returns true. */
  run(tree: TreeHandle, isOverdue: () => boolean): Captures {
    const { exports, transfer, address } = tree;
    exports.currentQueryProgressCallback = isOverdue;
    exports._ts_tree_root_node_wasm(address);
    exports._ts_query_matches_wasm(addressOf(this.query), address, ...EVERYWHERE);
    exports.currentQueryProgressCallback = null;
    const count = exports.HEAP32[transfer] ?? 0;
    const results = exports.HEAP32[transfer + 1] ?? 0;
    try {
      return this.read(tree, count, results >>> 2);
    } finally {
      exports._free(results);
    }
  }

  /** A match is its pattern and its number of captures; then, for each, the index of its name and its node. */
  private read(tree: TreeHandle, count: number, at: number): Captures {
    const all = new Captures();
    const lists = this.kinds.map(({ group }) => all.listOf(group));
    for (; count > 0; count--) {
      const heap = tree.exports.HEAP32;
      const pattern = this.patterns[heap[at] ?? 0] as Pattern;
      const captures = new Array<Capture>(heap[at + 1] ?? 0);
      const match = new Match(pattern, captures);
      const first = (at += 2);
      for (let index = 0; index < captures.length; index++, at += 1 + NODE_SIZE)
        captures[index] = new Capture(tree, at + 1, this.kinds[heap[at] ?? 0] as CaptureKind, match);
      if (!this.passesPredicates(pattern, captures)) continue;
      for (let index = 0; index < captures.length; index++)
        lists[heap[first + index * (1 + NODE_SIZE)] ?? 0]?.push(captures[index] as Capture);
    }
    return all;
  }

  private passesPredicates({ index, properties }: Pattern, captures: readonly Capture[]): boolean {
    for (const predicate of this.predicates[index] ?? []) if (!predicate(captures)) return false;
    return properties.size === 0 || !properties.has('tight') || areAdjacent(captures);
  }
}
