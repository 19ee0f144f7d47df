import os from 'node:os';
import path from 'node:path';
import { absoluteEntries } from '../base/programs.js';
import { ancestors, canonical, isWithin, statOf } from './paths.js';
import { ROOT_MARKERS } from './root.js';

/** Whether the file, or what it links to, is below the root. The home folder holds the user's own programs. */
export const isInProject = (root: string, file: string) =>
  root !== os.homedir() &&
  root !== path.parse(root).root &&
  [path.resolve(file), canonical(file)].some((spelling) => isWithin(root, spelling));

/** The outermost repository or project around a folder. A workspace may be only one part of what was downloaded. */
function outermostProject(folder: string): string {
  const isProject = (outer: string) =>
    ![os.homedir(), os.tmpdir()].some((shared) => isWithin(outer, canonical(shared))) &&
    ROOT_MARKERS.some((marker) => statOf(path.join(outer, marker)));
  return [...ancestors(folder)].findLast(isProject) ?? folder;
}

/** Tells what may have come with a workspace from what the user installed. */
export class ProjectBoundary {
  private readonly projects: string[];

  constructor(readonly folders: readonly string[]) {
    this.projects = folders.map(outermostProject);
  }

  /** A relative path counts as inside, since a server's tools run in the project's folders. */
  contains(file: string): boolean {
    return !path.isAbsolute(file) || this.projects.some((project) => isInProject(project, file));
  }

  /** The entries of a list such as PATH that lie outside. */
  entriesOutside(list: string | undefined): string[] {
    return absoluteEntries(list).filter((entry) => !this.contains(entry));
  }
}
