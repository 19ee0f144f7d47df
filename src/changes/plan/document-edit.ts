// Edits of a section, a key, a rule or an item in a document, such as Markdown or JSON.
import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { documentFacts } from '../../analysis/core/document-outline.js';
import type { DocumentFacts, Entry } from '../../syntax/extract/document.js';
import { contains, SourceFile, textOf } from '../../workspace/text/source-file.js';
import { documentRisk } from '../verify/document.js';
import { textBefore } from './comments.js';
import { Draft } from './draft.js';
import { indentOf } from './indentation.js';
import { blankLines, wholeLines, type Operation } from './layout.js';
import { applyEdits, smallestEdits, withBreaks, type TextEdit } from './text-edits.js';

interface Site {
  file: SourceFile;
  entry: Entry;
  previous?: Entry;
  next?: Entry;
  /** Where the comments directly above it start. */
  lead: number;
  /** The white space that puts a line under the entry's first character. */
  indent: string;
  startsLine: boolean;
  /** The end of its last line, if only a comma or a comment follows it there. */
  tail?: number;
  /** Where the comma after it is. */
  comma?: number;
}

/** The first offset from `at` on that is neither white space nor in a comment. */
function nextToken({ text }: SourceFile, { comments }: DocumentFacts, at: number): number {
  for (;;) {
    while (/\s/.test(text.charAt(at))) at++;
    const comment = comments.find(({ start }) => start === at);
    if (!comment) return at;
    at = comment.end;
  }
}

function commaAfter(file: SourceFile, facts: DocumentFacts, { end, isSeparated }: Entry): number | undefined {
  const at = nextToken(file, facts, end);
  return isSeparated && file.text[at] === ',' ? at : undefined;
}

function leadOf(file: SourceFile, { comments }: DocumentFacts, { start }: Entry): number {
  let lead = start;
  for (const comment of comments.filter(({ end }) => end <= start).reverse()) {
    const isAdjacent = /^[ \t]*(\r\n?|\n)?[ \t]*$/.test(file.text.slice(comment.end, lead));
    if (!isAdjacent || textBefore(file, comment.start) !== textBefore(file, start)) break;
    lead = comment.start;
  }
  // The comments that open a file may be about all of it.
  return file.text.slice(0, lead).trim() === '' ? start : lead;
}

function siteOf(file: SourceFile, facts: DocumentFacts, entry: Entry): Site {
  const siblings = facts.entries.filter(({ parent, part }) => parent === entry.parent && part === entry.part);
  const index = siblings.indexOf(entry);
  const before = textBefore(file, entry.start);
  const startsLine = before.trim() === '';
  const comma = commaAfter(file, facts, entry);
  const lineEnd = file.lineEnd(file.lineOf(entry.end));
  const from = comma !== undefined && comma < lineEnd ? comma + 1 : entry.end;
  const isCut = facts.comments.some((comment) => contains(comment, lineEnd) && comment.end > lineEnd + 2);
  return {
    file,
    entry,
    previous: siblings[index - 1],
    next: siblings[index + 1],
    lead: startsLine ? leadOf(file, facts, entry) : entry.start,
    // In YAML, a key may follow the dash of its item, and its neighbours then line up with it.
    indent: /^[\s-]*$/.test(before) ? before.replaceAll('-', ' ') : indentOf(before),
    startsLine,
    tail: nextToken(file, facts, from) >= lineEnd && !isCut ? lineEnd : undefined,
    comma,
  };
}

/**
 * The body at the site's indentation, the likelier reading first. Its later lines were written either from the margin,
 * or at the site's depth with only the first line's indentation lost, as in the `code` of a symbol.
 */
function readingsOf(body: string, { indent }: Site): string[] {
  const [first = '', ...rest] = body.split('\n');
  const from = (base: string) =>
    [
      first.trimStart(),
      ...rest.map((line) => line && indent + (line.startsWith(base) ? line.slice(base.length) : line.trimStart())),
    ].join('\n');
  const filled = rest.filter((line) => line.trim() !== '');
  if (indentOf(first) !== '' || !filled.every((line) => line.startsWith(indent))) return [from(indentOf(first))];
  const outermost = filled.filter((line) => indentOf(line) === indent);
  const isInPlace = outermost.length > 0 ? /^\s*[\]}]/.test(outermost.at(-1) ?? '') : !first.startsWith('- ');
  return isInPlace ? [from(indent), from('')] : [from(''), from(indent)];
}

/** What stands between the entry and a new neighbour: as much as stands between it and its present ones. */
function gapOf({ file, entry, previous, next, lead, indent, startsLine }: Site): string {
  if (!startsLine && (entry.isSeparated || !/^[\s-]*$/.test(textBefore(file, entry.start)))) return ' ';
  const gaps = [
    ...(previous ? [blankLines(file, file.lineOf(lead), -1)] : []),
    ...(next ? [blankLines(file, file.lineOf(entry.end), 1)] : []),
  ];
  const isBlock = entry.kind !== 'key' && !entry.parent && !entry.isSeparated;
  const blanks = entry.isSection ? Math.max(1, ...gaps) : gaps.length > 0 ? Math.min(...gaps) : Number(isBlock);
  return '\n'.repeat(1 + blanks) + indent;
}

const removal = (start: number, end: number): TextEdit => ({ start, end, text: '' });
const insertion = (at: number, text: string): TextEdit => ({ start: at, end: at, text });

function deletion(site: Site, facts: DocumentFacts): TextEdit[] {
  const { file, entry, previous, next, lead, startsLine, tail, comma } = site;
  const earlier = comma === undefined && previous ? commaAfter(file, facts, previous) : undefined;
  if (startsLine && tail !== undefined) {
    const lines = wholeLines(file, lead, tail);
    const spare = comma ?? earlier;
    return spare === undefined || contains(lines, spare) ? [lines] : [removal(spare, spare + 1), lines];
  }
  if (earlier !== undefined) {
    const isPlain = file.text.slice(earlier + 1, entry.start).trim() === '';
    return isPlain ? [removal(earlier, entry.end)] : [removal(earlier, earlier + 1), removal(lead, entry.end)];
  }
  const end = comma === undefined ? entry.end : comma + 1;
  return [removal(lead, next && file.text.slice(end, next.start).trim() === '' ? next.start : end)];
}

function editsFor(site: Site, facts: DocumentFacts, operation: Operation, text: string, hasComment: boolean) {
  const { file, entry, lead, tail, comma } = site;
  if (operation === 'delete') return deletion(site, facts);
  if (operation === 'replace')
    return smallestEdits(file.text, { start: hasComment ? lead : entry.start, end: entry.end, text });
  const [gap, separator] = [gapOf(site), entry.isSeparated ? ',' : ''];
  if (operation === 'insert_before') return [insertion(lead, text + separator + gap)];
  if (tail === undefined || gap === ' ' || (comma ?? 0) > tail) return [insertion(entry.end, separator + gap + text)];
  return comma === undefined
    ? [insertion(entry.end, separator), insertion(tail, gap + text)]
    : [insertion(tail, gap + text + separator)];
}

/** Undefined if the symbol is not a document's. `risk` says why the edit needs `force`. */
export async function planDocumentEdit(analysis: Analysis, symbol: CodeSymbol, operation: Operation, given: string) {
  const { file } = symbol;
  const facts = await documentFacts(analysis, file);
  const entry = facts?.entries.find(({ start, end }) => start === symbol.start && end === symbol.end);
  if (!facts || !entry) return undefined;
  const site = siteOf(file, facts, entry);
  const body = withBreaks(given, '\n')
    .replace(/^\s*\n/, '')
    .trimEnd()
    .replace(entry.isSeparated ? /,$/ : /$/, '');
  const isSame = operation === 'replace' && body.trimStart() === withBreaks(textOf(symbol), '\n');
  if (isSame) return { after: file.text, changes: [] };

  const hasComment = site.lead < entry.start && body.trimStart().startsWith(file.text.charAt(site.lead));
  const isVerbatim = analysis.languages.documentOf(file)?.document?.verbatim === true;
  const attempts = (isVerbatim ? [body.trimStart()] : readingsOf(body, site)).map((text) => async () => {
    const draft = new Draft(analysis);
    const edits = (draft.of(file).edits = editsFor(site, facts, operation, text, hasComment));
    const edited = new SourceFile(file.path, applyEdits(file.text, edits), file.origin);
    const target = operation === 'replace' || operation === 'delete' ? entry : undefined;
    const risk = await documentRisk(analysis, { file, edited, edits, target, needsEntry: operation === 'replace' });
    return { after: edited.text, changes: draft.changes(), risk };
  });
  const likelier = await attempts[0]?.();
  const other = likelier?.risk === undefined ? undefined : await attempts[1]?.();
  return other && other.risk === undefined ? other : likelier;
}
