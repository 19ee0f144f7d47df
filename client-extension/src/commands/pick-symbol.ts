import * as vscode from 'vscode';
import { messageOf } from '../../../src/base/errors.js';
import { shortened } from '../paths.js';
import type { Match } from '../results.js';
import type { Session } from '../session.js';

const SEARCH = { kinds: ['function', 'method', 'constructor', 'class', 'property'], max_items: 50, format: 'json' };

type Item = vscode.QuickPickItem & { match?: Match };

const itemOf = (match: Match): Item => ({
  label: `$(symbol-${match.kind}) ${[match.container, match.name].filter(Boolean).join('.')}`,
  description: `${shortened(match.file_path)}:${match.line}`,
  // The proxy has matched it already, by rules that the list's own filter lacks.
  alwaysShow: true,
  match,
});

/** Lets the user search for a function, method or class. Resolves to its locate, or to undefined if dismissed. */
export function pickCallable(session: Session, title: string): Promise<object | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  picker.title = title;
  picker.placeholder = 'Type the name of a function or method';
  let latest: vscode.CancellationTokenSource | undefined;
  picker.onDidChangeValue(async (query) => {
    latest?.cancel();
    const { token } = (latest = new vscode.CancellationTokenSource());
    picker.busy = true;
    const found =
      query.trim() === ''
        ? []
        : await session.ask('search', { query, ...SEARCH }, { token }).then(
            ({ items }) => items.map(itemOf),
            (error: unknown) => [{ label: '$(warning) The search failed', detail: messageOf(error), alwaysShow: true }],
          );
    if (token.isCancellationRequested) return;
    picker.items = found;
    picker.busy = false;
  });
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      const match = picker.selectedItems[0]?.match;
      if (!match) return;
      resolve({ file_path: match.file_path, scope: { line: match.line }, find: match.name });
      picker.hide();
    });
    picker.onDidHide(() => {
      latest?.cancel();
      picker.dispose();
      resolve(undefined);
    });
    picker.show();
  });
}
