import fs from 'node:fs';
import { messageOf } from './errors.js';

let logFile: number | undefined;

/** Throws if the file cannot be opened. */
export function logTo(path: string): void {
  logFile = fs.openSync(path, 'a');
}

/** lsap's own diagnostics: to the `--log` file, else stderr. Never stdout, which carries the protocol. */
export function log(message: string): void {
  trace(message);
  if (logFile === undefined) process.stderr.write(`lsap: ${message}\n`);
}

/** Detail that is worth keeping only when the user asked for a log file. */
export function trace(message: string): void {
  if (logFile === undefined) return;
  try {
    fs.writeSync(logFile, `${new Date().toISOString()} ${message}\n`);
  } catch (error) {
    logFile = undefined;
    log(`cannot write to the log file, so messages go to stderr: ${messageOf(error)}`);
  }
}

/** Reports a bug in lsap that nothing else has handled. Tests fail when they see this line. */
export function logUnexpected(error: unknown): void {
  log(`unexpected error: ${(error instanceof Error ? error.stack : undefined) ?? messageOf(error)}`);
}

/** Runs an event handler, so that its failure cannot cost the events after it. */
export function guarded(handler: () => void): void {
  try {
    handler();
  } catch (error) {
    logUnexpected(error);
  }
}
