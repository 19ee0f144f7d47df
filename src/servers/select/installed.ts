import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import which from 'which';
import { uniqueBy } from '../../base/collections.js';
import { ancestors, canonical, isWithin, statOf } from '../../workspace/paths.js';
import type { Profile } from '../catalog/profile.js';

/** Where a project keeps the programs that it installs for itself. */
const PROJECT_FOLDERS = ['node_modules/.bin', '.venv/bin', 'venv/bin', '.venv/Scripts', 'venv/Scripts', 'vendor/bin'];

export const isInProject = (root: string, file: string) =>
  root !== os.homedir() &&
  root !== path.parse(root).root &&
  [file, canonical(file)].some((spelling) => isWithin(root, spelling));

/** Before version 7, TypeScript's `tsc` is only a compiler. */
function isServer(file: string): boolean {
  if (path.parse(file).name !== 'tsc') return true;
  const manifests = [
    path.join(canonical(file), '../../package.json'),
    path.join(file, '../../typescript/package.json'),
  ];
  const manifest = manifests.find(statOf);
  return manifest === undefined || !/"version":\s*"[0-6]\./.test(fs.readFileSync(manifest, 'utf8'));
}

/** Every match, the project's own first, since one may be a stub that only exits. Relative entries of PATH are skipped. */
export function installedCommands({ commands }: Profile, root: string): string[][] {
  const folders = [
    ...PROJECT_FOLDERS.map((folder) => path.join(root, folder)),
    ...(process.env.PATH ?? '').split(path.delimiter),
  ];
  const searchPath = folders.filter((folder) => path.isAbsolute(folder)).join(path.delimiter);
  return commands.flatMap(([program = '', ...args]) => {
    const found = which.sync(program, { all: true, nothrow: true, path: searchPath }) ?? [];
    return uniqueBy(found, canonical)
      .filter(isServer)
      .map((file) => [path.resolve(file), ...args]);
  });
}

function typescriptBeside(program: string): string | undefined {
  return [...ancestors(path.dirname(canonical(program)))]
    .map((folder) => path.join(folder, 'node_modules/typescript/lib/tsserver.js'))
    .find(statOf);
}

/**
 * What keeps a server from running the project's own code, for a project that is not trusted.
 * Undefined if it cannot be kept from that.
 */
export function restrained({ name }: Profile, program: string, root: string): Partial<Profile> | undefined {
  if (name === 'rust-analyzer') {
    const initializationOptions = {
      checkOnSave: false,
      cargo: { buildScripts: { enable: false } },
      procMacro: { enable: false },
    };
    return {
      initializationOptions,
      check: undefined,
      untrusted: 'Build scripts, macros and the compiler do not run in this project until you run lsap trust.',
    };
  }
  const hasOwnCompiler = name === 'typescript-language-server' && statOf(path.join(root, 'node_modules/typescript'));
  if (!hasOwnCompiler) return {};
  const tsserver = typescriptBeside(program);
  return tsserver === undefined ? undefined : { initializationOptions: { tsserver: { path: tsserver } } };
}
