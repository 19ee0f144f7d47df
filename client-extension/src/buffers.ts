import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';

function isInTab(uri: vscode.Uri): boolean {
  const shown = vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.map(({ input }) => input));
  return shown.some((input) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString());
}

/**
 * Sends the proxy the user's open documents, in the languages that the client does not synchronise itself. The client
 * would also send files that were loaded only to answer the proxy, and the proxy would treat those as open in the
 * editor.
 */
export function synchroniseBuffers(
  client: lsp.LanguageClient,
  isSyncedByClient: (document: vscode.TextDocument) => boolean,
) {
  const toLsp = client.code2ProtocolConverter;
  const sent = new Set<vscode.TextDocument>();
  const report = (sending: Promise<void>) =>
    sending.catch((error: unknown) => client.warn('A buffer was not sent.', error, false));
  const close = (document: vscode.TextDocument) => {
    if (!sent.delete(document)) return;
    void report(
      client.sendNotification(lsp.DidCloseTextDocumentNotification.type, toLsp.asCloseTextDocumentParams(document)),
    );
  };
  const update = (document: vscode.TextDocument): void => {
    if (document.uri.scheme !== 'file' || isSyncedByClient(document)) return;
    if (!document.isDirty && !isInTab(document.uri)) return close(document);
    if (sent.has(document)) return;
    sent.add(document);
    void report(
      client.sendNotification(lsp.DidOpenTextDocumentNotification.type, toLsp.asOpenTextDocumentParams(document)),
    );
  };
  const updateAll = () => vscode.workspace.textDocuments.forEach(update);
  updateAll();
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(update),
    vscode.workspace.onDidCloseTextDocument(close),
    vscode.window.tabGroups.onDidChangeTabs(updateAll),
    vscode.workspace.onDidChangeTextDocument((event): void => {
      const { document, contentChanges } = event;
      if (!sent.has(document) || contentChanges.length === 0) return update(document);
      const params = toLsp.asChangeTextDocumentParams(event, document.uri, document.version);
      void report(client.sendNotification(lsp.DidChangeTextDocumentNotification.type, params));
    }),
  );
}
