import { dig, digList, digText } from '../../base/collections.js';
import type { Message } from '../../protocol/frames/message.js';

/** The capability that announces each method that lsap asks or fills in. */
export const providers = {
  'textDocument/definition': 'definitionProvider',
  'textDocument/declaration': 'declarationProvider',
  'textDocument/typeDefinition': 'typeDefinitionProvider',
  'textDocument/implementation': 'implementationProvider',
  'textDocument/references': 'referencesProvider',
  'textDocument/hover': 'hoverProvider',
  'textDocument/signatureHelp': 'signatureHelpProvider',
  'textDocument/completion': 'completionProvider',
  'textDocument/documentSymbol': 'documentSymbolProvider',
  'textDocument/documentHighlight': 'documentHighlightProvider',
  'textDocument/foldingRange': 'foldingRangeProvider',
  'textDocument/selectionRange': 'selectionRangeProvider',
  'textDocument/rename': 'renameProvider',
  'textDocument/diagnostic': 'diagnosticProvider',
  'textDocument/codeAction': 'codeActionProvider',
  'codeAction/resolve': 'codeActionProvider',
  'completionItem/resolve': 'completionProvider',
  'workspace/executeCommand': 'executeCommandProvider',
  'textDocument/codeLens': 'codeLensProvider',
  'codeLens/resolve': 'codeLensProvider',
  'textDocument/inlayHint': 'inlayHintProvider',
  'workspace/symbol': 'workspaceSymbolProvider',
  'textDocument/prepareCallHierarchy': 'callHierarchyProvider',
  'callHierarchy/incomingCalls': 'callHierarchyProvider',
  'callHierarchy/outgoingCalls': 'callHierarchyProvider',
  'textDocument/prepareTypeHierarchy': 'typeHierarchyProvider',
  'typeHierarchy/supertypes': 'typeHierarchyProvider',
  'typeHierarchy/subtypes': 'typeHierarchyProvider',
} as const;

export type Method = keyof typeof providers;

export const isKnownMethod = (method: string | undefined): method is Method =>
  method !== undefined && Object.hasOwn(providers, method);

/** What a server can really do: announced or registered later, and never refused. */
export class Capabilities {
  announced: unknown;
  /** From registration id to method. */
  readonly registered = new Map<string, string>();
  private readonly refused = new Set<Method>();

  supports(method: Method): boolean {
    if (this.refused.has(method)) return false;
    const provider = providers[method];
    const registers = (other: string) => isKnownMethod(other) && providers[other] === provider;
    return Boolean(dig(this.announced, provider)) || [...this.registered.values()].some(registers);
  }

  /** clangd 19 announces call hierarchy but rejects outgoing calls, so a refusal counts as lacking. */
  refuse(method: Method): void {
    this.refused.add(method);
  }

  observe({ method, params }: Message): void {
    if (method === 'client/registerCapability') {
      for (const entry of digList(params, 'registrations')) {
        const registered = digText(entry, 'method') ?? '';
        this.registered.set(digText(entry, 'id') ?? '', registered);
        if (isKnownMethod(registered)) this.refused.delete(registered);
      }
    } else if (method === 'client/unregisterCapability') {
      // The protocol's own spelling.
      for (const entry of digList(params, 'unregisterations')) this.registered.delete(digText(entry, 'id') ?? '');
    }
  }
}
