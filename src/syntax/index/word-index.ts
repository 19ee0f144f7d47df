import { pacer } from '../../base/async.js';
import { getOrCreate, isPresent } from '../../base/collections.js';
import type { Store } from '../../workspace/cache/store.js';
import type { Snapshot } from '../../workspace/snapshot.js';
import type { Workspace } from '../../workspace/workspace.js';
import { Segment, type Need } from './segment.js';
import { hashOf } from './versions.js';

/** A segment, with the numbers of its files that are still as it saw them. */
export interface Part {
  segment: Segment;
  current: Set<number>;
}

interface Entry {
  segment: Segment;
  file: number;
}

/**
 * What the word index says about the files of one snapshot. It speaks only for a file whose size, inode and times are
 * as they were when it was read, so a stale index costs time and never changes an answer.
 */
export class Coverage {
  private readonly found = new Map<string, string[]>();

  constructor(
    readonly parts: readonly Part[],
    /** The files that a search must read itself, sorted. */
    readonly unindexed: readonly string[],
    private readonly entries: ReadonlyMap<string, Entry> = new Map(),
    private readonly outdated: ReadonlySet<string> = new Set(),
  ) {}

  isIndexed(path: string): boolean {
    return this.entries.has(path) && !this.outdated.has(path);
  }

  /** Whether `find` gives this file only if it holds the words. A damaged segment gives all its files. */
  isExactFor(path: string): boolean {
    const entry = this.isIndexed(path) ? this.entries.get(path) : undefined;
    return entry?.segment.listsWordsOf(entry.file) === true;
  }

  /** Leaves out those of some files that the snapshot does not see as their segment did. */
  without(suspects: readonly string[], snapshot: Snapshot): Coverage {
    const outdated = new Map<string, Entry>();
    for (const path of suspects) {
      const entry = this.entries.get(path);
      if (entry && !(snapshot.isAsSaved(path) && entry.segment.isCurrent(entry.file, snapshot.stat(path))))
        outdated.set(path, entry);
    }
    const parts = this.parts.map((part) => {
      const gone = [...outdated.values()].filter(({ segment }) => segment === part.segment);
      const current = gone.length > 0 ? new Set(part.current) : part.current;
      for (const { file } of gone) current.delete(file);
      return { ...part, current };
    });
    return new Coverage(parts, [...this.unindexed, ...outdated.keys()].sort(), this.entries, new Set(outdated.keys()));
  }

  /** The indexed files whose declarations are not known. */
  get unparsed(): string[] {
    return this.parts.flatMap((part) => pathsIn(part, part.segment.unparsed));
  }

  /** The indexed files that may meet a need. */
  find(need: Need): string[] {
    const find = () => this.parts.flatMap((part) => pathsIn(part, part.segment.find(need)));
    return 'like' in need ? find() : getOrCreate(this.found, JSON.stringify(need), find);
  }

  /** The indexed files that may pass a test. It runs once for each `name`, which must tell all that it depends on. */
  async scan(name: string, mayPass: (path: string) => boolean, signal: AbortSignal): Promise<string[]> {
    const [key, pace, found] = [hashOf(name), pacer(signal), [] as string[][]];
    for (const part of this.parts) {
      const { segment, current } = part;
      let files = segment.scanned(key);
      if (!files) {
        files = [];
        for (const [file, path] of segment.paths.entries()) {
          if (!current.has(file) || mayPass(path)) files.push(file);
          await pace();
        }
        segment.recordScan(key, files);
      }
      found.push(pathsIn(part, files));
    }
    return found.flat();
  }
}

export const pathsIn = ({ segment, current }: Part, files: Iterable<number> = current) =>
  [...new Set(files)].filter((file) => current.has(file)).map((file) => segment.paths[file] ?? '');

/** For a workspace, the stored lists of the files that hold or declare each name. */
export class WordIndex {
  private loaded = new Map<string, Segment>();
  private last: { paths: readonly string[]; key: string; revision: number; coverage: Coverage } | undefined;

  /** `version` must differ whenever the same files could declare other names. */
  constructor(
    private readonly store: Store,
    private readonly workspace: Workspace,
    private readonly version: () => string,
  ) {}

  /** The segments, newest first. Another process may have written them. */
  segments(): Segment[] {
    const ids = this.store.getJson<string[]>(this.key()) ?? [];
    const segments = ids.map((id) => this.loaded.get(id) ?? Segment.load(this.store, id)).filter(isPresent);
    this.loaded = new Map(segments.map((segment) => [segment.id, segment]));
    return segments;
  }

  async coverageOf(snapshot: Snapshot): Promise<Coverage> {
    const paths = await snapshot.paths();
    const segments = this.segments().filter(({ isBroken }) => !isBroken);
    if (segments.length === 0) return new Coverage([], paths);
    const { listings } = this.workspace;
    const [{ last }, key] = [this, segments.map(({ id }) => id).join()];
    const isWatched = last?.paths === paths && last.key === key && listings.isWatched;
    const changed = isWatched ? listings.watcher.changedSince(last.revision) : undefined;
    // A file that has left a segment never returns to it, so only the changed ones need another look.
    if (last && changed) return last.coverage.without([...changed, ...snapshot.unsavedPaths()], snapshot);
    const { revision } = listings.watcher;
    const canKeep = listings.isWatched;
    const coverage = await this.scanned(snapshot, paths, segments);
    this.last = canKeep ? { paths, key, revision, coverage } : undefined;
    return coverage.without(snapshot.unsavedPaths(), snapshot);
  }

  /** The coverage of the files as they are saved. */
  private async scanned(snapshot: Snapshot, paths: readonly string[], segments: readonly Segment[]): Promise<Coverage> {
    const pace = pacer(snapshot.signal);
    const [listed, indexed] = [new Set(paths), new Map<string, Entry>()];
    const parts = segments.map((segment): Part => ({ segment, current: new Set() }));
    // Behind a watcher the status must be as of now, since later requests rely on it.
    const statOf = (path: string) => (this.workspace.listings.isWatched ? this.workspace : snapshot).stat(path);
    for (const { segment, current } of parts) {
      for (const [file, path] of segment.paths.entries()) {
        if (indexed.has(path) || !listed.has(path) || !segment.isCurrent(file, statOf(path))) continue;
        current.add(file);
        indexed.set(path, { segment, file });
        const pause = file % 64 === 0 ? pace() : undefined;
        if (pause) await pause;
      }
    }
    return new Coverage(
      parts,
      paths.filter((path) => !indexed.has(path)),
      indexed,
    );
  }

  /** Makes these the workspace's segments, and removes the others. */
  replace(ids: readonly string[]): void {
    for (const segment of this.segments()) if (!ids.includes(segment.id)) segment.remove();
    this.store.putJson(this.key(), ids);
  }

  private key(): string {
    return `workspace/${hashOf(this.version(), ...this.workspace.folders)}`;
  }
}
