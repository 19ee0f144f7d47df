import { isBuiltin } from 'node:module';
import path from 'node:path';
import { dig, digList, digText, isRecord } from '../../../base/collections.js';
import { ancestors, statOf } from '../../../workspace/paths.js';
import { EXTERNAL, UNKNOWN, type Module } from '../meaning.js';
import type { ModuleFiles, ModuleFinder } from './module-files.js';

const PROJECT_FILES = ['tsconfig.json', 'jsconfig.json'];
const DEPENDENCY_KEYS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const BUILD_FOLDER = /^(\.\/)?(dist|lib|build|out)\//;
const MAX_EXTENDS = 8;

/** Modules named as Node names them: relative paths, path aliases, and packages of the same workspace. */
export const findByPath: ModuleFinder = async (files, from, source) => {
  const here = path.dirname(from.path);
  if (/^\.\.?(\/|$)/.test(source)) return moduleAt(files, path.join(here, source)) ?? UNKNOWN;
  const folders = [...ancestors(here)].filter((folder) => files.project.snapshot.workspace.contains(folder));
  const [packageName = source] = /^(@[^/]+\/)?[^/]+/.exec(source) ?? [];
  const found =
    firstModule(files, aliasTargets(files, folders, source)) ?? (await inOwnPackage(files, packageName, source));
  if (found) return found;
  const isDependency = (folder: string) =>
    statOf(path.join(folder, 'node_modules', packageName)) !== undefined ||
    DEPENDENCY_KEYS.some((key) => dig(files.json(path.join(folder, 'package.json')), key, packageName) !== undefined);
  // Anything else may be an alias that only a bundler knows.
  return isBuiltin(source) || folders.some(isDependency) ? EXTERNAL : UNKNOWN;
};

function moduleAt(files: ModuleFiles, target: string): Module | undefined {
  const dropped = files.rules.droppedExtensions?.find((extension) => target.endsWith(extension));
  const stems = dropped ? [target.slice(0, -dropped.length), target] : [target];
  const paths = stems.map((stem) => files.at(stem)?.files).find((found) => found?.length);
  return paths && { is: 'module', files: paths };
}

const firstModule = (files: ModuleFiles, targets: readonly string[]) =>
  targets.map((target) => moduleAt(files, target)).find(Boolean);

/** Applies a table such as `{"@/*": ["src/*"]}`, longest pattern first. Every string below an entry is a target. */
function mapped(table: unknown, source: string): string[] {
  const leaves = (value: unknown): string[] =>
    typeof value === 'string'
      ? [value]
      : typeof value === 'object' && value
        ? Object.values(value).flatMap(leaves)
        : [];
  return Object.entries(isRecord(table) ? table : {})
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([pattern, targets]) => {
      const [before = '', after] = pattern.split('*');
      if (after === undefined) return pattern === source ? leaves(targets) : [];
      if (!source.startsWith(before) || !source.endsWith(after)) return [];
      return leaves(targets).map((target) =>
        target.replace('*', () => source.slice(before.length, source.length - after.length)),
      );
    });
}

function aliasTargets(files: ModuleFiles, folders: readonly string[], source: string): string[] {
  return folders.flatMap((folder) => {
    const configs = PROJECT_FILES.flatMap((name) => withExtended(files, path.join(folder, name)));
    const having = (option: string) =>
      configs.find((file) => dig(files.json(file), 'compilerOptions', option) !== undefined);
    const [pathsFile, baseFile] = [having('paths'), having('baseUrl')];
    const base =
      baseFile &&
      path.resolve(path.dirname(baseFile), digText(files.json(baseFile), 'compilerOptions', 'baseUrl') ?? '');
    const aliases = pathsFile ? mapped(dig(files.json(pathsFile), 'compilerOptions', 'paths'), source) : [];
    return [
      ...aliases.map((target) => path.resolve(base ?? path.dirname(pathsFile ?? ''), target)),
      ...(base ? [path.join(base, source)] : []),
      ...mapped(dig(files.json(path.join(folder, 'package.json')), 'imports'), source).flatMap((target) =>
        sourcesOf(folder, target),
      ),
    ];
  });
}

function withExtended(files: ModuleFiles, config: string, depth = 0): string[] {
  const json = files.json(config);
  if (json === undefined || depth > MAX_EXTENDS) return [];
  const parents = [dig(json, 'extends'), ...digList(json, 'extends')].filter((parent) => typeof parent === 'string');
  const resolve = (parent: string) => path.resolve(path.dirname(config), parent.replace(/(\.json)?$/, '.json'));
  return [config, ...parents.flatMap((parent) => withExtended(files, resolve(parent), depth + 1))];
}

/** A manifest names built files; their sources are what the workspace holds. */
const sourcesOf = (folder: string, target: string) =>
  [target.replace(BUILD_FOLDER, 'src/'), target].map((candidate) => path.join(folder, candidate));

async function inOwnPackage(files: ModuleFiles, name: string, source: string): Promise<Module | undefined> {
  const manifest = (await files.named('package.json')).find((file) => digText(files.json(file), 'name') === name);
  if (!manifest) return undefined;
  const json = files.json(manifest);
  const subpath = `.${source.slice(name.length)}`;
  const exported = dig(json, 'exports');
  const hasSubpaths = isRecord(exported) && Object.keys(exported).some((key) => key.startsWith('.'));
  const entries =
    subpath === '.' ? ['source', 'module', 'main', 'types'].flatMap((key) => digText(json, key) ?? []) : [];
  const targets = [
    ...mapped(hasSubpaths ? exported : { '.': exported }, subpath),
    ...entries,
    `src/${subpath}`,
    subpath,
  ];
  return firstModule(
    files,
    targets.flatMap((target) => sourcesOf(path.dirname(manifest), target)),
  );
}
