import type { Profile } from './profile.js';

export const rustAnalyzer: Profile = {
  name: 'rust-analyzer',
  install: 'rustup component add rust-analyzer',
  rootMarkers: ['Cargo.toml'],
  foldersAtMarkers: true,
  commands: [['rust-analyzer']],
  signature: /"name":"rust-analyzer"/,
  languageIds: ['rust'],
  loadingProgress: 'none',
  readyWhen: [{ method: 'experimental/serverStatus', params: /"quiescent":true/ }],
  loadingWhen: [{ method: 'experimental/serverStatus', params: /"quiescent":false/ }],
  typed: true,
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
