import { getOrCreate } from '../../base/collections.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import { declaredKey } from '../../syntax/parse/parsed-file.js';
import type { Flow } from './context.js';
import type { Crossing, Evidence, Fact } from './value.js';

// A search takes all instances of a class for one, so it finds a function even in those that never got it. It therefore
// notes where a function goes into an instance and comes out of one, and checks that those are the same.

/** A method's own instance is the one that the value is in already. */
const isOwn = ({ kind, file, start, end }: FlowNode) =>
  kind === 'name' && end - start <= 5 && /^\$?(this|self)$/.test(file.text.slice(start, end));

/** The crossing at a member that is read or written. */
export function throughMember({ inputs: [node] }: FlowNode, isEntry: boolean): Crossing[] | undefined {
  return node && !isOwn(node) ? [{ node, isEntry }] : undefined;
}

export const leaving = (read: FlowNode): Evidence => ({ sure: true, crossings: throughMember(read, false) });

/** The crossing at a call, which may be that of a method or may make an instance. */
export function throughCall(call: FlowNode, isEntry: boolean): Crossing[] | undefined {
  const [callee] = call.inputs;
  const onReceiver = callee?.kind === 'member' ? throughMember(callee, isEntry) : undefined;
  return isEntry ? [...(onReceiver ?? []), { node: call, isEntry }] : onReceiver;
}

/** For each class, the calls that make its instances among some values. */
function sitesAmong(facts: readonly Fact[]): Map<string, FlowNode[]> {
  const sites = new Map<string, FlowNode[]>();
  for (const { value } of facts)
    if (value.is === 'instance' && value.site)
      getOrCreate(sites, declaredKey(value.type), (): FlowNode[] => []).push(value.site);
  return sites;
}

/** Whether a value leaves an instance that is not seen to be the one of its class that it entered last. */
async function leavesAnother(flow: Flow, crossings: readonly Crossing[]): Promise<boolean> {
  const sitesAt = async (node: FlowNode, isThorough: boolean) =>
    sitesAmong([...flow.values(node).items, ...(isThorough ? await flow.instancesApart(node) : [])]);
  const meet = async (type: string, entry: FlowNode, exit: FlowNode, isThorough: boolean) => {
    const [entered, left] = [await sitesAt(entry, isThorough), await sitesAt(exit, isThorough)];
    return entered.get(type)?.some((site) => left.get(type)?.includes(site)) === true;
  };
  const entries = new Map<string, FlowNode>();
  for (const { node, isEntry } of crossings) {
    // A written type names no call, so only the other search finds one.
    const isWritten = flow.values(node).items.some(({ value }) => value.is === 'instance' && !value.site);
    for (const type of (await sitesAt(node, isWritten)).keys()) {
      const entry = entries.get(type);
      if (isEntry) entries.set(type, node);
      else if (entry && entries.delete(type) && !(await meet(type, entry, node, false)))
        if (!(await meet(type, entry, node, true))) return true;
    }
  }
  return false;
}

/** Tells whether a finding is sure, as soon as enough is known of the instances on its way. */
export function whenChecked(flow: Flow, { sure, crossings = [] }: Evidence, then: (sure: boolean) => void): void {
  const first = crossings.findIndex(({ isEntry }) => isEntry);
  const between = first < 0 ? [] : crossings.slice(first, crossings.findLastIndex(({ isEntry }) => !isEntry) + 1);
  if (!sure || between.length === 0 || flow.separatesInstances) return then(sure);
  const { solver } = flow;
  const cells = between.map(({ node }) => flow.values(node));
  const decide = async () => then(!(await leavesAnother(flow, between)));
  const [exit] = cells.slice(-1);
  let isStarted = false;
  const start = () => {
    if (!isStarted) solver.beforeIdle(decide);
    isStarted = true;
  };
  exit?.each(({ value }) => value.is !== 'outside' && value.is !== 'plain' && start());
  solver.atLast(start);
}
