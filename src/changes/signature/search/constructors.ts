import { joinAccounts } from '../../../analysis/core/account.js';
import type { Analysis, Search } from '../../../analysis/core/analysis.js';
import { symbolKey, symbolOf, type CodeSymbol } from '../../../analysis/core/code-symbol.js';
import { allSubtypes, subtypesOf } from '../../../analysis/navigate/types.js';
import { isType } from '../../../protocol/kinds.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { allSupertypes } from '../../../syntax/resolve/types/inheritance.js';
import { contains, spanKey, type Extent, type Span } from '../../../workspace/text/source-file.js';
import type { Marks } from '../read/marks.js';
import type { SignatureRules } from '../read/rules.js';
import { accountOf, addUses, emptyFamily, familyOfFunction, leftover, type Family } from './family.js';
import { marksAt, type Call } from './uses.js';

/** The constructors that a type declares itself. */
export const constructorsOf = ({ file, declaration }: Declared): Declared[] =>
  file
    .declaredIn(declaration)
    .filter(({ kind, scope }) => kind === 'constructor' && scope.declaration === declaration)
    .map((one) => ({ file, declaration: one }));

/** The places with a capture that lie in a type's own code, and not in a type inside it. */
function inType(marks: Marks, type: CodeSymbol, capture: string): Extent[] {
  const inner = marks.file
    .declaredIn(type)
    .filter(({ kind, name }) => isType(kind) && name.start !== type.nameSpan.start);
  return marks.all(capture).filter(({ start }) => contains(type, start) && !inner.some((one) => contains(one, start)));
}

/** The calls in a type that name no class, such as `super(…)` and `cls(…)`. */
async function unnamedCalls(analysis: Analysis, type: CodeSymbol, capture: string): Promise<Call[]> {
  const marks = analysis.snapshot.isExternal(type.file.path) ? undefined : await marksAt(analysis, type);
  return (marks ? inType(marks, type, capture) : []).flatMap((extent) => {
    const list = marks?.listAt(extent.start);
    return marks && list ? [{ marks, list, place: { ...extent, file: type.file } }] : [];
  });
}

/** Where constructors are not inherited, one without a call of its base's calls that with no arguments. */
async function addImplicitCalls(search: Search, family: Family, type: CodeSymbol, subtypes: readonly CodeSymbol[]) {
  const detail = 'it calls the constructor without a list of arguments';
  const marks = await marksAt(search, type);
  for (const extent of marks ? inType(marks, type, 'call.implicit') : [])
    family.others.push(leftover({ ...extent, file: type.file }, 'unsafe', detail));
  // An anonymous class passes its arguments where it is made.
  for (const subtype of subtypes.filter(({ name, kind }) => name !== 'new' && kind !== 'enumMember')) {
    const calls = [
      ...(await unnamedCalls(search, subtype, 'call.base')),
      ...(await unnamedCalls(search, subtype, 'call.own')),
    ];
    const own = subtype.declared ? constructorsOf(subtype.declared).map(symbolOf) : [];
    for (const one of own.length > 0 ? own : [subtype])
      if (!calls.some(({ place }) => contains(one, place.start)))
        family.others.push(leftover(one.nameSpan, 'unsafe', detail));
  }
}

/** Keeps the calls that take this constructor among its overloads, as far as the number of arguments tells. */
async function chooseOverload(search: Search, family: Family, constructor: CodeSymbol, type: Declared) {
  const takes = ({ declaration: { arity } }: Declared, count: number) =>
    !arity || (arity[0] <= count && count <= arity[1]);
  const server = await search.serverFor(constructor.file);
  const calls = family.calls.splice(0);
  for (const call of calls) {
    const fitting = constructorsOf(type).filter((one) => takes(one, call.list.items.length));
    if (!fitting.some(({ declaration }) => declaration === constructor.declared?.declaration)) continue;
    const [definition] =
      (fitting.length > 1 ? await server?.locations('textDocument/definition', call.place, {}, true) : undefined) ?? [];
    const chosen =
      definition && fitting.map(symbolOf).find(({ nameSpan }) => spanKey(nameSpan) === spanKey(definition));
    if (fitting.length === 1 || chosen === constructor) family.calls.push(call);
    else if (!chosen)
      family.others.push(leftover(call.place, 'undecided', 'several constructors take this many arguments'));
  }
}

/** A constructor is called by the name of its class, by that of each subclass that inherits it, and by no name at all. */
export async function familyOfConstructor(
  search: Search,
  constructor: CodeSymbol,
  type: Declared,
  rules: SignatureRules,
) {
  const { resolver } = search;
  const owner = symbolOf(type);
  const family = rules.callsConstructorByName ? await familyOfFunction(search, constructor) : emptyFamily();
  const { overloading } = type.file.language.resolution;
  if (!rules.callsConstructorByName) {
    const marks = await marksAt(search, constructor);
    const names = overloading
      ? [constructor.nameSpan]
      : type.file
          .named(constructor.name)
          .filter(
            ({ scope, binds, start }) =>
              binds &&
              contains(owner, start) &&
              (binds.scope === type.declaration.body || scope === type.declaration.body),
          );
    family.members.push(constructor);
    family.signatures.push(...new Set(names.flatMap(({ start }) => marks?.signaturesAt(start) ?? [])));
  }

  const inherits = async ({ declared }: CodeSymbol) => {
    const member =
      declared &&
      (await resolver.members.of(
        { is: 'declared', all: [declared] },
        constructor.name,
        declared.file,
        new LookupPath(),
      ));
    return declarationsOf(member).some((one) =>
      family.members.some((other) => symbolKey(other) === symbolKey(symbolOf(one))),
    );
  };
  const subtypes = rules.inheritsConstructors ? await allSubtypes(search, owner, 'thorough') : [];
  family.types.push(owner);
  for (const { symbol, certain } of subtypes) {
    if (!certain) family.others.push(leftover(symbol.nameSpan, 'undecided', 'it may be a subclass'));
    else if (await inherits(symbol)) family.types.push(symbol);
    else if (!symbol.declared || constructorsOf(symbol.declared).length === 0) {
      const member =
        symbol.declared &&
        (await resolver.members.of(
          { is: 'declared', all: [symbol.declared] },
          constructor.name,
          symbol.declared.file,
          new LookupPath(),
        ));
      if (member?.is !== 'declared')
        family.others.push(leftover(symbol.nameSpan, 'undecided', 'it may inherit the constructor'));
    }
  }

  const accounts = await Promise.all(family.types.map((one) => accountOf(search, one)));
  family.accounts.push(...accounts);
  const isSettled = async (place: Span) => {
    const name = (await search.project.parse(place.file))?.nameAt(place.start);
    if (
      name?.keyword ||
      (name?.binds?.is === 'declaration' && (isType(name.binds.kind) || name.binds.kind === 'constructor'))
    )
      return true;
    return !rules.classValues && name?.role !== 'call';
  };
  const first = family.calls.length;
  await addUses(search, family, joinAccounts(accounts), isSettled);
  for (const call of family.calls.slice(first)) call.callee = undefined;

  const bases = rules.inheritsConstructors
    ? (await allSupertypes(resolver, type)).flatMap(({ meaning }) => declarationsOf(meaning))
    : [];
  const varies = 'the class that it makes may have this constructor or another';
  for (const base of bases)
    for (const { place } of await unnamedCalls(search, symbolOf(base), 'call.own'))
      family.others.push(leftover(place, 'unsafe', varies));
  for (const one of family.types) {
    const below = (await subtypesOf(search, one)).map(({ symbol }) => symbol);
    const all = rules.inheritsConstructors ? await allSubtypes(search, one, 'thorough') : [];
    const isUniform = all.every(({ symbol }) => family.types.some((other) => symbolKey(other) === symbolKey(symbol)));
    for (const call of await unnamedCalls(search, one, 'call.own')) {
      if (isUniform) family.calls.push(call);
      else family.others.push(leftover(call.place, 'unsafe', varies));
    }
    for (const subtype of below) family.calls.push(...(await unnamedCalls(search, subtype, 'call.base')));
    if (overloading && constructor.declared?.declaration.arity?.[0] === 0)
      await addImplicitCalls(search, family, one, below);
  }
  if (overloading) await chooseOverload(search, family, constructor, type);
  return family;
}
