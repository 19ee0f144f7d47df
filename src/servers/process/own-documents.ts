import { limits } from '../../base/limits.js';
import { extensionOf, type Languages } from '../../syntax/language/languages.js';
import { pathOfUri } from '../../workspace/paths.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';

interface OwnDocument {
  uri: string;
  text: string;
  version: number;
  /** The `clock` once it was opened. */
  openedAt: number;
  /** How many requests need it to stay open. */
  pins: number;
  /** It is closed as soon as no request needs it. */
  isClosing: boolean;
}

interface Host {
  workspace: Workspace;
  languages: Languages;
  /** Whether the editor's own notifications reach the server, so that its buffers are open there already. */
  sharedWithEditor: boolean;
  notify: (method: string, params: unknown) => void;
}

/** The files that lsap opens in a server for its own questions. They always get the current text. */
export class OwnDocuments {
  /** They are kept in the order of last use. */
  private readonly documents = new Map<string, OwnDocument>();
  private readonly everOpened = new Set<string>();
  /** The editor's documents of which the server may have another text than lsap. */
  private readonly distrusted = new Set<string>();
  // A version is never reused, so a late reply cannot be taken for one about newer text.
  private version = 0;

  constructor(private readonly host: Host) {}

  get count(): number {
    return this.documents.size;
  }

  /** Grows whenever a file is opened, changed or closed. */
  get clock(): number {
    return this.version;
  }

  /** Whether lsap has opened the file after that time on the `clock`. */
  wasOpenedAfter(path: string, time: number): boolean {
    return (this.documents.get(path)?.openedAt ?? 0) > time;
  }

  has(path: string): boolean {
    return this.documents.has(path);
  }

  /** The version that the server has of an open file, whoever opened it. */
  versionOf(path: string): number | undefined {
    const { workspace } = this.host;
    return (this.documents.get(path) ?? workspace.buffers.document(workspace.uriOf(path)))?.version;
  }

  /** Makes a server that ignores file events look at a path whose file is gone. */
  touch(path: string): void {
    const { workspace, languages, notify } = this.host;
    if (workspace.buffers.has(path)) return;
    const uri = workspace.uriOf(path);
    const languageId = languages.idOf(new SourceFile(path, '')) ?? 'plaintext';
    this.everOpened.add(path);
    notify('textDocument/didOpen', { textDocument: { uri, languageId, version: ++this.version, text: '' } });
    notify('textDocument/didClose', { textDocument: { uri } });
  }

  /** Closes and opens a file, which every server takes as a reason to check it against the world as it is now. */
  reopen(path: string, between: () => void): void {
    const { workspace, sharedWithEditor, notify } = this.host;
    const document = sharedWithEditor ? workspace.buffers.document(workspace.uriOf(path)) : undefined;
    const own = this.documents.get(path);
    if (document) {
      const { uri, languageId, version } = document;
      notify('textDocument/didClose', { textDocument: { uri } });
      between();
      notify('textDocument/didOpen', { textDocument: { uri, languageId, version, text: document.getText() } });
    } else if (own) {
      this.close(path);
      between();
      const again = this.open(path);
      if (again) this.documents.set(path, Object.assign(own, again, { pins: own.pins }));
    }
  }

  /** Has the editor's text of this file sent again before lsap's next question. */
  distrust(uri: string): void {
    const path = pathOfUri(uri);
    if (path !== undefined) this.distrusted.add(path);
  }

  wasEverOpened(path: string): boolean {
    return this.everOpened.has(path);
  }

  /** Keeps the file open until the returned function is called. */
  hold(path: string): () => void {
    this.resendDistrusted();
    const own = this.open(path);
    if (!own) return () => {};
    own.pins++;
    this.trim();
    return () => {
      own.pins--;
      this.trim();
    };
  }

  /**
   * Sends the current text of every file that lsap has open, and closes each unused one that `affectsOthers`.
   * Returns whether it sent anything.
   */
  refresh(affectsOthers: (path: string, text: string) => boolean): boolean {
    const before = this.version;
    for (const path of [...this.documents.keys()]) {
      const own = this.open(path);
      if (own?.pins === 0 && !this.host.workspace.buffers.has(path) && affectsOthers(path, own.text)) this.close(path);
    }
    return this.version !== before;
  }

  close(path: string): void {
    const own = this.documents.get(path);
    if (!own) return;
    this.documents.delete(path);
    this.version++;
    this.host.notify('textDocument/didClose', { textDocument: { uri: own.uri } });
  }

  /**
   * An open file hides the disk from the server and has a version that the editor does not know,
   * so none stays open while the editor is at work.
   */
  closeWhenUnused(): void {
    if (this.documents.size === 0) return;
    for (const own of this.documents.values()) own.isClosing = true;
    this.trim();
  }

  /** The server process is gone. */
  forget(): void {
    this.documents.clear();
    this.distrusted.clear();
  }

  private resendDistrusted(): void {
    for (const path of this.distrusted) if (this.host.workspace.buffers.has(path)) this.reopen(path, () => {});
    this.distrusted.clear();
  }

  private open(path: string): OwnDocument | undefined {
    const { workspace, languages, sharedWithEditor } = this.host;
    const file = workspace.read(path);
    if (typeof file === 'string' || (sharedWithEditor && workspace.buffers.has(path))) {
      this.close(path);
      return undefined;
    }
    const { text } = file;
    let own = this.documents.get(path);
    if (!own) {
      own = {
        uri: workspace.uriOf(path),
        text,
        version: ++this.version,
        openedAt: this.version,
        pins: 0,
        isClosing: false,
      };
      const languageId = languages.idOf(file) ?? (extensionOf(path).slice(1) || 'plaintext');
      this.everOpened.add(path);
      this.host.notify('textDocument/didOpen', {
        textDocument: { uri: own.uri, languageId, version: own.version, text },
      });
    } else if (own.text !== text) {
      own.text = text;
      const textDocument = { uri: own.uri, version: (own.version = ++this.version) };
      this.host.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    }
    this.documents.delete(path);
    this.documents.set(path, own);
    return own;
  }

  private trim(): void {
    for (const [path, own] of this.documents) {
      const isUnsaved = this.host.workspace.buffers.has(path);
      if (own.pins === 0 && !isUnsaved && (own.isClosing || this.documents.size > limits.openFiles)) this.close(path);
    }
  }
}
