import fs from 'node:fs';
import path from 'node:path';
import { ancestors, statOf } from '../../workspace/paths.js';
import type { Profile, ProgramRules } from './profile.js';

/** A file that no crate includes has no parent module. The parent of a crate's root is its manifest. */
const workspaceOf: ProgramRules['of'] = async (file, ask) => {
  const position = { line: 0, character: 0 };
  const parents = await ask('experimental/parentModule', { textDocument: { uri: file.uri }, position });
  if (!parents || (Array.isArray(parents) && parents.length === 0)) return undefined;
  const manifests = Array.from(ancestors(path.dirname(file.path)), (folder) => path.join(folder, 'Cargo.toml')).filter(
    (manifest) => statOf(manifest)?.isFile(),
  );
  const workspace = manifests.find((manifest) => /^\s*\[workspace[\].]/m.test(fs.readFileSync(manifest, 'utf8')));
  return { id: workspace ?? manifests[0] ?? 'rust-project.json' };
};

/** It turns `cfg(test)` on, but may find any other condition false, and does not search the definition of a macro. */
function afterSkippedCode(text: string): (offset: number) => boolean {
  const first = /\bcfg\s*\((?!test\))|\b(cfg_\w+|macro_rules)\s*!/.exec(text)?.index ?? Infinity;
  return (offset) => offset > first;
}

export const rustAnalyzer: Profile = {
  name: 'rust-analyzer',
  install: 'rustup component add rust-analyzer',
  rootMarkers: ['Cargo.toml'],
  foldersAtMarkers: true,
  commands: [['rust-analyzer']],
  signature: /"name":"rust-analyzer"/,
  languageIds: ['rust'],
  checksSyntax: true,
  loadingProgress: 'none',
  readyWhen: [{ method: 'experimental/serverStatus', params: /"quiescent":true/ }],
  loadingWhen: [{ method: 'experimental/serverStatus', params: /"quiescent":false/ }],
  loadsAllAtOnce: true,
  typed: true,
  // Without the source of a library, the standard one included, it has no type for what passes through it.
  program: { of: workspaceOf, blindSpots: afterSkippedCode, untypedHover: /\{unknown\}/ },
  allSymbols: {
    when: { method: 'experimental/serverStatus', params: /"health":"ok"/ },
    params: ['workspace', 'workspaceAndDependencies'].map((searchScope) => ({ searchScope, searchKind: 'allSymbols' })),
    limit: 128,
  },
  noSymbolError: /No references found/,
  projectFiles: ['Cargo.toml'],
  check: {
    start: { method: 'rust-analyzer/runFlycheck', params: { textDocument: null } },
    progress: /flycheck/,
    sources: /^(rustc|clippy)$/,
  },
  // Reading code should not build it.
  initializationOptions: { checkOnSave: false },
  loads:
    'It runs build scripts and procedural macros. Even without those, `.cargo/config.toml` and `rust-toolchain.toml` can replace the compiler that it runs with any program. Its manual says that it assumes all code is trusted.',
};
