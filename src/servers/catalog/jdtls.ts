import path from 'node:path';
import { stateFolder } from '../../workspace/state/folder.js';
import { digest } from '../../workspace/state/records.js';
import { JVM_MARKERS } from './ecosystems.js';
import type { Profile } from './profile.js';

export const jdtls: Profile = {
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
  // It keeps its index in a data folder, which must differ for each workspace.
  projectArguments: (command, root) =>
    command.includes('-data') ? [] : ['-data', path.join(stateFolder(), 'jdtls', digest(root, 16))],
  loads: 'It imports a project by running its Gradle or Maven build, and runs annotation processors.',
};
