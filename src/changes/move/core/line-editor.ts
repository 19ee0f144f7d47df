import { getOrCreate } from '../../../base/collections.js';
import type { Extent, SourceFile } from '../../../workspace/text/source-file.js';
import { smallestEdits, type TextEdit } from '../../plan/text-edits.js';

/** Whole lines to insert, with the fewest blank lines that they want on each side. */
interface Block {
  text: string;
  above: number;
  below: number;
  /** It follows the other blocks at its line, whenever those are added. */
  isLate?: boolean;
  isHead?: boolean;
}

/**
 * The changes to one file. Whole lines can be removed and inserted in any order, also next to each other. Where that
 * brings several gaps of blank lines together, the widest one stays.
 */
export class LineEditor {
  private readonly inline: TextEdit[] = [];
  private readonly removed = new Set<number>();
  private readonly inserted = new Map<number, Block[]>();
  /** The line at which to insert at the end of the file. */
  readonly end: number;

  constructor(readonly file: SourceFile) {
    this.end = file.text === '' ? 0 : file.lineCount;
  }

  replace({ start, end }: Extent, text: string): void {
    const isKnown = this.inline.some((edit) => edit.start === start && edit.end === end && edit.text === text);
    if (!isKnown && this.file.text.slice(start, end) !== text) this.inline.push({ start, end, text });
  }

  insertAt(offset: number, text: string): void {
    this.replace({ start: offset, end: offset }, text);
  }

  /** Removes every line that the extent reaches into. */
  removeLines({ start, end }: Extent): void {
    for (let line = this.file.lineOf(start); line < this.lineAfter({ start, end }); line++) this.removed.add(line);
  }

  /** Removes a statement, with its lines if it has them to itself. */
  remove(statement: Extent): void {
    if (ownsLines(this.file, statement)) this.removeLines(statement);
    else this.replace(statement, '');
  }

  insertLines(before: number, text: string, above = 0, below = 0): void {
    getOrCreate(this.inserted, Math.min(before, this.end), (): Block[] => []).push({ text, above, below });
  }

  /** Adds a line to a group that comes before all else at its place, and has a gap on each side. */
  insertHead(before: number, text: string, below = 1): void {
    const blocks = getOrCreate(this.inserted, Math.min(before, this.end), (): Block[] => []);
    const head = blocks.find(({ isHead }) => isHead);
    if (head) head.text += `\n${text}`;
    else blocks.push({ text, above: 1, below, isHead: true });
  }

  /** Adds lines to the end of the file, after all else that goes there. */
  append(text: string, above: number): void {
    getOrCreate(this.inserted, this.end, (): Block[] => []).push({ text, above, below: 0, isLate: true });
  }

  lineAfter({ start, end }: Extent): number {
    return this.file.lineOf(Math.max(start, end - 1)) + 1;
  }

  /** Whether the text at an offset is replaced or removed. */
  changes(offset: number): boolean {
    return (
      this.removed.has(this.file.lineOf(offset)) ||
      this.inline.some(({ start, end }) => start <= offset && offset < end)
    );
  }

  edits(): TextEdit[] {
    const { file, removed } = this;
    const isGap = (line: number) => line < this.end && (removed.has(line) || file.lineText(line).trim() === '');
    const edits = this.inline.filter(({ start }) => !removed.has(file.lineOf(start)));
    let done = -1;
    for (const line of [...removed, ...this.inserted.keys()].sort((a, b) => a - b)) {
      if (line <= done) continue;
      let first = line;
      while (first > 0 && isGap(first - 1)) first--;
      for (done = line; isGap(done);) done++;
      const whole = { start: file.lineStart(first), end: file.lineStart(done), text: this.between(first, done) };
      // An insertion at the start of the next line of code must come after these lines.
      edits.unshift(...smallestEdits(file.text, whole));
    }
    return edits;
  }

  /** What takes the place of the blank and removed lines from `first` up to `last`. */
  private between(first: number, last: number): string {
    let [text, widest, run] = ['', 0, 0];
    const gap = (least: number) => (first === 0 && text === '' ? '' : '\n'.repeat(Math.max(widest, run, least)));
    for (let line = first; line <= last; line++) {
      const blocks = this.inserted.get(line) ?? [];
      for (const block of blocks.toSorted((a, b) => Number(a.isLate ?? false) - Number(b.isLate ?? false))) {
        text += `${gap(block.above)}${block.text}\n`;
        [widest, run] = [block.below, 0];
      }
      if (this.removed.has(line)) [widest, run] = [Math.max(widest, run), 0];
      else if (line < last) run++;
    }
    const lacksBreak = first === this.end && first > 0 && !/[\r\n]$/.test(this.file.text);
    return (lacksBreak ? '\n' : '') + text + (last < this.end ? gap(0) : '');
  }
}

const textAfter = (file: SourceFile, offset: number) => file.text.slice(offset, file.lineEnd(file.lineOf(offset)));

export const indentAt = (file: SourceFile, offset: number) =>
  /^[ \t]*/.exec(file.lineText(file.lineOf(offset)))?.[0] ?? '';

export const startsLine = (file: SourceFile, offset: number) =>
  file.text.slice(file.lineStart(file.lineOf(offset)), offset).trim() === '';

/** Whether nothing but a separator and a comment shares its lines. */
export const ownsLines = (file: SourceFile, { start, end }: Extent) =>
  startsLine(file, start) && /^\s*[,;]?\s*($|#|\/\/|\/\*((?!\*\/).)*\*\/\s*$)/.test(textAfter(file, end));

/** Removes entries from a list that commas separate, and adds others, in the list's own layout. */
export function editList<Item extends Extent>(
  editor: LineEditor,
  items: readonly Item[],
  isRemoved: (item: Item) => boolean,
  added: readonly string[] = [],
): void {
  const { file } = editor;
  const [first, last] = [items[0], items.at(-1)];
  if (!first || !last) return;
  const follows = ({ start }: Extent) => file.lineText(Math.max(0, file.lineOf(start) - 1)).endsWith('\\');
  const isTall = items.every((item) => ownsLines(file, item) && !follows(item));
  const indent = indentAt(file, first.start);
  const separator = isTall ? `,\n${indent}` : ', ';
  const kept = items.filter((item) => !isRemoved(item));
  const lastKept = kept.at(-1);
  if (!lastKept) return editor.replace({ start: first.start, end: last.end }, added.join(separator));

  for (const [index, item] of items.entries()) {
    if (!isRemoved(item)) continue;
    if (isTall) editor.removeLines(item);
    else if (item.start < lastKept.start) editor.replace({ start: item.start, end: items[index + 1]?.start ?? 0 }, '');
  }
  const textOf = ({ start, end }: Extent) => file.text.slice(start, end).toLowerCase();
  const isSorted = kept.every((item, index) => index === 0 || textOf(kept[index - 1] ?? item) <= textOf(item));
  const atEnd = added.filter((text) => {
    const next = isSorted ? kept.find((item) => textOf(item) > text.toLowerCase()) : undefined;
    if (next && isTall) editor.insertLines(file.lineOf(next.start), `${indent}${text},`);
    else if (next) editor.insertAt(next.start, `${text}, `);
    return !next;
  });
  const hasComma = /^\s*,/.test(textAfter(file, lastKept.end));
  if (isTall && hasComma) for (const text of atEnd) editor.insertLines(editor.lineAfter(lastKept), `${indent}${text},`);
  else
    editor.replace(
      { start: lastKept.end, end: isTall ? lastKept.end : last.end },
      atEnd.map((text) => separator + text).join(''),
    );
}
