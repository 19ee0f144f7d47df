import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { waitFor } from './wait-for.js';

/** How long VS Code may take to reload a file that changed on disk. */
const RELOAD_MS = 2000;

/** VS Code normalises line endings and drops the byte-order mark, so texts are compared without them. */
const normalised = (text: string) => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

/**
 * Providers read VS Code's copy of a file, but the proxy's positions refer to its own. A request waits until both
 * agree.
 */
export class DocumentSync {
  private readonly proxyCopies = new Map<string, TextDocument>();
  private readonly unchecked = new Set<string>();
  private readonly differing = new Set<string>();
  private checking: Promise<unknown> = Promise.resolve();

  constructor(connection: lsp.ProtocolConnection) {
    connection.onNotification(lsp.DidOpenTextDocumentNotification.type, ({ textDocument }) => {
      const { uri, languageId, version, text } = textDocument;
      this.proxyCopies.set(uri, TextDocument.create(uri, languageId, version, text));
      this.unchecked.add(uri);
    });
    connection.onNotification(lsp.DidChangeTextDocumentNotification.type, ({ textDocument, contentChanges }) => {
      const document = this.proxyCopies.get(textDocument.uri);
      if (document) TextDocument.update(document, contentChanges, textDocument.version);
      this.unchecked.add(textDocument.uri);
    });
    connection.onNotification(lsp.DidCloseTextDocumentNotification.type, ({ textDocument }) => {
      this.proxyCopies.delete(textDocument.uri);
      this.differing.delete(textDocument.uri);
    });
  }

  /**
   * Loads the file without showing it. Other files that the proxy has sent are loaded too, so that providers see them.
   */
  async open(uri: string): Promise<vscode.TextDocument> {
    if (this.differing.has(uri)) this.unchecked.add(uri);
    this.checking = Promise.allSettled([this.checking, ...Array.from(this.unchecked, (one) => this.check(one))]).then(
      () => undefined,
    );
    this.unchecked.clear();
    await this.checking;
    if (this.differing.has(uri))
      throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, 'VS Code holds another text of the file.');
    return vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
  }

  private async check(uri: string): Promise<void> {
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const agrees = () => {
      const copy = this.proxyCopies.get(uri);
      // Unsaved edits reach the proxy through the client, and the proxy then repeats its request.
      return !copy || document.isDirty || normalised(copy.getText()) === normalised(document.getText());
    };
    if (await waitFor(vscode.workspace.onDidChangeTextDocument, agrees, RELOAD_MS)) this.differing.delete(uri);
    else this.differing.add(uri);
  }
}
