// Stands in for src/syntax/parse/parse-pool.ts: it parses in the calling thread, so all sessions share the grammars.
import { runJob } from '../../../src/syntax/parse/parser.ts';

export const WORKERS = 1;

export class ParsePool {
  prepare() {}

  /** Jobs and results are copied, as they are on their way to and from a worker. */
  async run(job) {
    return structuredClone(await runJob(structuredClone(job)));
  }
}
