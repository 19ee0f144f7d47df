import { analyse, type Analysis, type Resources } from '../analysis/core/analysis.js';
import { findCursor } from '../analysis/locate/cursors.js';
import { findPreview } from '../changes/write/previews.js';
import { groupBy, isPresent } from '../base/collections.js';
import type { Locate } from '../protocol/locate.js';
import type { Request } from '../requests/runtime/define.js';
import { parseParams } from '../requests/runtime/params.js';
import { appliedChanges, type FileChange } from '../workspace/state/journal.js';
import { statOf } from '../workspace/paths.js';

const SECONDS = 20;

/** The files that a request is about; none if it is about the whole workspace, and undefined if its symbol is unknown here. It asks no server. */
async function subjectsOf(analysis: Analysis, params: Record<string, unknown>): Promise<string[] | undefined> {
  const { workspace } = analysis.resources;
  const where = (params.locate ?? params.source ?? params.target) as Locate | undefined;
  const named = where?.file_path ?? ((params.file_path ?? params.path) as string | undefined);
  if (named !== undefined) return statOf(workspace.resolve(named))?.isDirectory() ? [] : [workspace.resolve(named)];
  const [cursor, rename, action, undo] = [
    where?.cursor_id ?? params.cursor_id,
    params.rename_id,
    params.action_id,
    params.undo_id,
  ];
  const changed = (changes: readonly FileChange[] = []) => changes.map(({ from, to }) => to ?? from).filter(isPresent);
  if (typeof cursor === 'string')
    return findCursor(analysis, cursor)
      .trail.slice(-1)
      .map(({ file }) => file);
  if (typeof rename === 'string') return [findPreview(analysis, 'rename', rename).file];
  if (typeof action === 'string') return changed(findPreview(analysis, 'action', action).changes);
  if (typeof undo === 'string') return changed(appliedChanges(workspace.root).get(undo)?.changes);
  const name =
    where?.scope && 'symbol_path' in where.scope ? where.scope.symbol_path.at(-1)?.replace(/\[\d+\]$/, '') : undefined;
  if (name === undefined) return [];
  const homes = await analysis.project.declaring(undefined, name);
  return homes.length > 0 ? homes.map(({ path }) => path) : undefined;
}

/** See `Engine.suitability`. An editor often runs one proxy for each language, and a request should go to the right one. */
export async function suitability(resources: Resources, request: Request | undefined, raw: unknown): Promise<number> {
  const { workspace, servers, index } = resources;
  const judge = async (analysis: Analysis) => {
    const subjects = request ? await subjectsOf(analysis, parseParams(request, raw, resources)) : [];
    const familyOf = (file: string) => index.languages.familyOf(file);
    // Another session may have the symbol in text that is not saved.
    if (!subjects) return 0.5;
    if (subjects.some((file) => workspace.buffers.has(file))) return 2;
    if (subjects.length > 0)
      return Number(!servers.isRelayed || subjects.some((file) => servers.serves(familyOf(file))));
    if (workspace.buffers.paths().some((file) => workspace.isUnsaved(file))) return 2;
    const [commonest] = [
      ...groupBy((await analysis.snapshot.paths()).map(familyOf).filter(isPresent), (family) => family).values(),
    ].sort((a, b) => b.length - a.length);
    return Number(!servers.isRelayed || servers.serves(commonest?.[0]));
  };
  const caller = { cancellation: new AbortController().signal, progress() {} };
  // Any session can explain a bad request.
  return request
    ? analyse(resources, caller, SECONDS, judge).then(
        ({ value }) => value,
        () => 1,
      )
    : 0;
}
