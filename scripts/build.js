// Bundles the product into dist/, with the grammars' WebAssembly files and the licences of all that it carries.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { describe } from './describe.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
fs.rmSync('dist', { recursive: true, force: true });

/** A module with all that it imports statically. */
function closureOf(entry, graph) {
  const found = new Set([path.resolve(entry)]);
  for (const id of found) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

// Each file costs Node about a millisecond, so what the relay and a CLI call need comes in three files each.
let closures;
function chunkOf(id, graph) {
  closures ??= ['cli/run', 'session/lsp-session', 'cli/commands'].map((entry) => closureOf(`src/${entry}.ts`, graph));
  const [start, relay, command] = closures.map((closure) => closure.has(id));
  if (start) return 'start';
  return relay && command ? 'shared' : relay ? 'relay' : command ? 'command' : null;
}

const common = {
  platform: 'node',
  transform: { target: 'node20' },
  resolve: { mainFields: ['module', 'main'], extensionAlias: { '.js': ['.ts', '.js'] } },
  checks: { eval: false },
};

const main = await build({
  ...common,
  input: {
    lsap: 'src/cli/main.ts',
    index: 'src/library/index.ts',
    describe: 'src/library/describe.ts',
  },
  moduleTypes: { '.liquid': 'text' },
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
// A worker starts sooner from one file, and `require` can load the encodings late without an `await`.
const apart = await build(
  Object.entries({ 'parse-worker': 'src/syntax/parse/parse-worker.ts', encodings: 'iconv-lite' }).map(
    ([name, input]) => ({
      ...common,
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
  const { wasm, wasmPackage } = JSON.parse(fs.readFileSync(`grammars/${folder}/language.json`, 'utf8'));
  wasmFiles.push(`node_modules/${wasmPackage}/${wasm}`);
}
fs.mkdirSync('dist/wasm');
for (const file of wasmFiles) fs.copyFileSync(file, `dist/wasm/${path.basename(file)}`);

const packages = [
  ...[main, ...apart].flatMap(({ output }) => output.flatMap((chunk) => chunk.moduleIds ?? [])),
  ...wasmFiles,
]
  .map((file) => path.resolve(file).replaceAll(path.sep, '/'))
  .map((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0])
  .filter(Boolean);
const notices = [...new Set(packages)].sort().map((folder) => {
  const { name, version, license } = JSON.parse(fs.readFileSync(`${folder}/package.json`, 'utf8'));
  const texts = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} ${version} (${license})`, ...texts.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8'))].join(
    '\n\n',
  );
});
fs.writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
