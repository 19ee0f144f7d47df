import { dirname } from 'node:path';
import { flowRulesOf } from '../../syntax/flow/rules.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import type { Declared } from '../../syntax/parse/parsed-file.js';
import { allSupertypes, ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { basesOfBlock } from '../../syntax/resolve/types/overrides.js';
import { isWithin } from '../../workspace/paths.js';
import type { Analysis } from '../core/analysis.js';
import { symbolOf } from '../core/code-symbol.js';
import { conventionsOf, isTest, matchesConvention } from '../core/conventions.js';
import { isInjected, sharesFixtures } from '../navigate/implicit-uses.js';
import { addArguments, calleeName, handedBack, isBehindRest, parametersOf, type Wanted } from './arguments.js';
import { pipe, put, type Facts, type Flow } from './context.js';
import { throughCall, whenChecked } from './crossings.js';
import { addResults, converts, isDecorated, nodeOf } from './declared-values.js';
import { addByName, constructorsOf } from './members.js';
import { addTypesOfNested, isUntypedLiteral } from './implicit/nested-literals.js';
import { stepAt } from './step.js';
import {
  both,
  functionAt,
  isBesideKnown,
  isNull,
  isOpen,
  isPlaceholder,
  keyOf,
  OUTSIDE,
  PLAIN,
  UNKNOWN,
  type Fact,
  type FunctionValue,
  type Value,
} from './value.js';

// What a call runs, what it gives, and what a parameter gets.

/** Whether a call may run nothing of the project's without that being a gap: the callee need not be a function at all. */
export function isOptional({ mode, owner: { rules }, inputs: [callee] }: FlowNode): boolean {
  if (mode === 'implicit') return new RegExp(rules.everydayMethods ?? '^$').test(callee?.text ?? '');
  return mode === 'raise' || mode === 'callback' || mode === 'literal';
}

/** Fills the cell with functions and classes. `plain` stands for a library's function. */
export function addCallees(flow: Flow, into: Facts, call: FlowNode): void {
  const [callee] = call.inputs;
  const seen = new Set<string>();
  const add = async (fact: Fact): Promise<void> => {
    const { value } = fact;
    if (seen.has(keyOf(value) + String(fact.sure))) return;
    seen.add(keyOf(value) + String(fact.sure));
    if (value.is === 'class' || (value.is === 'instance' && (call.mode === 'new' || call.mode === 'literal'))) {
      put(into, { ...value, is: 'class' }, fact);
      for (const declared of await constructorsOf(flow, value.type))
        put(into, { is: 'function', declared, shift: 0 }, fact);
    } else if (call.mode === 'raise') return;
    else if (value.is === 'function') whenChecked(flow, fact, (sure) => put(into, value, { sure, step: fact.step }));
    else if (value.is === 'instance') {
      const method = call.owner.rules.special?.call;
      if (method !== undefined) flow.member(value, method).each((inner) => add({ ...inner, ...both(fact, inner) }));
      else if (value.type.declaration.kind === 'enum') put(into, PLAIN);
      else if (value.type.declaration.kind === 'struct' && !call.mode && !call.effectOf) put(into, UNKNOWN);
    } else if (value.is === 'foreign' && value.call) addWrapped(flow, into, value.call);
    else if (isOpen(value) && callee?.kind === 'member') await addUnresolved(flow, into, callee, value);
    else if (value.is === 'unknown' || value.is === 'outside') into.add(fact);
    else if (value.is === 'plain' || value.is === 'foreign') put(into, isNull(value) ? value : PLAIN);
    // A name that the project does not declare can be taken for a namespace.
    else if (value.is === 'module' && value.meaning.is === 'namespace') put(into, PLAIN);
    else if (call.owner.rules.textsAreCalled) put(into, UNKNOWN);
  };
  if (isUntypedLiteral(call) && call.owner.rules.nestedLiterals) return addTypesOfNested(flow, call, add);
  const values = flow.values(callee);
  values.each(add);
  // Code that calls a method expects a receiver, so finding none means that one was missed.
  if (callee?.kind === 'member' && !callee.mode && call.effectOf === undefined && call.mode !== 'modelled')
    flow.solver.atLast(() => {
      if (values.items.every(({ value }) => isPlaceholder(value)))
        flow.solver.later(() => add({ value: UNKNOWN, sure: true }));
    });
}

/** What a library gives back for a function, as a debouncer or a cache does, is taken to call that function. */
function addWrapped(flow: Flow, into: Facts, call: FlowNode): void {
  put(into, PLAIN);
  const step = stepAt(call, 'wrapped', calleeName(call));
  for (const argument of call.inputs.slice(1))
    flow.values(argument).each(({ value, sure }) => {
      if (value.is === 'function' && call.mode !== 'decorator') put(into, value, { sure, step });
    });
}

/** A member of an unknown value is a library's if the project has none of that name. */
export async function addUnresolved(flow: Flow, into: Facts, callee: FlowNode, value: Value) {
  const { owner, text = '', mode } = callee;
  if (mode === 'implicit' || isBesideKnown(value)) {
    put(into, value.is === 'outside' ? value : UNKNOWN);
    return;
  }
  const name = mode ? undefined : owner.nameOf(callee);
  const isTyped = name !== undefined && (await flow.analysis.resolver.meaningOf(owner.parsed, name)).is === 'declared';
  if (await addByName(flow, into, owner.parsed, text, isTyped)) put(into, UNKNOWN);
  else if (!isTyped) put(into, PLAIN);
}

export function addResultsOfCall(flow: Flow, into: Facts, call: FlowNode): void {
  flow.callees(call).each(async (fact) => {
    const { value } = fact;
    if (value.is === 'class') {
      const step = stepAt(call, 'made', value.type.declaration.name.text);
      put(into, { ...value, is: 'instance', site: call }, { sure: fact.sure, step });
      const [, converted] = converts(value.type) ? call.inputs : [];
      if (converted) pipe(flow.values(call.mode === 'literal' ? undefined : converted), into);
    } else if (value.is === 'function') {
      if (!fact.sure) put(into, UNKNOWN);
      else if (value.via) flow.solver.whenIdle(() => addResultsOf(flow, into, call, value));
      else if (!value.isWrapper) await addResultsOf(flow, into, call, value);
    } else if (value.is !== 'plain' || value.isNull) put(into, value);
    else if (call.mode !== 'modelled' && call.mode !== 'implicit') put(into, { is: 'foreign', call });
  });
}

async function addResultsOf(flow: Flow, into: Facts, call: FlowNode, callee: FunctionValue): Promise<void> {
  const { declared, shift } = callee;
  if (declared && isConstructing(declared)) return;
  if (flow.solver.isSpent) {
    put(into, UNKNOWN);
    return;
  }
  if (declared && call.mode === 'new') put(into, { is: 'instance', type: declared, isExact: true, site: call });
  const node = await nodeOf(flow, callee);
  await addResults(flow, into, callee, { sure: true, crossings: throughCall(call, false) }, async (returned) => {
    const source = await handedBack(flow, returned);
    const [written] = call.inputs;
    if (source === 'self') {
      const receiver = written?.kind === 'member' && shift === 0 ? written.inputs[0] : undefined;
      if (receiver) pipe(flow.values(receiver), into);
      return receiver !== undefined;
    }
    if (!source || !node || shift > 0) return false;
    const slot = { label: source.text, position: (source.position ?? 0) - parametersOf(node).skipped };
    addArguments(flow, into, { is: 'called', at: call, node: call, shift, sure: true }, slot, {
      kind: 'passed',
      name: calleeName(call),
    });
    return true;
  });
}

/** Whether the function runs when its class is called. */
export const isConstructing = ({ file, declaration: { kind, name } }: Declared) =>
  kind === 'constructor' || flowRulesOf(file.language).allocators?.includes(name.text) === true;

/** Whether the language or its library may call a method without naming it. */
export function isImplicit({ file, declaration }: Declared): boolean {
  const { implicitMethods, implicitHeads } = flowRulesOf(file.language);
  const { kind, name, scope, start } = declaration;
  if (
    !implicitMethods ||
    (kind !== 'method' && kind !== 'operator' && scope.kind !== 'file') ||
    !new RegExp(implicitMethods).test(name.text)
  )
    return false;
  const { text } = file.source;
  const heads = text.slice(scope.start, text.indexOf('{', scope.start) + 1) + text.slice(start, name.start);
  return implicitHeads === undefined || new RegExp(implicitHeads).test(heads);
}

/** Whether a method's type has a base from a library, which may call the method. */
export async function extendsLibrary(analysis: Analysis, method: Declared): Promise<boolean> {
  const { resolver } = analysis;
  const owner = method.declaration.kind === 'constructor' ? undefined : await ownerOf(resolver, method);
  const bases = (await basesOfBlock(resolver, method)) ?? (owner ? await allSupertypes(resolver, owner) : []);
  const passive = new RegExp(flowRulesOf(method.file.language).passiveBases ?? '^$');
  return bases.some(
    ({ meaning, type }) =>
      meaning.is !== 'declared' &&
      !passive.test(type.name.text) &&
      !matchesConvention(analysis, method.file.source, 'plainBases', type.name.text),
  );
}

/** Adds what callers pass for a parameter. For one that collects others, `key` picks among those. */
export async function addPassed(flow: Flow, into: Facts, parameter: FlowNode, key?: string): Promise<void> {
  const [node] = parameter.inputs;
  if (!node) return;
  const owner = functionAt(node);
  const { declared } = owner;
  if (declared && (await addInjected(flow, into, declared, parameter))) return;
  if (declared && (isImplicit(declared) || declared.declaration.kind === 'property')) {
    put(into, UNKNOWN);
    return;
  }
  if (declared?.declaration.local === false)
    put(into, (await extendsLibrary(flow.analysis, declared)) ? UNKNOWN : OUTSIDE);
  const { parameters, skipped } = parametersOf(node);
  const position = (parameter.position ?? 0) - skipped;
  let wanted: Wanted = { label: parameter.text, position: isBehindRest(parameter, parameters) ? undefined : position };
  if (parameter.mode === 'rest') wanted = key === undefined ? { from: position } : { position: position + Number(key) };
  if (parameter.mode === 'keywords')
    wanted = key === undefined ? { except: parameters.map(({ text }) => text) } : { label: key };
  const how = { kind: 'passed', name: declared?.declaration.name.text } as const;
  const uses = flow.uses(owner);
  flow.solver.atLast(() => uses.items.some(({ is }) => is === 'called') || put(into, { is: 'outside', isAlone: true }));
  uses.each((use) => {
    if (use.is === 'called') addArguments(flow, into, use, wanted, how);
    else if (use.is === 'handed' || use.is === 'lost') put(into, UNKNOWN);
  });
}

/** A test or a fixture gets the results of the fixtures that its parameters name. Returns whether it is one of those. */
async function addInjected(flow: Flow, into: Facts, taker: Declared, { text }: FlowNode): Promise<boolean> {
  const { analysis } = flow;
  const symbol = symbolOf(taker);
  if (text === undefined || conventionsOf(analysis, symbol.file).injected === undefined) return false;
  if (!isTest(analysis, symbol) && !(isDecorated(taker) && isInjected(analysis, symbol))) return false;
  const files = await analysis.project.declaring(taker.file.language.family, text);
  const fixtures = files
    .filter(({ path }) => isWithin(dirname(path), taker.file.path))
    .flatMap((file) => file.declared(text).map((declaration) => ({ file, declaration })))
    .filter((one) => one.declaration !== taker.declaration && isInjected(analysis, symbolOf(one)));
  const own = fixtures.filter(({ file }) => file === taker.file);
  const chosen = own.length > 0 ? own : fixtures.filter(({ file }) => sharesFixtures(analysis, file.source));
  if (chosen.length === 0) put(into, UNKNOWN);
  for (const declared of chosen) {
    const node = await nodeOf(flow, { is: 'function', declared, shift: 0 });
    if (!node) put(into, UNKNOWN);
    for (const [returned] of node?.consumers.filter(([one]) => one.kind === 'return') ?? []) {
      const [, value] = returned.inputs;
      // A fixture that yields gives what it yields.
      const isYielded = value?.kind === 'collection' && value.start === returned.start;
      pipe(isYielded ? flow.contents({ is: 'collection', node: value }, undefined) : flow.values(value), into);
    }
  }
  return true;
}
