import { getPriority, setPriority } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../base/errors.js';
import type { Job, Reply } from './parse-pool.js';
import { runJob } from './parser.js';

// The editor's messages and the server come first. Only on Linux is a priority one thread's own.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 5));

// With inlining, optimising the extraction takes a core longer than it saves on a workspace of a thousand files.
setFlagsFromString('--no-turbo-inlining');

/** Ends at a crash, after which the runtime cannot be trusted. */
async function answer(jobs: Job[]): Promise<Reply[]> {
  const replies: Reply[] = [];
  for (const job of jobs) {
    try {
      replies.push({ result: await runJob(job) });
    } catch (error) {
      const fatal = error instanceof WebAssembly.RuntimeError;
      replies.push({ problem: messageOf(error), fatal });
      if (fatal) break;
    }
  }
  return replies;
}

let previous = Promise.resolve();
parentPort?.on('message', (jobs: Job[]) => {
  previous = previous.then(async () => parentPort?.postMessage(await answer(jobs)));
});
