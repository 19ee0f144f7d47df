import {
  JAVASCRIPT_IDS,
  JAVASCRIPT_MARKERS,
  JVM_MARKERS,
  markedServers,
  moreServers,
  PYTHON_MARKERS,
} from './more-servers.js';
import type { Profile } from './profile.js';
import { tsserverRefactoring } from './tsserver.js';

const typescript = { languageIds: JAVASCRIPT_IDS, typed: true, projectFiles: ['tsconfig.json', 'jsconfig.json'] };

/** For one language, earlier entries are preferred. */
export const catalog: Profile[] = [
  ...markedServers,
  {
    name: 'typescript-language-server',
    install: 'npm install -g typescript-language-server typescript@5',
    rootMarkers: JAVASCRIPT_MARKERS,
    commands: [['typescript-language-server', '--stdio']],
    signature: /typescript\.tsserverRequest|Using Typescript version/,
    ...typescript,
    // While a project loads it answers from a syntax-only process, but this command always goes to the real one.
    barrier: (uri) => ({
      method: 'workspace/executeCommand',
      params: {
        command: 'typescript.tsserverRequest',
        arguments: ['projectInfo', { file: uri, needFileNameList: false }],
      },
    }),
    brokenWhen: { method: 'window/logMessage', params: /\[tsserver\] Exited\. Code: \w+\. Signal/ },
    diagnostics: { by: 'tsserver' },
    editsOfCommand: tsserverRefactoring,
    initializationOptions: {
      disableAutomaticTypingAcquisition: true,
      tsserver: { useSyntaxServer: 'never' },
      preferences: {
        includeInlayParameterNameHints: 'all',
        includeInlayVariableTypeHints: true,
        includeInlayFunctionParameterTypeHints: true,
        includeInlayFunctionLikeReturnTypeHints: true,
      },
    },
  },
  {
    name: 'tsc',
    install: 'npm install -g typescript@7',
    rootMarkers: JAVASCRIPT_MARKERS,
    commands: [
      ['tsc', '--lsp', '--stdio'],
      ['tsgo', '--lsp', '--stdio'],
    ],
    signature: /"name":"typescript(-go)?","version"/,
    ...typescript,
    loadingProgress: 'none',
    readsFileEvents: true,
  },
  {
    name: 'pyright',
    install: 'npm install -g pyright',
    rootMarkers: ['pyrightconfig.json', ...PYTHON_MARKERS],
    commands: [
      ['pyright-langserver', '--stdio'],
      ['basedpyright-langserver', '--stdio'],
    ],
    signature: /pyright language server/i,
    languageIds: ['python'],
    loadingProgress: 'none',
    // It checks files only after listing them, so diagnostics serve when the user's log level hides the line.
    readyWhen: [
      { method: 'window/logMessage', params: /Found \d+ source files?|No source files found/ },
      { method: 'textDocument/publishDiagnostics', params: /"version"/ },
    ],
    readsFileEvents: true,
    needsWorkspaceFolders: true,
    diagnostics: { by: 'pull' },
  },
  {
    name: 'pylsp',
    install: 'pipx install python-lsp-server',
    rootMarkers: PYTHON_MARKERS,
    commands: [['pylsp']],
    signature: /"name":"pylsp"/,
    languageIds: ['python'],
    encoding: 'utf-32',
    guessesParameters: true,
    loadingProgress: 'none',
    // It reads the disk anew for every question.
    readsFileEvents: true,
  },
  {
    name: 'gopls',
    install: 'go install golang.org/x/tools/gopls@latest',
    rootMarkers: ['go.work', 'go.mod'],
    foldersAtMarkers: true,
    commands: [['gopls']],
    signature: /"name":"gopls"/,
    languageIds: ['go'],
    loadingProgress: /Setting up workspace/,
    typed: true,
    projectFiles: ['go.mod', 'go.work'],
    diagnostics: { by: 'barrier', request: (uri) => ({ method: 'gopls/diagnoseFiles', params: { files: [uri] } }) },
    editCommands: /^(gopls\.)?(apply_fix|fill_struct|undeclared_name|extract_(variable|function))$/,
    readsFileEvents: true,
  },
  {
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
  },
  {
    name: 'clangd',
    install: "Install your system's clangd or LLVM package.",
    rootMarkers: ['compile_commands.json', 'compile_flags.txt', '.clangd'],
    commands: [['clangd'], ...[22, 21, 20, 19, 18, 17, 16, 15, 14].map((version) => [`clangd-${version}`])],
    signature: /"name":"clangd"/,
    languageIds: ['c', 'cpp', 'objective-c', 'objective-cpp'],
    loadingProgress: /backgroundIndexProgress/,
    editCommands: /^clangd\.apply(Fix|Tweak)$/,
  },
  {
    name: 'jdtls',
    install: 'Download a build of Eclipse JDT LS, and put its bin folder on PATH.',
    rootMarkers: JVM_MARKERS,
    commands: [['jdtls']],
    signature: /JDT Language Server/,
    languageIds: ['java'],
    readyWhen: [{ method: 'language/status', params: /ServiceReady/ }],
    // It pushes an empty list before the real one. The arguments ask for more than syntax, after pending edits.
    diagnostics: {
      by: 'barrier',
      request: (uri) => ({
        method: 'workspace/executeCommand',
        params: { command: 'java.project.refreshDiagnostics', arguments: [uri, 'thisFile', false, true] },
      }),
    },
    readsFileEvents: true,
  },
  {
    name: 'bash-language-server',
    commands: [['bash-language-server', 'start']],
    languageIds: ['shellscript'],
    install: 'npm install -g bash-language-server',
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
  },
  ...moreServers,
];

const programName = (word: string) => word.replace(/^.*[\\/]/, '').replace(/\.(exe|cmd|bat|[cm]?js)$/i, '');

/** Any word may name it, as in `npx pyright-langserver` or `python -m pylsp`. The first that does counts. */
export function profileOfCommand(command: readonly string[]): Profile | undefined {
  for (const [index, word] of command.entries()) {
    if (word.startsWith('-')) continue;
    const rest = command.slice(index + 1).join(' ');
    const named = catalog.find(
      ({ commands, serverArguments }) =>
        commands.some(([program]) => program === programName(word)) && (serverArguments?.test(rest) ?? true),
    );
    if (named) return named;
  }
  return undefined;
}

export const profileOfSignature = (text: string) => catalog.find((profile) => profile.signature?.test(text));

export const unknownProfile = (command: readonly string[]): Profile => ({
  name: programName(command[0] ?? ''),
  commands: [],
});
