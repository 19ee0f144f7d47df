import { isAscii, isUtf8 } from 'node:buffer';
import { codecOf, standardName } from './codecs.js';

export interface Decoded {
  text: string;
  encoding: string;
  byteOrderMark: boolean;
}

const CODING_LINE = /^(?:.*(?:\r\n?|\n))??[ \t\f]*(?:#|\/\/|--).*?coding[:=][ \t]*([\w.-]+)/;
const ASCII_SAMPLE = '# coding: a+b';

/** Without a mark, UTF-16 source shows as ASCII with a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  return !bytes[0] && bytes[1] && !bytes[2] && bytes[3] ? 'utf-16be' : undefined;
}

/** The encoding that a coding line at the start of a text names, if lsap knows it. */
export function declaredEncoding(text: string): string | undefined {
  // Emacs appends the kind of line break.
  const declared = CODING_LINE.exec(text.slice(0, 512))?.[1]
    ?.toLowerCase()
    .replace(/-(unix|dos|mac)$/, '');
  if (declared === undefined) return undefined;
  if (/^utf[-_]?8/.test(declared)) return 'utf-8';
  if (/^(latin|iso[-_]?8859)[-_]?1$/.test(declared)) return 'latin1';
  if (/^(cp|windows[-_]?)1252$/.test(declared)) return 'windows-1252';
  // The line itself was read as ASCII, which rules out names such as `utf-16` and `base64`.
  return [declared, standardName(declared.replaceAll('_', '-'))].find(
    (name) => name !== undefined && codecOf(name)?.decode(Buffer.from(ASCII_SAMPLE)) === ASCII_SAMPLE,
  );
}

/** Text in another encoding seldom has a valid UTF-8 sequence, so many of them mean UTF-8 with stray bytes. */
function isMostlyUtf8(bytes: Buffer): boolean {
  const text = bytes.toString('utf8');
  const count = (pattern: RegExp) => text.length - text.replace(pattern, '').length;
  return count(/[\x80-\ufffc]/g) >= count(/\ufffd/g);
}

/** Bytes that are UTF-8 are taken for it, unless they are plain ASCII under a coding line. */
function guessedEncoding(bytes: Buffer): string {
  const isValid = isUtf8(bytes);
  if (isValid && !isAscii(bytes)) return 'utf-8';
  return (
    declaredEncoding(bytes.toString('latin1', 0, 512)) ?? (isValid || isMostlyUtf8(bytes) ? 'utf-8' : 'windows-1252')
  );
}

/** The text of a file, without its byte-order mark; undefined for a binary file. */
export function decode(bytes: Buffer): Decoded | undefined {
  const mark = bytes.toString('hex', 0, 3);
  const marked = mark === 'efbbbf' ? 'utf-8' : { fffe: 'utf-16le', feff: 'utf-16be' }[mark.slice(0, 4)];
  const known = marked ?? unmarkedUtf16(bytes);
  if (!known && bytes.subarray(0, 1024).includes(0)) return undefined;
  const encoding = known ?? guessedEncoding(bytes);
  const text = codecOf(encoding)
    ?.decode(bytes)
    .slice(marked ? 1 : 0);
  if (text === undefined || text.slice(0, 1024).includes('\0')) return undefined;
  return { text, encoding, byteOrderMark: marked !== undefined };
}
