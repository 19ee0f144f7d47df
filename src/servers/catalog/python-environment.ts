import fs from 'node:fs';
import path from 'node:path';
import { isPresent } from '../../base/collections.js';
import { findPrograms } from '../../base/programs.js';
import { entriesOf, statOf, subfoldersOf } from '../../workspace/paths.js';
import type { Profile } from './profile.js';

const MAX_BYTES = 1 << 20;

export interface PythonEnvironment {
  folder: string;
  sitePackages: string;
  /** Undefined if it is gone, as after an upgrade of the system. */
  python?: string;
}

function environmentAt(folder: string): PythonEnvironment | undefined {
  const sitePackages = [...subfoldersOf(path.join(folder, 'lib')), path.join(folder, 'Lib')]
    .map((library) => path.join(library, 'site-packages'))
    .find((one) => statOf(one)?.isDirectory());
  const [python] = findPrograms('python', [path.join(folder, 'bin'), path.join(folder, 'Scripts')]);
  return sitePackages === undefined ? undefined : { folder, sitePackages, python };
}

/** The virtual environment that the user has activated, or else the one in the root. This only looks at files. */
export function pythonEnvironment(root: string, active = process.env.VIRTUAL_ENV): PythonEnvironment | undefined {
  const folders = [active, path.join(root, '.venv'), path.join(root, 'venv')].filter(isPresent);
  return folders
    .filter((folder) => path.isAbsolute(folder))
    .map(environmentAt)
    .find(isPresent);
}

/** Where Python would import packages from. A line of a `.pth` file is a folder, or code, which names no folder. */
export function importFoldersOf({ sitePackages }: PythonEnvironment): string[] {
  const listed = entriesOf(sitePackages)
    .filter((entry) => entry.isFile() && entry.name.endsWith('.pth'))
    .map(({ name }) => path.join(sitePackages, name))
    .flatMap((file) => textOfSmallFile(file).split('\n'))
    .map((line) => path.resolve(sitePackages, line.trim()));
  return [...new Set([sitePackages, ...listed.filter((folder) => statOf(folder)?.isDirectory())])];
}

/** It is empty if the file cannot be read. */
export function textOfSmallFile(file: string): string {
  try {
    return fs.statSync(file).size > MAX_BYTES ? '' : fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** For a server that reads `VIRTUAL_ENV`. It then runs the environment's Python, which takes trust. */
export const byVirtualEnv: Profile['projectEnvironment'] = ({ root, env, isTrusted }) => {
  const found = isTrusted ? pythonEnvironment(root, env.VIRTUAL_ENV) : undefined;
  return found?.python === undefined ? undefined : { env: { VIRTUAL_ENV: found.folder } };
};
