import { isType } from '../../../protocol/kinds.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import { slotOf, type Slot } from '../arguments.js';
import type { Flow } from '../context.js';
import { fieldsOf } from '../members.js';
import { UNKNOWN, type Fact } from '../value.js';

// A literal inside another may name no type. It then has that of the field which it fills.

export const isUntypedLiteral = ({ mode, inputs: [callee] }: FlowNode) =>
  mode === 'literal' && callee?.mode === 'implicit';

/** How many levels of arrays lie between a field and the values of its written type. */
export const dimensionsOf = ({ file, declaration: { name, end } }: Declared) =>
  (/^(\s*\[[^\]]*\])*/.exec(file.source.text.slice(name.end, end))?.[0] ?? '').split('[').length - 1;

export const fieldAt = (type: Declared, { label, position }: Slot) =>
  fieldsOf(type).find(({ name }, index) => (label === undefined ? index === position : name.text === label));

async function typeAlong({ analysis }: Flow, outer: Declared, slots: readonly Slot[]): Promise<Declared | undefined> {
  let type: Declared | undefined = outer;
  let dimensions = 0;
  for (const slot of slots) {
    if (dimensions-- > 0) continue;
    const declaration = fieldAt(type, slot);
    if (!declaration) return undefined;
    dimensions = dimensionsOf({ file: type.file, declaration });
    const written = await analysis.resolver.valueOf(type.file, declaration.type, new LookupPath());
    type = declarationsOf(written.is === 'collection' ? written.of : written).find((one) =>
      isType(one.declaration.kind),
    );
    if (!type) return undefined;
  }
  return dimensions > 0 ? undefined : type;
}

export function addTypesOfNested(flow: Flow, literal: FlowNode, add: (fact: Fact) => Promise<void>): void {
  const slots: Slot[] = [];
  let node: FlowNode | undefined = literal;
  while (node && isUntypedLiteral(node)) {
    const taker: [FlowNode, number] | undefined = node.consumers.find(
      ([{ mode }, index]) => mode === 'literal' && index > 0,
    );
    if (taker) slots.unshift(slotOf(...taker));
    node = taker?.[0];
  }
  flow.values(node?.inputs[0]).each(async ({ value, sure }) => {
    const type = value.is === 'class' ? await typeAlong(flow, value.type, slots) : undefined;
    await add({ value: type ? { is: 'class', type, isExact: true } : UNKNOWN, sure });
  });
}

/** Whether the field is itself a struct. */
export async function fillsStruct(flow: Flow, type: Declared, slot: Slot): Promise<boolean> {
  return (await typeAlong(flow, type, [slot]))?.declaration.kind === 'struct';
}
