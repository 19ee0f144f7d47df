import path from 'node:path';
import { isCallable } from '../../protocol/kinds.js';
import { contains } from '../../workspace/text/source-file.js';
import { nearestScope } from '../extract/scopes.js';
import { inOneSpace, isArgument, isMember, outward, type Expression, type Name, type Scope } from '../facts.js';
import { GlobalImports } from './global-imports.js';
import {
  combine,
  declarationsOf,
  declared,
  EXTERNAL,
  isAmong,
  UNKNOWN,
  type LookupPath,
  type Meaning,
} from './meaning.js';
import { inSpaceOf } from './namesakes.js';
import { unshadowed } from './twins.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { Binding, ResolverContext } from './context.js';

/** Looks up a name without a receiver, from its own scope outward. */
export class BareNames {
  private readonly globalImports: GlobalImports;

  constructor(private readonly resolver: ResolverContext) {
    this.globalImports = new GlobalImports(resolver);
  }

  async lookUp(file: ParsedFile, name: Name, lookups: LookupPath): Promise<Meaning> {
    const found = await this.inScopes(file, name, lookups);
    const { implicitReceivers, bareMembers } = file.language.resolution;
    if (!implicitReceivers && bareMembers !== 'methods') return found;
    // A block's receiver comes after the variables around it, and before all else.
    const isVariable = declarationsOf(found).some(({ declaration }) => declaration.local);
    return (isVariable ? undefined : await this.inReceivers(file, name, found, lookups)) ?? found;
  }

  private async inScopes(file: ParsedFile, name: Name, lookups: LookupPath, from = name.scope): Promise<Meaning> {
    const { modules, namespaces } = this.resolver;
    const rules = file.language.resolution;
    let hasUnresolvedWildcard = false;
    for (const scope of outward(from)) {
      const own = await this.inScope(file, scope, name, lookups);
      if (own && !rules.openNames) return own;
      if (own && rules.localsFallThrough && scope.parent && mayFallThrough(name, own))
        return withOthers(own, await this.inScopes(file, name, lookups, scope.parent));
      const found =
        scope.wildcards && (await modules.throughWildcards(file, scope.wildcards, name.text, lookups, name));
      // Which of the two wins may depend on the number of arguments, or on the file that declares it.
      if (own) return isBoundInScope(scope, own) && rules.namespaces !== 'lexical' ? own : withOthers(own, found);
      if (found?.is === 'unknown') hasUnresolvedWildcard = true;
      else if (found) return found;
      if (scope.kind === 'namespace' && (rules.namespaces === 'relative' || rules.namespaces === 'absolute')) break;
    }
    const imported = rules.globalImports && (await this.globalImports.lookUp(file, name, lookups));
    return imported ?? (await namespaces.unbound(file, name, lookups)) ?? (hasUnresolvedWildcard ? UNKNOWN : EXTERNAL);
  }

  private async inScope(file: ParsedFile, scope: Scope, name: Name, lookups: LookupPath): Promise<Meaning | undefined> {
    const { sequentialLocals, bareMembers } = file.language.resolution;
    const holdsMembers = scope.kind === 'class';
    const bindings = (scope.bindings?.get(name.text) ?? []).filter((binding) => isVisible(file, binding, scope, name));
    const parameter = bindings.find(isArgument);
    if (parameter && !isInMethod(name, scope)) return this.resolver.meaningOfBindings(file, [parameter], lookups);

    const latest = sequentialLocals && isLocal(bindings.at(-1));
    const own = inSpaceOf(
      name,
      await this.withShared(file, scope, name.text, latest ? unshadowed(file, bindings) : bindings, lookups),
    );
    if (bareMembers !== 'methods' || !(holdsMembers || (!own && scope.declaration?.owner))) return own;

    const type = await this.resolver.enclosingType(file, scope, lookups);
    const member = await this.resolver.members.of(type, name.text, file, lookups, name);
    const found = member?.is === 'declared' ? member : own;
    if (!found || isNamesakeConstructor(found)) return undefined;
    // None of the type's own overloads fits the call, and a library's base may have one that does.
    return member?.is === 'unknown' && type.is === 'declared' && !parameter ? member : found;
  }

  private async inReceivers(
    file: ParsedFile,
    name: Name,
    outer: Meaning,
    lookups: LookupPath,
  ): Promise<Meaning | undefined> {
    for (const { receiver, kind } of outward(name.scope)) {
      if (kind === 'class') break;
      if (receiver === undefined) continue;
      const value = await this.resolver.valueOf(file, receiver, lookups);
      const member = await this.resolver.members.of(value, name.text, file, lookups, name);
      if (member?.is === 'declared') return member;
      if (value.is === 'unknown' && (await this.hasOtherMember(file, name, outer))) return UNKNOWN;
    }
    return undefined;
  }

  private async hasOtherMember(from: ParsedFile, { text }: Name, meaning: Meaning): Promise<boolean> {
    const files = await this.resolver.project.declaring(from.language.family, text);
    return files.some((file) =>
      file.declared(text).some((declaration) => isMember(declaration) && !isAmong({ file, declaration }, meaning)),
    );
  }

  /** The bindings of one scope, with what other files declare in it where the language shares that scope. */
  async withShared(file: ParsedFile, scope: Scope, text: string, bindings: readonly Binding[], lookups: LookupPath) {
    const own = await this.resolver.meaningOfBindings(file, bindings, lookups);
    // Where files are included as text, what is private still spans all the blocks of its namespace.
    const isReopened = scope.kind === 'namespace' && file.language.resolution.modules?.style === 'includes';
    const isSettled = bindings.some((one) => one.is === 'import' || (one.traits.includes('private') && !isReopened));
    if (isSettled || (scope.kind !== 'file' && scope.kind !== 'namespace')) return own;
    const { sharing, namespaces } = file.language.resolution;
    if (namespaces === 'lexical') return own;
    if (sharing === 'namespace') return combine([own, await this.resolver.namespaces.visibleIn(file, scope, text)]);
    if (sharing !== 'folder' || own) return own;
    return this.resolver.namespaces.inFolder(file, path.dirname(file.path), text);
  }
}

const withOthers = (own: Meaning, others: Meaning | undefined) =>
  (own.is === 'declared' ? declared([...own.all, ...declarationsOf(others)]) : undefined) ?? own;

/** False for what another file or a base gives to the scope. */
const isBoundInScope = (scope: Scope, meaning: Meaning) =>
  declarationsOf(meaning).every(({ declaration }) => scope.bindings?.has(declaration.name.text));

const mayFallThrough = ({ role, start }: Name, own: Meaning) =>
  role !== 'write' &&
  declarationsOf(own).some(
    ({ declaration: { kind, visible } }) =>
      (role === 'call' && !isCallable(kind)) || (visible !== undefined && !contains(visible, start)),
  );

/** Whether the name is in the body of one of a class's members, and not in its head or an initialiser. */
const isInMethod = (name: Name, type: Scope) =>
  nearestScope(name.scope, (scope) => scope === type || (scope.parent === type && scope.declaration !== undefined)) !==
  type;

const isLocal = (binding: Binding | undefined) => binding?.is === 'declaration' && binding.local;

function isVisible(file: ParsedFile, binding: Binding, scope: Scope, name: Name): boolean {
  // The path of an import never goes through the name that it gives.
  if (binding.is === 'import') return !isOnPath(binding.target, name);
  if (!inOneSpace(binding.name, name)) return false;
  if (isArgument(binding)) return binding.traits.includes('captured') || !isInMethod(name, scope);
  if (binding.kind === 'enumMember' && binding.traits.includes('parameter')) return true;
  const { bareMembers, sequentialLocals } = file.language.resolution;
  if (scope.kind === 'class' && binding.kind !== 'typeParameter' && bareMembers !== 'methods') {
    const isDirectlyInBody = bareMembers === 'body' && name.scope === scope;
    return (
      isDirectlyInBody && !binding.traits.includes('member') && (binding.end <= name.start || name.role === 'write')
    );
  }
  if (!(sequentialLocals && binding.local && binding.kind === 'variable')) return true;
  return binding.visible ? contains(binding.visible, name.start) : binding.end <= name.start;
}

/** Inside a type, its bare name means the type. */
const isNamesakeConstructor = (meaning: Meaning) =>
  declarationsOf(meaning).some(
    ({ file, declaration }) =>
      declaration.kind === 'constructor' && file.language.resolution.constructorsNamedAfterType,
  );

function isOnPath(expression: Expression | null | undefined, name: Name): boolean {
  return !!expression && (expression.name === name || isOnPath(expression.name.receiver, name));
}
