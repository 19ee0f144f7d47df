import path from 'node:path';
import { absoluteEntries, findPrograms } from '../../base/programs.js';
import { canonical, nearestWith, statOf } from '../../workspace/paths.js';
import { PYTHON_MARKERS } from './ecosystems.js';
import type { Profile, Restriction, UntrustedStart } from './profile.js';

const PYTHONS = ['python3', 'python'];
/** Before 20.12, Node on Windows finds these in the folder where pyright runs Python, whatever its environment says. */
const WINDOWS_PYTHONS = ['python.exe', 'python.com'];

function restrict({ program, project, pinTool }: UntrustedStart): Restriction | undefined {
  if (canonical(program).includes('basedpyright')) return undefined;
  const python = pinTool(PYTHONS, ['-I', '-c', 'import os, sys; print(os.path.dirname(sys.executable))']);
  if (!python) return undefined;
  const [usual] = PYTHONS.flatMap((name) => findPrograms(name, absoluteEntries(process.env.PATH)));
  const hasOwnPython =
    (usual !== undefined && project.contains(usual)) ||
    (python.wasShim && project.folders.some((folder) => nearestWith(folder, ['.python-version', '.tool-versions'])));
  return {
    env: { PATH: python.searchPath, PYTHONSAFEPATH: '1' },
    holds: () => !project.folders.some((folder) => WINDOWS_PYTHONS.some((name) => statOf(path.join(folder, name)))),
    ...(hasOwnPython && {
      limitation: () => "The packages of this project's Python environment are unknown until you run lsap trust.",
    }),
  };
}

export const pyright: Profile = {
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
  // It checks files only after listing them, so diagnostics show that it is ready if the log level hides that line.
  readyWhen: [
    { method: 'window/logMessage', params: /Found \d+ source files?|No source files found/ },
    { method: 'textDocument/publishDiagnostics', params: /"version"/ },
  ],
  findsCallsByName: true,
  readsFileEvents: true,
  needsWorkspaceFolders: true,
  diagnostics: { by: 'pull' },
  loads:
    "It runs Python in the project's root to learn the import paths. That could be the project's own Python, or load its `sitecustomize.py` and `.pth` files. basedpyright runs the Python in `.venv` unasked.",
  restricted: {
    prevention:
      'It gets a Python from outside the project, with no import path inside it, and a `pythonPath` setting that points inside is dropped. A `venv` in `pyrightconfig.json` is only read, and still works. basedpyright needs trust.',
    isUnsafeSetting: (key, value, project) =>
      /(^|\.)pythonPath$/.test(key) && (typeof value !== 'string' || value.includes('${') || project.contains(value)),
    restrict,
  },
};
