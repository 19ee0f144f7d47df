import { getOrCreate, uniqueBy } from '../../../base/collections.js';
import { isData, isType } from '../../../protocol/kinds.js';
import type { Base, Declaration, Name } from '../../facts.js';
import { declarationsOf, LookupPath, type Use } from '../meaning.js';
import { declaredKey, type Declared } from '../../parse/parsed-file.js';
import type { Supertype } from '../context.js';
import type { Resolver } from '../resolver.js';
import { mayAddToLibrary } from '../ambient.js';

/** A type that names another as its base, with the place where it does. */
export interface Subtype extends Declared {
  relation: Base['relation'];
  use: Use;
}

/** What a declaration is only another name for, as in `Old = Cart` or `type Old = Cart`. */
export function aliasedName({ kind, body, type, value }: Declaration): Name | undefined {
  const written = isType(kind) ? (type ?? value) : isData(kind) && !type ? value : undefined;
  return written?.calls === 0 && !written.steps && body?.kind !== 'class' ? written.name : undefined;
}

export const isAlias = (declaration: Declaration) => aliasedName(declaration) !== undefined;

/** The types whose list of bases holds one of these uses. */
export async function subtypesAt(resolver: Resolver, uses: readonly Use[]): Promise<Subtype[]> {
  const found: Subtype[] = [];
  for (const use of uses) {
    const { file, name } = use;
    const baseAtUse = (bases: readonly Base[]) => bases.find((base) => base.type.name === name);
    for (const declaration of file.facts.declarations) {
      const base = baseAtUse(declaration.bases);
      if (base) found.push({ file, declaration, relation: base.relation, use });
    }
    for (const extension of file.facts.extensions) {
      const base = baseAtUse(extension.bases);
      if (!base) continue;
      // `impl<T: A> B for T` extends no type in particular, though `T` has the members of `A`.
      const [named] = declarationsOf(await resolver.meaningOf(file, extension.type.name));
      if (named?.declaration.kind === 'typeParameter') continue;
      const types = declarationsOf(await resolver.valueOf(file, extension.type, new LookupPath()));
      found.push(...types.map((type) => ({ ...type, relation: base.relation, use })));
    }
  }
  return uniqueBy(found, declaredKey);
}

/** The type that a member belongs to. */
export async function ownerOf(resolver: Resolver, { file, declaration }: Declared): Promise<Declared | undefined> {
  const { owner, scope } = declaration;
  if (owner) return declarationsOf(await resolver.valueOf(file, owner, new LookupPath()))[0];
  const type = scope.kind === 'class' ? scope.declaration : undefined;
  return type && isType(type.kind) ? { file, declaration: type } : undefined;
}

/** The bases of a type, then theirs, and so on, as far as syntax can follow them. */
export async function allSupertypes(resolver: Resolver, type: Declared): Promise<Supertype[]> {
  const found: Supertype[] = [];
  const types = new Map([[declaredKey(type), type]]);
  for (const one of types.values()) {
    for (const base of await resolver.members.supertypes(one, new LookupPath())) {
      found.push(base);
      for (const next of declarationsOf(base.meaning)) getOrCreate(types, declaredKey(next), () => next);
    }
  }
  return found;
}

/** Whether a library's type has this member: a block extends that type with it, or with the base that declares it. */
export async function reachesLibraryType(resolver: Resolver, member: Declared): Promise<boolean> {
  const { family, resolution } = member.file.language;
  const owner = await ownerOf(resolver, member);
  // A function may also be assigned to an object that is a library's.
  const { scope, owner: written } = member.declaration;
  if (!owner) return scope.extended !== undefined || (resolution.prototypes === true && written !== undefined);
  if (mayAddToLibrary(owner)) return true;
  if (!resolution.membersApart || owner.declaration.kind !== 'interface') return false;
  const { text } = owner.declaration.name;
  for (const file of await resolver.project.containing(family, text)) {
    for (const { type, bases } of file.facts.extensions) {
      if (!bases.some((base) => base.type.name.text === text)) continue;
      if ((await resolver.valueOf(file, type, new LookupPath())).is !== 'declared') return true;
    }
  }
  return false;
}
