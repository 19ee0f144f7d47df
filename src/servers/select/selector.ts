import { isPresent, mergeDeep } from '../../base/collections.js';
import { idsOf, type Languages } from '../../syntax/language/languages.js';
import type { Workspace } from '../../workspace/workspace.js';
import { catalog, profileOfCommand } from '../catalog/catalog.js';
import { installedCommands, isInProject, restrained } from './installed.js';
import type { Startup } from '../process/language-server.js';
import type { Profile } from '../catalog/profile.js';
import { hasMarker, withProjectArguments } from './project-setup.js';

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
  /** Without an argument, whether the project is trusted; with one, whether this program in it is. */
  trusts(program?: string): boolean;
}

/** One server, as the ways to start it, best first. */
export type ServerSpec = Startup[];

/** Decides which servers serve a family of languages. It starts nothing. */
export class ServerSelector {
  /** By family: a server that was passed over for lack of trust. */
  readonly withheld = new Map<string | undefined, string>();

  constructor(
    private readonly choices: ServerChoices,
    private readonly workspace: Workspace,
    private readonly languages: Languages,
  ) {}

  /** Whether the user named the servers, so that one that cannot start is an error and not a gap. */
  get isNamed(): boolean {
    return this.choices.commands !== undefined;
  }

  /** Every server that there can be; undefined if more may be detected. */
  get whole(): ServerSpec[] | undefined {
    const { commands, detect, languages } = this.choices;
    if (commands) return commands.map((command) => [this.given(command)]);
    const listed = Object.values(languages).flatMap((language) => language?.servers ?? []);
    const names = new Set([...this.standing().map(([name]) => name), ...listed]);
    return detect ? undefined : [...names].map((name) => this.specOf(name)).filter(({ length }) => length > 0);
  }

  /** The server that navigates comes first. `family` is undefined for a file that is not known to be code. */
  specsFor(family: string | undefined): ServerSpec[] {
    const { commands, detect } = this.choices;
    if (commands) {
      const profiles = new Map(commands.map((command) => [command, profileOfCommand(command)]));
      const fitting = commands.filter((command) => this.serves(profiles.get(command)?.languageIds, family));
      const unknown = commands.filter((command) => !profiles.get(command));
      const isLinter = (command: string[]) => Number(profiles.get(command)?.linter === true);
      return [...fitting, ...unknown].sort((a, b) => isLinter(a) - isLinter(b)).map((command) => [this.given(command)]);
    }
    const listed = this.listedFor(family);
    if (listed) return listed.map((name) => this.specOf(name, family)).filter(({ length }) => length > 0);
    const own = this.standingFor(family);
    const specs = (linters: boolean) =>
      own
        .filter(([name, entry]) => (entry.linter ?? known(name)?.linter ?? false) === linters)
        .map(([name]) => this.specOf(name, family));
    const detected = () =>
      catalog.filter((profile) => this.isDetectable(profile, family)).flatMap(({ name }) => this.specOf(name, family));
    const main = specs(false);
    return [...(main.length === 0 && detect ? [detected()] : main), ...specs(true)].filter(({ length }) => length > 0);
  }

  /** The family's servers that the configuration asks for by name, and that are not installed. */
  missingFor(family: string | undefined): Profile[] {
    const { commands, servers } = this.choices;
    const names = commands ? [] : (this.listedFor(family) ?? this.standingFor(family).map(([name]) => name));
    return names
      .filter((name) => servers[name]?.enabled !== false && !servers[name]?.command)
      .map(known)
      .filter(isPresent)
      .filter((profile) => installedCommands(profile, this.workspace.root).length === 0);
  }

  private listedFor(family: string | undefined): string[] | undefined {
    return Object.entries(this.choices.languages).find(
      ([name, language]) => language?.servers && this.serves([name], family),
    )?.[1]?.servers;
  }

  private standingFor(family: string | undefined): [string, ServerEntry][] {
    return this.standing().filter(([name, entry]) =>
      this.serves(entry.languages ?? (known(name) ?? profileOfCommand(entry.command ?? []))?.languageIds, family),
    );
  }

  /** The entries that start a server by themselves, as opposed to those that only tune a detected one. */
  private standing(): [string, ServerEntry][] {
    return Object.entries(this.choices.servers).flatMap(([name, entry]): [string, ServerEntry][] =>
      entry &&
      entry.enabled !== false &&
      (entry.command ?? entry.languages ?? known(name)?.linter ?? !this.choices.detect)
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

  private given(command: string[]): Startup {
    const name = profileOfCommand(command)?.name;
    return this.startupOf(command, { ...(name === undefined ? {} : this.choices.servers[name]), languages: undefined });
  }

  private specOf(name: string, family?: string): ServerSpec {
    const { choices, workspace } = this;
    const entry = choices.servers[name] ?? {};
    if (entry.enabled === false) return [];
    if (entry.command) return [this.startupOf(entry.command, entry, { name })];
    const profile = known(name);
    return (profile ? installedCommands(profile, workspace.root) : []).flatMap((command) => {
      const [program = ''] = command;
      const restraint = profile && !choices.trusts() ? restrained(profile, program, workspace.root) : {};
      if (restraint && (!isInProject(workspace.root, program) || choices.trusts(program)))
        return [this.startupOf(command, entry, restraint)];
      this.withheld.set(family, name);
      return [];
    });
  }

  private startupOf(command: readonly string[], entry: ServerEntry, more: Partial<Profile> = {}): Startup {
    const options = [more.initializationOptions, entry.initialization_options].reduce(
      mergeDeep,
      profileOfCommand(command)?.initializationOptions,
    );
    const languageIds = entry.languages?.map((name) =>
      this.languages.ofId(name) ? name : (idOfName(this.languages, name) ?? name),
    );
    return {
      command: withProjectArguments(command, this.workspace.root),
      env: entry.env,
      settings: entry.settings,
      profile: {
        ...more,
        ...(languageIds && { languageIds }),
        ...(options !== undefined && { initializationOptions: options }),
      },
    };
  }
}

const known = (name: string) => catalog.find((profile) => profile.name === name);

function idOfName(languages: Languages, name: string): string | undefined {
  const language = languages.named(name);
  return language && idsOf(language)[0];
}
