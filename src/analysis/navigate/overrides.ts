import { getOrCreate } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { ownerOf } from '../../syntax/resolve/inheritance.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { declaredKey } from '../../syntax/parse/parsed-file.js';
import type { Analysis } from '../core/analysis.js';
import { isMemberSymbol, symbolKey, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { declarationsNamed, type Definition } from './definitions.js';
import type { SearchMode } from './references.js';
import { derivedImplementations, supertypesOf } from './types.js';

/** The members of the same name in the supertypes of a member's type, nearest first. */
export function overriddenBy(analysis: Analysis, member: CodeSymbol): Promise<Definition[]> {
  return analysis.once('overridden', symbolKey(member), async () => {
    const owner =
      member.kind !== 'constructor' && member.declared && (await ownerOf(analysis.resolver, member.declared));
    if (!owner) return [];
    const types = new Map([[declaredKey(owner), { type: owner, certain: true }]]);
    const found: Definition[] = [];
    for (const { type, certain } of types.values()) {
      for (const base of await supertypesOf(analysis, symbolOf(type), 'readable only')) {
        const { declared } = base.symbol;
        if (!declared || types.has(declaredKey(declared))) continue;
        const isCertain = certain && base.certain;
        types.set(declaredKey(declared), { type: declared, certain: isCertain });
        const own = await analysis.resolver.members.own(
          { is: 'declared', all: [declared] },
          member.name,
          new LookupPath(),
        );
        found.push(...declarationsOf(own).map((one) => ({ symbol: symbolOf(one), certain: isCertain })));
      }
    }
    return found;
  });
}

/** The members that override or implement this one. */
export function overridersOf(
  analysis: Analysis,
  member: CodeSymbol,
  mode: SearchMode = 'thorough',
): Promise<Definition[]> {
  return analysis.once(`${mode} overriders`, symbolKey(member), async () => {
    if (!isMemberSymbol(member) || member.kind === 'constructor' || isType(member.kind)) return [];
    const file = member.declared?.file;
    const namesakes = file && (await declarationsNamed(analysis, file, member.name, true));
    // Most members have no namesake, which spares the search for subtypes.
    if (!namesakes?.some((other) => symbolOf(other) !== member)) return [];
    const owner = member.declared && (await ownerOf(analysis.resolver, member.declared));
    // Embedding a struct hides its methods, and does not override them.
    if (file?.language.resolution.implicitInterfaces && owner?.declaration.kind !== 'interface') return [];
    return derivedImplementations(analysis, member, mode);
  });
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
  return [...family.values()];
}
