import { isPresent, uniqueBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import type { Base } from '../../syntax/facts.js';
import type { Supertype } from '../../syntax/resolve/context.js';
import { aliasedName, isAlias, ownerOf, subtypesAt } from '../../syntax/resolve/types/inheritance.js';
import { ImplicitInterfaces } from '../../syntax/resolve/types/interfaces.js';
import { declarationsOf, LookupPath, type Use } from '../../syntax/resolve/meaning.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { definitionsOf, symbolIfKnown, type Definition } from './definitions.js';
import { symbolAtLocation } from '../core/outline.js';
import { namesOf, type SearchMode } from './references.js';

/** A direct supertype or subtype. */
export interface Relative extends Definition {
  relation: Base['relation'];
}

/** The direct bases of a type: syntax finds where they are named, and the server, if any, says what each name is. */
export async function supertypesOf(analysis: Analysis, type: CodeSymbol, reach?: 'readable only'): Promise<Relative[]> {
  await analysis.requireSyntax(type.file, 'type hierarchies');
  const written = type.declared ? await analysis.resolver.members.supertypes(type.declared, new LookupPath()) : [];
  const named = written.map(async (base) =>
    (await typesNamedBy(analysis, base, reach)).map((definition) => ({ ...definition, relation: base.relation })),
  );
  const explicit = (await Promise.all(named)).flat();
  const implicit = type.kind === 'interface' ? [] : await implicitRelatives(analysis, type);
  return uniqueBy([...explicit, ...implicit], ({ symbol }) => symbolKey(symbol));
}

/** The types that a written base stands for. With `readable only`, one that cannot be found is silently left out. */
export async function typesNamedBy(
  analysis: Analysis,
  { file, type: { name }, meaning }: Supertype,
  reach?: 'readable only',
): Promise<Definition[]> {
  const span = { file: file.source, start: name.start, end: name.end };
  const known = reach && [await symbolIfKnown(analysis, span)].filter(isPresent);
  const definitions = known?.map((symbol) => ({ symbol, certain: true })) ?? (await definitionsOf(analysis, span));
  const types = definitions.filter(
    ({ symbol: { kind, declared } }) => isType(kind) && !(declared && isAlias(declared.declaration)),
  );
  if (types.length > 0) return types;
  // A base may be an alias, which syntax has followed.
  return declarationsOf(meaning)
    .map((one) => ({ symbol: symbolOf(one), certain: true }))
    .filter(({ symbol }) => isType(symbol.kind));
}

/** The types that name this one as a base, found among its references, and those that satisfy it without saying so. */
export async function subtypesOf(
  analysis: Analysis,
  type: CodeSymbol,
  mode: SearchMode = 'thorough',
): Promise<Relative[]> {
  await analysis.requireSyntax(type.file, 'type hierarchies');
  const named = await namedSubtypes(analysis, type, mode);
  const implicit = type.kind === 'interface' ? await implicitRelatives(analysis, type) : [];
  return uniqueBy([...named, ...implicit], ({ symbol }) => symbolKey(symbol));
}

async function namedSubtypes(analysis: Analysis, type: CodeSymbol, mode: SearchMode): Promise<Relative[]> {
  const subtypes = await subtypesAt(analysis.resolver, await usesUnderAnyName(analysis, type, mode));
  return subtypes.map(({ file, declaration, relation, use }) => ({
    symbol: symbolOf({ file, declaration }),
    relation,
    certain: use.certain,
  }));
}

/** The uses of a type, and of the aliases that are declared for it. */
async function usesUnderAnyName(analysis: Analysis, type: CodeSymbol, mode: SearchMode): Promise<Use[]> {
  const uses: Use[] = [];
  const names = new Map([[symbolKey(type), { symbol: type, isCertain: true }]]);
  for (const { symbol, isCertain } of names.values()) {
    for (const { file, name, ...use } of await namesOf(analysis, symbol, mode)) {
      const certain = isCertain && use.certain;
      uses.push({ file, name, certain });
      const declaration = file.facts.declarations.find((other) => !other.local && aliasedName(other) === name);
      const alias = declaration && symbolOf({ file, declaration });
      if (alias && !names.has(symbolKey(alias))) names.set(symbolKey(alias), { symbol: alias, isCertain: certain });
    }
  }
  return uses;
}

export const isGeneric = ({ declaration }: Declared) =>
  [...(declaration.body?.bindings ?? [])].some(
    ([, [first]]) => first?.is === 'declaration' && first.kind === 'typeParameter',
  );

/** For a language with structural interfaces, finds the types that satisfy an interface, or the reverse. */
export async function implicitRelatives(analysis: Analysis, type: CodeSymbol, method?: string): Promise<Relative[]> {
  const { declared } = type;
  if (!declared?.file.language.resolution.implicitInterfaces) return [];
  const isInterface = type.kind === 'interface';
  const interfaces = new ImplicitInterfaces(analysis.resolver);
  const fits = await (isInterface ? interfaces.implementers(declared) : interfaces.satisfiedBy(declared, method));
  const server = await analysis.serverFor(type.file);
  const spans = await server?.locations('textDocument/implementation', type.nameSpan);
  if (spans) analysis.report.basedOn('composed');
  const reported = await Promise.all((spans ?? []).map((span) => symbolAtLocation(analysis, span)));
  const found = [
    ...reported
      .filter(({ kind }) => isType(kind) && (kind === 'interface') !== isInterface)
      .map((symbol) => ({ symbol, certain: true })),
    // The server has decided what syntax could not, but it may pass over generic types.
    ...fits
      .filter((one) => one.certain || !spans || isGeneric(one) || isGeneric(declared))
      .map(({ file, declaration, certain }) => ({ symbol: symbolOf({ file, declaration }), certain })),
  ];
  return found
    .map((definition) => ({ ...definition, relation: 'implements' as const }))
    .sort((a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol));
}

/** The direct and indirect subtypes. */
export async function allSubtypes(analysis: Analysis, type: CodeSymbol, mode: SearchMode): Promise<Definition[]> {
  const found = new Map<string, Definition>([[symbolKey(type), { symbol: type, certain: true }]]);
  // The types that satisfy a structural interface are all found in one step, including those that embed others.
  const isWhole = type.kind === 'interface' && type.declared?.file.language.resolution.implicitInterfaces !== undefined;
  for (const { symbol, certain } of found.values()) {
    if (isWhole && symbol.kind !== 'interface') continue;
    const find = isWhole && symbol !== type ? namedSubtypes : subtypesOf;
    for (const subtype of await find(analysis, symbol, mode)) {
      const key = symbolKey(subtype.symbol);
      if (!found.has(key)) found.set(key, { symbol: subtype.symbol, certain: certain && subtype.certain });
    }
  }
  return [...found.values()].slice(1);
}

/** Asks the server's own type hierarchy, which is the only source in a language with no grammar. */
export async function reportedRelatives(
  analysis: Analysis,
  type: CodeSymbol,
  direction: 'supertypes' | 'subtypes',
): Promise<Relative[]> {
  const server = await analysis.serverFor(type.file);
  const [item] = (await server?.askAt('textDocument/prepareTypeHierarchy', type.nameSpan)) ?? [];
  const items = item && (await server?.ask(`typeHierarchy/${direction}`, type.file, { item }));
  if (items === undefined) await analysis.requireSyntax(type.file, 'type hierarchies');
  const spans = (items ?? []).map(({ uri, selectionRange }) => server?.span(uri, selectionRange));
  const symbols = await Promise.all(spans.filter(isPresent).map((span) => symbolAtLocation(analysis, span)));
  return symbols.map((symbol) => {
    const [child, base] = direction === 'supertypes' ? [type, symbol] : [symbol, type];
    return {
      symbol,
      certain: true,
      relation: base.kind === 'interface' && child.kind !== 'interface' ? 'implements' : 'extends',
    };
  });
}

/** The members of a type that are declared outside its body, as Go's methods are. */
export async function membersApart(analysis: Analysis, { declared: type, name }: CodeSymbol): Promise<Declared[]> {
  if (!type?.file.language.resolution.membersApart) return [];
  const files = await analysis.project.containing(type.file.language.family, name);
  const candidates = files.flatMap((file) =>
    file.facts.declarations
      .filter(({ owner }) => owner?.name.text === name)
      .map((declaration) => ({ file, declaration })),
  );
  const owners = await Promise.all(candidates.map((member) => ownerOf(analysis.resolver, member)));
  return candidates.filter((_, index) => owners[index]?.declaration === type.declaration);
}
