import path from 'node:path';
import { statOf, subfoldersOf } from '../../workspace/paths.js';
import type { Profile } from './profile.js';

const BUILD_FOLDERS = /^(_?build.*|out|cmake-build-.*|\.build|bin|obj|target|debug|release)$/i;

/** The folder of the newest compilation database in a build folder or one below it, unless the root has one. */
function compilationFolder(root: string): string | undefined {
  const timeOf = (folder: string) => statOf(path.join(folder, 'compile_commands.json'))?.mtimeMs ?? 0;
  const builds = subfoldersOf(root).filter((folder) => BUILD_FOLDERS.test(path.basename(folder)));
  const found = [...builds, ...builds.flatMap(subfoldersOf)].filter(timeOf);
  return timeOf(root) ? undefined : found.sort((a, b) => timeOf(b) - timeOf(a))[0];
}

export const clangd: Profile = {
  name: 'clangd',
  install: "Install your system's clangd or LLVM package.",
  rootMarkers: ['compile_commands.json', 'compile_flags.txt', '.clangd'],
  commands: [['clangd'], ...[22, 21, 20, 19, 18, 17, 16, 15, 14].map((version) => [`clangd-${version}`])],
  signature: /"name":"clangd"/,
  languageIds: ['c', 'cpp', 'objective-c', 'objective-cpp'],
  checksSyntax: true,
  loadingProgress: /backgroundIndexProgress/,
  editCommands: /^clangd\.apply(Fix|Tweak)$/,
  projectArguments(command, root) {
    const folder = command.some((word) => /^--?compile-commands-dir/.test(word)) ? undefined : compilationFolder(root);
    return folder === undefined ? [] : [`--compile-commands-dir=${folder}`];
  },
  loads:
    'It gives clang the flags in `compile_commands.json`, `compile_flags.txt` and `.clangd`. Its authors do not consider clang safe on untrusted code, and their own editor extension does not start it there.',
};
