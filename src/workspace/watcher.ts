import fs from 'node:fs';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { shapesListing } from './ignore-rules.js';
import { statOf } from './paths.js';

/** File systems on which every write is a local one: ext4, XFS, Btrfs, tmpfs, ZFS, F2FS and overlayfs. */
const LOCAL_FILE_SYSTEMS = new Set([0xef53, 0x58465342, 0x9123683e, 0x01021994, 0x2fc12fc1, 0xf2f52010, 0x794c7630]);
/** The kernel's quota is for all of a user's programs, and the editor needs most of it. */
const SHARE_OF_WATCHES = 1 / 8;

const MAX_MOVED = 10_000;

const kernelLimit = (name: string) => Number(fs.readFileSync(`/proc/sys/fs/inotify/${name}`, 'utf8'));

/**
 * Spares a scan of the workspace for each request, where that loses nothing. Linux queues an event within the write
 * that causes it, so after one turn of the event loop every finished write has been heard of. No other system
 * promises that, and there nothing is watched.
 */
export class Watcher {
  /** Grows with every event. */
  revision = 0;
  /** The paths that may have appeared or gone since the owner last emptied this. */
  readonly moved = new Set<string>();
  /** Files whose changes only a look at them shows. */
  readonly unheard = new Set<string>();
  isUsable = process.platform === 'linux';
  /** Hears of each file that may have been written. */
  onWrite: (file: string) => void = () => {};
  private readonly folders = new Map<string, fs.FSWatcher>();
  private readonly stats = new Map<string, fs.Stats>();
  private quota: { watches: number; events: number } | undefined;
  private eventsThisTurn = 0;
  /** The file of each of the latest events, which end at `revision`. */
  private latest: string[] = [];

  /** `onReset` runs when all that was known must be looked at again. */
  constructor(private readonly onReset: () => void) {}

  /** Call before reading the folder. */
  watch(folder: string): void {
    if (!this.isUsable || this.folders.has(folder)) return;
    try {
      this.quota ??= {
        watches: kernelLimit('max_user_watches') * SHARE_OF_WATCHES,
        events: kernelLimit('max_queued_events'),
      };
      if (this.folders.size >= this.quota.watches || !LOCAL_FILE_SYSTEMS.has(fs.statfsSync(folder).type >>> 0))
        throw new Error('not watchable');
      const watcher = fs.watch(
        folder,
        { persistent: false }, // An event about the folder itself carries its own name.
        (event, name) =>
          this.heard(
            event,
            !name || (event === 'rename' && name === path.basename(folder)) ? folder : path.join(folder, name),
          ),
      );
      this.folders.set(
        folder,
        watcher.on('error', () => this.reset()),
      );
    } catch (error) {
      // Its parent tells when it comes back.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
      this.isUsable = false;
      this.reset();
    }
  }

  /** Resolves once every write that has finished by now has been heard of. */
  async sync(): Promise<void> {
    if (this.folders.size === 0) return;
    // The first turn may end before the loop looks for events again.
    await nextTurn();
    await nextTurn();
  }

  stat(file: string): fs.Stats | undefined {
    const known = this.stats.get(file);
    if (known) return known;
    const stat = statOf(file);
    // A write through another of its names would go unheard.
    if (stat?.nlink === 1 && this.folders.has(path.dirname(file))) this.stats.set(file, stat);
    else if (stat?.isFile() && this.folders.has(path.dirname(file))) this.unheard.add(file);
    return stat;
  }

  /** The files that may have been written since a revision. Undefined if only a look at all of them can tell. */
  changedSince(revision: number): string[] | undefined {
    const count = this.revision - revision;
    if (count > this.latest.length) return undefined;
    return [...this.latest.slice(this.latest.length - count), ...this.unheard];
  }

  reset(): void {
    this.latest = [];
    for (const watcher of this.folders.values()) watcher.close();
    for (const known of [this.folders, this.stats, this.moved, this.unheard]) known.clear();
    this.revision++;
    this.onReset();
  }

  private heard(event: string, file: string): void {
    if (this.eventsThisTurn++ === 0) setImmediate(() => (this.eventsThisTurn = 0));
    // A full queue drops events without a word.
    const mayHaveLost = this.eventsThisTurn > (this.quota?.events ?? 0) / 2 || this.moved.size > MAX_MOVED;
    if (mayHaveLost || this.folders.has(file)) return this.reset();
    this.revision++;
    if (this.latest.push(file) > MAX_MOVED) this.latest = this.latest.slice(MAX_MOVED / 2);
    this.stats.delete(file);
    if (event === 'rename' || shapesListing(path.basename(file))) this.moved.add(file);
    this.onWrite(file);
  }
}
