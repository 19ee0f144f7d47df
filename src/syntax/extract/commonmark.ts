// tree-sitter's Markdown grammar ends a code block at any line that ends in a fence, and then loses the headings after it.
// markdown-it follows the CommonMark specification.
import MarkdownIt from 'markdown-it';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Language } from '../language/language.js';
import { withBlanks } from './blanks.js';
import type { DocumentMatch } from './document.js';

const parser = new MarkdownIt({ html: true }).disable(['inline']);

/** The headings of a file, as the matches that a query would give. One in a quotation or a list divides nothing. */
export function headingsIn(language: Language, file: SourceFile): DocumentMatch[] {
  const tokens = parser.parse(withBlanks(language, file.text.replace(/\r(?!\n)/g, '\n')).text, {});
  return tokens.flatMap(({ type, level, map, tag, markup }) => {
    if (type !== 'heading_open' || level > 0 || !map) return [];
    const [first, last] = [map[0], map[1] - 1];
    const heading = { start: file.lineStart(first), end: file.lineEnd(last) };
    const name = markup.startsWith('#')
      ? { start: file.text.indexOf('#', heading.start) + markup.length, end: heading.end }
      : { start: heading.start, end: file.lineEnd(last - 1) };
    return [{ 'definition.string': heading, [`section.${tag.slice(1)}`]: heading, name }];
  });
}
