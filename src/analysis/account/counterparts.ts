// A counterpart is another symbol of the same name that may be given in a symbol's place, or the other way round,
// though neither names the other. It is no use of the symbol, but it may have to keep one name with it.
import path from 'node:path';
import { groupBy } from '../../base/collections.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { isMember, type Name } from '../../syntax/facts.js';
import { declaredKey, type Declared, type ParsedFile } from '../../syntax/parse/parsed-file.js';
import { isAmong, LookupPath } from '../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../syntax/resolve/types/inheritance.js';
import { isLiteral } from '../../syntax/resolve/uses/keys.js';
import { isModulePassedOn } from '../../syntax/resolve/uses/module-values.js';
import { contains, spanKey, type Span } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTestFile, matchesConvention } from '../core/conventions.js';
import { declarationsNamed } from '../navigate/definitions.js';
import { allSubtypes, isGeneric } from '../navigate/types.js';
import { reachOf } from './reach.js';
import { hasAll, requiredBy, shapeAt, shapeOfType, type Shape } from './shapes.js';

export interface Counterpart extends Span {
  /** The symbol's type may be given as the counterpart's, so the symbol may be used through it. */
  isWanted: boolean;
}

const isModule = ({ scope }: Shape) => scope.kind === 'file';

/** The shape that has a name as its member. A module is one only where code passes it on as a value. */
async function holderOf(analysis: Analysis, file: ParsedFile, name: Name): Promise<Shape | undefined> {
  const { binds: declaration } = name;
  if (declaration?.is !== 'declaration' || declaration.scope.kind !== 'file' || declaration.owner)
    return shapeAt(analysis, file, name);
  const isValue = !isType(declaration.kind) && (await isModulePassedOn(analysis.resolver, { file, declaration }));
  return isValue ? { file, scope: declaration.scope } : undefined;
}

/** Whether having its members is all that it takes to be given as this shape. */
export function isStructural(analysis: Analysis, shape: Shape): boolean {
  const { file, scope, type } = shape;
  if (isModule(shape) || isLiteral(scope) || type?.declaration.kind === 'enum') return false;
  if (conventionsOf(analysis, file.source).structuralTypes) return true;
  if (file.language.resolution.implicitInterfaces)
    return type ? type.declaration.kind === 'interface' : file.source.text.startsWith('interface', scope.start);
  const isMarker = (name: string) => matchesConvention(analysis, file.source, 'structuralBases', name);
  return type?.declaration.bases.some((base) => isMarker(base.type.name.text)) === true;
}

/** Whether a value of the shape `given` may be used where `wanted` is expected or was the model. */
async function fits(analysis: Analysis, given: Shape, wanted: Shape): Promise<boolean> {
  const { source, language } = wanted.file;
  const required = requiredBy(analysis, wanted);
  if (!required || isModule(wanted)) return false;
  if (isStructural(analysis, wanted)) return (await hasAll(analysis, given, required)) !== false;
  if (conventionsOf(analysis, source).identicalTypes) return requiredBy(analysis, given)?.join() === required.join();
  // Where nothing checks types, a literal or a test's double needs only some members of what it stands for.
  // Two classes with the same members are most likely made to replace each other.
  const isDouble =
    language.resolution.untypedVariables && isTestFile(analysis, source) && !isTestFile(analysis, given.file.source);
  const haveBases = [given, wanted].some(({ type }) => type?.declaration.bases.length);
  const isAlike =
    language.resolution.untypedVariables && !haveBases && requiredBy(analysis, given)?.length === required.length;
  const mayStandIn = isLiteral(wanted.scope) || isDouble === true || isAlike === true;
  return mayStandIn && !isModule(given) && (await hasAll(analysis, given, required)) === true;
}

/** What the head of a type without a name mentions, as in `class extends Cart` or `impl Shape for (u8, u8)`. */
export function namesInHead({ file, scope, type }: Shape): string[] {
  if (type ?? (scope.kind !== 'class' || isLiteral(scope))) return [];
  return file.namesIn({ start: scope.start, end: file.source.text.indexOf('{', scope.start) }).map(({ text }) => text);
}

/** The lines that give a function's prototype its base. */
export function linesOfInheritance({ file, type }: Shape): string[] {
  if (!type || isType(type.declaration.kind)) return [];
  const name = escapeRegExp(type.declaration.name.text);
  return file.source.text.match(new RegExp(`\\b${name}\\.prototype\\s*=.*|\\(${name}(\\.prototype)?,.*`, 'g')) ?? [];
}

/** Whether a shape has another as its base, in a way that gives it no place in the type hierarchy. */
function extendsUnseen(shape: Shape, { type }: Shape): boolean {
  const base = type?.declaration.name.text;
  return [...namesInHead(shape), ...linesOfInheritance(shape).flatMap((line) => line.split(/[^\w$]+/))].includes(
    base ?? '\0',
  );
}

/** Whether a subtype of the symbol's type also inherits from the other's, so that one member serves for both. */
async function meetInSubtype({ resolver }: Analysis, subtypes: readonly Declared[], { type }: Shape) {
  if (!type || type.file.language.resolution.membersApart) return false;
  const bases = await Promise.all(subtypes.map((one) => allSupertypes(resolver, one)));
  return bases.flat().some(({ meaning }) => isAmong(type, meaning));
}

/** A module may be replaced by its mock, or by its variant for another platform, as `tax.js` is by `tax.browser.js`. */
function isVariantOf(file: ParsedFile, other: ParsedFile): boolean {
  const key = (one: ParsedFile) =>
    path.join(
      path.dirname(one.path).replace(/[\\/]__mocks__$/, ''),
      path.basename(one.path).replace(/\.((browser|node|web|native|ios|android)\.)?\w+$/, ''),
    );
  return file !== other && file.language.resolution.modules?.style === 'paths' && key(file) === key(other);
}

/** Whether a file that has the symbol's name imports its module and the other under one name, to use either. */
async function shareAnAlias({ project, resolver }: Analysis, { file, declaration }: Declared, other: ParsedFile) {
  if (file === other || !file.language.resolution.untypedVariables) return false;
  for (const user of await project.containing(file.language.family, declaration.name.text)) {
    for (const entries of groupBy(user.facts.imports, ({ alias }) => alias).values()) {
      if (entries.length < 2 || entries[0]?.alias === undefined) continue;
      const meanings = await Promise.all(entries.map((one) => resolver.modules.follow(user, one, new LookupPath())));
      const files = meanings.flatMap((one) => (one.is === 'module' ? one.files : []));
      if (files.includes(file.path) && files.includes(other.path)) return true;
    }
  }
  return false;
}

/** A server knows which types must fit a package's interface, unless code asks for that interface at run time. */
async function isCheckedByServer(analysis: Analysis, { file, declaration }: Declared): Promise<boolean> {
  if (declaration.scope.kind !== 'file' || !(await analysis.serverFor(file.source))) return false;
  const { text } = declaration.name;
  const assertion = new RegExp(`(\\.\\((\\w+\\.)?|\\bcase\\s[^\\n:]*\\b)${escapeRegExp(text)}\\b`);
  const users = await analysis.project.containing(file.language.family, text);
  return !users.some(({ source }) => assertion.test(source.text));
}

/** A server gives a literal's key a definition elsewhere if the literal's place gives it a type. */
async function hasTypeFromPlace(analysis: Analysis, key: Span): Promise<boolean> {
  const server = await analysis.serverFor(key.file);
  const found = server?.profile.typed ? await server.locations('textDocument/definition', key, {}, true) : undefined;
  const isKey = async ({ file, start }: Span) => {
    const parsed = analysis.snapshot.isExternal(file.path) ? undefined : await analysis.project.parse(file);
    const name = parsed?.nameAt(start);
    // For `{ total }`, it gives the variable.
    return (
      name !== undefined && (name.binds?.is !== 'declaration' || !isMember(name.binds) || isLiteral(name.binds.scope))
    );
  };
  return found !== undefined && (await Promise.all(found.map(isKey))).includes(false);
}

/** The counterparts of a symbol, other than the places in `known`. */
export async function counterpartsOf(
  analysis: Analysis,
  symbol: CodeSymbol,
  known: (place: Span) => boolean = () => false,
): Promise<Counterpart[]> {
  const { declared, name: text, kind } = symbol;
  const isTopLevel = declared?.declaration.scope.kind === 'file' && !isMemberSymbol(symbol);
  if (!declared || kind === 'constructor' || kind === 'typeParameter' || !(isTopLevel || isMemberSymbol(symbol)))
    return [];
  if (matchesConvention(analysis, symbol.file, 'classPrivateNames', text) || reachOf(analysis, symbol).within)
    return [];
  const { family, resolution } = declared.file.language;
  const own = () =>
    analysis.once('holder', declared.declaration, () => holderOf(analysis, declared.file, declared.declaration.name));
  const subtypesOf = (type: Declared) =>
    analysis.once('traced subtypes', declaredKey(type), async () =>
      (await allSubtypes(analysis, symbolOf(type), 'traced')).flatMap((one) => one.symbol.declared ?? []),
    );

  const relationTo = async (file: ParsedFile, name: Name): Promise<'wanted' | 'given' | undefined> => {
    const other = name.binds?.is === 'declaration' ? name.binds : undefined;
    if (isTopLevel && other?.scope.kind === 'file' && !other.owner)
      return isVariantOf(declared.file, file) || (await shareAnAlias(analysis, declared, file)) ? 'given' : undefined;
    const theirs = await holderOf(analysis, file, name);
    const mine = theirs && (await own());
    if (!mine || mine.scope === theirs.scope) return undefined;
    if (resolution.implicitInterfaces) {
      if (isCallable(kind) !== isCallable(other?.kind ?? kind) || other?.arity?.[1] !== declared.declaration.arity?.[1])
        return undefined;
      const [only, ...more] = [mine, theirs].filter((one) => isStructural(analysis, one));
      if (isCallable(kind) && !only) return undefined;
      const type = isCallable(kind) && more.length === 0 ? only?.type : undefined;
      const isAnyGeneric = [mine, theirs].some((one) => one.type && isGeneric(one.type));
      if (type && !isAnyGeneric && (await isCheckedByServer(analysis, type))) return undefined;
    }
    const subtypes = mine.type && isType(mine.type.declaration.kind) ? await subtypesOf(mine.type) : [];
    const relatives = [mine, ...subtypes.map(shapeOfType)];
    if (extendsUnseen(mine, theirs) || (await meetInSubtype(analysis, subtypes, theirs))) return 'wanted';
    for (const one of relatives)
      if (await fits(analysis, one, theirs)) return isStructural(analysis, theirs) ? 'wanted' : 'given';
    return relatives.some((one) => extendsUnseen(theirs, one)) || (await fits(analysis, theirs, mine))
      ? 'given'
      : undefined;
  };

  const found: Counterpart[] = [];
  for (const file of await analysis.project.containing(family, text)) {
    for (const name of file.named(text)) {
      const place = { file: file.source, start: name.start, end: name.end };
      const relation =
        spanKey(place) === spanKey(symbol.nameSpan) || known(place) ? undefined : await relationTo(file, name);
      if (relation && !(isLiteral(name.binds?.scope ?? name.scope) && (await hasTypeFromPlace(analysis, place))))
        found.push({ ...place, isWanted: relation === 'wanted' });
    }
  }
  return found;
}

/** The other declarations that a server gives for some of these uses, as it does for a member of a union. */
export async function sharingUses(analysis: Analysis, symbol: CodeSymbol, uses: readonly Span[]): Promise<Span[]> {
  const { declared } = symbol;
  const server = declared?.file.language.resolution.untypedVariables && (await analysis.serverFor(symbol.file));
  if (!declared || !server) return [];
  const known = new Set(uses.map(spanKey));
  const namesakes = (await declarationsNamed(analysis, declared.file, symbol.name, isMemberSymbol(symbol)))
    .map((one) => symbolOf(one).nameSpan)
    .filter((place) => !known.has(spanKey(place)));
  const asked = namesakes.length === 0 ? [] : uses.filter(({ file, start }) => file.text[start - 1] === '.');
  const found = await Promise.all(asked.map((use) => server.locations('textDocument/definition', use, {}, true)));
  const meant = found.flatMap((definitions) => definitions ?? []);
  return namesakes.filter(({ file, start }) => meant.some((one) => one.file === file && contains(one, start)));
}
