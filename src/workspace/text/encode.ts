import { isAscii } from 'node:buffer';
import { diffChars, diffLines } from 'diff';
import { codecOf, type Codec } from './codecs.js';
import { declaredEncoding, decode } from './decode.js';
import { textAsRead, withCells } from './notebook.js';

/** How a file's text becomes its bytes. */
export interface Encoding {
  name: string;
  byteOrderMark: boolean;
}

/** A file's bytes with the text that lsap reads from them. Encoding the text need not give the same bytes. */
export interface Content {
  bytes: Buffer;
  text: string;
  encoding: Encoding;
  /** For a notebook, whose text is that of its cells. */
  json?: string;
}

const MAX_BYTES_PER_CHARACTER = 4;
/** Past this many differences, comparing characters takes seconds, so lines are compared instead. */
const MAX_DIFFERENCES = 2000;

/** A binary file counts as Latin-1, so that it can be moved. */
export function contentOf(bytes: Buffer, file?: string): Content {
  const { text, encoding, byteOrderMark } = decode(bytes) ?? {
    text: bytes.toString('latin1'),
    encoding: 'latin1',
    byteOrderMark: false,
  };
  const read = textAsRead(file, text);
  return { bytes, text: read, encoding: { name: encoding, byteOrderMark }, ...(read !== text && { json: text }) };
}

export const NO_CONTENT = contentOf(Buffer.alloc(0));

/** Undefined if the encoding lacks one of the text's characters. */
export function encode(text: string, { name, byteOrderMark }: Encoding): Buffer | undefined {
  const [codec, whole] = [codecOf(name), byteOrderMark ? `\ufeff${text}` : text];
  const bytes = codec?.encode(whole);
  return bytes && codec?.decode(bytes) === whole ? bytes : undefined;
}

/** The text in order, as the parts that stay, go or are new. */
function differences(before: string, after: string): { value: string; added: boolean; removed: boolean }[] {
  const exact = diffChars(before, after, { maxEditLength: MAX_DIFFERENCES });
  if (exact) return exact;
  const lines = diffLines(before, after);
  return lines.flatMap((part, index) => {
    const [previous, next] = [lines[index - 1], lines[index + 1]];
    if (part.added && previous?.removed) return [];
    if (!part.removed || !next?.added) return [part];
    return diffChars(part.value, next.value, { maxEditLength: MAX_DIFFERENCES }) ?? [part, next];
  });
}

/** The bytes at the start that read as this text. */
function bytesReadAs(text: string, bytes: Buffer, codec: Codec): Buffer | undefined {
  let [low, high] = [0, Math.min(bytes.length, text.length * MAX_BYTES_PER_CHARACTER)];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (codec.decode(bytes.subarray(0, middle)).length <= text.length) low = middle;
    else high = middle - 1;
  }
  // A character that is cut short can read as several, so the search may stop a few bytes off.
  return [0, 1, 2, 3, -1, -2, -3]
    .map((shift) => bytes.subarray(0, Math.max(0, low + shift)))
    .find((start) => codec.decode(start) === text);
}

/** Copies the bytes of all text that stays, which keeps invalid bytes and the rarer of two spellings of a character. */
function spliced({ bytes, text, encoding }: Content, after: string): Buffer | undefined {
  const codec = codecOf(encoding.name);
  if (!codec) return undefined;
  const mark = codec.encode(encoding.byteOrderMark ? '\ufeff' : '');
  const pieces = [mark];
  let at = mark.length;
  for (const { value, added, removed } of differences(text, after)) {
    // A replacement character in new text would stand for an invalid byte that was moved, and so lose it.
    if (added && value.includes('\ufffd')) return undefined;
    const piece = added
      ? encode(value, { ...encoding, byteOrderMark: false })
      : bytesReadAs(value, bytes.subarray(at), codec);
    if (!piece) return undefined;
    if (!added) at += piece.length;
    if (!removed) pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Whether lsap, and a compiler that follows the coding line, both read the bytes as this text. */
function readsAs(bytes: Buffer, text: string, old: Content): boolean {
  const declared = declaredEncoding(text);
  if (declared !== declaredEncoding(old.text) && declared !== undefined && !old.encoding.name.startsWith('utf-16')) {
    const mark = old.encoding.byteOrderMark ? '\ufeff' : '';
    if (codecOf(declared)?.decode(bytes) !== mark + text) return false;
  }
  // With its last valid sequence gone, UTF-8 with stray bytes is read as Windows-1252, which harms no character.
  const hasOnlyStrayBytes = old.encoding.name === 'utf-8' && !/[\x80-\ufffc]/.test(text) && text.includes('\ufffd');
  return hasOnlyStrayBytes || contentOf(bytes).text === text;
}

/**
 * The bytes of a file once its text is `after`. Every byte outside the differences stays as it is.
 * Where that cannot be done, it returns the reason, as the end of a sentence about the file.
 */
export function rewrite(old: Content, after: string): Buffer | string {
  if (after === old.text) return old.bytes;
  if (old.json !== undefined) {
    const json = withCells(old.json, after);
    if (json === undefined) return 'is a notebook, and the change would add, remove or cross a cell';
    return rewrite({ ...old, text: old.json, json: undefined }, json);
  }
  const { name } = old.encoding;
  // Plain ASCII fits any coding line, so new text follows the line that the file will have.
  const isAsciiText = isAscii(old.bytes) && !/[\x80-\uffff]/.test(old.text) && !name.startsWith('utf-16');
  const encoding = isAsciiText ? { name: declaredEncoding(after) ?? 'utf-8', byteOrderMark: false } : old.encoding;
  // Bytes that are valid UTF-8 under another coding line are read one way by editors, and another by the compiler.
  const declared = declaredEncoding(old.text) ?? 'utf-8';
  if (
    encoding.name === 'utf-8' &&
    declared !== 'utf-8' &&
    declared === declaredEncoding(after) &&
    !encoding.byteOrderMark
  ) {
    const isNew = ({ added, value }: { added: boolean; value: string }) => added && /[\x80-\uffff]/.test(value);
    if (differences(old.text, after).some(isNew))
      return `declares ${declared} but is valid UTF-8, so new text in it must be ASCII`;
  }
  const isLossless = isAsciiText || encode(old.text, encoding)?.equals(old.bytes) === true;
  const bytes = isLossless ? encode(after, encoding) : spliced(old, after);
  if (bytes)
    return readsAs(bytes, after, old) ? bytes : `is in ${name}, and would be read differently after the change`;
  if (isLossless) return `is in ${encoding.name}, which lacks a character of the new text`;
  return `is in ${name}, which lacks a character of the new text, or the change moves bytes that are not valid in it`;
}
