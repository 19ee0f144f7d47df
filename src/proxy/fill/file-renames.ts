import type * as lsp from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { ErrorCode, Failure, messageOf, RpcError } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import type { Move } from '../../changes/move/core/relocation.js';
import { planMoves } from '../../changes/move/move-files.js';
import { styleOf } from '../../changes/move/styles.js';
import type { FileDraft } from '../../changes/plan/draft.js';
import { applyEdits, editsBetween } from '../../changes/plan/text-edits.js';
import { isWithin, pathOfUri } from '../../workspace/paths.js';
import { readStored } from '../../workspace/state/files.js';
import { Notebook, withCells } from '../../workspace/text/notebook.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Handler } from './exchange.js';

/** An editor changes a notebook's JSON, and not the text of its cells. */
function asStored({ source, edits }: FileDraft): Pick<FileDraft, 'source' | 'edits'> {
  const json = source instanceof Notebook ? readStored(source.path)?.json : undefined;
  if (json === undefined) return { source, edits };
  const after = withCells(json, applyEdits(source.text, edits)) ?? json;
  return { source: new SourceFile(source.path, json), edits: editsBetween(json, after) };
}

/** In front of one server, the editor has others for the other languages, and must not get their edits twice. */
function isServed({ resources: { servers }, languages }: Analysis, file: string): boolean {
  // Where no server has a host format, its imports go with those of its guest.
  const hosted = languages.ofPath(file);
  const family = hosted?.host ? hosted.family : languages.familyOf(file);
  return !servers.isRelayed || servers.serves(family);
}

async function movesAmong(analysis: Analysis, files: readonly lsp.FileRename[]): Promise<Move[]> {
  const { snapshot, languages } = analysis;
  const all = await snapshot.paths();
  const isMovable = (file: string) =>
    isServed(analysis, file) &&
    (languages.familyOf(file) === undefined || styleOf(languages.ofPath(file)) !== undefined);
  return files.flatMap(({ oldUri, newUri }) => {
    const [from, to] = [pathOfUri(oldUri), pathOfUri(newUri)];
    if (from === undefined || to === undefined || from === to || snapshot.isExternal(to)) return [];
    return all.some((file) => isWithin(from, file) && isMovable(file)) ? [{ from, to }] : [];
  });
}

const isRefusal = (error: unknown) =>
  error instanceof Failure
    ? error.kind === 'unsupported'
    : error instanceof RpcError && error.code === ErrorCode.invalidParams;

/**
 * The edits that keep imports working when the editor moves files. The editor moves them whatever the answer is, so it
 * gets all that is certain, and its user is told about the rest.
 */
export const willRenameFiles: Handler<lsp.RenameFilesParams, lsp.WorkspaceEdit> = async (exchange, { files }) => {
  const { analysis, client } = exchange;
  const moves = await movesAmong(analysis, files);
  if (moves.length === 0) return null;
  const planned = await planMoves(analysis, moves, true).catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    analysis.report.gap(`No import was updated. ${plainText(messageOf(error).replace(' Nothing was changed.', ''))}`);
  });
  const steps = (planned?.planner.draft.files ?? [])
    .filter(({ isNew, edits }) => !isNew && edits.length > 0)
    .filter(({ source }) => analysis.familyOf(source) === undefined || isServed(analysis, source.path))
    .map(asStored)
    .map(({ source, edits }) => {
      const uri = exchange.uri(source);
      return {
        textDocument: { uri, version: analysis.resources.workspace.buffers.document(uri)?.version ?? null },
        edits: edits.map((edit) => ({ range: exchange.range({ ...edit, file: source }), newText: edit.text })),
      };
    });
  if (steps.length === 0) return null;
  if (client.workspace?.workspaceEdit?.documentChanges) return { documentChanges: steps };
  return { changes: Object.fromEntries(steps.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
};
