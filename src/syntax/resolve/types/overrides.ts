import { getOrCreate } from '../../../base/collections.js';
import { isType } from '../../../protocol/kinds.js';
import { isMember, type Name } from '../../facts.js';
import type { Supertype } from '../context.js';
import { ownerOf } from './inheritance.js';
import { declarationsOf, LookupPath, type Meaning } from '../meaning.js';
import { takeAlike } from '../overloads.js';
import { isInterface, MethodSets, type Verdict } from './method-sets.js';
import { declaredKey, type Declared, type ParsedFile } from '../../parse/parsed-file.js';
import type { Resolver } from '../resolver.js';
import { isLiteral } from '../uses/keys.js';

/** A type or member that is related to another. It is not `certain` if some link between them is only a matching name. */
export interface Related {
  declared: Declared;
  certain: boolean;
}

/** How to find a type's direct supertypes, for a caller that knows more than syntax does. */
export interface SupertypeLookup {
  /** The types that a written base stands for. */
  named(base: Supertype): Promise<Related[]>;
  /** The interfaces that a type implements without naming them. */
  implicit(type: Declared): Promise<Related[]>;
}

const lookupBySyntax = (resolver: Resolver): SupertypeLookup => ({
  async named({ file, type, meaning }) {
    // The value of a module that is mixed in is its namespace, but its members are in its declarations.
    const meant = meaning.is === 'namespace' ? await resolver.meaningOf(file, type.name) : meaning;
    return declarationsOf(meant).map((declared) => ({ declared, certain: true }));
  },
  implicit: () => Promise.resolve([]),
});

/** The block that adds a member to a type from outside it, such as Rust's `impl Shape for Circle`. */
const blockOf = ({ file, declaration }: Declared) =>
  file.language.resolution.openNames
    ? undefined
    : file.facts.extensions.find(({ type }) => type === declaration.scope.extended);

/** Such a block implements only the bases that it names itself, and not all those of the type that it extends. */
export async function basesOfBlock(resolver: Resolver, member: Declared): Promise<Supertype[] | undefined> {
  const { file } = member;
  const bases = blockOf(member)?.bases.map(async (base) => ({
    ...base,
    file,
    meaning: await resolver.valueOf(file, base.type, new LookupPath()),
  }));
  return bases && Promise.all(bases);
}

/** The members of a type that have this member's name and, where there are overloads, its number of parameters. */
async function counterpartsIn(resolver: Resolver, type: Related, member: Declared): Promise<Related[]> {
  const { name } = member.declaration;
  const own = await resolver.members.own({ is: 'declared', all: [type.declared] }, name.text, new LookupPath());
  return declarationsOf(own)
    .filter((one) => !member.file.language.resolution.overloading || takeAlike(one, member))
    .map((declared) => ({ declared, certain: type.certain }));
}

/** The members that this one overrides or implements, directly or not, nearest first. */
export async function overriddenMembers(
  resolver: Resolver,
  member: Declared,
  lookup = lookupBySyntax(resolver),
): Promise<Related[]> {
  if (member.declaration.kind === 'constructor') return [];
  const named = async (bases: Supertype[]) => (await Promise.all(bases.map((base) => lookup.named(base)))).flat();
  const supertypesOf = async (type: Declared) => [
    ...(await named(await resolver.members.supertypes(type, new LookupPath()))),
    ...(await lookup.implicit(type)),
  ];
  const owner = await ownerOf(resolver, member);
  const ofBlock = await basesOfBlock(resolver, member);
  const queue = ofBlock ? await named(ofBlock) : owner ? await supertypesOf(owner) : [];
  const seen = new Set(owner ? [declaredKey(owner)] : []);
  const found: Related[] = [];
  for (const type of queue) {
    if (seen.has(declaredKey(type.declared))) continue;
    seen.add(declaredKey(type.declared));
    found.push(...(await counterpartsIn(resolver, type, member)));
    for (const { declared, certain } of await supertypesOf(type.declared))
      queue.push({ declared, certain: certain && type.certain });
  }
  return found;
}

/** The members that override or implement this one, among these subtypes of its type. */
export async function overridingMembers(
  resolver: Resolver,
  member: Declared,
  subtypes: readonly Related[],
): Promise<Related[]> {
  const candidates = (await Promise.all(subtypes.map((type) => counterpartsIn(resolver, type, member)))).flat();
  const isForAnotherBase = async ({ declared }: Related) => {
    const block = blockOf(declared);
    if (!block) return false;
    const above = await overriddenMembers(resolver, declared);
    // If syntax cannot find the base that the block names, it may still be the member's type.
    if (above.length === 0) return block.bases.length === 0;
    return !above.some((one) => declaredKey(one.declared) === declaredKey(member));
  };
  const rejected = await Promise.all(candidates.map(isForAnotherBase));
  return candidates.filter((_, index) => !rejected[index]);
}

const isInLiteral = ({ declaration }: Declared) => isLiteral(declaration.scope);

/** Whether the uses of another member of the same name count as uses of a member, as the language's servers have it. */
export class UsesThroughOverrides {
  private readonly overridden = new Map<string, Promise<Map<string, Declared>>>();
  private readonly verdicts = new Map<string, Promise<Verdict>>();
  private readonly methodSets: MethodSets;

  constructor(
    private readonly resolver: Resolver,
    private readonly member: Declared,
  ) {
    this.methodSets = new MethodSets(resolver);
  }

  /** Whether a name that means other members counts as a use of this one. */
  async reaches(file: ParsedFile, name: Name, meaning: Meaning): Promise<Verdict> {
    const { overrides, overloading } = file.language.resolution;
    const others = declarationsOf(meaning).filter(({ declaration }) => isMember(declaration));
    if (others.length === 0 || (overrides === 'calls' && !(await this.isDispatched(file, name)))) return 'no';
    const verdicts = await Promise.all(others.map((other) => this.relates(other)));
    const hasOverloads =
      overloading && others.filter(({ declaration }) => declaration.scope.kind === 'class').length > 1;
    if (verdicts.includes('yes')) return hasOverloads ? 'maybe' : 'yes';
    // A call may go to either member; a declaration is plainly the other one's, unless it is a literal's.
    return verdicts.includes('maybe') && (!name.binds || others.some(isInLiteral)) ? 'maybe' : 'no';
  }

  /** A call on `super`, or on a type by its name, goes to just that member. */
  private async isDispatched(file: ParsedFile, { role, receiver }: Name): Promise<boolean> {
    if (role !== 'call' || receiver?.name.keyword === 'super') return false;
    if (!receiver || receiver.name.keyword || receiver.calls > 0 || receiver.name.role === 'call') return true;
    const isQualifier = /^\s*(<.*>\s*)?(\.|::)\s*\w/.test(
      file.source.text.slice(receiver.name.end, receiver.name.end + 200),
    );
    const meant = declarationsOf(await this.resolver.meaningOf(file, receiver.name));
    return !(isQualifier && meant.some(({ declaration }) => isType(declaration.kind)));
  }

  private relates(other: Declared): Promise<Verdict> {
    return getOrCreate(this.verdicts, declaredKey(other), () => this.judge(other));
  }

  private async judge(other: Declared): Promise<Verdict> {
    const { overrides, implicitInterfaces } = this.member.file.language.resolution;
    if (this.member.declaration.kind === 'constructor') return 'no';
    if (implicitInterfaces) {
      const [own, wanted] = await Promise.all([ownerOf(this.resolver, this.member), ownerOf(this.resolver, other)]);
      if (!own || !wanted || !isInterface(wanted)) return 'no';
      // A call through an interface may reach this method, or another type's.
      return (await this.methodSets.satisfies(own, wanted)) === 'no' ? 'no' : 'maybe';
    }
    // A subclass that assigns to an inherited attribute declares nothing new, and nor does one for a type checker.
    if (!overrides && !other.declaration.traits.some((trait) => trait === 'member' || trait === 'typeOnly'))
      return 'no';
    // A literal names no base, and may be given wherever an interface is expected.
    if (isInLiteral(other)) return (await this.belongsToInterface()) ? 'maybe' : 'no';
    const theirs = await this.withOverridden(other);
    if (overrides === 'calls') {
      const isInLine =
        theirs.has(declaredKey(this.member)) || (await this.withOverridden(this.member)).has(declaredKey(other));
      return isInLine ? 'yes' : 'no';
    }
    const mine = overrides === 'all' ? await this.withOverridden(this.member) : undefined;
    return [...(mine?.keys() ?? [declaredKey(this.member)])].some((key) => theirs.has(key)) ? 'yes' : 'no';
  }

  private async belongsToInterface(): Promise<boolean> {
    const members = [...(await this.withOverridden(this.member)).values()];
    const owners = await Promise.all(members.map((one) => ownerOf(this.resolver, one)));
    return owners.some((owner) => owner?.declaration.kind === 'interface');
  }

  /** A member and all that it overrides. */
  private withOverridden(member: Declared): Promise<Map<string, Declared>> {
    return getOrCreate(this.overridden, declaredKey(member), async () => {
      const above = (await overriddenMembers(this.resolver, member)).map(({ declared }) => declared);
      return new Map([member, ...above].map((one) => [declaredKey(one), one]));
    });
  }
}
