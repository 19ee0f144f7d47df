import type { Tree } from 'web-tree-sitter';
import { groupBy } from '../../base/collections.js';
import type { Extent } from '../../workspace/text/source-file.js';
import type { Language } from '../language/language.js';

/** One node of a syntax tree, as plain data that can leave the parser's thread. */
export interface FlatNode extends Extent {
  type: string;
  /** The index of its parent in the list, or -1 for the root. */
  parent: number;
  isToken: boolean;
  /** It may stand anywhere in the grammar, as a comment may. Its own children are not listed. */
  isExtra: boolean;
  /** The grammar does not allow it here, or it is required and missing. */
  isError: boolean;
}

/** Every node of a tree, each before its children. */
export function flatten(tree: Tree, text: string, { indentedBlocks, requiredAncestors }: Language): FlatNode[] {
  const nodes: FlatNode[] = [];
  const cursor = tree.walk();
  for (let parent = -1; ;) {
    const { type, startIndex: start, endIndex: end, isExtra, isError, isMissing, childCount } = cursor.currentNode;
    // The parser also marks the text that it skips as extra.
    const isComment = isExtra && !isError;
    const isToken = childCount === 0 || isComment;
    nodes.push({ type, start, end, parent, isToken, isExtra: isComment, isError: isError || isMissing });
    if (!isToken && cursor.gotoFirstChild()) {
      parent = nodes.length - 1;
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) {
        cursor.delete();
        if (indentedBlocks) markIndentationErrors(nodes, text, indentedBlocks);
        if (requiredAncestors) markMisplaced(nodes, new Map(Object.entries(requiredAncestors)));
        return nodes;
      }
      parent = nodes[parent]?.parent ?? -1;
    }
  }
}

/** Grammars accept a `return` outside a function, while the languages do not. */
function markMisplaced(nodes: FlatNode[], requiredAncestors: ReadonlyMap<string, readonly string[]>): void {
  for (const node of nodes) {
    const types = requiredAncestors.get(node.type);
    let around = types && nodes[node.parent];
    while (around && !types?.includes(around.type)) around = nodes[around.parent];
    if (types && !around) node.isError = true;
  }
}

/** Grammars accept a block with no code, and statements that are not aligned, while the languages do not. */
function markIndentationErrors(nodes: FlatNode[], text: string, blockTypes: readonly string[]): void {
  const children = groupBy(
    nodes.filter(({ isExtra }) => !isExtra),
    ({ parent }) => parent,
  );
  for (const [index, block] of nodes.entries()) {
    if (!blockTypes.includes(block.type)) continue;
    const statements = children.get(index) ?? [];
    if (statements.length === 0 && block.parent >= 0) block.isError = true;
    let expected = block.parent < 0 ? '' : undefined;
    for (const statement of statements) {
      const before = text.slice(text.lastIndexOf('\n', statement.start - 1) + 1, statement.start);
      // A block that starts on the line of its head has no further lines.
      if (before.trim() !== '') expected ??= 'none';
      else if (before !== (expected ??= before)) statement.isError = true;
    }
  }
}
