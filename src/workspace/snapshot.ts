import type fs from 'node:fs';
import path from 'node:path';
import { pacer } from '../base/async.js';
import { getOrCreate, lastAtMost } from '../base/collections.js';
import { Failure } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { didYouMean, spellingSuggestions } from '../base/spelling-suggestions.js';
import { checkoutAt, tracking, type Checkout } from './checkouts.js';
import { startsWithShebang, type Unreadable } from './disk.js';
import { isInDependencyFolder, isInPackageFolder } from './ignore-rules.js';
import { isListed } from './listings.js';
import { entriesOf, isWithin, statOf } from './paths.js';
import type { SourceFile } from './text/source-file.js';
import { walk, type Listing } from './walk.js';
import type { Workspace } from './workspace.js';

type EntryKind = 'file' | 'folder' | 'absent';

/** The workspace as one request sees it: each file is read once, the editor's text over the disk's. */
export class Snapshot {
  /** What the answer should have covered and could not, with the reason. */
  readonly skipped = new Map<string, string>();
  /** Generated files that were passed over although they hold what was searched for. */
  readonly minified = new Set<string>();
  /** The paths that were looked for, each with what was there. */
  readonly probed = new Map<string, EntryKind>();
  private readonly stats = new Map<string, fs.Stats | undefined>();
  private readonly seen = new Map<string, SourceFile | Unreadable>();
  /** The files that the answer may rest on, as opposed to those only searched in vain. */
  private readonly used = new Set<string>();

  private readonly checkouts = new Map<string, Checkout | undefined>();
  private readonly began = Date.now() + 1;
  private readonly firstRevision: number;
  private readonly skippedFolders = new Set<string>();
  private listing: Promise<Listing> | undefined;
  private allPaths: Promise<string[]> | undefined;
  private wasSearched = false;

  constructor(
    readonly workspace: Workspace,
    readonly signal: AbortSignal,
    readonly proposed: ReadonlyMap<string, SourceFile | undefined> = new Map(),
  ) {
    this.firstRevision = workspace.buffers.revision;
  }

  /** The same workspace as it would be with these files; one that maps to undefined is gone. */
  with(proposed: ReadonlyMap<string, SourceFile | undefined>): Snapshot {
    const other = new Snapshot(this.workspace, this.signal, new Map([...this.proposed, ...proposed]));
    for (const [file, content] of [...this.seen, ...proposed]) other.seen.set(file, content ?? 'missing');
    other.listing = this.walked();
    other.allPaths = this.paths().then((files) =>
      [...new Set([...files, ...proposed.keys()])].filter((file) => !proposed.has(file) || proposed.get(file)).sort(),
    );
    // Nothing may ask for the list, and then nothing else would hear of its failure.
    other.allPaths.catch(() => undefined);
    return other;
  }

  /** Undefined if there is no such text file. One that exists but cannot be read is recorded as skipped. */
  file(file: string): SourceFile | undefined {
    this.used.add(file);
    return this.peek(file);
  }

  /** The file that a request names, or an error that says what to try. */
  async namedFile(name: string): Promise<SourceFile> {
    const file = this.namedPath(name);
    const found = this.file(file);
    if (found) return found;
    const problem = this.seen.get(file);
    if (problem === 'too large') {
      throw new Failure('too_large', `${name} is over the limit of ${limits.fileBytes >> 20} MiB for one file.`);
    }
    if (problem === 'binary' || problem === 'text with NUL bytes')
      throw new Failure('unsupported', `${name} is a binary file. Name a source file.`);
    if (problem === 'unreadable') throw new Failure('not_found', `${name} cannot be read. Check its permissions.`);
    if (statOf(file)?.isDirectory()) throw new Failure('not_found', `${name} is a folder. Name a file in it.`);
    const near = await this.nearPaths(file);
    const advice = didYouMean(near) || ` Paths are relative to ${this.workspace.root}.`;
    throw new Failure('not_found', `There is no file ${name}.${advice}`, { near });
  }

  namedPath(name: string): string {
    const file = this.workspace.resolve(name);
    // The path may be the worktree's own folder.
    const worktree = this.worktreeOf(path.join(file, '.git'));
    if (worktree !== undefined) {
      const where = `${name} belongs to the linked worktree ${this.workspace.display(worktree)}, which is another checkout.`;
      throw new Failure('outside_workspace', `${where} Ask with ${worktree} as the root.`);
    }
    if (this.workspace.mayRead(file)) return file;
    throw new Failure('outside_workspace', `${name} is outside the workspace. Name a path in ${this.workspace.root}.`);
  }

  exists(file: string): boolean {
    if (this.proposed.has(file)) return this.proposed.get(file) !== undefined;
    return this.workspace.buffers.has(file) || this.probe(file) === 'file';
  }

  /** A file's status as of this request. */
  stat(file: string): fs.Stats | undefined {
    return getOrCreate(this.stats, file, () => this.workspace.stat(file));
  }

  /** What is at a path on the disk, or would be with the proposed files. */
  probe(file: string): EntryKind {
    return getOrCreate(this.probed, file, () => {
      if (this.proposed.get(file)) return 'file';
      for (const [other, content] of this.proposed) if (content && isWithin(file, other)) return 'folder';
      const stat = this.proposed.has(file) ? undefined : statOf(file);
      return stat?.isFile() ? 'file' : stat?.isDirectory() && !this.isEmptied(file) ? 'folder' : 'absent';
    });
  }

  /** A folder goes with its last file. */
  private isEmptied(folder: string): boolean {
    const isTouched = [...this.proposed.keys()].some((file) => isWithin(folder, file));
    return isTouched && entriesOf(folder).every(({ name }) => this.probe(path.join(folder, name)) === 'absent');
  }

  /** Whether the file is seen as it is on the disk, and not as an editor or a planned change has it. */
  isAsSaved(file: string): boolean {
    const { buffers, scratch } = this.workspace;
    return !this.proposed.has(file) && !buffers.has(file) && !scratch.has(file);
  }

  /** The files for which `isAsSaved` is false. */
  unsavedPaths(): string[] {
    const { buffers, scratch } = this.workspace;
    return [...this.proposed.keys(), ...buffers.paths(), ...scratch.keys()];
  }

  /** Libraries and other code that is not the project's own. */
  isExternal(file: string): boolean {
    if (!this.workspace.contains(file)) return true;
    const relative = this.workspace.display(file);
    if (isInDependencyFolder(relative) && (isInPackageFolder(relative) || !tracking(file))) return true;
    return this.worktreeOf(file) !== undefined;
  }

  /** The checkout inside the workspace that a file belongs to. A worktree counts with all that is nested in it. */
  checkoutOf(file: string): Checkout | undefined {
    const folder = path.dirname(file);
    if (!this.checkouts.has(folder)) {
      const isNested = this.workspace.contains(folder) && !this.workspace.folders.includes(folder);
      const outer = isNested ? this.checkoutOf(folder) : undefined;
      this.checkouts.set(folder, isNested && outer?.kind !== 'linked worktree' ? (checkoutAt(folder) ?? outer) : outer);
    }
    return this.checkouts.get(folder);
  }

  /** The folder of the linked worktree that a file belongs to. It is a copy of the project, and no part of it. */
  worktreeOf(file: string): string | undefined {
    const checkout = this.checkoutOf(file);
    return checkout?.kind === 'linked worktree' ? checkout.folder : undefined;
  }

  /** Every file of the project, for a search. The places that the list leaves out are recorded as skipped. */
  async list(): Promise<string[]> {
    const { skipped } = await this.walked();
    if (!this.wasSearched) this.noteGaps(skipped);
    this.wasSearched = true;
    return this.paths();
  }

  /** Every file of the project, sorted, with buffers that were never saved. It is for work that searches nothing. */
  paths(): Promise<string[]> {
    return (this.allPaths ??= this.walked().then(({ files }) => {
      const unlisted = this.workspace.buffers
        .paths()
        .filter((file) => !isListed(files, file) && !this.isExternal(file));
      return unlisted.length > 0 ? [...files, ...unlisted].sort() : files;
    }));
  }

  async listBelow(folders: readonly string[]): Promise<string[]> {
    const { files, skipped } = await walk(folders, this.signal, this.workspace);
    this.noteGaps(skipped);
    return files.filter((file) => folders.some((folder) => isWithin(folder, file)));
  }

  /** The tops of the git checkouts in the workspace that are searched, outer ones first. */
  async repositories(): Promise<string[]> {
    return (await this.walked()).repositories;
  }

  /** The other paths that links give to the project's files, each with the real path. */
  async linkedPaths(): Promise<Map<string, string>> {
    const { files, links } = await this.walked();
    const linked = new Map<string, string>();
    for (const [link, target] of links) {
      // The files are sorted, so those that start with the target's path follow each other.
      for (
        let at = Math.max(
          lastAtMost(files, target, (one) => one),
          0,
        );
        at < files.length;
        at++
      ) {
        const file = files[at] ?? '';
        if (isWithin(target, file)) linked.set(link + file.slice(target.length), file);
        else if (file > target && !file.startsWith(target)) break;
      }
    }
    return linked;
  }

  /** Takes back the skipped files that cannot matter. A folder stays, since its name does not tell what it holds. */
  excuse(isHarmless: (file: string) => boolean): void {
    for (const file of this.skipped.keys())
      if (!this.skippedFolders.has(file) && isHarmless(file)) this.skipped.delete(file);
  }

  /** The files that the answer depends on, as they were read. */
  get usedFiles(): [string, SourceFile | Unreadable | undefined][] {
    return Array.from(this.used, (file) => [file, this.seen.get(file)]);
  }

  private walked(): Promise<Listing> {
    return (this.listing ??= this.workspace.listings.list(this.workspace, this.signal));
  }

  private noteGaps(skipped: Listing['skipped']): void {
    for (const [file, { reason, isFolder }] of skipped) {
      this.skipped.set(file, reason);
      if (isFolder) this.skippedFolders.add(file);
    }
  }

  /** The text files among `paths` that pass the test. */
  read(paths: readonly string[], test: (file: SourceFile) => boolean): Promise<SourceFile[]> {
    return this.paced(paths, (candidate) => {
      const file = this.peek(candidate);
      return file && test(file) ? file : undefined;
    });
  }

  /** Searches files that were read already. */
  select(files: readonly SourceFile[], test: (file: SourceFile) => boolean): Promise<SourceFile[]> {
    return this.paced(files, (file) => (test(file) ? this.file(file.path) : undefined));
  }

  /** Whether a file without an extension starts with `#!`. */
  isScript(file: string): boolean {
    return path.extname(file) === '' && startsWithShebang(file);
  }

  /** The first file that the answer rests on and that has changed since the request began. */
  changedFile(): string | undefined {
    const text = (content: SourceFile | Unreadable | undefined) => (typeof content === 'object' ? content.text : null);
    const { buffers } = this.workspace;
    return [...this.used].find((file) => {
      const stat = statOf(file);
      if (text(this.workspace.read(file, stat ?? null)) !== text(this.seen.get(file))) return true;
      // A server may have answered from the old text of a file that was read here only afterwards.
      if (buffers.has(file)) return buffers.editedSince(file, this.firstRevision);
      const written = stat?.ctimeMs ?? 0;
      return written > this.began && written <= Date.now();
    });
  }

  private async paced<T>(items: readonly T[], pick: (item: T) => SourceFile | undefined): Promise<SourceFile[]> {
    const pace = pacer(this.signal);
    const picked: SourceFile[] = [];
    for (const item of items) {
      const pause = pace();
      if (pause) await pause;
      const file = pick(item);
      if (file) picked.push(file);
    }
    return picked;
  }

  /** As `file`, for a search that may find nothing in it. */
  peek(file: string): SourceFile | undefined {
    const content = getOrCreate(this.seen, file, () => this.workspace.read(file, this.stats.get(file)));
    if (typeof content === 'string' && content !== 'missing' && content !== 'binary') this.skipped.set(file, content);
    return typeof content === 'object' ? content : undefined;
  }

  private async nearPaths(file: string): Promise<string[]> {
    const files = await this.paths();
    const names = spellingSuggestions(
      path.basename(file),
      files.map((other) => path.basename(other)),
    );
    return names
      .flatMap((name) => files.filter((other) => path.basename(other) === name))
      .slice(0, 3)
      .map((other) => this.workspace.display(other));
  }
}
