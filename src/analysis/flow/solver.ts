import { pacer } from '../../base/async.js';

type Task = () => Promise<unknown> | undefined;

/** Many values can pass through one node, and each is a task. */
const TASKS_PER_STEP = 6;
/** Once the budget is spent, the work under way may take as many tasks again, and this many more. */
const TASKS_TO_END = 2000;

/**
 * Runs the steps of one flow question in the order in which they arise. What is near is thus found before what is far,
 * and the same files always give the same answer, wherever the budget ends.
 */
export class Solver {
  private tasks: Task[] = [];
  private readonly idleTasks: Task[] = [];
  private readonly lastTasks: (() => void)[] = [];

  private tasksLeft: number;
  private readonly tasksToEnd: number;

  constructor(
    private budget: number,
    private readonly signals: { signal: AbortSignal; waiting: AbortSignal },
  ) {
    this.tasksLeft = budget * TASKS_PER_STEP;
    this.tasksToEnd = this.tasksLeft + TASKS_TO_END;
  }

  /** From now on, whatever would be passed on counts as unknown, which soon ends all work. */
  get isSpent(): boolean {
    return this.budget < 1 || this.tasksLeft < 0 || this.signals.waiting.aborted;
  }

  later(task: Task): void {
    this.tasksLeft--;
    if (!this.wasCutShort) this.tasks.push(task);
  }

  /** Work has been dropped, so that no cell can be taken to be whole. */
  get wasCutShort(): boolean {
    return this.tasksLeft < -this.tasksToEnd;
  }

  /** For a search of the workspace, which waits until all that is nearer has been done. */
  whenIdle(task: Task): void {
    this.idleTasks.push(task);
  }

  /** For a conclusion from the absence of something, which can be drawn only once all other work is done. */
  atLast(task: () => void): void {
    this.lastTasks.push(task);
  }

  /** Whether work of this size may be done. If not, its result must count as unknown. */
  affords(steps: number): boolean {
    const fits = steps <= this.budget && !this.isSpent;
    if (fits) this.budget -= steps;
    return fits;
  }

  async finish(): Promise<void> {
    const pace = pacer(this.signals.signal);
    for (;;) {
      if (this.tasks.length === 0) this.tasks = this.idleTasks.splice(0, 1);
      if (this.tasks.length === 0) for (const task of this.lastTasks.splice(0)) task();
      if (this.tasks.length === 0) return;
      const { tasks } = this;
      this.tasks = [];
      for (const task of tasks) {
        const running = task();
        if (running) await running;
        const pause = pace();
        if (pause) await pause;
      }
    }
  }
}

/** A set that only grows. Each listener hears of each item once, so cycles end by themselves. */
export class Cell<T> {
  private readonly byKey = new Map<string, T>();
  private readonly listeners: ((item: T) => unknown)[] = [];

  constructor(
    protected readonly solver: Solver,
    private readonly keyOf: (item: T) => string,
  ) {}

  get items(): T[] {
    return [...this.byKey.values()];
  }

  get size(): number {
    return this.byKey.size;
  }

  add(item: T): void {
    const key = this.keyOf(item);
    if (this.byKey.has(key)) return;
    this.byKey.set(key, item);
    for (const listener of this.listeners) this.tell(listener, item);
  }

  each(listener: (item: T) => unknown): void {
    this.listeners.push(listener);
    for (const item of this.toTell()) this.tell(listener, item);
  }

  /** What a new listener hears of. */
  protected toTell(): Iterable<T> {
    return this.byKey.values();
  }

  private tell(listener: (item: T) => unknown, item: T): void {
    this.solver.later(() => {
      const result = listener(item);
      return result instanceof Promise ? result : undefined;
    });
  }
}
