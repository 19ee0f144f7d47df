import fs from 'node:fs';
import path from 'node:path';
import { statOf } from './paths.js';

/** A folder inside the workspace that is under version control of its own. */
export interface Checkout {
  folder: string;
  kind: 'linked worktree' | 'submodule' | 'nested repository';
}

/** The checkout whose top is this very folder. */
export function checkoutAt(folder: string): Checkout | undefined {
  const marker = path.join(folder, '.git');
  const stat = statOf(marker) ?? statOf(path.join(folder, '.hg'));
  if (!stat) return undefined;
  const gitFolder = stat.isFile() ? gitFolderIn(marker) : undefined;
  if (gitFolder === undefined) return { folder, kind: 'nested repository' };
  // Only a worktree shares its repository through `commondir`. If the repository has moved, only the path tells.
  const isLinked = statOf(gitFolder)
    ? statOf(path.join(gitFolder, 'commondir')) !== undefined
    : path.basename(path.dirname(gitFolder)) === 'worktrees';
  return { folder, kind: isLinked ? 'linked worktree' : 'submodule' };
}

function gitFolderIn(marker: string): string | undefined {
  try {
    const named = /^gitdir: (.+)/.exec(fs.readFileSync(marker, 'utf8'))?.[1];
    return named && path.resolve(path.dirname(marker), named.trim());
  } catch {
    return undefined;
  }
}
