import { getOrCreate, lastAtMost } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { startOf } from '../../workspace/text/source-file.js';
import type { Declaration, Import, Scope } from '../facts.js';
import { laterPatternLast, outerFirst, type Captures } from './matches.js';
import type { TreeNode } from './tree-node.js';

const kindOf = (variant: string): Scope['kind'] =>
  variant === 'class' || variant === 'function' || variant === 'namespace' ? variant : 'block';

// prettier-ignore
export const newScope = (kind: Scope['kind'], start: number, end: number): Scope => ({
  kind, start, end, parent: undefined, onlyParameters: undefined, transparent: undefined, declaration: undefined,
  extended: undefined, receiver: undefined, bindings: undefined, wildcards: undefined,
});

/** The tree of a file's scopes. */
export class Scopes {
  readonly top: Scope;
  private readonly sorted: Scope[];
  private readonly byNode = new Map<number, Scope>();

  constructor(captures: Captures, textLength: number) {
    this.top = newScope('file', 0, textLength);
    const latest = new Map(
      captures
        .of('scope')
        .toSorted(laterPatternLast)
        .map((capture) => [capture.node.id, capture]),
    );
    const kept = [...latest.values()].filter(({ variant }) => variant !== 'none');
    this.sorted = kept
      .map(({ node, variant }) => {
        const scope = newScope(kindOf(variant), node.startIndex, node.endIndex);
        if (variant === 'parameters') scope.onlyParameters = true;
        this.byNode.set(node.id, scope);
        return { node, scope };
      })
      // A body that holds one function has that function's extent; the ancestor is the one with more nodes below it.
      .sort((a, b) => outerFirst(a.scope, b.scope) || b.node.descendantCount - a.node.descendantCount)
      .map(({ scope }) => scope);
    for (const { node } of captures.of('transparent')) {
      const scope = this.ofNode(node);
      if (scope) scope.transparent = true;
    }
    let open = this.top;
    let depth = 0;
    for (const scope of this.sorted) {
      for (; open.parent && open.end <= scope.start; depth--) open = open.parent;
      // Looking up a name walks this chain.
      if (++depth > limits.scopeDepth) throw new Error(`nested more than ${limits.scopeDepth} deep`);
      scope.parent = open;
      open = scope;
    }
  }

  ofNode(node: TreeNode | undefined): Scope | undefined {
    return node && this.byNode.get(node.id);
  }

  at(offset: number): Scope {
    let scope = this.sorted[lastAtMost(this.sorted, offset, startOf)] ?? this.top;
    while (scope.parent && scope.end <= offset) scope = scope.parent;
    return scope;
  }
}

/** The scope itself or the nearest one around it that passes the test; the file's if none does. */
export function nearestScope(scope: Scope, test: (scope: Scope) => boolean): Scope {
  while (scope.parent && !test(scope)) scope = scope.parent;
  return scope;
}

/** What the nearest scope that binds a name binds it to. */
export const bindingsOf = ({ scope, text }: { scope: Scope; text: string }) =>
  nearestScope(scope, ({ bindings }) => bindings?.has(text) === true).bindings?.get(text) ?? [];

/** The scope of the function around a name; the file's if there is none. */
export const functionScopeOf = ({ scope }: { scope: Scope }) => nearestScope(scope, ({ kind }) => kind === 'function');

export function bind(scope: Scope, name: string, binding: Declaration | Import): void {
  const bindings = (scope.bindings ??= new Map()) as Map<string, (Declaration | Import)[]>;
  getOrCreate(bindings, name, (): (Declaration | Import)[] => []).push(binding);
}
