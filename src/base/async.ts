import { setImmediate as nextTurn } from 'node:timers/promises';
import { guarded, logUnexpected } from './log.js';

/** Settles like `work`, or rejects with the signal's reason as soon as it aborts. */
export function orAbort<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason as Error);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export const SLICE_MILLISECONDS = 2;

/** For long synchronous loops: awaiting the returned function lets the relay run every few milliseconds. */
export function pacer(signal?: AbortSignal): () => Promise<void> | undefined {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS;
  return () => {
    if (performance.now() < sliceEnd) return undefined;
    return nextTurn().then(() => {
      signal?.throwIfAborted();
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    });
  };
}

/** Runs event handlers in order: at once while it is open, and otherwise when it opens again. */
export class Gate {
  private readonly waiting: (() => void)[] = [];
  private holders = 0;

  pass(handler: () => void): void {
    if (this.holders > 0 || this.waiting.length > 0) this.waiting.push(handler);
    else guarded(handler);
  }

  closeUntil(work: Promise<unknown>): void {
    this.holders++;
    void work.catch(logUnexpected).then(() => {
      this.holders--;
      for (let next; this.holders === 0 && (next = this.waiting.shift());) guarded(next);
    });
  }
}

/** Lets callers wait for a fact about some changing state. */
export class Changes {
  private readonly listeners = new Set<() => void>();

  announce(): void {
    for (const listener of [...this.listeners]) listener();
  }

  async until(holds: () => boolean, signal: AbortSignal): Promise<void> {
    if (holds()) return;
    let listener = () => {};
    const reached = new Promise<void>((resolve, reject) => {
      listener = () => {
        // A condition that throws fails its own caller, and not whoever announced the change.
        try {
          if (holds()) resolve();
        } catch (error) {
          reject(error instanceof Error ? error : new Error(String(error)));
        }
      };
    });
    this.listeners.add(listener);
    await orAbort(reached, signal).finally(() => this.listeners.delete(listener));
  }
}
