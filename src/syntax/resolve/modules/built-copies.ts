// A package of the workspace is often imported through what its build wrote, which stands for its source.
import path from 'node:path';
import { isListed } from '../../../workspace/listings.js';
import { ancestors, entriesOf, isWithin, nearestWith, withSlashes } from '../../../workspace/paths.js';
import type { SourceFile } from '../../../workspace/text/source-file.js';
import type { Project } from '../../index/project.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import { haveOnePath, isStub } from '../twins.js';

export const PACKAGE_FILE = 'package.json';

export const MAY_BE_BUILT = /(^|\/)(dist|lib|build|out|esm?|cjs)\//;
/** A project that tracks its build keeps it in one of these. */
const TRACKED_BUILD = /^(dist|build|out)\//;

/** The folder of the package whose build wrote this file. Undefined for any other file. */
export async function packageThatBuilt({ snapshot }: Project, file: ParsedFile): Promise<string | undefined> {
  if (file.language.resolution.modules?.style !== 'paths') return undefined;
  // Every name of a search comes here, so the cheap test on the whole path is first.
  if ((!isStub(file) && !MAY_BE_BUILT.test(withSlashes(file.path))) || snapshot.isExternal(file.path)) return undefined;
  if (!isStub(file) && !MAY_BE_BUILT.test(withSlashes(snapshot.workspace.display(file.path)))) return undefined;
  const files = await snapshot.paths();
  const isIgnored = !isListed(files, file.path);
  if (!isIgnored && !isStub(file)) return undefined;
  const folder = [...ancestors(path.dirname(file.path))].find((one) => isListed(files, path.join(one, PACKAGE_FILE)));
  const isBuild = isIgnored || TRACKED_BUILD.test(withSlashes(path.relative(folder ?? '', file.path)));
  return isBuild ? folder : undefined;
}

export async function isBuilt(project: Project, file: SourceFile): Promise<boolean> {
  const parsed = project.index.languages.of(file)?.resolution.modules?.style === 'paths' && (await project.parse(file));
  return !!parsed && (await packageThatBuilt(project, parsed)) !== undefined;
}

/** Whether `user` may see the old text of a changed file until that file's package is built again. */
export function awaitsBuild(user: string, changed: string): boolean {
  const folder = nearestWith(path.dirname(changed), [PACKAGE_FILE]);
  if (folder === undefined || isWithin(folder, user)) return false;
  return entriesOf(folder).some(({ name }) => MAY_BE_BUILT.test(`${name}/`));
}

const stepsUp = (file: ParsedFile) =>
  file.path
    .replace(/(\.d)?\.\w+$/, '')
    .split(path.sep)
    .reverse();

/** How many parts of their paths two files have in common, counted from the end. */
function likeness(a: ParsedFile, b: ParsedFile): number {
  const others = stepsUp(b);
  return stepsUp(a).findIndex((step, index) => step !== others[index]) >>> 0;
}

/**
 * The declarations that a built one may have been made from; those in several files if nothing tells them apart.
 * Undefined if it is not in a built copy.
 */
export async function sourcesOfBuilt(project: Project, built: Declared): Promise<Declared[] | undefined> {
  const folder = await packageThatBuilt(project, built.file);
  if (folder === undefined) return undefined;
  const { text } = built.declaration.name;
  const namesakes = (await project.declaring(built.file.language.family, text))
    .filter((file) => isWithin(folder, file.path))
    .filter((file) => !TRACKED_BUILD.test(withSlashes(path.relative(folder, file.path))))
    .flatMap((file) => file.declared(text).map((declaration) => ({ file, declaration })))
    .filter((one) => one.declaration.local === built.declaration.local && haveOnePath(one, built));
  // A bundle's name says nothing about the files in it.
  const isBundle = built.file.language.resolution.modules?.indexNames.includes(stepsUp(built.file)[0] ?? '');
  const best = Math.max(...namesakes.map(({ file }) => likeness(file, built.file)));
  return namesakes.filter(({ file }) => isBundle === true || likeness(file, built.file) === best);
}

/** The one declaration that a built one was made from. */
export async function sourceOfBuilt(project: Project, built: Declared): Promise<Declared | undefined> {
  const [first, ...others] = (await sourcesOfBuilt(project, built)) ?? [];
  return others.every(({ file }) => file === first?.file) ? first : undefined;
}
