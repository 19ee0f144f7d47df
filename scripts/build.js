// Bundles the product into dist/, with the grammars' WebAssembly files and the lists of all third-party code in it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { commonOptions, identityOf, modulesIn, readJson, writeInventory } from './bundler.js';
import { describe } from './describe.js';
import { parserFile } from './parsers.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
fs.rmSync('dist', { recursive: true, force: true });

/** A module with all that it imports statically. */
function closureOf(entry, graph) {
  const found = new Set([path.resolve(entry)]);
  for (const id of found) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

// Each file costs Node about a millisecond, so what the relay and a CLI call need comes in a few files each.
// `launch` is what starts a server: a session loads it before `relay`, and a call to a daemon does without it.
let closures;
function chunkOf(id, graph) {
  closures ??= ['cli/main', 'cli/run', 'cli/session-command', 'session/lsp-session', 'cli/commands'].map((entry) =>
    closureOf(`src/${entry}.ts`, graph),
  );
  const [entry, start, launch, relay, command] = closures.map((closure) => closure.has(id));
  if (entry) return null;
  if (start || (launch && command)) return 'start';
  if (launch) return 'launch';
  return relay && command ? 'shared' : relay ? 'relay' : command ? 'command' : null;
}

// Rolldown gives each chunk a copy of every Node module that it imports whole, with a getter for each export. Skipping
// that saves a tenth of the time before the server starts.
const plainBuiltins = {
  name: 'plain-builtins',
  renderChunk: (code) => code.replace(/^(node_\w+) = \w+\.__toESM\(\1, 1\);/gm, '$1 = { default: $1, __proto__: $1 };'),
};

const main = await build({
  ...commonOptions,
  input: {
    lsap: 'src/cli/main.ts',
    index: 'src/library/index.ts',
    describe: 'src/library/describe.ts',
  },
  moduleTypes: { '.liquid': 'text' },
  plugins: [plainBuiltins],
  preserveEntrySignatures: 'allow-extension',
  // Each dynamic import becomes its own file, so relaying loads none of the analysis.
  output: {
    dir: 'dist',
    // Node takes about 10 ms longer to start from ES modules.
    format: 'cjs',
    strict: true,
    comments: false,
    codeSplitting: { groups: [{ name: chunkOf, debugName: 'start-up', includeDependenciesRecursively: false }] },
  },
});
// Bundles are loaded through src/cli/code-cache.ts, where a native import() would fail only when it is reached.
for (const { fileName, code = '' } of main.output)
  if (/(?<![.\w])import\([^)]*\)(?! \{)/.test(code)) throw new Error(`dist/${fileName} has a native import().`);
// A worker starts sooner from one file, and `require` can load the encodings late without an `await`.
const apart = await build(
  Object.entries({ 'parse-worker': 'src/syntax/parse/parse-worker.ts', encodings: 'iconv-lite' }).map(
    ([name, input]) => ({
      ...commonOptions,
      input,
      output: { file: `dist/${name}.cjs`, format: 'cjs', comments: false, codeSplitting: false },
    }),
  ),
);
fs.writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
fs.chmodSync('dist/lsap.js', 0o755);
await describe();

const wasmFiles = ['node_modules/web-tree-sitter/web-tree-sitter.wasm'];
for (const folder of fs.readdirSync('grammars')) {
  // A host format uses the parser of its guest.
  if (fs.existsSync(`grammars/${folder}/host.json`)) continue;
  const { wasm, wasmPackage } = readJson(`grammars/${folder}/language.json`);
  if (wasm) wasmFiles.push(parserFile(wasmPackage, wasm));
}
fs.mkdirSync('dist/wasm');
const copies = wasmFiles.map((source) => ({ source, location: `dist/wasm/${path.basename(source)}`, copied: true }));
for (const { source, location } of copies) fs.copyFileSync(source, location);

// Stored results are keyed by these, so that no other build's are used.
const hashOf = (files) =>
  files.reduce((hash, file) => hash.update(fs.readFileSync(file)), createHash('sha256')).digest('hex');
const parser = ['dist/parse-worker.cjs', ...copies.map(({ location }) => location)];
const bundles = main.output.map(({ fileName }) => `dist/${fileName}`).filter((file) => fs.existsSync(file));
fs.writeFileSync('dist/hashes.json', JSON.stringify({ parser: hashOf(parser), product: hashOf(bundles.sort()) }));

const parts = [...modulesIn([main, ...apart]), ...copies];
writeInventory({ root: '.', product: identityOf(readJson('package.json')), parts });
