import { isAscii, isUtf8 } from 'node:buffer';

export interface Decoded {
  text: string;
  encoding: string;
  byteOrderMark: boolean;
}

const CODING_LINE = /^(?:.*\r?\n)?[ \t\f]*(?:#|\/\/|--).*?coding[:=][ \t]*([\w.-]+)/;

/** Without a mark, UTF-16 source shows as ASCII with a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 !== 0) return undefined;
  if (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]) return 'utf-16le';
  return !bytes[0] && bytes[1] && !bytes[2] && bytes[3] ? 'utf-16be' : undefined;
}

/** The encoding that a coding line names, if TextDecoder knows it. */
function declaredEncoding(bytes: Buffer): string | undefined {
  const declared = CODING_LINE.exec(bytes.toString('latin1', 0, 512))?.[1]?.toLowerCase();
  if (declared === undefined) return undefined;
  if (/^(latin|iso[-_]?8859)[-_]?1$/.test(declared)) return 'latin1';
  for (const label of [declared, declared.replaceAll('_', '-'), declared.replace(/^cp/, 'windows-')]) {
    try {
      return new TextDecoder(label).encoding;
    } catch {
      // Not a label that TextDecoder knows; try the next spelling.
    }
  }
  return undefined;
}

/** Without a mark: bytes that are UTF-8 are taken for it, unless they are plain ASCII under a coding line. */
function guessedEncoding(bytes: Buffer): string {
  const declared = declaredEncoding(bytes);
  const legacy = declared?.startsWith('utf') ? undefined : declared;
  if (!isUtf8(bytes)) return legacy ?? 'latin1';
  return legacy && isAscii(bytes) ? legacy : 'utf-8';
}

/** The text of a file, without its byte-order mark; undefined for a binary file. */
export function decode(bytes: Buffer): Decoded | undefined {
  const mark = bytes.toString('hex', 0, 3);
  const marked = mark === 'efbbbf' ? 'utf-8' : { fffe: 'utf-16le', feff: 'utf-16be' }[mark.slice(0, 4)];
  const encoding = marked ?? unmarkedUtf16(bytes) ?? guessedEncoding(bytes);
  const isPlain = !marked && (encoding === 'utf-8' || encoding === 'latin1');
  const text = isPlain ? bytes.toString(encoding) : new TextDecoder(encoding).decode(bytes);
  return text.slice(0, 1024).includes('\0') ? undefined : { text, encoding, byteOrderMark: marked !== undefined };
}
