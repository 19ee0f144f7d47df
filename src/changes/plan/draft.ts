import fs from 'node:fs';
import path from 'node:path';
import type { TextEdit as ServerEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { compareText } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { pathOfUri, statOf } from '../../workspace/paths.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import { readStored } from '../../workspace/state/files.js';
import { applyEdits, editsBetween, smallestEdits, type TextEdit } from './text-edits.js';

export interface FileDraft {
  /** Empty for a new file. */
  source: SourceFile;
  isNew: boolean;
  /** Where it ends up; undefined once it is deleted. */
  target: string | undefined;
  /** In `source`. */
  edits: TextEdit[];
}

/** Only the project's own files may be written: not libraries, not `.git`, and nothing beyond a link that leads out. */
export function requireWritable(analysis: Analysis, file: string | undefined, shownAs = file): string {
  if (file !== undefined && !analysis.snapshot.isExternal(file)) return file;
  throw new Failure(
    'outside_workspace',
    `The change reaches ${shownAs ?? ''}, which is not part of the workspace. It is refused whole.`,
  );
}

/** A change to several files while it is being put together. Nothing here touches the disk. */
export class Draft {
  readonly files: FileDraft[] = [];
  private readonly byTarget = new Map<string, FileDraft>();

  constructor(private readonly analysis: Analysis) {}

  /** The draft of the file that was at this path before the change. */
  of(source: SourceFile): FileDraft {
    const known = this.files.find((file) => file.source === source);
    return known ?? this.add({ source, isNew: false, target: requireWritable(this.analysis, source.path), edits: [] });
  }

  /** Takes in a server's edit, in any of its shapes. */
  include(server: ServerView, edit: WorkspaceEdit): this {
    const pathOf = (uri: string) => requireWritable(this.analysis, pathOfUri(uri), pathOfUri(uri) ?? uri);
    const plain = Object.entries(edit.changes ?? {}).map(([uri, edits]) => ({ textDocument: { uri }, edits }));
    for (const step of edit.documentChanges ?? plain) {
      if ('edits' in step) this.edit(server, pathOf(step.textDocument.uri), step.edits as ServerEdit[]);
      else if (step.kind === 'create') this.create(pathOf(step.uri), step.options);
      else if (step.kind === 'rename') this.move(pathOf(step.oldUri), pathOf(step.newUri));
      else this.move(pathOf(step.uri), undefined);
    }
    return this;
  }

  /** In the order of their paths, without those that come to nothing. */
  changes(): FileChange[] {
    return this.files
      .toSorted((a, b) => compareText(a.source.path, b.source.path))
      .map(({ source, isNew, target, edits }) => ({
        from: isNew ? undefined : source.path,
        to: target,
        before: source.text,
        after: target === undefined ? '' : applyEdits(source.text, edits),
      }))
      .filter(({ from, to, before, after }) => from !== to || before !== after);
  }

  private add(file: FileDraft): FileDraft {
    this.files.push(file);
    this.byTarget.set(file.source.path, file);
    return file;
  }

  /** The file that is at this path by now. */
  private at(file: string): FileDraft {
    const known = this.byTarget.get(file);
    if (known) return known;
    const binary = () => {
      const text = readStored(file)?.text;
      return text === undefined ? undefined : new SourceFile(file, text);
    };
    const source = this.analysis.snapshot.file(file) ?? binary();
    if (source && !this.files.some((other) => other.source.path === file)) return this.of(source);
    throw new Failure('stale', `The server changes ${file}, which does not exist. Ask again.`);
  }

  private edit(server: ServerView, file: string, edits: readonly ServerEdit[]): void {
    const draft = this.at(file);
    const { source } = draft;
    const current = draft.edits.length > 0 ? new SourceFile(file, applyEdits(source.text, draft.edits)) : source;
    const made = edits.flatMap(({ range, newText }) => {
      const { start, end } = server.spanIn(current, range);
      // A server that replaces the whole file may bring along the mark that it read.
      const edit = { start, end, text: start === 0 ? newText.replace(/^\ufeff/, '') : newText };
      return range.end.line > range.start.line ? smallestEdits(current.text, edit) : [edit];
    });
    draft.edits = current === source ? made : editsBetween(source.text, applyEdits(current.text, made));
  }

  private create(file: string, options: { overwrite?: boolean; ignoreIfExists?: boolean } = {}): void {
    if (!this.byTarget.has(file) && !this.analysis.snapshot.exists(file))
      this.add({ source: new SourceFile(file, ''), isNew: true, target: file, edits: [] });
    else if (options.overwrite) this.at(file).edits = [{ start: 0, end: this.at(file).source.text.length, text: '' }];
    else if (!options.ignoreIfExists) throw new Failure('unsupported', `The server creates ${file}, which exists.`);
  }

  move(from: string, to: string | undefined): void {
    if (statOf(from)?.isDirectory()) {
      for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
        const inner = requireWritable(this.analysis, path.join(from, entry.name));
        if (entry.isSymbolicLink()) throw new Failure('unsupported', `The change would move the link ${inner}.`);
        this.move(inner, to === undefined ? undefined : path.join(to, entry.name));
      }
      return;
    }
    if (to !== undefined && (this.byTarget.has(to) || this.analysis.snapshot.exists(to)))
      throw new Failure('unsupported', `The change would overwrite ${to}. It is refused whole.`);
    const draft = this.at(from);
    this.byTarget.delete(from);
    draft.target = to;
    if (to !== undefined) this.byTarget.set(to, draft);
  }
}
