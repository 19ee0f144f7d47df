import type {
  ClientCapabilities,
  Location,
  Position,
  Range,
  TextDocumentIdentifier,
  TextDocumentPositionParams,
} from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { pathOfUri } from '../../workspace/paths.js';
import { contains, SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wordsIn } from '../../workspace/text/words.js';

export type Handler<Params, Result> = (exchange: Exchange, params: Params) => Promise<Result | null>;
export type PositionHandler<Result> = Handler<TextDocumentPositionParams, Result>;

/** Converts between the editor's URIs and positions and the spans of the analysis, for one standard request. */
export class Exchange {
  constructor(
    readonly analysis: Analysis,
    readonly client: ClientCapabilities,
  ) {}

  private get workspace() {
    return this.analysis.resources.workspace;
  }

  /** Undefined for a document that cannot be read, for which the answer is null. */
  file({ uri }: TextDocumentIdentifier): SourceFile | undefined {
    const path = pathOfUri(uri);
    if (path !== undefined) return this.workspace.mayRead(path) ? this.analysis.snapshot.file(path) : undefined;
    // A document that has never been saved goes by its URI.
    const unsaved = this.workspace.buffers.document(uri);
    return unsaved && new SourceFile(uri, unsaved.getText(), { languageId: unsaved.languageId });
  }

  offset(file: SourceFile, position: Position): number {
    return file.offsetAt(position, this.workspace.buffers.encoding);
  }

  /** The identifier under the cursor. */
  async name({ textDocument, position }: TextDocumentPositionParams): Promise<Span | undefined> {
    const file = this.file(textDocument);
    if (!file) return undefined;
    const offset = this.offset(file, position);
    const parsed = await this.analysis.project.parse(file);
    const line = file.lineOf(offset);
    const words = () => wordsIn(file.text, { start: file.lineStart(line), end: file.lineEnd(line) });
    const found = parsed
      ? parsed.nameAt(offset)
      : words().find((word) => contains(word, offset) || word.end === offset);
    return found && { file, start: found.start, end: found.end };
  }

  position(file: SourceFile, offset: number): Position {
    return file.positionAt(offset, this.workspace.buffers.encoding);
  }

  range(span: Span): Range {
    return span.file.rangeOf(span, this.workspace.buffers.encoding);
  }

  uri({ path }: SourceFile): string {
    return this.workspace.buffers.document(path)?.uri ?? this.workspace.uriOf(path);
  }

  location(span: Span): Location {
    return { uri: this.uri(span.file), range: this.range(span) };
  }
}
