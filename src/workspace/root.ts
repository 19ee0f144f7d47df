import os from 'node:os';
import path from 'node:path';
import { canonical, nearestWith, statOf, subfoldersOf } from './paths.js';

const REPOSITORY_MARKERS = ['.git', '.hg', '.jj'];
const PROJECT_MARKERS = [
  'package.json',
  'tsconfig.json',
  'jsconfig.json',
  'pyproject.toml',
  'setup.py',
  'setup.cfg',
  'pyrightconfig.json',
  'go.work',
  'go.mod',
  'Cargo.toml',
  'compile_commands.json',
  'pom.xml',
  'settings.gradle',
  'settings.gradle.kts',
  'composer.json',
  'Gemfile',
];

/** What marks a workspace's root, best first. */
export const ROOT_MARKERS = [...REPOSITORY_MARKERS, ...PROJECT_MARKERS];

/** The repository around `folder`, so that sibling packages are seen; else the nearest project. */
export function findRoot(folder: string): string | undefined {
  // A home folder under version control holds dotfiles, and is no workspace.
  return [REPOSITORY_MARKERS, PROJECT_MARKERS]
    .map((markers) => nearestWith(folder, markers))
    .find((root) => root !== undefined && root !== os.homedir());
}

/** Whether several repositories lie in this folder or in its subfolders. The home and temporary folders hold unrelated ones. */
export function holdsRepositories(folder: string): boolean {
  if ([os.homedir(), os.tmpdir(), path.parse(folder).root].map(canonical).includes(folder)) return false;
  const isRepository = (inner: string) => REPOSITORY_MARKERS.some((marker) => statOf(path.join(inner, marker)));
  const visibleIn = (outer: string) => subfoldersOf(outer).filter((inner) => !path.basename(inner).startsWith('.'));
  const candidates = visibleIn(folder).flatMap((inner) => (isRepository(inner) ? inner : visibleIn(inner)));
  return candidates.filter(isRepository).length > 1;
}
