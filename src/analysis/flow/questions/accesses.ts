import { isData, isType } from '../../../protocol/kinds.js';
import { isAccessor, type Name } from '../../../syntax/facts.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath, type Meaning } from '../../../syntax/resolve/meaning.js';
import { methodsOf } from '../implicit/class-hooks.js';
import type { Flow } from '../context.js';
import { installedAs, whenOn } from '../implicit/installed.js';
import { membersBelow } from '../members.js';
import { stepAt } from '../step.js';
import { isBesideKnown, isOpen, type Evidence, type FunctionValue } from '../value.js';
import { MOST_NAMESAKES } from './guesses.js';

// The question of what reading or writing a member runs.

export interface AccessListener {
  runs(callee: FunctionValue, evidence: Evidence): void;
  /** The member may be a property of any type. */
  isUndecided(): void;
}

const functionFor = (declared: Declared, via?: Declared): FunctionValue => ({
  is: 'function',
  declared,
  shift: 0,
  via,
});

const isCode = ({ declaration }: Declared) => isAccessor(declaration);

export const isAccess = ({ kind, mode, text }: FlowNode) =>
  (kind === 'member' ? mode !== 'implicit' : kind === 'store' && mode === 'member') && text !== undefined;

export async function followAccess(flow: Flow, access: FlowNode, listener: AccessListener): Promise<void> {
  const { text = '', owner, mode, kind } = access;
  const name = owner.nameOf(access);
  const meaning = name && (await flow.analysis.resolver.meaningOf(owner.parsed, name));
  if (meaning && meaning.is !== 'unknown' && meaning.is !== 'declared') return;
  for (const hook of name && meaning ? await hooksAt(flow, access, name, meaning) : [])
    listener.runs(functionFor(hook), { sure: true, step: stepAt(access, 'implicit') });
  if (mode !== 'unpacked' && name?.role === 'call') return;
  for (const property of await installedAs(flow, owner.parsed, text)) {
    if (property.isSetter !== (kind === 'store')) continue;
    const step = stepAt(property.at, 'installed', text);
    whenOn(flow, property, access, (sure) =>
      flow
        .values(property.accessor)
        .each(({ value }) => value.is === 'function' && listener.runs(value, { sure, step })),
    );
  }
  await followProperties(flow, access, meaning?.is === 'declared', listener);
}

/** The methods by which a written type, or the value of its field, takes part in each access. */
async function hooksAt(flow: Flow, { owner, kind }: FlowNode, name: Name, meaning: Meaning): Promise<Declared[]> {
  const { resolver } = flow.analysis;
  const { read, write, missing, readOfField, writeOfField } = owner.rules.special ?? {};
  if (read === undefined || !name.receiver || name.receiver.name.keyword === 'super') return [];
  const typesOf = (value: Meaning) => declarationsOf(value).filter(({ declaration }) => isType(declaration.kind));
  const isWrite = kind === 'store';
  const found: Declared[] = [];
  const isOnClass = name.receiver.calls === 0 && typesOf(await resolver.meaningOf(owner.parsed, name.receiver.name))[0];
  for (const type of isOnClass ? [] : typesOf(await resolver.valueOf(owner.parsed, name.receiver, new LookupPath()))) {
    found.push(...(await methodsOf(flow, type, isWrite ? write : read)));
    if (!isWrite && meaning.is === 'unknown') found.push(...(await methodsOf(flow, type, missing)));
  }
  for (const { file, declaration } of declarationsOf(meaning)) {
    const { value, scope, traits } = declaration;
    if (!isData(declaration.kind) || scope.kind !== 'class' || traits.includes('member') || !value?.calls) continue;
    for (const type of typesOf(await resolver.valueOf(file, value, new LookupPath())))
      found.push(...(await methodsOf(flow, type, isWrite ? writeOfField : readOfField)));
  }
  return found;
}

/** With `isTyped`, the property that the name means is known already. */
async function followProperties(flow: Flow, access: FlowNode, isTyped: boolean, listener: AccessListener) {
  const { text = '', owner } = access;
  const accessors = await flow.lookups.accessors(owner.parsed, text);
  if (accessors.length === 0) return;
  flow.values(access.inputs[0]).each(async (fact) => {
    const { value } = fact;
    if (value.is === 'instance') {
      const type = { is: 'declared' as const, all: [value.type] };
      const own = declarationsOf(await flow.analysis.resolver.members.of(type, text, owner.parsed, new LookupPath()));
      if (!isTyped) for (const one of own.filter(isCode)) listener.runs(functionFor(one), fact);
      for (const one of value.isExact ? [] : await membersBelow(flow, value.type, text, own))
        if (isCode(one)) listener.runs(functionFor(one, own[0]), fact);
    } else if (isOpen(value) && !isBesideKnown(value) && !isTyped) {
      listener.isUndecided();
      if (accessors.length <= MOST_NAMESAKES)
        for (const one of accessors) listener.runs(functionFor(one), { ...fact, sure: false });
    }
  });
}
