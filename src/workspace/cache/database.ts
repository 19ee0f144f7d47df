import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { crc32 } from 'node:zlib';
import { getOrCreate } from '../../base/collections.js';
import { statOf } from '../paths.js';
import { connect, type Connection, type Value } from './sqlite.js';

const SCHEMA = `
  pragma page_size = 8192;
  pragma auto_vacuum = incremental;
  pragma journal_mode = wal;
  begin immediate;
  create table if not exists entries (key text primary key, day integer, checksum integer, value blob);
  create index if not exists by_day on entries (day);
  commit;`;
/** The checksums find what a loss of power breaks, so no write waits for the disk. */
const SETTINGS = 'pragma synchronous = off; pragma journal_size_limit = 4194304; pragma trusted_schema = off;';
/** Eviction goes a little below the limit, so that the next write does not need it again. */
const SHARE_AFTER_EVICTION = 0.9;

const filesOf = (file: string) => [file, `${file}-wal`, `${file}-shm`];
const today = () => Math.floor(Date.now() / 86_400_000);
/** The key counts too, since a damaged page could lead it to another's value. */
const checksumOf = (key: string, value: Uint8Array) => crc32(value, crc32(key));

function isWritable(file: string): boolean {
  try {
    for (const one of [file, path.dirname(file)]) fs.accessSync(one, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** One connection to the SQLite file that maps keys to bytes. Any method may throw SQLite's errors. */
export class Database {
  readonly isReadOnly: boolean;
  hasEvicted = false;
  private readonly connection: Connection;
  private readonly inode: number | undefined;
  private readonly statements = new Map<string, ReturnType<Connection['prepare']>>();
  /** The keys that were read and are still marked with an earlier day. */
  private readonly used = new Set<string>();

  constructor(private readonly file: string) {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    // A file that was emptied while in use has a log that no longer fits it, and SQLite would retry that for many seconds.
    if (statOf(`${file}-shm`) && (statOf(file)?.size ?? 0) === 0) Database.remove(file);
    this.isReadOnly = statOf(file) !== undefined && !isWritable(file);
    // Without this flag, even a reader must create files beside the database.
    this.connection = connect(this.isReadOnly ? `${pathToFileURL(file).href}?immutable=1` : file);
    try {
      this.wait(1000, () => {
        this.connection.exec(SETTINGS);
        if (this.rows("select 1 from sqlite_schema where name = 'by_day'").length === 0) this.connection.exec(SCHEMA);
      });
    } catch (error) {
      this.connection.close();
      throw error;
    }
    this.inode = statOf(file)?.ino;
  }

  static bytesOf(file: string): number {
    return filesOf(file).reduce((sum, one) => sum + (statOf(one)?.size ?? 0), 0);
  }

  static remove(file: string): void {
    for (const one of filesOf(file).reverse()) fs.rmSync(one, { force: true });
  }

  /** Whether another process has removed or replaced the file. */
  get isDetached(): boolean {
    return statOf(this.file)?.ino !== this.inode;
  }

  get hasUsesToRecord(): boolean {
    return this.used.size > 0;
  }

  /** A value that fails its checksum counts as absent. */
  get(key: string): Uint8Array<ArrayBuffer> | undefined {
    const sql = 'select day, checksum, value from entries where key = ?';
    const [row] = this.rows<{ day: number; checksum: number; value: unknown }>(sql, key);
    const value = row?.value instanceof ArrayBuffer ? new Uint8Array(row.value) : row?.value;
    if (!(value instanceof Uint8Array) || checksumOf(key, value) !== row?.checksum) return undefined;
    if (row.day !== today() && !this.isReadOnly) this.used.add(key);
    return value as Uint8Array<ArrayBuffer>;
  }

  count(prefix: string): number {
    return this.number('select count(*) as value from entries where key >= ? and key < ?', prefix, `${prefix}\uffff`);
  }

  /** Stores and deletes entries in one transaction, and evicts those used longest ago if the file is over the limit. */
  write(changes: ReadonlyMap<string, Uint8Array | undefined>, limitBytes: number): void {
    const { connection } = this;
    connection.exec('begin immediate');
    try {
      for (const key of this.used) this.run('update entries set day = ? where key = ?', today(), key);
      for (const [key, value] of changes) {
        if (!value) this.run('delete from entries where key = ?', key);
        else this.run('replace into entries values (?, ?, ?, ?)', key, today(), checksumOf(key, value), value);
      }
      if (this.usedBytes() > limitBytes) this.evictDownTo(limitBytes * SHARE_AFTER_EVICTION);
      connection.exec('commit');
    } catch (error) {
      // Some errors end the transaction by themselves, and then this fails too.
      try {
        connection.exec('rollback');
      } catch {
        throw error;
      }
      throw error;
    }
    this.used.clear();
  }

  /** Moves the log of recent writes into the main file, which can then be copied alone. */
  checkpoint(): void {
    this.rows('pragma wal_checkpoint(truncate)');
  }

  /** Lets `work` block this thread while another process writes. Otherwise it would fail at once. */
  wait(milliseconds: number, work: () => void): void {
    this.connection.exec(`pragma busy_timeout = ${milliseconds}`);
    try {
      work();
    } finally {
      this.connection.exec('pragma busy_timeout = 0');
    }
  }

  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private evictDownTo(bytes: number): void {
    this.hasEvicted = true;
    const oldest = 'delete from entries where rowid in (select rowid from entries order by day, rowid limit 16)';
    while (this.usedBytes() > bytes && this.rows('select 1 from entries limit 1').length > 0) this.run(oldest);
    this.rows('pragma incremental_vacuum');
  }

  private usedBytes(): number {
    return this.number(`select (page_count - freelist_count) * page_size as value
      from pragma_page_count, pragma_freelist_count, pragma_page_size`);
  }

  private number(sql: string, ...values: Value[]): number {
    return this.rows<{ value: number }>(sql, ...values)[0]?.value ?? 0;
  }

  private rows<Row>(sql: string, ...values: Value[]): Row[] {
    return this.statement(sql).all(...values) as Row[];
  }

  private run(sql: string, ...values: Value[]): void {
    this.statement(sql).run(...values);
  }

  private statement(sql: string) {
    return getOrCreate(this.statements, sql, () => this.connection.prepare(sql));
  }
}
