import type * as lsp from 'vscode-languageserver-protocol';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { Handler } from './exchange.js';

/** A last line that only closes the block stays visible. */
const CLOSING_LINE = /^\s*([)\]}]|<\/|(end|fi|done|esac)\b)/;

/** Runs of lines, each entry given as its first and last line, joined where they touch. */
function runs(lines: readonly (readonly [number, number])[], kind: string): lsp.FoldingRange[] {
  const joined: lsp.FoldingRange[] = [];
  for (const [startLine, endLine] of lines) {
    const last = joined.at(-1);
    if (last && startLine <= last.endLine + 1) last.endLine = Math.max(last.endLine, endLine);
    else joined.push({ startLine, endLine, kind });
  }
  return joined;
}

function proseFolds({ source, facts }: ParsedFile): lsp.FoldingRange[] {
  const linesOf = ({ start, end }: { start: number; end: number }) =>
    [source.lineOf(start), source.lineOf(end - 1)] as const;
  const startsLine = ({ start }: { start: number }) =>
    source.text.slice(source.lineStart(source.lineOf(start)), start).trim() === '';
  return [
    ...runs(facts.comments.filter(startsLine).map(linesOf), 'comment'),
    ...runs(facts.importStatements.map(linesOf), 'imports'),
  ];
}

export const folding: Handler<lsp.FoldingRangeParams, lsp.FoldingRange[]> = async (exchange, { textDocument }) => {
  const source = exchange.file(textDocument);
  const { project, resources } = exchange.analysis;
  const file = source && (await project.parse(source));
  if (!file) return null;
  const { text } = file.source;
  const nodes = await resources.index.pool.run({ want: 'folds', language: file.language, text });
  const blocks = nodes.map(({ start, end }) => {
    const startLine = file.source.lineOf(start);
    let lastLine = file.source.lineOf(end - 1);
    while (lastLine > startLine && file.source.lineText(lastLine).trim() === '') lastLine--;
    return { startLine, endLine: lastLine - Number(CLOSING_LINE.test(file.source.lineText(lastLine))) };
  });
  // Editors take one fold per line; the innermost is the block that the line opens.
  const byLine = new Map(
    [...blocks, ...proseFolds(file)]
      .filter((fold) => fold.endLine > fold.startLine)
      .map((fold) => [fold.startLine, fold]),
  );
  const limit = exchange.client.textDocument?.foldingRange?.rangeLimit;
  return [...byLine.values()].sort((a, b) => a.startLine - b.startLine).slice(0, limit ?? Infinity);
};

export const selection: Handler<lsp.SelectionRangeParams, lsp.SelectionRange[]> = async (
  exchange,
  { textDocument, positions },
) => {
  const file = exchange.file(textDocument);
  const language = file && exchange.analysis.languages.of(file);
  if (!file || !language) return null;
  const offsets = positions.map((position) => exchange.offset(file, position));
  const chains = await exchange.analysis.resources.index.pool.run({
    want: 'selections',
    language,
    text: file.text,
    offsets,
  });
  return offsets.map((offset, index) => {
    const around = (chains[index] ?? []).filter(({ start, end }) => start <= offset && offset <= end);
    let selected: lsp.SelectionRange | undefined;
    for (const extent of around.toReversed())
      selected = { range: exchange.range({ file, ...extent }), parent: selected };
    return selected ?? { range: exchange.range({ file, start: offset, end: offset }) };
  });
};
