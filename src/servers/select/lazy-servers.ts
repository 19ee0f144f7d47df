import { getOrCreate } from '../../base/collections.js';
import type { LanguageServer } from '../process/language-server.js';
import type { Profile } from '../catalog/profile.js';
import type { ServerSpec, ServerSelector } from './selector.js';
import type { ServerSet } from './server-set.js';

/** After this long, lsap looks again for a server that was missing or failed: the user may have installed or repaired it. */
const RETRY_MS = 30_000;

interface Choice {
  specs: ServerSpec[];
  missing: Profile[];
  time: number;
}

/** Servers that are started when something first needs them. */
export class LazyServers implements ServerSet {
  private readonly byFamily = new Map<string | undefined, Choice>();
  private readonly started = new Map<string, LanguageServer>();

  /** With `retries`, a server that has failed is started again after a while. */
  constructor(
    private readonly selector: ServerSelector,
    private readonly start: (spec: ServerSpec) => LanguageServer,
    private readonly retries = false,
  ) {}

  get named(): boolean {
    return this.selector.isNamed;
  }

  get running(): LanguageServer[] {
    return [...this.started.values()];
  }

  serves(family: string | undefined): boolean {
    return this.choiceFor(family).specs.length > 0;
  }

  serversFor(family: string | undefined): LanguageServer[] {
    return this.choiceFor(family).specs.map((spec) => this.serverOf(spec));
  }

  startupsFor(family: string | undefined): ServerSpec[] {
    return this.choiceFor(family).specs;
  }

  /** Whether this running server is one of the family's. */
  includes(family: string | undefined, server: LanguageServer): boolean {
    return this.choiceFor(family).specs.some((spec) => this.started.get(JSON.stringify(spec)) === server);
  }

  withheld(family: string | undefined): string | undefined {
    return this.selector.withheld.get(family);
  }

  missing(family: string | undefined): Profile[] {
    return this.choiceFor(family).missing;
  }

  serverOf(spec: ServerSpec): LanguageServer {
    const key = JSON.stringify(spec);
    const known = this.started.get(key);
    if (this.retries && known?.failure && Date.now() - known.startedAt > RETRY_MS) this.started.delete(key);
    return getOrCreate(this.started, key, () => this.start(spec));
  }

  async stop(): Promise<void> {
    await Promise.all(this.running.map((server) => server.stop(0)));
  }

  private choiceFor(family: string | undefined): Choice {
    const known = this.byFamily.get(family);
    const isLacking = known && (known.specs.length === 0 || known.missing.length > 0);
    const isUnsafe = known?.specs.flat().some(({ mayStart }) => mayStart?.() === false) === true;
    if (isUnsafe || (isLacking && Date.now() - known.time > RETRY_MS)) this.byFamily.delete(family);
    return getOrCreate(this.byFamily, family, () => ({
      specs: this.selector.specsFor(family),
      missing: this.selector.missingFor(family),
      time: Date.now(),
    }));
  }
}
