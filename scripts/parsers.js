// Where the WebAssembly file of a shipped grammar is before the build copies it.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

/** It is in parsers/ if lsap has compiled it from its package's source, and otherwise in that package. */
export function parserFile(packageName, file) {
  const compiled = path.join(root, 'parsers', path.basename(file, '.wasm').replace(/^tree-sitter-/, ''), file);
  return fs.existsSync(compiled) ? compiled : path.join(root, 'node_modules', packageName, file);
}
