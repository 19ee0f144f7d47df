import type * as lsp from 'vscode-languageserver-protocol';
import { planRename } from '../../changes/plan/rename.js';
import { Failure } from '../../base/errors.js';
import { someOf } from '../../base/markdown.js';
import type { Handler } from './exchange.js';

type Step =
  | lsp.CreateFile
  | lsp.RenameFile
  | lsp.DeleteFile
  | (Pick<lsp.TextDocumentEdit, 'textDocument'> & { edits: lsp.TextEdit[] });

/**
 * A rename under `--settle`: lsap's own plan, as the editor's edit.
 * An edit cannot say that it is partial, so where that is in doubt the rename is refused.
 */
export const rename: Handler<lsp.RenameParams, lsp.WorkspaceEdit> = async (exchange, params) => {
  const { analysis, client } = exchange;
  const name = await exchange.name(params);
  if (!name) return null;
  const { draft, leftovers } = await planRename(analysis, name, params.newName);
  const { complete, notes } = analysis.meta();
  if (!complete) {
    const places = leftovers.filter(({ reason }) => reason === 'undecided').map((place) => analysis.place(place));
    const reason = [...notes, ...(places.length > 0 ? [`See ${someOf(places)}.`] : [])].join(' ');
    throw new Failure(
      'unsupported',
      `Refusing a rename that may be partial. ${reason} Rename by hand, or without --settle.`,
    );
  }
  const { workspace } = analysis.resources;
  const steps = draft.files.flatMap(({ source, isNew, target, edits }): Step[] => {
    const uri = exchange.uri(source);
    if (target === undefined) return [{ kind: 'delete', uri }];
    const textDocument = { uri, version: workspace.buffers.document(uri)?.version ?? null };
    const made = edits.map((edit) => ({ range: exchange.range({ ...edit, file: source }), newText: edit.text }));
    return [
      ...(isNew ? [{ kind: 'create' as const, uri }] : []),
      ...(made.length > 0 ? [{ textDocument, edits: made }] : []),
      ...(target === source.path ? [] : [{ kind: 'rename' as const, oldUri: uri, newUri: workspace.uriOf(target) }]),
    ];
  });
  const texts = steps.filter((step) => 'edits' in step);
  if (texts.length < steps.length || client.workspace?.workspaceEdit?.documentChanges)
    return { documentChanges: steps };
  return { changes: Object.fromEntries(texts.map(({ textDocument, edits }) => [textDocument.uri, edits])) };
};
