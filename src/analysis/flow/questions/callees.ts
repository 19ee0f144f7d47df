import { isAccessor } from '../../../syntax/facts.js';
import { isSpread } from '../../../syntax/flow/nodes.js';
import type { FlowFile, FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { declarationsOf, LookupPath } from '../../../syntax/resolve/meaning.js';
import type { Span } from '../../../workspace/text/source-file.js';
import type { Analysis } from '../../core/analysis.js';
import { handedAt, siteOf, stepOfCall, type IndirectCall } from './callers.js';
import { isImplicit, isOptional } from '../calls.js';
import { isOverridden } from '../contents.js';
import { FlowSearch } from '../flow.js';
import { membersBelow } from '../members.js';
import { identityOf, isBesideKnown, isOpen, type Fact, type FunctionValue, type TypeValue } from '../value.js';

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

/** A guess by name that gives more functions than this is of no use. */
const MOST_GUESSES = 3;

/** Long code needs this much for its own expressions alone. */
const STEPS_PER_NODE = 2;

/** `nodes` are those of the code in question. */
export async function indirectCallees(
  analysis: Analysis,
  file: FlowFile,
  nodes: readonly FlowNode[],
  settled: (call: FlowNode) => Settled,
  steps: number,
): Promise<IndirectCallees> {
  const search = new FlowSearch(analysis, steps + nodes.length * STEPS_PER_NODE);
  const found: IndirectCallees = { calls: [], decided: new Map(), undecided: [] };
  const add = (call: FlowNode, { value, sure, step }: Fact, how = stepOfCall(call, step)) => {
    if (value.is === 'function' || (value.is === 'class' && call.mode !== 'literal'))
      found.calls.push({ callee: value, site: siteOf(call), sure, step: how, isDecorator: call.mode === 'decorator' });
  };
  const calls: FlowNode[] = [];
  const isUndefined = async ({ mode, inputs: [callee] }: FlowNode) =>
    mode === 'implicit' &&
    !(await search.lookups.namesakes(file.parsed, callee?.text ?? '')).some(
      (one) => !file.rules.implicitHeads || isImplicit(one),
    );
  for (const node of nodes)
    if (node.kind === 'call' && !(await isOverridden(search, node)) && !(await isUndefined(node))) calls.push(node);
  for (const call of calls) if (settled(call) !== 'library') search.callees(call);
  const accesses = nodes.filter((node) => isAccess(file, node));
  for (const access of accesses) addAccessors(search, access, found);
  await search.finish();

  const modelled = new Set(nodes.map(({ effectOf }) => effectOf));
  for (const call of calls) {
    const state = settled(call);
    const facts = state === 'library' ? [] : search.callees(call).items;
    const guesses = facts.filter(({ sure }) => !sure);
    const isShown = ({ sure }: Fact) => sure || (guesses.length <= MOST_GUESSES && call.mode !== 'modelled');
    const isNew = ({ value }: Fact) => state === 'open' || (value.is === 'function' && value.isWrapper === true);
    for (const fact of facts) if (isShown(fact) && isNew(fact)) add(call, fact);
    const has = (is: Fact['value']['is']) => facts.some(({ value }) => value.is === is);
    const known = new Set(facts.filter(({ sure }) => sure).map(({ value }) => identityOf(value)));
    // Code that calls a variable expects it to have a value, so finding none means that one was missed.
    const isValueless = facts.length === 0 && call.mode !== 'implicit' && !modelled.has(siteOf(call).end);
    const isOpenEnded =
      isValueless || has('unknown') || !guesses.every((fact) => isShown(fact) || known.has(identityOf(fact.value)));
    if (state === 'open' && call.effectOf === undefined && call.mode !== 'implicit')
      found.decided.set(siteOf(call).end, !isOpenEnded);
    if (state === 'open' && !isOptional(call) && isOpenEnded) found.undecided.push(siteOf(call));
    if ((state === 'library' || has('plain')) && call.mode !== 'modelled' && call.mode !== 'implicit')
      for (const [index, argument] of call.inputs.entries())
        if (index > 0 && !isSpread(call.labels?.[index - 1]))
          addHanded(search, argument, (fact) => add(call, fact, handedAt(call)));
  }
  await search.finish();
  return found;
}

/** The functions that an argument is, or holds as it is written. */
function addHanded(search: FlowSearch, argument: FlowNode, add: (fact: Fact) => void): void {
  if (argument.kind === 'collection') for (const item of argument.inputs) addHanded(search, item, add);
  else if (argument.kind !== 'plain' && argument.kind !== 'text')
    search
      .values(argument)
      .each((fact) => fact.value.is === 'function' && fact.sure && !fact.value.isWrapper && add(fact));
}

const isAccess = (file: FlowFile, node: FlowNode) =>
  (node.kind === 'member' ? node.mode !== 'implicit' : node.kind === 'store' && node.mode === 'member') &&
  node.text !== undefined &&
  (node.mode === 'unpacked' || file.nameOf(node)?.role !== 'call');

/** Reading or writing a property runs its code. */
function addAccessors(search: FlowSearch, access: FlowNode, found: IndirectCallees): void {
  const { text = '', owner, file, start, end } = access;
  const site = { file, start, end };
  const isCode = ({ declaration }: Declared) => isAccessor(declaration);
  const add = (declared: Declared, { sure, step }: Fact, via?: Declared) =>
    found.calls.push({ callee: { is: 'function', declared, shift: 0, via }, site, sure, step, isDecorator: false });
  search.solver.later(async () => {
    const accessors = await search.lookups.accessors(owner.parsed, text);
    const name = owner.nameOf(access);
    const meaning =
      name && accessors.length > 0 ? await search.analysis.resolver.meaningOf(owner.parsed, name) : undefined;
    if (accessors.length === 0 || (meaning && meaning.is !== 'unknown' && meaning.is !== 'declared')) return;
    search.values(access.inputs[0]).each(async (fact) => {
      const { value } = fact;
      if (value.is === 'instance') {
        const type = { is: 'declared' as const, all: [value.type] };
        const own = declarationsOf(
          await search.analysis.resolver.members.of(type, text, owner.parsed, new LookupPath()),
        );
        if (meaning?.is !== 'declared') for (const one of own.filter(isCode)) add(one, fact);
        for (const one of value.isExact ? [] : await membersBelow(search, value.type, text, own))
          if (isCode(one)) add(one, fact, own[0]);
      } else if (isOpen(value) && !isBesideKnown(value) && meaning?.is !== 'declared') {
        found.undecided.push(site);
        if (accessors.length <= MOST_GUESSES) for (const one of accessors) add(one, { ...fact, sure: false });
      }
    });
  });
}
