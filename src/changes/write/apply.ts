import { analyse, type Analysis } from '../../analysis/core/analysis.js';
import { isPresent } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import { plainText, someOf } from '../../base/markdown.js';
import { awaitsBuild } from '../../syntax/resolve/modules/built-copies.js';
import { canonical, statOf } from '../../workspace/paths.js';
import { readStored } from '../../workspace/state/files.js';
import { appliedChanges, composed, reread, reversed, type FileChange } from '../../workspace/state/journal.js';
import { transact } from '../../workspace/state/transaction.js';
import { requireWritable } from '../plan/writable.js';
import type { Renamed } from '../plan/plan.js';
import { watchFindings, type DiagnosticsDelta } from '../verify/diagnostics-delta.js';
import { editorStep } from './in-editor.js';
import { needsForce, notClean } from './previews.js';

const textAt = (analysis: Analysis, file: string) => analysis.snapshot.file(file)?.text ?? readStored(file)?.text;

export const pathsOf = (changes: readonly FileChange[]) =>
  changes.flatMap(({ from, to }) => (from === to ? [from] : [from, to])).filter(isPresent);

/** Throws unless the files may be written and are as they were when the change was planned. */
export function requireApplicable(analysis: Analysis, changes: readonly FileChange[]): void {
  const { workspace } = analysis.resources;
  for (const file of pathsOf(changes)) {
    // A folder on the way may have become a link since the change was planned.
    if (requireWritable(analysis, canonical(file)) !== file)
      throw new Failure('stale', `${workspace.display(file)} has become a link. Nothing was changed.`);
  }
  for (const { from, before, isFolder } of changes) {
    if (from !== undefined && !isFolder && textAt(analysis, from) !== before)
      throw new Failure('stale', `${workspace.display(from)} has changed since the preview. Nothing was written.`);
  }
}

/**
 * The one way in which lsap changes code: all files or none, on the disk or through the editor, and journalled.
 * It returns the undo id, which also takes back the change that this one `follows`.
 */
export async function writeChanges(analysis: Analysis, changes: readonly FileChange[], follows?: string) {
  const { workspace } = analysis.resources;
  requireApplicable(analysis, changes);
  analysis.commit();
  const isOpen = ({ from, to }: FileChange) => workspace.buffers.has(from ?? to ?? '');
  const onDisk = changes.filter((change) => !isOpen(change));
  const id = await transact(workspace, onDisk, editorStep(analysis, changes.filter(isOpen), pathsOf(onDisk)), follows);
  for (const checkout of pathsOf(changes).map((file) => analysis.snapshot.checkoutOf(file))) {
    if (checkout)
      analysis.report.remark(`Changed files of the ${checkout.kind} ${plainText(workspace.display(checkout.folder))}.`);
  }
  return id;
}

export interface Written {
  undo_id: string;
  changes: readonly FileChange[];
}

export interface ApplyOptions {
  /** This tells which findings are old ones under a new name. */
  renamed?: Renamed;
  /** It writes in place of `writeChanges`, and may write more or other changes. */
  write?: () => Promise<Written>;
  /** More files whose diagnostics are compared, for a `write` whose changes are not known beforehand. */
  watched?: readonly FileChange[];
  /** The change is meant to keep the code working, so it is taken back if it adds errors. */
  mustNotBreak?: boolean;
  /** It is taken back for any new error, even in place of an old one. */
  mustBeClean?: boolean;
}

/** Writes a change, and tells what it did to the diagnostics. */
export async function applyChanges(
  analysis: Analysis,
  changes: readonly FileChange[],
  { renamed, write, watched = [], mustNotBreak, mustBeClean = false }: ApplyOptions = {},
): Promise<Written & { delta: DiagnosticsDelta }> {
  requireApplicable(analysis, changes);
  const compare = await watchFindings(analysis, [...changes, ...watched], renamed);
  const written = write ? await write() : { undo_id: await writeChanges(analysis, changes), changes };
  const delta = await compare();
  if (mustNotBreak === true || mustBeClean) await takeBackIfBroken(analysis, written, delta, mustBeClean);
  return { ...written, delta };
}

/** Only a type checker sees some dependencies, such as that between two types which must have the same members. */
async function takeBackIfBroken(
  analysis: Analysis,
  { undo_id, changes }: Written,
  delta: DiagnosticsDelta,
  mustBeClean: boolean,
) {
  const { resources, caller, deadline, report } = analysis;
  const [introduced = [], resolved = []] = [delta.introduced, delta.resolved].map((findings) =>
    findings
      .filter(({ severity, reported }) => severity === 'Error' && reported)
      .filter(({ file }) => !pathsOf(changes).some((changed) => awaitsBuild(file.path, changed))),
  );
  // An old error may come back in other words.
  if (!introduced[0] || (!mustBeClean && introduced.length <= resolved.length)) return;
  try {
    await analyse(resources, caller, deadline.seconds, (later) => writeChanges(later, undoChanges(later, undo_id)));
  } catch (error) {
    report.gap(`The change adds errors, and could not be taken back. ${plainText(messageOf(error))}`);
    return;
  }
  const places = someOf([...new Set(introduced.map((one) => analysis.place(one)))]);
  const [message] = introduced[0].message.split('\n');
  throw (mustBeClean ? notClean : needsForce)(
    `The change was taken back, because the server then found errors at ${places} (${message ?? ''}).`,
  );
}

function journalledChanges(root: string, id: string): FileChange[] {
  const entry = appliedChanges(root).get(id);
  if (!entry) throw new Failure('not_found', `There is no change ${id} to undo in ${root}; old ones expire.`);
  const changes = entry.changes.map(reread);
  return entry.follows === undefined ? changes : composed(journalledChanges(root, entry.follows), changes);
}

/** The changes that take back an applied one. */
export function undoChanges(analysis: Analysis, id: string): FileChange[] {
  const { workspace } = analysis.resources;
  const changes = journalledChanges(workspace.root, id);
  const [sources, targets] = [new Set(changes.map(({ from }) => from)), new Set(changes.map(({ to }) => to))];
  /** `refilled` are the paths that one file leaves and another takes. */
  const isDone = ({ from, to, after, isFolder }: FileChange, refilled: Set<string | undefined>) => {
    const at = (file: string) => (isFolder ? (statOf(file)?.isDirectory() ? '' : undefined) : textAt(analysis, file));
    return (
      (to === undefined || at(to) === after) && (from === undefined || refilled.has(from) || at(from) === undefined)
    );
  };
  // An editor may have dropped its unsaved part of the change.
  const left = changes.filter((change) => isDone(change, targets) || !isDone(reversed(change), sources));
  const isUndone = changes.every((change) => isDone(reversed(change), sources));
  if (left.length === 0 || (isUndone && !changes.every((change) => isDone(change, targets))))
    throw new Failure('stale', `The change ${id} has been undone already.`);
  const changed = left
    .filter((change) => !isDone(change, targets))
    .map(({ from, to }) => workspace.display(to ?? from ?? ''));
  if (changed.length > 0) throw new Failure('stale', `Changed since: ${changed.join(', ')}. Nothing was undone.`);
  return left.map(reversed);
}
