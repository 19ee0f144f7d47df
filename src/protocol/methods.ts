import type * as lsp from 'vscode-languageserver-protocol';

// The relay loads this table at start-up, so it imports only types.

type Protocol = typeof lsp;

/** The protocol's requests by their methods, each with the types that the protocol gives it. */
type Signatures = {
  [
    Name in keyof Protocol as Protocol[Name] extends { method: infer M extends string } ? M : never
  ]: Protocol[Name] extends { type: lsp.RequestType<infer Params, infer Result, unknown> }
    ? { params: Params; result: Result }
    : never;
};

/** What lsap knows about one standard request. */
export interface MethodInfo {
  /** The server capability that announces it. */
  capability: keyof lsp.ServerCapabilities;
  /** The path to it inside that capability, for one that announces several requests. */
  within?: readonly string[];
  /** The option of that capability that must be set as well. */
  option?: 'resolveProvider' | 'full';
  /** The `textDocument` capability that lsap declares for a client that lacks it. */
  clientCapability?: keyof lsp.TextDocumentClientCapabilities;
  /**
   * How the hub asks several servers: it takes the `first` answer that is not empty, or joins the lists of `all`.
   * The hub does not announce a method that has no route.
   */
  route?: 'first' | 'all';
  /** Its items can come back in a later request, so the hub marks each with its server. */
  marksItems?: true;
  /** What a server must have loaded before lsap asks it. The default is the whole workspace. */
  needs?: 'file' | 'project';
  /** A server that offers it is taken for a language's main server, and not for a linter. */
  navigates?: true;
  /** lsap can answer it in the server's place, as part of the feature that has this name for `--fill`. */
  feature?: string;
  /** lsap fills it in only if the user asks for the feature. */
  optIn?: true;
  /** With `--settle`, it gets the waiting and cross-checking of `lsap/*` requests. */
  settled?: true;
  /** Users act on its list being whole, so a gap in lsap's answer is shown to them and not only logged. */
  mustBeWhole?: true;
}

const calls = {
  capability: 'callHierarchyProvider',
  route: 'first',
  marksItems: true,
  feature: 'call-hierarchy',
  settled: true,
} as const;
const types = { ...calls, capability: 'typeHierarchyProvider', feature: 'type-hierarchy' } as const;
const resolvable = { route: 'all', marksItems: true } as const;
const resolve = { option: 'resolveProvider', route: 'first', marksItems: true } as const;

const table = {
  'textDocument/documentSymbol': {
    capability: 'documentSymbolProvider',
    route: 'first',
    needs: 'file',
    navigates: true,
    feature: 'document-symbols',
  },
  'workspace/symbol': {
    capability: 'workspaceSymbolProvider',
    ...resolvable,
    navigates: true,
    feature: 'workspace-symbols',
    settled: true,
  },
  'workspaceSymbol/resolve': { capability: 'workspaceSymbolProvider', ...resolve },
  'textDocument/definition': { capability: 'definitionProvider', route: 'all', navigates: true, feature: 'definition' },
  'textDocument/declaration': { capability: 'declarationProvider', route: 'all' },
  'textDocument/typeDefinition': { capability: 'typeDefinitionProvider', route: 'all' },
  'textDocument/references': {
    capability: 'referencesProvider',
    route: 'all',
    navigates: true,
    feature: 'references',
    settled: true,
    mustBeWhole: true,
  },
  'textDocument/implementation': {
    capability: 'implementationProvider',
    route: 'all',
    feature: 'implementation',
    settled: true,
    mustBeWhole: true,
  },
  'textDocument/hover': { capability: 'hoverProvider', route: 'first', needs: 'project', feature: 'hover' },
  'textDocument/prepareCallHierarchy': { ...calls, clientCapability: 'callHierarchy', navigates: true },
  'callHierarchy/incomingCalls': { ...calls, mustBeWhole: true },
  'callHierarchy/outgoingCalls': { ...calls, mustBeWhole: true },
  'textDocument/prepareTypeHierarchy': { ...types, clientCapability: 'typeHierarchy' },
  'typeHierarchy/supertypes': { ...types, mustBeWhole: true },
  'typeHierarchy/subtypes': { ...types, mustBeWhole: true },
  'textDocument/documentHighlight': { capability: 'documentHighlightProvider', route: 'first', feature: 'highlights' },
  'textDocument/foldingRange': { capability: 'foldingRangeProvider', route: 'first', feature: 'folding' },
  'textDocument/selectionRange': { capability: 'selectionRangeProvider', route: 'first', feature: 'selection' },
  'textDocument/codeLens': { capability: 'codeLensProvider', ...resolvable, feature: 'code-lens', optIn: true },
  'codeLens/resolve': { capability: 'codeLensProvider', ...resolve, feature: 'code-lens', optIn: true },
  'textDocument/inlayHint': { capability: 'inlayHintProvider', ...resolvable, feature: 'inlay-hints', optIn: true },
  'inlayHint/resolve': { capability: 'inlayHintProvider', ...resolve },
  'textDocument/completion': { capability: 'completionProvider', ...resolvable },
  'completionItem/resolve': { capability: 'completionProvider', ...resolve, needs: 'file' },
  'textDocument/codeAction': { capability: 'codeActionProvider', ...resolvable },
  'codeAction/resolve': { capability: 'codeActionProvider', ...resolve, needs: 'file' },
  'textDocument/documentLink': { capability: 'documentLinkProvider', ...resolvable },
  'documentLink/resolve': { capability: 'documentLinkProvider', ...resolve },
  'textDocument/signatureHelp': { capability: 'signatureHelpProvider', route: 'first', needs: 'project' },
  'textDocument/rename': { capability: 'renameProvider', route: 'first', settled: true },
  'textDocument/linkedEditingRange': { capability: 'linkedEditingRangeProvider', route: 'first' },
  'textDocument/documentColor': { capability: 'colorProvider', route: 'first' },
  'textDocument/colorPresentation': { capability: 'colorProvider', route: 'first' },
  'textDocument/formatting': { capability: 'documentFormattingProvider', route: 'first', needs: 'project' },
  'textDocument/rangeFormatting': { capability: 'documentRangeFormattingProvider', route: 'first', needs: 'project' },
  'textDocument/semanticTokens/full': { capability: 'semanticTokensProvider', option: 'full', route: 'first' },
  'textDocument/diagnostic': { capability: 'diagnosticProvider' },
  'workspace/willRenameFiles': {
    capability: 'workspace',
    within: ['fileOperations', 'willRename'],
    feature: 'file-renames',
    mustBeWhole: true,
  },
  'workspace/executeCommand': { capability: 'executeCommandProvider' },
} as const satisfies Partial<Record<keyof Signatures, MethodInfo>>;

type Table = typeof table;

export type Method = keyof Table;
export type ParamsOf<M extends Method> = Signatures[M]['params'];
export type ResultOf<M extends Method> = Signatures[M]['result'];

export type FeatureName = Extract<Table[Method], { feature: string }>['feature'];

/** Every standard request that lsap asks, answers or routes. Any other is forwarded without being understood. */
export const methods: Record<Method, MethodInfo & { feature?: FeatureName }> = table;

export const allMethods = Object.keys(table) as Method[];

export const isKnownMethod = (method: string | undefined): method is Method =>
  method !== undefined && Object.hasOwn(table, method);

export const methodInfo = (method: string | undefined) => (isKnownMethod(method) ? methods[method] : undefined);

/** The features that lsap can fill in. */
export const featureNames = [...new Set(allMethods.flatMap((method) => methods[method].feature ?? []))];

export interface FillOptions {
  /** False with `--no-fill`. */
  byDefault: boolean;
  /** These are filled in even where they would not be by default. */
  extra: readonly FeatureName[];
}
