import fs from 'node:fs';
import { spellingAdvice } from '../base/spelling-suggestions.js';
import { packageFile } from '../base/product.js';
import { catalog } from '../servers/catalog/catalog.js';
import type { ConfigFile } from './schema.js';

/** Warnings about tables whose names are allowed, but so near a known one that they are probably misspelt. */
export function misspellingsIn(
  { servers = {}, languages = {} }: ConfigFile,
  sourceOf: (...key: string[]) => string,
): string[] {
  const warn = (table: string, entries: readonly [string, unknown][], known: readonly string[]) =>
    entries.flatMap(([name]) => {
      const advice = known.includes(name) ? '' : spellingAdvice(name, known);
      return advice ? [`${sourceOf(table, name)}: ${table}.${name} is unknown.${advice}`] : [];
    });
  const withoutCommand = Object.entries(servers).filter(([, { command }]) => !command);
  // A table with both extensions and servers defines a language of its own.
  const tuned = Object.entries(languages).filter(([, language]) => !(language.extensions && language.servers));
  const languageNames = [
    ...fs.readdirSync(packageFile('grammars')),
    ...catalog.flatMap(({ languageIds = [] }) => languageIds),
    ...Object.values(servers).flatMap((server) => server.languages ?? []),
  ];
  const serverNames = catalog.map(({ name }) => name);
  return [...warn('servers', withoutCommand, serverNames), ...warn('languages', tuned, languageNames)];
}
