import { Changes } from '../../base/async.js';
import { logUnexpected } from '../../base/log.js';
import type { BuildOptions, BuildProgress } from './build.js';

/** Requests come in bursts, and the server needs the cores between them. */
const QUIET_MILLISECONDS = 500;

/** Builds the index while no request is running, so that later requests and later processes find it ready. */
export class BackgroundIndexing {
  /** Hears of each file, and gets undefined when a build ends. */
  onProgress: (progress: BuildProgress | undefined) => void = () => {};
  private isWanted = false;
  private isRunning = false;
  private isQuiet = false;
  private requests = 0;
  private quietAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly changes = new Changes();
  private readonly stopping = new AbortController();

  constructor(private readonly build: (options: BuildOptions) => Promise<unknown>) {}

  get isPending(): boolean {
    return this.isWanted || this.isRunning;
  }

  /** Asks for a build once the running request has ended. */
  schedule(): void {
    this.isWanted = true;
  }

  /** Pauses the build until the returned function is called. A request that `didWork` also restarts the idle delay. */
  pause(): (didWork: boolean) => void {
    this.requests++;
    this.isQuiet = false;
    clearTimeout(this.timer);
    return (didWork) => {
      if (didWork) this.quietAt = performance.now() + QUIET_MILLISECONDS;
      if (--this.requests === 0 && this.isPending)
        this.timer = setTimeout(() => void this.resume(), Math.max(0, this.quietAt - performance.now())).unref();
    };
  }

  stop(): void {
    this.stopping.abort();
  }

  private async resume(): Promise<void> {
    this.isQuiet = true;
    this.changes.announce();
    if (this.isRunning) return;
    this.isRunning = true;
    const { signal } = this.stopping;
    const turn = () => (this.isQuiet ? undefined : this.changes.until(() => this.isQuiet, signal));
    const isDue = () => this.isWanted && this.isQuiet && !signal.aborted;
    while (isDue()) {
      this.isWanted = false;
      await this.build({ scope: 'changes', signal, turn, onProgress: (progress) => this.onProgress(progress) }).catch(
        (error: unknown) => signal.aborted || logUnexpected(error),
      );
      this.onProgress(undefined);
    }
    this.isRunning = false;
  }
}
