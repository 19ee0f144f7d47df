import type * as lsp from 'vscode-languageserver-protocol';
import { Failure, RpcError, ErrorCode } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import { planMoves } from '../../changes/move/move-files.js';
import { pathOfUri } from '../../workspace/paths.js';
import type { Handler } from './exchange.js';

/**
 * The edits that keep imports working when the editor moves files. The editor moves them whatever the answer is, so it
 * gets all that is certain, and its user is told about the rest.
 */
export const willRenameFiles: Handler<lsp.RenameFilesParams, lsp.WorkspaceEdit> = async (exchange, { files }) => {
  const { analysis, client } = exchange;
  const { snapshot, report, resources } = analysis;
  const moves = files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [pathOfUri(oldUri), pathOfUri(newUri)];
    if (from === undefined || to === undefined || from === to || [from, to].some((one) => snapshot.isExternal(one)))
      return [];
    return snapshot.exists(from) || snapshot.probe(from) === 'folder' ? [{ from, to }] : [];
  });
  const planned = await (moves.length > 0 ? planMoves(analysis, moves, true) : Promise.resolve(undefined)).catch(
    (error: unknown) => {
      const isRefusal =
        error instanceof Failure
          ? error.kind === 'unsupported'
          : error instanceof RpcError && error.code === ErrorCode.invalidParams;
      if (!isRefusal) throw error;
      report.gap(`No import was updated. ${plainText((error as Error).message)}`);
      return undefined;
    },
  );
  const steps = (planned?.planner.draft.files ?? [])
    .filter(({ isNew, edits }) => !isNew && edits.length > 0)
    .map(({ source, edits }) => {
      const uri = exchange.uri(source);
      return {
        textDocument: { uri, version: resources.workspace.buffers.document(uri)?.version ?? null },
        edits: edits.map((edit) => ({ range: exchange.range({ ...edit, file: source }), newText: edit.text })),
      };
    });
  if (steps.length === 0) return null;
  if (client.workspace?.workspaceEdit?.documentChanges) return { documentChanges: steps };
  return { changes: Object.fromEntries(steps.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
};
