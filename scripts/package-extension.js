// Packs the extension, the built proxy and its grammars into client-extension/dist/lsap.vsix.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { commonOptions, identityOf, modulesIn, readJson, writeInventory } from './bundler.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const stage = 'client-extension/dist/extension';
fs.rmSync('client-extension/dist', { recursive: true, force: true });

const entries = { extension: 'client-extension/src/extension.ts', bridge: 'client-extension/src/providers/bridge.ts' };
const builds = await build(
  Object.entries(entries).map(([name, input]) => ({
    ...commonOptions,
    input,
    external: ['vscode'],
    output: { file: `${stage}/dist/${name}.cjs`, format: 'cjs', strict: true, comments: false, codeSplitting: false },
  })),
);

const copies = {
  'client-extension/media': 'media',
  'client-extension/README.md': 'README.md',
  LICENSE: 'LICENSE',
  dist: 'proxy/dist',
  grammars: 'proxy/grammars',
};
for (const [from, to] of Object.entries(copies)) fs.cpSync(from, `${stage}/${to}`, { recursive: true });

const manifest = {
  ...readJson('client-extension/package.json'),
  version: readJson('package.json').version,
  devDependencies: undefined,
  files: ['dist', 'media', 'proxy', 'LICENSE'],
};
fs.writeFileSync(`${stage}/package.json`, JSON.stringify(manifest, null, 2));

const purl = `pkg:vscode-extension/${manifest.publisher}/${manifest.name}@${manifest.version}`;
writeInventory({ root: stage, product: identityOf(manifest, purl), parts: modulesIn(builds), nestedPackage: 'proxy' });

const { createVSIX } = createRequire(path.resolve('client-extension/package.json'))('@vscode/vsce');
await createVSIX({
  cwd: path.resolve(stage),
  packagePath: path.resolve('client-extension/dist/lsap.vsix'),
  dependencies: false,
  allowMissingRepository: true,
});
