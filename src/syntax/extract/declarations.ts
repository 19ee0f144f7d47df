import { getOrCreate, groupBy } from '../../base/collections.js';
import { isCallable, isData, isSymbolKind, isType, type SymbolKind } from '../../protocol/kinds.js';
import { contains, startingIn, type Extent } from '../../workspace/text/source-file.js';
import {
  inOneSpace,
  isArgument,
  NO_END,
  traits,
  type Base,
  type Declaration,
  type Name,
  type Scope,
} from '../facts.js';
import type { Language } from '../language/language.js';
import { extentOf, laterPatternLast, type Capture, type Captures } from './matches.js';
import type { Names } from './names.js';
import { Regions } from './regions.js';
import { bind, nearestScope, type Scopes } from './scopes.js';
import type { TreeNode } from './tree-node.js';
import type { Trivia } from './trivia.js';
import { Visibility } from './visibility.js';

export interface Reading {
  language: Language;
  captures: Captures;
  scopes: Scopes;
  names: Names;
  trivia: Trivia;
}

const RELATIONS = [
  ['base', 'extends'],
  ['base.embedded', 'extends'],
  ['base.implements', 'implements'],
] as const;

export function basesIn(group: readonly Capture[], names: Names): Base[] {
  const bases = new Map<Name, Base>();
  for (const { match } of group) {
    for (const [capture, relation] of RELATIONS) {
      for (const type of match.nodes(capture).map((node) => names.expression(node)))
        if (type) bases.set(type.name, { type, relation, embedded: capture === 'base.embedded' });
    }
  }
  return [...bases.values()].sort((a, b) => a.type.name.start - b.type.name.start);
}

/** What the patterns for one name capture together. Where several have a capture, the last pattern's counts. */
function capturedBy(group: readonly Capture[]): Map<string, Capture> {
  const captured = new Map<string, Capture>();
  for (const { match } of group) {
    for (let index = match.captures.length - 1; index >= 0; index--) {
      const capture = match.captures[index] as Capture;
      captured.set(capture.name, capture);
    }
  }
  return captured;
}

const lengthOf = (extent: Extent | undefined) => (extent ? extent.end - extent.start : -1);

const classAround = (scope: Scope) => nearestScope(scope, ({ kind }) => kind === 'class');

interface Entry {
  name: Name;
  group: Capture[];
  start: number;
}

function parametersOf(list: TreeNode, marked: Record<'optional' | 'rest' | 'none', Set<number>>) {
  const parameters = list.items.filter(({ id }) => !marked.none.has(id));
  const required = parameters.filter(({ id }) => !marked.optional.has(id) && !marked.rest.has(id));
  const most =
    marked.rest.size > 0 && list.children.some(({ id }) => marked.rest.has(id)) ? Infinity : parameters.length;
  return { parameters: parameters.map(extentOf), arity: [required.length, most] as [number, number] };
}

/** Builds the declarations of a file and binds them in its scopes. All patterns that capture one name are merged. */
export class DeclarationReader {
  private readonly declarations: Declaration[] = [];
  private readonly outerNames = new Map<Scope, Set<string>>();
  private readonly exportStarts: Set<number>;
  private readonly parameters;
  private readonly parameterTypes: Extent[];
  private readonly visibility: Visibility;
  private readonly regions: Regions;
  private readonly conditionals: Extent[];
  private readonly lists = new Map<number, ReturnType<typeof parametersOf>>();
  private accessors = new Map<string, Entry[]>();
  private readonly mixed = new Set<Declaration>();
  private readonly positions = new Map<number, number>();

  constructor(
    private readonly reading: Reading,
    private readonly fileNamespace: string,
  ) {
    const { captures, names } = reading;
    const ids = (variant: string) => new Set(captures.of('parameter', variant).map(({ node }) => node.id));
    this.exportStarts = new Set(captures.of('exported').map(({ node }) => node.startIndex));
    this.parameters = { optional: ids('optional'), rest: ids('rest'), none: ids('none') };
    this.parameterTypes = captures.extents('parameter', 'type');
    this.visibility = new Visibility(captures);
    this.regions = new Regions(captures, reading.scopes);
    const guards = new Set(captures.of('conditional', 'none').map(({ node }) => node.startIndex));
    this.conditionals = captures.extents('conditional', '').filter(({ start }) => !guards.has(start));
    for (const { node } of captures.of('parameter', 'list')) {
      const parameters = node.descendantCount === 1 ? [extentOf(node)] : this.parametersIn(node).parameters;
      for (const [position, { start }] of parameters.entries()) this.positions.set(start, position);
    }
    for (const [scope, group] of groupBy(captures.of('nonlocal'), ({ node }) => names.of(node).scope)) {
      this.outerNames.set(scope, new Set(group.map(({ node }) => names.of(node).text)));
    }
  }

  read(): Declaration[] {
    const { captures, names } = this.reading;
    const entries = new Map<Name, Entry>();
    for (const capture of captures.of('local').concat(captures.of('definition').sort(laterPatternLast))) {
      if (capture.match.has('inPattern') && !this.visibility.of(capture.startIndex)) continue;
      const declarator = capture.match.node('declarator');
      const name = declarator ? names.expression(declarator)?.name : names.of(capture.match.node('name') ?? capture);
      if (!name) continue;
      // A type comes before its members even where its name follows them, as in C's `typedef struct {…} T`.
      const start = Math.min(name.start, capture.startIndex);
      const entry = entries.get(name);
      entry?.group.push(capture);
      if (entry) entry.start = Math.min(entry.start, start);
      else entries.set(name, { name, group: [capture], start });
    }
    const isAccessor = ({ group }: Entry) =>
      group.some(({ variant }) => variant === 'property') && group.some(({ match }) => match.node('body'));
    this.accessors = groupBy([...entries.values()].filter(isAccessor), ({ name }) => name.text);
    for (const { name, group } of [...entries.values()].sort(
      (a, b) => a.start - b.start || a.name.start - b.name.start,
    )) {
      if (!name.binds) this.add(name, group);
    }
    return this.declarations;
  }

  private add(name: Name, group: readonly Capture[]): void {
    const { scopes, names } = this.reading;
    // A bare `@definition` only adds to what another pattern declares.
    const main = group.findLast((capture) => capture.group === 'local' || isSymbolKind(capture.variant));
    if (!main) return;
    if (main.group === 'local' && this.regions.isAssigned(name)) {
      name.role = 'write';
      return;
    }
    const captured = capturedBy(group);
    const { node } = main;
    const hasProperties = group.some(({ match }) => match.pattern.properties.size > 0);
    const has = hasProperties ? traits.filter((trait) => group.some(({ match }) => match.has(trait))) : [];
    this.regions.addTraits(name, has);
    const sigil = main.match.property('sigil');
    if (sigil)
      names.dropSigil(name, sigil, has.includes('parameter') ? name.scope : extentOf(main.match.node('name') ?? node));
    const scopeOf = (capture: string) => {
      for (let index = group.length - 1; index >= 0 && captured.has(capture); index--) {
        const found = scopes.ofNode(group[index]?.match.node(capture));
        if (found) return found;
      }
      return undefined;
    };
    const body = scopeOf('body.scope') ?? scopes.ofNode(node) ?? scopeOf('body');

    // The name binds around the scopes that its own declaration opens, such as the one for an alias's type parameters.
    const own = scopes.ofNode(node);
    const opened = [body, own?.kind === 'namespace' ? undefined : own].find((one) => one && contains(one, name.start));
    let scope = opened?.parent ?? name.scope;
    if (main.group !== 'local') scope = nearestScope(scope, ({ onlyParameters }) => !onlyParameters);
    if (has.includes('hoisted'))
      scope = nearestScope(scope, ({ kind, bindings }) => kind !== 'block' || bindings?.has(name.text) === true);
    if (has.includes('member')) scope = classAround(scope);
    // With no class around it, `this.x = 1` is only a write.
    if (has.includes('member') && !(scope.declaration && isType(scope.declaration.kind))) return;
    // Nor does it declare a property that the class has further down.
    if (has.includes('member') && this.accessors.get(name.text)?.some((one) => classAround(one.name.scope) === scope))
      return;
    if (this.outerNames.get(scope)?.has(name.text)) return;

    const declaration = this.describe({ name, group, captured, scope, traits: has, main });
    const earlier = scope.bindings?.get(name.text)?.findLast((binding) => binding.is === 'declaration');
    if (body) {
      declaration.body = body;
      body.declaration ??= declaration;
    }
    if (earlier && !isArgument(earlier) && !declaration.owner && this.merged(earlier, declaration)) return;

    name.role = 'declaration';
    name.binds = declaration;
    this.declarations.push(declaration);
    const isQualified = declaration.kind === 'namespace' && Boolean(name.receiver);
    if ((!declaration.owner && !isQualified) || scope.extended) bind(scope, name.text, declaration);
    if (has.includes('parameter') && name.scope !== scope) bind(name.scope, name.text, declaration);
    if (scope.parent && scope.declaration?.traits.includes('leaks')) bind(scope.parent, name.text, declaration);
  }

  private describe(parts: {
    name: Name;
    group: readonly Capture[];
    captured: ReadonlyMap<string, Capture>;
    scope: Scope;
    traits: Declaration['traits'];
    main: Capture;
  }): Declaration {
    const { name, captured, scope } = parts;
    const { node } = parts.main;
    const { names, trivia, language } = this.reading;
    const ownerScope = nearestScope(scope, (outer) => outer.declaration !== undefined || outer.extended !== undefined);
    const parent = ownerScope.declaration;
    const expression = (capture: string) => {
      const found = captured.get(capture);
      return found && names.expression(found, capture === 'value' ? found.match : undefined);
    };
    const holder = expression('holder');
    const hasDeclarator = captured.get('declarator') !== undefined;
    const isListed = parts.main.group !== 'local';
    const written = hasDeclarator ? (name.receiver ?? undefined) : undefined;
    // In the name of a namespace, a qualifier is the namespace around it.
    const [qualifier, prefix] =
      written && parts.main.variant === 'namespace'
        ? [undefined, qualifiers(written.name, node.startIndex)]
        : [written];
    const owner = expression('owner') ?? qualifier ?? (isListed ? scope.extended : undefined);
    const isMember = owner !== undefined || (scope.kind === 'class' && parent !== undefined && isType(parent.kind));

    let kind: SymbolKind = isSymbolKind(parts.main.variant) ? parts.main.variant : 'variable';
    const list = captured.get('parameters');
    const isInCode = scope.kind === 'function' || scope.kind === 'block';
    // Only the parameters in its declarator tell a prototype from a variable.
    const isPrototype = hasDeclarator && list !== undefined && isData(kind) && isListed && !isInCode;
    if (isPrototype) kind = 'function';
    if (isMember && kind === 'function') kind = 'method';
    if (isMember && kind === 'variable') kind = 'field';
    const typeName = language.resolution.constructorsNamedAfterType ? (owner ?? parent)?.name.text : undefined;
    if (kind === 'method' && (name.text === typeName || language.constructorNames?.includes(name.text)))
      kind = 'constructor';
    // Members of a value that has no name in the outline, such as an object passed as an argument, have no path.
    const isNameless = scope.kind === 'class' && !owner && (scope.declaration?.local ?? true);
    const local = !isListed || isNameless || (isData(kind) && isInCode);

    const whole = trivia.wholeExtent(node);
    const isExported = this.exportStarts.has(node.startIndex) || this.exportStarts.has(whole.start);
    const doc = captured.get('doc');
    const bodyStart = captured.get('body')?.startIndex;
    const takes = list && this.parametersIn(list);
    const enclosing = nearestScope(ownerScope, (outer) => outer.declaration?.local === false).declaration;
    const namespaces = enclosing?.kind === 'namespace' ? [enclosing.namespace, ...partsOf(enclosing.name)] : undefined;
    const namespace = namespaces?.filter(Boolean).join('.') ?? enclosing?.namespace ?? this.fileNamespace;
    const path = enclosing?.path.slice() ?? [];
    if (owner) path.push(...qualifiers(owner.name, whole.start));
    if (kind === 'namespace') path.push(...(prefix ?? []), ...partsOf(name));
    else path.push(name.text);
    if (isExported && !parts.traits.includes('exported')) parts.traits.push('exported');
    if (isPrototype) parts.traits.push('prototype');
    return {
      is: 'declaration',
      start: whole.start,
      end: whole.end,
      name,
      kind,
      path,
      parent: enclosing,
      scope,
      body: undefined,
      local,
      headStart: whole.start,
      bodyStart,
      docString: doc && extentOf(doc),
      owner,
      type: expression('type'),
      value: holder
        ? { name: { ...name, receiver: holder, space: undefined }, calls: 0, steps: undefined }
        : expression('value'),
      underlying: expression('underlying'),
      location: captured.get('location')?.text,
      visible: hasDeclarator ? { start: name.end, end: NO_END } : this.visibility.of(name.start),
      position: this.positions.get(whole.start),
      conditional: !local && this.conditionals.some((extent) => contains(extent, name.start)),
      shape: kind === 'method' && list ? this.shapeOf(list, bodyStart ?? whole.end) : undefined,
      bases:
        isListed && RELATIONS.some(([capture]) => captured.has(capture))
          ? basesIn(parts.group.toReversed(), names)
          : [],
      parameters: takes?.parameters,
      arity: takes?.arity,
      namespace: prefix ? [namespace, ...prefix].filter(Boolean).join('.') : namespace,
      traits: parts.traits,
    };
  }

  private parametersIn(list: TreeNode): ReturnType<typeof parametersOf> {
    return getOrCreate(this.lists, list.id, () => parametersOf(list, this.parameters));
  }

  private shapeOf(list: TreeNode, headEnd: number): Declaration['shape'] {
    if (this.parameterTypes.length === 0) return undefined;
    const between = (start: number, end: number) => startingIn(this.parameterTypes, start, end);
    return { takes: between(list.startIndex, list.endIndex), gives: between(list.endIndex, headEnd) };
  }

  /** Folds a repeated declaration into the earlier one where the two are one symbol. */
  private merged(earlier: Declaration, later: Declaration): boolean {
    // One extent cannot hold both a hoisted declaration and one outside its block.
    const isInOtherBlock = earlier.body && later.body && earlier.body.parent !== later.body.parent;
    const continues = earlier.traits.includes('signature') && isCallable(later.kind) && !isInOtherBlock;
    if (continues && earlier === this.lastIn(later.scope)) {
      later.name.role = 'declaration';
      later.name.binds = earlier;
      if (later.body) later.body.declaration = earlier;
      const docString = lengthOf(later.docString) > lengthOf(earlier.docString) ? later.docString : earlier.docString;
      Object.assign(earlier, { ...later, start: earlier.start, docString });
      return true;
    }
    const sharesPattern = later.visible !== undefined && later.visible === earlier.visible;
    // In `typedef struct T {…} T`, the outline needs only one of the two.
    if (later.body !== undefined && later.body === earlier.body) later.local = true;
    if (sharesPattern) {
      later.name.role = 'declaration';
      later.name.binds = earlier;
      return true;
    }
    if (later.traits.includes('redeclares')) {
      later.name.role = 'write';
      return true;
    }
    if ([earlier, later].some(({ traits }) => traits.includes('prototype')) || !inOneSpace(earlier.name, later.name))
      return false;
    const isShadow = this.reading.language.resolution.sequentialLocals && later.local;
    if (!isData(later.kind) || isShadow || (later.scope.kind !== 'class' && !isData(earlier.kind))) return false;
    // A second assignment declares nothing new, but with two different values the type is unknown.
    later.name.role = 'write';
    if (earlier.value && later.value?.name.text !== earlier.value.name.text) this.mixed.add(earlier);
    if (this.mixed.has(earlier)) earlier.value = undefined;
    else if (earlier.traits.includes('member')) earlier.value ??= later.value;
    earlier.type ??= later.type;
    return true;
  }

  private lastIn(scope: Scope): Declaration | undefined {
    return this.declarations.findLast((declaration) => declaration.scope === scope);
  }
}

export const partsOf = (name: { text: string }) => name.text.split(/::|[.\\]/).filter(Boolean);

/** `A::B` for the owner of `A::B::f`, as far as it is written inside the declaration. */
function qualifiers(name: Name, declarationStart: number): string[] {
  const outer = name.receiver?.name;
  return [...(outer && outer.start >= declarationStart ? qualifiers(outer, declarationStart) : []), name.text];
}
