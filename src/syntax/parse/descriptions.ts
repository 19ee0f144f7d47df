import { isPresent } from '../../base/collections.js';
import { startingIn } from '../../workspace/text/source-file.js';
import { endingBefore } from '../extract/trivia.js';
import type { Declared, ParsedFile } from './parsed-file.js';

const MAX_SIGNATURE_LENGTH = 300;
const COMMENT_OPENER = /^\s*(\/\*+!?|\/\/[/!]*|#+[:']?|@(type)?doc\s+(~[sS])?"+|--+(\[=*\[)?|=begin)/;
/** A line that speaks to a tool and not to readers. */
const DIRECTIVE =
  /^\s*((tslint|pylint|pyright|mypy|rubocop|phpcs|go|nolint|noqa|fmt):\s?[\w-]|eslint-(dis|en)able|@ts-\w|(prettier|biome)-ignore|(istanbul|c8|v8) ignore|shellcheck \w+=|NOLINT|clang-format o)/;

function dedent(lines: readonly string[]): string {
  const [first = '', ...rest] = lines;
  const margin = rest.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return [first.trim(), ...rest.map((line) => line.slice(margin).trimEnd())].join('\n').trim();
}

const linesOf = (text: string) => text.split(/\r\n?|\n/);

function commentLines(comment: string): string[] {
  const inside = comment.trimEnd().replace(COMMENT_OPENER, '');
  if (comment.startsWith('@')) return linesOf(inside.replace(/"+$/, ''));
  if (!comment.startsWith('/*')) return linesOf(inside.replace(/(?<=\n.*)(\]=*\]|=end)$/, ''));
  return linesOf(inside.replace(/\*+\/$/, '')).map((line) => line.replace(/^\s*\*(?= |$)/, ''));
}

/** The declaration's head on one line: from after its decorators to its body. */
export function writtenSignature({ file, declaration }: Declared): string {
  const { headStart, bodyStart, name } = declaration;
  const { text } = file.source;
  const end = Math.min(bodyStart ?? declaration.end, name.start + 8 * MAX_SIGNATURE_LENGTH);
  const dropped = [
    ...startingIn(file.facts.attributes, headStart, name.start),
    ...startingIn(file.facts.comments, headStart, end),
  ];
  let head = '';
  let from = headStart;
  for (const extent of dropped.sort((a, b) => a.start - b.start)) {
    head += text.slice(from, Math.max(from, extent.start));
    from = Math.max(from, extent.end);
  }
  head = (head + text.slice(from, Math.max(from, end)))
    .replace(/\s+/g, ' ')
    .replace(/([([]) /g, '$1')
    .replace(/,? ([)\]])/g, '$1')
    .trim()
    .replace(bodyStart === undefined ? /[;,]$/ : / ?(=>|[:={;])$/, '');
  const most = bodyStart === undefined && !head.includes('(') ? MAX_SIGNATURE_LENGTH / 3 : MAX_SIGNATURE_LENGTH;
  return head.length > most ? `${head.slice(0, most)}…` : head;
}

const longest = (docs: readonly (string | undefined)[]) =>
  docs.filter(isPresent).sort((a, b) => b.length - a.length)[0];

/**
 * A function with several signatures is documented above the first or above its implementation, and the other may have
 * a mere remark. What stands above the signatures between them counts only if neither has anything.
 */
export function writtenDoc({ file, declaration }: Declared): string | undefined {
  const { docString, local, start, headStart } = declaration;
  if (docString) return dedent(linesOf(file.source.text.slice(docString.start, docString.end)));
  if (local) return undefined;
  return (
    longest([start, headStart].map((offset) => commentAbove(file, offset))) ??
    longest(startingIn(file.facts.comments, start, headStart).map(({ end }) => commentAbove(file, end)))
  );
}

/** The comments that stand on their own lines directly above `start`. */
function commentAbove({ source, facts }: ParsedFile, start: number): string | undefined {
  const lines: string[] = [];
  for (let edge = start; ;) {
    const comment = endingBefore(source.text, facts.comments, edge);
    if (!comment || !startsLine(source.text, comment.start)) break;
    const text = source.text.slice(comment.start, comment.end);
    const gap = source.text.slice(comment.start + text.trimEnd().length, edge);
    if (linesOf(gap).length > 2 || text.startsWith('#!')) break;
    const own = commentLines(text);
    const isDirective = own.length === 1 && DIRECTIVE.test(own[0] ?? '');
    if (!isDirective) lines.unshift(...own);
    if (!isDirective && text.startsWith('/*')) break;
    edge = comment.start;
  }
  return dedent(['', ...lines]) || undefined;
}

function startsLine(text: string, offset: number): boolean {
  while (text[offset - 1] === ' ' || text[offset - 1] === '\t') offset--;
  return offset === 0 || /[\r\n]/.test(text[offset - 1] ?? '');
}
