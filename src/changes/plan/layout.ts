import type { SourceFile } from '../../workspace/text/source-file.js';
import { indentOf } from './indentation.js';
import type { TextEdit } from './text-edits.js';

/** How many blank lines lie next to a line, going up or down. */
export function blankLines(file: SourceFile, line: number, step: 1 | -1): number {
  let count = 0;
  for (let at = line + step; at >= 0 && at < file.lineCount && file.lineText(at).trim() === ''; at += step) count++;
  return count;
}

/** Removes the lines from one offset to another, and one of the gaps around them, so that the neighbours are spaced as they were. */
export function wholeLines(file: SourceFile, start: number, end: number): TextEdit {
  const [first, last] = [file.lineOf(start), file.lineOf(end)];
  const [above, below] = [blankLines(file, first, -1), blankLines(file, last, 1)];
  const depth = (line: number) => indentOf(file.lineText(line)).length;
  const isLast = last + below + 1 >= file.lineCount || depth(last + below + 1) < depth(first);
  const isFirst = first - above === 0 || depth(first - above - 1) < depth(first);
  const dropsAbove = isLast || (!isFirst && above < below);
  return {
    start: file.lineStart(first - (dropsAbove ? above : 0)),
    end: file.lineStart(last + 1 + (dropsAbove ? 0 : below)),
    text: '',
  };
}

export const operations = ['replace', 'insert_before', 'insert_after', 'delete'] as const;
export type Operation = (typeof operations)[number];
