import { createRequire } from 'node:module';

export type Value = string | number | Uint8Array;

/** What libsql and Node's own SQLite have in common. */
export interface Connection {
  exec(sql: string): void;
  prepare(sql: string): { run(...values: Value[]): unknown; all(...values: Value[]): unknown[] };
  close(): void;
}

type Driver = new (file: string) => Connection;

/** libsql is a native package, which the VS Code extension cannot bring along. From version 22.13, Node has its own. */
function loadDriver(): Driver {
  const load = createRequire(import.meta.url);
  try {
    return load('libsql') as Driver;
  } catch {
    // Node warns that the module is experimental, which would show in every command's output.
    const emitWarning = process.emitWarning.bind(process);
    process.emitWarning = () => {};
    try {
      return (load('node:sqlite') as { DatabaseSync: Driver }).DatabaseSync;
    } catch {
      throw new Error('the optional package libsql is not installed, and this version of Node has no SQLite');
    } finally {
      process.emitWarning = emitWarning;
    }
  }
}

let driver: Driver | undefined;

export const connect = (file: string) => new (driver ??= loadDriver())(file);

const RESULT_CODES = { busy: [5, 6], damaged: [1, 11, 15, 26] };

/** Damage includes a plain error, which means that the tables are not the expected ones, and a log that does not fit. */
export function isKindOf(error: unknown, kind: keyof typeof RESULT_CODES): boolean {
  const { rawCode, errcode } = error as { rawCode?: number; errcode?: number };
  return RESULT_CODES[kind].includes((rawCode ?? errcode ?? 0) & 0xff);
}
