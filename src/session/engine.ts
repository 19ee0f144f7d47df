import type { Request } from '../requests/runtime/define.js';
import type { Resources } from '../analysis/core/analysis.js';
import type { Caller } from '../analysis/core/context.js';
import { ResultCache } from '../analysis/core/result-cache.js';
import { applySettings, type Settings } from '../config/settings.js';
import { ErrorCode, RpcError } from '../base/errors.js';
import { nearestName } from '../base/spelling-suggestions.js';
import { METHOD_PREFIX } from '../base/product.js';
import type { Requests } from '../proxy/client-connection.js';
import { loadRequest, requestNames } from '../requests/registry.js';
import { Runner } from '../requests/runtime/runner.js';
import { LazyServers } from '../servers/select/lazy-servers.js';
import { stopPrivateServers } from '../servers/select/private-servers.js';
import { startOwnServer } from '../servers/own-server.js';
import { ServerSelector } from '../servers/select/selector.js';
import type { ServerSet } from '../servers/select/server-set.js';
import { Languages } from '../syntax/language/languages.js';
import { SyntaxIndex } from '../syntax/index/syntax-index.js';
import { Store } from '../workspace/cache/store.js';
import { Workspace } from '../workspace/workspace.js';
import { reportTo, type ProgressClient } from './index-progress.js';
import { recoverInterrupted } from './recovery.js';
import { suitability } from './suitability.js';

/** All that lsap answers for one workspace. An editor's session loads it at first use. */
export interface Engine extends Requests {
  resources: Resources;
  /** Answers an `lsap/*` request for a caller in this process. */
  composed(method: string, params: unknown, caller: Caller): Promise<unknown>;
  /** Rates this session for a request: 0 if it is unfit, 1 if it has the server, 2 if it also has unsaved text. */
  suitability(name: string, params: unknown): Promise<number>;
  stop(): Promise<void>;
}

export interface EngineOptions {
  workspace: Workspace;
  languages: Languages;
  settings: Settings;
  /** Default: servers of lsap's own, started as they are needed. */
  servers?: ServerSet;
  editor?: Resources['editor'] & ProgressClient;
  extraRequests?: readonly Request[];
}

const ownServers = (settings: Settings, workspace: Workspace, languages: Languages) =>
  new LazyServers(
    new ServerSelector(settings, workspace, languages),
    (startups) => startOwnServer({ startups, workspace, languages }),
    true,
  );

/** Wires servers, the index and the requests together for one workspace. */
export function createEngine({
  workspace,
  languages,
  settings,
  editor,
  extraRequests = [],
  ...given
}: EngineOptions): Engine {
  const servers = given.servers ?? ownServers(settings, workspace, languages);
  const assigned = JSON.stringify([settings.languages, settings.untrusted.languages]);
  const index = new SyntaxIndex(workspace, languages, Store.shared(), assigned);
  if (editor) index.background.onProgress = reportTo(editor);
  const resources: Resources = {
    workspace,
    servers,
    editor,
    index,
    memory: new ResultCache(),
    templates: settings.templates,
  };
  const runner = new Runner(resources);
  const named = async (name: string) => extraRequests.find((one) => one.name === name) ?? loadRequest(name);
  const requestFor = async (method: string) => {
    const request = method.startsWith(METHOD_PREFIX) ? await named(method.slice(METHOD_PREFIX.length)) : undefined;
    if (request) return request;
    const methods = [...requestNames, ...extraRequests.map(({ name }) => name)].map((name) => METHOD_PREFIX + name);
    const nearest = nearestName(method, methods) ?? '';
    throw new RpcError(ErrorCode.methodNotFound, `There is no request ${method}. Did you mean ${nearest}?`);
  };
  return {
    resources,
    runner,
    requestFor,
    composed: async (method, params, caller) => runner.run(await requestFor(method), params, caller),
    suitability: async (name, params) => suitability(resources, await named(name), params),
    async stop() {
      index.background.stop();
      await Promise.all([servers.stop(), stopPrivateServers(servers)]);
    },
  };
}

/** An engine with no editor, for the command line, MCP and the daemon. */
export async function ownEngine(
  root: string,
  settings: Settings,
  extraRequests?: readonly Request[],
): Promise<{ engine: Engine; workspace: Workspace }> {
  const [workspace, languages] = [new Workspace(root), new Languages()];
  applySettings(settings, workspace, languages);
  await recoverInterrupted(workspace);
  return { workspace, engine: createEngine({ workspace, languages, settings, extraRequests }) };
}
