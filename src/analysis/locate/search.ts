import { getOrCreate, isPresent, uniqueBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { splitSymbolPath } from '../../protocol/locate-string.js';
import { plainText, plural } from '../../base/markdown.js';
import type { Need } from '../../syntax/index/segment.js';
import { isListed } from '../../workspace/listings.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { escapeRegExp, WORD_CHARACTER } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { nameRanker } from './name-match.js';
import { isNewToSyntax, syntaxOutline } from '../core/outline.js';
import { reportedSymbol, serverOutline } from '../core/server-outline.js';

const WORDS = new RegExp(`${WORD_CHARACTER}+`, 'gu');
/** Without a grammar, each file costs a round trip to the server. */
const MAX_SERVER_OUTLINES = 200;

type FileTest = (file: SourceFile) => boolean;

function someWord(text: string, test: (word: string) => boolean): boolean {
  for (const [word] of text.matchAll(WORDS)) if (test(word)) return true;
  return false;
}

async function filesWithoutGrammar(analysis: Analysis, test: (file: SourceFile) => boolean): Promise<SourceFile[]> {
  const { snapshot, languages } = analysis;
  const isCode = (path: string) => languages.familyOf(path) !== undefined || snapshot.workspace.buffers.has(path);
  const paths = (await snapshot.list()).filter((path) => !languages.ofPath(path) && isCode(path));
  return snapshot.select(await snapshot.read(paths, (file) => !languages.of(file)), test);
}

/** The outline of each file, by syntax or else its server. What neither can outline is reported. */
export async function outlinesOf(
  analysis: Analysis,
  files: readonly SourceFile[],
): Promise<Map<SourceFile, CodeSymbol[]>> {
  const outlines = new Map(
    (await analysis.project.parseAll(files)).map((parsed) => [parsed.source, syntaxOutline(parsed)]),
  );
  const others = files.filter((file) => !analysis.languages.of(file));
  const ask = async (file: SourceFile) => {
    const reported = await serverOutline(analysis, file);
    if (reported) outlines.set(file, reported);
  };
  await Promise.all(others.slice(0, MAX_SERVER_OUTLINES).map(ask));
  const missed = others.filter((file) => !outlines.has(file));
  if (missed[0]) {
    analysis.report.gap(
      `No grammar or server gave the symbols of ${plural(missed.length, 'file')}, such as ${plainText(analysis.display(missed[0]))}.`,
    );
  }
  return new Map(
    files.flatMap((file) => {
      const outline = outlines.get(file);
      return outline ? [[file, outline]] : [];
    }),
  );
}

/**
 * The outlines of the project's files whose text passes the test. With a `need`, a file that is known not to meet it is
 * left out.
 */
export async function symbolsInFiles(
  analysis: Analysis,
  test: (file: SourceFile) => boolean,
  { need, syntaxOnly }: { need?: Need; syntaxOnly?: boolean } = {},
): Promise<CodeSymbol[][]> {
  const { project, snapshot } = analysis;
  const sources = await (need ? project.candidates(undefined, need) : project.sources());
  const withGrammar = await snapshot.select(sources, test);
  const others = syntaxOnly ? [] : await filesWithoutGrammar(analysis, test);
  return [...(await outlinesOf(analysis, [...withGrammar, ...others])).values()];
}

/** For each language that has a match or spells out the word, one file, by which its server can be asked. */
async function filesForServers(analysis: Analysis, matches: readonly CodeSymbol[], word: string, inScope: FileTest) {
  const { project, languages } = analysis;
  const files = matches.map(({ file }) => file);
  const unmatched = new Set((await project.paths()).map((path) => languages.ofPath(path)?.family).filter(isPresent));
  for (const file of files) unmatched.delete(languages.of(file)?.family ?? '');
  for (const family of unmatched) {
    const candidates = await project.candidates(family, { parts: [word] });
    files.push(...candidates.filter((file) => inScope(file) && file.text.includes(word)));
  }
  return uniqueBy(files, (file) => analysis.familyOf(file));
}

/** The project's symbols that match, best first. `Cart.tot` matches members of `Cart`. */
export async function searchSymbols(
  analysis: Analysis,
  query: string,
  inScope: FileTest = () => true,
): Promise<CodeSymbol[]> {
  const parts = splitSymbolPath(query);
  const word = parts.at(-1) ?? query;
  const rankName = nameRanker(word);
  const containers = parts.slice(0, -1).map((part) => part.toLowerCase());
  const verdicts = new Map<string, boolean>();
  const isMatch = (text: string) => getOrCreate(verdicts, text, () => rankName(text) !== undefined);
  const anyCase = new RegExp(escapeRegExp(word), 'i');
  const mayHold = (file: SourceFile) => inScope(file) && (anyCase.test(file.text) || someWord(file.text, isMatch));

  const outlines = await symbolsInFiles(analysis, mayHold, { need: { like: word, test: isMatch } });
  const matches = outlines.flat().filter(({ name, file }) => isMatch(name) && inScope(file));
  const asked = await filesForServers(analysis, matches, word, inScope);
  const reported = await Promise.all(asked.map((file) => reportedMatches(analysis, file, word)));
  if (matches.length === 0) await requireKnownLanguage(analysis);

  const ranked = uniqueBy([...matches, ...reported.flat()], symbolKey).flatMap((symbol) => {
    const rank = rankName(symbol.name);
    const outer = symbol.path.slice(0, -1).map((part) => part.toLowerCase());
    const fits =
      rank !== undefined &&
      inScope(symbol.file) &&
      containers.every((part) => outer.some((name) => name.includes(part)));
    return fits ? [{ symbol, rank }] : [];
  });
  return ranked
    .sort((a, b) => a.rank - b.rank || a.symbol.path.length - b.symbol.path.length || inPathOrder(a.symbol, b.symbol))
    .map(({ symbol }) => symbol);
}

/** Fails if no file is in a known language, since "no match" would then mislead. */
async function requireKnownLanguage(analysis: Analysis): Promise<void> {
  const files = await analysis.snapshot.list();
  if (
    files.some((path) => analysis.languages.familyOf(path) !== undefined) ||
    (await analysis.project.sources()).length > 0
  )
    return;
  throw new Failure(
    'unsupported',
    `No file in ${analysis.resources.workspace.root} is in a known language. Check the root.`,
  );
}

/** What the server for this file knows beyond syntax. Servers cap their lists, so they only ever add. */
async function reportedMatches(analysis: Analysis, anyFile: SourceFile, query: string): Promise<CodeSymbol[]> {
  if (!analysis.languages.of(anyFile)) return [];
  const server = await analysis.serverFor(anyFile);
  const result = await server?.ask('workspace/symbol', anyFile, { query });
  analysis.report.basedOn(result === undefined ? 'syntax' : 'server');
  const listed = await analysis.snapshot.list();
  const rankName = nameRanker(query);
  const symbols = (result ?? []).map(async ({ name, kind, location }) => {
    const span = 'range' in location ? server?.span(location.uri, location.range) : undefined;
    const symbol = span && isListed(listed, span.file.path) ? reportedSymbol(name, kind, span) : undefined;
    const parsed =
      symbol && rankName(symbol.name) !== undefined ? await analysis.project.parse(symbol.file) : undefined;
    return symbol && parsed && isNewToSyntax(parsed, symbol) ? symbol : undefined;
  });
  return (await Promise.all(symbols)).filter(isPresent);
}
