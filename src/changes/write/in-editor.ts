import type { WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { dig, digList, digText } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { Workspace } from '../../workspace/workspace.js';
import { editsBetween } from '../plan/text-edits.js';

type Steps = NonNullable<WorkspaceEdit['documentChanges']>;

/** Editors report their new text at once, or after a short pause for typing. */
const ECHO_MS = 2000;

function stepsOf(workspace: Workspace, { from, to, before, after }: FileChange): Steps {
  const { buffers } = workspace;
  const file = from === undefined ? undefined : buffers.file(from);
  if (file?.text !== before)
    throw new Failure(
      'stale',
      `${workspace.display(from ?? to ?? '')} has changed in the editor. Nothing was written.`,
    );
  const uri = workspace.uriOf(file.path);
  if (to === undefined) return [{ kind: 'delete', uri }];
  const edits = editsBetween(before, after).map((edit) => ({
    range: file.rangeOf(edit, buffers.encoding),
    newText: edit.text,
  }));
  return [
    ...(edits.length > 0 ? [{ textDocument: { uri, version: buffers.document(uri)?.version ?? null }, edits }] : []),
    ...(to === from ? [] : [{ kind: 'rename' as const, oldUri: uri, newUri: workspace.uriOf(to) }]),
  ];
}

/** Checks now that the editor can make these changes to its open files, and returns the step that has it make them. */
export function editorStep(analysis: Analysis, changes: readonly FileChange[]): () => Promise<void> {
  const { workspace, editor } = analysis.resources;
  const [first] = changes;
  if (!first) return () => Promise.resolve();
  const documentChanges = changes.flatMap((change) => stepsOf(workspace, change));
  const declared = dig(editor?.capabilities, 'workspace');
  const operations = digList(declared, 'workspaceEdit', 'resourceOperations');
  const takesVersions = dig(declared, 'workspaceEdit', 'documentChanges') === true || operations.length > 0;
  const takesAll = documentChanges.every((step) => !('kind' in step) || operations.includes(step.kind));
  if (!editor || dig(declared, 'applyEdit') !== true || !takesVersions || !takesAll) {
    throw new Failure(
      'unsupported',
      `${workspace.display(first.from ?? '')} is open in a client that cannot apply this edit. Save and close it, then ask again. Nothing was changed.`,
    );
  }
  return async () => {
    const { seconds } = analysis.deadline;
    const deadline = AbortSignal.timeout(seconds * 1000);
    const reply = await editor
      .request('workspace/applyEdit', { label: 'lsap', edit: { documentChanges } }, deadline)
      .catch((error: unknown) => {
        if (!deadline.aborted) return { failureReason: messageOf(error) };
        throw new Failure(
          'timeout',
          `The editor did not answer within ${seconds} s; if it still applies its part, undo that there.`,
        );
      });
    if (dig(reply, 'applied') !== true)
      throw new Failure(
        'stale',
        `The editor refused the edit (${digText(reply, 'failureReason') ?? 'no reason given'}).`,
      );
    const { buffers } = workspace;
    const hasEchoed = () => changes.every(({ from = '', before }) => buffers.file(from)?.text !== before);
    await buffers.changes.until(hasEchoed, AbortSignal.timeout(ECHO_MS)).catch(() => {
      analysis.report.gap('The editor has not reported its new text, so the diagnostics may be of the old.');
    });
  };
}
