import { setMaxListeners } from 'node:events';
import { Failure } from '../../base/errors.js';

/** A request's time, spent in stages so that a slow server still leaves time for the best answer so far. */
export class Deadline {
  /** Stop waiting for servers to load, and ask them. */
  readonly waiting: AbortSignal;
  /** Stop waiting for their answers, and use syntax. */
  readonly asking: AbortSignal;
  /** Give up. */
  readonly signal: AbortSignal;
  private readonly controllers: AbortController[] = [];
  private readonly timers: NodeJS.Timeout[] = [];

  constructor(
    readonly seconds: number,
    cancellation: AbortSignal,
  ) {
    const reason = new Failure('timeout', `No answer within ${seconds} s. Ask again, or raise timeout.`);
    const stage = (milliseconds: number) => {
      const controller = new AbortController();
      setMaxListeners(0, controller.signal);
      this.controllers.push(controller);
      this.timers.push(setTimeout(() => controller.abort(reason), milliseconds));
      return controller.signal;
    };
    this.waiting = stage(seconds * 700);
    this.asking = stage(seconds * 900);
    // With a very short timeout, syntax still needs a moment to load its grammar.
    this.signal = stage(Math.max(seconds * 1000, seconds * 900 + 2000));
    if (cancellation.aborted) this.end(cancellation.reason);
    cancellation.addEventListener('abort', () => this.end(cancellation.reason), { once: true });
  }

  /** Also stops whatever work is still under way. */
  end(reason?: unknown): void {
    this.timers.forEach(clearTimeout);
    for (const controller of this.controllers.toReversed()) controller.abort(reason);
  }
}
