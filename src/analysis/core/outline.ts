import { oncePer } from '../../base/collections.js';
import { isCallable, isData } from '../../protocol/kinds.js';
import { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { sourceOfBuilt } from '../../syntax/resolve/modules/built-copies.js';
import { contains, SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wordsIn } from '../../workspace/text/words.js';
import type { Analysis } from './analysis.js';
import { enclosing, inTextOrder, symbolOf, symbolOfFile, type CodeSymbol } from './code-symbol.js';
import { pageOutline } from './page-outline.js';
import { documentOutline } from './document-outline.js';
import { serverOutline } from './server-outline.js';

/** The file's declarations, and its `test("…")` callbacks under their titles. */
export const syntaxOutline = oncePer((parsed: ParsedFile): CodeSymbol[] => {
  const { source: file, facts } = parsed;
  const declared = facts
    .declarationsWhere((_, local) => !local)
    .map((declaration) => symbolOf({ file: parsed, declaration }));
  const tests = facts.tests.map(({ start, end, title }): CodeSymbol => {
    const name = file.text.slice(title.start, title.end);
    return { file, start, end, name, nameSpan: { file, ...title }, path: [name], kind: 'function', isTest: true };
  });
  return [...declared, ...tests].sort(inTextOrder);
});

/** A file's symbols by the cheapest way: syntax, else its server. Undefined if neither can tell. */
export async function knownSymbols(analysis: Analysis, file: SourceFile): Promise<CodeSymbol[] | undefined> {
  const parsed = await analysis.project.parse(file);
  return parsed ? syntaxOutline(parsed) : serverOutline(analysis, file);
}

/** The same for a file that the user has named, which may also be a document. */
export async function locatableSymbols(analysis: Analysis, file: SourceFile): Promise<CodeSymbol[] | undefined> {
  const symbols = (await documentOutline(analysis, file)) ?? (await knownSymbols(analysis, file));
  return symbols && withElements(analysis, file, symbols);
}

function withElements(analysis: Analysis, file: SourceFile, symbols: CodeSymbol[]): CodeSymbol[] {
  const elements = pageOutline(analysis, file);
  return elements.length > 0 ? [...elements, ...symbols].sort(inTextOrder) : symbols;
}

/** The server's symbols in syntax's ranges and paths, so that both spell a symbol alike; and what only one knows. */
export async function outlineOf(analysis: Analysis, file: SourceFile): Promise<CodeSymbol[]> {
  const entries = await documentOutline(analysis, file);
  if (entries) return entries;
  const [reported, parsed] = await Promise.all([serverOutline(analysis, file), analysis.project.parse(file)]);
  if (!reported) return withElements(analysis, file, syntaxOutline(await analysis.requireSyntax(file, 'an outline')));
  if (!parsed) return reported;
  const own = syntaxOutline(parsed);
  const additions = reported
    .filter((symbol) => isNewToSyntax(parsed, symbol))
    .map((symbol) => {
      const parent = enclosing(own, symbol.nameSpan.start);
      return { ...symbol, parent, path: [...(parent?.path ?? []), symbol.name] };
    });
  return withElements(analysis, file, [...own, ...additions].sort(inTextOrder));
}

/** Servers also list imports, locals and callbacks. What is worth adding is what a macro or a syntax error hid. */
export function isNewToSyntax(parsed: ParsedFile, symbol: CodeSymbol): boolean {
  const name = parsed.nameAt(symbol.nameSpan.start);
  if (name?.text !== symbol.name || name.binds || name.receiver !== undefined || name.role === 'import') return false;
  const around = enclosing(syntaxOutline(parsed), name.start);
  const isInCode = around !== undefined && (isCallable(around.kind) || isData(around.kind));
  return (
    !isInCode && parsed.declared(name.text).length === 0 && name.scope.kind !== 'function' && symbol.kind !== 'object'
  );
}

export async function enclosingSymbol(analysis: Analysis, { file, start }: Span): Promise<CodeSymbol | undefined> {
  return enclosing((await knownSymbols(analysis, file)) ?? [], start);
}

/** The symbol whose own name is at this span; locals included where syntax knows them. */
export async function symbolNamedAt(analysis: Analysis, span: Span): Promise<CodeSymbol | undefined> {
  const file = await analysis.project.parse(span.file);
  if (!file) return (await knownSymbols(analysis, span.file))?.find(({ nameSpan }) => contains(nameSpan, span.start));
  const declaration = file.nameAt(span.start)?.binds;
  return declaration?.is === 'declaration' ? symbolOf({ file, declaration }) : undefined;
}

/** The symbol that a server means by a location. One in a package's built copy gives way to its source. */
export async function symbolAtLocation(analysis: Analysis, span: Span): Promise<CodeSymbol> {
  const symbol = await symbolWrittenAt(analysis, span);
  const source = symbol.declared && (await sourceOfBuilt(analysis.project, symbol.declared));
  return source ? symbolOf(source) : symbol;
}

/** The location may be the symbol's name, its whole declaration, or a file's start. */
export async function symbolWrittenAt(analysis: Analysis, span: Span): Promise<CodeSymbol> {
  const { file, start, end } = span;
  const spansFile = start === 0 && (end === 0 || end >= file.text.trimEnd().length);
  const named = spansFile && end === 0 ? undefined : await symbolNamedAt(analysis, span);
  if (named) return named;
  const outline = (await knownSymbols(analysis, file)) ?? [];
  const around = enclosing(outline, start);
  const firstLineEnd = file.lineEnd(file.lineOf(start));
  const isItsHead = around && start <= around.nameSpan.start && Math.max(end, firstLineEnd) >= around.nameSpan.end;
  if (around && isItsHead && (!spansFile || (end > 0 && around.end >= end - 1))) return around;
  if (spansFile) return symbolOfFile(file);

  const [word = span] = wordsIn(file.text, { start, end: firstLineEnd });
  const name = file.text.slice(word.start, word.end);
  const line = { start: file.lineStart(file.lineOf(start)), end: Math.max(end, firstLineEnd) };
  line.start += Math.max(0, file.text.slice(line.start, line.end).search(/\S/));
  return {
    file,
    ...line,
    name,
    nameSpan: { ...word, file },
    path: [...(around?.path ?? []), name],
    kind: 'variable',
    parent: around,
  };
}

/** The file as it would parse with this text. The index never hears of it. */
export async function parseEdited(analysis: Analysis, file: SourceFile, text: string): Promise<ParsedFile | undefined> {
  const language = analysis.languages.of(file);
  if (!language) return undefined;
  const packed = await analysis.resources.index.pool.run({ want: 'facts', language, text }).catch(() => undefined);
  return packed && new ParsedFile(new SourceFile(file.path, text, file.origin), language, packed);
}
