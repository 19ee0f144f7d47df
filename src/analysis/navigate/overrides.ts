// Overrides for a request. The rules are in syntax/resolve/types/overrides.ts; here a server helps to find the related types.
import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { overriddenMembers, overridingMembers, type Related } from '../../syntax/resolve/types/overrides.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { symbolAtLocation } from '../core/outline.js';
import { declarationsNamed, requireSymbol, type Definition } from './definitions.js';
import { searchAllUsers, type SearchMode } from './references.js';
import { allSubtypes, implicitRelatives, typesNamedBy } from './types.js';

const asRelated = (definitions: readonly Definition[]): Related[] =>
  definitions.flatMap(({ symbol, certain }) => (symbol.declared ? [{ declared: symbol.declared, certain }] : []));

const asDefinitions = (related: readonly Related[]): Definition[] =>
  related.map(({ declared, certain }) => ({ symbol: symbolOf(declared), certain }));

/** The members that this one overrides or implements, nearest first. A library's are found only by a server. */
export function overriddenBy(analysis: Analysis, { declared }: CodeSymbol): Promise<Definition[]> {
  if (!declared) return Promise.resolve([]);
  return analysis.once('overridden', declared.declaration, async () =>
    asDefinitions(
      await overriddenMembers(analysis.resolver, declared, {
        named: async (base) => asRelated(await typesNamedBy(analysis, base, 'readable only')),
        implicit: async (type) =>
          type.declaration.kind === 'interface'
            ? []
            : asRelated(await implicitRelatives(analysis, symbolOf(type), declared.declaration.name.text)),
      }),
    ),
  );
}

/** The members that override or implement this one. */
export function overridersOf(
  analysis: Analysis,
  member: CodeSymbol,
  mode: SearchMode = 'thorough',
): Promise<Definition[]> {
  return analysis.once(`${mode} overriders`, symbolKey(member), async () => {
    const { declared, kind, name } = member;
    if (!declared || !isMemberSymbol(member) || kind === 'constructor' || isType(kind)) return [];
    // Most members have no namesake, which spares the search for subtypes.
    const namesakes = await declarationsNamed(analysis, declared.file, name, true);
    if (!namesakes.some((other) => symbolOf(other) !== member)) return [];
    const owner = await ownerOf(analysis.resolver, declared);
    // Embedding a struct hides its methods, and does not override them.
    if (declared.file.language.resolution.implicitInterfaces && owner?.declaration.kind !== 'interface') return [];
    return membersBelow(analysis, member, mode);
  });
}

/** What the subtypes declare in a member's place, even where it is a constructor or is only hidden. */
async function membersBelow(analysis: Analysis, { declared }: CodeSymbol, mode: SearchMode): Promise<Definition[]> {
  const owner = declared && (await ownerOf(analysis.resolver, declared));
  if (!owner) return [];
  const subtypes = asRelated(await allSubtypes(analysis, symbolOf(owner), mode));
  return asDefinitions(await overridingMembers(analysis.resolver, declared, subtypes));
}

/** A member with all that must keep one name with it: what it overrides, and whatever overrides any of those. */
export async function familyOf(analysis: Analysis, member: CodeSymbol): Promise<Definition[]> {
  // Where having the methods is enough, sharing an interface does not tie two types together.
  const isImplicit = member.declared?.file.language.resolution.implicitInterfaces !== undefined;
  const family = new Map([[symbolKey(member), { symbol: member, certain: true }]]);
  for (const { symbol, certain } of family.values()) {
    if (!certain || analysis.snapshot.isExternal(symbol.file.path)) continue;
    const above = isImplicit ? [] : await overriddenBy(analysis, symbol);
    for (const other of [...above, ...(await overridersOf(analysis, symbol))])
      getOrCreate(family, symbolKey(other.symbol), () => other);
  }
  for (const symbol of await namesakesOnComputedBases(analysis, member, family))
    getOrCreate(family, symbolKey(symbol), () => ({ symbol, certain: false }));
  return [...family.values()];
}

/** The members of this name in classes whose base is a value. A search for subtypes, which goes by names, misses those. */
async function namesakesOnComputedBases(analysis: Analysis, member: CodeSymbol, family: ReadonlyMap<string, unknown>) {
  const { declared, kind, name } = member;
  if (!declared || !isMemberSymbol(member) || kind === 'constructor') return [];
  const found: CodeSymbol[] = [];
  for (const other of await declarationsNamed(analysis, declared.file, name, true)) {
    const owner = await ownerOf(analysis.resolver, other);
    for (const base of owner ? await analysis.resolver.members.supertypes(owner, new LookupPath()) : []) {
      const { meaning, type } = base;
      const written = meaning.is === 'external' ? meaning : await analysis.resolver.meaningOf(base.file, type.name);
      // An unknown bare name is one that the language provides.
      const isValue = written.is === 'declared' || (written.is === 'unknown' && type.name.receiver !== undefined);
      if (!isValue || family.has(symbolKey(symbolOf(other)))) continue;
      const isUnknown = (await typesNamedBy(analysis, base, 'readable only')).length === 0;
      const above = isUnknown ? [] : await overriddenBy(analysis, symbolOf(other));
      if (isUnknown || above.some(({ symbol }) => family.has(symbolKey(symbol)))) found.push(symbolOf(other));
    }
  }
  return found;
}

/** For a type, all its subtypes; for a member, the members that override or implement it. */
export async function implementationsOf(analysis: Analysis, name: Span): Promise<Definition[]> {
  const symbol = await requireSymbol(analysis, name);
  const server = await analysis.serverFor(name.file);
  const spans =
    server &&
    (await searchAllUsers(analysis, server, name, () => server.locations('textDocument/implementation', name)));
  if (spans) analysis.report.basedOn('server');
  const reported = await Promise.all(
    (spans ?? []).map(async (span) => ({ symbol: await implementationAt(analysis, span), certain: true })),
  );
  const isLeftToServer = spans !== undefined && !symbol.declared;
  if (!isLeftToServer) await analysis.requireSyntax(symbol.file, 'implementations');
  const find = isType(symbol.kind) ? allSubtypes : membersBelow;
  const derived = isLeftToServer ? [] : await find(analysis, symbol, 'thorough');
  return uniqueBy([...reported, ...derived], (entry) => symbolKey(entry.symbol))
    .filter((entry) => symbolKey(entry.symbol) !== symbolKey(symbol))
    .sort((a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol));
}

/** A server may point at the type's name in a block that extends it, as in `impl Shape for Circle`. */
async function implementationAt(analysis: Analysis, span: Span): Promise<CodeSymbol> {
  const file = await analysis.project.parse(span.file);
  const extension = file?.facts.extensions.find(
    ({ type }) => span.start <= type.name.start && type.name.end <= span.end,
  );
  const [type] =
    file && extension ? declarationsOf(await analysis.resolver.valueOf(file, extension.type, new LookupPath())) : [];
  return type ? symbolOf(type) : symbolAtLocation(analysis, span);
}
