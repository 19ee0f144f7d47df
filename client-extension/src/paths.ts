import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';

export const localFolders = () =>
  (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri).filter(({ scheme }) => scheme === 'file');

function below(folder: string, file: string): string | undefined {
  try {
    const relative = path.relative(fs.realpathSync.native(folder), file);
    return relative.split(path.sep)[0] === '..' || path.isAbsolute(relative) ? undefined : relative;
  } catch {
    return undefined;
  }
}

/**
 * The URI of a file that a result names. The proxy's paths are relative to the first folder, or else real paths. A real
 * path is mapped back into its workspace folder, or VS Code would open a second copy of a file behind a symbolic link.
 */
export function uriOf(name: string): vscode.Uri {
  const folders = localFolders().map(({ fsPath }) => fsPath);
  if (!path.isAbsolute(name)) return vscode.Uri.file(path.resolve(folders[0] ?? '', name));
  const spelled = folders.flatMap((folder) => {
    const relative = below(folder, name);
    return relative === undefined ? [] : [path.join(folder, relative)];
  });
  return vscode.Uri.file(spelled[0] ?? name);
}

/** Shows a file of another workspace folder relative to that folder, with the folder's name. */
export const shortened = (name: string) =>
  path.isAbsolute(name) ? vscode.workspace.asRelativePath(uriOf(name)) : name;
