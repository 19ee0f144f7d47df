import pLimit from 'p-limit';
import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { asCompletion, asEdit, asHover, asLocation, asSymbol } from './convert.js';
import type { ProviderDiagnostics } from './diagnostics.js';
import { askOthers } from './own-calls.js';

/** The params of an LSP request, in VS Code's types. For a hierarchy item, the position is that of its name. */
export interface ProviderRequest {
  document: vscode.TextDocument;
  position: vscode.Position;
  range: vscode.Range;
  newName?: string;
  /** Whether the proxy sent a diagnostic for the range. */
  hasProblem: boolean;
}

/**
 * The proxy counts an answer as confirmed if the server offers definitions. So they are not announced here, but
 * registered dynamically, and unregistered when no provider exists.
 */
export const capabilities = {
  declarationProvider: true,
  typeDefinitionProvider: true,
  implementationProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  signatureHelpProvider: {},
  completionProvider: {},
  documentSymbolProvider: true,
  renameProvider: true,
  codeActionProvider: true,
  inlayHintProvider: true,
  callHierarchyProvider: true,
  typeHierarchyProvider: true,
  diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: false },
} satisfies lsp.ServerCapabilities;

/** This error makes the proxy compose the answer from other requests, or from syntax. */
export const methodNotFound = (what: string) =>
  new lsp.ResponseError(lsp.ErrorCodes.MethodNotFound, `No extension ${what}.`);

const RESOLVED_ACTIONS = 20;

// VS Code keeps only its last few hierarchies, and gives an empty list for the items of any other.
const oneHierarchyAtATime = pLimit(1);

async function list<Item>(command: string, ...args: unknown[]): Promise<Item[]> {
  return (await vscode.commands.executeCommand<Item[] | undefined>(`vscode.${command}`, ...args)) ?? [];
}

async function prepare<Kind extends 'calls' | 'types'>(kind: Kind, { document, position }: ProviderRequest) {
  const { items, reachedUs } = await askOthers(kind, document.uri, position);
  if (reachedUs) throw methodNotFound('provides this hierarchy');
  return items;
}

const expand = <Item>(kind: 'calls' | 'types', command: string, request: ProviderRequest) =>
  oneHierarchyAtATime(async () => {
    const [root] = await prepare(kind, request);
    if (!root) throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, 'The symbol has moved.');
    return list<Item>(command, root);
  });

/** LSP's requests, answered by VS Code's provider commands. */
export function providerMethods(
  toLsp: lsp.Code2ProtocolConverter,
  diagnostics: ProviderDiagnostics,
): Record<string, (request: ProviderRequest) => Promise<unknown>> {
  const locations =
    (command: string) =>
    async ({ document, position }: ProviderRequest) =>
      (await list<vscode.Location | vscode.LocationLink>(command, document.uri, position)).map((place) =>
        asLocation(toLsp, place),
      );
  const definition = locations('executeDefinitionProvider');
  const relatedTypes = (command: string) => async (request: ProviderRequest) =>
    (await expand<vscode.TypeHierarchyItem>('types', command, request)).map((item) => toLsp.asTypeHierarchyItem(item));

  return {
    'textDocument/definition': definition,
    'textDocument/typeDefinition': locations('executeTypeDefinitionProvider'),
    'textDocument/implementation': locations('executeImplementationProvider'),
    async 'textDocument/declaration'(request) {
      const found = await locations('executeDeclarationProvider')(request);
      return found.length > 0 ? found : definition(request);
    },
    async 'textDocument/references'(request) {
      const found = await locations('executeReferenceProvider')(request);
      // A real answer holds at least the declaration. After this error the proxy retries, and then marks its answer
      // incomplete.
      if (found.length === 0)
        throw new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, 'it gave no answer, and may still be loading.');
      return found;
    },
    'textDocument/hover': async ({ document, position }) =>
      asHover((await askOthers('hover', document.uri, position)).items),
    async 'textDocument/signatureHelp'({ document, position }) {
      const command = 'vscode.executeSignatureHelpProvider';
      const help = await vscode.commands.executeCommand<vscode.SignatureHelp | undefined>(
        command,
        document.uri,
        position,
      );
      return (
        help && { activeSignature: help.activeSignature, signatures: help.signatures.map(({ label }) => ({ label })) }
      );
    },
    async 'textDocument/completion'({ document, position }) {
      const command = 'vscode.executeCompletionItemProvider';
      const { items } = await vscode.commands.executeCommand<vscode.CompletionList>(command, document.uri, position);
      const { Snippet, Text } = vscode.CompletionItemKind;
      return items.filter(({ kind }) => kind !== Snippet && kind !== Text).map(asCompletion);
    },
    'textDocument/documentSymbol': async ({ document }) =>
      (await list<vscode.DocumentSymbol>('executeDocumentSymbolProvider', document.uri)).map((symbol) =>
        asSymbol(toLsp, symbol),
      ),
    async 'textDocument/rename'({ document, position, newName }) {
      const command = 'vscode.executeDocumentRenameProvider';
      const edit = await vscode.commands.executeCommand<vscode.WorkspaceEdit>(command, document.uri, position, newName);
      const converted = asEdit(toLsp, edit);
      if (!converted) throw new Error('the rename takes steps that cannot be previewed. Use Rename Symbol.');
      // A provider that refuses a rename throws, so an empty edit means that there is no provider.
      if (converted.documentChanges?.length === 0) throw methodNotFound('renames');
      return converted;
    },
    async 'textDocument/codeAction'({ document, range, hasProblem }) {
      // VS Code asks for fixes only to the problems that it shows.
      if (hasProblem && !vscode.languages.getDiagnostics(document.uri).some((one) => one.range.intersection(range)))
        throw new Error('VS Code has quick fixes only for files that it has checked. Open the file in a tab.');
      const args = [document.uri, range, undefined, RESOLVED_ACTIONS];
      return (await list<vscode.CodeAction>('executeCodeActionProvider', ...args)).flatMap((action) => {
        // An action that only runs a command cannot be previewed, so it is left out.
        const edit = action.edit && asEdit(toLsp, action.edit);
        return edit?.documentChanges?.length ? [{ title: action.title, kind: action.kind?.value, edit }] : [];
      });
    },
    'textDocument/inlayHint': async ({ document, range }) =>
      (await list<vscode.InlayHint>('executeInlayHintProvider', document.uri, range)).map((hint) => ({
        position: toLsp.asPosition(hint.position),
        label: typeof hint.label === 'string' ? hint.label : hint.label.map(({ value }) => value).join(''),
        kind: hint.kind,
        paddingLeft: hint.paddingLeft,
        paddingRight: hint.paddingRight,
      })),
    async 'textDocument/diagnostic'({ document }) {
      const items = await diagnostics.of(document);
      return items && { kind: 'full', items };
    },
    'textDocument/prepareCallHierarchy': async (request) =>
      (await oneHierarchyAtATime(() => prepare('calls', request))).map((item) => toLsp.asCallHierarchyItem(item)),
    'callHierarchy/incomingCalls': async (request) =>
      (await expand<vscode.CallHierarchyIncomingCall>('calls', 'provideIncomingCalls', request)).map((call) => ({
        from: toLsp.asCallHierarchyItem(call.from),
        fromRanges: toLsp.asRanges(call.fromRanges),
      })),
    'callHierarchy/outgoingCalls': async (request) =>
      (await expand<vscode.CallHierarchyOutgoingCall>('calls', 'provideOutgoingCalls', request)).map((call) => ({
        to: toLsp.asCallHierarchyItem(call.to),
        fromRanges: toLsp.asRanges(call.fromRanges),
      })),
    'textDocument/prepareTypeHierarchy': async (request) =>
      (await oneHierarchyAtATime(() => prepare('types', request))).map((item) => toLsp.asTypeHierarchyItem(item)),
    'typeHierarchy/supertypes': relatedTypes('provideSupertypes'),
    'typeHierarchy/subtypes': relatedTypes('provideSubtypes'),
  };
}
