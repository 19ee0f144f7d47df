import type { DidChangeTextDocumentParams, Position, Range, TextDocumentItem } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Changes } from '../base/async.js';
import { isPresent, isRecord } from '../base/collections.js';
import { log } from '../base/log.js';
import { pathOfUri } from './paths.js';
import { columnFromUtf16, columnToUtf16, SourceFile, type Encoding } from './text/source-file.js';

interface Buffer {
  path: string | undefined;
  document: TextDocument;
  file?: SourceFile;
  editedAt?: number;
}

const ENCODINGS: readonly Encoding[] = ['utf-8', 'utf-16', 'utf-32'];
/** Some servers end a line at these, and others do not. */
const DISPUTED_LINE_BREAK = /\r(?!\n)|[\v\f\u0085\u2028\u2029]/;
const NOT_ASCII = /\P{ASCII}/u;

interface Placed {
  /** In UTF-16, and inside the text. */
  position: Position;
  /** The encodings in which the given column means this very place. None if it had to be moved into the text. */
  exactIn: readonly Encoding[];
}

function place(document: TextDocument, { line, character }: Position, encoding: Encoding): Placed {
  if (line >= document.lineCount) return { position: document.positionAt(Infinity), exactIn: [] };
  const text = document.getText({ start: { line, character: 0 }, end: { line, character: Number.MAX_SAFE_INTEGER } });
  const before = text.slice(0, columnToUtf16(text, character, encoding));
  const position = { line, character: before.length };
  if (!NOT_ASCII.test(before) && before.length === character) return { position, exactIn: ENCODINGS };
  const splitsPair = /[\ud800-\udbff]$/.test(before);
  const exactIn = ENCODINGS.filter((other) => columnFromUtf16(before, other) === character);
  return { position, exactIn: splitsPair || !exactIn.includes(encoding) ? [] : exactIn };
}

const isPosition = (value: unknown) =>
  isRecord(value) && [value.line, value.character].every((count) => Number.isInteger(count) && Number(count) >= 0);

/** Some clients send `range: null` with the whole text. */
const isChange = (value: unknown): value is { range?: Range | null; text: string } =>
  isRecord(value) &&
  typeof value.text === 'string' &&
  (!isPresent(value.range) || (isRecord(value.range) && isPosition(value.range.start) && isPosition(value.range.end)));

/** The documents that the editor has open, with their unsaved text. */
export class Buffers {
  /** What the editor's columns count. */
  encoding: Encoding = 'utf-16';
  /** Grows whenever any document opens, changes or closes. */
  revision = 0;
  /** The languages of all the documents that have ever been open. */
  readonly languageIds = new Set<string>();
  /** Announces each change and close. */
  readonly changes = new Changes();
  private readonly byUri = new Map<string, Buffer>();
  private readonly byPath = new Map<string, Buffer>();

  /** Returns the document's path, unless it is no file. */
  open({ uri, languageId, version, text }: TextDocumentItem): string | undefined {
    const buffer = { path: pathOfUri(uri), document: TextDocument.create(uri, languageId, version, text) };
    this.revision++;
    this.languageIds.add(languageId);
    this.byUri.set(uri, buffer);
    if (buffer.path) this.byPath.set(buffer.path, buffer);
    return buffer.path;
  }

  /**
   * Applies all of the changes, or none if one is malformed. Returns the encodings in which a server is sure to get
   * the same text from them. Servers disagree on anything irregular, such as a column past the end of its line.
   */
  change({ textDocument, contentChanges }: DidChangeTextDocumentParams): readonly Encoding[] {
    const buffer = this.find(textDocument.uri);
    if (!buffer) return ENCODINGS;
    const changes: unknown = contentChanges;
    if (!Array.isArray(changes) || !changes.every(isChange)) {
      log(`ignored a malformed change to ${textDocument.uri}`);
      return [];
    }
    const { document } = buffer;
    const version = Number.isInteger(textDocument.version) ? textDocument.version : document.version;
    let agreeing = ENCODINGS;
    for (const { range, text } of changes) {
      if (!range) {
        TextDocument.update(document, [{ text }], version);
        continue;
      }
      const [start, end] = [place(document, range.start, this.encoding), place(document, range.end, this.encoding)];
      const isReversed = document.offsetAt(start.position) > document.offsetAt(end.position);
      const isRegular = !isReversed && !DISPUTED_LINE_BREAK.test(document.getText());
      agreeing = agreeing.filter((one) => isRegular && start.exactIn.includes(one) && end.exactIn.includes(one));
      TextDocument.update(document, [{ range: { start: start.position, end: end.position }, text }], version);
    }
    // A list without changes still brings a new version.
    TextDocument.update(document, [], version);
    buffer.editedAt = ++this.revision;
    // Of several spellings of one file, the one that is being edited counts.
    if (buffer.path) this.byPath.set(buffer.path, buffer);
    this.changes.announce();
    return agreeing;
  }

  close(uri: string): void {
    const buffer = this.find(uri);
    if (!buffer) return;
    this.revision++;
    this.byUri.delete(buffer.document.uri);
    if (!buffer.path) return;
    // The same file may still be open under another spelling.
    const other = [...this.byUri.values()].find((open) => open.path === buffer.path);
    if (other) this.byPath.set(buffer.path, other);
    else this.byPath.delete(buffer.path);
    this.changes.announce();
  }

  has(path: string): boolean {
    return this.byPath.has(path);
  }

  editedSince(path: string, revision: number): boolean {
    return (this.byPath.get(path)?.editedAt ?? 0) > revision;
  }

  paths(): string[] {
    return [...this.byPath.keys()];
  }

  documents(): TextDocument[] {
    return Array.from(this.byUri.values(), (buffer) => buffer.document);
  }

  document(uri: string): TextDocument | undefined {
    return this.find(uri)?.document;
  }

  uriOf(path: string): string | undefined {
    return this.byPath.get(path)?.document.uri;
  }

  file(path: string): SourceFile | undefined {
    const buffer = this.byPath.get(path);
    if (!buffer) return undefined;
    const text = buffer.document.getText();
    if (buffer.file?.text !== text)
      buffer.file = new SourceFile(path, text, { languageId: buffer.document.languageId });
    return buffer.file;
  }

  private find(uri: string): Buffer | undefined {
    return this.byUri.get(uri) ?? this.byPath.get(pathOfUri(uri) ?? '');
  }
}
