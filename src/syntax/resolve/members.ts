import path from 'node:path';
import { uniqueBy } from '../../base/collections.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { isArgument, type Declaration, type Expression, type Name } from '../facts.js';
import { Linearization } from './linearization.js';
import {
  combine,
  declarationsOf,
  declared,
  EXTERNAL,
  isAmong,
  UNKNOWN,
  type Meaning,
  type LookupPath,
} from './meaning.js';
import { inSpaceOf } from './namesakes.js';
import { fittingCall, haveOneSignature } from './overloads.js';
import { declaredKey, type Declared, type ParsedFile } from '../parse/parsed-file.js';
import type { ResolverContext, Supertype } from './context.js';

/** Looks up `receiver.name`, in types and through their bases. */
export class Members {
  private readonly linearization = new Linearization(this);
  private readonly owned = new Map<string, Meaning | undefined>();
  private readonly bases = new Map<Declaration, Supertype[]>();

  constructor(private readonly resolver: ResolverContext) {}

  /** Undefined when the receiver is known and has no such member. A `use` passes over namesakes that it cannot mean. */
  async of(
    receiver: Meaning,
    text: string,
    from: ParsedFile,
    lookups: LookupPath,
    use?: Name,
  ): Promise<Meaning | undefined> {
    const { modules, namespaces } = this.resolver;
    switch (receiver.is) {
      case 'module':
        return modules.member(receiver, text, from, lookups);
      case 'namespace': {
        const own = await namespaces.member(from, receiver, text);
        if (own.is === 'declared' || !from.language.resolution.implicitReceivers) return own;
        return (await namespaces.mixedInto(from, receiver, text, lookups)) ?? own;
      }
      case 'declared': {
        const namesakes =
          (await this.own(receiver, text, lookups)) ?? (await this.fromWildcards(receiver.all, text, lookups));
        const own = use ? inSpaceOf(use, namesakes) : namesakes;
        if (fits(from, use, own)) return use ? this.withInheritedOverloads(receiver, own, from, lookups, use) : own;
        if (from.language.resolution.linearized) return this.linearization.memberOfAny(receiver.all, text, lookups);
        return (await this.fromBases(receiver.all, text, from, lookups, use)) ?? own;
      }
      case 'collection':
        return EXTERNAL;
      default:
        return receiver;
    }
  }

  /** With open names, a type's own function does not hide the overloads in its bases. */
  private async withInheritedOverloads(
    type: Meaning,
    own: Meaning | undefined,
    from: ParsedFile,
    lookups: LookupPath,
    use: Name,
  ) {
    const { openNames, overloading } = from.language.resolution;
    const functions =
      openNames && overloading ? declarationsOf(own).filter((one) => isCallable(one.declaration.kind)) : [];
    if (functions.length === 0 || functions[0]?.declaration.kind === 'constructor') return own;
    const inherited = declarationsOf(await this.fromBases(declarationsOf(type), use.text, from, lookups, use));
    const others = inherited.filter((base) => !functions.some((one) => haveOneSignature(one, base)));
    return declared([...declarationsOf(own), ...others]);
  }

  /** Members that the type declares itself, inside its body or apart from it. */
  own(type: Meaning, text: string, lookups: LookupPath): Promise<Meaning | undefined> {
    const key = `${declarationsOf(type).map(declaredKey).join()} ${text}`;
    return lookups.remember(this.owned, key, (own) => this.findOwn(type, text, own));
  }

  private async findOwn(type: Meaning, text: string, lookups: LookupPath): Promise<Meaning | undefined> {
    const { namespaces } = this.resolver;
    const parts = await Promise.all(declarationsOf(type).map((one) => namespaces.parts(one)));
    const found = uniqueBy(parts.flat(), declaredKey).map(async (one) => {
      const { file, declaration } = one;
      const bindings = declaration.body?.kind === 'function' ? [] : (declaration.body?.bindings?.get(text) ?? []);
      const inside = await this.resolver.meaningOfBindings(
        file,
        bindings.filter((binding) => !isArgument(binding)),
        lookups,
      );
      const apart = [...(await this.declaredApart(one, text, lookups)), ...(await namespaces.nestedByName(one, text))];
      return combine([inside, declared(apart)]);
    });
    return combine(await Promise.all(found));
  }

  /** What `super` stands for. */
  async inherited(type: Meaning, lookups: LookupPath): Promise<Meaning> {
    const bases = await Promise.all(declarationsOf(type).map((one) => this.supertypes(one, lookups)));
    const extended = bases.flat().filter(({ relation }) => relation === 'extends');
    // Where syntax does not tell a base class from an interface, its kind does.
    const classes = bases.flat().filter(({ meaning }) => declarationsOf(meaning)[0]?.declaration.kind === 'class');
    return (
      combine((extended.length > 0 ? extended : classes).map(({ meaning }) => meaning)) ??
      (type.is === 'declared' ? EXTERNAL : UNKNOWN)
    );
  }

  /** A member of `super` where bases are linearized: the next one after a class, which may be in a sibling of it. */
  async ofSuper(file: ParsedFile, { past, scope }: Name, text: string, lookups: LookupPath): Promise<Meaning> {
    const { resolver } = this;
    const skipped = await (past
      ? resolver.valueOf(file, past.type, lookups)
      : resolver.enclosingType(file, scope, lookups));
    const instances = declarationsOf(await resolver.valueOf(file, past?.instance, lookups));
    const found = declarationsOf(skipped).flatMap((after) =>
      (instances.length > 0 ? instances : [after]).map(
        async (type) => (await this.linearization.member(type, after, text, lookups)) ?? UNKNOWN,
      ),
    );
    return combine(await Promise.all(found)) ?? UNKNOWN;
  }

  /** The direct bases, in the order written. */
  async supertypes(one: Declared, lookups: LookupPath): Promise<Supertype[]> {
    return [...(await lookups.remember(this.bases, one.declaration, (own) => this.findSupertypes(one, own)))];
  }

  private async findSupertypes(one: Declared, lookups: LookupPath): Promise<Supertype[]> {
    const next = lookups.enter(one.declaration, 'bases');
    if (!next) return [];
    const written = one.declaration.bases.map((base) => ({ ...base, file: one.file }));
    for (const { file, declaration } of (await this.resolver.namespaces.parts(one)).slice(1)) {
      // Parts may repeat a base.
      const added = declaration.bases.filter(
        ({ type }) => !written.some((base) => base.type.name.text === type.name.text),
      );
      written.push(...added.map((base) => ({ ...base, file })));
    }
    for (const file of await this.filesExtending(one)) {
      for (const { type, bases } of file.facts.extensions) {
        if (bases.length === 0 || !mayName(file, type, one)) continue;
        if (isAmong(one, await this.resolver.valueOf(file, type, next)))
          written.push(...bases.map((base) => ({ ...base, file })));
      }
    }
    return Promise.all(
      written.map(async (base) => ({ ...base, meaning: await this.resolver.valueOf(base.file, base.type, next) })),
    );
  }

  /** What a module that is written inside a file imports wholesale. */
  private async fromWildcards(modules: readonly Declared[], text: string, lookups: LookupPath) {
    const found = modules.flatMap(({ file, declaration }) =>
      (declaration.kind === 'module' ? (declaration.body?.wildcards ?? []) : []).map((wildcard) =>
        this.resolver.modules.throughWildcard(file, wildcard, text, lookups),
      ),
    );
    return combine(await Promise.all(found));
  }

  private async fromBases(types: readonly Declared[], text: string, from: ParsedFile, lookups: LookupPath, use?: Name) {
    let unresolved: Meaning | undefined;
    let wrongArity: Meaning | undefined;
    for (const one of types) {
      const next = lookups.enter(one.declaration, `member ${text}`);
      const bases = next ? await this.supertypes(one, next) : [];
      // Among embedded types, the shallower member wins, whatever their order.
      for (const { meaning } of bases.length > 1 ? bases.filter(({ embedded }) => embedded) : []) {
        const own = next && (await this.own(meaning, text, next));
        if (own) return own;
      }
      for (const base of bases) {
        if (base.embedded && base.type.name.text === text) return base.meaning;
        const found = next && (await this.of(base.meaning, text, from, next, use));
        if (found?.is === 'declared' && fits(from, use, found)) return found;
        if (found?.is === 'declared') wrongArity ??= found;
        // A library's base may have the member, but so may a subclass of the project's.
        else if (found) unresolved = UNKNOWN;
      }
    }
    return unresolved ?? wrongArity;
  }

  private async declaredApart(type: Declared, text: string, lookups: LookupPath): Promise<Declared[]> {
    const found: Declared[] = [];
    for (const file of await this.filesExtending(type, text)) {
      for (const declaration of file.declared(text)) {
        if (!declaration.owner || !mayName(file, declaration.owner, type)) continue;
        if (isAmong(type, await this.resolver.valueOf(file, declaration.owner, lookups)))
          found.push({ file, declaration });
      }
    }
    if (type.file.language.resolution.openNames) return found;
    // A type's own member hides one that it has for the sake of a base.
    const isOwn = ({ file, declaration }: Declared) =>
      !file.facts.extensions.some(({ type, bases }) => type === declaration.scope.extended && bases.length > 0);
    const isHidden = (one: Declared) => !isOwn(one) && found.some(isOwn);
    return found.filter((one) => !isHidden(one));
  }

  private async filesExtending({ file, declaration }: Declared, member?: string): Promise<ParsedFile[]> {
    const { family, resolution } = file.language;
    const { project } = this.resolver;
    const canBeExtended = isType(declaration.kind) || declaration.body?.kind === 'class';
    if (!resolution.membersApart || declaration.local || !canBeExtended) return [file];
    const { text } = declaration.name;
    const folder = resolution.sharing === 'folder' ? path.dirname(file.path) : undefined;
    const namesType = project.index.wordFilter(text);
    const files =
      member === undefined
        ? await (folder === undefined
            ? project.containing(family, text)
            : project.containingInFolder(family, folder, text))
        : (await project.declaring(family, member, folder)).filter(({ source }) => namesType(source));
    return [...new Set([file, ...files])];
  }
}

const fits = (from: ParsedFile, use: Name | undefined, meaning: Meaning | undefined) =>
  (use ? fittingCall(from, use, meaning) : meaning) !== undefined;

/** A cheap test by text: the type's own name, or one that an import gives it. */
function mayName(file: ParsedFile, { name }: Expression, { declaration }: Declared): boolean {
  const { text } = declaration.name;
  return (
    name.text === text ||
    file.facts.imports.some(
      ({ alias, imported, target }) => alias === name.text && (imported ?? target?.name.text) === text,
    )
  );
}
