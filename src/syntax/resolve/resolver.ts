import { isCallable } from '../../protocol/kinds.js';
import { byArgumentTypes } from './argument-types.js';
import { BareNames } from './bare-names.js';
import type { Binding, ResolverContext } from './context.js';
import { nearestScope } from '../extract/scopes.js';
import { isArgument, type Expression, type Name, type Scope } from '../facts.js';
import { declarationsOf, declared, LookupPath, UNKNOWN, type Meaning } from './meaning.js';
import { Members } from './members.js';
import { Modules } from './modules/index.js';
import { inSpaceOf } from './namesakes.js';
import { Namespaces, ROOT } from './namespaces.js';
import { isOpenName } from './open-names.js';
import { fittingCall, sameOverload } from './overloads.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import type { Project } from '../index/project.js';
import { ownerOfTemplate } from './template-owner.js';
import { combineIn } from './twins.js';
import { isConstructorFunction, Values } from './values.js';

/** The type or namespace that a name is written in, or else its file. */
function containerOf(file: ParsedFile, { scope }: Name): Meaning {
  const { kind, declaration } = nearestScope(scope, (outer) => outer.kind === 'class' || outer.kind === 'namespace');
  if (kind === 'file') return { is: 'module', files: [file.path] };
  return declaration ? { is: 'declared', all: [{ file, declaration }] } : UNKNOWN;
}

/** Works out what names mean from scopes, imports and written types. It never guesses: the rest is `unknown`. */
export class Resolver implements ResolverContext {
  readonly members: Members = new Members(this);
  readonly modules: Modules = new Modules(this);
  readonly namespaces: Namespaces = new Namespaces(this);
  private readonly bareNames = new BareNames(this);
  private readonly values = new Values(this);
  private readonly known = new Map<Name, Meaning>();
  private readonly unknown = new Set<Name>();

  constructor(readonly project: Project) {}

  meaningOf(file: ParsedFile, name: Name, lookups?: LookupPath): Promise<Meaning> {
    const found = this.lookUp(file, name, lookups);
    // A step of a path must stay a namespace for the look-up of the next.
    if (lookups ?? !file.language.resolution.openNames) return found;
    return found.then(async (meaning) => ((await isOpenName(this, file, name, meaning)) ? UNKNOWN : meaning));
  }

  private async lookUp(file: ParsedFile, name: Name, lookups?: LookupPath): Promise<Meaning> {
    const known = this.known.get(name);
    if (known) return known;
    if (!lookups && this.unknown.has(name)) return UNKNOWN;
    const next = (lookups ?? new LookupPath()).enter(name);
    if (!next) return UNKNOWN;
    const namesakes = inSpaceOf(name, await this.resolve(file, name, next)) ?? UNKNOWN;
    const meaning = byArgumentTypes(file, name, fittingCall(file, name, namesakes) ?? namesakes);
    if (meaning.is !== 'unknown') this.known.set(name, meaning);
    // In the middle of another look-up, an unknown may come from a cycle or the depth limit, so it is not kept.
    else if (!lookups) this.unknown.add(name);
    return meaning;
  }

  /** Where to look for an expression's members: in a module, a namespace, or a type, which stands for its instances too. */
  valueOf(file: ParsedFile, expression: Expression | null | undefined, lookups: LookupPath): Promise<Meaning> {
    return this.values.ofExpression(file, expression, lookups);
  }

  valueOfMeaning(meaning: Meaning, lookups: LookupPath): Promise<Meaning> {
    return this.values.ofMeaning(meaning, lookups);
  }

  async meaningOfBindings(
    file: ParsedFile,
    bindings: readonly Binding[],
    lookups: LookupPath,
  ): Promise<Meaning | undefined> {
    const meanings = bindings.map(async (binding) =>
      binding.is === 'import'
        ? this.modules.follow(file, binding, lookups)
        : declared([{ file, declaration: binding }]),
    );
    return combineIn(file, await Promise.all(meanings));
  }

  /** The type whose method or body this scope lies in, with all its parts. */
  async enclosingType(file: ParsedFile, scope: Scope, lookups: LookupPath): Promise<Meaning> {
    let isInMethod = false;
    const container = nearestScope(scope, ({ kind, transparent, declaration }) => {
      isInMethod ||= kind === 'function' && !transparent;
      if (declaration && (declaration.owner ?? isConstructorFunction({ file, declaration }))) return true;
      return kind === 'class' && (isInMethod || !transparent);
    });
    const owner = container.extended ?? (container.kind === 'class' ? undefined : container.declaration?.owner);
    if (owner) return this.valueOf(file, owner, lookups);
    return (
      declared(
        container.declaration ? await this.namespaces.parts({ file, declaration: container.declaration }) : [],
      ) ?? UNKNOWN
    );
  }

  private async resolve(file: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning> {
    if (name.binds?.is === 'import') return this.modules.follow(file, name.binds, lookups);
    if (name.binds) return this.sameSymbol({ file, declaration: name.binds }, lookups);
    if (name.keyword === 'module' && file.language.resolution.modules?.style !== 'tree') return containerOf(file, name);
    if (name.keyword === 'module' || name.keyword === 'parent' || name.keyword === 'root')
      return this.modules.tree.ofKeyword(file, name, lookups);
    if (name.keyword) {
      const { receiver } = nearestScope(name.scope, (scope) => scope.kind === 'class' || scope.receiver !== undefined);
      if (name.keyword === 'self' && receiver !== undefined) return this.valueOf(file, receiver, lookups);
      const type = await (name.past
        ? this.valueOf(file, name.past.type, lookups)
        : this.enclosingType(file, name.scope, lookups));
      return name.keyword === 'self' ? type : this.members.inherited(type, lookups);
    }
    const { attributeSuffix } = file.language.resolution;
    if (name.attribute && attributeSuffix) {
      const inFull = await this.resolve(
        file,
        { ...name, text: name.text + attributeSuffix, attribute: false },
        lookups,
      );
      if (inFull.is === 'declared') return inFull;
    }
    if (name.receiver === undefined)
      return name.absolute ? this.namespaces.member(file, ROOT, name.text) : this.bareNames.lookUp(file, name, lookups);
    if (name.receiver?.name.keyword === 'super' && file.language.resolution.linearized)
      return this.members.ofSuper(file, name.receiver.name, name.text, lookups);
    const receiver = await (file.isOfOwner(name)
      ? ownerOfTemplate(this.project, file)
      : this.valueOf(file, name.receiver, lookups));
    const member = inSpaceOf(name, await this.members.of(receiver, name.text, file, lookups, name));
    const extension = member?.is === 'declared' ? undefined : await this.renamedExtension(file, name, lookups);
    if (extension) return extension;
    if (member ?? file.language.resolution.modules?.style !== 'tree') return member ?? UNKNOWN;
    return (await this.modules.tree.exportedMacro(file, name, receiver)) ?? UNKNOWN;
  }

  /** A member that is declared at the top of a file can be imported under another name. */
  private async renamedExtension(file: ParsedFile, { text }: Name, lookups: LookupPath): Promise<Meaning | undefined> {
    const { membersApart, modules } = file.language.resolution;
    const entry = membersApart && !modules ? file.facts.top.bindings?.get(text)?.[0] : undefined;
    if (entry?.is !== 'import' || entry.target?.name.text === text) return undefined;
    const imported = declarationsOf(await this.modules.follow(file, entry, lookups));
    return declared(imported.filter(({ declaration }) => declaration.owner));
  }

  /** The declaration, with the others that are prototypes or definitions of the same symbol. */
  private async sameSymbol(one: Declared, lookups: LookupPath): Promise<Meaning> {
    const { file, declaration } = one;
    const { scope, name, owner } = declaration;
    const { overloading, sequentialLocals, openNames } = file.language.resolution;
    if (isArgument(declaration)) return { is: 'declared', all: [one] };
    let others: Meaning | undefined;
    if (owner) {
      const container = await this.valueOf(file, owner, lookups);
      if (container.is === 'namespace') others = await this.namespaces.member(file, container, name.text);
      // Each block that extends a type makes members of its own, as two Rust traits with one method name do.
      else if (!scope.extended || openNames) others = await this.members.own(container, name.text, lookups);
    } else if (scope.kind === 'class' && scope.declaration) {
      others = await this.members.own(
        { is: 'declared', all: [{ file, declaration: scope.declaration }] },
        name.text,
        lookups,
      );
    } else if (!(declaration.local && sequentialLocals)) {
      const siblings = scope.bindings?.get(name.text)?.filter((binding) => binding.is === 'declaration') ?? [];
      others = await this.bareNames.withShared(file, scope, name.text, siblings, lookups);
    }
    // With open names, a namesake in another file may belong to another program.
    const mayBeSame = ({ file: home, declaration: other }: Declared) =>
      (home === file || [other, declaration].some(({ traits }) => traits.includes('prototype'))) &&
      (!overloading || isCallable(other.kind) === isCallable(declaration.kind));
    const namesakes = openNames ? declarationsOf(others).filter(mayBeSame) : declarationsOf(others);
    const same = overloading
      ? [...namesakes.filter((other) => !isCallable(other.declaration.kind)), ...sameOverload(one, namesakes)]
      : namesakes;
    return declared([...(await this.namespaces.parts(one)), ...same]) ?? UNKNOWN;
  }
}
