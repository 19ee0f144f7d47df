import { Failure } from '../../base/errors.js';
import { parseLocate, splitSymbolPath } from '../../protocol/locate-string.js';
import { didYouMean, spellingSuggestions } from '../../base/spelling-suggestions.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { hasWord, wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, signatureOf, type CodeSymbol } from '../core/code-symbol.js';
import { pageOutline } from '../core/page-outline.js';
import { documentOutline } from '../core/document-outline.js';
import { locatableSymbols, outlineOf, syntaxOutline } from '../core/outline.js';
import { symbolsInFiles } from './search.js';

interface Step {
  /** A name, or a piece of one that holds a separator itself, such as `[Symbol.iterator]`. */
  name: string;
  /** The same with any index, since a name may itself end like one. */
  written: string;
  /** Which of several symbols with this path. */
  index?: number;
}

const MAX_CANDIDATES = 20;

function stepsOf(symbolPath: readonly string[]): Step[] {
  return symbolPath.flatMap(splitSymbolPath).map((part) => {
    const [, name = part, index] = /^(.+)\[(\d+)\]$/.exec(part) ?? [];
    return { name, written: part, index: index === undefined ? undefined : Number(index) };
  });
}

const isPrototype = (symbol: CodeSymbol) => hasTrait(symbol, 'prototype');
const dotted = (symbol: CodeSymbol) => symbol.path.join('.');

/** The symbols of a file that share this one's path. A prototype counts only where nothing defines it. */
function namesakes(outline: readonly CodeSymbol[], symbol: CodeSymbol): CodeSymbol[] {
  const same = outline.filter((other) => other.name === symbol.name && dotted(other) === dotted(symbol));
  const arity = (one: CodeSymbol) => one.declared?.declaration.arity?.[1];
  return same.filter(
    (one) => !isPrototype(one) || !same.some((other) => !isPrototype(other) && arity(other) === arity(one)),
  );
}

/** `symbol` and those around it, by the length of their paths. */
const ancestorAt = (symbol: CodeSymbol | undefined, length: number): CodeSymbol | undefined =>
  !symbol || symbol.path.length === length ? symbol : ancestorAt(symbol.parent, length);

const piecesIn = ({ path }: CodeSymbol) => path.flatMap(splitSymbolPath).length;

/** Each name is cut as the locate was, so that whatever is printed as a path can be read again. */
function matching(outline: readonly CodeSymbol[], steps: readonly Step[]): CodeSymbol[] {
  const fits = (symbol: CodeSymbol) => {
    let left = steps.length;
    for (let length = symbol.path.length; left > 0; length--) {
      const name = symbol.path[length - 1];
      if (name === undefined) return false;
      const pieces = splitSymbolPath(name);
      const own = steps.slice(Math.max(0, left - pieces.length), left);
      const isSpelled = (piece: string, at: number) => own[at]?.name === piece || own[at]?.written === piece;
      if (pieces.length === 0 || !pieces.every(isSpelled)) return false;
      const index = own.at(-1)?.written === pieces.at(-1) ? undefined : own.at(-1)?.index;
      const step = ancestorAt(symbol, length);
      if (index !== undefined && (!step || namesakes(outline, step)[index] !== step)) return false;
      left -= pieces.length;
    }
    return steps.length > 0;
  };
  return outline.filter((symbol) => fits(symbol) && namesakes(outline, symbol).includes(symbol));
}

/** A locate string that gives exactly this symbol. */
export function locateOf(analysis: Analysis, outline: readonly CodeSymbol[], symbol: CodeSymbol): string {
  const file = analysis.display(symbol.file);
  const index = namesakes(outline, symbol).indexOf(symbol);
  for (const spelling of [dotted(symbol), `${dotted(symbol)}[${index}]`]) {
    const found = wholePathsFirst(matching(outline, stepsOf(splitSymbolPath(spelling))), piecesIn(symbol));
    const { scope, find } = parseLocate(`${file}:${spelling}`, {
      exists: (one) => one === file,
      hasSourceExtension: () => true,
    });
    if (found.length === 1 && found[0] === symbol && scope && 'symbol_path' in scope && find === undefined)
      return `${file}:${spelling}`;
  }
  const { line, character } = symbol.file.positionAt(symbol.nameSpan.start);
  return `${file}:${line + 1}:${character + 1}`;
}

function wholePathsFirst(symbols: CodeSymbol[], length: number): CodeSymbol[] {
  const whole = symbols.filter((symbol) => piecesIn(symbol) === length);
  return whole.length > 0 ? whole : symbols;
}

async function theOnly(analysis: Analysis, symbols: CodeSymbol[], wanted: string): Promise<CodeSymbol | undefined> {
  if (symbols.length <= 1) return symbols[0];
  const candidates = await Promise.all(
    symbols.slice(0, MAX_CANDIDATES).map(async (symbol) => ({
      locate: locateOf(analysis, (await locatableSymbols(analysis, symbol.file)) ?? [], symbol),
      name: symbol.name,
      kind: symbol.kind,
      file_path: analysis.display(symbol.file),
      line: symbol.file.positionAt(symbol.nameSpan.start).line + 1,
      detail: signatureOf(symbol),
    })),
  );
  const lines = candidates.map(({ locate, kind, detail }) => `- ${locate}  ${detail ?? kind}`);
  const more = symbols.length > MAX_CANDIDATES ? [`…and ${symbols.length - MAX_CANDIDATES} more; name the file.`] : [];
  throw new Failure(
    'ambiguous',
    [`${wanted} names ${symbols.length} symbols. Use one of:`, ...lines, ...more].join('\n'),
    { candidates },
  );
}

function notFound(
  wanted: string,
  where: string,
  steps: readonly Step[],
  known: readonly CodeSymbol[],
  advice: string,
): Failure {
  const names = spellingSuggestions(
    steps.at(-1)?.name ?? '',
    known.map(({ name }) => name),
  );
  const near = [...new Set(names.flatMap((name) => known.filter((symbol) => symbol.name === name).map(dotted)))].slice(
    0,
    5,
  );
  return new Failure('not_found', `There is no symbol ${wanted} in ${where}.${didYouMean(near) || advice}`, { near });
}

/** Whether the file's grammar finds a symbol with this path. */
export async function isDeclaredIn(analysis: Analysis, file: SourceFile, symbolPath: string): Promise<boolean> {
  const parsed = await analysis.project.parse(file);
  const outline = parsed
    ? [...syntaxOutline(parsed), ...pageOutline(analysis, file)]
    : await documentOutline(analysis, file);
  return matching(outline ?? [], stepsOf([symbolPath])).length > 0;
}

/** In a document, `steps[0]` is the first item of the list `steps`. It picks among namesakes only if there are several. */
function withItems(outline: readonly CodeSymbol[], steps: readonly Step[]): Step[] {
  const read: Step[] = [];
  for (const step of steps) {
    const [, name = '', indexes = ''] = /^(.*?)((?:\[\d+\])+)$/.exec(step.written) ?? [];
    const own = name === '' ? [] : [{ name, written: name }];
    const holders = indexes === '' ? [] : matching(outline, [...read, ...own]);
    const isList = holders.some((one) => one.kind === 'array' && namesakes(outline, one).length === 1);
    const items = Array.from(indexes.matchAll(/\d+/g), ([index]) => ({ name: index, written: index }));
    read.push(...(isList || (indexes !== '' && name === '') ? [...own, ...items] : [step]));
  }
  return read;
}

async function findInDocument(
  analysis: Analysis,
  file: SourceFile,
  outline: CodeSymbol[],
  symbolPath: readonly string[],
) {
  const wanted = symbolPath.join('.');
  const written = stepsOf(symbolPath);
  const steps = matching(outline, written).some(({ name }) => name.endsWith(']'))
    ? written
    : withItems(outline, written);
  const found = await theOnly(analysis, wholePathsFirst(matching(outline, steps), steps.length), wanted);
  // Only a server can make anything of a word that is no entry.
  const meant = found ?? ((await analysis.serverFor(file)) && (await firstUse(analysis, file, steps)));
  if (meant) return meant;
  throw notFound(wanted, analysis.display(file), steps, outline, ' Its outline lists the names.');
}

/** The symbol that a path names in a file, or the first use of a name that the file does not declare. */
export async function findInFile(
  analysis: Analysis,
  file: SourceFile,
  symbolPath: readonly string[],
): Promise<CodeSymbol | Span> {
  const entries = await documentOutline(analysis, file);
  if (entries) return findInDocument(analysis, file, entries, symbolPath);
  const steps = stepsOf(symbolPath);
  const wanted = symbolPath.join('.');
  const search = (outline: CodeSymbol[]) =>
    theOnly(analysis, wholePathsFirst(matching(outline, steps), steps.length), wanted);
  const parsed = await analysis.project.parse(file);
  const found =
    parsed &&
    ((await search(syntaxOutline(parsed))) ??
      (await search(pageOutline(analysis, file))) ??
      (await firstUse(analysis, file, steps)));
  if (found) return found;
  const outline = await outlineOf(analysis, file);
  const reported = (await search(outline)) ?? (await firstUse(analysis, file, steps));
  if (reported) return reported;
  throw notFound(wanted, analysis.display(file), steps, outline, ' Its outline lists the names.');
}

async function firstUse(analysis: Analysis, file: SourceFile, steps: readonly Step[]): Promise<Span | undefined> {
  const last = steps.at(-1);
  if (!last || last.index !== undefined) return undefined;
  const parsed = await analysis.project.parse(file);
  if (!parsed) {
    const [start] = steps.length === 1 ? wholeWordOffsets(file.text, last.name) : [];
    return start === undefined ? undefined : { file, start, end: start + last.name.length };
  }
  const qualifier = steps.at(-2)?.name;
  const names = parsed
    .named(last.name)
    .toSorted((a, b) => Number(a.receiver !== undefined) - Number(b.receiver !== undefined));
  for (const name of names) {
    const span = { file, start: name.start, end: name.end };
    if (qualifier === undefined || name.receiver?.name.text === qualifier) return span;
    const meaning = await analysis.resolver.meaningOf(parsed, name);
    if (meaning.is === 'declared' && meaning.all.some(({ declaration }) => declaration.path.at(-2) === qualifier))
      return span;
  }
  return undefined;
}

export async function findInWorkspace(analysis: Analysis, symbolPath: readonly string[]): Promise<CodeSymbol> {
  const steps = stepsOf(symbolPath);
  const wanted = symbolPath.join('.');
  const like = steps.at(-1)?.name ?? '';
  const need = { like, test: (name: string) => name.includes(like) };
  const holdsAll = ({ text }: SourceFile) => steps.every(({ name }) => hasWord(text, name));
  const all = (await symbolsInFiles(analysis, holdsAll, { need })).flatMap((outline) =>
    wholePathsFirst(matching(outline, steps), steps.length),
  );
  const defined = all.filter((symbol) => !isPrototype(symbol));
  const found = await theOnly(analysis, wholePathsFirst(defined.length > 0 ? defined : all, steps.length), wanted);
  if (found) return found;
  // `M.go` is a member if something declares `M`, and otherwise a file that is missing.
  const owner = analysis.languages.familyOf(wanted) === undefined ? undefined : steps.at(-2)?.name;
  if (owner !== undefined && (await analysis.project.declaring(undefined, owner)).length === 0)
    await analysis.snapshot.namedFile(wanted);

  // A typo rarely touches both ends of a name, so files that hold neither end need no parsing.
  const name = (steps.at(-1)?.name ?? '').toLowerCase();
  const half = Math.max(3, Math.ceil(name.length / 2) - 1);
  const holdsPart = ({ text }: SourceFile) =>
    [name.slice(0, half), name.slice(-half)].some((part) => text.toLowerCase().includes(part));
  const known = (await symbolsInFiles(analysis, holdsPart, { syntaxOnly: true })).flat();
  throw notFound(wanted, 'the workspace', steps, known, ' Try search, or name the file as in file:symbol.');
}
