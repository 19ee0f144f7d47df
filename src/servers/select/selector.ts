import { isPresent, mergeDeep } from '../../base/collections.js';
import { idsOf, type Languages } from '../../syntax/language/languages.js';
import { ProjectBoundary } from '../../workspace/boundary.js';
import type { Workspace } from '../../workspace/workspace.js';
import { catalog, profileNamed, profileOfCommand } from '../catalog/catalog.js';
import { installedCommands } from './installed.js';
import type { Startup } from '../process/startup.js';
import type { Profile } from '../catalog/profile.js';
import { hasMarker } from './project-setup.js';
import { restrictedStartup } from './restricted.js';

/** A `[servers.NAME]` table. */
export interface ServerEntry {
  command?: string[];
  languages?: string[];
  linter?: boolean;
  enabled?: boolean;
  env?: Record<string, string>;
  initialization_options?: Record<string, unknown>;
  settings?: Record<string, unknown>;
}

export interface ServerChoices {
  /** From `--server` or `--no-server`; these replace all others. */
  commands?: string[][];
  detect: boolean;
  servers: Partial<Record<string, ServerEntry>>;
  languages: Partial<Record<string, { servers?: string[] }>>;
  /** Whether this installed server may run unrestricted on these workspace folders. */
  trusts(program: string, folders: readonly string[]): boolean;
}

/** The ways to start one server, best first. */
export type ServerSpec = Startup[];

/** Decides which servers serve a family of languages. It starts nothing. */
export class ServerSelector {
  /** By family: an installed server that would run if the project were trusted, and that no other replaces. */
  readonly withheld = new Map<string | undefined, string>();
  private readonly announced = new Set<string>();

  /** `onWithheld` is called once for each server that is withheld. */
  constructor(
    private readonly choices: ServerChoices,
    private readonly workspace: Workspace,
    private readonly languages: Languages,
    private readonly onWithheld?: (name: string) => void,
  ) {}

  /** Whether the user named the servers, so that one that cannot start is an error and not a gap. */
  get isNamed(): boolean {
    return this.choices.commands !== undefined;
  }

  /** All the servers that the session will ever have. Undefined if more may be detected. */
  get whole(): ServerSpec[] | undefined {
    const { commands, detect, languages } = this.choices;
    if (commands) return commands.map((command) => [this.namedStartup(command)]);
    const listed = Object.values(languages).flatMap((language) => language?.servers ?? []);
    const names = new Set([...this.configured().map(([name]) => name), ...listed]);
    return detect ? undefined : [...names].map((name) => this.specOf([name])).filter(({ length }) => length > 0);
  }

  /** The server that navigates comes first. `family` is undefined for a file that is not known to be code. */
  specsFor(family: string | undefined): ServerSpec[] {
    const { commands, detect } = this.choices;
    if (commands) {
      const profiles = new Map(commands.map((command) => [command, profileOfCommand(command)]));
      const fitting = commands.filter((command) => this.serves(profiles.get(command)?.languageIds, family));
      const unknown = commands.filter((command) => !profiles.get(command));
      const isLinter = (command: string[]) => Number(profiles.get(command)?.linter === true);
      return [...fitting, ...unknown]
        .sort((a, b) => isLinter(a) - isLinter(b))
        .map((command) => [this.namedStartup(command)]);
    }
    this.withheld.delete(family);
    const listed = this.listedFor(family);
    if (listed) return listed.map((name) => this.specOf([name], family)).filter(({ length }) => length > 0);
    const own = this.configuredFor(family);
    const specs = (linters: boolean) =>
      own
        .filter(([name, entry]) => (entry.linter ?? profileNamed(name)?.linter ?? false) === linters)
        .map(([name]) => this.specOf([name], family));
    const detected = () =>
      this.specOf(
        catalog.filter((profile) => this.isDetectable(profile, family)).map(({ name }) => name),
        family,
      );
    const main = specs(false);
    return [...(main.length === 0 && detect ? [detected()] : main), ...specs(true)].filter(({ length }) => length > 0);
  }

  /** The family's servers that the configuration asks for by name, and that are not installed. */
  missingFor(family: string | undefined): Profile[] {
    const { commands, servers } = this.choices;
    const names = commands ? [] : (this.listedFor(family) ?? this.configuredFor(family).map(([name]) => name));
    return names
      .filter((name) => servers[name]?.enabled !== false && !servers[name]?.command)
      .map(profileNamed)
      .filter(isPresent)
      .filter((profile) => installedCommands(profile, this.workspace.root).length === 0);
  }

  private listedFor(family: string | undefined): string[] | undefined {
    return Object.entries(this.choices.languages).find(
      ([name, language]) => language?.servers && this.serves([name], family),
    )?.[1]?.servers;
  }

  private configuredFor(family: string | undefined): [string, ServerEntry][] {
    return this.configured().filter(([name, entry]) =>
      this.serves(
        entry.languages ?? (profileNamed(name) ?? profileOfCommand(entry.command ?? []))?.languageIds,
        family,
      ),
    );
  }

  /** The entries that start a server by themselves, as opposed to those that only tune a detected one. */
  private configured(): [string, ServerEntry][] {
    return Object.entries(this.choices.servers).flatMap(([name, entry]): [string, ServerEntry][] =>
      entry &&
      entry.enabled !== false &&
      (entry.command ?? entry.languages ?? profileNamed(name)?.linter ?? !this.choices.detect)
        ? [[name, entry]]
        : [],
    );
  }

  private serves(names: readonly string[] | undefined, family: string | undefined): boolean {
    return names?.some((name) => this.languages.familyOfId(name) === family) === true;
  }

  private isDetectable(profile: Profile, family: string | undefined): boolean {
    return (
      !profile.linter &&
      this.serves(profile.languageIds, family) &&
      (!profile.needsMarker || hasMarker(this.workspace.root, profile))
    );
  }

  private namedStartup(command: string[]): Startup {
    const name = profileOfCommand(command)?.name;
    return this.startupOf(command, { ...(name === undefined ? {} : this.choices.servers[name]), languages: undefined });
  }

  /** The ways to start any one of these servers. */
  private specOf(names: readonly string[], family?: string): ServerSpec {
    const spec: ServerSpec = [];
    let withheld: string | undefined;
    for (const name of names) {
      const startups = this.startupsOf(name);
      spec.push(...startups.filter(isPresent));
      if (startups.length > 0) withheld ??= name;
      // The project is marked as this server's, so the usual server of its language would answer wrongly.
      if (spec.length === 0 && startups.length > 0 && profileNamed(name)?.needsMarker) break;
    }
    if (spec.length === 0 && withheld !== undefined) this.withhold(withheld, family);
    return spec;
  }

  private withhold(name: string, family: string | undefined): void {
    if (!this.withheld.has(family)) this.withheld.set(family, name);
    if (!this.announced.has(name)) this.onWithheld?.(name);
    this.announced.add(name);
  }

  /** One entry for each installation of the server, which is undefined where that needs trust. */
  private startupsOf(name: string): (Startup | undefined)[] {
    const { choices, workspace } = this;
    const [entry, profile] = [choices.servers[name] ?? {}, profileNamed(name)];
    if (entry.enabled === false) return [];
    // Only the user and a trusted project can give a command.
    if (entry.command) return [this.startupOf(entry.command, entry, { name })];
    if (!profile) return [];
    return installedCommands(profile, workspace.root).map((command) => {
      const startup = this.startupOf(command, entry);
      return choices.trusts(command[0] ?? '', workspace.folders)
        ? startup
        : restrictedStartup(profile, startup, new ProjectBoundary([workspace.root, ...workspace.folders]));
    });
  }

  private startupOf(command: readonly string[], entry: ServerEntry, more: Partial<Profile> = {}): Startup {
    const profile = profileOfCommand(command);
    const { root, folders } = this.workspace;
    const env = { ...process.env, ...entry.env };
    // This asks about the project alone, since the command may be a bare name.
    const own = profile?.projectEnvironment?.({ root, env, isTrusted: this.choices.trusts(process.execPath, folders) });
    const options = mergeDeep(profile?.initializationOptions, entry.initialization_options);
    const languageIds = entry.languages?.map((name) =>
      this.languages.ofId(name) ? name : (idOfName(this.languages, name) ?? name),
    );
    return {
      command: [...command, ...(profile?.projectArguments?.(command, root) ?? [])],
      env: own?.env ? { ...entry.env, ...own.env } : entry.env,
      settings: mergeDeep(mergeDeep(profile?.settings, own?.settings), entry.settings),
      profile: {
        ...more,
        ...(languageIds && { languageIds }),
        ...(options !== undefined && { initializationOptions: options }),
      },
    };
  }
}

function idOfName(languages: Languages, name: string): string | undefined {
  const language = languages.named(name);
  return language && idsOf(language)[0];
}
