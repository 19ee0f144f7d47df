import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isPresent } from '../base/collections.js';
import { catalog } from '../servers/catalog/catalog.js';
import { installedCommands, isInProject } from '../servers/select/installed.js';
import { canonical, isWithin, statOf } from '../workspace/paths.js';
import { digest } from '../workspace/state/records.js';
import type { ConfigFile } from './schema.js';
import { trustId, trustRecords } from './sources.js';

function hashOf(file: string): string {
  return statOf(file)?.isFile() ? createHash('sha256').update(fs.readFileSync(file)).digest('hex') : '';
}

/** A project's file in two parts: what cannot run code or read outside the project, and what needs trust. */
export function splitByTrust(config: ConfigFile, root: string): { harmless: ConfigFile; powerful: ConfigFile } {
  const { ignore, fill, settle, limits, templates, languages = {} } = config;
  const isOwn = templates !== undefined && isWithin(root, canonical(templates));
  const each = (pick: (language: (typeof languages)[string]) => object | undefined) => {
    const entries = Object.entries(languages).flatMap(([name, language]) =>
      [pick(language)].filter(isPresent).map((part) => [name, part] as const),
    );
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  };
  const { detect, servers, grammars, share, daemon } = config;
  return {
    harmless: {
      ignore,
      fill,
      settle,
      limits,
      templates: isOwn ? templates : undefined,
      languages: each(({ extensions }) => extensions && { extensions }),
    },
    powerful: {
      detect,
      servers,
      grammars,
      share,
      daemon,
      templates: isOwn ? undefined : templates,
      languages: each(({ servers }) => servers && { servers }),
    },
  };
}

/** Covers the settings, and the content of the project's files that they name. */
export function trustDigest(powerful: ConfigFile, root: string): string {
  const words = Object.values(powerful.servers ?? {}).flatMap(({ command = [] }) => command);
  const named = words
    .map((word) => path.resolve(root, word.replace(/^--?[\w-]+=/, '')))
    .filter((file) => isInProject(root, file));
  const grammarFiles = (powerful.grammars ?? []).flatMap((folder) =>
    fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .sort()
      .map((name) => path.join(folder, name)),
  );
  return digest([powerful, [...named, ...grammarFiles].map(hashOf)], 64);
}

/** Without an argument, the returned test says whether the project is trusted; with one, whether that program is. */
export function trustIn(root: string, powerful: ConfigFile): (program?: string) => boolean {
  const record = trustRecords().get(trustId(root));
  const holds = record !== undefined && record.digest === trustDigest(powerful, root);
  return (program) => holds && (program === undefined || record.programs[program] === hashOf(program));
}

/** Trusts the project as it is now. Returns the servers found inside it. */
export function grantTrust(root: string, powerful: ConfigFile): string[] {
  const programs = catalog
    .flatMap((profile) => installedCommands(profile, root))
    .map(([program = '']) => program)
    .filter((program) => isInProject(root, program));
  trustRecords().set(trustId(root), {
    root,
    digest: trustDigest(powerful, root),
    programs: Object.fromEntries(programs.map((program) => [program, hashOf(program)])),
  });
  return programs;
}
