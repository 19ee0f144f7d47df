// Servers that need nothing but a command. They keep the cautious defaults, and start only in a trusted project.
import { JAVASCRIPT_IDS, JVM_MARKERS, PYTHON_MARKERS, typescript } from './ecosystems.js';
import type { Profile } from './profile.js';
import { byVirtualEnv } from './python-environment.js';

const python = { languageIds: ['python'], rootMarkers: PYTHON_MARKERS, projectEnvironment: byVirtualEnv };
const csharp = { languageIds: ['csharp'], rootMarkers: ['global.json', 'Directory.Build.props'] };
const kotlin = { languageIds: ['kotlin'], rootMarkers: JVM_MARKERS };
const ruby = { languageIds: ['ruby'], rootMarkers: ['Gemfile'] };

export const deno: Profile = {
  name: 'deno',
  commands: [['deno', 'lsp']],
  serverArguments: /^lsp( |$)/,
  languageIds: JAVASCRIPT_IDS,
  install: 'npm install -g deno',
  rootMarkers: ['deno.json', 'deno.jsonc'],
  needsMarker: true,
  initializationOptions: { enable: true },
};

export const otherServers: Profile[] = [
  {
    name: 'bash-language-server',
    commands: [['bash-language-server', 'start']],
    languageIds: ['shellscript'],
    install: 'npm install -g bash-language-server',
    linters: 'ShellCheck',
    loads: "It passes words from a script to `man` and to the system's completion scripts, which may evaluate them.",
  },
  {
    name: 'intelephense',
    commands: [['intelephense', '--stdio']],
    languageIds: ['php'],
    install: 'npm install -g intelephense',
    rootMarkers: ['composer.json'],
  },
  {
    name: 'fortls',
    commands: [['fortls']],
    languageIds: ['fortran'],
    install: 'pipx install fortls',
    rootMarkers: ['.fortls', 'fpm.toml'],
    loads: "It evaluates a preprocessor's `#if` lines as Python.",
  },
  {
    name: 'vtsls',
    commands: [['vtsls', '--stdio']],
    ...typescript,
    install: 'npm install -g @vtsls/language-server',
  },
  { name: 'ty', commands: [['ty', 'server']], serverArguments: /^server( |$)/, ...python, install: 'pipx install ty' },
  {
    name: 'jedi-language-server',
    commands: [['jedi-language-server']],
    ...python,
    install: 'pipx install jedi-language-server',
    checksOnlySyntax: () => true,
    guessesParameters: true,
  },
  { name: 'csharp-ls', commands: [['csharp-ls']], ...csharp, install: 'dotnet tool install --global csharp-ls' },
  {
    name: 'omnisharp',
    commands: [
      ['OmniSharp', '--languageserver'],
      ['omnisharp', '--languageserver'],
    ],
    ...csharp,
    install: 'Download a release of OmniSharp/omnisharp-roslyn.',
  },
  {
    name: 'kotlin-lsp',
    commands: [['kotlin-lsp', '--stdio']],
    ...kotlin,
    install: 'Download a release of Kotlin/kotlin-lsp.',
  },
  {
    name: 'kotlin-language-server',
    commands: [['kotlin-language-server']],
    ...kotlin,
    install: 'Download a release of fwcd/kotlin-language-server.',
  },
  { name: 'ruby-lsp', commands: [['ruby-lsp']], ...ruby, install: 'gem install ruby-lsp' },
  { name: 'solargraph', commands: [['solargraph', 'stdio']], ...ruby, install: 'gem install solargraph' },
  {
    name: 'phpactor',
    commands: [['phpactor', 'language-server']],
    languageIds: ['php'],
    install: 'Download a release of phpactor/phpactor.',
    rootMarkers: ['composer.json'],
  },
  {
    name: 'sourcekit-lsp',
    commands: [['sourcekit-lsp']],
    languageIds: ['swift'],
    install: 'It comes with Xcode and with the Swift toolchain.',
    rootMarkers: ['Package.swift'],
  },
  {
    name: 'metals',
    commands: [['metals']],
    languageIds: ['scala'],
    install: 'cs install metals',
    rootMarkers: ['build.sbt', 'build.mill', 'build.sc', ...JVM_MARKERS],
  },
  {
    name: 'zls',
    commands: [['zls']],
    languageIds: ['zig'],
    install: 'Download the release of zigtools/zls that matches your Zig.',
    rootMarkers: ['build.zig'],
  },
  {
    name: 'haskell-language-server',
    commands: [
      ['haskell-language-server-wrapper', '--lsp'],
      ['haskell-language-server', '--lsp'],
    ],
    languageIds: ['haskell'],
    install: 'ghcup install hls',
    rootMarkers: ['hie.yaml', 'cabal.project', 'stack.yaml', 'package.yaml'],
  },
  {
    name: 'ocamllsp',
    commands: [['ocamllsp']],
    languageIds: ['ocaml'],
    install: 'opam install ocaml-lsp-server',
    rootMarkers: ['dune-project', 'dune-workspace'],
  },
  {
    name: 'elixir-ls',
    commands: [['elixir-ls']],
    languageIds: ['elixir'],
    install: 'Download a release of elixir-lsp/elixir-ls, and link its language_server.sh as elixir-ls.',
    rootMarkers: ['mix.exs'],
  },
  {
    name: 'clojure-lsp',
    commands: [['clojure-lsp']],
    languageIds: ['clojure'],
    install: 'Download a release of clojure-lsp/clojure-lsp.',
    rootMarkers: ['deps.edn', 'project.clj', 'shadow-cljs.edn', 'bb.edn'],
  },
  {
    name: 'r-languageserver',
    commands: [['R', '--no-echo', '-e', 'languageserver::run()']],
    serverArguments: /languageserver::run/,
    languageIds: ['r'],
    install: `R -e 'install.packages("languageserver")'`,
    rootMarkers: ['DESCRIPTION'],
  },
  {
    name: 'julia-languageserver',
    commands: [['julia', '--startup-file=no', '--history-file=no', '-e', 'using LanguageServer; runserver()']],
    serverArguments: /\busing LanguageServer\b/,
    languageIds: ['julia'],
    install: `julia -e 'using Pkg; Pkg.add("LanguageServer")'`,
    rootMarkers: ['Project.toml', 'JuliaProject.toml'],
  },
  {
    name: 'svelteserver',
    commands: [['svelteserver', '--stdio']],
    languageIds: ['svelte'],
    install: 'npm install -g svelte-language-server',
    rootMarkers: ['svelte.config.js', 'package.json'],
  },
  {
    name: 'terraform-ls',
    commands: [['terraform-ls', 'serve']],
    languageIds: ['terraform'],
    install: 'Download a release of hashicorp/terraform-ls.',
    rootMarkers: ['.terraform.lock.hcl', '.terraform'],
  },
  {
    name: 'nixd',
    commands: [['nixd']],
    languageIds: ['nix'],
    install: 'nix profile install nixpkgs#nixd',
    rootMarkers: ['flake.nix'],
  },
  {
    name: 'ruff',
    commands: [['ruff', 'server']],
    serverArguments: /^server( |$)/,
    languageIds: ['python'],
    install: 'pipx install ruff',
    rootMarkers: ['ruff.toml', '.ruff.toml', 'pyproject.toml'],
    linter: true,
  },
  {
    name: 'biome',
    commands: [['biome', 'lsp-proxy']],
    serverArguments: /^lsp-proxy( |$)/,
    languageIds: JAVASCRIPT_IDS,
    install: 'npm install -g @biomejs/biome',
    rootMarkers: ['biome.json', 'biome.jsonc'],
    linter: true,
  },
];
