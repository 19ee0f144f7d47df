import { contains } from '../../workspace/text/source-file.js';
import type { Captures } from '../extract/matches.js';
import type { TreeNode } from '../extract/tree-node.js';
import type { Form } from './forms.js';

/** The ids of the names that are calls without any sign of it, since no variable around them has their text. */
export function bareCalls(captures: Captures, forms: ReadonlyMap<number, Form>): Set<number> {
  const candidates = captures.of('bare');
  if (candidates.length === 0) return new Set();
  const all = [...forms.values()];
  const methods = all.filter(({ kind, properties }) => kind === 'function' && !properties.has('block'));
  const keyOf = ({ startIndex, text }: TreeNode) =>
    `${methods.findLastIndex((one) => contains(one, startIndex))} ${text}`;
  const variables = new Set(captures.of('variable').map(keyOf));
  const callees = new Set(all.map((form) => form.part('callee')?.id));
  const isCall = (node: TreeNode) => !forms.has(node.id) && !callees.has(node.id) && !variables.has(keyOf(node));
  return new Set(candidates.filter(isCall).map(({ id }) => id));
}
