// lsap reads a Jupyter notebook as the text of its cells, each below a line such as `# %% cell 2: python`. So names and
// edits work as in any file. This module makes that text from the JSON, and writes it back.
import type { Position } from 'vscode-languageserver-protocol';
import { dig, digList, digText, lastAtMost } from '../../base/collections.js';
import { columnFromUtf16, columnToUtf16, SourceFile, type Encoding, type Extent } from './source-file.js';

const HEAD = '# %% cell ';
/** Its groups are the cell's number, and its language or else its type. */
export const CELL_HEAD = /^# %% cell (\d+): (.*)\n/gm;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],]/g;

export const isNotebook = (file: string | undefined) => file?.toLowerCase().endsWith('.ipynb') === true;

/** A cell's `source` in the JSON. That is one string, or a list of them. */
interface Cell extends Extent {
  head: string;
  strings: Extent[];
}

const valueOf = (json: string, { start, end }: Extent) => JSON.parse(json.slice(start, end)) as string;
const textOf = (json: string, { strings }: Cell) => strings.map((string) => valueOf(json, string)).join('');

/** Undefined unless the JSON is a notebook of format 4, and no cell has a line that looks like a head. */
function cellsIn(json: string): Cell[] | undefined {
  let notebook: unknown;
  try {
    notebook = JSON.parse(json);
  } catch {
    return undefined;
  }
  const kernel = digText(notebook, 'metadata', 'kernelspec', 'language');
  const usual = kernel ?? digText(notebook, 'metadata', 'language_info', 'name') ?? 'python';
  const sources = sourcesIn(json);
  const cells: Cell[] = [];
  for (const [index, cell] of digList(notebook, 'cells').entries()) {
    const type = digText(cell, 'cell_type') ?? 'code';
    const kind = type === 'code' ? (digText(cell, 'metadata', 'vscode', 'languageId') ?? usual) : type;
    const tag = digList(cell, 'metadata', 'tags').includes('parameters') ? ' parameters' : '';
    const head = `${HEAD}${index + 1}: ${kind.toLowerCase().replace(/\s/g, '-')}${tag}\n`;
    const [place, source] = [sources.get(index), [dig(cell, 'source')].flat()];
    const text = source.every((line) => typeof line === 'string') ? source.join('') : undefined;
    if (!place || text !== textOf(json, { ...place, head }) || text.search(CELL_HEAD) >= 0) return undefined;
    cells.push({ ...place, head });
  }
  return cells.length > 0 ? cells : undefined;
}

/** Where each `cells[n].source` is written in valid JSON. */
function sourcesIn(json: string): Map<number, Omit<Cell, 'head'>> {
  const sources = new Map<number, Omit<Cell, 'head'>>();
  // An object's entry is its present key, which is undefined before that key is read.
  const path: (string | number | undefined)[] = [];
  for (const { 0: token, index: start } of json.matchAll(TOKEN)) {
    const [last, end] = [path.at(-1), start + token.length];
    if (token === '}' || token === ']') path.pop();
    const [top, cell, key] = path;
    if (token === ',') path[path.length - 1] = typeof last === 'number' ? last + 1 : undefined;
    else if (token.startsWith('"') && last === undefined) path[path.length - 1] = token;
    else if (top === '"cells"' && typeof cell === 'number' && key === '"source"') {
      const source = sources.get(cell) ?? { start, end, strings: [] };
      if (token.startsWith('"')) source.strings.push({ start, end });
      sources.set(cell, { ...source, end });
    }
    if (token === '{' || token === '[') path.push(token === '[' ? 0 : undefined);
  }
  return sources;
}

const joined = (json: string, cells: readonly Cell[]) =>
  cells.map((cell) => `${cell.head}${textOf(json, cell)}\n`).join('');

/** The text of the cells. Any other file, and a notebook that cannot be read, keeps its own. */
export function textAsRead(file: string | undefined, stored: string): string {
  const cells = isNotebook(file) ? cellsIn(stored) : undefined;
  return cells ? joined(stored, cells) : stored;
}

/** The JSON with these cells. Only the sources of those that differ change. Undefined if the heads are not the same. */
export function withCells(json: string, text: string): string | undefined {
  const cells = cellsIn(json) ?? [];
  const heads = [...text.matchAll(CELL_HEAD)];
  if (heads[0]?.index !== 0 || heads.map(([head]) => head).join() !== cells.map(({ head }) => head).join())
    return undefined;
  let [result, at] = ['', 0];
  for (const [index, cell] of cells.entries()) {
    const start = (heads[index]?.index ?? 0) + cell.head.length;
    const code = text.slice(start, heads[index + 1]?.index).replace(/\n$/, '');
    if (code === textOf(json, cell)) continue;
    result += json.slice(at, cell.start) + sourceFor(json, cell, code);
    at = cell.end;
  }
  return result + json.slice(at);
}

/** New text in the layout of the old, and with its escapes. */
function sourceFor(json: string, cell: Cell, code: string): string {
  const old = json.slice(cell.start, cell.end);
  const escapes = new Map(
    (old.match(/\\(u\w{4}|.)/g) ?? []).map((escape) => [JSON.parse(`"${escape}"`) as string, escape]),
  );
  const kept = new Map(cell.strings.map((one) => [valueOf(json, one), json.slice(one.start, one.end)]));
  const written = (line: string) =>
    kept.get(line) ??
    JSON.stringify(line).replace(/\\.|[^"]/g, (one) => (one.length === 1 ? (escapes.get(one) ?? one) : one));
  if (old.startsWith('"')) return written(code);
  const [first, second] = cell.strings;
  const lines = code.match(/[^\n]*\n|[^\n]+/g) ?? [];
  if (!first || lines.length === 0) return `[${lines.map(written).join(', ')}]`;
  const opening = json.slice(cell.start, first.start);
  const separator = second ? json.slice(first.end, second.start) : `,${opening.slice(1)}`;
  return opening + lines.map(written).join(separator) + json.slice(cell.strings.at(-1)?.end, cell.end);
}

/** A cell and a line in it, both from 1. */
interface CellPlace {
  number: number;
  line: number;
}

/** Undefined in any other file than a notebook. */
export function cellAt({ path, text }: SourceFile, offset: number): CellPlace | undefined {
  const heads = isNotebook(path) && text.startsWith(HEAD) ? [...text.matchAll(CELL_HEAD)] : [];
  const head = heads.findLast(({ index }) => index <= offset);
  const breaks = head && text.slice(head.index, offset).match(/\r\n?|\n/g);
  return head && { number: Number(head[1]), line: breaks?.length ?? 1 };
}

export const cellLabel = ({ number, line }: CellPlace) => `cell ${number}:${line}`;

/** The field that a place in a result has if it is in a notebook. */
export function cellField(file: SourceFile, offset: number): { cell?: CellPlace } {
  const cell = cellAt(file, offset);
  return cell ? { cell } : {};
}

/** A line as an answer shows it: `12`, or in a notebook `cell 3:2`. */
export function shownLine(file: SourceFile, offset: number): number | string {
  const cell = cellAt(file, offset);
  return cell ? cellLabel(cell) : file.lineOf(offset) + 1;
}

/** A string of a cell: where its value starts in the text, and how and where the JSON has it, without its quotes. */
interface Piece extends Position {
  at: number;
  written: string;
}

const CHARACTER = /\\u\w{4}|\\.|[^]/g;

/** Its offsets and lines are those of the cells' text. Its positions, which leave lsap, are those of the JSON. */
export class Notebook extends SourceFile {
  private constructor(
    path: string,
    text: string,
    private readonly pieces: readonly Piece[],
  ) {
    super(path, text);
  }

  static read(path: string, json: string): Notebook | undefined {
    const cells = isNotebook(path) ? cellsIn(json) : undefined;
    if (!cells) return undefined;
    const [stored, pieces] = [new SourceFile(path, json), [] as Piece[]];
    let at = 0;
    for (const { head, strings, start } of cells) {
      pieces.push({ at, written: '', ...stored.positionAt(start) });
      at += head.length;
      for (const string of strings) {
        // A slice would keep the whole JSON in memory, outputs included.
        const written = Buffer.from(json.slice(string.start + 1, string.end - 1)).toString();
        pieces.push({ at, written, ...stored.positionAt(string.start + 1) });
        at += valueOf(json, string).length;
      }
      at++;
    }
    return new Notebook(path, joined(json, cells), pieces);
  }

  /** Running a notebook changes its outputs, and so its positions, but not its text. */
  override isSameAs(other: SourceFile): boolean {
    return (
      other instanceof Notebook && super.isSameAs(other) && JSON.stringify(other.pieces) === JSON.stringify(this.pieces)
    );
  }

  override positionAt(offset: number, encoding?: Encoding): Position {
    const piece = this.pieces[lastAtMost(this.pieces, offset, ({ at }) => at)];
    if (!piece) return { line: 0, character: 0 };
    const before = (piece.written.match(CHARACTER) ?? []).slice(0, offset - piece.at).join('');
    return { line: piece.line, character: piece.character + columnFromUtf16(before, encoding ?? 'utf-16') };
  }

  override offsetAt({ line, character }: Position, encoding?: Encoding): number {
    const onLine = this.pieces.filter((one) => one.line === line && one.written !== '');
    const piece = onLine.findLast((one) => one.character <= character) ?? onLine[0];
    if (!piece) return this.pieces.find((one) => one.line >= line)?.at ?? this.text.length;
    const length = columnToUtf16(piece.written, Math.max(0, character - piece.character), encoding ?? 'utf-16');
    return piece.at + (piece.written.slice(0, length).match(CHARACTER)?.length ?? 0);
  }
}
