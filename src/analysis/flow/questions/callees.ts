import { uniqueBy } from '../../../base/collections.js';
import { isSpread } from '../../../syntax/flow/nodes.js';
import type { FlowFile, FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import type { Span } from '../../../workspace/text/source-file.js';
import type { Analysis } from '../../core/analysis.js';
import { addUnresolved, isImplicit, isOptional } from '../calls.js';
import { hooksOf } from '../implicit/class-hooks.js';
import { isOverridden } from '../contents.js';
import type { Facts } from '../context.js';
import { FlowSearch } from '../flow.js';
import { identityOf, isNull, type Fact, type FunctionValue, type TypeValue } from '../value.js';
import { followAccess, isAccess } from './accesses.js';
import { declaringCall, handedAt, siteOf, stepOfCall, type IndirectCall } from './callers.js';
import { worthShowing } from './guesses.js';
import { addMakers, addMixedIn, addReplacements } from './stand-ins.js';

// The question of what a piece of code calls without naming it.

export interface IndirectCallee extends IndirectCall {
  callee: FunctionValue | TypeValue;
}

/**
 * What names and types have said about a call already.
 * - `project`: it runs the functions that its name means. Only a decorator can add to those.
 * - `library`: it runs none of the project's, but may be given some.
 * - `open`: nothing is known, or the name means a variable.
 */
export type Settled = 'project' | 'library' | 'open';

export interface IndirectCallees {
  calls: IndirectCallee[];
  /** For each open call, by where its callee ends: whether all that it can run is known. */
  decided: Map<number, boolean>;
  /** The open calls that may run something else too. */
  undecided: Span[];
}

/** Long code needs this much for its own expressions alone. */
const STEPS_PER_NODE = 2;

export interface Code {
  file: FlowFile;
  nodes: readonly FlowNode[];
  /** The classes that it declares. */
  classes: readonly Declared[];
  settled: (call: FlowNode) => Settled;
}

/** The share of the budget for what no code spells out. It has its own search, so that it cannot starve the written calls. */
const IMPLICIT_SHARE = 1 / 4;

/** With `isThorough`, it also searches for what replaces the methods that the code calls. */
export async function indirectCallees(analysis: Analysis, code: Code, steps: number, isThorough: boolean) {
  const { file, nodes, classes } = code;
  const searchFor = (share: number) => new FlowSearch(analysis, steps * share + nodes.length * STEPS_PER_NODE);
  const [written, implicit] = [searchFor(1 - IMPLICIT_SHARE), searchFor(IMPLICIT_SHARE)];
  const found: IndirectCallees = { calls: [], decided: new Map(), undecided: [] };
  const isUndefined = async ({ mode, inputs: [callee] }: FlowNode) =>
    mode === 'implicit' &&
    !(await implicit.lookups.namesakes(file.parsed, callee?.text ?? '')).some(
      (one) => !file.rules.implicitHeads || isImplicit(one),
    );
  const calls: FlowNode[] = [];
  for (const node of nodes)
    if (node.kind === 'call' && !(await isOverridden(written, node)) && !(await isUndefined(node))) calls.push(node);
  for (const access of nodes.filter(isAccess)) addAccessed(implicit, access, found);
  for (const type of classes)
    for (const declared of await hooksOf(implicit, type))
      found.calls.push({ ...declaringCall(type), callee: { is: 'function', declared, shift: 0 } });
  await followCalls(
    implicit,
    calls.filter((call) => call.mode === 'implicit' && !file.isInert(call)),
    code,
    found,
  );
  const spare = isThorough ? searchFor(IMPLICIT_SHARE) : undefined;
  await followCalls(
    written,
    calls.filter(({ mode }) => mode !== 'implicit'),
    code,
    found,
    spare,
  );
  return found;
}

/** `spare` is a search with a budget of its own, for the methods of a name and for their replacements. */
async function followCalls(
  search: FlowSearch,
  calls: readonly FlowNode[],
  code: Code,
  found: IndirectCallees,
  spare?: FlowSearch,
) {
  const { nodes, settled } = code;
  const add = (call: FlowNode, { value, sure, step }: Fact, how = stepOfCall(call, step)) => {
    if (value.is === 'function' || (value.is === 'class' && call.mode !== 'literal'))
      found.calls.push({ callee: value, site: siteOf(call), sure, step: how, isDecorator: call.mode === 'decorator' });
  };
  const followed = calls.filter((call) => settled(call) !== 'library');
  const makers = new Map(followed.map((call) => [call, makersOf(search, call)]));
  await search.finish();
  const extras = new Map(followed.map((call) => [call, spare && extrasOf(spare, search, call, settled(call))]));
  await spare?.finish();

  const modelled = new Set(nodes.map(({ effectOf }) => effectOf));
  for (const call of calls) {
    const state = settled(call);
    const facts = state === 'library' ? [] : search.callees(call).items;
    const { byName, replacements } = extras.get(call) ?? {};
    const known = new Set(facts.filter(({ sure }) => sure).map(({ value }) => identityOf(value)));
    const guesses = uniqueBy([...facts, ...(byName?.items ?? [])], ({ value }) => identityOf(value)).filter(
      ({ sure, value }) => !sure && !known.has(identityOf(value)),
    );
    const shown = state !== 'open' || call.mode === 'modelled' ? [] : await worthShowing(search, call, guesses);
    const isNew = ({ value }: Fact) => state === 'open' || (value.is === 'function' && value.isWrapper === true);
    for (const fact of [...facts.filter(({ sure }) => sure), ...shown]) if (isNew(fact)) add(call, fact);
    const has = (is: Fact['value']['is']) => facts.some(({ value }) => value.is === is && !isNull(value));
    // Code that calls a variable expects it to have a value, so finding none means that one was missed.
    const isValueless =
      facts.every(({ value }) => isNull(value)) && call.mode !== 'implicit' && !modelled.has(siteOf(call).end);
    const isOpenEnded = isValueless || has('unknown') || shown.length < guesses.length;
    if (state === 'open' && call.effectOf === undefined && call.mode !== 'implicit')
      found.decided.set(siteOf(call).end, !isOpenEnded);
    const others = makers.get(call)?.items ?? [];
    for (const fact of [...others, ...(replacements?.items ?? [])]) if (fact.value.is === 'function') add(call, fact);
    const lacksMakers = others.some(({ value }) => value.is === 'unknown');
    if (lacksMakers || (state === 'open' && !isOptional(call) && isOpenEnded)) found.undecided.push(siteOf(call));
    if ((state === 'library' || has('plain')) && call.mode !== 'modelled' && call.mode !== 'implicit')
      for (const [index, argument] of call.inputs.entries())
        if (index > 0 && !isSpread(call.labels?.[index - 1]))
          addHanded(search, argument, (fact) => add(call, fact, handedAt(call)));
  }
  await search.finish();
}

function makersOf(search: FlowSearch, call: FlowNode): Facts {
  const into = search.newCell();
  search.callees(call).each(({ value, sure }) => {
    if (sure && value.is === 'class') search.solver.beforeIdle(() => addMakers(search, into, call, value));
  });
  return into;
}

/** For the call of a member: what replaces its methods, and the guesses for which the first search had no steps left. */
function extrasOf(spare: FlowSearch, first: FlowSearch, call: FlowNode, state: Settled) {
  const [callee] = call.inputs;
  if (callee?.kind !== 'member' || call.mode === 'modelled') return undefined;
  const [byName, replacements] = [spare.newCell(), spare.newCell()];
  if (state === 'project' && call.owner.parsed.language.resolution.linearized) addMixedIn(spare, replacements, callee);
  for (const { value, sure } of first.callees(call).items) {
    const method = sure && value.is === 'function' && !value.via ? value.declared : undefined;
    if (method && method.declaration.name.text === callee.text)
      spare.solver.later(() => addReplacements(spare, replacements, method));
    if (value.is === 'unknown' && state === 'open' && first.solver.isSpent)
      spare.solver.later(() => addUnresolved(spare, byName, callee, value));
  }
  return { byName, replacements };
}

function addAccessed(search: FlowSearch, access: FlowNode, found: IndirectCallees): void {
  const site = { file: access.file, start: access.start, end: access.end };
  search.solver.later(() =>
    followAccess(search, access, {
      runs: (callee, { sure, step }) => found.calls.push({ callee, site, sure, step, isDecorator: false }),
      isUndecided: () => found.undecided.push(site),
    }),
  );
}

/** The functions that an argument is, or holds as it is written. */
function addHanded(search: FlowSearch, argument: FlowNode, add: (fact: Fact) => void): void {
  if (argument.kind === 'collection') for (const item of argument.inputs) addHanded(search, item, add);
  else if (argument.kind !== 'plain' && argument.kind !== 'text')
    search
      .values(argument)
      .each((fact) => fact.value.is === 'function' && fact.sure && !fact.value.isWrapper && add(fact));
}
