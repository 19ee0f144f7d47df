// Stands in for src/base/bundle.ts: it finds in the checkout what the build would have put into dist/.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

export const packageRoot = fileURLToPath(new URL('../../..', import.meta.url));

export { parserFile as wasmFile } from '../../../scripts/parsers.js';

export const loadIconv = () => createRequire(import.meta.url)('iconv-lite');

/** setup.js fills this in. The declarations import this module, so it cannot import them. */
export const derived = {};

export const readDerived = (name) => JSON.parse(JSON.stringify(derived[name]));
