import { lastAtMost } from '../../base/collections.js';
import { startOf, type Extent } from '../../workspace/text/source-file.js';
import type { Captures } from './matches.js';
import type { TreeNode } from './tree-node.js';

function beforeSpace(text: string, offset: number): number {
  // Reading beyond the start gives NaN, which ends the loop.
  while (text.charCodeAt(offset - 1) <= 32) offset--;
  return offset;
}

/** The extent that only white space separates from `edge`. */
export function endingBefore(text: string, extents: readonly Extent[], edge: number): Extent | undefined {
  const last = extents[lastAtMost(extents, edge - 1, startOf)];
  return last && last.end <= edge && edge - last.end < 400 && beforeSpace(text, edge) <= last.end ? last : undefined;
}

/** Finds the text that belongs to a declaration but lies outside its node: `export`, decorators and comments. */
export class Trivia {
  readonly comments: Extent[];
  readonly attributes: Extent[];
  private readonly terminators = new Map<number, number>();
  private readonly wrappers = new Map<number, TreeNode>();

  constructor(
    captures: Captures,
    private readonly text: string,
  ) {
    this.comments = captures.extents('comment');
    this.attributes = captures.extents('attribute');
    for (const { node, match } of captures.of('extent', 'inner')) {
      const outer = match.node('extent');
      if (outer && outer.id !== node.id) this.wrappers.set(node.id, outer);
      const terminator = match.node('extent.end');
      if (terminator) this.terminators.set(node.id, terminator.endIndex);
    }
  }

  wholeExtent(node: TreeNode): Extent {
    for (let outer = this.wrappers.get(node.id); outer; outer = this.wrappers.get(node.id)) node = outer;
    const whole = { start: node.startIndex, end: this.terminators.get(node.id) ?? node.endIndex };
    whole.end = beforeSpace(this.text, whole.end);
    // Where a grammar inserts a semicolon, it takes the comment after a closing brace into the node.
    const last = endingBefore(this.text, this.comments, whole.end);
    const endOfCode = last && beforeSpace(this.text, last.start);
    if (endOfCode && endOfCode > whole.start && this.text[endOfCode - 1] === '}') whole.end = endOfCode;
    for (let edge = whole.start; ;) {
      const attribute = endingBefore(this.text, this.attributes, edge);
      const previous = attribute ?? endingBefore(this.text, this.comments, edge);
      if (!previous) return whole;
      edge = previous.start;
      if (attribute) whole.start = edge;
    }
  }
}
