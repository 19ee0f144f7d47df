import { pacer } from '../../base/async.js';
import { stampOf } from '../../workspace/paths.js';
import type { Workspace } from '../../workspace/workspace.js';

/** LSP's `FileChangeType`. */
export const FileChange = { created: 1, changed: 2, deleted: 3 } as const;

export interface Change {
  path: string;
  type: (typeof FileChange)[keyof typeof FileChange];
}

/** File times come from a coarser clock than `Date.now`, and may lag it by this much. */
const CLOCK_TICK_MS = 20;

/**
 * Finds what changed on disk since a server was last told. It compares file times on request, because a watcher's
 * events can arrive after the question that depends on them.
 */
export class DiskChanges {
  private seen: { revision: number | undefined; paths: readonly string[] } | undefined;
  private stamps: Map<string, string> | undefined;

  /** `lastScan` starts as the time at which the server started. */
  constructor(
    private lastScan: number,
    private readonly workspace: Workspace,
  ) {}

  /** Call one at a time, and tell the server of every change returned. */
  async since(paths: readonly string[], matters: (path: string) => boolean): Promise<Change[]> {
    const { revision } = this.workspace.listings;
    if (revision !== undefined && revision === this.seen?.revision && paths === this.seen.paths) return [];
    this.seen = { revision, paths };
    const pace = pacer();
    const now = Date.now();
    const stamps = new Map<string, string>();
    const changes: Change[] = [];
    for (const path of paths) {
      const pause = pace();
      if (pause) await pause;
      const stat = matters(path) ? this.workspace.stat(path) : undefined;
      if (!stat) continue;
      const stamp = stampOf(stat);
      stamps.set(path, stamp);
      // A write in the same tick as the last scan leaves the stamp as it was.
      const isRecent = stat.ctimeMs >= this.lastScan - CLOCK_TICK_MS && stat.ctimeMs <= Date.now() + 1;
      const known = this.stamps?.get(path);
      const isNew = this.stamps ? known === undefined : isRecent;
      if (isNew) changes.push({ path, type: FileChange.created });
      else if (isRecent || (known !== undefined && known !== stamp)) changes.push({ path, type: FileChange.changed });
    }
    for (const path of this.stamps?.keys() ?? [])
      if (!stamps.has(path)) changes.push({ path, type: FileChange.deleted });
    this.stamps = stamps;
    this.lastScan = now;
    return changes;
  }
}
