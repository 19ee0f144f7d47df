import type { TextDocument } from 'vscode-languageserver-textdocument';
import { mergeDeep } from '../../base/collections.js';
import type { CheckedMessage } from '../../protocol/frames/checked.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { OwnDocuments } from './own-documents.js';

interface Host {
  workspace: Workspace;
  ownDocuments: OwnDocuments;
  /** What lsap's configuration says about the server. */
  startup: () => { settings?: unknown; safeSettings?: (settings: unknown) => unknown };
  serves: (document: TextDocument) => boolean;
  notify: (method: string, params: unknown) => void;
}

/** Whether `replay` makes up for this notification, so that a server that is not running can do without it. */
export const isReplayed = (method: string) =>
  /^(textDocument\/did(Open|Change|Close|Save)|workspace\/didChange(Configuration|WorkspaceFolders))$/.test(method);

/** What a server must be told after `initialized`, in each new process: folders, settings and open documents. */
export class ClientState {
  /** The URIs of the editor's documents that `open` has sent to the current process. */
  readonly documents = new Set<string>();
  private readonly everOpened = new Set<string>();
  private readonly folderChanges: CheckedMessage[] = [];
  private configuration: { settings?: unknown } | undefined;

  constructor(private readonly host: Host) {}

  /** The editor's latest settings, over those of lsap's configuration. */
  get settings(): unknown {
    return this.permitted(mergeDeep(this.host.startup().settings, this.configuration?.settings));
  }

  /** A restricted server does not get the settings that could run the project's code. */
  permitted(settings: unknown): unknown {
    const { safeSettings } = this.host.startup();
    return safeSettings ? safeSettings(settings) : settings;
  }

  remember(message: CheckedMessage | undefined): void {
    if (message?.method === 'workspace/didChangeConfiguration') this.configuration = message.params;
    else if (message?.method === 'workspace/didChangeWorkspaceFolders') this.folderChanges.push(message);
  }

  /** The params of `initialize` have been made anew, so they name the current folders. */
  forgetFolderChanges(): void {
    this.folderChanges.length = 0;
  }

  replay(): void {
    const { workspace, notify } = this.host;
    for (const { method, params } of this.folderChanges) notify(method, params);
    this.sendSettings();
    this.documents.clear();
    for (const document of workspace.buffers.documents()) this.open(document);
  }

  sendSettings(): void {
    const { settings } = this;
    if (settings !== undefined || this.configuration)
      this.host.notify('workspace/didChangeConfiguration', { ...this.configuration, settings: settings ?? null });
  }

  /** Opens one of the editor's documents, if the server serves it. */
  open(document: TextDocument): void {
    if (!this.host.serves(document)) return;
    const { uri, languageId, version } = document;
    this.handOver(uri);
    this.documents.add(uri);
    this.host.notify('textDocument/didOpen', { textDocument: { uri, languageId, version, text: document.getText() } });
  }

  /** The editor is about to open this file, so lsap closes it if it has it open. Servers refuse a second `didOpen`. */
  handOver(uri: string): void {
    const path = pathOfUri(uri);
    if (path === undefined) return;
    this.host.ownDocuments.close(path);
    this.everOpened.add(path);
  }

  wasEverOpened(path: string): boolean {
    return this.everOpened.has(path);
  }
}
