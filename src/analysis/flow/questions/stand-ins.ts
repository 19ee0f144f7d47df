import { isSpread } from '../../../syntax/flow/nodes.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { symbolOf } from '../../core/code-symbol.js';
import { metaclassOf, methodsOf } from '../implicit/class-hooks.js';
import { pipe, put, type Facts, type Flow } from '../context.js';
import { assignedTo, typeOwning } from '../declared-values.js';
import { constructorsOf, mayBeSame } from '../members.js';
import { mixedInto } from '../implicit/mixins.js';
import { stepAt } from '../step.js';
import { isBesideKnown, isOpen, UNKNOWN, type Evidence, type TypeValue } from '../value.js';

// The question of what a call may run in place of the method or the constructor that it is known to run.

/** Calling a class runs a method of its metaclass. Unless the class is known exactly, it may run a subclass's constructor. */
export async function addMakers(flow: Flow, into: Facts, call: FlowNode, { type, isExact }: TypeValue): Promise<void> {
  const metaclass = await metaclassOf(flow, type);
  for (const declared of metaclass ? await methodsOf(flow, metaclass, call.owner.rules.special?.call) : [])
    put(into, { is: 'function', declared, shift: 0 }, { sure: true, step: stepAt(call, 'implicit') });
  if (isExact || !call.owner.rules.classesAreValues || call.mode === 'raise') return;
  const [own, below] = [await constructorsOf(flow, type), await flow.lookups.subtypes(type)];
  if (!below) put(into, UNKNOWN);
  for (const subtype of below ?? [])
    for (const declared of await constructorsOf(flow, subtype))
      if (own.every(({ declaration }) => declaration !== declared.declaration))
        put(into, { is: 'function', declared, shift: 0, via: own[0] ?? type });
}

/** Adds the methods that a subclass of the receiver's class takes from a mixin. */
export function addMixedIn(flow: Flow, into: Facts, { inputs: [receiver], text = '' }: FlowNode): void {
  flow.values(receiver).each(async ({ value, sure }) => {
    if (value.is !== 'instance' || value.isExact) return;
    for (const { method: declared, type } of await mixedInto(flow, value.type, text)) {
      const owner = await typeOwning(flow, declared);
      if (!owner || (await flow.lookups.isSubtype(owner, value.type))) continue;
      const step = stepAt(symbolOf(type).nameSpan, 'mixed', type.declaration.name.text);
      put(into, { is: 'function', declared, shift: 0 }, { sure, step });
    }
  });
}

/** Adds the functions that code assigns to a method of an instance, or copies onto the instance from a record. */
export async function addReplacements(flow: Flow, into: Facts, method: Declared): Promise<void> {
  const { file, declaration } = method;
  const type = file.language.resolution.untypedVariables ? await typeOwning(flow, method) : undefined;
  if (!type) return;
  const key = declaration.name.text;
  const word = escapeRegExp(key);
  const inRecord = flowRulesOf(file.language).keysAreMembers ? `|[{,]\\s*(async )?${word}\\s*[:,}(]` : '';
  const files = await flow.lookups.filesMatching(file, key, new RegExp(`\\.${word}\\s*=[^=]${inRecord}`));
  const whenOnInstance = (store: FlowNode, then: (evidence: Evidence) => void) =>
    flow.values(store.inputs[0]).each(async ({ value, sure }) => {
      const isSame = await mayBeSame(flow, { is: 'instance', type, isExact: false }, value);
      if (isSame || (isOpen(value) && !isBesideKnown(value) && !isSpread(store.text)))
        then({ sure: isSame && sure, step: assignedTo(store).step });
    });
  for (const { at, value } of files.flatMap((one) => one.writesOf(key, true))) {
    if (value.kind === 'plain' || value.kind === 'text' || value.kind === 'collection') continue;
    if (at.kind === 'store') whenOnInstance(at, (evidence) => pipe(flow.values(value), into, evidence));
    else {
      const step = stepAt(value, 'stored', key);
      flow.uses({ is: 'collection', node: at }).each(({ is, node, index, sure }) => {
        if (is === 'opened' && node?.kind === 'store' && index === 1)
          whenOnInstance(node, (evidence) => pipe(flow.values(value), into, { sure: sure && evidence.sure, step }));
      });
    }
  }
}
