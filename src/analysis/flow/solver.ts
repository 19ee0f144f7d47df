import { pacer } from '../../base/async.js';

/** It may return a promise, for which the next task waits. */
type Task<T = void> = (item: T) => unknown;

/** Many values can pass through one node, and each is a task. */
const TASKS_PER_STEP = 6;
/** Once the budget is spent, the work under way may take as many tasks again, and this many more. */
const TASKS_TO_END = 2000;
/** Most tasks take less time than a look at the clock. */
const TASKS_PER_LOOK = 32;

/**
 * Runs the steps of one flow question in the order in which they arise. What is near is thus found before what is far,
 * and the same files always give the same answer, wherever the budget ends.
 */
export class Solver {
  /** Each task with its item. There are millions, so they get no object of their own. */
  private tasks: unknown[] = [];
  private readonly idleTasks: Task[] = [];
  private readonly doubtfulTasks: Task[] = [];
  private readonly lastTasks: (() => void)[] = [];

  private tasksLeft: number;
  private readonly tasksToEnd: number;
  private isLate: boolean;

  constructor(
    private budget: number,
    private readonly signals: { signal: AbortSignal; waiting: AbortSignal },
  ) {
    this.tasksLeft = budget * TASKS_PER_STEP;
    this.tasksToEnd = this.tasksLeft + TASKS_TO_END;
    this.isLate = signals.waiting.aborted;
  }

  /** From now on, whatever would be passed on counts as unknown, which soon ends all work. */
  get isSpent(): boolean {
    return this.budget < 1 || this.tasksLeft < 0 || this.isLate;
  }

  later(task: Task): void {
    this.tell(task, undefined);
  }

  tell<T>(task: Task<T>, item: T): void {
    this.tasksLeft--;
    if (!this.wasCutShort) this.tasks.push(task, item);
  }

  /** Work has been dropped, so that no cell can be taken to be whole. */
  get wasCutShort(): boolean {
    return this.tasksLeft < -this.tasksToEnd;
  }

  /** For a search of the workspace, which waits until all that is nearer has been done. */
  whenIdle(task: Task): void {
    this.idleTasks.push(task);
  }

  /** For a search whose findings can only be unsure, which waits for all other searches. */
  afterIdle(task: Task): void {
    this.doubtfulTasks.push(task);
  }

  /** For a conclusion from what is near, which need not wait for the searches of the workspace. */
  beforeIdle(task: Task): void {
    this.idleTasks.unshift(task);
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
      const waiting = this.tasks.length === 0 ? (this.idleTasks.shift() ?? this.doubtfulTasks.shift()) : undefined;
      if (waiting) this.tasks = [waiting, undefined];
      if (this.tasks.length === 0) for (const task of this.lastTasks.splice(0)) task();
      if (this.tasks.length + this.idleTasks.length + this.doubtfulTasks.length === 0) return;
      const { tasks } = this;
      this.tasks = [];
      for (let index = 0; index < tasks.length; index += 2) {
        const running = (tasks[index] as Task<unknown>)(tasks[index + 1]);
        if (running instanceof Promise) await running;
        else if (index % (2 * TASKS_PER_LOOK) !== 0) continue;
        this.isLate = this.signals.waiting.aborted;
        const pause = pace();
        if (pause) await pause;
      }
    }
  }
}

/** A set that only grows. Each listener hears of each item once, so cycles end by themselves. */
export class Cell<T> {
  protected readonly byKey = new Map<string, T>();
  private readonly listeners: ((item: T) => unknown)[] = [];

  constructor(
    protected readonly solver: Solver,
    protected readonly keyOf: (item: T) => string,
  ) {}

  get items(): T[] {
    return [...this.byKey.values()];
  }

  get size(): number {
    return this.byKey.size;
  }

  add(item: T): void {
    const key = this.keyOf(item);
    if (!this.byKey.has(key)) this.set(key, item);
  }

  protected set(key: string, item: T): void {
    this.byKey.set(key, item);
    for (const listener of this.listeners) this.solver.tell(listener, item);
  }

  each(listener: (item: T) => unknown): void {
    this.listeners.push(listener);
    for (const item of this.toTell()) this.solver.tell(listener, item);
  }

  /** What a new listener hears of. */
  protected toTell(): Iterable<T> {
    return this.byKey.values();
  }
}
