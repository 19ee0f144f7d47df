import { getOrCreate } from '../../base/collections.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { TreeNode, type TreeHandle } from './tree-node.js';

export const extentOf = (node: Pick<TreeNode, 'startIndex' | 'endIndex'>): Extent => ({
  start: node.startIndex,
  end: node.endIndex,
});

export interface Pattern {
  index: number;
  /** What it sets with `(#set! …)`. */
  properties: ReadonlyMap<string, string | null>;
}

/** One query match, read by capture name. */
export class Match {
  declare readonly pattern: Pattern;
  declare readonly captures: readonly Capture[];

  constructor(pattern: Pattern, captures: readonly Capture[]) {
    this.pattern = pattern;
    this.captures = captures;
  }

  node(name: string): TreeNode | undefined {
    for (const capture of this.captures) if (capture.kind.name === name) return capture;
    return undefined;
  }

  nodes(name: string): TreeNode[] {
    return this.captures.filter(({ kind }) => kind.name === name);
  }

  has(property: string): boolean {
    return this.pattern.properties.has(property);
  }

  property(name: string): string | undefined {
    return this.pattern.properties.get(name) ?? undefined;
  }
}

export interface CaptureKind {
  name: string;
  group: string;
  /** What follows the group in the name: `class` for `@definition.class`. */
  variant: string;
}

/** A capture is also its node. That saves an allocation, and a file has several captures for each word. */
export class Capture extends TreeNode {
  declare readonly kind: CaptureKind;
  declare readonly match: Match;

  constructor(tree: TreeHandle, at: number, kind: CaptureKind, match: Match) {
    super(tree, at);
    this.kind = kind;
    this.match = match;
  }

  get node(): TreeNode {
    return this;
  }

  get name(): string {
    return this.kind.name;
  }

  get group(): string {
    return this.kind.group;
  }

  get variant(): string {
    return this.kind.variant;
  }
}

/** A file's captures, grouped by the first part of their names. */
export class Captures {
  private readonly groups = new Map<string, Capture[]>();

  listOf(group: string): Capture[] {
    return getOrCreate(this.groups, group, (): Capture[] => []);
  }

  /** Without a variant, the whole group. */
  of(group: string, variant?: string): Capture[] {
    const all = this.groups.get(group) ?? [];
    return variant === undefined ? all : all.filter((capture) => capture.variant === variant);
  }

  /** Sorted by start, outer before inner. */
  extents(group: string, variant?: string): Extent[] {
    return this.of(group, variant).map(extentOf).sort(outerFirst);
  }
}

export const outerFirst = (a: Extent, b: Extent) => a.start - b.start || b.end - a.end;
export const laterPatternLast = (a: Capture, b: Capture) => a.match.pattern.index - b.match.pattern.index;
