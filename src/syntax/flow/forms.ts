import { getOrCreate } from '../../base/collections.js';
import { contains, type Extent } from '../../workspace/text/source-file.js';
import { extentOf, laterPatternLast, outerFirst, type Captures } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';

/** A syntax node that the flow queries describe, with what all their patterns for it capture. */
export class Form implements Extent {
  readonly start: number;
  readonly end: number;
  /** The function that it is written in. */
  owner: Form | undefined;
  readonly parts = new Map<string, TreeNode[]>();
  readonly properties = new Map<string, string | null>();

  constructor(
    readonly kind: string,
    readonly node: TreeNode,
  ) {
    ({ start: this.start, end: this.end } = extentOf(node));
  }

  part(role: string): TreeNode | undefined {
    return this.parts.get(role)?.at(-1);
  }

  /** The nodes that are captured as items, or else its children. */
  get items(): TreeNode[] {
    return this.parts.has('item') || this.properties.has('listed') ? this.all('item') : this.node.items;
  }

  /** In the order of the text. */
  all(role: string): TreeNode[] {
    return this.parts.get(role)?.toSorted((a, b) => a.startIndex - b.startIndex) ?? [];
  }
}

/** The forms by the id of their node, outer ones first. Of several kinds for one node, the last pattern's counts. */
export function formsIn(captures: Captures): Map<number, Form> {
  const forms = new Map<number, Form>();
  for (const { node, variant, match } of captures.of('flow').sort(laterPatternLast)) {
    let form = forms.get(node.id);
    if (form?.kind !== variant) forms.set(node.id, (form = new Form(variant, node)));
    for (const [key, value] of match.pattern.properties) form.properties.set(key, value);
    for (const capture of match.captures) {
      const nodes = capture.group === 'flow' ? undefined : getOrCreate(form.parts, capture.name, (): TreeNode[] => []);
      if (nodes?.every(({ id }) => id !== capture.id)) nodes.push(capture);
    }
  }
  const sorted = [...forms.values()].sort(outerFirst);
  let open: Form | undefined;
  for (const form of sorted) {
    while (open && !contains(open, form.start)) open = open.owner;
    form.owner = open;
    if (form.kind === 'function') open = form;
  }
  return new Map(sorted.map((form) => [form.node.id, form]));
}
