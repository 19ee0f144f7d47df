import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { LRUCache } from 'lru-cache';
import { limits } from '../base/limits.js';
import { decode } from './text/decode.js';
import { stampOf } from './paths.js';
import { Notebook } from './text/notebook.js';
import { SourceFile } from './text/source-file.js';

export type Unreadable = 'missing' | 'unreadable' | 'binary' | 'text with NUL bytes' | 'too large';

interface Entry {
  stat: fs.Stats;
  stamp: string;
  /** File systems round timestamps, so a second write soon after the first can leave the stamp as it was. */
  stampTrusted: boolean;
  content: SourceFile | Unreadable;
}

const COARSEST_TIMESTAMP_MS = 2000;
const CACHED_CHARACTERS = 96 * 1024 * 1024;

/** Reads files as they are now. Reads are synchronous, so at most one file is ever open. */
export class Disk {
  private readonly entries = new LRUCache<string, Entry>({
    maxSize: CACHED_CHARACTERS,
    sizeCalculation: ({ content }) => 200 + (typeof content === 'string' ? 0 : content.text.length),
  });

  read(path: string, stat: fs.Stats | undefined): SourceFile | Unreadable {
    if (!stat?.isFile()) return 'missing';
    if (stat.size > limits.fileBytes) return 'too large';
    const known = this.entries.get(path);
    if (known?.stat === stat && known.stampTrusted) return known.content;
    const stamp = stampOf(stat);
    if (known?.stamp === stamp && known.stampTrusted) return Object.assign(known, { stat }).content;

    const stampTrusted = Date.now() - stat.ctimeMs > COARSEST_TIMESTAMP_MS;
    const fresh = load(path);
    const same = typeof fresh === 'object' && typeof known?.content === 'object' && fresh.isSameAs(known.content);
    const content = same ? known.content : fresh;
    this.entries.set(path, { stat, stamp, stampTrusted, content });
    return content;
  }
}

/** Source code can hold a raw NUL in a string, which makes it look binary. */
function isAlmostText(bytes: Buffer): boolean {
  const start = bytes.subarray(0, 1024);
  return (
    start.filter((byte) => byte < 9).length <= Math.max(1, start.length / 20) && start.includes(10) && isUtf8(bytes)
  );
}

function load(path: string): SourceFile | Unreadable {
  try {
    const bytes = fs.readFileSync(path);
    const decoded = decode(bytes);
    if (decoded) {
      const { text, byteOrderMark } = decoded;
      return Notebook.read(path, text) ?? new SourceFile(path, text, { byteOrderMark });
    }
    return isAlmostText(bytes) ? 'text with NUL bytes' : 'binary';
  } catch {
    return 'unreadable';
  }
}

/** Reads two bytes only, since a file without an extension is often a large binary. */
export function startsWithShebang(path: string): boolean {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(path, 'r');
    const start = Buffer.alloc(2);
    fs.readSync(descriptor, start);
    return start.toString('latin1') === '#!';
  } catch {
    return false;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}
