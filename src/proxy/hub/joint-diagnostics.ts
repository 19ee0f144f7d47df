import type { Diagnostic, Range } from 'vscode-languageserver-protocol';
import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { trace } from '../../base/log.js';
import type { Buffers } from '../../workspace/buffers.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Editor } from '../editor.js';

/** Keeps each source's findings for each file, since a push replaces all that the editor has for it. */
export class JointDiagnostics {
  private readonly files = new Map<string, { uri: string; lists: Map<string, Diagnostic[]> }>();
  private readonly checking = new Set<string>();

  constructor(
    private readonly editor: Editor,
    private readonly buffers: Buffers,
  ) {}

  publish(source: string, uri: string, found: Diagnostic[]): void {
    const key = pathOfUri(uri) ?? uri;
    const { lists } = getOrCreate(this.files, key, () => ({ uri, lists: new Map<string, Diagnostic[]>() }));
    if (found.length > 0) lists.set(source, found);
    else lists.delete(source);
    if (lists.size === 0) this.files.delete(key);
    const diagnostics = uniqueBy([...lists.values()].flat(), ({ range, message }) => {
      // A diagnostic is passed on even if its server left out the range.
      const start = (range as Partial<Range> | null | undefined)?.start;
      return JSON.stringify([start?.line, start?.character, message]);
    });
    const document = this.buffers.document(uri);
    // A server's findings may be of an earlier version than another's.
    const version = source === 'syntax' ? document?.version : undefined;
    this.editor.notify('textDocument/publishDiagnostics', { uri: document?.uri ?? uri, version, diagnostics });
  }

  withdraw(source: string): void {
    for (const { uri, lists } of [...this.files.values()]) if (lists.has(source)) this.publish(source, uri, []);
  }

  /** Publishes syntax errors. While one parse runs, any number of edits lead to just one more. */
  checkSyntax(uri: string): void {
    if (this.checking.has(uri)) return;
    this.checking.add(uri);
    const check = async (): Promise<void> => {
      const { syntaxDiagnostics } = await import('../fill/standard.js');
      const { resources } = await this.editor.session.engine();
      const { revision } = this.buffers;
      const found = await syntaxDiagnostics(resources, uri);
      if (revision !== this.buffers.revision) return check();
      this.checking.delete(uri);
      this.publish('syntax', uri, found);
    };
    check().catch((error: unknown) => {
      this.checking.delete(uri);
      trace(messageOf(error));
    });
  }
}
