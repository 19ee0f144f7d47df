import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, startingIn, type Extent } from '../../workspace/text/source-file.js';
import { wholeWordOffsets, wordsIn } from '../../workspace/text/words.js';

/** The text that names a module in an import. The extent leaves out any quotes. */
export interface ImportPath extends Extent {
  source: string;
}

/** What comes before a path that no import rule of the grammar covers, as in `require_relative 'tax'` or `import('./tax')`. */
const LOADER = /(?<![\w.$])(require(_relative|_once)?|include(_once)?|import|dofile|source)[\s(]*(__DIR__\s*\.\s*)?$/;

/** The paths of the imports on a line. A path that consists of names, as in Java or Rust, is not among them. */
function pathsOnLine(file: ParsedFile, line: number): ImportPath[] {
  const { source: text, facts } = file;
  const [lineStart, lineText] = [text.lineStart(line), text.lineText(line)];
  const isInImport = ({ start }: Extent) => facts.importStatements.some((statement) => contains(statement, start));
  const followsLoader = ({ start }: Extent) => LOADER.test(text.text.slice(Math.max(lineStart, start - 100), start));
  const sources = new Set(facts.imports.map(({ source }) => source ?? ''));
  const quoted = startingIn(facts.strings, lineStart, text.lineEnd(line)).flatMap((string) => {
    const written = text.text.slice(string.start, string.end);
    const quote = Number(/^["'`<]/.test(written));
    const source = written.slice(quote, written.length - quote);
    const isSource =
      sources.has(source) && (source.includes('/') || /\bfrom\s*$/.test(text.text.slice(lineStart, string.start)));
    const isPath = isInImport(string) || isSource || followsLoader({ ...string, start: string.start - 1 + quote });
    const path = { start: string.start + quote, end: string.end - quote, source };
    return isPath && source !== '' && file.namesIn(path).length === 0 ? [path] : [];
  });
  const bare = [...sources].flatMap((source) =>
    Array.from(wholeWordOffsets(lineText, source), (at) => ({
      start: lineStart + at,
      end: lineStart + at + source.length,
      source,
    })).filter(
      (path) =>
        (isInImport(path) || source.includes('/')) &&
        !/[\w.]/.test(text.text.charAt(path.start - 1) + text.text.charAt(path.end)) &&
        !file.isInProse(path.start) &&
        file.namesIn(path).length === 0,
    ),
  );
  return [...quoted, ...bare.flatMap(prefixesOf)];
}

/** In `pkg.m`, the word `pkg` names the package, and `m` names `pkg.m`. */
function prefixesOf(path: ImportPath): ImportPath[] {
  const { start, source } = path;
  const words = source.includes('/') ? [] : wordsIn(source, { start: 0, end: source.length });
  if (words.length === 0) return [path];
  return words.map((word, index) => ({
    start: start + (index === 0 ? 0 : word.start),
    end: start + word.end,
    source: source.slice(0, word.end),
  }));
}

/** The import's path that holds an offset, or that touches it. */
export function importPathAt(file: ParsedFile, offset: number): ImportPath | undefined {
  if (contains(file.nameAt(offset) ?? { start: 0, end: 0 }, offset)) return undefined;
  const isQuote = /["'`<]/.test(file.source.text.charAt(offset));
  return pathsOnLine(file, file.source.lineOf(offset)).find(
    ({ start, end }) => start - Number(isQuote) <= offset && offset <= end,
  );
}

/** The last import's path that an extent reaches into, on the extent's first line. */
export const importPathIn = (file: ParsedFile, extent: Extent) =>
  pathsOnLine(file, file.source.lineOf(extent.start)).findLast(
    ({ start, end }) => start < extent.end && extent.start < end,
  );
