import fs from 'node:fs';

let logFile: number | undefined;

/** Throws if the file cannot be opened. */
export function logTo(path: string): void {
  logFile = fs.openSync(path, 'a');
}

/** lsap's own diagnostics: to the `--log` file, else stderr. Never stdout, which carries the protocol. */
export function log(message: string): void {
  if (logFile === undefined) process.stderr.write(`lsap: ${message}\n`);
  else trace(message);
}

/** Detail that is worth keeping only when the user asked for a log file. */
export function trace(message: string): void {
  if (logFile !== undefined) fs.writeSync(logFile, `${new Date().toISOString()} ${message}\n`);
}
