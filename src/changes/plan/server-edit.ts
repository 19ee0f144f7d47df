import fs from 'node:fs';
import type { TextDocumentEdit, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { isPresent } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import { nearestWith, pathOfUri, spelledPath } from '../../workspace/paths.js';
import { exists } from '../../workspace/state/files.js';
import { isNotebook } from '../../workspace/text/notebook.js';
import { SNIPPET_FORMAT, snippetText } from '../../workspace/text/snippet.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Draft, FileDraft } from './draft.js';
import { applyEdits, editsBetween, inTextOrder, smallestEdits, type TextEdit } from './text-edits.js';
import { requireWritable } from './writable.js';

type Step = NonNullable<WorkspaceEdit['documentChanges']>[number];

/** The first is the file that the step acts on. */
function urisOf(step: Step): string[] {
  if ('edits' in step) return [step.textDocument.uri];
  return step.kind === 'rename' ? [step.oldUri, step.newUri] : [step.uri];
}

/** Adds a server's `WorkspaceEdit` to a draft, step by step as LSP 3.18 specifies. */
export function includeServerEdit(analysis: Analysis, draft: Draft, server: ServerView, edit: WorkspaceEdit): void {
  const plain = Object.entries(edit.changes ?? {}).map(([uri, edits]) => ({
    textDocument: { uri, version: null },
    edits,
  }));
  const pathOf = (uri: string) => requireWritable(analysis, pathOfUri(uri), pathOfUri(uri) ?? uri);
  const edited = new Set<FileDraft>();
  for (const step of edit.documentChanges ?? plain) {
    if (!admits(analysis, draft, step)) continue;
    if ('edits' in step) {
      const file = draft.at(pathOf(step.textDocument.uri));
      // A later step on the same file is about a version that only this edit produces.
      if (!edited.has(file)) requireVersion(analysis, server, file, step.textDocument.version);
      edited.add(file);
      editText(server, file, step);
    } else if (step.kind === 'create') {
      if (step.uri.endsWith('/')) draft.createFolder(pathOf(step.uri), step.options);
      else draft.create(pathOf(step.uri), step.options);
    } else {
      urisOf(step).forEach(requireNoLink);
      if (step.kind === 'rename') draft.move(pathOf(step.oldUri), pathOf(step.newUri), step.options);
      else draft.delete(pathOf(step.uri), step.options);
    }
    for (const part of 'edits' in step ? step.edits : [step]) {
      const annotation = 'annotationId' in part ? edit.changeAnnotations?.[part.annotationId ?? ''] : undefined;
      if (annotation?.needsConfirmation)
        draft.confirmations.add([annotation.label, annotation.description].filter(Boolean).join(': ') || 'Unlabelled');
    }
  }
}

/** Servers search every folder, so their edits can reach other checkouts. */
function admits({ snapshot, report, resources }: Analysis, draft: Draft, step: Step): boolean {
  const { workspace } = resources;
  const files = urisOf(step).map(pathOfUri).filter(isPresent);
  // lsap edits a notebook by itself, since a server's lines are those of a cell.
  if ('edits' in step && isNotebook(files[0])) return false;
  const worktree = files[0] === undefined ? undefined : snapshot.worktreeOf(files[0]);
  if (worktree !== undefined) {
    report.remark(`The linked worktree ${plainText(workspace.display(worktree))} is left alone.`);
    return false;
  }
  // A clone inside a repository may be a part of the project or a copy of it, and only the user knows which.
  for (const checkout of files.map((file) => snapshot.checkoutOf(file))) {
    if (checkout?.kind === 'nested repository' && nearestWith(workspace.root, ['.git', '.hg']) !== undefined)
      draft.confirmations.add(`It changes the nested repository ${workspace.display(checkout.folder)}`);
  }
  return true;
}

/** Paths are resolved through links, so the step would hit the file that the link leads to. */
function requireNoLink(uri: string): void {
  const file = spelledPath(uri)?.replace(/[\\/]$/, '');
  if (file !== undefined && exists(file) && fs.lstatSync(file).isSymbolicLink())
    throw new Failure('unsupported', `The change would move or delete the link ${file}. It is refused whole.`);
}

/** A file that is not open has no version, whatever a server sends for it: null, 0 or the last that it knew. */
function requireVersion(analysis: Analysis, server: ServerView, file: FileDraft, version: number | null): void {
  const given = file.isNew || file.target !== file.source.path ? undefined : server.versionOf(file.source);
  if (version === null || given === undefined || version === given) return;
  const problem = `The server's edit is for version ${version} of ${analysis.display(file.source)}, which is at version ${given}.`;
  throw new Failure('stale', `${problem} Ask again.`);
}

function editText(server: ServerView, file: FileDraft, { edits }: TextDocumentEdit): void {
  const { source, target = source.path } = file;
  const isFirst = file.edits.length === 0;
  const current = isFirst ? source : new SourceFile(target, applyEdits(source.text, file.edits));
  const whole = edits.map((edit): TextEdit => {
    const span = server.spanIn(current, edit.range);
    const written = 'snippet' in edit ? edit.snippet.value : edit.newText;
    // rust-analyzer marks a snippet in its own way for the editors that ask for that.
    const isSnippet = 'snippet' in edit || ('insertTextFormat' in edit && edit.insertTextFormat === SNIPPET_FORMAT);
    const text = isSnippet ? snippetText(written, { ...span, file: new SourceFile(target, current.text) }) : written;
    // A server that replaces the whole file may bring along the byte-order mark that it read.
    return { start: span.start, end: span.end, text: span.start === 0 ? text.replace(/^\ufeff/, '') : text };
  });
  const made = inTextOrder(whole).flatMap((edit) =>
    current.lineOf(edit.end) > current.lineOf(edit.start) ? smallestEdits(current.text, edit) : [edit],
  );
  file.edits = isFirst ? made : editsBetween(source.text, applyEdits(current.text, made));
}

/** The error for a change that only a server can make. The notes say why there is none, such as a lack of trust. */
export const lacksServer = ({ report }: Analysis, reason: string) =>
  report.serverFailure ?? new Failure('unsupported', [reason, ...report.meta.notes].join(' '));
