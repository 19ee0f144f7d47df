import { getOrCreate } from '../../base/collections.js';
import type { FlowNode } from '../../syntax/parse/flow-file.js';
import { spanKey } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { addCallees } from './calls.js';
import { addContents } from './contents.js';
import { put, type Facts, type Flow, type KnownNames } from './context.js';
import { Lookups } from './lookups.js';
import { addMembers } from './members.js';
import { addValues } from './node-values.js';
import { start } from './forward/origins.js';
import { Cell, Solver } from './solver.js';
import { Tracker } from './forward/tracker.js';
import { identityOf, keyOf, PLAIN, UNKNOWN, type CollectionValue, type Fact, type Use, type Value } from './value.js';

/** More values of a kind than this in one place say little, and would cost a step at each place that they go on to. */
const MOST_VALUES = { function: 400, class: 400, instance: 24, collection: 16, text: 12, module: 8, foreign: 4 };

/** The values of one place. Beyond its limit, the rest counts as unknown. */
class FactCell extends Cell<Fact> {
  private readonly byKind = new Map<string, Set<string>>();

  constructor(solver: Solver) {
    super(solver, ({ value, sure }) => (sure ? keyOf(value) : `${keyOf(value)}?`));
  }

  override add(fact: Fact): void {
    const { is } = fact.value;
    if (is === 'plain' || is === 'unknown' || is === 'outside') return super.add({ value: fact.value, sure: true });
    const known = getOrCreate(this.byKind, is, () => new Set<string>());
    const key = keyOf(fact.value);
    const isFull = this.solver.isSpent || (!known.has(key) && known.size >= MOST_VALUES[is]);
    if (!isFull) known.add(key);
    super.add(isFull ? { value: UNKNOWN, sure: true } : fact);
  }

  protected override toTell(): Iterable<Fact> {
    return this.solver.isSpent && this.size > 1 ? [{ value: UNKNOWN, sure: true }] : super.toTell();
  }
}

/**
 * One question about values, with a budget of its own. Nothing is computed ahead: each cell starts its search when it is
 * first asked for. Ask for cells, wait for `finish`, and then read them.
 */
export class FlowSearch implements Flow {
  readonly solver: Solver;
  readonly lookups: Lookups;
  private readonly cells = new Map<string | FlowNode | undefined, Facts>();
  private readonly tracked = new Map<string, Cell<Use>>();

  constructor(
    readonly analysis: Analysis,
    steps: number,
  ) {
    this.solver = new Solver(steps, analysis.deadline);
    this.lookups = new Lookups(analysis, this.solver);
  }

  values(node: FlowNode | undefined): Facts {
    if (node?.kind === 'plain') return this.cell('plain', (into) => put(into, PLAIN), 0);
    return this.cell(node, (into) => (node ? addValues(this, into, node) : put(into, UNKNOWN)));
  }

  member(holder: Value, key: string): Facts {
    const id = holder.is === 'foreign' ? holder.is : keyOf(holder);
    return this.cell(`member ${id} ${key}`, (into) => addMembers(this, into, holder, key));
  }

  contents(holder: CollectionValue, key: string | undefined): Facts {
    return this.cell(`contents ${holder.node.id} ${key ?? '\0'}`, (into) => addContents(this, into, holder, key));
  }

  callees(call: FlowNode): Facts {
    return this.cell(`callees ${call.id}`, (into) => addCallees(this, into, call));
  }

  uses(value: Value): Cell<Use> {
    return getOrCreate(this.tracked, identityOf(value), () => this.follow(value));
  }

  /** With `known`, it is the search for a symbol's own callers, which goes on through decorators. */
  follow(value: Value, known?: KnownNames): Cell<Use> {
    const keyOfUse = ({ is, at, node, index, shift, sure }: Use) =>
      `${is} ${node?.id ?? spanKey(at)} ${index} ${shift} ${sure}`;
    const uses = new Cell(this.solver, keyOfUse);
    const begin = () => start(new Tracker(this, value, uses, known !== undefined), known);
    if (value.is === 'collection' || value.is === 'text') this.solver.later(begin);
    else this.solver.whenIdle(begin);
    return uses;
  }

  /** Runs the searches that have been started. If that had to stop early, every cell says that it lacks something. */
  async finish(): Promise<void> {
    await this.solver.finish();
    if (this.solver.wasCutShort) for (const cell of this.cells.values()) put(cell, UNKNOWN);
  }

  private cell(key: string | FlowNode | undefined, fill: (into: Facts) => unknown, steps = 1): Facts {
    return getOrCreate(this.cells, key, () => {
      const cell = new FactCell(this.solver);
      if (this.solver.affords(steps)) this.solver.later(() => Promise.resolve(fill(cell)));
      else put(cell, UNKNOWN);
      return cell;
    });
  }
}
