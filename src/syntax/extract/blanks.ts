import type { Extent } from '../../workspace/text/source-file.js';
import type { Language } from '../language/language.js';

/** Text for the parser, with the same offsets as the file's, and the names that were taken out of it. */
export interface Parsable {
  text: string;
  hiddenNames: Extent[];
}

const WORD_OR_COMMENT = /\/\*[^]*?\*\/|\b([A-Za-z_]\w*)/g;

/** Replaces with spaces the text that the grammar cannot parse, such as the macro in `class SHOP_API Cart`. */
export function withBlanks(language: Language, original: string): Parsable {
  const hiddenNames: Extent[] = [];
  let text = original;
  for (const pattern of language.blanks ?? []) {
    let blanked = '';
    for (const { 0: found, index, indices } of text.matchAll(new RegExp(pattern, 'dgm'))) {
      const [start, end] = indices?.groups?.name ?? [];
      if (start !== undefined && end !== undefined) hiddenNames.push({ start, end });
      const [from = 0, to = 0] = indices?.groups?.words ?? [];
      for (const { 1: word, index: at } of text.slice(from, to).matchAll(WORD_OR_COMMENT))
        if (word) hiddenNames.push({ start: from + at, end: from + at + word.length });
      blanked += text.slice(blanked.length, index) + found.replace(/[^\n]/g, ' ');
    }
    text = blanked + text.slice(blanked.length);
  }
  return { text, hiddenNames };
}
