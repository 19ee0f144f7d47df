import path from 'node:path';
import { pacer } from '../base/async.js';
import { getOrCreate } from '../base/collections.js';
import { Failure } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { didYouMean, spellingSuggestions } from '../base/spelling-suggestions.js';
import { checkoutAt, type Checkout } from './checkouts.js';
import { startsWithShebang, type Unreadable } from './disk.js';
import { isListed } from './listings.js';
import { statOf } from './paths.js';
import type { SourceFile } from './text/source-file.js';
import { isInDependencyFolder, walk, type Listing } from './walk.js';
import type { Workspace } from './workspace.js';

/** The workspace as one request sees it: each file is read once, the editor's text over the disk's. */
export class Snapshot {
  /** What the answer should have covered and could not, with the reason. */
  readonly skipped = new Map<string, string>();
  /** Generated files that were passed over although they hold what was searched for. */
  readonly minified = new Set<string>();
  private readonly seen = new Map<string, SourceFile | Unreadable>();
  /** The files that the answer may rest on, as opposed to those only searched in vain. */
  private readonly used = new Set<string>();

  private readonly checkouts = new Map<string, Checkout | undefined>();
  private readonly began = Date.now() + 1;
  private readonly firstRevision: number;
  private listing: Promise<string[]> | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly signal: AbortSignal,
    private readonly proposed: ReadonlyMap<string, SourceFile | undefined> = new Map(),
  ) {
    this.firstRevision = workspace.buffers.revision;
  }

  /** The same workspace as it would be with these files; one that maps to undefined is gone. */
  with(proposed: ReadonlyMap<string, SourceFile | undefined>): Snapshot {
    const other = new Snapshot(this.workspace, this.signal, proposed);
    for (const [file, content] of [...this.seen, ...proposed]) other.seen.set(file, content ?? 'missing');
    other.listing = this.list().then((files) =>
      [...new Set([...files, ...proposed.keys()])].filter((file) => !proposed.has(file) || proposed.get(file)).sort(),
    );
    // Nothing may ask for the list, and then nothing else would hear of its failure.
    other.listing.catch(() => undefined);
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
    if (problem === 'binary') throw new Failure('unsupported', `${name} is a binary file. Name a source file.`);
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
    return this.workspace.buffers.has(file) || statOf(file)?.isFile() === true;
  }

  /** Libraries and other code that is not the project's own. */
  isExternal(file: string): boolean {
    return (
      !this.workspace.contains(file) ||
      isInDependencyFolder(this.workspace.display(file)) ||
      this.worktreeOf(file) !== undefined
    );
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

  /** Every file of the project, sorted, with buffers that were never saved. */
  list(): Promise<string[]> {
    const { workspace, signal } = this;
    return (this.listing ??= workspace.listings.list(workspace, signal).then((listing) => {
      const files = this.noteGaps(listing);
      const unlisted = workspace.buffers.paths().filter((file) => !isListed(files, file) && !this.isExternal(file));
      return unlisted.length > 0 ? [...files, ...unlisted].sort() : files;
    }));
  }

  async listBelow(folders: readonly string[]): Promise<string[]> {
    return this.noteGaps(await walk(folders, this.signal, this.workspace));
  }

  /** The files that the answer depends on, as they were read. */
  get usedFiles(): [string, SourceFile | Unreadable | undefined][] {
    return Array.from(this.used, (file) => [file, this.seen.get(file)]);
  }

  private noteGaps({ files, unreadableFolders, hidden, truncated }: Listing): string[] {
    for (const folder of unreadableFolders) this.skipped.set(folder, 'unreadable');
    for (const one of hidden)
      this.skipped.set(one, 'ignored by .lsap.toml, which counts as a gap until you run lsap trust');
    if (truncated) this.skipped.set(this.workspace.root, `more than ${limits.workspaceFiles} files`);
    return files;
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
      if (text(this.workspace.read(file, 'this instant')) !== text(this.seen.get(file))) return true;
      // A server may have answered from the old text of a file that was read here only afterwards.
      if (buffers.has(file)) return buffers.editedSince(file, this.firstRevision);
      const written = statOf(file)?.ctimeMs ?? 0;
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

  private peek(file: string): SourceFile | undefined {
    const content = getOrCreate(this.seen, file, () => this.workspace.read(file));
    if (content === 'unreadable' || content === 'too large') this.skipped.set(file, content);
    return typeof content === 'object' ? content : undefined;
  }

  private async nearPaths(file: string): Promise<string[]> {
    const files = await this.list();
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
