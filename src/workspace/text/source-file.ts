import type { Position, Range } from 'vscode-languageserver-protocol';
import { lastAtMost } from '../../base/collections.js';

/** What a column counts. Inside lsap every place is a UTF-16 offset; this module alone converts. */
export type Encoding = 'utf-8' | 'utf-16' | 'utf-32';

export const asEncoding = (name: unknown): Encoding | undefined =>
  name === 'utf-8' || name === 'utf-16' || name === 'utf-32' ? name : undefined;

function width(character: string, encoding: Encoding): number {
  if (encoding === 'utf-8') return Buffer.byteLength(character);
  return encoding === 'utf-32' ? 1 : character.length;
}

/** A column past the end means the end of the line, as in LSP. */
export function columnToUtf16(line: string, column: number, encoding: Encoding): number {
  if (encoding === 'utf-16') return Math.min(column, line.length);
  let units = 0;
  for (const character of line) {
    column -= width(character, encoding);
    if (column < 0) break;
    units += character.length;
  }
  return units;
}

export function columnFromUtf16(before: string, encoding: Encoding): number {
  if (encoding === 'utf-16') return before.length;
  let column = 0;
  for (const character of before) column += width(character, encoding);
  return column;
}

export interface Extent {
  start: number;
  end: number;
}

export interface Span extends Extent {
  file: SourceFile;
}

export const startOf = (extent: Extent) => extent.start;
export const contains = (outer: Extent, offset: number) => outer.start <= offset && offset < outer.end;
export const spanKey = (span: Span) => `${span.file.path}:${span.start}`;
export const textOf = (span: Span) => span.file.text.slice(span.start, span.end);

/** Of a list in the order of the text, those that start from `start` up to `end`. */
export const startingIn = <T extends Extent>(sorted: readonly T[], start: number, end: number) =>
  sorted.slice(lastAtMost(sorted, start - 1, startOf) + 1, lastAtMost(sorted, end - 1, startOf) + 1);

function lineStartsOf(text: string): number[] {
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  return starts;
}

/** One version of a file's text. The same text gives the same object, so it serves as a cache key. Lines are 0-based. */
export class SourceFile {
  private starts: number[] | undefined;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly origin: { languageId?: string; byteOrderMark?: boolean } = {},
  ) {}

  private get lineStarts(): number[] {
    return (this.starts ??= lineStartsOf(this.text));
  }

  /** A final line break ends the last line and starts no new one. */
  get lineCount(): number {
    return Math.max(1, this.lineStarts.length - (this.lineStarts.at(-1) === this.text.length ? 1 : 0));
  }

  isSameAs(other: SourceFile): boolean {
    return other.text === this.text;
  }

  lineOf(offset: number): number {
    return lastAtMost(this.lineStarts, offset, (start) => start);
  }

  lineStart(line: number): number {
    return this.lineStarts[line] ?? this.text.length;
  }

  /** Before the line break. */
  lineEnd(line: number): number {
    const next = this.lineStarts[line + 1];
    if (next === undefined) return this.text.length;
    return next - (next >= 2 && this.text.startsWith('\r\n', next - 2) ? 2 : 1);
  }

  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineEnd(line));
  }

  offsetAt({ line, character }: Position, encoding: Encoding = 'utf-16'): number {
    return this.lineStart(line) + columnToUtf16(this.lineText(line), character, encoding);
  }

  positionAt(offset: number, encoding: Encoding = 'utf-16'): Position {
    const line = this.lineOf(offset);
    return { line, character: columnFromUtf16(this.text.slice(this.lineStart(line), offset), encoding) };
  }

  rangeOf({ start, end }: Extent, encoding: Encoding = 'utf-16'): Range {
    return { start: this.positionAt(start, encoding), end: this.positionAt(end, encoding) };
  }

  spanOf(range: Range, encoding: Encoding = 'utf-16'): Span {
    return { file: this, start: this.offsetAt(range.start, encoding), end: this.offsetAt(range.end, encoding) };
  }
}

export const covers = (outer: Extent, inner: Extent) => outer.start <= inner.start && inner.end <= outer.end;
