import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

// Finds what the build puts beside the code. To run the source without a build, replace this module and the parse pool.

/** Every bundle sits directly in dist/. */
export const packageRoot = fileURLToPath(new URL('..', import.meta.url));

const inDist = (...names: string[]) => path.join(packageRoot, 'dist', ...names);

/** The build's copy of a WebAssembly file of an npm package. */
export const wasmFile = (_package: string, file: string) => inDist('wasm', path.basename(file));

/** iconv-lite is bundled apart, so that it can be loaded late without an `await`. */
export const loadIconv = (): unknown => createRequire(import.meta.url)(inDist('encodings.cjs'));

/** One of the JSON files that the build derives from the declarations. */
export const readDerived = (name: string): unknown => JSON.parse(fs.readFileSync(inDist(name), 'utf8'));
