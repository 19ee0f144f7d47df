import fs from 'node:fs';
import path from 'node:path';
import { isRecord } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import { entriesOf, statOf } from '../paths.js';
import { stateFolder } from './folder.js';

export const STATE_ADVICE = 'Set LSAP_STATE_DIR to a folder that lsap may write to.';

export const journalFailure = (error: unknown, outcome = '') =>
  new Failure('unsupported', `The journal cannot be written: ${messageOf(error)}. ${STATE_ADVICE}${outcome}`);

/** Loading `node:crypto` takes 3 ms, which the start of a server should not wait for. */
export const digest = (value: unknown, length = 8) =>
  process
    .getBuiltinModule('node:crypto')
    .createHash('sha256')
    .update(JSON.stringify(value))
    .digest('hex')
    .slice(0, length);

/** Creates the file, and returns once it is on the disk. If that fails, it leaves no file. */
export function writeDurably(file: string, bytes: Buffer | string, mode: number): void {
  const descriptor = fs.openSync(file, 'wx', mode);
  try {
    fs.writeFileSync(descriptor, bytes);
    fs.fsyncSync(descriptor);
  } catch (error) {
    fs.closeSync(descriptor);
    fs.rmSync(file, { force: true });
    throw error;
  }
  fs.closeSync(descriptor);
}

/** A private folder of versioned JSON records, by id. */
export class Records<Entry extends object> {
  private readonly folder: string;

  constructor(
    name: string,
    private readonly version: number,
  ) {
    this.folder = path.join(stateFolder(), name);
  }

  ids(): string[] {
    // Every request looks for pending changes, and a missing folder should not cost it an exception.
    const entries = statOf(this.folder) ? entriesOf(this.folder) : [];
    return entries.flatMap(({ name }) => /^(\w+)\.json$/.exec(name)?.[1] ?? []);
  }

  get(id: string): Entry | undefined {
    if (!/^\w+$/.test(id) || !statOf(this.fileOf(id))) return undefined;
    const record: unknown = JSON.parse(fs.readFileSync(this.fileOf(id), 'utf8'));
    if (isRecord(record) && record.version === this.version) return record as Entry;
    throw new Failure('unsupported', `${this.fileOf(id)} was written by a newer lsap. Use that one.`);
  }

  /** Makes the folder, and throws unless it can be written to. */
  create(): void {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    fs.accessSync(this.folder, fs.constants.W_OK);
  }

  set(id: string, entry: Entry): void {
    this.create();
    const draft = `${this.fileOf(id)}.${process.pid}`;
    fs.rmSync(draft, { force: true });
    writeDurably(draft, JSON.stringify({ version: this.version, ...entry }), 0o600);
    fs.renameSync(draft, this.fileOf(id));
  }

  moveTo(other: Records<Entry>, id: string): void {
    fs.renameSync(this.fileOf(id), other.fileOf(id));
  }

  delete(id: string): void {
    fs.rmSync(this.fileOf(id), { force: true });
  }

  keepNewest(count: number): void {
    const ids = this.ids();
    if (ids.length <= count) return;
    const times = new Map(ids.map((id) => [id, statOf(this.fileOf(id))?.mtimeMs ?? 0]));
    for (const id of ids.sort((a, b) => (times.get(b) ?? 0) - (times.get(a) ?? 0)).slice(count)) this.delete(id);
  }

  fileOf(id: string): string {
    return path.join(this.folder, `${id}.json`);
  }
}
