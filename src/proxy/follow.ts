import type { WorkspaceFolder } from 'vscode-languageserver-protocol';
import { isPresent } from '../base/collections.js';
import { listed, type CheckedMessage } from '../protocol/frames/checked.js';
import { spelledPath } from '../workspace/paths.js';
import type { Encoding } from '../workspace/text/source-file.js';
import type { Workspace } from '../workspace/workspace.js';

export const folderPaths = (folders: readonly WorkspaceFolder[] | null | undefined) =>
  listed(folders)
    .map(({ uri }) => spelledPath(uri))
    .filter(isPresent);

/**
 * Keeps the workspace in step with one of the editor's notifications. A malformed one is left for the server to reject.
 * For a change to a document, it returns the encodings in which a server is sure to get the same text as lsap.
 */
export function follow(
  workspace: Workspace,
  method: string,
  checked: CheckedMessage | undefined,
): readonly Encoding[] | undefined {
  const { buffers } = workspace;
  if (checked?.method === 'textDocument/didChange') return buffers.change(checked.params);
  if (checked?.method === 'textDocument/didOpen') buffers.open(checked.params.textDocument);
  else if (checked?.method === 'textDocument/didClose') buffers.close(checked.params.textDocument.uri);
  else if (checked?.method === 'workspace/didChangeWorkspaceFolders')
    workspace.changeFolders(folderPaths(checked.params.event.added), folderPaths(checked.params.event.removed));
  // A server's answers may differ after these, so none that is remembered holds.
  else if (method === 'workspace/didChangeConfiguration' || method === 'workspace/didChangeWatchedFiles')
    workspace.outsideChanges++;
  return undefined;
}
