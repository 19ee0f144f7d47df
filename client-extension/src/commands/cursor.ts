import * as vscode from 'vscode';

/** The cursor as a locate, and the word under it. While a report has the focus, the editor beside it is used. */
export function cursor(): { locate: object; word: string } {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const editor = activeTextEditor ?? visibleTextEditors.find(({ document }) => document.uri.scheme === 'file');
  if (editor?.document.uri.scheme !== 'file') throw new Error('Put the cursor on a name in a file of the workspace.');
  const { document, selection } = editor;
  const word = document.getWordRangeAtPosition(selection.start);
  const { line, character } = selection.start;
  return {
    locate: { file_path: document.uri.fsPath, scope: { line: line + 1, character: character + 1 } },
    word: word ? document.getText(word) : '',
  };
}
