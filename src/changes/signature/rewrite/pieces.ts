import type { Extent } from '../../../workspace/text/source-file.js';
import { smallestEdits, type TextEdit } from '../../plan/text-edits.js';

/** New text, or a stretch of the old text with whatever is rewritten inside it. */
export type Piece = string | Extent;

export interface Rewrite extends Extent {
  pieces: readonly Piece[];
}

const movesText = ({ pieces }: Rewrite) => pieces.some((piece) => typeof piece !== 'string');

/** The edits that make all the rewrites. One may lie inside the text that another moves, as in `f(f(a, b), c)`. */
export function editsOf(text: string, rewrites: readonly Rewrite[]): TextEdit[] {
  const sorted = rewrites.toSorted(
    (a, b) => a.start - b.start || b.end - a.end || Number(movesText(b)) - Number(movesText(a)),
  );
  /** The outermost rewrites in a stretch, among those from `first` on. */
  const within = ({ start, end }: Extent, first: number) => {
    const found: TextEdit[] = [];
    for (let [index, at] = [first, start]; index < sorted.length; index++) {
      const one = sorted[index] as Rewrite;
      if (one.start >= end) break;
      if (one.start < at || one.end > end) continue;
      found.push({
        start: one.start,
        end: (at = one.end),
        text: one.pieces.map((piece) => render(piece, index + 1)).join(''),
      });
    }
    return found;
  };
  const render = (piece: Piece, first: number): string => {
    if (typeof piece === 'string') return piece;
    let [result, at] = ['', piece.start];
    for (const edit of within(piece, first)) [result, at] = [result + text.slice(at, edit.start) + edit.text, edit.end];
    return result + text.slice(at, piece.end);
  };
  return within({ start: 0, end: text.length }, 0).flatMap((edit) => smallestEdits(text, edit));
}
