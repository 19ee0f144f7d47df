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
import {
  identityOf,
  keyOf,
  NULL,
  PLAIN,
  UNKNOWN,
  type CollectionValue,
  type Fact,
  type Use,
  type Value,
} from './value.js';

/** More values of a kind than this in one place say little, and would cost a step at each place that they go on to. */
const MOST_VALUES = { function: 400, class: 400, instance: 24, collection: 16, text: 12, module: 8, foreign: 4 };

const UNKNOWN_FACT: Fact = { value: UNKNOWN, sure: true };

const keyOfFact = ({ value }: Fact) => keyOf(value);
const keyWithSite = ({ value }: Fact) => keyOf(value) + (value.is === 'instance' ? String(value.site?.id) : '');

/** The budget of a search for the calls that make one node's instances, and what the search that needs it pays. */
const [STEPS_FOR_SITES, COST_OF_SITES] = [500, 50];

/** The values of one place, each with its best evidence. Beyond its limit, the rest counts as unknown. */
class FactCell extends Cell<Fact> {
  private counts: Partial<Record<Value['is'], number>> | undefined;

  override add(fact: Fact): void {
    const { value, sure } = fact;
    const key = this.keyOf(fact);
    const known = this.byKey.get(key);
    if (known && (known.sure || !sure)) return;
    const { is } = value;
    if (is === 'plain' || is === 'unknown' || is === 'outside') return this.set(key, { value, sure: true });
    const counts = (this.counts ??= {});
    const count = (counts[is] ?? 0) + Number(!known);
    if (this.solver.isSpent || count > MOST_VALUES[is]) return this.add(UNKNOWN_FACT);
    counts[is] = count;
    this.set(key, fact);
  }

  protected override toTell(): Iterable<Fact> {
    return this.solver.isSpent && this.size > 1 ? [UNKNOWN_FACT] : super.toTell();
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
  private readonly separated = new Set<FlowNode>();
  private readonly tracked = new Map<string, Cell<Use>>();

  constructor(
    readonly analysis: Analysis,
    steps: number,
    readonly separatesInstances = false,
  ) {
    this.solver = new Solver(steps, analysis.deadline);
    this.lookups = new Lookups(analysis, this.solver);
  }

  values(node: FlowNode | undefined): Facts {
    const known = this.cells.get(node);
    if (known) return known;
    if (node?.kind === 'plain')
      return this.cell(node.mode ?? 'plain', (into) => put(into, node.mode ? NULL : PLAIN), 0);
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

  async instancesApart(node: FlowNode): Promise<Fact[]> {
    if (!this.separated.has(node) && !this.solver.affords(COST_OF_SITES)) return [];
    this.separated.add(node);
    return this.analysis.once('instances apart', node, async () => {
      const search = new FlowSearch(this.analysis, STEPS_FOR_SITES, true);
      const values = search.values(node);
      await search.finish();
      return values.items;
    });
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

  newCell(): Facts {
    return new FactCell(this.solver, this.separatesInstances ? keyWithSite : keyOfFact);
  }

  private cell(key: string | FlowNode | undefined, fill: (into: Facts) => unknown, steps = 1): Facts {
    return getOrCreate(this.cells, key, () => {
      const cell = this.newCell();
      if (this.solver.affords(steps)) this.solver.tell(fill, cell);
      else put(cell, UNKNOWN);
      return cell;
    });
  }
}
