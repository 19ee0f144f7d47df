import { isSpread, KEY, SPREAD } from '../../syntax/flow/nodes.js';
import { partsOf, type FlowNode } from '../../syntax/parse/flow-file.js';
import { isAmong } from '../../syntax/resolve/meaning.js';
import { textOf } from '../../workspace/text/source-file.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import { throughCall } from './crossings.js';
import { isOwnInstance } from './declared-values.js';
import type { Step } from './step.js';
import { both, isOpen, type Use } from './value.js';
import { ownWrites, reaching } from './variables.js';

// Which argument of a call goes to which parameter.

/** A place among the arguments of a call. With neither a label nor a position, it may be any. */
export interface Slot {
  label?: string;
  position?: number;
}

/** The arguments that a parameter takes: one, all from a position on, or all named ones but some. */
export type Wanted = Slot | { from: number } | { except: readonly (string | undefined)[] };

/** A function that passes its arguments on to itself, behind one more, would count positions without end. */
const MOST_POSITIONS = 8;

const keyAt = (position: number) => (position < MOST_POSITIONS ? String(position) : undefined);

export const isPosition = (key: string) => /^\d+$/.test(key);

/** The name by which a call is written, for messages. */
export function calleeName({ inputs: [callee] }: FlowNode): string {
  const inner = callee?.kind === 'call' ? callee.inputs[0] : callee;
  const text = inner && (inner.kind === 'member' ? inner.text : textOf(inner));
  return text !== undefined && /^[^\s()]{1,40}$/.test(text) ? text : 'a function';
}

/** The parameters of a function, and how many of them its instance takes up. */
export function parametersOf(node: FlowNode): { parameters: FlowNode[]; skipped: number } {
  const parameters = partsOf(node, 'parameter');
  const first = parameters.find(({ position, mode }) => position === 0 && !mode);
  const bound = first?.consumers.find(([consumer]) => consumer.kind === 'bind')?.[0];
  const declaration = bound && node.owner.nameOf(bound)?.binds;
  const isInstance = declaration?.is === 'declaration' && isOwnInstance({ file: node.owner.parsed, declaration });
  return { parameters, skipped: Number(isInstance) };
}

/** The slot of one of a call's inputs. A spread counts as one place. */
export function slotOf(call: FlowNode, index: number): Slot {
  const label = call.labels?.[index - 1] ?? undefined;
  return label === undefined || label === SPREAD ? { position: index - 1 } : isSpread(label) ? {} : { label };
}

/** The `key` says where an argument lands in a parameter that collects others. */
interface Taker {
  parameter: FlowNode;
  key: string | undefined;
}

/** Whether an earlier parameter takes all further positions, so that only a name leads to this one. */
export const isBehindRest = ({ start, position = 0 }: FlowNode, parameters: readonly FlowNode[]) =>
  parameters.some(
    (one) => one.mode === 'rest' && one.text === undefined && one.start < start && (one.position ?? 0) < position,
  );

/** The parameters that an argument goes to. */
export function parametersFor(node: FlowNode, { label, position }: Slot, shift: number): Taker[] {
  const { parameters, skipped } = parametersOf(node);
  if (label !== undefined) {
    const named = parameters.find(({ text }) => text === label) ?? parameters.find(({ mode }) => mode === 'keywords');
    return named ? [{ parameter: named, key: label }] : [];
  }
  if (position === undefined) return parameters.slice(skipped).map((parameter) => ({ parameter, key: undefined }));
  const place = position + shift + skipped;
  return parameters.flatMap((parameter): Taker[] => {
    const own = parameter.position ?? 0;
    if (parameter.mode === 'rest') return own <= place ? [{ parameter, key: keyAt(place - own) }] : [];
    return own === place && !parameter.mode && !isBehindRest(parameter, parameters)
      ? [{ parameter, key: undefined }]
      : [];
  });
}

/** Adds what one call passes. Positions count from the function's first parameter after its instance. */
export function addArguments(flow: Flow, into: Facts, use: Use, wanted: Wanted, how: Omit<Step, 'at'>): void {
  const { node: call, shift, sure } = use;
  if (!call) return;
  const evidence = { sure, step: { ...how, at: call }, crossings: throughCall(call, true) };
  for (const [index, argument] of call.inputs.entries()) {
    if (index === 0) continue;
    const label = call.labels?.[index - 1] ?? undefined;
    const position = index - 1 + shift;
    if (!isSpread(label)) {
      if (fits(wanted, label, position)) pipe(flow.values(argument), into, evidence);
      continue;
    }
    const key = spreadKey(wanted, label === SPREAD ? position : undefined);
    if (key === null) continue;
    flow.values(argument).each((fact) => {
      if (fact.value.is === 'collection') pipe(flow.contents(fact.value, key), into, both(evidence, fact));
      else if (isOpen(fact.value)) put(into, fact.value);
    });
  }
}

function fits(wanted: Wanted, label: string | undefined, position: number): boolean {
  if ('from' in wanted) return label === undefined && position >= wanted.from;
  if ('except' in wanted) return label !== undefined && label !== KEY && !wanted.except.includes(label);
  return label === undefined ? position === wanted.position : label === wanted.label;
}

/** The key that is wanted of a collection which is spread from a position on, or by name. Null if none is. */
function spreadKey(wanted: Wanted, start: number | undefined): string | undefined | null {
  if ('from' in wanted) return start === undefined ? null : undefined;
  if ('except' in wanted) return start === undefined ? undefined : null;
  if (start === undefined) return wanted.label ?? null;
  return wanted.position !== undefined && wanted.position >= start ? keyAt(wanted.position - start) : null;
}

/**
 * The parameter that a return statement hands back unchanged, or `self` for the instance. Each caller then gets its own
 * argument back, and not those of all other callers.
 */
export function handedBack(flow: Flow, returned: FlowNode): Promise<FlowNode | 'self' | undefined> {
  return flow.analysis.once('handed back', returned, async () => {
    const [owner, value] = returned.inputs;
    const file = returned.owner;
    const name = value?.kind === 'name' ? file.nameOf(value) : undefined;
    if (!name) return undefined;
    if (name.keyword) return name.keyword === 'self' ? 'self' : undefined;
    const declaration =
      name.scope.bindings?.get(name.text)?.[0] ??
      owner?.owner.parsed.declaredIn(owner).find((one) => one.name.text === name.text);
    if (declaration?.is !== 'declaration') return undefined;
    const declared = { file: file.parsed, declaration };
    if (!isAmong(declared, await flow.analysis.resolver.meaningOf(file.parsed, name))) return undefined;
    if (isOwnInstance(declared)) return 'self';
    const [write, ...others] = reaching((await ownWrites(flow, declared, file)).writes, value);
    const source = others.length === 0 ? write?.inputs[0] : undefined;
    return source?.kind === 'parameter' && !source.mode && source.inputs[0] === owner ? source : undefined;
  });
}
