import path from 'node:path';
import { lastAtMost } from '../../base/collections.js';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, startOf, textOf, type Extent, type Span } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, isMemberSymbol, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTestFile, matchesConvention } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';

// Strings that a program may turn into a name at run time.

/** How far before and after a string the lookup that takes it may be written. */
const NEARBY_CHARACTERS = 300;

const MESSAGE = String.raw`\b(describe|suite|print|log|debug|info|warn(ing)?|error|\w*(Error|Exception))\s*\(\s*STRING`;

const around = ({ file, start, end }: Span, reach: number) =>
  [file.text.slice(Math.max(0, start - reach), start), file.text.slice(end, end + reach)] as const;

export function extentAround(extents: readonly Extent[], offset: number): Extent | undefined {
  const extent = extents[lastAtMost(extents, offset, startOf)];
  return extent && contains(extent, offset) ? extent : undefined;
}

/** The words that can stand before a symbol's name in a dotted path: its type, and the modules that have it. */
export function qualifiersOf(symbol: CodeSymbol, uses: readonly Span[]): Set<string> {
  if (isMemberSymbol(symbol)) return new Set(symbol.path.slice(-2, -1));
  const modules = [symbol, ...uses].map(({ file }) => path.parse(file.path));
  return new Set(modules.flatMap(({ name, dir }) => [name, path.basename(dir)]));
}

/** Whether the place ends or continues a path such as `shop.tax.rate` or `shop.cli:main`, and is not a file's name. */
export function isQualified(place: Span, qualifiers: ReadonlySet<string>): boolean {
  const [before, after] = around(place, 200);
  const qualifier = /([\w-]+)(?:\.|::?|#|\\\\?)$/.exec(before)?.[1];
  return qualifier !== undefined && qualifiers.has(qualifier) && !/^[-/]/.test(after);
}

/** Matches a lookup whose name is not written in it. */
const indirect = (lookups: string) => new RegExp(`(?:${lookups})\\s*\\([^"'\\n]*\\)`);

/** Whether the language can look up a member by a string that is kept or passed on, as opposed to one in a lookup itself. */
function hasIndirectLookups(analysis: Analysis, file: ParsedFile): Promise<boolean> {
  const { keyStrings, nameLookups } = conventionsOf(analysis, file.source);
  return analysis.once('indirect lookups', file.language.family, async () => {
    if (keyStrings || nameLookups === undefined) return keyStrings === true;
    return analysis.project.anyMatches(file.language.family, indirect(nameLookups));
  });
}

/** Why a name inside a string may be a use of the symbol; undefined if it is only text. */
export async function doubtInString(
  analysis: Analysis,
  file: ParsedFile,
  place: Span,
  string: Extent,
  { symbol, qualifiers }: { symbol: CodeSymbol; qualifiers: ReadonlySet<string> },
): Promise<string | undefined> {
  const { facts, source } = file;
  const isHere = (extent: Extent) => contains(extent, place.start);
  if (facts.importStatements.some(isHere) || facts.tests.some(({ title }) => isHere(title))) return undefined;
  const [head, tail] = [source.text.slice(string.start, place.start), source.text.slice(place.end, string.end)];
  if (!/\s/.test(head + tail) && isQualified(place, qualifiers)) return 'a string names it with its module or type';
  if (file.language.family !== symbol.declared?.file.language.family) return undefined;

  const { nameLookups, codeInStrings, plainStrings, tableKeys, typeStrings, evaluatedStrings } = conventionsOf(
    analysis,
    source,
  );
  const marked = `${head.slice(-NEARBY_CHARACTERS)}\0${tail.slice(0, NEARBY_CHARACTERS)}`;
  if (codeInStrings !== undefined && new RegExp(codeInStrings.replaceAll('NAME', '\0')).test(marked))
    return 'it is in code inside a string';
  const { local, parent, kind } = symbol.declared.declaration;
  const opening = statementBefore(file, string);
  const isLookedUp = nameLookups !== undefined && new RegExp(nameLookups).test(opening);
  const isIn = standsIn(file, string);
  if (isIn(evaluatedStrings)) return 'it is in a string that may be run as code, or filled in by name';
  if (isType(kind) && isIn(typeStrings)) return 'a string names it where a type is expected';
  const isKey =
    parent !== undefined &&
    !isCallable(kind) &&
    matchesConvention(analysis, symbol.file, 'keyedTypes', symbol.file.text.slice(parent.start, parent.bodyStart));
  // An interface or a literal can describe a table, and a class that looks up its own members can act as one.
  const isNoTable = () =>
    parent?.kind === 'class' &&
    !isKey &&
    !(nameLookups && indirect(nameLookups).test(textOf({ ...parent, file: symbol.file })));
  const isPlain = !local && !isLookedUp && (isIn(MESSAGE) || isIn(plainStrings) || (isIn(tableKeys) && isNoTable()));
  if (isPlain || (kind === 'constructor' && !isLookedUp)) return undefined;
  // A decorator may list several names in one string.
  if (facts.attributes.some(isHere) && /(^\w*["']|[,.:]\s?)\0["',]/.test(marked))
    return 'a decorator names it in a string';
  const isWhole = /^(\w?["'`]+|:)?$/.test(head) && /^["'`]*$/.test(tail);
  if (local) return undefined;
  // A lookup may follow a dotted path, as `attrgetter("cart.total")` does.
  const isStep = /^\w?["'`]+([\w.]+\.)?\0(\.[\w.]+)?["'`]+$/.test(marked);
  if (isLookedUp && (isWhole || isStep)) return 'it is looked up by a string';
  // Any code may look up a member of a value, but a top-level name takes a lookup in its module, which is rare.
  const mayReachLookup = async () =>
    isMemberSymbol(symbol)
      ? isKey || (await hasIndirectLookups(analysis, file))
      : nameLookups !== undefined && indirect(nameLookups).test(source.text);
  return isWhole && (await mayReachLookup()) ? 'a string equals its name, and may be used as a key' : undefined;
}

/** Returns a test for whether the code around a string matches a pattern, in which `STRING` stands for it. */
function standsIn(file: ParsedFile, string: Extent): (pattern?: string) => boolean {
  const { source } = file;
  const context = `${statementBefore(file, string)}\0${source.text.slice(string.end, source.lineEnd(source.lineOf(string.end)))}`;
  return (pattern) => pattern !== undefined && new RegExp(pattern.replaceAll('STRING', '\0')).test(context);
}

/** Whether a place is in a string of a test that may be what a program prints for the symbol, as in `"Cart(size=1)"`. */
export async function mayBePrinted(analysis: Analysis, symbol: CodeSymbol, place: Span): Promise<boolean> {
  const { declared, kind } = symbol;
  const file =
    analysis.familyOf(place.file) === analysis.familyOf(symbol.file) && (await analysis.project.parse(place.file));
  const string = file && file.facts.strings.findLast((one) => contains(one, place.start));
  if (!declared || !file || !string || symbol.isTest || kind === 'typeParameter') return false;
  const { facts, source } = file;
  if (!isTestFile(analysis, source) && !enclosing(syntaxOutline(file), place.start)?.isTest) return false;
  const isHere = (extent: Extent) => contains(extent, place.start);
  if (facts.importStatements.some(isHere) || facts.tests.some(({ title }) => isHere(title))) return false;
  const { plainStrings, functionNames, structuralTypes } = conventionsOf(analysis, source);
  // A string that is a statement of its own is documentation.
  if ([MESSAGE, plainStrings, String.raw`^\s*STRING\s*$`].some(standsIn(file, string))) return false;
  const [before, after] = around(place, 3);
  if (/[/-]$/.test(before) || /^([/-]|\.\w)/.test(after)) return false;
  if (kind === 'enumMember' || isType(kind)) return !(kind === 'interface' && structuralTypes);
  if (isCallable(kind)) {
    if (functionNames === undefined || !(/^['"(>\]]/.test(after) || /(<|on )$/.test(before))) return false;
    return analysis.project.anyMatches(file.language.family, new RegExp(functionNames));
  }
  return (
    isMemberSymbol(symbol) &&
    (isData(kind) || kind === 'property') &&
    /^\\?["']?(=|:)/.test(after) &&
    !/^["']$/.test(source.text.slice(place.end, string.end))
  );
}

/** The text before a string on its line, after the line that opens the list around it, if there is one. */
function statementBefore({ source }: ParsedFile, string: Extent): string {
  const line = source.lineOf(string.start);
  const depth = (at: number) => source.lineText(at).search(/\S|$/);
  const continues = (at: number) => at >= 0 && /[,([{]\s*(#.*)?$|^\s*(#|$)/.test(source.lineText(at));
  let above = line - 1;
  while (continues(above) && (depth(above) >= depth(line) || source.lineText(above).trim() === '')) above--;
  return (continues(above) ? source.lineText(above) : '') + source.text.slice(source.lineStart(line), string.start);
}

/** The strings from which a lookup could build the symbol's name, as `"visit_" + kind` builds `visit_add`, or select it. */
export async function builtNames(analysis: Analysis, symbol: CodeSymbol): Promise<Span[]> {
  const { name, declared } = symbol;
  const { keyStrings, nameLookups } = conventionsOf(analysis, symbol.file);
  const prefixes = Array.from(name.matchAll(/(?<=[^\W_]_)(?=[^\W_])|(?<=[a-z])(?=[A-Z])/g), ({ index }) =>
    name.slice(0, index),
  );
  const [shortest] = prefixes;
  if (!declared || declared.declaration.local || shortest === undefined || !(keyStrings ?? nameLookups)) return [];
  const suffixes = prefixes.map(({ length }) =>
    escapeRegExp(name.slice(name[length - 1] === '_' ? length - 1 : length)),
  );
  const closed = new RegExp(`(?<=\\+\\s*["'\`]|[}]|%s)(${suffixes.join('|')})["'\`]`, 'g');
  // A search of the workspace for the end of a word is slow, and such a lookup is nearly always beside what it finds.
  const endings = Array.from(symbol.file.text.matchAll(closed), ({ 1: suffix = '', index }) => ({
    file: symbol.file,
    start: index,
    end: index + suffix.length,
  }));
  const opened = new RegExp(
    `["'\`](${prefixes.toReversed().map(escapeRegExp).join('|')})(?:["'\`]\\s*(?:\\+|\\.\\.? )|[$#]?\\{|%s|(?<=(?:[sS]tarts[wW]ith|start_with\\?)\\(.\\w+)["'\`])`,
    'g',
  );
  const starts = ['"', "'", '`'].map((quote) => quote + shortest);
  const sources = isMemberSymbol(symbol)
    ? await analysis.project.candidates(declared.file.language.family, { prefix: shortest })
    : [symbol.file];
  const holders = await analysis.snapshot.select(
    sources,
    ({ text }) => text.includes(shortest) && starts.some((one) => text.includes(one)),
  );
  return holders
    .flatMap((file) =>
      Array.from(file.text.matchAll(opened), ({ 1: prefix = '', index }) => ({
        file,
        start: index + 1,
        end: index + 1 + prefix.length,
      })),
    )
    .concat(endings)
    .filter((place) => {
      const [before, after] = around(place, NEARBY_CHARACTERS);
      const variable = /(\w+)\s*=\s*.$/.exec(before)?.[1];
      const isKey = /[\w\])]\[\s*.$/.test(before) || (variable !== undefined && after.includes(`[${variable}]`));
      return (
        (keyStrings === true && isKey) ||
        (nameLookups !== undefined && new RegExp(nameLookups).test(before + textOf(place) + after))
      );
    });
}
