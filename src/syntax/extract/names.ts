import { lastAtMost } from '../../base/collections.js';
import { contains, startingIn, startOf, type Extent } from '../../workspace/text/source-file.js';
import { keywords, steps, type Expression, type Name, type Scope, type Step } from '../facts.js';
import { extentOf, laterPatternLast, type Capture, type Captures, type Match } from './matches.js';
import { nearestScope, type Scopes } from './scopes.js';
import type { TreeNode } from './tree-node.js';

/** Longer chains are generated code, and following them would overflow the stack. */
const MAX_CHAIN = 64;

const NO_STEPS: readonly Step[] = [];
const ONE_CALL: readonly Step[] = ['call'];

/** The steps that a pattern lists in `(#set! gives "…")`. */
const stepsOf = (match: Match): readonly Step[] =>
  match
    .property('gives')
    ?.split(' ')
    .flatMap((word) => steps.filter((step) => step === word)) ?? NO_STEPS;

/** Every field is set from the start, so that all names share one hidden class and V8 optimises their code once. */
// prettier-ignore
const newName = (start: number, end: number, text: string, scope: Scope): Name => ({
  start, end, text, role: 'read', scope, receiver: undefined, absolute: undefined, attribute: undefined,
  shorthand: undefined, keyword: undefined, past: undefined, space: undefined, narrowed: undefined, binds: undefined,
  call: undefined,
});

function isVariable({ scope, text }: Name): boolean {
  const hasVariable = ({ bindings }: Scope) =>
    bindings?.get(text)?.some((binding) => binding.is === 'declaration' && binding.local) === true;
  return hasVariable(nearestScope(scope, hasVariable));
}

function unquote(name: Name): void {
  const [, opening = '', text = name.text] = /^(@?[`"'$])(.*?)[`"']?$/s.exec(name.text) ?? [];
  name.start += opening.length;
  name.end = name.start + text.length;
  name.text = text;
}

/** The identifiers of a file, and the expressions that they make up. */
export class Names {
  private readonly byStart = new Map<number, Name>();
  private readonly byNode = new Map<number, Name>();
  /** For a compound expression: the part that gives its value. */
  private readonly parts = new Map<number, { inner: TreeNode; steps: readonly Step[] }>();

  constructor(
    private readonly captures: Captures,
    private readonly scopes: Scopes,
    private readonly text: string,
  ) {
    const labels = new Set(captures.of('label').map(({ node }) => node.id));
    for (const { node, variant } of captures.of('reference').sort(laterPatternLast)) {
      if (labels.has(node.id)) continue;
      const name = this.of(node);
      if (variant === 'shorthand') name.shorthand = true;
      if (variant === 'attribute') name.attribute = true;
      if (variant === 'member') name.receiver = null;
      if (variant === 'own')
        name.receiver = {
          name: { ...name, text: '', keyword: 'self', receiver: undefined },
          calls: 0,
          steps: undefined,
        };
      const keyword = variant && keywords.find((word) => word === variant);
      if (keyword) name.keyword = keyword;
    }
    for (const { node } of captures.of('quoted')) if (!labels.has(node.id)) unquote(this.of(node));
    this.readSpaces();
    this.readExpressions();
    this.readWords(labels);
    this.readReceivers();
    this.readRoles();
    this.readSupers();
  }

  /** The name at this node, made if no pattern has captured it as a reference. */
  of(node: TreeNode): Name {
    const name = this.byStart.get(node.startIndex) ?? this.add(node.startIndex, node.endIndex);
    this.byNode.set(node.id, name);
    return name;
  }

  add(start: number, end: number): Name {
    const name = newName(start, end, this.text.slice(start, end), this.scopes.at(start));
    this.byStart.set(start, name);
    return name;
  }

  /** Removes a sigil such as `$` from every name within the extent that is spelled like this one. */
  dropSigil({ text }: Name, sigil: string, extent: Extent): void {
    for (const name of this.byStart.values()) {
      if (name.text !== text || name.start < extent.start || name.end > extent.end) continue;
      name.start += sigil.length;
      name.text = text.slice(sigil.length);
    }
  }

  /** The expression at a node. If a match is given, the steps that its pattern sets with `gives` are appended. */
  expression(node: TreeNode | undefined, match?: Match): Expression | undefined {
    let taken = match ? stepsOf(match) : NO_STEPS;
    for (let depth = 0; node && depth < MAX_CHAIN; depth++) {
      const name = this.byNode.get(node.id);
      if (name) {
        let calls = 0;
        for (const step of taken) if (step === 'call') calls++;
        return { name, calls, steps: calls === taken.length ? undefined : [...taken] };
      }
      const part = this.parts.get(node.id);
      if (part?.steps.length) taken = taken.length === 0 ? part.steps : part.steps.concat(taken);
      node = part?.inner;
    }
    return undefined;
  }

  /** All names in order, once declarations and imports have claimed theirs. */
  finish(): Name[] {
    const sorted = [...this.byStart.values()].sort((a, b) => a.start - b.start);
    const within = ({ start, end }: Extent) => startingIn(sorted, start, end);
    for (const { node, variant } of this.captures.of('outer').sort((a, b) => a.startIndex - b.startIndex)) {
      const inner = nearestScope(
        this.scopes.at(node.startIndex - 1),
        ({ kind }) => kind !== 'block' || variant === 'block',
      );
      for (const name of within(extentOf(node))) if (name.scope === inner && inner.parent) name.scope = inner.parent;
    }
    for (const { node, match } of this.captures
      .of('narrow', '')
      .sort((a, b) => a.node.startIndex - b.node.startIndex)) {
      const [text, type] = [match.node('narrow.name')?.text, this.expression(match.node('narrow.type'))];
      for (const name of within(extentOf(node)))
        if (name.text === text && name.receiver === undefined) name.narrowed = type;
    }
    for (const [head] of this.captures.extents('absolute').map(within)) if (head) head.absolute = true;
    for (const name of this.captures.extents('call', 'bare').flatMap(within)) {
      if (name.role !== 'read' || name.receiver !== undefined || isVariable(name)) continue;
      name.role = 'call';
      name.call = { end: name.end };
    }
    for (const { node, variant } of this.captures.of('open')) {
      const role = variant === 'calls' ? 'call' : 'read';
      for (const name of within(extentOf(node)))
        if (name.role === role && name.receiver === undefined && (role === 'call' || !isVariable(name)))
          name.receiver = null;
    }
    for (const name of this.captures.extents('call', 'none').flatMap(within)) {
      if (name.role === 'call') name.role = 'read';
      name.call = undefined;
    }
    for (const name of this.captures.extents('import', '').flatMap(within)) {
      if (name.role !== 'declaration') name.role = 'import';
    }
    const sources = this.captures.extents('import', 'source');
    const isModulePath = (name: Name) => {
      const source = sources[lastAtMost(sources, name.start, startOf)];
      return source !== undefined && contains(source, name.start) && !name.binds;
    };
    return sorted.filter((name) => !isModulePath(name));
  }

  private readSpaces(): void {
    let sorted: Name[] | undefined;
    for (const { node, variant, match } of this.captures.of('space').sort(laterPatternLast)) {
      const space = variant === 'any' ? undefined : variant;
      const name = this.byNode.get(node.id);
      if (name) name.space = space;
      else if (match.has('all')) {
        sorted ??= [...this.byStart.values()].sort((a, b) => a.start - b.start);
        for (const inner of startingIn(sorted, node.startIndex, node.endIndex)) inner.space = space;
      }
    }
  }

  /** Names in text that the grammar leaves unparsed, such as the body of a C macro. */
  private readWords(labels: ReadonlySet<number>): void {
    // A path may be the object of other words.
    const isPath = ({ match }: Capture) => Number(match.has('path'));
    const all = this.captures.of('words', '').sort((a, b) => isPath(b) - isPath(a) || laterPatternLast(a, b));
    for (const { node, match } of all) {
      if (labels.has(node.id)) continue;
      const { start: offset, end: limit } = extentOf(node);
      const object = match.node('words.object');
      const pattern = new RegExp(match.property('pattern') ?? '(?<name>[A-Za-z_]\\w*)', 'dg');
      for (const { groups, indices } of this.text.slice(offset, limit).matchAll(pattern)) {
        const [start, end] = indices?.groups?.name?.map((index) => index + offset) ?? [];
        if (start === undefined || end === undefined) continue;
        const name = this.add(start, end);
        if (groups?.call !== undefined) name.role = 'call';
        if (object ?? groups?.member !== undefined) name.receiver = this.expression(object) ?? null;
        if (!match.has('path')) continue;
        name.receiver = this.expression(node);
        this.byNode.set(node.id, name);
      }
    }
  }

  private readExpressions(): void {
    const read = (group: string, part: string, stepsFor: (match: Match) => readonly Step[] | undefined) => {
      for (const { node, match } of this.captures.of(group, '').sort(laterPatternLast)) {
        const inner = match.node(part);
        const steps = stepsFor(match);
        if (inner && steps && inner.id !== node.id) this.parts.set(node.id, { inner, steps });
      }
    };
    read('wrap', 'wrap.inner', stepsOf);
    read('member', 'member.name', () => NO_STEPS);
    read('call', 'call.callee', () => ONE_CALL);
    // A `@wrap` pattern with `gives` overrides a call pattern on the same node, as for `x.unwrap()`.
    read('wrap', 'wrap.inner', (match) => (match.has('gives') ? stepsOf(match) : undefined));
  }

  private readReceivers(): void {
    // Inner accesses first, so `a::{b::c}` finds that `b` is the head of its path.
    const accesses = this.captures.of('member', 'name');
    accesses.sort((a, b) => a.endIndex - b.endIndex || b.startIndex - a.startIndex || laterPatternLast(a, b));
    const depths = new Map<Name, number>();
    for (const { node, match, startIndex: start } of accesses) {
      let head = this.expression(node)?.name;
      while (head?.receiver && head.receiver.name.start >= start) head = head.receiver.name;
      if (!head) continue;
      const receiver = this.expression(match.node('member.object'), match);
      const depth = receiver ? (depths.get(receiver.name) ?? 0) + 1 : 0;
      const usable = receiver && receiver.name !== head && depth < MAX_CHAIN;
      head.receiver = usable ? receiver : null;
      if (usable) depths.set(head, depth);
    }
  }

  private readSupers(): void {
    for (const { node, match } of this.captures.of('super', '')) {
      const [type, instance] = ['super.type', 'super.instance'].map((part) => this.expression(match.node(part)));
      this.of(node).past = { type, instance };
    }
  }

  private readRoles(): void {
    for (const { node } of this.captures.of('write')) {
      const written = this.expression(node);
      if (written?.calls === 0 && !written.steps) written.name.role = 'write';
    }
    for (const { node, match } of this.captures.of('call', 'callee')) {
      const callee = this.expression(node);
      if (callee?.calls !== 0 || callee.steps) continue;
      const list = match.node('call.arguments');
      callee.name.role = 'call';
      callee.name.call = {
        end: (match.node('call') ?? node).endIndex,
        arguments: list?.items.map((child) => child.startIndex) ?? callee.name.call?.arguments,
      };
    }
  }
}
