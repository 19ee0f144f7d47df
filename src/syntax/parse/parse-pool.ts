import os from 'node:os';
import { Worker } from 'node:worker_threads';
import { packageFile } from '../../base/product.js';
import type { Extent } from '../../workspace/text/source-file.js';
import type { Language } from '../language/language.js';
import type { FlatNode } from './flat-tree.js';
import type { Packed } from './stream.js';

export interface JobResults {
  facts: Packed;
  flow: Packed;
  folds: Extent[];
  tree: FlatNode[];
  /** For each of the job's offsets: the nodes around it, innermost first. */
  selections: Extent[][];
  /** The matches of the job's `queryFiles`, each with its nodes by the names of their captures. */
  matches: Partial<Record<string, Extent>>[];
}

export interface Job {
  want: keyof JobResults;
  language: Language;
  text: string;
  offsets?: number[];
  queryFiles?: string[];
}

export type Reply = { result: JobResults[keyof JobResults] } | { problem: string; fatal: boolean };

interface Queued {
  job: Job;
  settle(reply: Reply): void;
}

/** One for each core, unless the memory is too small for that. */
export const WORKERS = Math.max(1, Math.min(os.availableParallelism(), Math.floor(os.totalmem() / 2 ** 30)));
/** A new worker must compile the grammar's queries again, which pays off only for a long queue. */
const QUEUED_JOBS_PER_WORKER = 40;
/** Small jobs travel together, since each message wakes a thread. */
const BATCH = { jobs: 16, characters: 100_000 };
/** A file's matches all live until it is done. With more room, most die before a collection has to copy them. */
const YOUNG_GENERATION_MB = 96;

/** Parses in worker threads, so neither a big file nor a grammar's crash can disturb the relay. */
export class ParsePool {
  private readonly queue: Queued[] = [];
  /** Each with the batches that it has been sent, which it does in order. */
  private readonly workers = new Map<Worker, Queued[][]>();

  /** Starts a worker ahead of the first job. */
  prepare(): void {
    if (this.workers.size === 0) this.start();
  }

  run<Want extends Job['want']>(job: Job & { want: Want }): Promise<JobResults[Want]> {
    return new Promise((resolve, reject) => {
      const settle = (reply: Reply) => {
        if ('problem' in reply) reject(new Error(reply.problem));
        else resolve(reply.result as JobResults[Want]);
      };
      this.queue.push({ job, settle });
      this.dispatch();
    });
  }

  /** A worker gets its next batch before it ends this one, so it never waits for the main thread. */
  private dispatch(): void {
    const { queue, workers } = this;
    if (workers.size < WORKERS && queue.length > workers.size * QUEUED_JOBS_PER_WORKER) this.start();
    for (const [worker, sent] of workers) {
      if (queue.length === 0 || sent.length > 1) continue;
      const batch = this.nextBatch();
      sent.push(batch);
      worker.ref();
      worker.postMessage(batch.map(({ job }) => job));
    }
  }

  private nextBatch(): Queued[] {
    let characters = 0;
    const count = this.queue.findIndex(
      ({ job }, index) => index === BATCH.jobs || (characters += job.text.length) > BATCH.characters,
    );
    return this.queue.splice(0, count < 0 ? this.queue.length : Math.max(1, count));
  }

  private start(): void {
    // With `stdout` set, whatever a grammar prints stays out of the protocol.
    const worker = new Worker(packageFile('dist/parse-worker.cjs'), {
      stdout: true,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    worker.on('message', (replies: Reply[]) => this.finish(worker, replies));
    for (const event of ['error', 'messageerror']) {
      worker.on(event, (error: Error) => this.finish(worker, [{ problem: error.message, fatal: true }]));
    }
    worker.on('exit', () => this.finish(worker, [{ problem: 'the parser stopped', fatal: true }]));
    worker.unref();
    this.workers.set(worker, []);
  }

  private finish(worker: Worker, replies: Reply[]): void {
    const sent = this.workers.get(worker);
    if (!sent) return;
    for (const reply of replies) sent[0]?.shift()?.settle(reply);
    if (replies.some(isFatal)) this.stop(worker);
    else sent.shift();
    if (sent.length === 0) worker.unref();
    this.dispatch();
    // One is enough between bursts, and each holds much memory.
    if ([...this.workers.values()].every((jobs) => jobs.length === 0))
      for (const spare of [...this.workers.keys()].slice(1)) this.stop(spare);
  }

  private stop(worker: Worker): void {
    this.queue.unshift(...(this.workers.get(worker) ?? []).flat());
    this.workers.delete(worker);
    void worker.terminate();
  }
}

const isFatal = (reply: Reply) => 'fatal' in reply && reply.fatal;
