import { isUtf8 } from 'node:buffer';
import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { readStored } from '../../workspace/state/files.js';
import { reread, type FileChange } from '../../workspace/state/journal.js';
import { digest, Records, STATE_ADVICE } from '../../workspace/state/records.js';
import { codecOf, standardName } from '../../workspace/text/codecs.js';
import { rewrite, type Content } from '../../workspace/text/encode.js';
import type { ActionCommand } from '../plan/actions.js';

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
  /** Version 0.1.0 kept neither of these. */
  confirmations?: string[];
  command?: ActionCommand;
  isByCommand?: true;
}

type Preview = RenamePreview | ActionPreview;

const previewsOf = ({ resources }: Analysis) =>
  new Records<Preview>(`previews/${digest(resources.workspace.root, 16)}`, 1);

/** Previews are kept on disk, so that an id from one call works in the next process. */
export function keepPreview(analysis: Analysis, preview: Preview): string {
  const [id, previews] = [digest(preview), previewsOf(analysis)];
  try {
    previews.set(id, preview);
    previews.keepNewest(limits.previews);
  } catch (error) {
    throw new Failure('unsupported', `The preview cannot be kept: ${messageOf(error)}. ${STATE_ADVICE}`);
  }
  return id;
}

export function findPreview<Kind extends Preview['kind']>(analysis: Analysis, kind: Kind, id: string) {
  const preview = previewsOf(analysis).get(id);
  if (preview?.kind === kind) return inCurrentTexts(preview) as Extract<Preview, { kind: Kind }>;
  throw new Failure('not_found', `There is no ${kind} ${id} in this workspace; old ones expire. Preview it again.`);
}

/** The file's content, if version 0.1.0 read it as Latin-1 for want of knowing its encoding. */
function misread(file: string | undefined): Content | undefined {
  const content = file === undefined ? undefined : readStored(file);
  if (!content || isUtf8(content.bytes) || content.encoding.byteOrderMark) return undefined;
  const { name } = content.encoding;
  return name === 'utf-8' || name === 'windows-1252' || standardName(name) === undefined ? content : undefined;
}

/** A preview with the texts and offsets that this version reads. */
function inCurrentTexts(preview: Preview): Preview {
  if (preview.kind === 'rename') {
    const content = misread(preview.file);
    if (!content || content.text.startsWith(preview.oldName, preview.start)) return preview;
    const start = codecOf(content.encoding.name)?.decode(content.bytes.subarray(0, preview.start)).length;
    return { ...preview, start: start ?? preview.start };
  }
  const stored = { encoding: { name: 'latin1', byteOrderMark: false } };
  const changes = preview.changes.map((change) => {
    const content = misread(change.from);
    const isOld = content?.text !== change.before && content?.bytes.toString('latin1') === change.before;
    return isOld ? reread({ ...change, stored }) : change;
  });
  return { ...preview, changes };
}

/** A planned change with the texts that version 0.1.0 read, for comparing it with the digest of an old preview. */
export function inReleasedTexts(change: FileChange): FileChange {
  const content = misread(change.from);
  if (content?.text !== change.before) return change;
  const after = rewrite(content, change.after);
  if (typeof after === 'string') return change;
  return { ...change, before: content.bytes.toString('latin1'), after: after.toString('latin1') };
}

/** A refusal under `require_clean`. `data` goes to the caller with it. */
export const notClean = (reason: string, data: object = {}) =>
  new Failure('unsupported', `${reason} Nothing was changed, because of require_clean.`, { applied: false, ...data });

export const needsForce = (reason: string) =>
  new Failure('unsupported', `${reason} Nothing was changed. Pass force to go ahead.`, { needs_force: true });
