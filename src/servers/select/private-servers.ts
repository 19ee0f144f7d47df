import { getOrCreate } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { logUnexpected } from '../../base/log.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Profile } from '../catalog/profile.js';
import { startOwnServer } from '../own-server.js';
import type { LanguageServer } from '../process/language-server.js';
import type { Startup } from '../process/startup.js';
import type { ServerSet } from './server-set.js';

const copies = new WeakMap<ServerSet, PrivateServers>();

/** Stops the private copies of these servers, if any were started. */
export const stopPrivateServers = async (shared: ServerSet) => copies.get(shared)?.stop();

/**
 * A second process of each server, for text that is only being tried. A server has one text for a file and tells every
 * client of it, so only another process keeps that text from the editor and from other requests.
 */
export class PrivateServers implements ServerSet {
  readonly named = false;
  private readonly started = new Map<string, LanguageServer>();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly shared: ServerSet,
    private readonly workspace: Workspace,
    private readonly languages: Languages,
  ) {
    copies.set(shared, this);
  }

  get running(): LanguageServer[] {
    return [...this.started.values()];
  }

  serves(family: string | undefined): boolean {
    return this.shared.serves(family);
  }

  withheld(family: string | undefined): string | undefined {
    return this.shared.withheld?.(family);
  }

  missing(family: string | undefined): Profile[] {
    return this.shared.missing?.(family) ?? [];
  }

  startupsFor(family: string | undefined): (readonly Startup[])[] {
    return this.shared.startupsFor(family);
  }

  serversFor(family: string | undefined): LanguageServer[] {
    const { workspace, languages } = this;
    return this.startupsFor(family).map((given) => {
      // A compiler reads the saved files, so its findings would be about other text.
      const startups = given.map((one) => ({ ...one, profile: { ...one.profile, check: undefined } }));
      return getOrCreate(this.started, JSON.stringify(given), () => startOwnServer({ startups, workspace, languages }));
    });
  }

  /** Runs `work`, and stops the servers once nothing has needed them for a while. */
  async use<T>(work: () => Promise<T>): Promise<T> {
    clearTimeout(this.idleTimer);
    for (const [key, server] of this.started) if (server.failure) this.started.delete(key);
    try {
      return await work();
    } finally {
      this.idleTimer = setTimeout(() => void this.stop().catch(logUnexpected), limits.trialIdleSeconds * 1000).unref();
    }
  }

  async stop(): Promise<void> {
    const { running } = this;
    this.started.clear();
    await Promise.all(running.map((server) => server.stop(0)));
  }
}
