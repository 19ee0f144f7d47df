import { isType } from '../../../protocol/kinds.js';
import type { Use as NameUse } from '../../../syntax/resolve/meaning.js';
import { flowRulesOf } from '../../../syntax/flow/rules.js';
import type { FlowNode } from '../../../syntax/parse/flow-file.js';
import type { Declared } from '../../../syntax/parse/parsed-file.js';
import { textOf, type Span } from '../../../workspace/text/source-file.js';
import type { Analysis } from '../../core/analysis.js';
import { symbolOf } from '../../core/code-symbol.js';
import { calleeName } from '../arguments.js';
import { classesRunning, headOf } from '../implicit/class-hooks.js';
import type { KnownNames } from '../context.js';
import { typeOwning } from '../declared-values.js';
import { FlowSearch } from '../flow.js';
import type { Cell } from '../solver.js';
import { stepAt, type Step } from '../step.js';
import { ownWrites } from '../variables.js';
import { functionAt, type Evidence, type Use, type Value } from '../value.js';

// The question of who calls a function without naming it.

/** A call that the flow of values shows. */
export interface IndirectCall extends Evidence {
  site: Span;
  /** It runs where the declaration that holds it is made, as a decorator's does. */
  isDecorator: boolean;
}

export interface IndirectCallers {
  calls: IndirectCall[];
  /** The places from which nobody can tell where the function goes. */
  lost: Span[];
  /** The places that give it to a library, which are among the calls too. */
  handed: Span[];
}

/** The name by which a call is made, or else its whole callee. */
export function siteOf(call: FlowNode): Span {
  const [callee = call] = call.kind === 'store' || call.kind === 'member' || call.kind === 'element' ? [] : call.inputs;
  const isWritten = call.mode !== 'callback' && callee.kind !== 'plain';
  const { file, start, end } = isWritten ? callee : (call.owner.readAt(call.effectOf ?? -1) ?? call);
  return { file, start, end: Math.min(end, file.lineEnd(file.lineOf(start))) };
}

export const handedAt = (node: FlowNode): Step =>
  stepAt(node, 'handed', node.kind === 'store' ? (node.text ?? 'a library') : calleeName(node));

/** How a call arises, where the way of the value says nothing. */
export function stepOfCall(call: FlowNode, step: Step | undefined): Step | undefined {
  if (call.mode === 'callback') return stepAt(call, 'handed', textOf(siteOf(call)));
  if (call.mode === 'implicit') return stepAt(call, 'implicit');
  if (call.mode === 'decorator') return step ?? stepAt(call, 'decorator');
  return step ?? (call.mode === 'raise' ? stepAt(call, 'raised') : undefined);
}

/** The call that the declaration of a class makes. */
export function declaringCall(type: Declared): IndirectCall {
  const site = headOf(type);
  return { site, sure: true, step: stepAt(site, 'declared', type.declaration.name.text), isDecorator: true };
}

/** The uses that a search has found. If it was cut short, the value is lost where it was last seen. */
function usesFound({ solver }: FlowSearch, { items }: Cell<Use>, origin: Span): Use[] {
  return solver.wasCutShort ? [...items, { is: 'lost', at: items.at(-1)?.at ?? origin, sure: true, shift: 0 }] : items;
}

function collect(uses: readonly Use[]): IndirectCallers {
  const calls = uses.flatMap(({ is, node, sure, step }): IndirectCall[] => {
    if (!node || !(is === 'handed' || is === 'accessed' || (is === 'called' && node.kind === 'call'))) return [];
    const how = is === 'handed' ? handedAt(node) : stepOfCall(node, step);
    return [{ site: siteOf(node), sure, step: how, isDecorator: node.mode === 'decorator' }];
  });
  const places = (kind: Use['is']) => uses.filter(({ is }) => is === kind).map(({ at }) => at);
  // Where it is certainly lost, the places that only a matching name leads to add nothing.
  const surelyLost = uses.filter(({ is, sure }) => is === 'lost' && sure).map(({ at }) => at);
  return { calls, lost: surelyLost.length > 0 ? surelyLost : places('lost'), handed: places('handed') };
}

/** `known` has the names of the function or class that are no plain calls. */
export async function indirectCallers(analysis: Analysis, declared: Declared, known: KnownNames, steps: number) {
  const isClass = isType(declared.declaration.kind);
  if (isClass && !flowRulesOf(declared.file.language).classesAreValues) return collect([]);
  const value: Value = isClass
    ? { is: 'class', type: declared, isExact: true }
    : { is: 'function', declared, shift: 0 };
  const search = new FlowSearch(analysis, steps);
  const owner = isClass ? undefined : await typeOwning(search, declared);
  const classes = owner ? await classesRunning(search, declared, owner) : [];
  const uses = search.follow(value, known);
  await search.finish();
  // A library is given classes mostly to test values against them.
  const found = collect(
    usesFound(search, uses, symbolOf(declared)).map((use) =>
      isClass && use.is === 'handed' ? { ...use, sure: false } : use,
    ),
  );
  if (!classes) found.lost.push(symbolOf(declared).nameSpan);
  return { ...found, calls: [...found.calls, ...(classes ?? []).map(declaringCall)] };
}

/** The same for the functions without a name that a variable or a field is given, and for a library's wrappers in it. */
export async function callersOfHeld(analysis: Analysis, variable: Declared, steps: number) {
  const search = new FlowSearch(analysis, steps);
  const file = await search.lookups.flowOf(variable.file);
  const found: Cell<Use>[] = [];
  for (const { inputs, start } of file ? (await ownWrites(search, variable, file)).writes : [])
    search.values(inputs.at(-1)).each(({ value }) => {
      const isWrittenHere = (node?: FlowNode) => node?.owner === file && node !== undefined && node.start >= start;
      const isWrapper =
        value.is === 'foreign' && value.call?.inputs.slice(1).some(({ kind }) => kind === 'function') === true;
      if (value.is === 'function' ? !value.declared && isWrittenHere(value.node) : isWrapper)
        found.push(search.uses(value));
    });
  await search.finish();
  return collect(found.flatMap((uses) => usesFound(search, uses, symbolOf(variable))));
}

/** The same for a function that has no name. */
export async function callersOfAnonymous(analysis: Analysis, node: FlowNode, steps: number) {
  const search = new FlowSearch(analysis, steps);
  const value = functionAt(node);
  const names: NameUse[] = (value.declared && (await search.lookups.usesOf(value.declared))) ?? [];
  const uses = search.follow(value, { names, strings: [] });
  await search.finish();
  return collect(usesFound(search, uses, node));
}
