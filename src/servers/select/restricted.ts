import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { isRecord, mergeDeep } from '../../base/collections.js';
import { absoluteEntries, findPrograms, neutralFolder } from '../../base/programs.js';
import type { ProjectBoundary } from '../../workspace/boundary.js';
import type { Profile, UntrustedStart } from '../catalog/profile.js';
import type { Startup } from '../process/startup.js';

/** Variables that list where a process finds programs, libraries or modules. */
const SEARCH_PATHS =
  /^((NODE_|PYTHON|GO)?PATH|PYTHON(HOME|USERBASE|PYCACHEPREFIX)|GO(ROOT|ENV)|(LD|DYLD)_\w*(PATH|PRELOAD|LIBRARIES))$/i;
const NODE_PRELOAD = /(^|\s)(-r|--require|--import|--(experimental-)?loader)\b/;
const SHIM_MILLISECONDS = 10_000;
const SETTINGS_DROPPED = 'Some of your settings for this server are not used in this project until you run lsap trust.';

/** The variables to override, so that a server and its children find nothing to run in the project. */
function environmentOutside(project: ProjectBoundary, configured: Record<string, string> = {}): Record<string, string> {
  const env = { ...configured };
  for (const [name, value = ''] of Object.entries({ ...process.env, ...configured })) {
    if (SEARCH_PATHS.test(name) && value !== 'off')
      env[process.platform === 'win32' ? name.toUpperCase() : name] = project
        .entriesOutside(value)
        .join(path.delimiter);
    else if (name === 'NODE_OPTIONS' && NODE_PRELOAD.test(value)) env[name] = '';
  }
  // An empty PATH would name the current folder.
  return env.PATH ? env : { ...env, PATH: neutralFolder };
}

const toolPinner =
  (env: Record<string, string>, project: ProjectBoundary): UntrustedStart['pinTool'] =>
  (names, question, subfolder = '') => {
    const searchPath = env.PATH ?? '';
    const [tool] = names.flatMap((name) => findPrograms(name, absoluteEntries(searchPath)));
    if (tool !== undefined && project.contains(tool)) return undefined;
    if (tool === undefined || path.basename(path.dirname(tool)) !== 'shims') return { searchPath, wasShim: false };
    const options = { cwd: neutralFolder, env: { ...process.env, ...env }, timeout: SHIM_MILLISECONDS };
    const { status, stdout } = spawnSync(tool, question, { ...options, encoding: 'utf8', windowsHide: true });
    const folder = status === 0 ? path.join(stdout.trim(), subfolder) : '';
    const isReal = !project.contains(folder) && findPrograms(path.basename(tool), [folder]).length > 0;
    return isReal ? { searchPath: folder + path.delimiter + searchPath, wasShim: true } : undefined;
  };

function withoutEntries(value: unknown, isDropped: (key: string, value: unknown) => boolean): unknown {
  if (!isRecord(value)) return value;
  const kept = Object.entries(value).filter(([key, inner]) => !isDropped(key, inner));
  return Object.fromEntries(kept.map(([key, inner]) => [key, withoutEntries(inner, isDropped)]));
}

/** The start-up changed so that the server runs none of the project's code. Undefined if the catalog knows no way. */
export function restrictedStartup(
  { restricted }: Profile,
  startup: Startup,
  project: ProjectBoundary,
): Startup | undefined {
  const [program = ''] = startup.command;
  if (!restricted || project.contains(program)) return undefined;
  const env = environmentOutside(project, startup.env);
  const pinTool = toolPinner(env, project);
  const restriction = restricted.restrict({ program, project, env: { ...process.env, ...env }, pinTool });
  if (!restriction || restriction.holds?.() === false) return undefined;
  const safeSettings = (settings: unknown) =>
    withoutEntries(settings, (key, value) => restricted.isUnsafeSetting?.(key, value, project) ?? false);
  const given = [startup.settings, startup.profile?.initializationOptions];
  const [settings, options] = given.map(safeSettings);
  const isWhole = JSON.stringify([settings, options]) === JSON.stringify(given);
  return {
    command: startup.command,
    // The server's own program may be a version manager's shim, which obeys files in the current folder.
    cwd: neutralFolder,
    env: { ...env, ...restriction.env },
    settings,
    safeSettings,
    mayStart: restriction.holds,
    profile: {
      ...startup.profile,
      ...restriction.profile,
      initializationOptions: mergeDeep(options, restriction.initializationOptions),
      limitation: isWhole ? restriction.limitation : () => SETTINGS_DROPPED,
    },
  };
}
