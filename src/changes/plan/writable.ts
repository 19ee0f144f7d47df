import type { Analysis } from '../../analysis/core/analysis.js';
import { Failure } from '../../base/errors.js';

/** Only the project's own files may be written: no library, `.git` or linked worktree, and nothing beyond a link that leads out. */
export function requireWritable(analysis: Analysis, file: string | undefined, shownAs = file): string {
  if (file !== undefined && !analysis.snapshot.isExternal(file)) return file;
  const isInWorktree = file !== undefined && analysis.snapshot.worktreeOf(file) !== undefined;
  const where = isInWorktree ? 'in a linked worktree' : 'not part of the workspace';
  throw new Failure(
    'outside_workspace',
    `The change reaches ${shownAs ?? ''}, which is ${where}. It is refused whole.`,
  );
}
