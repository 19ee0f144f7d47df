// From spans and symbols to the contract's shapes, where lines and characters are 1-based.
import type { Analysis } from '../../analysis/core/analysis.js';
import { signatureOf, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { fenceLanguage } from '../../analysis/describe/hover.js';
import type { Location, Position, Range } from '../../protocol/shapes.js';
import { cellAt, cellField, Notebook, shownLine } from '../../workspace/text/notebook.js';
import { textOf, type Extent, type SourceFile, type Span } from '../../workspace/text/source-file.js';

const MAX_EXCERPT_WIDTH = 160;

export function positionOf(file: SourceFile, offset: number): Position {
  const { line, character } = file.positionAt(offset);
  return { line: line + 1, character: character + 1 };
}

export const lineOf = ({ file, start }: Span) => positionOf(file, start).line;

/** The line as a template prints it, which in a notebook names the cell. */
export const shownLineOf = ({ file, start }: Span) => shownLine(file, start);

/** The same two for a line of a file's text, from 1. */
export function placeOfLine(file: SourceFile | undefined, line: number) {
  const place = file instanceof Notebook && { file, start: file.lineStart(line - 1), end: 0 };
  return place ? { line: lineOf(place), shown_line: shownLineOf(place) } : { line, shown_line: line };
}

export const rangeOf = ({ file, start, end }: Span): Range => ({
  start: positionOf(file, start),
  end: positionOf(file, end),
});

export const locationOf = (analysis: Analysis, span: Span): Location => ({
  file_path: analysis.display(span.file),
  range: rangeOf(span),
  ...cellField(span.file, span.start),
});

/** The contract's Symbol, plus what templates print: its dotted path and its lines. */
export function symbolInfo(analysis: Analysis, symbol: CodeSymbol) {
  const location = locationOf(analysis, symbol);
  const [first, last] = [shownLineOf(symbol), cellAt(symbol.file, symbol.end)?.line ?? location.range.end.line];
  const isOneLine = symbol.file.lineOf(symbol.start) === symbol.file.lineOf(symbol.end);
  return {
    ...location,
    name: symbol.name,
    path: symbol.path,
    kind: symbol.kind,
    name_position: positionOf(symbol.file, symbol.nameSpan.start),
    detail: signatureOf(symbol),
    ...(symbol.isTest && { is_test: true as const }),
    title: symbol.path.join('.'),
    line: shownLineOf(symbol.nameSpan),
    lines: isOneLine ? `${first}` : `${first}-${last}`,
  };
}

export function symbolWithCode(analysis: Analysis, symbol: CodeSymbol) {
  const { file, start, kind } = symbol;
  const code = kind === 'file' ? undefined : textOf(symbol);
  // The first line's indentation is no part of the declaration, but without it the rest looks shifted.
  const before = file.text.slice(file.lineStart(file.lineOf(start)), start);
  const listing = code && (before.trim() === '' ? before : '') + code;
  return { ...symbolInfo(analysis, symbol), code, listing, language: fenceLanguage(analysis, file) };
}

export const unsureMark = (certain: boolean) => (certain ? {} : { unsure: true as const });

export function clipAround(line: string, column: number): string {
  if (line.length <= MAX_EXCERPT_WIDTH) return line;
  const start = Math.max(0, Math.min(column - MAX_EXCERPT_WIDTH / 3, line.length - MAX_EXCERPT_WIDTH)) | 0;
  const end = start + MAX_EXCERPT_WIDTH;
  return `${start > 0 ? '…' : ''}${line.slice(start, end).toWellFormed()}${end < line.length ? '…' : ''}`;
}

/** The lines around a span, without common indentation or blank edges, and long ones clipped around the span. */
export function excerpt({ file, start }: Span, contextLines: number, within?: Extent) {
  const at = file.lineOf(start);
  let first = Math.max(within ? file.lineOf(within.start) : 0, at - contextLines);
  let last = Math.min(within ? file.lineOf(within.end - 1) : file.lineCount - 1, at + contextLines);
  const shift = at + 1 - (cellAt(file, start)?.line ?? at + 1);
  const isInCell = (line: number) => cellAt(file, file.lineStart(line))?.number === cellAt(file, start)?.number;
  first = Math.min(at, Math.max(first, shift));
  while (last > at && !isInCell(last)) last--;
  while (first < at && file.lineText(first).trim() === '') first++;
  while (last > at && file.lineText(last).trim() === '') last--;
  const lines = Array.from({ length: last - first + 1 }, (_, index) => file.lineText(first + index).trimEnd());
  const margin = Math.min(...lines.filter(Boolean).map((line) => line.search(/\S/)));
  const shown = lines.map((line, index) =>
    clipAround(line.slice(margin), first + index === at ? start - file.lineStart(at) - margin : 0),
  );
  const label = (index: number) => String(first + index + 1 - shift).padStart(String(last + 1 - shift).length);
  return {
    code: shown.join('\n'),
    numbered: shown.map((line, index) => `${label(index)} ${line}`.trimEnd()).join('\n'),
  };
}
