import { diffArrays } from 'diff';
import { Failure } from '../../base/errors.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { WORD_CHARACTER } from '../../workspace/text/words.js';

export interface TextEdit extends Extent {
  text: string;
}

/** A stretch where two lists differ, as index ranges. */
export interface Hunk {
  old: Extent;
  new: Extent;
}

const LINE_BREAK = /\r\n?|\n/g;
const TOKEN = new RegExp(`${WORD_CHARACTER}+|\\r\\n|[^]`, 'gu');
/** Past this many differences a diff takes seconds, and one hunk for the whole is as true. */
const MAX_DIFFERENCES = 4000;

/** Each with its line break. */
export const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
export const withBreaks = (text: string, lineBreak: string) => text.replace(LINE_BREAK, lineBreak);

/** The line break that most of the text's lines end in. */
function lineBreakOf(text: string): string {
  const breaks = text.match(LINE_BREAK) ?? [];
  const count = (wanted: string) => breaks.filter((found) => found === wanted).length;
  return ['\n', '\r\n', '\r'].reduce((best, next) => (count(next) > count(best) ? next : best));
}

/** Where two lists of lines or tokens differ, whatever their line breaks. */
export function hunksOf(before: readonly string[], after: readonly string[]): Hunk[] {
  const plain = (pieces: readonly string[]) => pieces.map((piece) => withBreaks(piece, '\n'));
  const parts = diffArrays(plain(before), plain(after), { maxEditLength: MAX_DIFFERENCES });
  if (!parts) return [{ old: { start: 0, end: before.length }, new: { start: 0, end: after.length } }];
  const hunks: Hunk[] = [];
  let [oldAt, newAt] = [0, 0];
  let open: Hunk | undefined;
  for (const { added, removed, count } of parts) {
    if (!added && !removed) open = undefined;
    else if (!open) hunks.push((open = { old: { start: oldAt, end: oldAt }, new: { start: newAt, end: newAt } }));
    if (!added) oldAt += count;
    if (!removed) newAt += count;
    if (open) [open.old.end, open.new.end] = [oldAt, newAt];
  }
  return hunks;
}

function narrowed(source: string, edit: TextEdit, split: (text: string) => string[]): TextEdit[] {
  const [before, after] = [split(source.slice(edit.start, edit.end)), split(edit.text)];
  const offsets = [edit.start];
  for (const piece of before) offsets.push((offsets.at(-1) ?? 0) + piece.length);
  return hunksOf(before, after).map((hunk) => ({
    start: offsets[hunk.old.start] ?? edit.start,
    end: offsets[hunk.old.end] ?? edit.end,
    text: after.slice(hunk.new.start, hunk.new.end).join(''),
  }));
}

/** The same edit as the words that really change, so that every other byte stays, line breaks included. */
export const smallestEdits = (source: string, edit: TextEdit): TextEdit[] =>
  narrowed(source, edit, linesOf).flatMap((lines) => narrowed(source, lines, (text) => text.match(TOKEN) ?? []));

export const editsBetween = (before: string, after: string) =>
  smallestEdits(before, { start: 0, end: before.length, text: after });

/** Sorts edits, and refuses those that overlap. Insertions at one place keep their order, before a replacement there. */
export function inTextOrder(edits: readonly TextEdit[]): TextEdit[] {
  const sorted = edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
  if (sorted.some(({ start, end }, index) => end < start || start < (sorted[index - 1]?.end ?? 0)))
    throw new Failure('server_failed', 'The edits overlap, or one ends before it starts. Nothing was changed.');
  return sorted;
}

/** New lines get the line break that the text mostly has. */
export function applyEdits(source: string, edits: readonly TextEdit[]): string {
  const lineBreak = source === '' ? undefined : lineBreakOf(source);
  let [result, at] = ['', 0];
  for (const { start, end, text } of inTextOrder(edits)) {
    result += source.slice(at, start) + (lineBreak ? withBreaks(text, lineBreak) : text);
    at = end;
  }
  return result + source.slice(at);
}
