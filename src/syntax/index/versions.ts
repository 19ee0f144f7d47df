import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readDerived } from '../../base/bundle.js';
import { oncePer } from '../../base/collections.js';
import { statOf } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { flowRulesOf } from '../flow/rules.js';
import type { Language } from '../language/language.js';

// What stored results depend on. No path goes into these hashes, so a cache serves on other machines too.

/** Hashes that the build writes: of the parser's code with all shipped grammars, and of all of lsap's code. */
interface BuildHashes {
  parser: string;
  product: string;
}

let hashes: BuildHashes | undefined;

export const buildHashes = () => (hashes ??= readDerived('hashes.json') as BuildHashes);

export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('base64url').slice(0, 24);
}

export const contentHash = oncePer(({ text }: SourceFile) => hashOf(text));

/** Differs whenever the same text could give other facts. */
export const versionOf = oncePer((language: Language) => {
  // The parser of a shipped grammar is not in its folder, and a missing query is reported at the first parse.
  const files = [language.wasm, ...language.queries].map((name) => path.resolve(language.folder, name));
  return hashOf(
    buildHashes().parser + os.endianness(),
    JSON.stringify({ ...language, folder: undefined }),
    ...files.map((file) => (statOf(file)?.isFile() ? fs.readFileSync(file) : '')),
  );
});

/** The same for flow facts. */
export const flowVersionOf = oncePer((language: Language) => {
  const { queries, ...rules } = flowRulesOf(language);
  return hashOf(
    versionOf(language),
    JSON.stringify(rules),
    ...queries.map((file) => (statOf(file)?.isFile() ? fs.readFileSync(file) : '')),
  );
});
