import pLimit from 'p-limit';
import { Analysis, type Resources } from '../../analysis/core/analysis.js';
import { ResultCache } from '../../analysis/core/result-cache.js';
import { orAbort } from '../../base/async.js';
import { getOrCreate } from '../../base/collections.js';
import { PrivateServers } from '../../servers/select/private-servers.js';
import { NO_SERVERS } from '../../servers/select/server-set.js';
import { Buffers } from '../../workspace/buffers.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';

/** A view of the workspace whose unsaved text is the text on trial, with the only servers that get that text. */
interface Stage {
  workspace: Workspace;
  servers: PrivateServers;
  oneAtATime: ReturnType<typeof pLimit>;
}

const stages = new WeakMap<Resources, Stage>();
const trials = new WeakSet<Analysis>();

function stageFor({ workspace: real, servers, index }: Resources): Stage {
  // It shares the folders, the listing and the disk with the real workspace, and follows their changes.
  const workspace = Object.create(real, {
    buffers: { value: new Buffers() },
    scratch: { value: new Map() },
  }) as Workspace;
  return { workspace, servers: new PrivateServers(servers, workspace, index.languages), oneAtATime: pLimit(1) };
}

/** Gives the stage the editor's unsaved text with the changes over it. Returns the changed files by path. */
function setStage({ resources, languages }: Analysis, { workspace }: Stage, changes: readonly FileChange[]) {
  const { workspace: real } = resources;
  const { buffers } = workspace;
  const files = changes.filter(({ isFolder }) => !isFolder);
  const texts = new Map<string, string | undefined>();
  for (const { from } of files) if (from !== undefined) texts.set(from, undefined);
  for (const { to, after } of files) if (to !== undefined) texts.set(to, after);
  const unsaved = real.buffers.paths().filter((path) => real.isUnsaved(path) && !texts.has(path));

  for (const { uri } of buffers.documents()) buffers.close(uri);
  // A server cannot be told that a file on the disk is gone, so it is told that the file is empty.
  for (const [path, text = ''] of [
    ...unsaved.map((path) => [path, real.buffers.file(path)?.text] as const),
    ...texts,
  ]) {
    const languageId = languages.idOf(new SourceFile(path, text, real.buffers.file(path)?.origin)) ?? 'plaintext';
    buffers.open({ uri: real.uriOf(path), languageId, version: buffers.revision, text });
  }
  return new Map(Array.from(texts, ([path, text]) => [path, text === undefined ? undefined : buffers.file(path)]));
}

/**
 * Runs `work` on the workspace as it would be after the changes. Neither the disk, the editor nor a server that others
 * use hears of them. What `work` reports becomes part of the answer of `analysis`.
 */
export function inTrial<T>(
  analysis: Analysis,
  changes: readonly FileChange[],
  work: (later: Analysis) => Promise<T>,
  { withServers = true } = {},
): Promise<T> {
  const { resources, deadline, caller, report, snapshot } = analysis;
  const stage = getOrCreate(stages, resources, () => stageFor(resources));
  const attempt = async () => {
    deadline.signal.throwIfAborted();
    const proposed = setStage(analysis, stage, changes);
    const servers = withServers ? stage.servers : NO_SERVERS;
    const own = { workspace: stage.workspace, index: resources.index, servers, memory: new ResultCache() };
    const later = new Analysis(own, deadline, caller, proposed);
    trials.add(later);
    try {
      return await orAbort(work(later), deadline.signal);
    } finally {
      const { account } = later.report;
      report.include(later.report.meta);
      if (account === 'missing') report.needsAccount();
      else if (account !== 'not needed') report.restsOn(account);
      const missed = [...later.snapshot.skipped].filter(([path]) => later.report.misses(path));
      for (const [path, reason] of missed) snapshot.skipped.set(path, reason);
      if (missed.length > 0) report.hasReach(() => true);
      // The request runs again if one of these changes meanwhile.
      for (const [path] of later.snapshot.usedFiles) snapshot.file(path);
    }
  };
  return stage.oneAtATime(() => stage.servers.use(attempt));
}

/** Runs `work` on the present text, with servers that nobody else uses. */
export const privately = <T>(analysis: Analysis, work: (own: Analysis) => Promise<T>) =>
  trials.has(analysis) ? work(analysis) : inTrial(analysis, [], work);
