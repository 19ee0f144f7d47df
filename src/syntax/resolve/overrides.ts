import { getOrCreate } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { isMember, type Name } from '../facts.js';
import { ownerOf } from './inheritance.js';
import { declarationsOf, LookupPath, type Meaning } from './meaning.js';
import { isInterface, MethodSets, type Verdict } from './method-sets.js';
import { declaredKey, type Declared, type ParsedFile } from '../parse/parsed-file.js';
import type { Resolver } from './resolver.js';

const isInLiteral = ({ declaration: { scope } }: Declared) => scope.kind === 'class' && scope.transparent === true;

/** Whether the uses of another member of the same name count as uses of a member, as the language's servers have it. */
export class Overrides {
  private readonly lineages = new Map<string, Promise<Map<string, Declared>>>();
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
    const hasRivals = overloading && others.filter(({ declaration }) => declaration.scope.kind === 'class').length > 1;
    if (verdicts.includes('yes')) return hasRivals ? 'maybe' : 'yes';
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
    // A subclass that assigns to an inherited attribute declares nothing new.
    if (!overrides && !other.declaration.traits.includes('member')) return 'no';
    // A literal names no base, and may be given wherever an interface is expected.
    if (isInLiteral(other)) return (await this.belongsToInterface()) ? 'maybe' : 'no';
    const theirs = await this.lineage(other);
    if (overrides === 'calls') {
      const isInLine =
        theirs.has(declaredKey(this.member)) || (await this.lineage(this.member)).has(declaredKey(other));
      return isInLine ? 'yes' : 'no';
    }
    const mine = overrides === 'all' ? await this.lineage(this.member) : undefined;
    return [...(mine?.keys() ?? [declaredKey(this.member)])].some((key) => theirs.has(key)) ? 'yes' : 'no';
  }

  private async belongsToInterface(): Promise<boolean> {
    const lineage = [...(await this.lineage(this.member)).values()];
    const owners = await Promise.all(lineage.map((one) => ownerOf(this.resolver, one)));
    return owners.some((owner) => owner?.declaration.kind === 'interface');
  }

  /** A member and all that it overrides. */
  private lineage(member: Declared): Promise<Map<string, Declared>> {
    return getOrCreate(this.lineages, declaredKey(member), async () => {
      const found = new Map([[declaredKey(member), member]]);
      for (const one of found.values()) {
        for (const overridden of await this.overriddenBy(one))
          getOrCreate(found, declaredKey(overridden), () => overridden);
      }
      return found;
    });
  }

  private async overriddenBy(member: Declared): Promise<Declared[]> {
    const { file, declaration } = member;
    const { members } = this.resolver;
    const owner = await ownerOf(this.resolver, member);
    // A block that extends a type implements only the bases that it names itself.
    const block = file.facts.extensions.find(({ type }) => type === declaration.scope.extended);
    const bases = block
      ? await Promise.all(block.bases.map(({ type }) => this.resolver.valueOf(file, type, new LookupPath())))
      : (owner ? await members.supertypes(owner, new LookupPath()) : []).map(({ meaning }) => meaning);
    const inherited = bases.map((base) => members.of(base, declaration.name.text, file, new LookupPath()));
    const takesAsMany = (one: Declared) => one.declaration.arity?.[1] === declaration.arity?.[1];
    return (await Promise.all(inherited))
      .flatMap(declarationsOf)
      .filter((one) => !file.language.resolution.overloading || takesAsMany(one));
  }
}
