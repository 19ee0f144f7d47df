import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parse, TomlError } from 'smol-toml';
import type * as z from 'zod';
import { isPresent } from '../base/collections.js';
import { ConfigError, messageOf } from '../base/errors.js';
import { spellingAdvice } from '../base/spelling-suggestions.js';
import { catalog, profileOfCommand } from '../servers/catalog/catalog.js';
import { decode } from '../workspace/text/decode.js';
import { statOf } from '../workspace/paths.js';
import { ConfigFile, LanguageTable, ServerTable } from './schema.js';

const MAX_BYTES = 1024 * 1024;
const KINDS: Partial<Record<string, string>> = {
  array: 'a list, such as ["a"]',
  boolean: 'true or false',
  record: 'a table',
  object: 'a table',
  string: 'a quoted string',
  int: 'a whole number',
};

function keysAt([table]: readonly PropertyKey[]): string[] {
  const tables: Partial<Record<PropertyKey, z.ZodObject>> = {
    servers: ServerTable,
    languages: LanguageTable,
    fill: ConfigFile.shape.fill.unwrap(),
    limits: ConfigFile.shape.limits.unwrap(),
  };
  return Object.keys(((table === undefined ? undefined : tables[table]) ?? ConfigFile).shape);
}

function explain(issue: z.core.$ZodIssue): string {
  const key = (...more: string[]) => [...issue.path.map(String), ...more].join('.');
  if (issue.code === 'unrecognized_keys') {
    const [unknown = ''] = issue.keys;
    const known = keysAt(issue.path);
    return `${key(unknown)} is not a setting.${spellingAdvice(unknown, known, `Use one of: ${known.join(', ')}.`)}`;
  }
  if (issue.code === 'invalid_type') return `${key()} must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}.`;
  return `${key()}: ${issue.message.replace(/^Invalid (input|option): /, '')}.`;
}

/** Checks one layer, and makes its paths absolute from `folder`. */
export function parseLayer(value: unknown, source: string, folder: string): ConfigFile {
  const parsed = ConfigFile.safeParse(value);
  if (!parsed.success) throw new ConfigError(`${source}: ${parsed.error.issues.slice(0, 3).map(explain).join(' ')}`);
  const config = parsed.data;
  const absolute = (file: string) => path.resolve(folder, file.replace(/^~(?=[\\/])/, os.homedir()));
  config.grammars &&= config.grammars.map(absolute);
  config.templates &&= absolute(config.templates);
  for (const { command } of Object.values(config.servers ?? {}))
    if (command?.[0] && /[\\/]/.test(command[0])) command[0] = absolute(command[0]);
  for (const [key, named] of [
    ['grammars', config.grammars ?? []],
    ['templates', [config.templates].filter(isPresent)],
  ] as const) {
    const missing = named.find((one) => !statOf(one)?.isDirectory());
    if (missing)
      throw new ConfigError(`${source}: ${key}: ${missing} is not a folder. Paths start at this file's folder.`);
  }
  return config;
}

export function readConfig(file: string): ConfigFile {
  let value: unknown;
  try {
    const stat = fs.statSync(file);
    const text = stat.isFile() && stat.size <= MAX_BYTES ? decode(fs.readFileSync(file))?.text : undefined;
    if (text === undefined) throw new Error('it must be a text file of at most 1 MiB');
    value = parse(text.replace(/\r\n?/g, '\n'));
  } catch (error) {
    const place = error instanceof TomlError ? `:${error.line}:${error.column}` : '';
    throw new ConfigError(
      `${file}${place}: ${messageOf(error).split('\n', 1)[0] ?? ''}. Correct the file, or remove it.`,
    );
  }
  return parseLayer(value, file, path.dirname(file));
}

/** Checks that each server that the merged layers name is defined. `sourceOf` names the file that has a key. */
export function checkNames({ servers = {}, languages = {} }: ConfigFile, sourceOf: (...key: string[]) => string): void {
  const known = catalog.map(({ name }) => name);
  const listed = Object.values(languages).flatMap((language) => language.servers ?? []);
  for (const [name, { command, languages: served, enabled }] of Object.entries(servers)) {
    const problem = (text: string) => new ConfigError(`${sourceOf('servers', name)}: servers.${name} ${text}`);
    if (known.includes(name) || enabled === false) continue;
    if (!command) throw problem(`is no known server, so it needs a command.${spellingAdvice(name, known)}`);
    if (!served && !listed.includes(name) && !profileOfCommand(command))
      throw problem('needs languages, such as ["python"].');
  }
  for (const [language, { servers: names = [] }] of Object.entries(languages)) {
    const all = [...known, ...Object.keys(servers)];
    const unknown = names.find((name) => !all.includes(name));
    if (unknown === undefined) continue;
    const advice = spellingAdvice(unknown, all, `Add a [servers.${unknown}] table with its command.`);
    throw new ConfigError(
      `${sourceOf('languages', language, 'servers')}: languages.${language}.servers: there is no server ${unknown}.${advice}`,
    );
  }
}
