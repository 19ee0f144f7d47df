import type { DidChangeTextDocumentParams, Position, TextDocumentItem } from 'vscode-languageserver-protocol';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Changes } from '../base/async.js';
import { pathOfUri } from './paths.js';
import { columnToUtf16, SourceFile, type Encoding } from './text/source-file.js';

interface Buffer {
  path: string | undefined;
  document: TextDocument;
  file?: SourceFile;
  editedAt?: number;
}

function toUtf16(document: TextDocument, { line, character }: Position, encoding: Encoding): Position {
  if (encoding === 'utf-16') return { line, character };
  const text = document.getText({ start: { line, character: 0 }, end: { line, character: Number.MAX_SAFE_INTEGER } });
  return { line, character: columnToUtf16(text, character, encoding) };
}

/** The documents that the editor has open, with their unsaved text. */
export class Buffers {
  /** What the editor's columns count. */
  encoding: Encoding = 'utf-16';
  /** Grows whenever any document opens, changes or closes. */
  revision = 0;
  /** Of every document that has been open. */
  readonly languageIds = new Set<string>();
  /** Announces each change and close. */
  readonly changes = new Changes();
  private readonly byUri = new Map<string, Buffer>();
  private readonly byPath = new Map<string, Buffer>();

  /** Returns the document's path, unless it is no file. */
  open({ uri, languageId, version, text }: TextDocumentItem): string | undefined {
    if (typeof uri !== 'string' || typeof text !== 'string') throw new Error('it needs a uri and a text');
    const buffer = { path: pathOfUri(uri), document: TextDocument.create(uri, languageId, version, text) };
    this.revision++;
    this.languageIds.add(languageId);
    this.byUri.set(uri, buffer);
    if (buffer.path) this.byPath.set(buffer.path, buffer);
    return buffer.path;
  }

  change({ textDocument, contentChanges }: DidChangeTextDocumentParams): void {
    const buffer = this.find(textDocument.uri);
    if (!buffer) return;
    buffer.editedAt = ++this.revision;
    const convert = (position: Position) => toUtf16(buffer.document, position, this.encoding);
    for (const change of contentChanges) {
      // Some clients send `range: null` for a full change.
      const range = (change as { range?: { start: Position; end: Position } | null }).range;
      const edit = range ? { range: { start: convert(range.start), end: convert(range.end) } } : {};
      TextDocument.update(buffer.document, [{ ...edit, text: change.text }], textDocument.version);
    }
    this.changes.announce();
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
