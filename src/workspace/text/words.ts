import type { Extent } from './source-file.js';

/** One character of an identifier, in any language, as regular expression source for the `u` flag. */
export const WORD_CHARACTER = String.raw`[\p{L}\p{N}\p{M}_$]`;

const ENDS_IN_WORD = new RegExp(`${WORD_CHARACTER}$`, 'u');
const STARTS_WITH_WORD = new RegExp(`^${WORD_CHARACTER}`, 'u');
const WORDS = new RegExp(`${WORD_CHARACTER}+`, 'gu');

// A table is several times as fast as the patterns, and a search of the workspace asks about every match.
const ASCII = Array.from({ length: 128 }, (_, code) => STARTS_WITH_WORD.test(String.fromCharCode(code)));

export const wordEndsAt = (text: string, offset: number) =>
  offset > 0 && (ASCII[text.charCodeAt(offset - 1)] ?? ENDS_IN_WORD.test(text.slice(Math.max(0, offset - 2), offset)));
export const wordStartsAt = (text: string, offset: number) =>
  ASCII[text.charCodeAt(offset)] ?? STARTS_WITH_WORD.test(text.slice(offset, offset + 2));
export const splitsWord = (text: string, offset: number) => wordEndsAt(text, offset) && wordStartsAt(text, offset);

export const escapeRegExp = (text: string) => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

export function wordsIn(text: string, { start, end }: Extent): Extent[] {
  return Array.from(text.slice(start, end).matchAll(WORDS), (word) => ({
    start: start + word.index,
    end: start + word.index + word[0].length,
  }));
}

/** The offsets at which `word` stands whole. A `$` may be a sigil, so it does not count as part of a neighbour. */
export function* wholeWordOffsets(text: string, word: string): Generator<number> {
  if (word === '') return;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const end = at + word.length;
    if ((text[at - 1] === '$' || !splitsWord(text, at)) && (text[end] === '$' || !splitsWord(text, end))) yield at;
  }
}

export const camelCase = (word: string) => word.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
export const kebabCase = (word: string) => word.replace(/\B[A-Z]/g, '-$&').toLowerCase();
export const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

export const hasWord = (text: string, word: string) => !wholeWordOffsets(text, word).next().done;
