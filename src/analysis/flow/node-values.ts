import { isCallable, isType } from '../../protocol/kinds.js';
import { nearestScope } from '../../syntax/extract/scopes.js';
import { isMember, type Name } from '../../syntax/facts.js';
import { HOLE, isResultKey } from '../../syntax/flow/nodes.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../syntax/resolve/meaning.js';
import { addPassed, addResultsOfCall } from './calls.js';
import { isOverridden, keyRead, mayHold } from './contents.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import { leaving } from './crossings.js';
import { addDeclared, addFunction, addMeaning, addWrittenType, typeOwning } from './declared-values.js';
import { keysFitting } from './members.js';
import { stepAt } from './step.js';
import {
  both,
  carried,
  FOREIGN,
  functionAt,
  isBesideKnown,
  isNull,
  isOpen,
  NULL,
  PLAIN,
  UNKNOWN,
  type Fact,
} from './value.js';

// What each kind of node can be. The search runs backward from a node, to the places that make its values.

/** Each further argument that a function is given makes a new value, so a loop would never end. */
export const MAX_SHIFT = 4;

export async function addValues(flow: Flow, into: Facts, node: FlowNode): Promise<void> {
  if (node.effectOf !== undefined && (await isOverridden(flow, node))) return;
  const { parsed } = node.owner;
  switch (node.kind) {
    case 'text': {
      put(into, { is: 'text', node });
      return;
    }
    case 'collection':
      if (node.mode !== 'joined') {
        put(into, { is: 'collection', node });
        return;
      }
      for (const operand of node.inputs)
        flow.values(operand).each(({ value }) => {
          if (value.is === 'collection') put(into, { is: 'collection', node });
          else if (value.is !== 'instance') put(into, isOpen(value) ? value : PLAIN);
        });
      return;
    case 'function': {
      put(into, functionAt(node));
      return;
    }
    case 'module': {
      put(into, { is: 'module', meaning: { is: 'module', files: [parsed.path] }, from: parsed });
      return;
    }
    case 'either': {
      node.inputs.forEach((option) => pipe(flow.values(option), into));
      return;
    }
    case 'name':
      return addNamed(flow, into, node);
    case 'member':
      return addMember(flow, into, node);
    case 'element': {
      flow.values(node.inputs[0]).each((holder) => addElement(flow, into, node, holder));
      return;
    }
    case 'parameter': {
      if (node.mode) put(into, { is: 'collection', node });
      else await addPassed(flow, into, node);
      return;
    }
    case 'call': {
      addResultsOfCall(flow, into, node);
      return;
    }
    case 'bound': {
      flow.values(node.inputs[0]).each((fact) => {
        const { value } = fact;
        const shift = value.is === 'function' ? Math.min(value.shift + positionalCount(node), MAX_SHIFT) : 0;
        put(into, value.is === 'function' ? { ...value, shift } : value, fact);
      });
      return;
    }
    default: {
      put(into, PLAIN);
      return;
    }
  }
}

export const positionalCount = ({ inputs, labels }: FlowNode) =>
  inputs.slice(1).filter((_, index) => (labels?.[index] ?? null) === null).length;

async function addNamed(flow: Flow, into: Facts, node: FlowNode): Promise<void> {
  const { resolver } = flow.analysis;
  const { parsed } = node.owner;
  const written = node.owner.nameOf(node);
  if (!written) {
    put(into, UNKNOWN);
    return;
  }
  const name = node.mode === 'bare' ? { ...written, receiver: undefined } : written;
  if (name.keyword === 'self' || name.keyword === 'super') return addSelf(flow, into, node, name);
  if (await addWrittenType(flow, into, parsed, name.narrowed)) return;
  const meaning = await resolver.meaningOf(parsed, name);
  const members = declarationsOf(meaning).filter(({ declaration }) => isMember(declaration));
  const isInBody = (one: Declared) =>
    name.scope === one.declaration.scope || one.declaration.traits.includes('parameter');
  // In some languages a bare name can mean a member of the instance.
  if (members.length > 0 && !members.some(isInBody)) {
    await addDeclaredMembers(flow, into, members, node, name);
    return;
  }
  if (meaning.is !== 'unknown') return addMeaning(flow, into, meaning, parsed, node);
  const scope = nearestScope(name.scope, ({ bindings }) => bindings?.has(name.text) === true);
  const entry = scope.bindings?.get(name.text)?.find((binding) => binding.is === 'import');
  // A function that nothing in the project declares is a library's.
  const isFree = !entry && name.role === 'call' && name.receiver === undefined && /^\w/.test(name.text);
  if (isFree && (await flow.analysis.project.declaring(parsed.language.family, name.text)).length === 0) {
    put(into, PLAIN);
    return;
  }
  const module = entry?.source === undefined ? undefined : await resolver.modules.named(parsed, entry.source);
  if (module?.is !== 'module' || entry?.imported === undefined) {
    put(into, UNKNOWN);
    return;
  }
  pipe(flow.member({ is: 'module', meaning: module, from: parsed }, entry.imported), into);
}

/** A function that is written into a value has that value as its instance. */
async function addSelf(flow: Flow, into: Facts, { owner }: FlowNode, name: Name): Promise<void> {
  const scope = nearestScope(
    name.scope,
    ({ kind, transparent, receiver }) => kind === 'function' && (!transparent || receiver !== undefined),
  );
  const method = scope.kind === 'function' && name.keyword === 'self' ? owner.functionAround(scope.start) : undefined;
  for (const [consumer, index] of method?.consumers ?? []) {
    if (consumer.kind === 'collection' && consumer.mode === 'record') {
      put(into, { is: 'collection', node: consumer });
      return;
    }
    if (consumer.kind === 'store' && index === 1) {
      pipe(flow.values(consumer.inputs[0]), into);
      return;
    }
  }
  // The code has said that this is not, or not only, an instance of the class around it.
  if (name.narrowed !== undefined) {
    if (!(await addWrittenType(flow, into, owner.parsed, name.narrowed))) put(into, UNKNOWN);
    return;
  }
  const types = declarationsOf(await flow.analysis.resolver.meaningOf(owner.parsed, name));
  const isMaker = scope.declaration !== undefined && types.length === 0 && !isMember(scope.declaration);
  // A plain function has an instance of its own when it is called with `new`.
  if (isMaker && scope.declaration && /^\p{Lu}/u.test(scope.declaration.name.text)) {
    put(into, { is: 'instance', type: { file: owner.parsed, declaration: scope.declaration }, isExact: false });
    return;
  }
  for (const type of types) put(into, { is: 'instance', type, isExact: name.keyword === 'super' });
  if (types.length === 0) put(into, UNKNOWN);
}

async function addMember(flow: Flow, into: Facts, node: FlowNode): Promise<void> {
  const { parsed } = node.owner;
  const { text = '', mode } = node;
  // Most projects define few operators, which spares a look at the operand.
  if (mode === 'implicit' && (await flow.lookups.namesakes(parsed, text)).length === 0) {
    put(into, PLAIN);
    return;
  }
  const name = mode ? undefined : node.owner.nameOf(node);
  const meaning = name && (await flow.analysis.resolver.meaningOf(parsed, name));
  const found = declarationsOf(meaning);
  if (name && meaning && meaning.is !== 'unknown' && meaning.is !== 'external') {
    if (!found.some(({ declaration }) => isMember(declaration))) return addMeaning(flow, into, meaning, parsed);
    if (await addDeclaredMembers(flow, into, found, node, name)) return;
  }
  flow.values(node.inputs[0]).each((holder) => {
    const { value } = holder;
    // A library's own members may hold the project's values, but its methods are its own.
    const ofLibrary = name?.role === 'call' ? PLAIN : FOREIGN;
    // What is known of the receiver's type holds for whatever else it may be.
    if (isNull(value)) into.add(holder);
    else if (isOpen(value) && !isBesideKnown(value) && meaning && meaning.is !== 'unknown')
      put(into, meaning.is === 'external' ? ofLibrary : FOREIGN);
    else if (mode === 'implicit' && value.is !== 'instance') put(into, isOpen(value) ? value : PLAIN);
    else if (value.is === 'plain' && meaning?.is === 'external') put(into, ofLibrary);
    else pipe(flow.member(value, text), into, value.is === 'instance' ? both(holder, leaving(node)) : holder);
  });
}

/** Members that the resolver has found. Returns whether they say all, which those of an interface or a literal do not. */
async function addDeclaredMembers(flow: Flow, into: Facts, members: readonly Declared[], node: FlowNode, name: Name) {
  const { resolver } = flow.analysis;
  const { parsed } = node.owner;
  const { receiver } = name;
  const isClass = ({ declaration }: Declared) => isType(declaration.kind);
  const types = declarationsOf(await resolver.valueOf(parsed, receiver, new LookupPath())).filter(isClass);
  const named =
    receiver && !receiver.name.keyword ? declarationsOf(await resolver.meaningOf(parsed, receiver.name)) : [];
  const namesClass =
    named.length > 0 && named.every(({ declaration: { kind } }) => kind === 'class' || kind === 'struct');
  const is = namesClass && receiver?.calls === 0 ? 'class' : 'instance';
  let isWhole = true;
  for (const member of members) {
    const owner = await typeOwning(flow, member);
    isWhole &&= owner !== undefined && owner.declaration.kind !== 'interface';
    if (receiver?.name.keyword === 'super' && isCallable(member.declaration.kind))
      await addFunction(flow, into, member);
    else if (!owner) await addDeclared(flow, into, member);
    else
      for (const type of types.length > 0 ? types : [owner])
        pipe(flow.member({ is, type, isExact: namesClass }, name.text), into, leaving(node));
  }
  return isWhole;
}

async function addElement(flow: Flow, into: Facts, node: FlowNode, holder: Fact): Promise<void> {
  const { value } = holder;
  const { mode, text, inputs } = node;
  if (value.is === 'collection') {
    const isMethod = mode === 'method' && value.node.mode === 'record';
    const isNamed = mode === 'member' && text !== undefined && value.node.mode === 'record';
    if (!isMethod && mayHold(value, node))
      pipe(isNamed ? flow.member(value, text) : flow.contents(value, keyRead(node)), into, carried(holder));
  } else if (isOpen(value))
    put(into, value.is === 'foreign' ? FOREIGN : mode === 'member' && !isBesideKnown(value) ? UNKNOWN : value);
  else if (isNull(value)) into.add(holder);
  else if (isResultKey(text)) put(into, NULL);
  else if (value.is === 'plain' || value.is === 'text')
    put(into, mode === 'member' || value.is === 'text' ? PLAIN : FOREIGN);
  else if (mode === 'member') {
    const keys = flow.values(inputs[1]);
    keys.each((key) => addComputed(flow, into, holder, key));
    // A name without any value has one from a place that the search has missed.
    flow.solver.atLast(() => keys.items.length > 0 || put(into, UNKNOWN));
  }
  // Iterating a map gives pairs, which stand here as their values alone.
  else if (value.is === 'function' && !mode) into.add(holder);
  else if (mode !== 'method' && value.is === 'instance') {
    const { special } = node.owner.rules;
    const method = mode === 'each' ? special?.iterate : special?.get;
    const type = { is: 'declared' as const, all: [value.type] };
    const own = method && (await flow.analysis.resolver.members.of(type, method, value.type.file, new LookupPath()));
    if (!own || own.is !== 'declared') put(into, FOREIGN);
  }
}

/** A member whose name is put together is any that fits. */
async function addComputed(flow: Flow, into: Facts, holder: Fact, { value: key }: Fact): Promise<void> {
  if (key.is === 'outside') {
    put(into, key);
    return;
  }
  const pattern = key.is === 'text' ? (key.node.text ?? '') : HOLE;
  const names = pattern.includes(HOLE) ? await keysFitting(flow, holder.value, pattern) : [pattern];
  if (!names || key.is !== 'text') {
    put(into, UNKNOWN);
    return;
  }
  const step = stepAt(key.node, 'named', pattern.replaceAll(HOLE, '…'));
  for (const name of names)
    flow.member(holder.value, name).each((fact) => {
      // Other classes have members that fit, too.
      if (!isOpen(fact.value) || names.length === 1) put(into, fact.value, { ...both(fact, holder), step });
    });
}
