import path from 'node:path';
import { isWithin } from '../../../workspace/paths.js';
import type { ModuleFiles } from './module-files.js';

/** The packages of a workspace, as their TOML manifests describe them. */
export interface Packages {
  /** The root file of the library that `from` knows by this name, if it is in the workspace. */
  rootFile(from: string, name: string): string | undefined;
  /** Whether a file's imports start at its package's root, as in the first edition. */
  importsFromRoot(from: string): boolean;
}

const asIdentifier = (name: string) => name.replaceAll('-', '_');
const tableOf = (text: string, header: string) =>
  text.split(/^(?=\s*\[)/m).find((table) => table.trimStart().startsWith(`[${header}]`)) ?? '';
const valueOf = (table: string, key: string) => new RegExp(`^\\s*${key}\\s*=\\s*["']([^"']+)`, 'm').exec(table)?.[1];

/** A dependency under another name: `old = { package = "new" }`, or the same as a table. */
const RENAMED = /^(?:([\w-]+)\s*=\s*\{[^}]*?|\[[\w.-]*dependencies\.([\w-]+)\][^[]*?)\bpackage\s*=\s*["']([\w-]+)/gm;

export async function readPackages(files: ModuleFiles): Promise<Packages> {
  const manifests = (await files.named(files.rules.manifest ?? '')).map((file) => {
    const text = files.text(file) ?? '';
    const folder = path.dirname(file);
    const [name, library] = [valueOf(tableOf(text, 'package'), 'name') ?? '', tableOf(text, 'lib')];
    const root = path.join(folder, valueOf(library, 'path') ?? `src/lib${files.rules.extensions[0] ?? ''}`);
    const renames = Array.from(text.matchAll(RENAMED), ([, key, table, real]) => ({
      alias: asIdentifier(key ?? table ?? ''),
      real,
    }));
    const isFirstEdition = name !== '' && !/^\s*edition\b(?!\s*=\s*["']2015)/m.test(text);
    return { folder, name, isFirstEdition, identifier: asIdentifier(valueOf(library, 'name') ?? name), root, renames };
  });
  return {
    importsFromRoot: (from) =>
      manifests.filter(({ folder }) => isWithin(folder, from)).sort((a, b) => b.folder.length - a.folder.length)[0]
        ?.isFirstEdition === true,
    rootFile(from, identifier) {
      const real = manifests
        .filter(({ folder }) => isWithin(folder, from))
        .flatMap(({ renames }) => renames)
        .find(({ alias }) => alias === identifier)?.real;
      return manifests
        .filter((manifest) => (real === undefined ? manifest.identifier === identifier : manifest.name === real))
        .find(({ root }) => files.project.snapshot.exists(root))?.root;
    },
  };
}
