import type { ClientCapabilities, MarkupKind, ResourceOperationKind, SymbolKind } from 'vscode-languageserver-protocol';
import { version } from '../base/product.js';
import { symbolKinds } from '../protocol/kinds.js';
import { defaultReply } from './process/default-replies.js';
import { LanguageServer, type ServerOptions } from './process/language-server.js';
import { foldersFor } from './select/project-setup.js';

export const RESOURCE_OPERATIONS: ResourceOperationKind[] = ['create', 'rename', 'delete'];
export const CODE_ACTION_LITERALS = { codeActionKind: { valueSet: ['quickfix', 'refactor', 'source'] } };
const text: MarkupKind[] = ['plaintext', 'markdown'];
const symbolKind = { valueSet: symbolKinds.map((_, index) => (index + 1) as SymbolKind) };
const linked = { linkSupport: true };

const capabilities: ClientCapabilities = {
  general: { positionEncodings: ['utf-16'] },
  window: { workDoneProgress: true },
  workspace: {
    symbol: { symbolKind },
    didChangeWatchedFiles: { dynamicRegistration: true },
    applyEdit: true,
    fileOperations: { willRename: true },
    workspaceEdit: {
      documentChanges: true,
      resourceOperations: RESOURCE_OPERATIONS,
      failureHandling: 'transactional',
      normalizesLineEndings: true,
      changeAnnotationSupport: {},
      snippetEditSupport: true,
    },
  },
  textDocument: {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    signatureHelp: { signatureInformation: { documentationFormat: text } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind },
    definition: linked,
    declaration: linked,
    typeDefinition: linked,
    implementation: linked,
    references: {},
    rename: { honorsChangeAnnotations: true },
    inlayHint: {},
    formatting: {},
    rangeFormatting: {},
    completion: {
      completionItem: { documentationFormat: text },
      completionList: { itemDefaults: ['editRange', 'insertTextFormat', 'data'] },
    },
    codeAction: {
      codeActionLiteralSupport: CODE_ACTION_LITERALS,
      dataSupport: true,
      honorsChangeAnnotations: true,
      resolveSupport: { properties: ['edit'] },
    },
    callHierarchy: {},
    typeHierarchy: {},
  },
  experimental: { serverStatusNotification: true },
};

/** Starts a server that has lsap as its only client. */
export function startOwnServer(options: Omit<ServerOptions, 'sharedWithEditor'>): LanguageServer {
  const { workspace } = options;
  const server: LanguageServer = new LanguageServer(
    { cwd: workspace.root, ...options, sharedWithEditor: false },
    {
      initializeParams: () => ({
        processId: process.pid,
        clientInfo: { name: 'lsap', version },
        ...foldersFor(server.profile, workspace),
        capabilities: {
          ...capabilities,
          workspace: { ...capabilities.workspace, configuration: server.startup.settings !== undefined },
        },
        initializationOptions: server.profile.initializationOptions,
      }),
      receive({ message, checked }) {
        if (message?.method && message.id !== undefined)
          server.channel.send(defaultReply(message, checked, workspace, server.clientState.settings));
      },
    },
  );
  server.initialize();
  return server;
}
