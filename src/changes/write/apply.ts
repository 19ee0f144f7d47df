import pLimit from 'p-limit';
import type { Analysis } from '../../analysis/core/analysis.js';
import { isPresent } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { appliedChanges, reversed, type FileChange } from '../../workspace/state/journal.js';
import { canonical } from '../../workspace/paths.js';
import { readStored, transact } from '../../workspace/state/transaction.js';
import { watchFindings, type DiagnosticsDelta } from '../verify/diagnostics-delta.js';
import { requireWritable } from '../plan/draft.js';
import { editorStep } from './in-editor.js';

const oneAtATime = pLimit(1);

const textAt = (analysis: Analysis, file: string) => analysis.snapshot.file(file)?.text ?? readStored(file)?.text;

/**
 * The one way in which lsap changes code: all files or none, on the disk or through the editor, and journalled.
 * `renamed` tells which findings are old ones under a new name.
 */
export async function applyChanges(
  analysis: Analysis,
  changes: readonly FileChange[],
  renamed?: [string, string],
): Promise<{ undo_id: string; delta: DiagnosticsDelta }> {
  const { workspace } = analysis.resources;
  const checkPaths = () => {
    for (const file of changes.flatMap(({ from, to }) => [from, to]).filter(isPresent)) {
      // A folder on the way may have become a link since the change was planned.
      if (requireWritable(analysis, canonical(file)) !== file)
        throw new Failure('stale', `${workspace.display(file)} has become a link. Nothing was changed.`);
    }
  };
  checkPaths();
  const outdated = changes.find(({ from, before }) => from !== undefined && textAt(analysis, from) !== before);
  if (outdated)
    throw new Failure(
      'stale',
      `${workspace.display(outdated.from ?? '')} has changed since the preview. Nothing was written.`,
    );
  const compare = await watchFindings(analysis, changes, renamed);
  const undo_id = await oneAtATime(() => {
    analysis.commit();
    checkPaths();
    const isOpen = ({ from, to }: FileChange) => workspace.buffers.has(from ?? to ?? '');
    const parts = { onDisk: changes.filter((change) => !isOpen(change)), inEditor: changes.filter(isOpen) };
    return transact(workspace, parts, editorStep(analysis, parts.inEditor));
  });
  return { undo_id, delta: await compare() };
}

/** The changes that take back an applied one. */
export function undoChanges(analysis: Analysis, id: string): FileChange[] {
  const { workspace } = analysis.resources;
  const entry = appliedChanges(workspace.root).get(id);
  if (!entry) throw new Failure('not_found', `There is no change ${id} to undo in ${workspace.root}; old ones expire.`);
  const holds = (file: string | undefined, text: string) => file === undefined || textAt(analysis, file) === text;
  const isAsAfter = ({ from, to, after }: FileChange) =>
    holds(to, after) && (from === undefined || from === to || textAt(analysis, from) === undefined);
  // An editor may have dropped its unsaved part of the change.
  const left = entry.changes.filter((change) => isAsAfter(change) || !isAsAfter(reversed(change)));
  if (left.length === 0) throw new Failure('stale', `The change ${id} has been undone already.`);
  const changed = left
    .filter((change) => !isAsAfter(change))
    .map(({ from, to }) => workspace.display(to ?? from ?? ''));
  if (changed.length > 0) throw new Failure('stale', `Changed since: ${changed.join(', ')}. Nothing was undone.`);
  return left.map(reversed);
}
