// The parts of the flow analysis call each other, because values, calls and members all depend on one another. They do so
// through this interface, so that the imports have no cycle.
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import type { Use as NameUse } from '../../syntax/resolve/meaning.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import type { Lookups } from './lookups.js';
import type { Cell, Solver } from './solver.js';
import { both, SURE, type CollectionValue, type Evidence, type Fact, type Use, type Value } from './value.js';

export type Facts = Cell<Fact>;

/** What a caller has found out already about the names of a function or class. */
export interface KnownNames {
  /** The names to start from, in place of a search. */
  names: readonly NameUse[];
  /** Strings that may be looked up to give it. */
  strings: readonly Span[];
}

/** Each method starts its work at the first call, and gives a cell that fills as the solver runs. */
export interface Flow {
  readonly analysis: Analysis;
  readonly solver: Solver;
  readonly lookups: Lookups;
  /** Instances count as different if different calls make them, and a written type does not end the search for those. */
  readonly separatesInstances: boolean;
  /** What a node can be. */
  values(node: FlowNode | undefined): Facts;
  /** What a member of a value can be. */
  member(holder: Value, key: string): Facts;
  /** What a collection can hold under a key, or under any. */
  contents(holder: CollectionValue, key: string | undefined): Facts;
  /** What a call can run: functions, and classes, which it constructs. */
  callees(call: FlowNode): Facts;
  /** Where a value goes. */
  uses(value: Value): Cell<Use>;
  /** What a search of its own, which separates instances, finds for a node. */
  instancesApart(node: FlowNode): Promise<Fact[]>;
}

export function put(into: Facts, value: Value, { sure, step, crossings }: Evidence = SURE): void {
  const mayBeCalled = value.is === 'function' || value.is === 'collection';
  into.add({ value, sure, step, crossings: mayBeCalled ? crossings : undefined });
}

/** Makes all that one cell holds flow into another. */
export const pipe = (from: Facts, into: Facts, evidence: Evidence = SURE) =>
  from.each((fact) => (evidence === SURE ? into.add(fact) : put(into, fact.value, both(fact, evidence))));
