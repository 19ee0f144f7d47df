import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { digest, Records, STATE_ADVICE } from '../../workspace/state/records.js';

/** A rename is planned again when it is applied, since a new use of the symbol makes the preview stale. */
export interface RenamePreview {
  kind: 'rename';
  file: string;
  start: number;
  oldName: string;
  newName: string;
  /** Of the plan that was shown. */
  digest: string;
}

export interface ActionPreview {
  kind: 'action';
  title: string;
  actionKind: string;
  changes: FileChange[];
}

type Preview = RenamePreview | ActionPreview;

const previewsOf = ({ resources }: Analysis) =>
  new Records<Preview>(`previews/${digest(resources.workspace.root, 16)}`, 1);

/** Previews are kept on disk, so that an id from one call works in the next process. */
export function keepPreview(analysis: Analysis, preview: Preview): string {
  const [id, previews] = [digest(preview), previewsOf(analysis)];
  try {
    previews.set(id, preview);
  } catch (error) {
    throw new Failure('unsupported', `The preview cannot be kept: ${messageOf(error)}. ${STATE_ADVICE}`);
  }
  previews.keepNewest(limits.previews);
  return id;
}

export function findPreview<Kind extends Preview['kind']>(analysis: Analysis, kind: Kind, id: string) {
  const preview = previewsOf(analysis).get(id);
  if (preview?.kind === kind) return preview as Extract<Preview, { kind: Kind }>;
  throw new Failure('not_found', `There is no ${kind} ${id} in this workspace; old ones expire. Preview it again.`);
}

export const needsForce = (reason: string) =>
  new Failure('unsupported', `${reason} Nothing was changed. Pass force to go ahead.`, { needs_force: true });
