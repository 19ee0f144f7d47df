import type { ClientCapabilities, InitializeResult } from 'vscode-languageserver-protocol';
import { isRecord, mergeDeep } from '../base/collections.js';
import { METHOD_PREFIX, version } from '../base/product.js';
import { checkInitializeResult, type InitializeParams } from '../protocol/frames/checked.js';
import type { Profile } from '../servers/catalog/profile.js';
import { CODE_ACTION_LITERALS, RESOURCE_OPERATIONS } from '../servers/own-server.js';
import { workspaceFolders } from '../servers/process/default-replies.js';
import type { LanguageServer } from '../servers/process/language-server.js';
import { foldersFor } from '../servers/select/project-setup.js';
import { spelledPath } from '../workspace/paths.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Editor } from './editor.js';
import { folderPaths } from './follow.js';

/**
 * What lsap declares for a client that does not. None changes a reply to the client's own requests. Configuration and
 * file watching are absent because they would: servers then ignore pushed settings, and stop their own watchers.
 */
const DECLARED_FOR_CLIENT: ClientCapabilities = {
  window: { workDoneProgress: true },
  experimental: { serverStatusNotification: true },
  textDocument: { callHierarchy: {}, typeHierarchy: {} },
};

/** A bare client is there for `lsap/*`, and some servers offer no fixes and move no files unless these are declared. */
const DECLARED_FOR_BARE_CLIENT: ClientCapabilities = {
  workspace: { workspaceEdit: { resourceOperations: RESOURCE_OPERATIONS }, fileOperations: { willRename: true } },
  textDocument: { codeAction: { codeActionLiteralSupport: CODE_ACTION_LITERALS } },
};

/** A client that declares nothing is a script or an agent, and may never answer a server's request. */
export const isBare = (capabilities: ClientCapabilities) => Object.keys(capabilities).length === 0;

/** The folders that the client names, the root first. */
export function clientFolders(params: InitializeParams): string[] {
  const root = spelledPath(params.rootUri ?? '') ?? params.rootPath;
  const folders = folderPaths(params.workspaceFolders);
  return root && !folders.includes(root) ? [root, ...folders] : folders;
}

/** The editor's `initialize` params with what lsap needs added. `rootIsFixed` says that `--root` overrode its root. */
export function paramsForServer(
  { initialize, capabilities }: Editor,
  workspace: Workspace,
  profile: Profile,
  rootIsFixed: boolean,
): InitializeParams {
  const hasRoot = initialize !== undefined && clientFolders(initialize.params).length > 0;
  // An editor without a root means to have none; a bare client just left it out.
  const setsRoot = rootIsFixed || (!hasRoot && isBare(capabilities));
  const lacksFolders = hasRoot && !initialize.params.workspaceFolders?.length;
  const setsFolders = setsRoot || (lacksFolders && (profile.needsWorkspaceFolders === true || isBare(capabilities)));
  const declared = isBare(capabilities) ? DECLARED_FOR_BARE_CLIENT : capabilities;
  return {
    processId: null,
    rootUri: null,
    ...(isRecord(initialize?.sent) && initialize.sent),
    ...(setsRoot && { rootPath: workspace.root, rootUri: workspace.uriOf(workspace.root) }),
    ...(setsFolders && { workspaceFolders: workspaceFolders(workspace) }),
    capabilities: mergeDeep(declared, DECLARED_FOR_CLIENT) as ClientCapabilities,
  };
}

/** The server's `initialize` result with what lsap adds. */
export function resultForClient(given: unknown, filled: object, requestNames: readonly string[]): InitializeResult {
  const result = checkInitializeResult(given);
  const experimental: unknown = result.capabilities.experimental;
  const lsap = { version, methods: requestNames.map((name) => METHOD_PREFIX + name) };
  return {
    ...result,
    capabilities: {
      ...(mergeDeep(result.capabilities, filled) as object),
      experimental: { ...(isRecord(experimental) && experimental), lsap },
    },
  };
}

/**
 * The params for one of the hub's servers. They lack what the hub cannot merge: other encodings, pulled diagnostics,
 * and defaults for a whole completion list.
 */
export function paramsForMember(
  editor: Editor,
  workspace: Workspace,
  { profile, startup }: LanguageServer,
): InitializeParams {
  const params = paramsForServer(editor, workspace, profile, false);
  const { general, textDocument, workspace: inWorkspace } = params.capabilities;
  const completion = textDocument?.completion && { ...textDocument.completion, completionList: undefined };
  const capabilities = {
    ...params.capabilities,
    general: { ...general, positionEncodings: ['utf-16'] },
    offsetEncoding: undefined,
    textDocument: { ...textDocument, diagnostic: undefined, completion },
    ...(startup.settings !== undefined && { workspace: { ...inWorkspace, configuration: true } }),
  };
  return {
    ...params,
    ...foldersFor(profile, workspace),
    capabilities,
    initializationOptions: profile.initializationOptions,
  };
}
