import type { Tree } from 'web-tree-sitter';
import type { Extent } from '../../workspace/text/source-file.js';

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

/** Every node of a tree, each before its children. An empty node whose type is in `nonEmpty` counts as an error. */
export function flatten(tree: Tree, nonEmpty: readonly string[] = []): FlatNode[] {
  const nodes: FlatNode[] = [];
  const cursor = tree.walk();
  for (let parent = -1; ;) {
    const { type, startIndex: start, endIndex: end, isExtra, isError, isMissing, childCount } = cursor.currentNode;
    // The parser also marks the text that it skips as extra.
    const isComment = isExtra && !isError;
    const isToken = childCount === 0 || isComment;
    const isEmpty = nonEmpty.includes(type) && cursor.currentNode.children.every((child) => child.isExtra);
    nodes.push({ type, start, end, parent, isToken, isExtra: isComment, isError: isError || isMissing || isEmpty });
    if (!isToken && cursor.gotoFirstChild()) {
      parent = nodes.length - 1;
      continue;
    }
    while (!cursor.gotoNextSibling()) {
      if (!cursor.gotoParent()) {
        cursor.delete();
        return nodes;
      }
      parent = nodes[parent]?.parent ?? -1;
    }
  }
}
