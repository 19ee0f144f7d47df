// A build tool can give a module any name. lsap runs no such tool, but the name must be written beside the module's path.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import type { SourceFile } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import type { Module } from '../meaning.js';
import type { ModuleFiles } from './module-files.js';

const SETTINGS_FILE = /(?<!lock)\.(jsonc?|json5|ya?ml|toml|html|[cm]?[jt]s)$|[\\/]\.\w+rc$/;
const SETS_ALIASES = /alias|mapper|imports|paths|resolveId/i;
const IMPORT = String.raw`\b(?:from|require\(|import\(?)\s*`;
const IMPORTED = new RegExp(`${IMPORT}['"]([^./'"\\n][^'"\\n]*)['"]`, 'g');
const KEY_OR_STRING = new RegExp(String.raw`['"/](?<!${IMPORT}.)\^?([@~#$\w][\w@~#/.-]*)\$?(?=['"/])|\b(\w+):`, 'g');
/** How far from a path its alias may be written. */
const NEARBY_CHARACTERS = 200;

/** The sources of imports that are written in some settings near a path ending in `word`, each with a file that has it. */
export async function importsWrittenBeside({ project }: ModuleFiles, family: string, word: string) {
  const quotedPath = new RegExp(
    String.raw`['"\x60](?<!${IMPORT}.)(?:[^'"\x60\s]*/)?${escapeRegExp(word)}(/index)?(\.\w+)?/?['"\x60]`,
    'g',
  );
  const written = new Set<string>();
  for (const { text } of await project.textsWith(word, (file) => SETTINGS_FILE.test(file))) {
    for (const { index } of SETS_ALIASES.test(text) ? text.matchAll(quotedPath) : []) {
      const near = text.slice(Math.max(0, index - NEARBY_CHARACTERS), index + NEARBY_CHARACTERS);
      for (const [, quoted, key = ''] of near.matchAll(KEY_OR_STRING)) written.add(quoted ?? key);
    }
  }
  const found = new Map<string, SourceFile>();
  for (const source of written.size > 0 ? await project.candidates(family, { parts: [...written] }) : [])
    for (const [, name = ''] of source.text.matchAll(IMPORTED))
      if (written.has(name) && !isBuiltin(name)) found.set(name, source);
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
