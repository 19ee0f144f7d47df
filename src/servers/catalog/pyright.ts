import path from 'node:path';
import { absoluteEntries, findPrograms } from '../../base/programs.js';
import { isInProject } from '../../workspace/boundary.js';
import { canonical, nearestWith, statOf } from '../../workspace/paths.js';
import { PYTHON_MARKERS } from './ecosystems.js';
import type { Profile, Restriction, UntrustedStart } from './profile.js';
import { importFoldersOf, pythonEnvironment, textOfSmallFile } from './python-environment.js';

const PYTHONS = ['python3', 'python'];
/** Before 20.12, Node on Windows finds these in the folder where pyright runs Python, whatever its environment says. */
const WINDOWS_PYTHONS = ['python.exe', 'python.com'];

/** Without trust, pyright gets no Python but the folders of the packages, which it only reads. */
const projectEnvironment: NonNullable<Profile['projectEnvironment']> = ({ root, env, isTrusted }) => {
  const found = pythonEnvironment(root, env.VIRTUAL_ENV);
  if (!found) return undefined;
  const { folder, python } = found;
  if (isTrusted && python !== undefined) return { settings: { python: { pythonPath: python } } };
  // The user's own environment is on the PATH, where pyright finds it.
  if (python !== undefined && absoluteEntries(env.PATH).includes(path.dirname(python)) && !isInProject(root, folder))
    return undefined;
  // Any setting in this section turns off the search of `src`, unless it is asked for.
  return { settings: { python: { analysis: { extraPaths: importFoldersOf(found), autoSearchPaths: true } } } };
};

/** Whether the project's configuration of pyright has import paths, which replace those that a client gives. */
function hidesPackages(root: string): boolean {
  const file = ['pyrightconfig.json', 'pyproject.toml']
    .map((name) => path.join(root, name))
    .find((one) => statOf(one)?.isFile());
  const text = file === undefined ? '' : textOfSmallFile(file);
  return /\bextraPaths\b/.test(text) && !/\bvenv"?\s*[:=]/.test(text);
}

function restrict({ program, project, env, pinTool }: UntrustedStart): Restriction | undefined {
  if (canonical(program).includes('basedpyright')) return undefined;
  const python = pinTool(PYTHONS, ['-I', '-c', 'import os, sys; print(os.path.dirname(sys.executable))']);
  if (!python) return undefined;
  const [usual] = PYTHONS.flatMap((name) => findPrograms(name, absoluteEntries(process.env.PATH)));
  const [root = ''] = project.folders;
  const environment = pythonEnvironment(root, env.VIRTUAL_ENV);
  const lacksPackages = environment
    ? projectEnvironment({ root, env, isTrusted: false }) !== undefined && hidesPackages(root)
    : (usual !== undefined && project.contains(usual)) ||
      (python.wasShim && project.folders.some((folder) => nearestWith(folder, ['.python-version', '.tool-versions'])));
  return {
    env: { PATH: python.searchPath, PYTHONSAFEPATH: '1' },
    holds: () => !project.folders.some((folder) => WINDOWS_PYTHONS.some((name) => statOf(path.join(folder, name)))),
    ...(lacksPackages && {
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
  projectEnvironment,
  loadingProgress: 'none',
  // It checks files only after listing them, so diagnostics show that it is ready if the log level hides that line.
  readyWhen: [
    { method: 'window/logMessage', params: /Found \d+ source files?|No source files found/ },
    { method: 'textDocument/publishDiagnostics', params: /"version"/ },
  ],
  fileActions: [{ title: 'Organize imports', kind: 'source.organizeImports', command: 'pyright.organizeimports' }],
  editCommands: /^pyright\.organizeimports$/,
  findsCallsByName: true,
  readsFileEvents: true,
  searchesOpenFiles: true,
  // If one is cancelled before it has begun, all later ones fail.
  uncancellable: ['textDocument/references'],
  needsWorkspaceFolders: true,
  diagnostics: { by: 'pull' },
  loads:
    "It runs Python in the project's root to learn the import paths. That could be the project's own Python, or load its `sitecustomize.py` and `.pth` files. basedpyright runs the Python in `.venv` unasked.",
  restricted: {
    prevention:
      'It gets a Python from outside the project, with no import path inside it, and a `pythonPath` setting that points inside is dropped. The packages of a virtual environment are only read, as plain files. basedpyright needs trust.',
    isUnsafeSetting: (key, value, project) =>
      /(^|\.)pythonPath$/.test(key) && (typeof value !== 'string' || value.includes('${') || project.contains(value)),
    restrict,
  },
};
