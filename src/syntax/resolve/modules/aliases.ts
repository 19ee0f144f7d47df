// A build tool can give a module any name. lsap runs no such tool, but the name must be written beside the module's path.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { oncePer } from '../../../base/collections.js';
import type { SourceFile } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import type { Module } from '../meaning.js';
import type { ModuleFiles } from './module-files.js';

const SETTINGS_FILE = /\.(jsonc?|json5|ya?ml|toml|html)$|[\\/]\.\w+rc$/;
const IMPORTED = /\b(?:from|require\(|import\()\s*['"]([^./'"\n][^'"\n]*)['"]/g;
const KEY_OR_STRING = /(?<!\b(?:from|require\(|import\(?)\s*)['"/]\^?([@~#$\w][\w@~#/.-]*)\$?['"/]|\b(\w+):/g;

const importedBy = oncePer(({ text }: SourceFile) => Array.from(text.matchAll(IMPORTED), ([, name = '']) => name));
const namesIn = oncePer(
  ({ text }: SourceFile) => new Set(Array.from(text.matchAll(KEY_OR_STRING), ([, quoted, key]) => quoted ?? key)),
);

/** The imports, each with a file that has it, whose text is written in a file that also has a path ending in `word`. */
export async function importsWrittenBeside({ project }: ModuleFiles, family: string, word: string) {
  const { snapshot } = project;
  const sources = await project.sources(family);
  const settings = (await snapshot.paths()).filter(
    (file) => SETTINGS_FILE.test(file) && !/lock/.test(path.basename(file)),
  );
  const mention = new RegExp(
    `(?<!\\b(?:from|require\\(|import\\(?)\\s*)['"\`](?:[^'"\`\\s]*/)?${escapeRegExp(word)}(/index)?(\\.\\w+)?/?['"\`]`,
  );
  const holders = await snapshot.select(
    [...sources, ...(await snapshot.read(settings, () => true))],
    ({ text }) => text.includes(word) && mention.test(text),
  );
  const written = new Set(holders.flatMap((holder) => [...namesIn(holder)]));
  const found = new Map<string, SourceFile>();
  for (const source of written.size > 0 ? sources : [])
    for (const name of importedBy(source)) if (written.has(name) && !isBuiltin(name)) found.set(name, source);
  return found;
}

/** The module with this dotted path, if a manifest maps one of its packages to a folder, as `{"shop": "lib"}` does. */
export async function mappedByManifest(files: ModuleFiles, parts: readonly string[]): Promise<Module | undefined> {
  const manifests = await Promise.all((files.rules.packageMaps ?? []).map((name) => files.named(name)));
  for (const manifest of manifests.flat()) {
    const text = files.text(manifest) ?? '';
    for (let count = text.includes(parts[0] ?? '') ? parts.length : 0; count > 0; count--) {
      const name = `(?<![\\w./-])${parts.slice(0, count).map(escapeRegExp).join('[./]')}`;
      const pair = new RegExp(
        `${name}["']?[ \\t]*[:=][ \\t]*(?=["'.\\w])["']?([\\w./-]*)|["']([\\w./-]+)["'] *= *["']${name}["']`,
        'g',
      );
      for (const [, after, before] of text.matchAll(pair)) {
        const module = files.at(path.join(path.dirname(manifest), after ?? before ?? '', ...parts.slice(count)));
        if (module?.files.length) return module;
      }
    }
  }
  return undefined;
}
