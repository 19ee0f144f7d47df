import * as vscode from 'vscode';
import { uriOf } from '../paths.js';
import { filesOf } from '../reports/links.js';
import { cursor } from './cursor.js';
import type { Reporter } from './reporter.js';

export async function renameWithPreview(reporter: Reporter): Promise<void> {
  const { locate, word } = cursor();
  const input = await vscode.window.showInputBox({
    title: 'Rename with Preview',
    prompt: 'Nothing changes until you apply the preview.',
    value: word,
  });
  const new_name = input?.trim();
  if (!new_name || new_name === word) return;
  const preview = await reporter.ask('Rename', 'renamePreview', { locate, new_name });
  const force = !preview.meta.complete;
  const run = async () => {
    const applied = await saving(() =>
      reporter.ask('Rename', 'renameExecute', { rename_id: preview.rename_id, force }),
    );
    const undo = () => saving(() => reporter.ask('Undo', 'undo', { undo_id: applied.undo_id }));
    reporter.show('Renamed', applied, [{ label: 'Undo', run: async () => reporter.show('Undone', await undo()) }]);
  };
  reporter.show('Rename Preview', preview, [{ label: force ? 'Apply Anyway' : 'Apply', run }]);
}

/**
 * The proxy writes closed files but only edits open ones. Open files that had no unsaved edits are saved afterwards, so
 * that the disk does not hold half of the change.
 */
async function saving<Result>(change: () => Promise<Result>): Promise<Result> {
  const clean = new Set(vscode.workspace.textDocuments.filter(({ isDirty }) => !isDirty));
  const result = await change();
  if (vscode.workspace.getConfiguration('files').get<boolean>('refactoring.autoSave', true)) {
    const changed = new Set(filesOf(result).map((file) => uriOf(file).toString()));
    const toSave = [...clean].filter(({ isDirty, uri }) => isDirty && changed.has(uri.toString()));
    await Promise.all(toSave.map(async (document) => document.save()));
  }
  return result;
}
