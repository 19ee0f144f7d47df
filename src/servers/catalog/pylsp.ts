import { PYTHON_MARKERS } from './ecosystems.js';
import type { Profile } from './profile.js';
import { byVirtualEnv } from './python-environment.js';

export const pylsp: Profile = {
  name: 'pylsp',
  install: 'pipx install python-lsp-server',
  rootMarkers: PYTHON_MARKERS,
  commands: [['pylsp']],
  signature: /"name":"pylsp"/,
  languageIds: ['python'],
  projectEnvironment: byVirtualEnv,
  encoding: 'utf-32',
  guessesParameters: true,
  linters: 'pyflakes',
  loadingProgress: 'none',
  // It reads the disk anew for every question.
  readsFileEvents: true,
  loads:
    "Its plugins may run the project's code: rope runs `.ropeproject/config.py`, and those for mypy and pylint load what the project's configuration names. It loads every installed plugin, so lsap cannot list the ones to turn off.",
};
