import fs from 'node:fs';
import path from 'node:path';
import type { CreateFileOptions, DeleteFileOptions, RenameFileOptions } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { compareText } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { ancestors, isWithin, statOf } from '../../workspace/paths.js';
import { exists, readStored } from '../../workspace/state/files.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import { applyEdits, type TextEdit } from './text-edits.js';
import { requireWritable } from './writable.js';

export interface FileDraft {
  /** Empty for a new file. */
  source: SourceFile;
  isNew: boolean;
  /** Where it ends up; undefined once it is deleted. */
  target: string | undefined;
  /** In `source`. */
  edits: TextEdit[];
}

/**
 * A change to several files while it is being put together. Nothing here touches the disk, but each operation sees the
 * files and folders as the operations before it have left them.
 */
export class Draft {
  readonly files: FileDraft[] = [];
  /** What the user must agree to before the change is applied, such as the labels of a server's annotations. */
  readonly confirmations = new Set<string>();
  private readonly byTarget = new Map<string, FileDraft>();
  private readonly madeFolders = new Set<string>();
  /** The paths whose file or folder on the disk has been moved or deleted. */
  private readonly vacated = new Set<string>();

  constructor(private readonly analysis: Analysis) {}

  /** The draft of the file that was at this path before the change. */
  of(source: SourceFile): FileDraft {
    const known = this.files.find((file) => file.source === source);
    return known ?? this.add({ source, isNew: false, target: requireWritable(this.analysis, source.path), edits: [] });
  }

  /** The draft of the file that is at this path by now. */
  at(file: string): FileDraft {
    const known = this.byTarget.get(file);
    if (known) return known;
    const binary = () => {
      const text = readStored(file)?.text;
      return text === undefined ? undefined : new SourceFile(file, text);
    };
    const source = this.vacated.has(file) ? undefined : (this.analysis.snapshot.file(file) ?? binary());
    if (source) return this.of(source);
    throw this.missing(file);
  }

  /** The files in the order of their paths, without those that come to nothing, and then the empty folders. */
  changes(): FileChange[] {
    const files = this.files
      .toSorted((a, b) => compareText(a.source.path, b.source.path))
      .map(({ source, isNew, target, edits }) => ({
        from: isNew ? undefined : source.path,
        to: target,
        before: source.text,
        after: target === undefined ? '' : applyEdits(source.text, edits),
      }))
      .filter(({ from, to, before, after }) => from !== to || before !== after);
    const isOnDisk = (folder: string) => statOf(folder)?.isDirectory() === true;
    const deleted = [...this.vacated].filter(
      (folder) => isOnDisk(folder) && fs.readdirSync(folder).length === 0 && !this.madeFolders.has(folder),
    );
    const created = [...this.madeFolders].filter((folder) => !isOnDisk(folder) && this.namesIn(folder).length === 0);
    const folders = [...deleted.map((from) => ({ from })), ...created.map((to) => ({ to }))];
    return [...files, ...folders.map((paths) => ({ ...paths, before: '', after: '', isFolder: true as const }))];
  }

  movesFiles(): boolean {
    return this.files.some(({ source, target }) => target !== source.path);
  }

  create(file: string, { overwrite, ignoreIfExists }: CreateFileOptions = {}): void {
    const kind = this.kindAt(file);
    if (kind && !overwrite && ignoreIfExists) return;
    if (kind && (!overwrite || kind === 'folder')) throw this.refusal(`creates ${this.display(file)}, which exists`);
    // A file that is deleted and created again is one file with new text, so it keeps its encoding and stays open.
    const deleted = this.files.find(({ source, target }) => source.path === file && target === undefined);
    const draft = kind
      ? this.at(file)
      : (deleted ?? this.add({ source: new SourceFile(file, ''), isNew: true, target: file, edits: [] }));
    draft.edits = draft.source.text === '' ? [] : [{ start: 0, end: draft.source.text.length, text: '' }];
    this.place(draft, file);
  }

  createFolder(folder: string, { overwrite, ignoreIfExists }: CreateFileOptions = {}): void {
    if (!this.kindAt(folder)) this.makeFolders(folder);
    else if (overwrite || !ignoreIfExists) throw this.refusal(`creates ${this.display(folder)}, which exists`);
  }

  move(from: string, to: string, { overwrite, ignoreIfExists }: RenameFileOptions = {}): void {
    const [kind, occupant] = [this.kindAt(from), this.kindAt(to)];
    if (occupant && !overwrite && ignoreIfExists) return;
    if (!kind) throw this.missing(from);
    if (from === to) return;
    if (isWithin(from, to) || isWithin(to, from))
      throw this.refusal(`moves ${this.display(from)} to ${this.display(to)}, and one lies inside the other`);
    if (occupant && !overwrite) throw this.refusal(`would overwrite ${this.display(to)}`);
    if (occupant) this.delete(to, { recursive: true });
    if (kind === 'file') return this.place(this.vacate(from), to);
    this.makeFolders(to);
    for (const name of this.namesIn(from)) this.move(this.entry(from, name), path.join(to, name));
    this.delete(from);
  }

  delete(file: string, { recursive, ignoreIfNotExists }: DeleteFileOptions = {}): void {
    const kind = this.kindAt(file);
    if (!kind && !ignoreIfNotExists) throw this.missing(file);
    if (kind === 'file') this.vacate(file);
    if (kind !== 'folder') return;
    if (this.analysis.resources.workspace.folders.includes(file)) throw this.refusal('removes the workspace itself');
    const names = this.namesIn(file);
    if (names.length > 0 && !recursive)
      throw this.refusal(`deletes the folder ${this.display(file)} without \`recursive\`, but it is not empty`);
    for (const name of names) this.delete(this.entry(file, name), { recursive });
    this.madeFolders.delete(file);
    this.vacated.add(file);
  }

  private kindAt(file: string): 'file' | 'folder' | undefined {
    if (this.byTarget.has(file)) return 'file';
    if (this.madeFolders.has(file)) return 'folder';
    if (this.vacated.has(file)) return undefined;
    if (this.analysis.snapshot.exists(file)) return 'file';
    return this.analysis.snapshot.probe(file) === 'folder' ? 'folder' : undefined;
  }

  /** What was directly in a folder before this change, which in a batch is not what the disk has. */
  private storedIn(folder: string): string[] {
    const touched = [...this.analysis.snapshot.proposed.keys()].filter((file) => isWithin(folder, file));
    const added = new Set(touched.map((file) => path.relative(folder, file).split(path.sep)[0] ?? ''));
    const names = new Set([...(statOf(folder)?.isDirectory() ? fs.readdirSync(folder) : []), ...added]);
    return [...names].filter(
      (name) => !added.has(name) || this.analysis.snapshot.probe(path.join(folder, name)) !== 'absent',
    );
  }

  /** What is directly in a folder by now. */
  private namesIn(folder: string): string[] {
    const stored = this.storedIn(folder);
    const drafted = [...this.byTarget.keys(), ...this.madeFolders].filter((file) => path.dirname(file) === folder);
    const kept = stored.filter((name) => !this.vacated.has(path.join(folder, name)));
    return [...new Set([...kept, ...drafted.map((file) => path.basename(file))])];
  }

  /** The path of something in a folder that is moved or deleted whole. */
  private entry(folder: string, name: string): string {
    const file = requireWritable(this.analysis, path.join(folder, name));
    if (exists(file) && fs.lstatSync(file).isSymbolicLink())
      throw this.refusal(`would move the link ${this.display(file)}`);
    return file;
  }

  private add(file: FileDraft): FileDraft {
    this.files.push(file);
    this.byTarget.set(file.source.path, file);
    return file;
  }

  private vacate(file: string): FileDraft {
    const draft = this.at(file);
    this.byTarget.delete(file);
    this.vacated.add(file);
    draft.target = undefined;
    return draft;
  }

  private place(draft: FileDraft, file: string): void {
    this.makeFolders(path.dirname(file));
    draft.target = file;
    this.byTarget.set(file, draft);
  }

  private makeFolders(innermost: string): void {
    for (const folder of ancestors(innermost)) {
      const kind = this.kindAt(folder);
      if (kind === 'folder') return;
      if (kind) throw this.refusal(`takes the file ${this.display(folder)} for a folder`);
      this.madeFolders.add(folder);
    }
  }

  private display(file: string): string {
    return this.analysis.resources.workspace.display(file);
  }

  private refusal(problem: string): Failure {
    return new Failure('unsupported', `The change ${problem}. It is refused whole.`);
  }

  private missing(file: string): Failure {
    return new Failure('stale', `The server changes ${this.display(file)}, which does not exist. Ask again.`);
  }
}
