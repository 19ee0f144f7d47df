import type { ApplyWorkspaceEditResult, ClientCapabilities, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure, messageOf } from '../../base/errors.js';
import { reversed, type FileChange } from '../../workspace/state/journal.js';
import type { EditorStep } from '../../workspace/state/transaction.js';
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

/** Has the editor change its open files, and waits until it has reported their new text. */
async function applyInEditor(analysis: Analysis, changes: readonly FileChange[], documentChanges: Steps) {
  const { workspace, editor } = analysis.resources;
  const { seconds } = analysis.deadline;
  const deadline = AbortSignal.timeout(seconds * 1000);
  const reply = (await editor
    ?.request('workspace/applyEdit', { label: 'lsap', edit: { documentChanges } }, deadline)
    .catch((error: unknown) => {
      if (!deadline.aborted) return { applied: false, failureReason: messageOf(error) };
      throw new Failure(
        'timeout',
        `The editor did not answer within ${seconds} s; if it still applies its part, undo that there.`,
      );
    })) as ApplyWorkspaceEditResult | null | undefined;
  if (reply?.applied !== true)
    throw new Failure('stale', `The editor refused the edit (${reply?.failureReason ?? 'no reason given'}).`);
  const { buffers } = workspace;
  const hasEchoed = () => changes.every(({ from = '', before }) => buffers.file(from)?.text !== before);
  await buffers.changes.until(hasEchoed, AbortSignal.timeout(ECHO_MS)).catch(() => {
    analysis.report.gap('The editor has not reported its new text, so the diagnostics may be of the old.');
  });
}

/**
 * Checks now that the editor can make these changes to its open files, and returns the step that has it make them.
 * `onDisk` are the paths that lsap writes itself in the same change.
 */
export function editorStep(
  analysis: Analysis,
  changes: readonly FileChange[],
  onDisk: readonly string[],
): EditorStep | undefined {
  const { workspace, editor } = analysis.resources;
  const refuse = (file: string | undefined, why: string) =>
    new Failure(
      'unsupported',
      `${workspace.display(file ?? '')} is open in ${why}. Save and close it, then ask again. Nothing was changed.`,
    );
  const moves = changes.filter(({ from, to }) => from !== to);
  const replaced = [...onDisk, ...moves.map(({ to }) => to ?? '')].find((file) => workspace.buffers.has(file));
  if (replaced !== undefined) throw refuse(replaced, 'the editor, and another file would take its place');
  const displacing = moves.find(({ to }) => to !== undefined && onDisk.includes(to));
  if (displacing) throw refuse(displacing.from, "the editor, and would take another file's place");
  const [first] = changes;
  if (!first) return undefined;

  const stepsFor = (all: readonly FileChange[]) => all.flatMap((change) => stepsOf(workspace, change));
  const steps = stepsFor(changes);
  const declared = (editor?.capabilities as ClientCapabilities | null | undefined)?.workspace;
  const operations = declared?.workspaceEdit?.resourceOperations ?? [];
  const takesVersions = declared?.workspaceEdit?.documentChanges === true || operations.length > 0;
  const takesAll = steps.every((step) => !('kind' in step) || operations.includes(step.kind));
  if (declared?.applyEdit !== true || !takesVersions || !takesAll)
    throw refuse(first.from, 'a client that cannot apply this edit');
  const back = changes.map(reversed);
  return {
    changes,
    apply: () => applyInEditor(analysis, changes, steps),
    revert: async () => applyInEditor(analysis, back, stepsFor(back)),
  };
}
