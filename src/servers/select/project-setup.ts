import path from 'node:path';
import { entriesOf, statOf } from '../../workspace/paths.js';
import { stateFolder } from '../../workspace/state/folder.js';
import { digest } from '../../workspace/state/records.js';
import type { Workspace } from '../../workspace/workspace.js';
import { profileOfCommand } from '../catalog/catalog.js';
import type { Profile } from '../catalog/profile.js';
import { workspaceFolders } from '../process/default-replies.js';

// What some servers must be told about the project before they can serve it.

const BUILD_FOLDERS = /^(_?build.*|out|cmake-build-.*|\.build|bin|obj|target|debug|release)$/i;
const DATABASE = 'compile_commands.json';
const MARKER_DEPTH = 3;

const subfoldersOf = (folder: string) =>
  entriesOf(folder)
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => path.join(folder, name));

/** The newest compilation database in a build folder or one below it, unless the root has one. */
function compilationFolder(root: string): string | undefined {
  const timeOf = (folder: string) => statOf(path.join(folder, DATABASE))?.mtimeMs ?? 0;
  const builds = subfoldersOf(root).filter((folder) => BUILD_FOLDERS.test(path.basename(folder)));
  const found = [...builds, ...builds.flatMap(subfoldersOf)].filter(timeOf);
  return timeOf(root) ? undefined : found.sort((a, b) => timeOf(b) - timeOf(a))[0];
}

/** The command with the arguments that depend on the workspace, unless the user has given those. */
export function withProjectArguments(command: readonly string[], root: string): readonly string[] {
  const name = profileOfCommand(command)?.name;
  const lacks = (flag: RegExp) => !command.some((word) => flag.test(word));
  if (name === 'jdtls' && lacks(/^-data$/))
    return [...command, '-data', path.join(stateFolder(), 'jdtls', digest(root, 16))];
  const folder = name === 'clangd' && lacks(/^--?compile-commands-dir/) ? compilationFolder(root) : undefined;
  return folder === undefined ? command : [...command, `--compile-commands-dir=${folder}`];
}

export const hasMarker = (folder: string, { rootMarkers = [] }: Profile) =>
  rootMarkers.some((marker) =>
    marker.includes('*')
      ? entriesOf(folder).some(({ name }) => name.endsWith(marker.replace('*', '')))
      : statOf(path.join(folder, marker)),
  );

function projectsIn(folder: string, profile: Profile, depth = MARKER_DEPTH): string[] {
  if (hasMarker(folder, profile)) return [folder];
  const isOwn = (inner: string) =>
    !/^(\.|(node_modules|vendor|testdata|target)$)/.test(path.basename(inner)) && !statOf(path.join(inner, '.git'));
  return depth === 0
    ? []
    : subfoldersOf(folder)
        .filter(isOwn)
        .flatMap((inner) => projectsIn(inner, profile, depth - 1));
}

/** The folder fields of `initialize`. */
export function foldersFor(profile: Profile, workspace: Workspace) {
  const projects = profile.foldersAtMarkers ? workspace.folders.flatMap((folder) => projectsIn(folder, profile)) : [];
  const [root = workspace.root] = projects;
  return {
    rootPath: root,
    rootUri: workspace.uriOf(root),
    workspaceFolders: workspaceFolders(workspace, projects.length > 0 ? projects : undefined),
  };
}
