import { dig, mergeDeep } from '../base/collections.js';
import { ConfigError, messageOf } from '../base/errors.js';
import { adjustableLimits, limits } from '../base/limits.js';
import { TRUST_ADVICE } from '../base/product.js';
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
  /** The folder of templates to use now. A project's own is used only while its content is as it was trusted. */
  templates: () => string | undefined;
  /** Keys of an untrusted project that apply only as far as they hide nothing. */
  untrusted: Pick<ConfigFile, 'ignore' | 'languages'>;
  /** Folders whose content these settings depend on. */
  folders: string[];
  fill: FillOptions;
  settle: boolean;
  share: boolean;
  daemon: boolean;
  limits: NonNullable<ConfigFile['limits']>;
  /** The files that were read. */
  files: string[];
  /** Messages to show the user once. */
  warnings: string[];
}

interface Layer {
  source: string;
  config: ConfigFile;
}

/** The defaults, under these layers and then the flags. Lists of ignores and grammars add up; other values replace. */
export function combined(layers: readonly Layer[], overrides: Overrides, trusts: Settings['trusts']): Settings {
  const config = layers.reduce<unknown>((all, layer) => mergeDeep(all, layer.config), {}) as ConfigFile;
  const grammars = [
    ...(overrides.grammars ?? []),
    ...layers.toReversed().flatMap((layer) => layer.config.grammars ?? []),
  ];
  return {
    commands: overrides.commands,
    detect: config.detect ?? true,
    servers: config.servers ?? {},
    languages: config.languages ?? {},
    trusts,
    ignore: layers.flatMap((layer) => layer.config.ignore ?? []),
    grammars,
    templates: () => config.templates,
    untrusted: {},
    folders: grammars,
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

  const [{ parseLayer, checkNames, readConfig }, { misspellingsIn }, { ProjectTrust, readProjectConfig }] =
    await Promise.all([import('./read.js'), import('./misspellings.js'), import('./trust.js')]);
  const layerOf = (source: string | undefined) =>
    source === undefined ? [] : [{ source, config: readConfig(source) }];
  const own = readProjectConfig(root);
  const trust = new ProjectTrust(root, own);
  const trusted = [
    own.harmless,
    trust.coversExecutable ? { ...own.executable, templates: own.templates ?? own.executable.templates } : {},
    trust.coversFilters ? own.filters : {},
  ];
  const source = 'initializationOptions.lsap';
  const userLayers = layerOf(user);
  const laterLayers = [
    ...layerOf(overrides.config),
    ...(fromClient === undefined ? [] : [{ source, config: parseLayer(fromClient, source, root) }]),
  ];
  const layers = [
    ...userLayers,
    ...(project ? trusted.map((config) => ({ source: project, config })) : []),
    ...laterLayers,
  ];
  const settings = combined(layers, overrides, (program, folders) => trust.allows(program, folders));
  const whole = layers.map((layer) => layer.config).reduce<unknown>(mergeDeep, {}) as ConfigFile;
  const sourceOf = (...key: string[]) => layers.findLast(({ config }) => dig(config, ...key))?.source ?? '';
  checkNames(whole, sourceOf);
  const withFilters = mergeDeep(whole, own.filters) as ConfigFile;
  settings.warnings.push(...misspellingsIn(withFilters, (...key) => sourceOf(...key) || projectFile(root)));
  // A file that is given with --config is the user's own choice.
  if (!project || overrides.config === project) return settings;

  if (own.templates !== undefined && sourceOf('templates') === project) {
    settings.templates = () => (trust.coversTemplates() ? own.templates : userLayers[0]?.config.templates);
    settings.folders = [...settings.folders, own.templates];
  }
  const { ignore, languages, settle, limits } = trust.coversFilters ? {} : own.filters;
  settings.untrusted = { ignore, languages };
  const unused = Object.entries<unknown>({
    ...(!trust.coversExecutable && own.executable),
    ...(own.templates !== undefined && !trust.coversTemplates() && { templates: own.templates }),
    settle: settings.settle ? settle : undefined,
    'limits.open_files': limits,
  }).flatMap(([key, value]) => (value === undefined ? [] : [key]));
  if (unused.length > 0) settings.warnings.push(untrustedWarning(root, unused));
  return settings;
}

const untrustedWarning = (root: string, keys: readonly string[]) =>
  `${projectFile(root)} is not trusted as it stands, so these are ignored: ${keys.join(', ')}. Read it, then ${TRUST_ADVICE}`;

const extensionsIn = (tables: ConfigFile['languages'] = {}) =>
  Object.entries(tables).flatMap(([name, { extensions = [] }]) =>
    extensions.map((extension) => [extension.toLowerCase(), name] as const),
  );

/** Gives the workspace, the languages and the limits their settings. It may add to `settings.warnings`. */
export function applySettings(settings: Settings, workspace: Workspace, languages: Languages): void {
  workspace.ignored = settings.ignore;
  workspace.untrustedIgnored = settings.untrusted.ignore ?? [];
  try {
    languages.add(settings.grammars);
  } catch (error) {
    throw new ConfigError(`--grammar or grammars: ${messageOf(error)}`);
  }
  for (const [extension, name] of extensionsIn(settings.languages)) languages.assign(extension, name);
  const refused: string[] = [];
  for (const [extension, name] of extensionsIn(settings.untrusted.languages)) {
    // Taking an extension from its language would hide the uses in those files.
    if (languages.familyOf(`file${extension}`) === undefined) languages.assign(extension, name);
    else if (languages.ofPath(`file${extension}`)?.name !== name)
      refused.push(`the extension ${extension} for ${name}`);
  }
  if (refused.length > 0) settings.warnings.push(untrustedWarning(workspace.root, refused));
  for (const [key, [name]] of Object.entries(adjustableLimits)) limits[name] = settings.limits[key] ?? limits[name];
}
