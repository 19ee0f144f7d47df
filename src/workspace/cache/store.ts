import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import { trace } from '../../base/log.js';
import { Database } from './database.js';
import { cacheFolder, cacheLimitBytes } from './folder.js';
import { isKindOf } from './sqlite.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** A change to the layout of the tables takes a new name, so that versions of lsap can run side by side. */
const FILE_NAME = 'index-1.sqlite';
const MEMORY_BYTES = 96 * 1024 * 1024;
/** A write blocks the thread that relays the editor's messages, so each is small. */
const BATCH_BYTES = 512 * 1024;
const MILLISECONDS = { beforeWriting: 200, beforeRetrying: 10_000, waitingAtExit: 2000 };

const READ_ONLY = 'it is read-only';

const stores = new Map<string, Store>();

/**
 * A cache from keys to bytes, which all of a user's processes share. It never fails and never waits for another process:
 * what it cannot read is absent, and what it cannot write stays in memory.
 */
export class Store {
  /** Why the last attempt to use the disk failed. */
  problem: string | undefined;
  /** How often a damaged file has been given up, with all that it held. */
  losses = 0;
  private database: Database | undefined;
  private retryAt = 0;
  private timer: NodeJS.Timeout | undefined;
  /** What is still to be written. A key without a value is to be deleted. */
  private readonly pending = new Map<string, Bytes | undefined>();
  private pendingBytes = 0;
  private readonly memory = new LRUCache<string, Bytes>({
    maxSize: MEMORY_BYTES,
    sizeCalculation: ({ length }) => length + 200,
  });

  constructor(
    readonly file: string,
    readonly limitBytes: number,
  ) {}

  /** The store in the user's cache folder. Its last writes happen when the process exits. */
  static shared(): Store {
    const [file, limit] = [path.join(cacheFolder(), FILE_NAME), cacheLimitBytes()];
    if (stores.size === 0) process.once('exit', () => stores.forEach((store) => store.flush('waiting')));
    return getOrCreate(stores, `${limit} ${file}`, () => new Store(file, limit));
  }

  /** How much a build of the index can expect to keep. */
  get capacity(): number {
    return this.refusal() === undefined ? this.limitBytes : MEMORY_BYTES;
  }

  get hasEvicted(): boolean {
    return this.database?.hasEvicted === true;
  }

  get bytesOnDisk(): number {
    return Database.bytesOf(this.file);
  }

  get(key: string): Bytes | undefined {
    if (this.pending.has(key)) return this.pending.get(key);
    const value = this.memory.get(key) ?? this.attempt((database) => database.get(key));
    if (this.database?.hasUsesToRecord) this.flushSoon();
    return value;
  }

  /** Without a value, it deletes the entry. */
  put(key: string, value: Bytes | undefined): void {
    this.memory.delete(key);
    this.pending.set(key, value);
    this.pendingBytes += value?.length ?? 0;
    if (this.pendingBytes > BATCH_BYTES) this.flush();
    else this.flushSoon();
  }

  getText(key: string): string | undefined {
    const bytes = this.get(key);
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  }

  putText(key: string, text: string): void {
    this.put(key, new TextEncoder().encode(text));
  }

  /** The key must tell the version of lsap's code, since nothing checks the value's shape. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters
  getJson<T>(key: string): T | undefined {
    const text = this.getText(key);
    return text === undefined ? undefined : (JSON.parse(text) as T);
  }

  putJson(key: string, value: unknown): void {
    this.putText(key, JSON.stringify(value));
  }

  /** Keeps a value in this process only. */
  remember(key: string, value: Bytes): void {
    this.memory.set(key, value);
  }

  count(prefix: string): number {
    return this.attempt((database) => database.count(prefix)) ?? 0;
  }

  /** Why nothing can be written to the disk, if that is known. */
  refusal(): string | undefined {
    const isReadOnly = () => this.attempt((database) => database.isReadOnly);
    // The first attempt may find damage, and remove the file.
    return (isReadOnly() ?? isReadOnly()) ? READ_ONLY : this.problem;
  }

  /** Notices that another process has cleared or replaced the file. Call it before each piece of work. */
  refresh(): void {
    if (this.database?.isDetached) this.disconnect();
  }

  flush(mode?: 'waiting'): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.pending.size === 0 && !this.database?.hasUsesToRecord) return;
    this.refresh();
    const write = (database: Database) => {
      if (database.isReadOnly) throw new Error(READ_ONLY);
      database.wait(mode ? MILLISECONDS.waitingAtExit : 0, () => database.write(this.pending, this.limitBytes));
      this.problem = undefined;
      return true;
    };
    // Damage that a write meets has removed the file, so a second attempt starts a new one.
    const isWritten = this.attempt(write) ?? (this.database ? false : this.attempt(write));
    const isOnlyBusy = !isWritten && this.database !== undefined && this.problem === undefined;
    if (isOnlyBusy && this.pendingBytes < MEMORY_BYTES) return this.flushSoon();
    if (!isWritten) for (const [key, value] of this.pending) this.memory.set(key, value);
    this.pending.clear();
    this.pendingBytes = 0;
  }

  /** Writes everything into the one file. Returns the reason if something could not be written. */
  settle(): string | undefined {
    this.flush('waiting');
    this.attempt((database) => database.wait(MILLISECONDS.waitingAtExit, () => database.checkpoint()));
    return this.problem ?? (this.pending.size > 0 ? 'another process keeps it locked' : undefined);
  }

  /** Throws if the files cannot be removed. */
  clear(): void {
    this.disconnect();
    for (const entries of [this.pending, this.memory]) entries.clear();
    Database.remove(this.file);
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => this.flush(), MILLISECONDS.beforeWriting).unref();
  }

  private attempt<T>(work: (database: Database) => T): T | undefined {
    if (this.limitBytes === 0) this.problem = 'LSAP_CACHE_MEGABYTES is 0';
    if (this.limitBytes === 0 || (!this.database && Date.now() < this.retryAt)) return undefined;
    try {
      if (!this.database) [this.database, this.problem] = [new Database(this.file), undefined];
      return work(this.database);
    } catch (error) {
      this.recoverFrom(error);
      return undefined;
    }
  }

  private recoverFrom(error: unknown): void {
    if (isKindOf(error, 'busy') && this.database) return;
    trace(`the stored index failed: ${messageOf(error)}`);
    this.problem = messageOf(error);
    if (isKindOf(error, 'damaged')) {
      // Another process may have met the same damage, and started a new file already.
      this.losses++;
      const isReplaced = this.database?.isDetached;
      this.disconnect();
      try {
        if (!isReplaced) Database.remove(this.file);
        return;
      } catch (refusal) {
        this.problem = `it is damaged, and cannot be removed: ${messageOf(refusal)}`;
      }
    }
    this.retryAt = isKindOf(error, 'busy') ? 0 : Date.now() + MILLISECONDS.beforeRetrying;
  }

  private disconnect(): void {
    try {
      this.database?.close();
    } catch {
      // The connection is not used again.
    }
    this.database = undefined;
  }
}
