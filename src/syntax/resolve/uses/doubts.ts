// Reasons why a name that syntax could not tie to a symbol may mean it all the same.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { digText, isPresent } from '../../../base/collections.js';
import { isData, isType } from '../../../protocol/kinds.js';
import { withSlashes } from '../../../workspace/paths.js';
import { escapeRegExp, wordStartsAt } from '../../../workspace/text/words.js';
import { bindingsOf } from '../../extract/scopes.js';
import { isMember, outward, type Expression, type Import, type Name, type Scope } from '../../facts.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import { mayShadowLibrary, moduleNameOf, placeOf } from './importers.js';
import { declarationsOf, isAmong, LookupPath, type Meaning } from '../meaning.js';
import { isGlobal } from '../ambient.js';
import { isStandard } from '../modules/dotted.js';
import { foldersAround, manifestIn } from '../modules/node-packages.js';
import type { Resolver } from '../resolver.js';
import { overriddenMembers } from '../types/overrides.js';

const MAX_STEPS = 8;

/** Whether a bare name that syntax could not settle may belong to an instance. */
export function mayBeBareMember(file: ParsedFile, name: Name, meaning: Meaning): boolean {
  const { implicitReceivers, bareMembers } = file.language.resolution;
  if (name.receiver !== undefined || name.absolute) return false;
  if (implicitReceivers) return meaning.is === 'unknown' || meaning.is === 'namespace';
  return bareMembers === 'methods' && meaning.is === 'unknown' && name.role === 'call';
}

/** A top-level symbol is reached by its bare name or through a module, never through an object. */
export async function mayBeTopLevel(resolver: Resolver, file: ParsedFile, { receiver }: Name): Promise<boolean> {
  if (receiver === undefined) return true;
  if (receiver === null || receiver.calls > 0) return false;
  const { name } = receiver;
  if (name.receiver !== undefined) return mayBeTopLevel(resolver, file, name);
  if (name.keyword) return name.keyword !== 'self' && name.keyword !== 'super';
  if (bindingsOf(name).some((one) => one.is === 'import')) return true;
  const meaning = await resolver.meaningOf(file, name);
  return meaning.is === 'module' || declarationsOf(meaning).some(({ declaration }) => declaration.kind === 'module');
}

/** The same with open names. Unless types are apart from modules, any value may be a module. */
export async function mayBeOpenTopLevel(resolver: Resolver, file: ParsedFile, name: Name): Promise<boolean> {
  if (name.receiver === undefined || !file.language.resolution.membersApart) return true;
  if (name.receiver === null) return !wordStartsAt(name.text, 0);
  const isOnPath = (await resolver.meaningOf(file, name, new LookupPath())).is === 'namespace';
  return isOnPath || mayBeTopLevel(resolver, file, name);
}

/**
 * Whether the receiver, which syntax traced to one value, may also have another that leads to the symbol: it is imported
 * from several modules, or is a variable or field without a type that is also given something else.
 */
export async function mayHaveOtherReceiver(
  resolver: Resolver,
  file: ParsedFile,
  { receiver }: Name,
  targets: readonly Declared[],
): Promise<boolean> {
  if (!receiver || receiver.calls > 0 || receiver.name.narrowed) return false;
  const { name } = receiver;
  if (!targets.some(({ declaration }) => isMember(declaration))) {
    const imports = bindingsOf(name).filter((one) => one.is === 'import');
    if (name.receiver !== undefined || imports.length < 2) return false;
    const modules = await Promise.all(imports.map((entry) => resolver.modules.follow(file, entry, new LookupPath())));
    return modules.some((one) => one.is === 'module' && targets.some((target) => one.files.includes(target.file.path)));
  }
  if (!file.language.resolution.untypedVariables) return false;
  const variables = declarationsOf(await resolver.meaningOf(file, name));
  const [first] = variables;
  if (!first || variables.some(({ declaration }) => declaration.type ?? !isData(declaration.kind))) return false;
  const isField = isMember(first.declaration);
  const value = escapeRegExp(first.declaration.value?.name.text ?? '\0');
  const keepsType = new RegExp(`^\\s*(;|=\\s*(None|null|undefined|(await |new )*([\\w.]+\\.)?${value})\\b)`);
  for (const other of isField ? await resolver.project.containing(file.language.family, name.text) : [first.file]) {
    for (const written of other.named(name.text)) {
      const declaresField = isField && written.binds?.is === 'declaration' && isMember(written.binds);
      if (written.role !== 'write' && !declaresField) continue;
      if (keepsType.test(other.source.text.slice(written.end, written.end + 200))) continue;
      const meaning = await resolver.meaningOf(other, written);
      if (isAmong(first, meaning) || (isField && meaning.is === 'unknown')) return true;
      for (const field of declaresField ? declarationsOf(meaning) : []) {
        const above = await overriddenMembers(resolver, field);
        if (above.some(({ declared }) => declared.declaration === first.declaration)) return true;
      }
    }
  }
  return false;
}

const rootOf = (name: Name): Name => (name.receiver ? rootOf(name.receiver.name) : name);

function importsAtRootOf(name: Name): Import[] {
  const root = rootOf(name);
  return (root.binds ? [root.binds] : bindingsOf(root)).filter((one) => one.is === 'import');
}

/** The ways to write a name in full, with the paths of the imports that it comes through. */
function fullPathsOf(name: Name, depth = 0): string[][] {
  const ofImport = ({ source, imported, target }: Import): string[][] =>
    source === undefined
      ? target && target.name !== name
        ? fullPathsOf(target.name, depth + 1)
        : []
      : [[...source.split('.'), ...(imported === undefined ? [] : [imported])]];
  if (depth > MAX_STEPS || name.receiver === null) return [];
  if (name.receiver) return fullPathsOf(name.receiver.name, depth + 1).map((steps) => [...steps, name.text]);
  const bindings = (name.binds ? [name.binds] : bindingsOf(name)).filter(
    (one) => one.is !== 'import' || one.target?.name !== name,
  );
  if (bindings.length > 0) return bindings.flatMap((one) => (one.is === 'import' ? ofImport(one) : []));
  const wildcards = depth < 2 ? [...outward(name.scope)].flatMap((scope) => scope.wildcards ?? []) : [];
  return [[], ...wildcards.flatMap(ofImport)].map((steps) => [...steps, name.text]);
}

/** Whether a name that nothing in the workspace seems to declare may be this top-level symbol. */
export function mayBeTakenForLibrary(resolver: Resolver, file: ParsedFile, name: Name, target: Declared): boolean {
  const { sharing, modules, globalObjects = [] } = file.language.resolution;
  const isUnbound = (one: Name) => one.receiver === undefined && !one.binds && bindingsOf(one).length === 0;
  const qualifier = name.receiver && isUnbound(name.receiver.name) ? name.receiver.name.text : undefined;
  if (sharing === 'scripts' && globalObjects.length > 0) {
    if (isGlobal(target)) return isUnbound(name) || globalObjects.includes(qualifier ?? '');
    // The blocks of one namespace see each other's exports.
    const namespace = target.declaration.scope.declaration?.name.text;
    const isInNamesake = ({ kind, declaration }: Scope) => kind === 'namespace' && declaration?.name.text === namespace;
    if (isUnbound(name) && target.declaration.scope.kind === 'namespace')
      return [...outward(name.scope)].some(isInNamesake);
    const sources = importsAtRootOf(name).flatMap(({ source }) => source ?? []);
    return file !== target.file && sources.some((source) => mayShadowLibrary(resolver, source, target.file));
  }
  // A package's name may differ from the last part of the path that imports it.
  if (modules?.style === 'folders') return qualifier === target.file.facts.namespace;
  if (modules?.style !== 'dotted' && modules?.style !== 'tree') return false;
  if (file === target.file) return false;
  // A macro may hold the import that binds the name.
  const isInMacro = ({ start, role }: Name) =>
    role !== 'import' && /\buse\s[\w:\s]*$/.test(file.source.text.slice(Math.max(0, start - 80), start));
  if (modules.style === 'tree' && isUnbound(name) && file.named(moduleNameOf(target.file)).some(isInMacro)) return true;
  // The module may lie below a source root that is set at run time, in a package that is installed under another name
  // than its folder's, or be declared by a macro.
  const place = placeOf(resolver, target.file);
  const isPathTo = (steps: string[]) =>
    place.includes(`/${steps.join('/')}/`) ||
    (modules.style === 'dotted' && steps.length > 1 && place.endsWith(`/${steps.slice(1).join('/')}/`));
  return fullPathsOf(name).some(
    (steps) => steps.length > 1 && !isStandard(modules, steps) && isPathTo(steps.slice(0, -1)),
  );
}

/** Whether a name starts in the standard library, whose members all have written types. */
function isInStandardLibrary({ language }: ParsedFile, name: Name): boolean {
  const { modules, globalObjects = [] } = language.resolution;
  const root = rootOf(name);
  if (root.receiver === undefined && !root.keyword && bindingsOf(root).length === 0)
    return !globalObjects.includes(root.text);
  return importsAtRootOf(name).some(({ source = '' }) =>
    modules?.style === 'paths' ? isBuiltin(source) : modules !== undefined && isStandard(modules, source.split('.')),
  );
}

/**
 * Whether a library's value may be one of the project's all the same: its type says nothing, as `Any` does; it is a
 * member of a library's value, as `request.user` is; or its type may be `owner` under a path that was not found.
 */
export async function mayBeUntyped(
  resolver: Resolver,
  file: ParsedFile,
  expression: Expression | null | undefined,
  owner: Declared | undefined,
  isType = false,
  depth = 0,
): Promise<boolean> {
  const { openTypes } = file.language.resolution;
  if (!expression || expression.steps?.at(-1) === 'collection' || openTypes === undefined || depth > MAX_STEPS)
    return false;
  const { name } = expression;
  if (name.narrowed) return mayBeUntyped(resolver, file, name.narrowed, owner, true, depth + 1);
  const meaning = await resolver.meaningOf(file, name);
  for (const { file: other, declaration } of declarationsOf(meaning)) {
    const { type, value } = declaration;
    if (await mayBeUntyped(resolver, other, type ?? value, owner, isType || type !== undefined, depth + 1)) return true;
  }
  if (meaning.is !== 'external') return false;
  if (!isType) return name.receiver !== undefined && !isInStandardLibrary(file, name);
  const isNamesake = name.text === owner?.declaration.name.text;
  return new RegExp(openTypes).test(name.text) || (isNamesake && mayBeTakenForLibrary(resolver, file, name, owner));
}

/** Whether a file may be an installed copy of a module of the project, or a stub for it that is kept elsewhere. */
export function mayBeCopyOf(resolver: Resolver, original: ParsedFile, file: string): boolean {
  const files = resolver.modules.filesFor(original);
  const { name: stem, dir } = path.parse(original.path);
  if (files?.rules.style === 'paths') {
    const manifest = foldersAround(files, dir)
      .map((folder) => manifestIn(files, folder))
      .find(isPresent);
    return withSlashes(file).includes(`/node_modules/${digText(manifest, 'name') ?? ''}/`);
  }
  if (files?.rules.style !== 'dotted') return false;
  const other = path.parse(file);
  const isApart =
    resolver.project.snapshot.isExternal(file) || (other.ext in (files.rules.stubs ?? {}) && other.dir !== dir);
  const isInPackage = files.at(dir)?.files.length !== 0;
  const folder = path.basename(other.dir).replace(/-stubs$/, '');
  return isApart && other.name === stem && (!isInPackage || folder === path.basename(dir));
}

/** The names in the brackets after a type's name. */
function typeArgumentsOf(file: ParsedFile, { end }: Name): Name[] {
  const { text } = file.source;
  let [offset, depth] = [end, 0];
  do {
    if ('<['.includes(text.charAt(offset))) depth++;
    else if ('>]'.includes(text.charAt(offset)) && text[offset - 1] !== '=' && text[offset - 1] !== '-') depth--;
  } while (depth > 0 && ++offset < text.length);
  return file.namesIn({ start: end, end: offset });
}

/**
 * Whether a member of a library's value may be the project's own, because the library's type has the project's types as
 * arguments. `ref.current.total` may be anything in a `Ref<Cart>`, and `guard.total` may be `Cart`'s in a `Guard<Cart>`.
 */
export async function mayComeThroughLibrary(
  resolver: Resolver,
  file: ParsedFile,
  receiver: Expression | null | undefined,
  owners: readonly string[],
  isDirect = true,
  depth = 0,
): Promise<boolean> {
  if (!receiver || depth > MAX_STEPS) return false;
  const { name } = receiver;
  const meaning = await resolver.meaningOf(file, name);
  for (const { file: other, declaration } of declarationsOf(meaning)) {
    const written = declaration.type ?? declaration.value;
    if (await mayComeThroughLibrary(resolver, other, written, owners, isDirect, depth + 1)) return true;
  }
  if (meaning.is !== 'external') return false;
  const typeArguments = depth > 0 ? typeArgumentsOf(file, name) : [];
  const isFirst = ({ start }: Name) => /^[<[]\s*('\w+,\s*|typeof\s+)?$/.test(file.source.text.slice(name.end, start));
  for (const argument of isDirect ? typeArguments.filter(isFirst) : typeArguments) {
    const isOwn = declarationsOf(await resolver.meaningOf(file, argument)).some(
      ({ declaration }) => declaration.kind !== 'typeParameter',
    );
    // A type that is computed from a value, as by `ReturnType<typeof make>`, does not name the member's type.
    if (isOwn && (!isDirect || owners.includes(argument.text) || argument.space === 'value')) return true;
  }
  return mayComeThroughLibrary(resolver, file, name.receiver, owners, false, depth + 1);
}

/** Whether some type embeds this one, and so has a field of its name. */
export async function isEmbedded({ project }: Resolver, { file, declaration }: Declared): Promise<boolean> {
  const { family, resolution } = file.language;
  if (!resolution.implicitInterfaces || !isType(declaration.kind)) return false;
  const pattern = new RegExp(resolution.implicitInterfaces.embedded, 'gmu');
  const { text } = declaration.name;
  return (await project.containing(family, text)).some(({ source }) =>
    Array.from(source.text.matchAll(pattern), ([, name]) => name).includes(text),
  );
}

/** Where a module's export may be any value, what is imported from it may be that value's member. */
export const isImported = ({ language }: ParsedFile, name: Name) =>
  language.resolution.modules?.style === 'paths' && bindingsOf(name).some(({ is }) => is === 'import');

/** A CommonJS module reaches its own exports as members of `exports`, of `module.exports`, or of `this` in one of them. */
export function mayBeOwnExport(file: ParsedFile, { receiver, text }: Name, target: Declared): boolean {
  if (file !== target.file || !receiver || file.language.resolution.globalObjects === undefined) return false;
  const isExported =
    target.declaration.traits.includes('exported') ||
    file.facts.imports.some(({ alias, exported }) => exported && alias === text);
  const isInstance = receiver.name.keyword === 'self' && file.named('exports').length > 0;
  return isExported && (receiver.name.text === 'exports' || isInstance);
}
