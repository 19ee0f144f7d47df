import type fs from 'node:fs';
import path from 'node:path';
import { Buffers } from './buffers.js';
import { Disk, type Unreadable } from './disk.js';
import { Listings } from './listings.js';
import { canonical, isWithin, spelledPath, statOf, uriOfPath, withSlashes } from './paths.js';
import type { SourceFile } from './text/source-file.js';

interface Folder {
  path: string;
  /** As the client named it, which is how the server knows it. */
  spelled: string;
}

const folderAt = (spelled: string): Folder => ({ path: canonical(spelled), spelled: path.resolve(spelled) });

/** The folders being served and the editor's buffers; knows how each file is named to users and to servers. */
export class Workspace {
  readonly buffers = new Buffers();
  /** How often the editor has reported new settings or changed files. */
  outsideChanges = 0;
  /** Called when the folders change. */
  onFolders = () => {};
  /** Configured patterns, as in a .gitignore at the root of each folder. */
  ignored: readonly string[] = [];
  /** The same from a project that is not trusted. An answer names what these hide. */
  untrustedIgnored: readonly string[] = [];
  readonly listings = new Listings();
  /** Files that exist only for a server to check. They are never listed or written. */
  readonly scratch = new Map<string, SourceFile>();
  private readonly disk = new Disk();
  private primary: Folder;
  private open: Folder[];
  private readonly libraries = new Set<string>();

  constructor(root: string) {
    this.primary = folderAt(root);
    this.open = [this.primary];
  }

  get root(): string {
    return this.primary.path;
  }

  get folders(): string[] {
    return this.open.map((folder) => folder.path);
  }

  /** The first folder is the root. */
  setFolders([root, ...others]: readonly string[]): void {
    if (root === undefined) return;
    this.primary = folderAt(root);
    this.open = [this.primary];
    this.changeFolders(others, []);
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    const replaced = new Set([...added, ...removed].map(canonical));
    this.open = [...this.open.filter((folder) => !replaced.has(folder.path)), ...added.map(folderAt)];
    this.onFolders();
  }

  /** The file as it is now: the editor's text over the disk's. A caller may give its status, which is null if it has none. */
  read(file: string, stat?: fs.Stats | null): SourceFile | Unreadable {
    const unsaved = this.buffers.file(file) ?? this.scratch.get(file);
    return unsaved ?? this.disk.read(file, stat === undefined ? this.stat(file) : (stat ?? undefined));
  }

  /** The file on the disk, which has the given status. */
  readSaved(file: string, stat: fs.Stats): SourceFile | Unreadable {
    return this.disk.read(file, stat);
  }

  /** As of the start of the latest request, at least. */
  stat(file: string): fs.Stats | undefined {
    return this.listings.watcher.stat(file);
  }

  isUnsaved(file: string): boolean {
    const [buffer, saved] = [
      this.buffers.file(file),
      this.buffers.has(file) ? this.disk.read(file, statOf(file)) : undefined,
    ];
    return buffer !== undefined && (typeof saved !== 'object' || saved.text !== buffer.text);
  }

  contains(file: string): boolean {
    return this.open.some((folder) => isWithin(folder.path, file));
  }

  /** A server pointed at this file, so requests may name it though it lies outside. */
  allowLibrary(file: string): void {
    if (!this.contains(file)) this.libraries.add(file);
  }

  mayRead(file: string): boolean {
    return this.contains(file) || this.libraries.has(file) || this.buffers.has(file);
  }

  /** The canonical path for what a request names: a relative or absolute path, or a `file:` URI. */
  resolve(name: string): string {
    return canonical(path.resolve(this.root, spelledPath(name) ?? name));
  }

  display(file: string): string {
    const { root } = this;
    if (!isWithin(root, file)) return withSlashes(file);
    return withSlashes(file.slice(root.endsWith(path.sep) ? root.length : root.length + 1)) || '.';
  }

  uriOf(file: string): string {
    const folder = this.open.find((candidate) => isWithin(candidate.path, file));
    const spelled = folder ? path.join(folder.spelled, path.relative(folder.path, file)) : file;
    return this.buffers.uriOf(file) ?? uriOfPath(spelled);
  }
}
