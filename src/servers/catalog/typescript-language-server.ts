import fs from 'node:fs';
import path from 'node:path';
import { ancestors, canonical, statOf } from '../../workspace/paths.js';
import { typescript, TYPESCRIPT_PROGRAMS } from './ecosystems.js';
import type { Profile } from './profile.js';

/** Where the server looks for TypeScript, in the root and in each folder above it. Older versions knew `.pnpify`. */
const TYPESCRIPT_FOLDERS = ['node_modules', '.yarn/sdks', '.vscode/pnpify', '.pnpify'];

const hasTypescript = (root: string) =>
  [...ancestors(root)].some((folder) =>
    TYPESCRIPT_FOLDERS.some((name) => statOf(path.join(folder, name, 'typescript'))),
  );

/** The server falls back to the workspace's TypeScript if the one that it is given has no version. */
function tsserverBeside(program: string): string | undefined {
  const hasVersion = (manifest: string) =>
    statOf(manifest) && /"version":\s*"\d/.test(fs.readFileSync(manifest, 'utf8'));
  return [...ancestors(path.dirname(canonical(program)))]
    .map((folder) => path.join(folder, 'node_modules/typescript/lib/tsserver.js'))
    .find((file) => statOf(file) && hasVersion(path.join(file, '../../package.json')));
}

export const typescriptLanguageServer: Profile = {
  name: 'typescript-language-server',
  install: 'npm install -g typescript-language-server typescript@5',
  commands: [['typescript-language-server', '--stdio']],
  signature: /typescript\.tsserverRequest|Using Typescript version/,
  ...typescript,
  typed: true,
  program: {
    ...TYPESCRIPT_PROGRAMS,
    listsFiles: true,
    of: async (file, ask) => (await import('../query/tsserver.js')).tsserverProgram(file, ask),
    signatureAt: async (place, ask) => (await import('../query/tsserver.js')).tsserverSignature(place, ask),
  },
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
  // The relay loads the catalog at start-up, and must not load the checks of replies with it.
  editsOfCommand: async (command, ask) => (await import('../query/tsserver.js')).tsserverRefactoring(command, ask),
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
  loads:
    'The TypeScript in `node_modules`, `.yarn/sdks` or `.vscode/pnpify` of the root or a folder above it, and the plugins installed beside that TypeScript.',
  restricted: {
    prevention:
      'lsap makes it use the TypeScript installed beside the server, and turns off the download of typings. If lsap finds no such TypeScript and the project has one, the server needs trust.',
    isUnsafeSetting: (key) => /^(plugins|path|fallbackPath|npmLocation)$/.test(key),
    restrict({ program, project }) {
      const tsserver = tsserverBeside(program);
      const initializationOptions = { disableAutomaticTypingAcquisition: true };
      if (tsserver !== undefined && !project.contains(tsserver))
        return { initializationOptions: { ...initializationOptions, tsserver: { path: tsserver } } };
      // Behind a wrapper script its own TypeScript cannot be found, and it prefers the workspace's.
      return { initializationOptions, holds: () => !project.folders.some(hasTypescript) };
    },
  },
};
