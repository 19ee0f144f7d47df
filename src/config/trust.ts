import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isPresent } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { trace } from '../base/log.js';
import { catalog } from '../servers/catalog/catalog.js';
import { installedCommands } from '../servers/select/installed.js';
import { isInProject, ProjectBoundary } from '../workspace/boundary.js';
import { canonical, entriesOf, isWithin, stampOfFolders, statOf } from '../workspace/paths.js';
import { digest } from '../workspace/state/records.js';
import { readConfig } from './read.js';
import type { ConfigFile } from './schema.js';
import { projectFile, trustId, trustRecords, type TrustRecord } from './sources.js';

/** A project's file, divided by what its keys can do. Trust in one part lapses when that part changes. */
export interface ProjectConfig {
  /** These run nothing, and an answer that they cut short says so. */
  harmless: ConfigFile;
  /** These choose what runs. Stored digests depend on the keys of this part and on their order. */
  executable: ConfigFile;
  /** These could hide uses from an answer. */
  filters: ConfigFile;
  /** The folder of the templates that came with the project, which can make an answer say anything. */
  templates: string | undefined;
}

function hashOf(file: string): string {
  return statOf(file)?.isFile() ? createHash('sha256').update(fs.readFileSync(file)).digest('hex') : '';
}

export function readProjectConfig(root: string): ProjectConfig {
  const config = statOf(projectFile(root)) ? readConfig(projectFile(root)) : {};
  const { detect, servers, grammars, share, daemon, ignore, fill, settle, templates, languages = {} } = config;
  const { open_files, ...limits } = config.limits ?? {};
  const isBelowRoot = templates !== undefined && isWithin(root, canonical(templates));
  const each = (pick: (language: (typeof languages)[string]) => object | undefined) => {
    const entries = Object.entries(languages).flatMap(([name, language]) =>
      [pick(language)].filter(isPresent).map((part) => [name, part] as const),
    );
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  return {
    harmless: { fill, limits, settle: settle === true || undefined },
    executable: {
      detect,
      servers,
      grammars,
      share,
      daemon,
      templates: isBelowRoot ? undefined : templates,
      languages: each(({ servers }) => servers && { servers }),
    },
    filters: {
      ignore,
      languages: each(({ extensions }) => extensions && { extensions }),
      // With either of these, a server may answer before it has seen the whole project.
      settle: settle === false ? false : undefined,
      limits: open_files === undefined ? undefined : { open_files },
    },
    templates: templates && (isBelowRoot || new ProjectBoundary([root]).contains(templates)) ? templates : undefined,
  };
}

/** Covers the settings, and the content of the project's files that they name. */
function executableDigest(executable: ConfigFile, root: string): string {
  const words = Object.values(executable.servers ?? {}).flatMap(({ command = [] }) => command);
  const named = words
    .map((word) => path.resolve(root, word.replace(/^--?[\w-]+=/, '')))
    .filter((file) => isInProject(root, file));
  const grammarFiles = (executable.grammars ?? []).flatMap((folder) =>
    fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => path.join(folder, name)),
  );
  return digest([executable, [...named, ...grammarFiles].map(hashOf)], 64);
}

function templatesDigest(folder: string | undefined): string {
  const names = folder === undefined ? [] : entriesOf(folder).filter((entry) => entry.isFile());
  const templates = names.map(({ name }) => name).filter((name) => name.endsWith('.liquid'));
  return digest([folder, templates.sort().map((name) => [name, hashOf(path.join(folder ?? '', name))])], 64);
}

const answerDigests = ({ filters, templates }: ProjectConfig) => ({
  filters: digest(filters, 64),
  templates: templatesDigest(templates),
});

/**
 * The project's record, if its executable part is as it was trusted. Version 0.1.0 used templates and filters without
 * recording them, so its records are completed with those that the project has when they are first read.
 */
function recordOf(root: string, config: ProjectConfig): TrustRecord | undefined {
  const record = trustRecords().get(trustId(root));
  if (record?.digest !== executableDigest(config.executable, root)) return undefined;
  if (record.templates !== undefined) return record;
  const completed = { ...record, ...answerDigests(config) };
  try {
    trustRecords().set(trustId(root), completed);
  } catch (error) {
    trace(`cannot update the trust record: ${messageOf(error)}`);
  }
  return completed;
}

/** Which parts of a project the user has trusted as they are now. */
export class ProjectTrust {
  private readonly record: TrustRecord | undefined;
  private lastTemplates: { stamp: string; isTrusted: boolean } | undefined;

  constructor(
    private readonly root: string,
    private readonly config = readProjectConfig(root),
  ) {
    this.record = recordOf(root, config);
  }

  get coversExecutable(): boolean {
    return this.record !== undefined;
  }

  get coversFilters(): boolean {
    return this.record?.filters === digest(this.config.filters, 64);
  }

  /** A running session reads templates again when they change, so this looks at the disk each time. */
  coversTemplates(): boolean {
    const { templates } = this.config;
    const stamp = stampOfFolders([templates].filter(isPresent));
    if (this.lastTemplates?.stamp !== stamp)
      this.lastTemplates = { stamp, isTrusted: this.record?.templates === templatesDigest(templates) };
    return this.lastTemplates.isTrusted;
  }

  /** Whether a server may run unrestricted on these workspace folders. Each one outside the root needs its own trust. */
  allows(program: string, folders: readonly string[]): boolean {
    const { root, record } = this;
    return (
      record !== undefined &&
      (!isInProject(root, program) || record.programs[program] === hashOf(program)) &&
      folders.every((folder) => isWithin(root, folder) || isTrustedFolder(folder))
    );
  }
}

function isTrustedFolder(folder: string): boolean {
  try {
    return new ProjectTrust(folder).coversExecutable;
  } catch (error) {
    trace(`${folder} counts as untrusted: ${messageOf(error)}`);
    return false;
  }
}

/** Trusts the project as it is now. Returns the servers found inside it. */
export function grantTrust(root: string, config: ProjectConfig): string[] {
  const programs = catalog
    .flatMap((profile) => installedCommands(profile, root))
    .map(([program = '']) => program)
    .filter((program) => isInProject(root, program));
  trustRecords().set(trustId(root), {
    root,
    digest: executableDigest(config.executable, root),
    programs: Object.fromEntries(programs.map((program) => [program, hashOf(program)])),
    ...answerDigests(config),
  });
  return programs;
}
