import path from 'node:path';
import { entriesOf, statOf, subfoldersOf } from '../../workspace/paths.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Profile } from '../catalog/profile.js';
import { workspaceFolders } from '../process/default-replies.js';

/** How many folders deep a project is looked for below the root. */
const MARKER_DEPTH = 3;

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

/** The fields of `initialize` that name the root and the workspace folders. */
export function foldersFor(profile: Profile, workspace: Workspace) {
  const projects = profile.foldersAtMarkers ? workspace.folders.flatMap((folder) => projectsIn(folder, profile)) : [];
  const [root = workspace.root] = projects;
  return {
    rootPath: root,
    rootUri: workspace.uriOf(root),
    workspaceFolders: workspaceFolders(workspace, projects.length > 0 ? projects : undefined),
  };
}
