import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { pacer } from '../../base/async.js';
import { hasReliableStamp, stampOf } from '../../workspace/paths.js';
import type { RequestContext } from './context.js';

/** Entries expire because some changes go unnoticed, such as those to an installed library. */
const BOUNDS = { maxSize: 20_000, ttl: 60_000 };

/** Results that outlive their request, for as long as no file and no server has changed. */
export class ResultCache {
  private state: string | undefined;
  private isFirst = true;
  private entries = new LRUCache<string, object>(BOUNDS);

  /** The entries that hold for the workspace as this request sees it. */
  async entriesFor(analysis: RequestContext): Promise<LRUCache<string, object>> {
    // Many processes answer only once, and without a watcher the state takes a scan.
    const isWasted = this.isFirst && analysis.resources.workspace.listings.revision === undefined;
    this.isFirst = false;
    const state = isWasted ? undefined : await stateOf(analysis);
    if (state === undefined || state !== this.state) this.entries = new LRUCache(BOUNDS);
    this.state = state;
    return this.entries;
  }
}

/** A key for the state of the files and servers. Undefined if they could change without changing the key. */
async function stateOf(analysis: RequestContext): Promise<string | undefined> {
  const { workspace, servers } = analysis.resources;
  const files = await analysis.snapshot.paths();
  const disk = workspace.listings.revision ?? (await hashOfTimestamps(analysis, files));
  // A server that is not in the catalog may finish loading without saying so.
  if (disk === undefined || servers.running.some(({ profile }) => profile.commands.length === 0)) return undefined;
  const running = servers.running.map(({ restarts, readiness, state }) => [restarts, readiness.loads, state]);
  return JSON.stringify([disk, workspace.buffers.revision, workspace.outsideChanges, workspace.folders, running]);
}

/** Any file may hold a name. Undefined if one was written too recently for its timestamp to be trusted. */
async function hashOfTimestamps({ snapshot }: RequestContext, files: readonly string[]) {
  const pace = pacer(snapshot.signal);
  const hash = createHash('sha1');
  for (const file of files) {
    const stat = snapshot.workspace.stat(file);
    if (stat && !hasReliableStamp(stat)) return undefined;
    hash.update(stat ? `${file} ${stampOf(stat)}` : file);
    const pause = pace();
    if (pause) await pause;
  }
  return hash.digest('hex');
}
