import path from 'node:path';
import { uniqueBy } from '../../base/collections.js';
import { absoluteEntries, findPrograms } from '../../base/programs.js';
import { canonical } from '../../workspace/paths.js';
import type { Profile } from '../catalog/profile.js';

/** Where a project keeps the programs that it installs for itself. */
const PROJECT_FOLDERS = ['node_modules/.bin', '.venv/bin', 'venv/bin', '.venv/Scripts', 'venv/Scripts', 'vendor/bin'];

/** Every installation of a server, the project's own first. All are returned, since one may be a stub that only exits. */
export function installedCommands({ commands, isServer }: Profile, root: string): string[][] {
  const folders = [...PROJECT_FOLDERS.map((folder) => path.join(root, folder)), ...absoluteEntries(process.env.PATH)];
  return commands.flatMap(([program = '', ...args]) =>
    uniqueBy(findPrograms(program, folders), canonical)
      .filter((file) => isServer?.(file) ?? true)
      .map((file) => [file, ...args]),
  );
}
