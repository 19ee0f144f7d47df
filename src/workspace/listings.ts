import fs from 'node:fs';
import path from 'node:path';
import { orAbort } from '../base/async.js';
import { lastAtMost } from '../base/collections.js';
import { shapesListing } from './ignore-rules.js';
import { canonical, statOf } from './paths.js';
import { walk, type Listing, type WalkScope } from './walk.js';
import { Watcher } from './watcher.js';

interface Kept {
  /** Of what no watcher sees: the settings, and the roots themselves. */
  key: string;
  listing: Promise<Listing>;
}

export const isListed = (files: readonly string[], file: string) =>
  files[lastAtMost(files, file, (one) => one)] === file;

/** Whether a path that appeared or went leaves the listing as it is. */
function isAsListed({ files, skipped }: Listing, file: string): boolean {
  if (shapesListing(path.basename(file)) || skipped.has(file)) return false;
  if (isListed(files, file)) return statOf(file)?.isFile() === true && canonical(file) === file;
  try {
    return !fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return false;
  }
}

/** The workspace's files. The list stays the same object for as long as a watcher shows that it holds. */
export class Listings {
  readonly watcher = new Watcher(() => (this.kept = undefined));
  private kept: Kept | undefined;
  private walks = 0;

  /** Changes with every write. Undefined while only a scan can tell. */
  get revision(): number | undefined {
    return this.kept && this.watcher.unheard.size === 0 ? this.watcher.revision : undefined;
  }

  /** Whether the watcher hears of writes to the listed files, apart from those that it names as unheard. */
  get isWatched(): boolean {
    return this.kept !== undefined;
  }

  async list(scope: WalkScope, signal: AbortSignal): Promise<Listing> {
    const { watcher } = this;
    // A process that answers only once gains nothing from watching.
    if (!watcher.isUsable || this.walks++ === 0) return walk(scope.folders, signal, scope);
    const key = JSON.stringify([
      scope.ignored,
      scope.untrustedIgnored,
      scope.folders.map((folder) => [folder, statOf(folder)?.ino]),
    ]);
    if (this.kept && this.kept.key !== key) watcher.reset();
    const { kept } = this;
    if (kept) {
      const listing = await orAbort(kept.listing, signal);
      if (this.kept !== kept) return this.list(scope, signal);
      if (!listing.isCurrent()) watcher.reset();
      else if ([...watcher.moved].every((file) => isAsListed(listing, file))) {
        watcher.moved.clear();
        return listing;
      }
    }
    watcher.moved.clear();
    // Other requests share it, so no one request's end may stop it.
    const listing = walk(scope.folders, undefined, scope, (folder) => watcher.watch(folder));
    this.kept = { key, listing };
    // A walk that failed must not fail the requests after it.
    listing.catch(() => this.kept?.listing === listing && watcher.reset());
    return orAbort(listing, signal);
  }
}
