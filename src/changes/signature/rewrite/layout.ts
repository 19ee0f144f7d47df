import { startingIn, type Extent } from '../../../workspace/text/source-file.js';
import { indentOf } from '../../plan/indentation.js';
import type { Item, List, Marks } from '../read/marks.js';
import type { Piece, Rewrite } from './pieces.js';

/** One item of a rewritten list. */
export interface Cell {
  /** The old item whose comments it keeps. */
  item?: Item;
  pieces: readonly Piece[];
}

/** The text around an old item. The gap belongs to its position, and the comments to the item. */
interface Surroundings {
  gap: string;
  above: string;
  beforeComma: string;
  atLineEnd: string;
}

const BREAK = /[\r\n]/;
const startsWithBreak = (text: string) => /^[ \t]*[\r\n]/.test(text);

/** Splits the text between the items of a list. `tail` is what stands before the closing parenthesis. */
function surroundingsIn(marks: Marks, list: List) {
  const { source, file } = marks;
  const text = (start: number, end: number) => source.text.slice(start, end);
  const commentsIn = (start: number, end: number) => startingIn(file.facts.comments, start, end);
  const endOf = (comment: Extent) => comment.start + marks.text(comment).trimEnd().length;
  const all = new Map<Item, Surroundings>();
  let [at, carried] = [list.start + 1, ''];
  for (const [index, item] of list.items.entries()) {
    // A comment that ends the line of the parenthesis, or of several items, is about none of them.
    const lineEnd = source.lineEnd(source.lineOf(at));
    const own = commentsIn(at, item.start).find(({ start }) => start > lineEnd || item.start <= lineEnd);
    const next = list.items[index + 1]?.start ?? list.end - 1;
    const comma = list.commas.find((one) => item.end <= one && one < next);
    const sameLine = source.lineEnd(source.lineOf(item.end));
    const inline = commentsIn(item.end, Math.min(comma ?? next, sameLine)).findLast(
      ({ end }) => end <= sameLine && (comma ?? next) <= sameLine,
    );
    const itemEnd = inline ? endOf(inline) : item.end;
    const gap = carried + text(at, own?.start ?? item.start);
    // Where commas open lines, the break before one counts as the gap after it.
    const isCommaBelow = comma !== undefined && comma > sameLine;
    const after = comma === undefined || isCommaBelow ? itemEnd : comma + 1;
    const isAlone = (BREAK.test(gap) || index === 0) && next > sameLine;
    const last = isAlone ? commentsIn(after, Math.min(sameLine, next)).at(-1) : undefined;
    const end = last ? endOf(last) : after;
    all.set(item, {
      gap,
      above: text(own?.start ?? item.start, item.start),
      beforeComma: text(item.end, itemEnd),
      atLineEnd: text(after, end),
    });
    [at, carried] = isCommaBelow ? [comma + 1, text(end, comma)] : [end, ''];
  }
  return { all, tail: carried + text(at, list.end - 1) };
}

/** The gap for each cell. Old items fill the old positions in their new order, and new ones are spaced like the others. */
function gapsFor(cells: readonly Cell[], all: ReadonlyMap<Item, Surroundings>) {
  const old = Array.from(all.values(), ({ gap }) => gap);
  const kept = new Set(cells.map(({ item }) => item));
  const free: string[] = [];
  let carried = '';
  for (const [index, item] of [...all.keys()].entries()) {
    const gap = index === 0 ? '' : (old[index] ?? '');
    // A line break or a comment outlives the item that followed it.
    const joined =
      carried.trim() !== '' && BREAK.test(gap)
        ? carried.trimEnd() + gap
        : BREAK.test(gap) || !BREAK.test(carried)
          ? gap
          : carried;
    if (kept.has(item)) free.push(joined);
    carried = kept.has(item) ? '' : joined;
  }
  const others = old.slice(1);
  const lines = others.length > 0 ? others : old;
  const isTall = lines.length > 0 && lines.every((gap) => BREAK.test(gap));
  const usual = isTall
    ? `\n${/[ \t]*$/.exec(lines.at(-1) ?? '')?.[0] ?? ''}`
    : others.length > 0 && others.every((gap) => gap === '')
      ? ''
      : ' ';
  const firstKept = cells.findIndex(({ item }) => item);
  const gaps = cells.map(({ item }, index) => {
    const gap = item ? (free.shift() ?? usual) : usual;
    if (index === 0) return item && gap.trim() !== '' ? (old[0] ?? '').trimEnd() + gap : (old[0] ?? '');
    return index === firstKept && gap === '' ? usual : gap;
  });
  return { gaps, left: (cells.length === 0 ? (old[0] ?? '').trimEnd() : '') + carried.trimEnd() };
}

/** Writes a list anew with these cells, in its old layout. Each item keeps its comments. */
export function relaid(marks: Marks, list: List, cells: readonly Cell[], { endsInRest = false } = {}): Rewrite[] {
  const { start, end, items } = list;
  const isSame = cells.length === items.length && cells.every(({ item }, index) => item === items[index]);
  const isAsWritten = ({ item, pieces }: Cell) => pieces.length === 1 && pieces[0] === item;
  if (isSame && !list.isBare)
    return cells.flatMap((cell) => (cell.item && !isAsWritten(cell) ? [{ ...cell.item, pieces: cell.pieces }] : []));
  if (isSame && cells.every(isAsWritten)) return [];
  if (list.isBare)
    return [
      { start, end, pieces: ['(', ...cells.flatMap(({ pieces }, index) => [index > 0 ? ', ' : '', ...pieces]), ')'] },
    ];

  const { source, rules } = marks;
  const { all, tail: oldTail } = surroundingsIn(marks, list);
  const { gaps, left } = gapsFor(cells, all);
  const indentAt = (offset: number) => indentOf(source.lineText(source.lineOf(offset)));
  const indent = indentAt(items.at(-1)?.start ?? start);
  const broken = (text: string, depth: string) => (startsWithBreak(text) ? text : `\n${depth}${text.trimStart()}`);
  const lastComment = cells.at(-1)?.item && all.get(cells.at(-1)?.item as Item)?.atLineEnd;
  let tail = left === '' ? oldTail : left + broken(oldTail, indentAt(start));
  if (lastComment) tail = broken(tail, indentAt(start));
  if (cells.length === 0) return [{ start, end, pieces: ['(', tail.trim() === '' ? '' : tail, ')'] }];

  const hadComma = items.length > 0 && list.commas.length === items.length;
  const endsInComma =
    (hadComma && !(endsInRest && rules.noCommaAfterRest)) || (rules.commaBeforeLineBreak === true && BREAK.test(tail));
  const pieces: Piece[] = ['('];
  let endsLine = false;
  for (const [index, cell] of cells.entries()) {
    const { above = '', beforeComma = '', atLineEnd = '' } = (cell.item && all.get(cell.item)) ?? {};
    const gap = gaps[index] ?? '';
    const needsLine = endsLine || (BREAK.test(above) && !BREAK.test(gap));
    const comma = index < cells.length - 1 || endsInComma ? ',' : '';
    pieces.push(needsLine ? broken(gap, indent) : gap, above, ...cell.pieces, beforeComma, comma, atLineEnd);
    endsLine = atLineEnd !== '';
  }
  // A comment in an empty list stays before the new items.
  if (items.length === 0)
    return [{ start, end, pieces: ['(', tail.trim() === '' ? '' : tail, ...pieces.slice(1), ')'] }];
  return [{ start, end, pieces: [...pieces, tail, ')'] }];
}
