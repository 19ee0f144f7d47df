import os from 'node:os';
import { logUnexpected } from '../base/log.js';
import { isAlive } from '../base/processes.js';

const POLL_MS = 1000;

/** A process that is not visible to begin with is in another container or on another machine, and is not watched. */
export function watchProcess(pid: number, onDeath: () => void): void {
  if (!Number.isInteger(pid) || pid <= 0 || !isAlive(pid)) return;
  const timer = setInterval(() => {
    if (isAlive(pid)) return;
    clearInterval(timer);
    onDeath();
  }, POLL_MS).unref();
}

/** A reader that has gone, as after `| head`, is no error. */
export function ignoreClosedOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

/** A process that others rely on logs an error that nothing handled, and carries on. */
export function surviveUnexpectedErrors(): void {
  process.on('unhandledRejection', logUnexpected).on('uncaughtException', logUnexpected);
}

/** `end` gets the exit status that a shell would report for the signal. */
export function onTermination(end: (status: number) => void): void {
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP'] as const) {
    process.on(signal, () => end(128 + os.constants.signals[signal]));
  }
}
