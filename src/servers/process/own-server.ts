import { symbolKinds } from '../../protocol/kinds.js';
import { trace } from '../../base/log.js';
import { version } from '../../base/product.js';
import { newOwnId } from './connection.js';
import { LanguageServer, type ServerOptions } from './language-server.js';
import { foldersFor } from '../select/project-setup.js';
import { defaultReply } from './default-replies.js';

export const RESOURCE_OPERATIONS = ['create', 'rename', 'delete'];
export const CODE_ACTION_LITERALS = { codeActionKind: { valueSet: ['quickfix', 'refactor', 'source'] } };
const text = ['plaintext', 'markdown'];
const symbolKind = { valueSet: symbolKinds.map((_, index) => index + 1) };
const linked = { linkSupport: true };

const capabilities = {
  general: { positionEncodings: ['utf-16'] },
  window: { workDoneProgress: true },
  workspace: {
    symbol: { symbolKind },
    didChangeWatchedFiles: { dynamicRegistration: true },
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: RESOURCE_OPERATIONS },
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
    rename: {},
    inlayHint: {},
    completion: { completionItem: { documentationFormat: text } },
    codeAction: {
      codeActionLiteralSupport: CODE_ACTION_LITERALS,
      dataSupport: true,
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
  const configure = () => {
    server.confirmInitialized();
    const { settings } = server.startup;
    if (settings !== undefined) server.connection.notify('workspace/didChangeConfiguration', { settings });
  };
  const server: LanguageServer = new LanguageServer(
    { cwd: workspace.root, ...options, sharedWithEditor: false },
    {
      frame({ message }) {
        if (message?.method && message.id !== undefined)
          server.channel.send(defaultReply(message, workspace, server.startup.settings));
      },
      stderr: (chunk) => trace(`${server.profile.name}: ${chunk.toString().trimEnd()}`),
      restarted: configure,
    },
  );
  const id = newOwnId();
  const params = () => ({
    processId: process.pid,
    clientInfo: { name: 'lsap', version },
    ...foldersFor(server.profile, workspace),
    capabilities: {
      ...capabilities,
      workspace: { ...capabilities.workspace, configuration: server.startup.settings !== undefined },
    },
    initializationOptions: server.profile.initializationOptions,
  });
  server.initialize(
    () => ({ id, method: 'initialize', params: params() }),
    ({ error }) => {
      if (!error) configure();
      else if (!server.failure) server.giveUp(`It refused to initialize: ${error.message}`);
    },
  );
  return server;
}
