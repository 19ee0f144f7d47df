import { dig, digList } from '../../base/collections.js';
import { LEGEND } from './semantic-tokens.js';

/** How a standard request is put to several servers. */
export interface Route {
  /** The capability that announces it, with the flag inside that, if there is one. */
  capability: readonly [string, ...string[]];
  /** Every server is asked and the lists are joined. Otherwise the first answer that is not empty counts. */
  joins?: boolean;
  /** Its items can come back in a later request, so each is marked with its server. */
  marks?: boolean;
}

const first = (...capability: Route['capability']): Route => ({ capability });
const joined = (name: string, marks = false): Route => ({ capability: [name], joins: true, marks });
const marked = (name: string): Route => ({ capability: [name], marks: true });

const routes: Record<string, Route> = {
  'textDocument/definition': joined('definitionProvider'),
  'textDocument/declaration': joined('declarationProvider'),
  'textDocument/typeDefinition': joined('typeDefinitionProvider'),
  'textDocument/implementation': joined('implementationProvider'),
  'textDocument/references': joined('referencesProvider'),
  'textDocument/completion': joined('completionProvider', true),
  'textDocument/codeAction': joined('codeActionProvider', true),
  'textDocument/codeLens': joined('codeLensProvider', true),
  'textDocument/documentLink': joined('documentLinkProvider', true),
  'textDocument/inlayHint': joined('inlayHintProvider', true),
  'workspace/symbol': joined('workspaceSymbolProvider', true),
  'textDocument/prepareCallHierarchy': marked('callHierarchyProvider'),
  'callHierarchy/incomingCalls': marked('callHierarchyProvider'),
  'callHierarchy/outgoingCalls': marked('callHierarchyProvider'),
  'textDocument/prepareTypeHierarchy': marked('typeHierarchyProvider'),
  'typeHierarchy/supertypes': marked('typeHierarchyProvider'),
  'typeHierarchy/subtypes': marked('typeHierarchyProvider'),
  'textDocument/hover': first('hoverProvider'),
  'textDocument/signatureHelp': first('signatureHelpProvider'),
  'textDocument/documentSymbol': first('documentSymbolProvider'),
  'textDocument/documentHighlight': first('documentHighlightProvider'),
  'textDocument/foldingRange': first('foldingRangeProvider'),
  'textDocument/selectionRange': first('selectionRangeProvider'),
  'textDocument/linkedEditingRange': first('linkedEditingRangeProvider'),
  'textDocument/documentColor': first('colorProvider'),
  'textDocument/colorPresentation': first('colorProvider'),
  'textDocument/formatting': first('documentFormattingProvider'),
  'textDocument/rangeFormatting': first('documentRangeFormattingProvider'),
  'textDocument/rename': first('renameProvider'),
  'textDocument/semanticTokens/full': first('semanticTokensProvider', 'full'),
  'completionItem/resolve': { capability: ['completionProvider', 'resolveProvider'], marks: true },
  'codeAction/resolve': { capability: ['codeActionProvider', 'resolveProvider'], marks: true },
  'codeLens/resolve': { capability: ['codeLensProvider', 'resolveProvider'], marks: true },
  'documentLink/resolve': { capability: ['documentLinkProvider', 'resolveProvider'], marks: true },
  'inlayHint/resolve': { capability: ['inlayHintProvider', 'resolveProvider'], marks: true },
  'workspaceSymbol/resolve': { capability: ['workspaceSymbolProvider', 'resolveProvider'], marks: true },
};

export const routeOf = (method: string) => (Object.hasOwn(routes, method) ? routes[method] : undefined);

const resolves = { resolveProvider: true };
const OPTIONS: Partial<Record<string, object>> = {
  completionProvider: { ...resolves, triggerCharacters: ['.', ':', '>', '<', '"', "'", '/', '@', '#', '$', '('] },
  signatureHelpProvider: { triggerCharacters: ['(', ',', '<'], retriggerCharacters: [')'] },
  semanticTokensProvider: { legend: LEGEND, full: true },
  codeActionProvider: resolves,
  codeLensProvider: resolves,
  documentLinkProvider: resolves,
  inlayHintProvider: resolves,
};

/** What the servers announce between them; with none given, all that a server started later may offer. */
export function jointCapabilities(announced: readonly unknown[] | undefined): Record<string, unknown> {
  const names = new Set(Object.values(routes).map(({ capability: [name] }) => name));
  const listed = (...path: string[]) => [...new Set((announced ?? []).flatMap((one) => digList(one, ...path)))];
  const optionsOf = (name: string) => {
    const triggerCharacters = listed(name, 'triggerCharacters');
    return triggerCharacters.length > 0 ? { ...OPTIONS[name], triggerCharacters } : (OPTIONS[name] ?? true);
  };
  const offered = [...names].filter((name) => announced?.some((one) => dig(one, name)) ?? true);
  const commands = listed('executeCommandProvider', 'commands');
  return {
    ...Object.fromEntries(offered.map((name) => [name, optionsOf(name)])),
    ...(commands.length > 0 && { executeCommandProvider: { commands } }),
  };
}
