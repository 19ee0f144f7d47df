import type { Analysis } from '../../analysis/core/analysis.js';
import { enclosing, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { locate } from '../../analysis/locate/locate.js';
import { knownSymbols, outlineOf, parseEdited, symbolNamedAt } from '../../analysis/core/outline.js';
import { nearestIdentifier } from '../../analysis/locate/identifier.js';
import { locateOf } from '../../analysis/locate/symbol-path.js';
import { Failure } from '../../base/errors.js';
import { isData } from '../../protocol/kinds.js';
import type { Locate } from '../../protocol/locate.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { contains, textOf, type Extent, type SourceFile } from '../../workspace/text/source-file.js';
import { Draft } from './draft.js';
import { indentOf, reindent } from './indentation.js';
import { smallestEdits, withBreaks, type TextEdit } from './text-edits.js';

export const operations = ['replace', 'insert_before', 'insert_after', 'delete'] as const;
export type Operation = (typeof operations)[number];

/** A declaration with what belongs to it on the page. */
interface Site {
  symbol: CodeSymbol;
  /** Where the comments directly above it start. */
  lead: number;
  indent: string;
  startsLine: boolean;
  /** The end of its last line, if only a terminator or a comment follows it there. */
  tail: number | undefined;
}

const FILE_DIRECTIVE = /^#!|^#.*coding[:=]/;

/** The declaration whose own name, or title, the locate leads to. A use is refused: it would edit another place. */
export async function declarationAt(analysis: Analysis, where: Locate): Promise<CodeSymbol> {
  const located = await locate(analysis, where);
  const outline = (await knownSymbols(analysis, located.file)) ?? (await outlineOf(analysis, located.file));
  const titled = outline.find(({ nameSpan }) => contains(nameSpan, located.position));
  const name = titled ? undefined : await nearestIdentifier(analysis, located);
  const symbol = titled ?? (name && (await symbolNamedAt(analysis, name)));
  if (symbol) return symbol;
  const around = enclosing(outline, located.position);
  const advice = around
    ? `The one around it is ${locateOf(analysis, outline, around)}.`
    : 'Name one, as in file:Class.method.';
  const place = analysis.place({ file: located.file, start: located.position });
  throw new Failure('not_found', `No declaration is at ${place}, and edit works on whole declarations. ${advice}`);
}

function siteOf(symbol: CodeSymbol, comments: readonly Extent[]): Site {
  const { file, start, end } = symbol;
  const before = (offset: number) => file.text.slice(file.lineStart(file.lineOf(offset)), offset);
  const startsLine = before(start).trim() === '';
  let lead = start;
  for (const comment of startsLine ? comments.filter((one) => one.end <= start).toReversed() : []) {
    const isDirectlyAbove =
      file.lineOf(lead) - file.lineOf(comment.end - 1) === 1 && file.text.slice(comment.end, lead).trim() === '';
    if (!isDirectlyAbove || before(comment.start).trim() !== '' || FILE_DIRECTIVE.test(textOf({ file, ...comment })))
      break;
    lead = comment.start;
  }
  const lineEnd = file.lineEnd(file.lineOf(end));
  const trailing = comments.find(
    (comment) => end <= comment.start && comment.start < lineEnd && comment.end <= lineEnd + 2,
  );
  const endsLine = /^\s*[;,]?\s*$/.test(file.text.slice(end, trailing?.start ?? lineEnd));
  return {
    symbol,
    lead,
    startsLine,
    indent: indentOf(file.lineText(file.lineOf(start))),
    tail: endsLine ? lineEnd : undefined,
  };
}

/** How many blank lines lie next to a line, going up or down. */
function blankLines(file: SourceFile, line: number, step: 1 | -1): number {
  let count = 0;
  for (let at = line + step; at >= 0 && at < file.lineCount && file.lineText(at).trim() === ''; at += step) count++;
  return count;
}

/** The blank lines to put between the symbol and a new neighbour: as many as it has to its present ones. */
function gapFor(analysis: Analysis, { symbol, lead }: Site, outline: readonly CodeSymbol[], body: string): number {
  const { file, parent } = symbol;
  const siblings = outline.filter((other) => other.parent === parent);
  const isTall = body.includes('\n') || /[\r\n]/.test(textOf(symbol));
  const usual = (parent ? undefined : conventionsOf(analysis, file).topLevelGap) ?? 1;
  const gaps = [
    ...(siblings.some(({ end }) => end <= symbol.start) ? [blankLines(file, file.lineOf(lead), -1)] : []),
    ...(siblings.some(({ start }) => start >= symbol.end) ? [blankLines(file, file.lineOf(symbol.end), 1)] : []),
  ];
  if (!isTall) return gaps.length > 0 ? Math.min(...gaps) : isData(symbol.kind) ? 0 : usual;
  return Math.min(usual + 1, Math.max(0, ...gaps)) || usual;
}

/** Its lines, and one of the gaps around them, so that the neighbours are spaced as they were. */
function deletion({ symbol, lead, startsLine, tail }: Site): TextEdit {
  const { file, start, end } = symbol;
  if (!startsLine || tail === undefined) {
    const after = /^[ \t]*,[ \t]*/.exec(file.text.slice(end, end + 80))?.[0].length;
    const before = after ?? /,[ \t]*$/.exec(file.text.slice(Math.max(0, start - 80), start))?.[0].length ?? 0;
    return after ? { start, end: end + after, text: '' } : { start: start - before, end, text: '' };
  }
  const [first, last] = [file.lineOf(lead), file.lineOf(tail)];
  const [above, below] = [blankLines(file, first, -1), blankLines(file, last, 1)];
  const depth = (line: number) => indentOf(file.lineText(line)).length;
  const isLast = last + below + 1 >= file.lineCount || depth(last + below + 1) < depth(first);
  const isFirst = first - above === 0 || depth(first - above - 1) < depth(first);
  const dropsAbove = isLast || (!isFirst && above < below);
  return {
    start: file.lineStart(first - (dropsAbove ? above : 0)),
    end: file.lineStart(last + 1 + (dropsAbove ? 0 : below)),
    text: '',
  };
}

/** The body at the site's indentation, and whether it brings a comment or overloads of its own. */
async function fitted(analysis: Analysis, { symbol, indent }: Site, body: string) {
  const { file, start, end } = symbol;
  // The body is parsed in place, where even a lone method is valid code.
  const facts = (await parseEdited(analysis, file, file.text.slice(0, start) + body.trimStart() + file.text.slice(end)))
    ?.facts;
  const lines = body.split('\n');
  let offset = start - indentOf(body).length;
  const isInString = lines.map((line) => {
    const lineStart = offset;
    offset += line.length + 1;
    return facts?.strings.some((string) => string.start < lineStart && lineStart <= string.end) === true;
  });
  const hasComment = facts?.comments.some((comment) => comment.start === start) === true;
  const hasOverloads = facts?.declarations.some((one) => one.start === start && one.headStart > start) === true;
  return { text: reindent(lines, isInString, indent, file.text), hasComment, hasOverloads };
}

/** The comment above an overloaded function's implementation, if it says more than the one above the first overload. */
function implementationDoc({ symbol, lead }: Site, comments: readonly Extent[]): string | undefined {
  const headStart = symbol.declared?.declaration.headStart ?? symbol.start;
  const doc = symbol.file.text.slice(siteOf({ ...symbol, start: headStart }, comments).lead, headStart);
  return doc.length > symbol.start - lead ? doc : undefined;
}

export async function planEdit(
  analysis: Analysis,
  symbol: CodeSymbol,
  operation: Operation,
  given = '',
): Promise<FileChange[]> {
  const { file, start, end } = symbol;
  const comments = (await analysis.project.parse(file))?.facts.comments ?? [];
  const site = siteOf(symbol, comments);
  const draft = new Draft(analysis);
  const drafted = draft.of(file);
  const body = withBreaks(given, '\n')
    .replace(/^\s*\n/, '')
    .trimEnd();
  if (operation === 'replace' && body.trimStart() === withBreaks(textOf(symbol), '\n').trim()) return [];
  if (operation === 'delete') drafted.edits = [deletion(site)];
  else {
    const { text, hasComment, hasOverloads } = await fitted(analysis, site, body);
    const gap = '\n'.repeat(1 + gapFor(analysis, site, (await knownSymbols(analysis, file)) ?? [], body)) + site.indent;
    const at = (offset: number, inserted: string) => [{ start: offset, end: offset, text: inserted }];
    if (operation === 'insert_before') drafted.edits = at(site.lead, text + (site.startsLine ? gap : ' '));
    else if (operation === 'insert_after')
      drafted.edits = at(site.tail ?? end, (site.tail === undefined ? ' ' : gap) + text);
    else {
      const repeatsTerminator = /[;,]$/.test(text) && file.text[end] === text.at(-1);
      const doc = hasComment ? '' : hasOverloads ? undefined : implementationDoc(site, comments);
      drafted.edits = smallestEdits(file.text, {
        start: doc === undefined ? start : site.lead,
        end: end + Number(repeatsTerminator),
        text: (doc ?? '') + text,
      });
    }
  }
  return draft.changes();
}
