import { limits } from '../../base/limits.js';
import type { SourceFile } from '../../workspace/text/source-file.js';

/** Requests come in bursts, and the server needs the cores between them. */
const QUIET_MILLISECONDS = 500;
/** A batch is small, so that a new request hardly waits for it and no second worker starts. */
const FILES_AT_ONCE = 4;

/** Parses files in the background while no request is running, so that later requests find them ready. */
export class ReadAhead {
  private readonly waiting = new Map<string, SourceFile>();
  private requests = 0;
  private quietAt = 0;
  private timer: NodeJS.Timeout | undefined;
  private isParsing = false;

  /** `parse` must never reject. */
  constructor(private readonly parse: (source: SourceFile) => Promise<unknown>) {}

  get isPending(): boolean {
    return this.waiting.size > 0 || this.isParsing;
  }

  /** Queues the wanted files of one language, unless `all` of its files together exceed the read-ahead limit. */
  add(all: readonly SourceFile[], isWanted: (source: SourceFile) => boolean): void {
    if (all.reduce((sum, { text }) => sum + text.length, 0) > limits.readAheadCharacters) return;
    for (const source of all) if (isWanted(source)) this.waiting.set(source.path, source);
  }

  /** Pauses parsing until the returned function is called. A request that `didWork` also restarts the idle delay. */
  pause(): (didWork: boolean) => void {
    this.requests++;
    return (didWork) => {
      this.requests--;
      if (didWork) this.quietAt = performance.now() + QUIET_MILLISECONDS;
      clearTimeout(this.timer);
      if (this.waiting.size > 0)
        this.timer = setTimeout(() => void this.run(), Math.max(0, this.quietAt - performance.now())).unref();
    };
  }

  private async run(): Promise<void> {
    if (this.isParsing) return;
    const { quietAt } = this;
    this.isParsing = true;
    while (this.requests === 0 && this.quietAt === quietAt && this.waiting.size > 0) {
      const parses: Promise<unknown>[] = [];
      for (const [path, source] of this.waiting) {
        this.waiting.delete(path);
        if (parses.push(this.parse(source)) === FILES_AT_ONCE) break;
      }
      await Promise.all(parses);
    }
    this.isParsing = false;
  }
}
