import path from 'node:path';
import { gitFolderOf, trackedAt } from './git-index.js';
import { nearestWith, statOf } from './paths.js';

/** A folder inside the workspace that is under version control of its own. */
export interface Checkout {
  folder: string;
  kind: 'linked worktree' | 'submodule' | 'nested repository';
}

/** The checkout whose top is this very folder. */
export function checkoutAt(folder: string): Checkout | undefined {
  const stat = statOf(path.join(folder, '.git')) ?? statOf(path.join(folder, '.hg'));
  if (!stat) return undefined;
  const gitFolder = stat.isFile() ? gitFolderOf(folder) : undefined;
  // A clone that was added as a submodule keeps its own `.git` folder.
  if (gitFolder === undefined)
    return { folder, kind: tracking(folder)?.isSubmodule ? 'submodule' : 'nested repository' };
  // Only a worktree shares its repository through `commondir`. If the repository has moved, only the path tells.
  const isLinked = statOf(gitFolder)
    ? statOf(path.join(gitFolder, 'commondir')) !== undefined
    : path.basename(path.dirname(gitFolder)) === 'worktrees';
  return { folder, kind: isLinked ? 'linked worktree' : 'submodule' };
}

/** What the repository around a path tracks there. */
export function tracking(file: string) {
  const top = nearestWith(path.dirname(file), ['.git']);
  return top === undefined ? undefined : trackedAt(top, file);
}
