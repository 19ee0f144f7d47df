import type { Request } from '../requests/runtime/define.js';
import path from 'node:path';
import type { Caller } from '../analysis/core/context.js';
import { configStamp, userFile, type Overrides } from '../config/sources.js';
import { orAbort } from '../base/async.js';
import { Failure, messageOf } from '../base/errors.js';
import { METHOD_PREFIX } from '../base/product.js';
import { changesState, type Spec } from '../protocol/spec.js';
import { isWithin, nearestWith, stampOfFolders } from '../workspace/paths.js';
import { digest } from '../workspace/state/records.js';
import type { Engine } from './engine.js';
import { Link, SessionGone } from './link.js';
import { listedSessions, type SessionRecord } from './registry.js';
import { rewritePaths } from './request-paths.js';
import { Stop, Suitability } from './socket-messages.js';

export interface RouterOptions {
  root: string;
  /** Where the user is. Given only if the root was found from there, and then an editor's folder around it serves too. */
  here?: string;
  overrides: Overrides;
  warn(message: string): void;
  /** These exist only in this process. */
  extraRequests?: readonly Request[];
}

const ATTEMPTS = 3;
const SUITABILITY_MS = 30_000;
/** Package runners put these in front of PATH, which should not make a second daemon. */
const RUNNER_FOLDER = /node_modules|node-gyp-bin|_npx/;

const repositoryOf = (folder: string) => nearestWith(folder, ['.git']);

/** The running sessions for a workspace. Git's worktrees count as different repositories. */
export function sessionsFor(root: string, here?: string): SessionRecord[] {
  const isAround = (folder: string) =>
    here !== undefined && isWithin(folder, here) && repositoryOf(folder) === repositoryOf(root);
  return listedSessions().filter(({ kind, folders }) =>
    folders.some((folder) => folder === root || (kind === 'editor' && isAround(folder))),
  );
}

/** Takes a request to the editor's session that serves its file, else to the workspace's daemon, else answers it here. */
export class Router {
  private own: Promise<Engine> | undefined;
  private readonly warned = new Set<string>();

  constructor(private readonly options: RouterOptions) {}

  async ask(spec: Spec, params: Record<string, unknown>, caller: Caller): Promise<unknown> {
    const method = METHOD_PREFIX + spec.name;
    const isExtra = this.options.extraRequests?.some(({ name }) => name === spec.name);
    for (let attempt = 1; ; attempt++) {
      const link = isExtra
        ? undefined
        : ((await this.editorFor(spec, params)) ?? (await this.daemon(caller.cancellation)));
      if (!link) return (await this.ownEngine()).composed(method, params, caller);
      this.warn(link.warnings);
      try {
        return await link.ask(method, this.paramsFor(link.session, spec, params), caller);
      } catch (error) {
        if (!(error instanceof SessionGone)) throw error;
        if (changesState(spec, params))
          throw new Failure(
            'server_failed',
            'The session ended during the change, which is applied whole or will be rolled back. Look at the code before you try again.',
          );
        if (attempt === ATTEMPTS)
          throw new Failure('server_failed', 'The session kept ending during the request. Try --no-daemon.');
      } finally {
        link.close();
      }
    }
  }

  async close(): Promise<void> {
    await (await this.own?.catch(() => undefined))?.stop();
  }

  private warn(warnings: readonly string[]): void {
    for (const warning of warnings) if (this.warned.size < this.warned.add(warning).size) this.options.warn(warning);
  }

  private paramsFor({ folders }: SessionRecord, spec: Spec, params: Record<string, unknown>): Record<string, unknown> {
    return folders[0] === this.options.root
      ? params
      : rewritePaths(spec, params, this.options.root, (absolute) => absolute);
  }

  private async editorFor(spec: Spec, params: Record<string, unknown>): Promise<Link | undefined> {
    const { root, here, overrides } = this.options;
    // These ask for something that an editor's session was not started with.
    if (overrides.share === false || (overrides.commands ?? overrides.config ?? overrides.grammars)) return undefined;
    const rate = async (session: SessionRecord) => {
      const link = await Link.open(session);
      const question = link?.request(Suitability, {
        name: spec.name,
        params: this.paramsFor(session, spec, params),
      });
      const score = question && (await orAbort(question, AbortSignal.timeout(SUITABILITY_MS)).catch(() => 0));
      return { link, score: score ?? 0 };
    };
    const rated = await Promise.all(
      sessionsFor(root, here)
        .filter(({ kind }) => kind === 'editor')
        .map(rate),
    );
    const [best] = rated.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
    for (const { link } of rated) if (link !== best?.link) link?.close();
    return best?.link;
  }

  private async daemon(signal: AbortSignal): Promise<Link | undefined> {
    const { root, overrides } = this.options;
    if (overrides.daemon === false || this.own) return undefined;
    const searchPath = (process.env.PATH ?? '').split(path.delimiter).filter((folder) => !RUNNER_FOLDER.test(folder));
    const { config, commands, grammars, log } = overrides;
    const key = digest([root, config, commands, grammars, log, searchPath, process.env.VIRTUAL_ENV, userFile()], 16);
    const order = { root, overrides, key, stamp: configStamp(root, overrides) };
    const find = async () => {
      for (const session of listedSessions().filter((one) => one.key === key)) {
        const link = await Link.open(session);
        const { folders = [], stamp = '' } = session.grammars ?? {};
        if (link && session.stamp === order.stamp && stampOfFolders(folders) === stamp) return link;
        await link?.request(Stop, {}).catch(() => undefined);
        link?.close();
      }
      return undefined;
    };
    const running = await find();
    if (running) return running;
    const [{ loadSettings }, { startDaemon }] = await Promise.all([
      import('../config/settings.js'),
      import('./daemon-start.js'),
    ]);
    if (!(await loadSettings(root, overrides)).daemon) return undefined;
    return startDaemon(order, find, signal).catch((error: unknown) => {
      signal.throwIfAborted();
      this.warn([`no daemon could start, so servers run for this call only: ${messageOf(error)}`]);
      return undefined;
    });
  }

  private ownEngine(): Promise<Engine> {
    const { root, overrides, extraRequests } = this.options;
    const create = async () => {
      const [{ loadSettings }, { ownEngine }] = await Promise.all([
        import('../config/settings.js'),
        import('./engine.js'),
      ]);
      const settings = await loadSettings(root, overrides);
      const { engine } = await ownEngine(root, settings, extraRequests);
      this.warn(settings.warnings);
      return engine;
    };
    // The user may mend the configuration before the next request.
    return (this.own ??= create().catch((error: unknown) => {
      this.own = undefined;
      throw error;
    }));
  }
}
