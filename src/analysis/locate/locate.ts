import { Failure } from '../../base/errors.js';
import type { Locate, Scope } from '../../protocol/locate.js';
import { AMBIGUOUS_NAME, parseScope } from '../../protocol/locate-string.js';
import { didYouMean, spellingSuggestions } from '../../base/spelling-suggestions.js';
import { withinRegexTime } from '../../base/regex-time.js';
import { Notebook } from '../../workspace/text/notebook.js';
import type { Extent, SourceFile, Span } from '../../workspace/text/source-file.js';
import { wordsIn } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import { componentInstead, locatedInNotebook } from './host-formats.js';
import { findCursor, symbolOfCursor } from './cursors.js';
import { findText, splitMarker } from './find-text.js';
import { findInFile, findInWorkspace, isDeclaredIn } from './symbol-path.js';

/** Where a locate leads. The span is what it covers: the match, the declaration, or the lines. */
export interface Located extends Span {
  position: number;
  /** Whether the caller chose the very character, by a marker, a column or a symbol's name. */
  exact: boolean;
}

/** Some names read like a locate's own syntax: `L2`, `@items`, or a test's title with an `@`. A declared name wins. */
async function asMeantIn(analysis: Analysis, file: SourceFile, where: Locate): Promise<Locate> {
  const { scope, find } = where;
  if (!scope || !('symbol_path' in scope)) return where;
  const written = scope.symbol_path.join('.');
  const declares = (name: string) => isDeclaredIn(analysis, file, name);
  if (find !== undefined)
    return (await declares(`${written}@${find}`)) ? { scope: { symbol_path: [`${written}@${find}`] } } : where;
  if (!AMBIGUOUS_NAME.test(written) || (await declares(written))) return where;
  return written.startsWith('@') ? { find: written.slice(1) } : { scope: parseScope(written) };
}

export async function locate(analysis: Analysis, where: Locate): Promise<Located> {
  const file = where.file_path === undefined ? undefined : await analysis.snapshot.namedFile(where.file_path);
  const { scope, find, cursor_id } = file ? await asMeantIn(analysis, file, where) : where;
  const scoped =
    cursor_id === undefined
      ? await resolveScope(analysis, file, scope)
      : locatedAt(await symbolOfCursor(analysis, findCursor(analysis, cursor_id)));
  if (find === undefined) return scoped;

  const { text } = scoped.file;
  const parsed = await analysis.project.parse(scoped.file);
  const match = withinRegexTime(() => findText(text, scoped, find, (offset) => parsed?.isInProse(offset) ?? false));
  if (!match) throw textNotFound(analysis, scoped, find, (scope ?? cursor_id) !== undefined);
  const { start, end, marker } = match;
  return { file: scoped.file, start, end, position: marker ?? start, exact: marker !== undefined };
}

function locatedAt(found: CodeSymbol | Span): Located {
  const position = 'nameSpan' in found ? found.nameSpan.start : found.start;
  return { file: found.file, start: found.start, end: found.end, position, exact: true };
}

async function resolveScope(
  analysis: Analysis,
  file: SourceFile | undefined,
  scope: Scope | undefined,
): Promise<Located> {
  const inNotebook = file instanceof Notebook && scope && locatedInNotebook(file, scope);
  if (inNotebook) return inNotebook;
  if (scope && 'symbol_path' in scope) {
    const { symbol_path } = scope;
    const search = file ? findInFile(analysis, file, symbol_path) : findInWorkspace(analysis, symbol_path);
    const found = await search.catch((error: unknown) => componentInstead(analysis, file, symbol_path, error));
    return locatedAt(found);
  }
  if (!file) throw new Failure('not_found', 'Name a file, or a symbol to find in the workspace.');
  if (!scope) return { file, start: 0, end: file.text.length, position: 0, exact: false };

  const [first, last] =
    'line' in scope ? [scope.line, scope.line].flat() : [scope.start_line, (scope.end_line || Infinity) - 1];
  const [firstLine, lastLine] = [(first ?? 1) - 1, Math.min(last ?? 1, file.lineCount) - 1];
  if (firstLine >= file.lineCount) {
    throw new Failure(
      'not_found',
      `${analysis.display(file)} has ${file.lineCount} lines, so there is no line ${firstLine + 1}.`,
    );
  }
  const lines = { file, start: file.lineStart(firstLine), end: file.lineEnd(lastLine) };
  if ('line' in scope && scope.character !== undefined) {
    const length = file.lineText(firstLine).length;
    if (scope.character > length + 1) {
      throw new Failure(
        'not_found',
        `Line ${firstLine + 1} of ${analysis.display(file)} has only ${length} characters.`,
      );
    }
    const position = lines.start + scope.character - 1;
    return { ...lines, start: position, position, exact: true };
  }
  return {
    ...lines,
    position: lines.start + Math.max(0, file.text.slice(lines.start, lines.end).search(/\S/)),
    exact: false,
  };
}

function textNotFound(analysis: Analysis, scope: Span, find: string, isScoped: boolean): Failure {
  const { file } = scope;
  const lineOf = (offset: number) => file.lineOf(offset) + 1;
  const where = `${isScoped ? `lines ${lineOf(scope.start)}–${lineOf(scope.end)} of ` : ''}${analysis.display(file)}`;
  const { text } = splitMarker(find);
  const whole = { start: 0, end: file.text.length };
  const elsewhere = isScoped ? withinRegexTime(() => findText(file.text, whole, find, () => false)) : undefined;
  const wordsOf = (source: string, extent: Extent) =>
    wordsIn(source, extent).map(({ start, end }) => source.slice(start, end));
  const present = new Set(wordsOf(file.text, scope));
  const missing = wordsOf(text, { start: 0, end: text.length }).find((word) => !present.has(word));
  const near = missing === undefined ? [] : spellingSuggestions(missing, present);
  const advice = elsewhere
    ? ` It is on line ${lineOf(elsewhere.start)}.`
    : didYouMean(near) || ' Try a shorter piece of it.';
  return new Failure('not_found', `The text ${JSON.stringify(text)} is not in ${where}.${advice}`, { near });
}
