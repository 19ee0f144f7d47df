import { getOrCreate } from '../protocol/collections.js';
import type { LanguageServer } from './language-server.js';
import type { Profile } from './profile.js';
import type { Lineup, Roster } from './roster.js';
import type { ServerSet } from './server-set.js';

/** After this long, lsap looks again for a server that was missing or failed: the user may have installed or mended it. */
const SECOND_CHANCE_MS = 30_000;

interface Choice {
  lineups: Lineup[];
  missing: Profile[];
  time: number;
}

/** Servers that are started when something first needs them. */
export class LazyServers implements ServerSet {
  private readonly byFamily = new Map<string | undefined, Choice>();
  private readonly started = new Map<string, LanguageServer>();

  /** With `retries`, one that has failed is started anew after a while. */
  constructor(
    private readonly roster: Roster,
    private readonly start: (lineup: Lineup) => LanguageServer,
    private readonly retries = false,
  ) {}

  get named(): boolean {
    return this.roster.isNamed;
  }

  get running(): LanguageServer[] {
    return [...this.started.values()];
  }

  serves(family: string | undefined): boolean {
    return this.choiceFor(family).lineups.length > 0;
  }

  serversFor(family: string | undefined): LanguageServer[] {
    return this.choiceFor(family).lineups.map((lineup) => this.serverOf(lineup));
  }

  /** Whether this running server is one of the family's. */
  includes(family: string | undefined, server: LanguageServer): boolean {
    return this.choiceFor(family).lineups.some((lineup) => this.started.get(JSON.stringify(lineup)) === server);
  }

  withheld(family: string | undefined): string | undefined {
    return this.roster.withheld.get(family);
  }

  missing(family: string | undefined): Profile[] {
    return this.choiceFor(family).missing;
  }

  serverOf(lineup: Lineup): LanguageServer {
    const key = JSON.stringify(lineup);
    const known = this.started.get(key);
    if (this.retries && known?.failure && Date.now() - known.startedAt > SECOND_CHANCE_MS) this.started.delete(key);
    return getOrCreate(this.started, key, () => this.start(lineup));
  }

  async stop(): Promise<void> {
    await Promise.all(this.running.map((server) => server.stop(0)));
  }

  private choiceFor(family: string | undefined): Choice {
    const known = this.byFamily.get(family);
    const isLacking = known && (known.lineups.length === 0 || known.missing.length > 0);
    if (isLacking && Date.now() - known.time > SECOND_CHANCE_MS) this.byFamily.delete(family);
    return getOrCreate(this.byFamily, family, () => ({
      lineups: this.roster.lineupsFor(family),
      missing: this.roster.missingFor(family),
      time: Date.now(),
    }));
  }
}
