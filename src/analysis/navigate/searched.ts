import path from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { nearestWith, statOf } from '../../workspace/paths.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import type { ServerView } from '../core/server-view.js';

/** `.spec.ts`, or `_test.go`: what projects include and exclude files by, besides their folders. */
const ENDING = /(_test)?\..*$/;

/**
 * Whether the server has shown that it searched a file, and its types leave no name there undecided. It has when it
 * reported a place in the same project, below the same top folder, in a file with the same ending.
 */
export function searchedTest(server: ServerView | undefined, reported: readonly Span[]): (file: SourceFile) => boolean {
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
    return part === '' ? file.path : `${part} ${ENDING.exec(path.basename(file.path))?.[0] ?? ''}`;
  };
  const searched = new Set(reported.map(({ file }) => partOf(file)));
  // A server that watches the disk by itself hears of a write only after a while.
  const mayBeUnseen = (file: SourceFile) =>
    !server.profile.readsFileEvents && (statOf(file.path)?.ctimeMs ?? Infinity) >= server.startedAt;
  const verdicts = new Map<SourceFile, boolean>();
  return (file) => getOrCreate(verdicts, file, () => searched.has(partOf(file)) && !mayBeUnseen(file));
}
