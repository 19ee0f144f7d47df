import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { nearestWith, statOf } from '../../workspace/paths.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { conventionsOf } from '../core/conventions.js';
import type { ServerView } from '../core/server-view.js';

/**
 * The part of a file's name by which projects include and exclude it, besides its folder. Examples are `.spec.ts` and
 * `_test.go`.
 */
function endingOf(analysis: Analysis, file: SourceFile): string {
  const { separateBuildSuffix = '' } = conventionsOf(analysis, file);
  return new RegExp(`(${separateBuildSuffix})?\\..*$`).exec(path.basename(file.path))?.[0] ?? '';
}

/**
 * Returns a test of whether the server has searched a file for references, so that a name it left out there is no use.
 * That takes a server with full types, and a reported place in the same project, below the same top folder, in a file
 * with the same ending.
 */
export function searchedByServer(
  analysis: Analysis,
  server: ServerView | undefined,
  reported: readonly Span[],
): (file: SourceFile) => boolean {
  if (!server?.profile.typed) return () => false;
  const { projectFiles = [] } = server.profile;
  const parts = new Map<string, string>();
  const partOf = (file: SourceFile) => {
    const folder = path.dirname(file.path);
    const part = getOrCreate(parts, folder, () => {
      const project = nearestWith(folder, projectFiles);
      return project === undefined
        ? ''
        : path.join(project, path.relative(project, folder).split(path.sep, 1)[0] ?? '');
    });
    // Outside any project, a server sees little more than the files that are open.
    return part === '' ? file.path : `${part} ${endingOf(analysis, file)}`;
  };
  const searched = new Set(reported.map(({ file }) => partOf(file)));
  // A server that watches the disk by itself hears of a write only after a while.
  const mayBeUnseen = (file: SourceFile) =>
    !server.profile.readsFileEvents && (statOf(file.path)?.ctimeMs ?? Infinity) >= server.startedAt;
  const verdicts = new Map<SourceFile, boolean>();
  return (file) => getOrCreate(verdicts, file, () => searched.has(partOf(file)) && !mayBeUnseen(file));
}
