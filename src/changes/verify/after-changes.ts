import type { Analysis } from '../../analysis/core/analysis.js';
import { parseEdited } from '../../analysis/core/outline.js';
import { Project } from '../../syntax/index/project.js';
import { Resolver } from '../../syntax/resolve/resolver.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { SourceFile } from '../../workspace/text/source-file.js';

/** The file as it would parse with this text. Several checks of one edit need that, and share one parse. */
export const parsedWith = (analysis: Analysis, file: SourceFile, text: string) =>
  analysis.once('edited', `${file.path}\0${text}`, () => parseEdited(analysis, file, text));

/** The workspace as syntax would see it once the changes are written. Neither the disk nor a server hears of them. */
export function afterChanges(analysis: Analysis, changes: readonly FileChange[]) {
  const { snapshot, resources } = analysis;
  const files = new Map<string, SourceFile | undefined>();
  for (const { from } of changes) if (from !== undefined) files.set(from, undefined);
  for (const { from, to, after } of changes)
    if (to !== undefined) files.set(to, new SourceFile(to, after, snapshot.file(from ?? to)?.origin));
  const project = new Project(snapshot.with(files), resources.index);
  return { project, resolver: new Resolver(project) };
}
