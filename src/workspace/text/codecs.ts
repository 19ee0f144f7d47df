import type Iconv from 'iconv-lite';
import { loadIconv } from '../../base/bundle.js';

/** Converts between text and the bytes of one encoding. Neither way handles a byte-order mark or reports a loss. */
export interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

let loaded: typeof Iconv | undefined;
/** Its tables are large, and only a file with a coding line needs them. */
const iconv = () => (loaded ??= loadIconv() as typeof Iconv);

const native = (name: BufferEncoding): Codec => ({
  decode: (bytes) => bytes.toString(name),
  encode: (text) => Buffer.from(text, name),
});

const decoderOf = (name: string) => (bytes: Buffer) => new TextDecoder(name, { ignoreBOM: true }).decode(bytes);

/**
 * The characters of the bytes 0x80 to 0x9f, where the five undefined bytes stand for themselves. Node 20's TextDecoder
 * reads this encoding as Latin-1, and iconv-lite loses those five.
 */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const IN_WINDOWS_1252 = new RegExp(`[${WINDOWS_1252}]`, 'g');

const BUILT_IN = new Map<string, Codec>([
  ['utf-8', native('utf8')],
  ['latin1', native('latin1')],
  ['utf-16le', { ...native('utf16le'), decode: decoderOf('utf-16le') }],
  ['utf-16be', { decode: decoderOf('utf-16be'), encode: (text) => Buffer.from(text, 'utf16le').swap16() }],
  [
    'windows-1252',
    {
      decode: (bytes) =>
        bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80)),
      encode: (text) =>
        Buffer.from(
          text.replace(IN_WINDOWS_1252, (character) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character))),
          'latin1',
        ),
    },
  ],
]);

/** Undefined for a name that is no encoding. */
export function codecOf(name: string): Codec | undefined {
  const builtIn = BUILT_IN.get(name);
  if (builtIn) return builtIn;
  const library = iconv();
  if (library.encodingExists(name))
    return {
      decode: (bytes) => library.decode(bytes, name, { stripBOM: false }),
      encode: (text) => library.encode(text, name),
    };
  // What only TextDecoder knows can be read, but takes no new text beyond ASCII.
  return standardName(name) === undefined ? undefined : { ...native('ascii'), decode: decoderOf(name) };
}

/** The web's name for an encoding. */
export function standardName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
