import type { Tree } from 'web-tree-sitter';
import type { Extent } from '../../workspace/text/source-file.js';
import { extentOf } from '../extract/matches.js';

/** The nodes that span several lines, outer before inner. */
export function foldableNodes(tree: Tree): Extent[] {
  const found: Extent[] = [];
  const pending = tree.rootNode.namedChildren.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.endPosition.row === node.startPosition.row) continue;
    const children = node.namedChildren;
    const [first, second] = children;
    // A bare list of statements has no head to fold under: its first line is its first statement's.
    const isList = first?.startIndex === node.startIndex && second?.startPosition.column === node.startPosition.column;
    if (!isList) found.push(extentOf(node));
    for (const child of children.toReversed()) pending.push(child);
  }
  return found;
}

export function nodesAround(tree: Tree, offset: number): Extent[] {
  const around: Extent[] = [];
  for (let node = tree.rootNode.descendantForIndex(offset); node; node = node.parent) {
    const extent = extentOf(node);
    const last = around.at(-1);
    if (last?.start !== extent.start || last.end !== extent.end) around.push(extent);
  }
  return around;
}
