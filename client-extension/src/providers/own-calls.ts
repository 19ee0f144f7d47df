import * as vscode from 'vscode';

// VS Code's provider commands call every provider, including this extension's, which would ask the proxy again without
// end. A provider is not told who calls it, so the extension recognises its own calls by their kind and position.

const providerCommands = {
  definition: 'vscode.executeDefinitionProvider',
  hover: 'vscode.executeHoverProvider',
  calls: 'vscode.prepareCallHierarchy',
  types: 'vscode.prepareTypeHierarchy',
};
type Kind = keyof typeof providerCommands;

interface Provided {
  definition: vscode.Location | vscode.LocationLink;
  hover: vscode.Hover;
  calls: vscode.CallHierarchyItem;
  types: vscode.TypeHierarchyItem;
}

const asking = new Set<{ key: string; reachedUs: boolean }>();

const keyOf = (kind: Kind, uri: vscode.Uri, { line, character }: vscode.Position) =>
  [kind, uri.toString(), line, character].join(' ');

/**
 * VS Code asks only its best hierarchy provider, so for a hierarchy `reachedUs` means that no other provider exists.
 */
export async function askOthers<K extends Kind>(kind: K, uri: vscode.Uri, position: vscode.Position) {
  const call = { key: keyOf(kind, uri, position), reachedUs: false };
  asking.add(call);
  try {
    const items = await vscode.commands.executeCommand<Provided[K][] | undefined>(
      providerCommands[kind],
      uri,
      position,
    );
    return { items: items ?? [], reachedUs: call.reachedUs };
  } finally {
    asking.delete(call);
  }
}

export function isOwnCall(kind: Kind, uri: vscode.Uri, position: vscode.Position): boolean {
  const calls = [...asking].filter(({ key }) => key === keyOf(kind, uri, position));
  for (const call of calls) call.reachedUs = true;
  return calls.length > 0;
}
