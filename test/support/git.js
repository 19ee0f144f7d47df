import { execFileSync } from 'node:child_process';
import { project } from './fixture.js';

const SETTINGS = ['user.name=a', 'user.email=a@example.com', 'commit.gpgsign=false', 'protocol.file.allow=always'];

export const git = (cwd, ...words) =>
  String(execFileSync('git', [...SETTINGS.flatMap((one) => ['-c', one]), ...words], { cwd, stdio: 'pipe' }));

/** Makes a folder a repository, with all that is not ignored in one commit. */
export function committed(root, ...flags) {
  for (const words of [
    ['init', ...flags],
    ['add', '.'],
    ['commit', '-m', 'Start'],
  ])
    git(root, ...words);
  return root;
}

export const repository = (context, files, ...flags) => committed(project(context, files), ...flags);
