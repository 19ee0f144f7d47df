// Twins are declarations of one symbol of which a build or a tool sees only one: a function for each platform, or a
// module's code and its stub. What another file adds to a type counts as one too.
import path from 'node:path';
import { getOrCreate, oncePer, uniqueBy } from '../../base/collections.js';
import { isListed } from '../../workspace/listings.js';
import { isInParameters, isMember } from '../facts.js';
import type { Project } from '../index/project.js';
import { declaredKey, type Declared, type ParsedFile } from '../parse/parsed-file.js';
import type { Binding, ResolverContext } from './context.js';
import { combine, declarationsOf, joinModules, LookupPath, type Meaning } from './meaning.js';
import { inSpaceOf } from './namesakes.js';

const stubEndings = ({ language }: ParsedFile) => Object.entries(language.resolution.modules?.stubs ?? {});

export const isStub = (file: ParsedFile) => stubEndings(file).some(([ending]) => file.path.endsWith(ending));

/** Whether a declaration only announces a symbol whose code is elsewhere. */
export const isAnnouncement = ({ file, declaration }: Declared) =>
  declaration.traits.includes('prototype') || isStub(file);

const isConditionalFile = oncePer(({ language, path: file, source }: ParsedFile) => {
  const { name, text, except } = language.resolution.conditionalFiles ?? {};
  const isConditional =
    (name !== undefined && new RegExp(name).test(path.basename(file))) ||
    (text !== undefined && new RegExp(text, 'm').test(source.text));
  return (symbol: string) => isConditional && except?.includes(symbol) !== true;
});

/** Whether the file may bind one name several times, each under another condition. */
export const hasConditionalItems = oncePer(({ language, source }: ParsedFile) => {
  const { conditionalItems } = language.resolution;
  return conditionalItems !== undefined && new RegExp(conditionalItems).test(source.text);
});

/** One meaning for the bindings of a name. Where they are conditional, each of their modules counts. */
export const combineIn = (file: ParsedFile, meanings: readonly (Meaning | undefined)[]) =>
  combine(meanings.length > 1 && hasConditionalItems(file) ? [joinModules(meanings), ...meanings] : meanings);

/** The last of a local's bindings, and those that take its place in a build that leaves it out. */
export function unshadowed(file: ParsedFile, bindings: readonly Binding[]): Binding[] {
  if (bindings.length < 2 || !hasConditionalItems(file)) return bindings.slice(-1);
  const { text } = file.source;
  const condition = new RegExp(file.language.resolution.conditionalItems ?? '');
  const isConditional = (binding: Binding) =>
    binding.is === 'declaration' &&
    file.facts.attributes.some(
      ({ start, end }) =>
        end <= binding.name.start &&
        condition.test(text.slice(start, end)) &&
        !/[;{}]/.test(text.slice(end, binding.name.start)),
    );
  return bindings.slice(
    Math.max(
      0,
      bindings.findLastIndex((binding) => !isConditional(binding)),
    ),
  );
}

const stubPairs = oncePer<Project, Map<ParsedFile, Promise<ParsedFile[]>>>(() => new Map());

/** The stub of a file, or the code of a stub. An ignored one is built, and is no part of the project. */
export function pairedWith(project: Project, file: ParsedFile): Promise<ParsedFile[]> {
  return getOrCreate(stubPairs(project), file, async () => {
    const { snapshot } = project;
    const other = stubEndings(file)
      .map(([stub, code]) => (isStub(file) ? ([stub, code] as const) : ([code, stub] as const)))
      .filter(([own]) => file.path.endsWith(own))
      .map(([own, ending]) => file.path.slice(0, -own.length) + ending)
      .find((candidate) => snapshot.exists(candidate));
    if (other === undefined || snapshot.isExternal(other)) return [];
    const files = await snapshot.paths();
    const parsed = isListed(files, file.path) && isListed(files, other) ? await project.parsePath(other) : undefined;
    return parsed ? [parsed] : [];
  });
}

export const haveOnePath = (a: Declared, b: Declared) => a.declaration.path.join('.') === b.declaration.path.join('.');

/** The twins of a declaration in the files that stand in for its own. */
export async function twinsInOtherFiles(project: Project, one: Declared): Promise<Declared[]> {
  const { file, declaration } = one;
  const { name, local, scope } = declaration;
  if (local) {
    const owner = isInParameters(declaration) ? scope.declaration : undefined;
    if (!owner || (await pairedWith(project, file)).length === 0) return [];
    return (await twinsInOtherFiles(project, { file, declaration: owner })).flatMap((twin) =>
      twin.file
        .declaredIn(twin.declaration)
        .filter((other) => other.name.text === name.text && isInParameters(other))
        .map((other) => ({ file: twin.file, declaration: other })),
    );
  }
  const files = isConditionalFile(file)(name.text)
    ? await project.declaring(file.language.family, name.text, path.dirname(file.path))
    : await pairedWith(project, file);
  return files
    .filter((other) => other !== file && other.facts.namespace === file.facts.namespace)
    .flatMap((other) => other.declared(name.text).map((twin) => ({ file: other, declaration: twin })))
    .filter((twin) => !twin.declaration.local && haveOnePath(one, twin));
}

/** What a declaration in `declare module './cart' {…}` adds to. */
async function augmentedBy(resolver: ResolverContext, { file, declaration }: Declared): Promise<Declared[]> {
  const { parent, name, local } = declaration;
  const source = !local && parent?.kind === 'module' ? /^['"](.+)['"]$/.exec(parent.name.text)?.[1] : undefined;
  const module = source === undefined ? undefined : await resolver.modules.named(file, source);
  if (module?.is !== 'module') return [];
  return declarationsOf(inSpaceOf(name, await resolver.modules.member(module, name.text, file, new LookupPath())));
}

/** A type and all that other files add to it by augmenting its module. */
async function mergedWith(resolver: ResolverContext, one: Declared): Promise<Declared[]> {
  const { file, declaration } = one;
  if (file.language.resolution.modules?.style !== 'paths' || declaration.local || isMember(declaration)) return [];
  const merged = [one, ...(await augmentedBy(resolver, one))];
  const keys = new Set(merged.map(declaredKey));
  for (const other of await resolver.project.declaring(file.language.family, declaration.name.text)) {
    for (const namesake of other.declared(declaration.name.text).map((each) => ({ file: other, declaration: each })))
      if ((await augmentedBy(resolver, namesake)).some((base) => keys.has(declaredKey(base)))) merged.push(namesake);
  }
  return merged;
}

/** The declarations with all their twins. Conditional items are twins if some name means both. */
export async function withTwins(resolver: ResolverContext, declarations: readonly Declared[]): Promise<Declared[]> {
  const { project } = resolver;
  const inFiles = await Promise.all(declarations.map((one) => twinsInOtherFiles(project, one)));
  const merged = declarations[0] ? await mergedWith(resolver, declarations[0]) : [];
  const all = uniqueBy([...declarations, ...inFiles.flat(), ...merged], declaredKey);
  const [first] = all;
  if (!first?.file.language.resolution.conditionalItems) return all;
  if (first.declaration.local && !hasConditionalItems(first.file)) return all;
  const { text } = first.declaration.name;
  const files = first.declaration.local ? [first.file] : await project.containing(first.file.language.family, text);
  const keys = new Set(all.map(declaredKey));
  const isNewTwin = (other: Declared) => !keys.has(declaredKey(other)) && mayBeTwins(first, other);
  if (!files.some((file) => file.declared(text).some((declaration) => isNewTwin({ file, declaration })))) return all;

  const groups = [await inTwinsOfOwner(resolver, first)];
  for (const file of files) {
    for (const name of file.named(text)) {
      const meant = declarationsOf(await resolver.meaningOf(file, name));
      if (meant.length > 1) groups.push(meant);
    }
  }
  for (const one of all) {
    for (const group of groups.filter((meant) => meant.some((other) => declaredKey(other) === declaredKey(one)))) {
      for (const twin of group.filter(isNewTwin)) {
        keys.add(declaredKey(twin));
        all.push(twin);
      }
    }
  }
  return all;
}

/** The members of this name in the member's type and in each twin of that type. */
async function inTwinsOfOwner(resolver: ResolverContext, { file, declaration }: Declared): Promise<Declared[]> {
  if (!isMember(declaration)) return [];
  const types = declarationsOf(await resolver.enclosingType(file, declaration.scope, new LookupPath()));
  const all = await withTwins(
    resolver,
    types.filter((type) => !isMember(type.declaration)),
  );
  return declarationsOf(await resolver.members.own({ is: 'declared', all }, declaration.name.text, new LookupPath()));
}

/** A type may have namesakes in every build: one for each of its bases, or for each choice of its type arguments. */
export function mayBeTwins(a: Declared, b: Declared): boolean {
  if (a.declaration.kind !== b.declaration.kind || a.declaration.local !== b.declaration.local) return false;
  if (isMember(a.declaration) !== isMember(b.declaration)) return false;
  const isForBase = ({ file, declaration: { scope } }: Declared) =>
    file.facts.extensions.some(({ type, bases }) => type === scope.extended && bases.length > 0);
  const typeArguments = ({ file, declaration: { scope } }: Declared) =>
    scope.extended && /^<[^{]*>/.exec(file.source.text.slice(scope.extended.name.end, scope.end))?.[0];
  return !isForBase(a) && !isForBase(b) && typeArguments(a) === typeArguments(b);
}
