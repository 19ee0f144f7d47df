import { groupBy } from '../../base/collections.js';
import { isData, isType } from '../../protocol/kinds.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { textOf } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { importedNames } from './changed-imports.js';
import { enclosing, hasTrait, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { matchesConvention } from '../core/conventions.js';
import { isUsedImplicitly } from '../navigate/implicit-uses.js';
import { syntaxOutline } from '../core/outline.js';

/** By symbol; undefined stands for the file's top level. */
type Texts = Map<CodeSymbol | undefined, string>;

const append = (texts: Texts, symbol: CodeSymbol | undefined, text: string) =>
  texts.set(symbol, `${texts.get(symbol) ?? ''}${text}\n`);

/**
 * For each symbol, a text that differs if its behaviour may; the code of the symbols inside it is left out.
 * Keys pair a symbol with itself in another version of the file; the top level's is empty.
 */
export function ownTexts(analysis: Analysis, file?: ParsedFile): Map<string, { symbol: CodeSymbol; text: string }> {
  if (!file) return new Map();
  const outline = syntaxOutline(file).filter((symbol) => !hasTrait(symbol, 'member'));
  const texts = writtenTexts(file, outline);
  addOrigins(file, outline, texts);
  addDirectives(analysis, file, outline, texts);
  addNeighbours(analysis, outline, texts);
  const entryOf = (symbol?: CodeSymbol) => ({
    symbol: symbol ?? symbolOfFile(file.source),
    text: (texts.get(symbol) ?? '')
      .split(/\r\n?|\n/)
      .map((line) => line.trimEnd())
      .filter((line) => !/^[\s;,]*$/.test(line))
      .join('\n'),
  });
  const named = [...groupBy(outline, ({ path }) => path.join('.'))].flatMap(([name, namesakes]) =>
    namesakes.map((symbol, index) => [`${file.facts.namespace} ${name} ${index}`, entryOf(symbol)] as const),
  );
  return new Map([['', entryOf()], ...named]);
}

function writtenTexts({ source, facts }: ParsedFile, outline: readonly CodeSymbol[]): Texts {
  const texts: Texts = new Map();
  const ignored = [...facts.comments, ...facts.importStatements];
  const cuts = [
    ...new Set([0, source.text.length, ...[...outline, ...ignored].flatMap(({ start, end }) => [start, end])]),
  ].sort((a, b) => a - b);
  const startsIgnored = new Map(ignored.map(({ start, end }) => [start, end]));
  let skipTo = 0;
  for (const [index, start] of cuts.entries()) {
    const around = enclosing(outline, start);
    // An import inside a function is part of what it does.
    if (!around || facts.comments.some((comment) => comment.start === start))
      skipTo = Math.max(skipTo, startsIgnored.get(start) ?? 0);
    if (start >= skipTo) append(texts, around, source.text.slice(start, cuts[index + 1] ?? start));
  }
  return texts;
}

function addOrigins(file: ParsedFile, outline: readonly CodeSymbol[], texts: Texts): void {
  for (const { name, origin } of importedNames(file).sort((a, b) => a.name.start - b.name.start))
    append(texts, enclosing(outline, name.start), origin);
}

/** A comment that the compiler obeys counts for the symbol below it. */
function addDirectives(
  analysis: Analysis,
  { source, facts }: ParsedFile,
  outline: readonly CodeSymbol[],
  texts: Texts,
) {
  for (const { start, end } of facts.comments) {
    const text = source.text.slice(start, end);
    if (!matchesConvention(analysis, source, 'directives', text)) continue;
    const next = outline.find((symbol) => symbol.start >= end);
    const isAdjacent = next && !/\n\s*\n/.test(source.text.slice(end, next.start));
    append(texts, isAdjacent ? next : undefined, text);
  }
}

function addNeighbours(analysis: Analysis, outline: readonly CodeSymbol[], texts: Texts): void {
  // Symbols that share one declaration, as in `low, high = 1, 9`, change together.
  for (const together of groupBy(outline, ({ start, end }) => `${start} ${end}`).values()) {
    const text = together.map((symbol) => texts.get(symbol) ?? '').join('');
    for (const symbol of together) texts.set(symbol, text);
  }
  for (const [index, symbol] of outline.entries()) {
    const { parent, kind, name } = symbol;
    const previous = outline[index - 1];
    // A constant with no value of its own takes one from its place in the list.
    if (
      isData(kind) &&
      kind !== 'field' &&
      previous?.kind === kind &&
      previous.parent === parent &&
      textOf(symbol) === name
    )
      append(texts, symbol, texts.get(previous) ?? '');
    // Adding or removing a member that is used implicitly changes the type for all its users.
    if (parent && isType(parent.kind) && isUsedImplicitly(analysis, symbol)) append(texts, parent, name);
  }
}
