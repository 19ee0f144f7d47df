// Packs the extension, the built proxy and its grammars into client-extension/dist/lsap.vsix.
import { build } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (file) => JSON.parse(fs.readFileSync(file, 'utf8'));
const stage = 'client-extension/dist/extension';
fs.rmSync('client-extension/dist', { recursive: true, force: true });

const { metafile } = await build({
  entryPoints: { extension: 'client-extension/src/extension.ts', bridge: 'client-extension/src/lending/bridge.ts' },
  outdir: `${stage}/dist`,
  outExtension: { '.js': '.cjs' },
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
  logLevel: 'warning',
});

const copies = {
  'client-extension/media': 'media',
  'client-extension/README.md': 'README.md',
  LICENSE: 'LICENSE',
  dist: 'proxy/dist',
  grammars: 'proxy/grammars',
};
for (const [from, to] of Object.entries(copies)) fs.cpSync(from, `${stage}/${to}`, { recursive: true });

// The proxy's own notices are in its dist/.
const bundled = Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
const notices = [...new Set(bundled)].sort().map((folder) => {
  const { name, version, license } = readJson(`${folder}/package.json`);
  const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  return [`${name} ${version} (${license})`, ...files.map((file) => fs.readFileSync(`${folder}/${file}`, 'utf8'))];
});
const separator = `\n${'-'.repeat(80)}\n`;
fs.writeFileSync(`${stage}/dist/THIRD-PARTY-LICENSES.txt`, notices.map((parts) => parts.join('\n\n')).join(separator));

const manifest = {
  ...readJson('client-extension/package.json'),
  version: readJson('package.json').version,
  devDependencies: undefined,
  files: ['dist', 'media', 'proxy', 'LICENSE'],
};
fs.writeFileSync(`${stage}/package.json`, JSON.stringify(manifest, null, 2));

const { createVSIX } = createRequire(path.resolve('client-extension/package.json'))('@vscode/vsce');
await createVSIX({
  cwd: path.resolve(stage),
  packagePath: path.resolve('client-extension/dist/lsap.vsix'),
  dependencies: false,
  allowMissingRepository: true,
});
