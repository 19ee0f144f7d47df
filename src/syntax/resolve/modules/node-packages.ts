// The packages of a workspace, as Node's manifests and links describe them.
import path from 'node:path';
import { dig, digText, isPresent, isRecord } from '../../../base/collections.js';
import { ancestors, canonical } from '../../../workspace/paths.js';
import { PACKAGE_FILE } from './built-copies.js';
import type { ModuleFiles } from './module-files.js';

const DEPENDENCY_KEYS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const BY_NAME = /^(?:npm|workspace):((?:@[^/@]+\/)?[a-z][^@]*)/i;
const BY_PATH = /^(?:(?:file|link|portal):|(?:workspace:)?(?=\.\.?\/))(.+)/;

export const manifestIn = (files: ModuleFiles, folder: string) => files.json(path.join(folder, PACKAGE_FILE));

/** The folder and those above it, as far as the workspace goes. */
export const foldersAround = (files: ModuleFiles, folder: string) =>
  [...ancestors(folder)].filter((one) => files.project.snapshot.workspace.contains(one));

function dependenciesOf(files: ModuleFiles, folder: string): [string, unknown][] {
  const tables = DEPENDENCY_KEYS.map((key) => dig(manifestIn(files, folder), key));
  return tables.filter(isRecord).flatMap((table) => Object.entries(table));
}

/** Where the package is that code in a folder knows by this name: a folder of the workspace, or outside it. */
export async function findPackage(
  files: ModuleFiles,
  from: string,
  name: string,
): Promise<{ folder: string } | 'library' | undefined> {
  const { snapshot } = files.project;
  const isOwn = (folder: string) => snapshot.probe(folder) === 'folder' && !snapshot.isExternal(folder);
  const folders = foldersAround(files, from);
  const installed = folders
    .map((folder) => path.join(folder, 'node_modules', name))
    .find((one) => snapshot.probe(one) !== 'absent');
  const linked = installed === undefined ? undefined : canonical(installed);
  if (linked !== undefined && isOwn(linked)) return { folder: linked };

  const versionIn = (folder: string) =>
    DEPENDENCY_KEYS.map((key) => digText(manifestIn(files, folder), key, name)).find(isPresent);
  const dependent = folders.find((folder) => versionIn(folder) !== undefined);
  const version = (dependent === undefined ? undefined : versionIn(dependent)) ?? '';
  const relative = BY_PATH.exec(version)?.[1];
  const written = relative === undefined ? undefined : path.resolve(dependent ?? '', relative);
  if (written !== undefined && isOwn(written)) return { folder: written };

  const realName = BY_NAME.exec(version)?.[1] ?? name;
  const manifest = (await files.named(PACKAGE_FILE)).find((file) => digText(files.json(file), 'name') === realName);
  if (manifest !== undefined) return { folder: path.dirname(manifest) };
  return (installed ?? dependent) === undefined || version.startsWith('workspace:') ? undefined : 'library';
}

/** The names by which the workspace's manifests know the package in a folder. */
export async function namesOfPackage(files: ModuleFiles, folder: string): Promise<string[]> {
  const own = digText(manifestIn(files, folder), 'name');
  const aliases = (await files.named(PACKAGE_FILE))
    .map((file) => path.dirname(file))
    .flatMap((dependent) =>
      dependenciesOf(files, dependent).flatMap(([name, version]) => {
        const [realName, relative] = [BY_NAME, BY_PATH].map((form) => form.exec(String(version))?.[1]);
        const isAlias = relative === undefined ? realName === own : path.resolve(dependent, relative) === folder;
        return isAlias && (relative ?? realName) !== undefined ? [name] : [];
      }),
    );
  return [...new Set([own, ...aliases].filter(isPresent))];
}
