import { isBuiltin } from 'node:module';
import path from 'node:path';
import { dig, digList, digText, isRecord } from '../../../base/collections.js';
import { isListed } from '../../../workspace/listings.js';
import { canonical, isWithin, withSlashes } from '../../../workspace/paths.js';
import { EXTERNAL, UNKNOWN, type Meaning, type Module } from '../meaning.js';
import { MAY_BE_BUILT, PACKAGE_FILE } from './built-copies.js';
import type { ModuleFiles, ModuleFinder } from './module-files.js';
import { findPackage, foldersAround, manifestIn, namesOfPackage } from './node-packages.js';

const PROJECT_FILES = ['tsconfig.json', 'jsconfig.json'];
const BUILD_FOLDER = /^(dist|lib|build|out)\//;
const SOURCE_FOLDERS = ['src', 'source', 'lib', '.'];
const MAX_EXTENDS = 8;

/** Modules named as Node names them: relative paths, path aliases, and packages of the same workspace. */
export const findByPath: ModuleFinder = (files, from, source) =>
  files.once(`${path.dirname(from.path)}\0${source}`, () => findFrom(files, path.dirname(from.path), source));

export async function findFrom(files: ModuleFiles, here: string, source: string): Promise<Meaning> {
  if (/^\.\.?(\/|$)/.test(source)) return (await moduleOrEntry(files, path.resolve(here, source))) ?? UNKNOWN;
  for (const target of aliasTargets(files, foldersAround(files, here), source)) {
    const aliased = await moduleOrEntry(files, target);
    if (aliased) return aliased;
  }
  const [name = source] = /^(@[^/]+\/)?[^/]+/.exec(source) ?? [];
  const found = await findPackage(files, here, name);
  const own =
    typeof found === 'object' ? await inPackage(files, found.folder, `.${source.slice(name.length)}`) : undefined;
  // Anything else may be an alias that only a bundler knows.
  return own ?? (found === 'library' || isBuiltin(source) ? EXTERNAL : UNKNOWN);
}

/** The texts by which an import can name a file without any word of its path: those of a package or an exact alias. */
export async function otherNamesOf(files: ModuleFiles, file: string): Promise<string[]> {
  const found: string[] = [];
  const keysOf = (table: unknown) => Object.keys(isRecord(table) ? table : {}).filter((key) => !key.includes('*'));
  const isFile = (meaning: Meaning | undefined) => meaning?.is === 'module' && meaning.files.includes(file);
  const packages = foldersAround(files, path.dirname(file)).filter((one) => manifestIn(files, one) !== undefined);
  for (const folder of packages) {
    const json = manifestIn(files, folder);
    for (const subpath of new Set(['.', ...keysOf(dig(json, 'exports')).filter((key) => key.startsWith('.'))])) {
      if (!isFile(await inPackage(files, folder, subpath))) continue;
      const names = await namesOfPackage(files, folder);
      found.push(...names.map((name) => name + subpath.slice(1)), `/${path.basename(folder)}`);
    }
    for (const key of keysOf(dig(json, 'imports'))) if (isFile(await findFrom(files, folder, key))) found.push(key);
  }
  const tried = new Set<string>();
  for (const project of (await Promise.all(PROJECT_FILES.map((name) => files.named(name)))).flat()) {
    for (const config of withExtended(files, project).filter((one) => !tried.has(one))) {
      tried.add(config);
      for (const key of keysOf(dig(files.json(config), 'compilerOptions', 'paths')))
        if (isFile(await findFrom(files, path.dirname(project), key))) found.push(key);
    }
  }
  return found;
}

/** The module at a path, or the entry of the package that is there. A built file gives way to its source. */
async function moduleOrEntry(files: ModuleFiles, target: string): Promise<Module | undefined> {
  const { snapshot } = files.project;
  const isPackage = snapshot.exists(path.join(target, PACKAGE_FILE)) && !snapshot.isExternal(target);
  const found = (isPackage ? await inPackage(files, target, '.') : undefined) ?? moduleAt(files, target);
  if (found && !MAY_BE_BUILT.test(withSlashes(found.files[0] ?? ''))) return found;
  const folder = foldersAround(files, target).find((one) => manifestIn(files, one) !== undefined);
  const inside = folder === undefined ? '' : withSlashes(path.relative(folder, target));
  if (folder === undefined || !BUILD_FOLDER.test(`${inside}/`)) return found;
  if (found && isListed(await snapshot.paths(), found.files[0] ?? '')) return found;
  return (await firstSource(files, folder, [inside, `${inside}/index`])) ?? found;
}

function moduleAt(files: ModuleFiles, target: string): Module | undefined {
  const { snapshot, index } = files.project;
  const isComponent = index.languages.ofPath(target)?.host?.isComponent && snapshot.workspace.contains(target);
  if (isComponent && snapshot.exists(target)) return { is: 'module', files: [canonical(target)] };
  const dropped = files.rules.droppedExtensions?.find((extension) => target.endsWith(extension));
  const stems = dropped ? [target.slice(0, -dropped.length), target] : [target];
  const paths = stems.map((stem) => files.at(stem)?.files).find((found) => found?.length);
  return paths && { is: 'module', files: paths };
}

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

export function aliasTargets(files: ModuleFiles, folders: readonly string[], source: string): string[] {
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
  const here = path.dirname(config);
  const resolve = (parent: string) => {
    const installed = foldersAround(files, here).map((folder) => path.join(folder, 'node_modules', parent));
    const candidates = (
      parent.startsWith('.') || path.isAbsolute(parent) ? [path.resolve(here, parent)] : installed
    ).flatMap((one) => [one.replace(/(\.json)?$/, '.json'), path.join(one, 'tsconfig.json')]);
    return candidates.find((one) => files.json(one) !== undefined) ?? [];
  };
  return [config, ...parents.flatMap(resolve).flatMap((parent) => withExtended(files, parent, depth + 1))];
}

/** The value of a compiler option in the nearest project above a file. */
export function compilerOption(files: ModuleFiles, file: string, option: string): unknown {
  const projects = foldersAround(files, path.dirname(file)).flatMap((folder) =>
    PROJECT_FILES.map((name) => path.join(folder, name)),
  );
  const nearest = projects.find((one) => files.json(one) !== undefined);
  return (nearest === undefined ? [] : withExtended(files, nearest))
    .map((config) => dig(files.json(config), 'compilerOptions', option))
    .find((value) => value !== undefined);
}

/** A manifest names built files; their sources are what the workspace holds. */
const sourcesOf = (folder: string, target: string) =>
  [path.posix.normalize(target).replace(BUILD_FOLDER, 'src/'), target].map((one) => path.join(folder, one));

/** The first of a package's targets that is in the project, or whose source is. Failing that, a built one. */
async function firstSource(
  files: ModuleFiles,
  folder: string,
  targets: readonly string[],
): Promise<Module | undefined> {
  const rootDir = digText(files.json(path.join(folder, 'tsconfig.json')), 'compilerOptions', 'rootDir');
  const roots = rootDir === undefined ? SOURCE_FOLDERS : [rootDir, ...SOURCE_FOLDERS];
  // A build may add folders of its own, as in `dist/esm/index.js`.
  const guesses = targets.flatMap((target) => {
    const parts = path.posix.normalize(target).split('/');
    const endings = [1, 2].filter((count) => count < parts.length).map((count) => parts.slice(count));
    return endings.flatMap((ending) => roots.map((root) => path.join(folder, root, ...ending)));
  });
  const listed = await files.project.snapshot.paths();
  let built: Module | undefined;
  for (const candidate of [...targets.flatMap((target) => sourcesOf(folder, target)), ...guesses]) {
    const module = isWithin(folder, candidate) ? moduleAt(files, candidate) : undefined;
    if (module?.files.some((file) => isListed(listed, file))) return module;
    built ??= module;
  }
  return built;
}

function inPackage(files: ModuleFiles, folder: string, subpath: string): Promise<Module | undefined> {
  const json = manifestIn(files, folder);
  const exported = dig(json, 'exports');
  const hasSubpaths = isRecord(exported) && Object.keys(exported).some((key) => key.startsWith('.'));
  const entries =
    subpath === '.' ? ['source', 'module', 'main', 'types'].flatMap((key) => digText(json, key) ?? []) : [];
  const written = [...mapped(hasSubpaths ? exported : { '.': exported }, subpath), ...entries];
  return firstSource(files, folder, [...written, `src/${subpath}`, subpath]);
}
