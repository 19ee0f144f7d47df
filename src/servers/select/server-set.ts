import type { Languages } from '../../syntax/language/languages.js';
import type { LanguageServer } from '../process/language-server.js';
import type { Startup } from '../process/startup.js';
import type { Profile } from '../catalog/profile.js';

/** Which server answers for which family of languages. */
export interface ServerSet {
  /** The servers that have been started. */
  readonly running: LanguageServer[];
  /** Whether the user named the servers, so that one that cannot start is an error and not a gap. */
  readonly named: boolean;
  /** lsap relays one server, and the editor may run other proxies for other languages. */
  readonly isRelayed?: boolean;
  /** The family's servers, which this starts if need be. `family` is undefined for a file that is not known to be code. */
  serversFor(family: string | undefined): LanguageServer[];
  /** For each of the family's servers, the ways to start another process like it. */
  startupsFor(family: string | undefined): (readonly Startup[])[];
  /** Whether there is a server for the family, without starting it. */
  serves(family: string | undefined): boolean;
  /** The name of a server that would serve the family if the project were trusted. */
  withheld?(family: string | undefined): string | undefined;
  /** The servers that the configuration names for the family, but that are not installed. */
  missing?(family: string | undefined): Profile[];
  stop(): Promise<void>;
}

export const NO_SERVERS: ServerSet = {
  running: [],
  named: false,
  serversFor: () => [],
  startupsFor: () => [],
  serves: () => false,
  stop: () => Promise.resolve(),
};

const knownFamilies = (languageIds: readonly string[] | undefined, languages: Languages) =>
  languageIds?.map((id) => languages.familyOfId(id));

/** The one server behind the proxy. An unknown one is taken to serve what the editor has opened in it. */
export function relayedServer(server: LanguageServer): ServerSet {
  const { workspace, languages } = server.options;
  const serves = (family: string | undefined) => {
    const opened = knownFamilies([...workspace.buffers.languageIds], languages) ?? [];
    const served = [...(knownFamilies(server.profile.languageIds, languages) ?? []), ...opened];
    return served.length === 0 || (family !== undefined && served.includes(family));
  };
  return {
    running: [server],
    named: true,
    isRelayed: true,
    serves,
    serversFor: (family) => (serves(family) ? [server] : []),
    startupsFor(family) {
      const { startup, clientState, initializationOptions } = server;
      const copy = {
        ...startup,
        settings: clientState.settings,
        profile: { ...startup.profile, initializationOptions },
      };
      return serves(family) ? [[copy]] : [];
    },
    async stop() {
      await server.stop();
    },
  };
}
