import type { Request } from '../requests/runtime/define.js';
import type { Resources } from '../analysis/core/analysis.js';
import { ResultCache } from '../analysis/core/result-cache.js';
import { applySettings, type Settings } from '../config/settings.js';
import { ErrorCode, RpcError } from '../base/errors.js';
import { nearestName } from '../base/spelling-suggestions.js';
import { METHOD_PREFIX } from '../base/product.js';
import type { Answers } from '../proxy/answers.js';
import { requests } from '../requests/registry.js';
import { Runner } from '../requests/runtime/runner.js';
import { LazyServers } from '../servers/select/lazy-servers.js';
import { startOwnServer } from '../servers/process/own-server.js';
import { ServerSelector } from '../servers/select/selector.js';
import type { ServerSet } from '../servers/select/server-set.js';
import { Languages } from '../syntax/language/languages.js';
import { SyntaxIndex } from '../syntax/index/syntax-index.js';
import { Workspace } from '../workspace/workspace.js';
import { recoverInterrupted } from './recovery.js';
import { suitability } from './suitability.js';

export interface Engine extends Answers {
  /**
   * How well this session suits a request: 0 not at all, 1 it has a server for it, 2 it also has unsaved text for it.
   */
  suitability(name: string, params: unknown): Promise<number>;
  stop(): Promise<void>;
}

export interface EngineOptions {
  workspace: Workspace;
  languages: Languages;
  settings: Settings;
  /** Default: servers of lsap's own, started as they are needed. */
  servers?: ServerSet;
  editor?: Resources['editor'];
  extraRequests?: readonly Request[];
}

/** Only an editor needs these, so a command does not load them or the protocol's package. */
const loadFill = () => import('../proxy/fill/standard.js');

export const ownServers = (settings: Settings, workspace: Workspace, languages: Languages) =>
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
  const resources: Resources = {
    workspace,
    servers,
    editor,
    index: new SyntaxIndex(languages),
    memory: new ResultCache(),
    templates: settings.templates,
  };
  const runner = new Runner(resources);
  const byMethod = new Map([...requests, ...extraRequests].map((request) => [METHOD_PREFIX + request.name, request]));
  return {
    composed(method, params, caller) {
      const request = byMethod.get(method);
      if (request) return runner.run(request, params, caller);
      const nearest = nearestName(method, [...byMethod.keys()]) ?? '';
      throw new RpcError(ErrorCode.methodNotFound, `There is no request ${method}. Did you mean ${nearest}?`);
    },
    standard: async (...request) => (await loadFill()).answerStandard(resources, ...request),
    diagnostics: async (uri) => (await loadFill()).syntaxDiagnostics(resources, uri),
    suitability: (name, params) => suitability(resources, byMethod.get(METHOD_PREFIX + name), params),
    stop: () => servers.stop(),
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
