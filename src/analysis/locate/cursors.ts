import { Failure, messageOf } from '../../base/errors.js';
import type { SymbolKind, edgeTypes } from '../../protocol/kinds.js';
import { limits } from '../../base/limits.js';
import { textOf, type SourceFile } from '../../workspace/text/source-file.js';
import { digest, Records, STATE_ADVICE } from '../../workspace/state/records.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { locatableSymbols } from '../core/outline.js';
import { symbolsInFiles } from './search.js';

/** What a cursor stores of a symbol, which is enough to find it again after edits. */
export interface SavedSymbol {
  file: string;
  path: string[];
  kind: SymbolKind;
  line: number;
  /** A hash of its text without its name, which survives a rename. */
  digest: string;
}

export interface Cursor {
  /** The current symbol is the last. */
  trail: SavedSymbol[];
  edgeTypes: (typeof edgeTypes)[number][];
  includeBody: boolean;
}

const cursorsOf = ({ resources }: Analysis) =>
  new Records<Cursor>(`cursors/${digest(resources.workspace.root, 16)}`, 1);

const digestOf = (symbol: CodeSymbol) =>
  digest(
    textOf(symbol)
      .split(/\b/)
      .filter((piece) => piece !== symbol.name),
  );

export const savedSymbol = (symbol: CodeSymbol): SavedSymbol => ({
  file: symbol.file.path,
  path: symbol.path,
  kind: symbol.kind,
  line: symbol.file.lineOf(symbol.nameSpan.start) + 1,
  digest: digestOf(symbol),
});

export function findCursor(analysis: Analysis, id: string): Cursor {
  const cursor = cursorsOf(analysis).get(id);
  if (cursor) return cursor;
  throw new Failure('not_found', `There is no cursor ${id}: it was closed, or has expired. Start a new one.`);
}

/** Cursors are kept on disk, so that an id from one call works in the next process. Undefined closes one. */
export function saveCursor(analysis: Analysis, id: string, cursor: Cursor | undefined): void {
  const cursors = cursorsOf(analysis);
  // A second attempt would move it twice.
  analysis.commit();
  try {
    if (cursor) cursors.set(id, cursor);
    else cursors.delete(id);
  } catch (error) {
    throw new Failure('unsupported', `The cursor cannot be kept: ${messageOf(error)}. ${STATE_ADVICE}`);
  }
  cursors.keepNewest(limits.cursors);
}

/** Finds a saved symbol wherever edits have moved it: within its file, to another name, or to another file. */
export async function findSavedSymbol(analysis: Analysis, saved: SavedSymbol): Promise<CodeSymbol> {
  const file = analysis.snapshot.file(saved.file);
  if (file && saved.kind === 'file') return symbolOfFile(file);
  const hasPath = (symbol: CodeSymbol) => symbol.path.join('.') === saved.path.join('.');
  const hasText = (symbol: CodeSymbol) => symbol.kind === saved.kind && digestOf(symbol) === saved.digest;
  const distance = (symbol: CodeSymbol) => Math.abs(savedSymbol(symbol).line - saved.line);
  const outline = (file && (await locatableSymbols(analysis, file))) ?? [];
  const [same] = outline
    .filter(hasPath)
    .sort((a, b) => Number(hasText(b)) - Number(hasText(a)) || distance(a) - distance(b));
  if (same) return same;
  const holdsName = ({ text }: SourceFile) => hasWord(text, saved.path.at(-1) ?? '');
  const elsewhere = (await symbolsInFiles(analysis, holdsName, { syntaxOnly: true })).flat().filter(hasPath);
  const [found] = [elsewhere.filter(hasText), outline.filter(hasText)].find(({ length }) => length === 1) ?? [];
  if (found) return found;
  throw new Failure(
    'stale',
    `${saved.path.join('.')} is no longer in ${analysis.resources.workspace.display(saved.file)}. Go back, or move the cursor.`,
  );
}

export async function symbolOfCursor(analysis: Analysis, { trail }: Cursor): Promise<CodeSymbol> {
  const saved = trail.at(-1);
  if (!saved) throw new Failure('not_found', 'The cursor is nowhere. Start a new one.');
  return findSavedSymbol(analysis, saved);
}
