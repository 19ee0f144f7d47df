import { dig, digList, digText, isRecord } from '../base/collections.js';
import { METHOD_PREFIX, version } from '../base/product.js';
import type { LanguageServer } from '../servers/process/language-server.js';
import { CODE_ACTION_LITERALS, RESOURCE_OPERATIONS } from '../servers/process/own-server.js';
import type { Profile } from '../servers/catalog/profile.js';
import { foldersFor } from '../servers/select/project-setup.js';
import { workspaceFolders } from '../servers/process/default-replies.js';
import { spelledPath } from '../workspace/paths.js';
import type { Workspace } from '../workspace/workspace.js';
import { folderPaths } from './editor.js';

/**
 * What lsap declares for a client that does not. None changes a reply to the client's own requests. Configuration and
 * file watching are absent because they would: servers then ignore pushed settings, and stop their own watchers.
 */
export const DECLARED_FOR_CLIENT = [
  { path: ['window', 'workDoneProgress'], value: true },
  { path: ['experimental', 'serverStatusNotification'], value: true },
  { path: ['textDocument', 'callHierarchy'], value: {} },
  { path: ['textDocument', 'typeHierarchy'], value: {} },
] as const;

/** A bare client is there for `lsap/*`, and some servers offer no fixes and move no files unless these are declared. */
const DECLARED_FOR_BARE_CLIENT = [
  { path: ['workspace', 'workspaceEdit', 'resourceOperations'], value: RESOURCE_OPERATIONS },
  { path: ['textDocument', 'codeAction', 'codeActionLiteralSupport'], value: CODE_ACTION_LITERALS },
] as const;

/** A copy with one nested field set. */
export function withField(
  object: unknown,
  [key = '', ...rest]: readonly string[],
  value: unknown,
): Record<string, unknown> {
  return {
    ...(isRecord(object) ? object : {}),
    [key]: rest.length > 0 ? withField(dig(object, key), rest, value) : value,
  };
}

/** A client that declares nothing is a script or an agent, and may never answer a server's request. */
export const isBare = (capabilities: unknown) => !isRecord(capabilities) || Object.keys(capabilities).length === 0;

/** The folders that the client names, the root first. */
export function clientFolders(params: unknown): string[] {
  const root = spelledPath(digText(params, 'rootUri') ?? '') ?? digText(params, 'rootPath');
  const folders = folderPaths(digList(params, 'workspaceFolders'));
  return root && !folders.includes(root) ? [root, ...folders] : folders;
}

/** The client's `initialize` params with what lsap needs added. `rootIsOurs` says that `--root` overrode the client's. */
export function paramsForServer(params: unknown, workspace: Workspace, profile: Profile, rootIsOurs: boolean): unknown {
  const capabilities = dig(params, 'capabilities');
  const wanted = [...DECLARED_FOR_CLIENT, ...(isBare(capabilities) ? DECLARED_FOR_BARE_CLIENT : [])];
  const missing = wanted.filter(({ path }) => !dig(capabilities, ...path));
  const declared = missing.reduce(
    (all, { path, value }) => withField(all, path, value),
    isRecord(capabilities) ? capabilities : {},
  );
  const hasRoot = clientFolders(params).length > 0;
  // An editor without a root means to have none; a bare client just left it out.
  const setsRoot = rootIsOurs || (!hasRoot && isBare(capabilities));
  const lacksFolders = hasRoot && digList(params, 'workspaceFolders').length === 0;
  const setsFolders = setsRoot || (lacksFolders && (profile.needsWorkspaceFolders === true || isBare(capabilities)));
  return {
    processId: null,
    rootUri: null,
    ...(isRecord(params) && params),
    ...(setsRoot && { rootPath: workspace.root, rootUri: workspace.uriOf(workspace.root) }),
    ...(setsFolders && { workspaceFolders: workspaceFolders(workspace) }),
    capabilities: declared,
  };
}

/** The server's `initialize` result with what lsap adds. */
export function resultForClient(
  result: unknown,
  filled: Record<string, unknown>,
  requestNames: readonly string[],
): unknown {
  const lsap = { version, methods: requestNames.map((name) => METHOD_PREFIX + name) };
  const announced = dig(result, 'capabilities');
  const capabilities = withField({ ...(isRecord(announced) && announced), ...filled }, ['experimental', 'lsap'], lsap);
  return withField(result, ['capabilities'], capabilities);
}

/** For one of several servers: the editor's params, without what cannot be merged: other encodings, pulled diagnostics, and defaults for a whole list. */
export function paramsForMember(
  clientParams: unknown,
  workspace: Workspace,
  { profile, startup }: LanguageServer,
): unknown {
  const changes: [string, unknown][] = [
    ['general.positionEncodings', ['utf-16']],
    ['offsetEncoding', undefined],
    ['textDocument.diagnostic', undefined],
    ['textDocument.completion.completionList', undefined],
    ...(startup.settings === undefined ? [] : [['workspace.configuration', true] as [string, unknown]]),
  ];
  const params = changes.reduce(
    (all, [path, value]) =>
      value === undefined && !dig(all, 'capabilities', ...path.split('.'))
        ? all
        : withField(all, ['capabilities', ...path.split('.')], value),
    paramsForServer(clientParams, workspace, profile, false),
  );
  return {
    ...(isRecord(params) && params),
    ...foldersFor(profile, workspace),
    initializationOptions: profile.initializationOptions,
  };
}
