import fs from 'node:fs';
import { didYouMean, spellingSuggestions } from '../base/spelling-suggestions.js';
import { packageFile } from '../base/product.js';
import { catalog } from '../servers/catalog/catalog.js';
import type { ConfigFile } from './schema.js';

/** Warnings about tables whose names are allowed, but so near a known one that they are probably misspelt. */
export function misspellingsIn(
  { servers = {}, languages = {} }: ConfigFile,
  sourceOf: (...key: string[]) => string,
): string[] {
  const warn = (table: string, names: readonly string[], known: readonly string[]) =>
    names.flatMap((name) => {
      const near = known.includes(name) ? [] : spellingSuggestions(name, known, 1);
      return near.length > 0 ? [`${sourceOf(table, name)}: ${table}.${name} is unknown.${didYouMean(near)}`] : [];
    });
  const withoutCommand = Object.entries(servers).filter(([, { command }]) => !command);
  // A table with both extensions and servers defines a language of its own.
  const tuned = Object.entries(languages).filter(([, language]) => !(language.extensions && language.servers));
  const languageNames = [
    ...fs.readdirSync(packageFile('grammars')),
    ...catalog.flatMap(({ languageIds = [] }) => languageIds),
    ...Object.values(servers).flatMap((server) => server.languages ?? []),
  ];
  return [
    ...warn(
      'servers',
      withoutCommand.map(([name]) => name),
      catalog.map(({ name }) => name),
    ),
    ...warn(
      'languages',
      tuned.map(([name]) => name),
      languageNames,
    ),
  ];
}
