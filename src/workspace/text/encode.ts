import type Iconv from 'iconv-lite';
import { loadIconv } from '../../base/bundle.js';
import { decode } from './decode.js';

/** How a file's text becomes its bytes. */
export interface Encoding {
  name: string;
  byteOrderMark: boolean;
}

export const UTF8: Encoding = { name: 'utf-8', byteOrderMark: false };

let loaded: typeof Iconv | undefined;
/** Its tables are large, and only writing needs them. */
const iconv = () => (loaded ??= loadIconv() as typeof Iconv);

const bytesOf = (text: string, { name, byteOrderMark }: Encoding) =>
  iconv().encode(text, name, { addBOM: byteOrderMark });

/**
 * The text of a file with the encoding that gives back the very same bytes; undefined if none does.
 * A binary file counts as Latin-1, so that it can be moved.
 */
export function readExactly(bytes: Buffer): { text: string; encoding: Encoding } | undefined {
  const decoded = decode(bytes) ?? { text: bytes.toString('latin1'), encoding: 'latin1', byteOrderMark: false };
  const { text, byteOrderMark } = decoded;
  const encoding = [decoded.encoding, 'latin1']
    .filter((name) => iconv().encodingExists(name))
    .map((name) => ({ name, byteOrderMark }))
    .find((candidate) => bytesOf(text, candidate).equals(bytes));
  return encoding && { text, encoding };
}

/** Undefined if the encoding lacks one of the text's characters. */
export function encode(text: string, encoding: Encoding): Buffer | undefined {
  const bytes = bytesOf(text, encoding);
  return iconv().decode(bytes, encoding.name, { stripBOM: encoding.byteOrderMark }) === text ? bytes : undefined;
}
