import { dig, mergeDeep } from '../base/collections.js';
import { ConfigError, messageOf } from '../base/errors.js';
import { adjustableLimits, limits } from '../base/limits.js';
import type { FillOptions } from '../protocol/methods.js';
import type { ServerChoices } from '../servers/select/selector.js';
import type { Languages } from '../syntax/language/languages.js';
import { statOf } from '../workspace/paths.js';
import type { Workspace } from '../workspace/workspace.js';
import type { ConfigFile } from './schema.js';
import { projectFile, trustId, trustRecords, userFile, type Overrides } from './sources.js';

/** All the layers of configuration together. */
export interface Settings extends ServerChoices {
  languages: NonNullable<ConfigFile['languages']>;
  ignore: string[];
  grammars: string[];
  templates?: string;
  fill: FillOptions;
  settle: boolean;
  share: boolean;
  daemon: boolean;
  limits: NonNullable<ConfigFile['limits']>;
  /** The files that were read. */
  files: string[];
  /** For the user, once. */
  warnings: string[];
}

interface Layer {
  source: string;
  config: ConfigFile;
}

/** The defaults, under these layers and then the flags. Lists of ignores and grammars add up; other values replace. */
export function combined(layers: readonly Layer[], overrides: Overrides, trusts: Settings['trusts']): Settings {
  const config = layers.reduce<unknown>((all, layer) => mergeDeep(all, layer.config), {}) as ConfigFile;
  return {
    commands: overrides.commands,
    detect: config.detect ?? true,
    servers: config.servers ?? {},
    languages: config.languages ?? {},
    trusts,
    ignore: layers.flatMap((layer) => layer.config.ignore ?? []),
    grammars: [...(overrides.grammars ?? []), ...layers.toReversed().flatMap((layer) => layer.config.grammars ?? [])],
    templates: config.templates,
    fill: {
      byDefault: overrides.fill ?? config.fill?.default ?? true,
      extra: [...(overrides.fill === false ? [] : (config.fill?.extra ?? [])), ...(overrides.extraFills ?? [])],
    },
    settle: overrides.settle ?? config.settle ?? false,
    share: overrides.share ?? config.share ?? true,
    daemon: overrides.daemon ?? config.daemon ?? true,
    limits: config.limits ?? {},
    files: [...new Set(layers.map(({ source }) => source))],
    warnings: [],
  };
}

/** `fromClient` is an editor's `initializationOptions.lsap`. With nothing to read, no parser is loaded. */
export async function loadSettings(root: string, overrides: Overrides, fromClient?: unknown): Promise<Settings> {
  const [user, project] = [userFile(), projectFile(root)].map((file) => (statOf(file) ? file : undefined));
  const hasAny =
    (user ?? project ?? overrides.config ?? fromClient ?? statOf(trustRecords().fileOf(trustId(root)))) !== undefined;
  if (!hasAny) return combined([], overrides, () => false);

  const [{ checked, checkNames, readConfig }, { misspellingsIn }, { splitByTrust, trustIn }] = await Promise.all([
    import('./read.js'),
    import('./misspellings.js'),
    import('./trust.js'),
  ]);
  const layerOf = (source: string | undefined) =>
    source === undefined ? [] : [{ source, config: readConfig(source) }];
  const { harmless, powerful } = splitByTrust(project ? readConfig(project) : {}, root);
  const trusts = trustIn(root, powerful);
  const source = 'initializationOptions.lsap';
  const layers = [
    ...layerOf(user),
    ...(project ? [harmless, ...(trusts() ? [powerful] : [])].map((config) => ({ source: project, config })) : []),
    ...layerOf(overrides.config),
    ...(fromClient === undefined ? [] : [{ source, config: checked(fromClient, source, root) }]),
  ];
  const settings = combined(layers, overrides, trusts);
  const whole = layers.map((layer) => layer.config).reduce<unknown>(mergeDeep, {}) as ConfigFile;
  const sourceOf = (...key: string[]) => layers.findLast(({ config }) => dig(config, ...key))?.source ?? '';
  checkNames(whole, sourceOf);
  settings.warnings.push(...misspellingsIn(whole, sourceOf));
  const withheld = Object.entries<unknown>(powerful).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  if (project && withheld.length > 0 && !trusts() && overrides.config !== project)
    settings.warnings.push(
      `${project} is not trusted as it stands, so these are ignored: ${withheld.join(', ')}. Read it, then run lsap trust.`,
    );
  return settings;
}

export function applySettings(settings: Settings, workspace: Workspace, languages: Languages): void {
  workspace.ignored = settings.ignore;
  try {
    languages.add(settings.grammars);
  } catch (error) {
    throw new ConfigError(`--grammar or grammars: ${messageOf(error)}`);
  }
  for (const [name, { extensions = [] }] of Object.entries(settings.languages))
    for (const extension of extensions) languages.assign(extension.toLowerCase(), name);
  for (const [key, [name]] of Object.entries(adjustableLimits)) limits[name] = settings.limits[key] ?? limits[name];
}
