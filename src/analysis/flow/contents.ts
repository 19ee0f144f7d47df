import { isResultKey, isSpread, KEY } from '../../syntax/flow/nodes.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import { textOf } from '../../workspace/text/source-file.js';
import { isPosition } from './arguments.js';
import { addPassed } from './calls.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import { stepAt } from './step.js';
import { both, carried, isOpen, UNKNOWN, type CollectionValue, type Evidence } from './value.js';

// What collections hold.

/** Stands for the key of an iteration, which gives the keys of a table as well as its values. */
export const EACH = '\0each';

/** Whether what is kept under one key can be read under another. Either is undefined if it is not known. */
export function keysMeet(kept: string | null | undefined, read: string | undefined): boolean {
  if (kept === KEY) return read === EACH || read === KEY;
  return kept === null || kept === undefined || read === undefined || read === EACH || kept === read;
}

/** The key under which an element is read. */
export const keyRead = ({ mode, text }: FlowNode) => (mode === 'each' ? EACH : text);

/** A function's further results are read only from the list of its results, and a copy takes a collection as a whole. */
export const mayHold = ({ node }: CollectionValue, { text, labels }: FlowNode) =>
  !isSpread(labels?.[0]) && (!isResultKey(text) || node.mode === 'record' || isResultKey(node.labels?.[0]));

/** Spreading a list into another moves its positions. */
export const keyAfterSpread = (key: string | undefined) => (key !== undefined && isPosition(key) ? undefined : key);

/** Whether a node stands for a library's function although the project declares what the call names. */
export async function isOverridden({ analysis }: Flow, { effectOf, owner }: FlowNode): Promise<boolean> {
  const name = effectOf === undefined ? undefined : owner.parsed.nameAt(effectOf - 1);
  return name !== undefined && (await analysis.resolver.meaningOf(owner.parsed, name)).is === 'declared';
}

/** The name of what a collection is first assigned to, for messages. */
export function stepInto(node: FlowNode, at: FlowNode): Evidence {
  const named =
    node.kind === 'store'
      ? node.inputs[0]
      : node.consumers.find(([{ kind }]) => kind === 'bind' || kind === 'store')?.[0];
  const text = named && (named.text ?? textOf(named));
  return {
    sure: true,
    step: stepAt(at, 'stored', text !== undefined && /^[\w$#]+$/.test(text) ? text : 'a collection'),
  };
}

export async function addContents(flow: Flow, into: Facts, holder: CollectionValue, key: string | undefined) {
  const { node } = holder;
  const add = (item: FlowNode | undefined, label: string | null | undefined, at: FlowNode, evidence: Evidence) => {
    if (!isSpread(label)) {
      if (keysMeet(label, key)) pipe(flow.values(item), into, evidence);
      return;
    }
    flow.values(item).each((fact) => {
      const { value } = fact;
      if (value.is === 'collection')
        pipe(flow.contents(value, keyAfterSpread(key)), into, carried(both(fact, evidence)));
      else if (node.mode === 'record' && key !== undefined && key !== EACH) {
        if (value.is !== 'plain') pipe(flow.member(value, key), into, fact);
      } else if (node.mode === 'record' && (value.is === 'instance' || value.is === 'module')) put(into, UNKNOWN);
      else if (isOpen(value) || (value.is === 'function' && at.mode === 'method'))
        put(into, value, both(fact, evidence));
    });
  };
  if (node.kind === 'parameter') {
    const isNamed = key !== undefined && key !== EACH && isPosition(key) === (node.mode === 'rest');
    await addPassed(flow, into, node, isNamed ? key : undefined);
  } else for (const [index, item] of node.inputs.entries()) add(item, node.labels?.[index], node, stepInto(node, item));
  // A store into a named member of a record is found by that name.
  const isKnown = node.mode === 'record' && key !== undefined && node.labels?.includes(key);
  if (isKnown) return;
  flow.uses(holder).each(async (use) => {
    const store = use.node;
    if (use.is === 'lost') put(into, UNKNOWN);
    if (use.is !== 'opened' || store?.kind !== 'store' || use.index !== 0 || (await isOverridden(flow, store))) return;
    add(store.inputs[1], store.text, store, { ...stepInto(store, store), sure: use.sure });
  });
}
