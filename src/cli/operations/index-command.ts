import { analyse, type Resources } from '../../analysis/core/analysis.js';
import { cancelled } from '../../base/errors.js';
import { plural } from '../../base/markdown.js';
import { loadSettings } from '../../config/settings.js';
import { ownEngine } from '../../session/engine.js';
import { onTermination } from '../../session/lifetime.js';
import type { RouterOptions } from '../../session/router.js';
import { FACTS_PREFIX } from '../../syntax/index/facts-cache.js';
import { Store } from '../../workspace/cache/store.js';
import { UsageError, type Values } from '../options.js';
import { print } from '../print.js';
import { progressBar, startProgress } from '../progress.js';

const STATS_SECONDS = 3600;

const megabytes = (bytes: number) => `${(bytes / 1024 / 1024).toFixed(1)} MB`;

export async function indexCommand(place: RouterOptions, values: Values): Promise<number> {
  const { root, overrides } = place;
  if (values.clear && values.stats) throw new UsageError('Give --clear or --stats, not both.');
  if (values.clear) return clear(Store.shared());
  const settings = await loadSettings(root, overrides);
  const { resources } = (await ownEngine(root, settings)).engine;
  for (const warning of settings.warnings) place.warn(warning);
  return values.stats ? printStats(resources, values.json === true) : build(resources, values.json === true);
}

async function clear(store: Store): Promise<number> {
  const bytes = store.bytesOnDisk;
  store.clear();
  await print(`Removed the index of all workspaces, ${megabytes(bytes)} in ${store.file}.`);
  return 0;
}

async function statsOf(resources: Resources) {
  const { store } = resources.index;
  const caller = { cancellation: new AbortController().signal, progress: () => {} };
  const { value } = await analyse(resources, caller, STATS_SECONDS, async ({ project, snapshot }) => {
    const files = (await snapshot.paths()).length;
    return { files, indexed_files: files - (await project.coverage()).unindexed.length };
  });
  const stored = { stored_parses: store.count(FACTS_PREFIX), bytes: store.bytesOnDisk, limit_bytes: store.limitBytes };
  return { root: resources.workspace.root, ...value, file: store.file, ...stored, problem: store.problem ?? null };
}

async function printStats(resources: Resources, asJson: boolean): Promise<number> {
  const stats = await statsOf(resources);
  const lines = [
    `Workspace: ${stats.root}`,
    `Up to date: ${stats.indexed_files} of ${plural(stats.files, 'file')}`,
    `Cache: ${stats.file}`,
    `Size: ${megabytes(stats.bytes)} of at most ${megabytes(stats.limit_bytes)}, with ${plural(stats.stored_parses, 'parsed file')} from all workspaces`,
    ...(stats.problem === null ? [] : [`The cache is not in use: ${stats.problem}.`]),
  ];
  await print(asJson ? JSON.stringify(stats, null, 2) : lines.join('\n'));
  return 0;
}

async function build(resources: Resources, asJson: boolean): Promise<number> {
  const { index, workspace } = resources;
  const { store } = index;
  const unstored = (problem: string) => new Error(`The index cannot be stored in ${store.file}: ${problem}.`);
  const refusal = store.refusal();
  if (refusal !== undefined) throw unstored(refusal);
  const [controller, progress, began] = [new AbortController(), startProgress(), performance.now()];
  let interrupted: number | undefined;
  onTermination((status) => {
    interrupted = status;
    controller.abort(cancelled());
  });
  const { signal } = controller;
  try {
    const { total, parsed, failed } = await index.build({
      scope: 'everything',
      signal,
      onProgress: ({ done, total }) => progress.update(`${progressBar(done, total)} ${done} of ${total} files`),
    });
    progress.stop();
    const problem = store.settle();
    if (problem !== undefined) throw unstored(problem);
    const seconds = Math.round((performance.now() - began) / 100) / 10;
    const skipped = Array.from(failed, ([file, reason]) => ({ path: workspace.display(file), reason }));
    const lines = [
      `Indexed ${plural(total, 'file')} in ${seconds} s, of which ${parsed} needed parsing. The cache holds ${megabytes(store.bytesOnDisk)}.`,
      ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}.`),
      ...(store.hasEvicted
        ? ['The cache is at its limit, so older entries were removed. LSAP_CACHE_MEGABYTES raises it.']
        : []),
    ];
    await print(asJson ? JSON.stringify({ files: total, parsed, seconds, skipped }, null, 2) : lines.join('\n'));
    return 0;
  } catch (error) {
    if (interrupted !== undefined) return interrupted;
    throw error;
  } finally {
    progress.stop();
  }
}
