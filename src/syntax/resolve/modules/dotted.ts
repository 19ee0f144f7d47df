import path from 'node:path';
import { ancestors } from '../../../workspace/paths.js';
import type { ModuleRules } from '../../language/language.js';
import { EXTERNAL, joinModules, UNKNOWN } from '../meaning.js';
import { mappedByManifest } from './aliases.js';
import type { ModuleFiles, ModuleFinder } from './module-files.js';

/** Modules named like `a.b.c`, below a source root; leading dots go up from the importing file. */
export const findDotted: ModuleFinder = async (files, from, source) => {
  const dots = /^\.*/.exec(source)?.[0].length ?? 0;
  const parts = source
    .slice(dots)
    .split(/[./]/)
    .map((part) => part.trim())
    .filter(Boolean);
  const here = path.dirname(from.path);
  if (dots > 0) return files.at(path.join(here, '../'.repeat(dots - 1), ...parts)) ?? UNKNOWN;

  const { workspace } = files.project.snapshot;
  const isRoot = (folder: string) => !isPackage(files, folder);
  const near = [...ancestors(here)].filter((folder) => workspace.contains(folder) && isRoot(folder));
  // The workspace may itself be the package that the import starts with.
  const above = workspace.folders
    .filter((folder) => path.basename(folder) === parts[0])
    .map((folder) => path.dirname(folder));
  const below = (root: string) => files.at(path.join(root, ...parts));
  const nearby = [...near, ...above, ...workspace.folders].map(below).filter((module) => module !== undefined);
  const withCode = nearby.find((module) => module.files.length > 0);
  if (withCode) return withCode;

  const elsewhere = (await rootsHolding(files, parts))
    .filter(isRoot)
    .map(below)
    .filter((module) => module !== undefined);
  if (new Set(elsewhere).size > 1) return UNKNOWN;
  if (elsewhere[0]) return elsewhere[0];
  // A package needs no index file. Its folders below all source roots then make it up together.
  if (parts.length === 0 || isStandard(files.rules, parts)) return EXTERNAL;
  const mapped = await mappedByManifest(files, parts);
  if (mapped) return mapped;
  const ending = path.sep + path.join(...parts);
  const portions = (await files.foldersNamed(parts.at(-1) ?? ''))
    .filter((folder) => folder.endsWith(ending) && isRoot(folder.slice(0, -ending.length)))
    .map((folder) => files.at(folder));
  return joinModules([...nearby, ...portions]) ?? EXTERNAL;
};

export const isStandard = ({ standard = '' }: ModuleRules, [first]: readonly string[]) =>
  ` ${standard} `.includes(` ${first ?? ''} `);

function isPackage(files: ModuleFiles, folder: string): boolean {
  return files.at(folder)?.files.some((file) => path.dirname(file) === folder) ?? false;
}

/** Folders anywhere in the project below which the dotted path exists, such as a sibling package's `src`. */
async function rootsHolding(files: ModuleFiles, parts: readonly string[]): Promise<string[]> {
  const { extensions, indexNames } = files.rules;
  const stems = [path.join(...parts), ...indexNames.map((name) => path.join(...parts, name))];
  const endings = stems.flatMap((stem) => extensions.map((extension) => path.sep + stem + extension));
  const roots = endings.map(async (ending) =>
    (await files.named(path.basename(ending)))
      .filter((file) => file.endsWith(ending))
      .map((file) => file.slice(0, -ending.length)),
  );
  return (await Promise.all(roots)).flat();
}
