import type { Analysis } from '../../analysis/core/analysis.js';
import { enclosing, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { conventionsOf } from '../../analysis/core/conventions.js';
import { documentSymbolAt } from '../../analysis/core/document-outline.js';
import { locate } from '../../analysis/locate/locate.js';
import { knownSymbols, locatableSymbols, outlineOf, symbolNamedAt } from '../../analysis/core/outline.js';
import { nearestIdentifier } from '../../analysis/locate/identifier.js';
import { locateOf } from '../../analysis/locate/symbol-path.js';
import { Failure } from '../../base/errors.js';
import { isData } from '../../protocol/kinds.js';
import type { Locate } from '../../protocol/locate.js';
import type { FileChange } from '../../workspace/state/journal.js';
import { contains, textOf, type Extent, type Span } from '../../workspace/text/source-file.js';
import type { Facts } from '../../syntax/facts.js';
import { parsedWith } from '../verify/after-changes.js';
import { insertedBy, structureFault, type Replacement, type StructureFault } from '../verify/structure.js';
import { leadingCommentStart, textBefore } from './comments.js';
import { planDocumentEdit } from './document-edit.js';
import { Draft } from './draft.js';
import { indentOf, reindent } from './indentation.js';
import { blankLines, wholeLines, type Operation } from './layout.js';
import { applyEdits, smallestEdits, withBreaks, type TextEdit } from './text-edits.js';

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

export interface EditPlan extends Replacement {
  symbol: CodeSymbol;
  operation: Operation;
  /** Empty if the edit changes nothing. */
  changes: FileChange[];
  fault?: StructureFault;
  /** Why the edit of a document needs `force`. */
  risk?: string;
}

/** The declaration whose own name, or title, the locate leads to. A use is refused: it would edit another place. */
export async function declarationAt(analysis: Analysis, where: Locate): Promise<CodeSymbol> {
  const located = await locate(analysis, where);
  const outline = (await locatableSymbols(analysis, located.file)) ?? (await outlineOf(analysis, located.file));
  const titled =
    (await documentSymbolAt(analysis, { file: located.file, start: located.position })) ??
    outline.find(({ nameSpan }) => contains(nameSpan, located.position));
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

function siteOf(analysis: Analysis, declared: CodeSymbol, facts: Facts | undefined): Site {
  const comments = facts?.comments ?? [];
  const symbol = { ...declared, end: endWithoutGuard(declared, comments) };
  const { file, start, end } = symbol;
  const lineEnd = file.lineEnd(file.lineOf(end));
  const trailing = comments.find(
    (comment) => end <= comment.start && comment.start < lineEnd && comment.end <= lineEnd + 2,
  );
  const endsLine = /^\s*[;,]?\s*$/.test(file.text.slice(end, trailing?.start ?? lineEnd));
  return {
    symbol,
    lead: leadingCommentStart(analysis, symbol, facts),
    startsLine: textBefore(file, start).trim() === '',
    indent: indentOf(file.lineText(file.lineOf(start))),
    tail: endsLine ? lineEnd : undefined,
  };
}

/** In code without semicolons, one that opens a line guards the statement after it, though it ends the one before. */
function endWithoutGuard({ file, start, end }: CodeSymbol, comments: readonly Extent[]): number {
  const isGuard = file.text[end - 1] === ';' && textBefore(file, end - 1).trim() === '';
  if (!isGuard || file.text.slice(end, file.lineEnd(file.lineOf(end))).trim() === '') return end;
  const codeEnd = (offset: number): number => {
    const trimmed = start + file.text.slice(start, offset).trimEnd().length;
    const comment = comments.find((one) => one.start < trimmed && trimmed <= one.end);
    return comment ? codeEnd(comment.start) : trimmed;
  };
  return codeEnd(end - 1);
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
  return wholeLines(file, lead, tail);
}

/** The body at the site's indentation, and whether it brings a comment or overloads of its own. */
async function fitted(analysis: Analysis, { symbol, indent }: Site, body: string) {
  const { file, start, end } = symbol;
  // The body is parsed in place, where even a lone method is valid code.
  const facts = (await parsedWith(analysis, file, file.text.slice(0, start) + body.trimStart() + file.text.slice(end)))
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
function implementationDoc(analysis: Analysis, { symbol, lead }: Site, facts: Facts | undefined): string | undefined {
  const headStart = symbol.declared?.declaration.headStart ?? symbol.start;
  const doc = symbol.file.text.slice(leadingCommentStart(analysis, { ...symbol, start: headStart }, facts), headStart);
  return doc.length > symbol.start - lead ? doc : undefined;
}

/** The edit that puts `body` at the site, with `open` and `close` around it. */
async function placement(analysis: Analysis, site: Site, operation: Operation, body: string) {
  const { symbol, lead, tail, startsLine, indent } = site;
  const { file, start, end } = symbol;
  if (operation === 'delete') {
    const { start: from, end: to } = deletion(site);
    const next = to + Math.max(0, file.text.slice(to).search(/\S/));
    return (open: string) => ({ start: from, end: next, text: file.text.slice(to, next) + open });
  }
  const { text, hasComment, hasOverloads } = await fitted(analysis, site, body);
  const joined = {
    replaced: { file, start: lead, end: lead },
    after: `${file.text.slice(0, lead)}${text}\n${indent}${file.text.slice(lead)}`,
  };
  const decorates = operation === 'insert_before' && (await decoratedBy(analysis, joined)) !== undefined;
  const blanks = decorates ? 0 : gapFor(analysis, site, (await knownSymbols(analysis, file)) ?? [], body);
  const gap = '\n'.repeat(1 + blanks) + indent;
  const repeatsTerminator = /[;,]$/.test(text) && file.text[end] === text.at(-1);
  const facts = (await analysis.project.parse(file))?.facts;
  const doc = hasComment ? '' : hasOverloads ? undefined : implementationDoc(analysis, site, facts);
  return (open: string, close: string): TextEdit => {
    const code = open + text + close;
    if (operation === 'insert_before') return { start: lead, end: lead, text: code + (startsLine ? gap : ' ') };
    if (operation === 'insert_after')
      return { start: tail ?? end, end: tail ?? end, text: (tail === undefined ? ' ' : gap) + code };
    return { start: doc === undefined ? start : lead, end: end + Number(repeatsTerminator), text: (doc ?? '') + code };
  };
}

/** Where terminators are optional, one is added before or after the new code if its neighbours need that. */
export async function planEdit(
  analysis: Analysis,
  symbol: CodeSymbol,
  operation: Operation,
  given = '',
): Promise<EditPlan> {
  const { file } = symbol;
  const inDocument = await planDocumentEdit(analysis, symbol, operation, given);
  if (inDocument) return { symbol, operation, replaced: symbol, ...inDocument };
  const site = siteOf(analysis, symbol, (await analysis.project.parse(file))?.facts);
  const draft = new Draft(analysis);
  const drafted = draft.of(file);
  const body = withBreaks(given, '\n')
    .replace(/^\s*\n/, '')
    .trimEnd();
  const isSame = (span: Span) => body.trimStart() === withBreaks(textOf(span), '\n').trim();
  if (operation === 'replace' && [symbol, site.symbol].some(isSame))
    return { symbol, operation, replaced: site.symbol, after: file.text, changes: [] };

  const place = await placement(analysis, site, operation, body);
  const attempt = async (open: string, close: string): Promise<EditPlan> => {
    const edit = place(open, close);
    drafted.edits = operation === 'replace' ? smallestEdits(file.text, edit) : [edit];
    const replacement = { replaced: { ...edit, file }, after: applyEdits(file.text, drafted.edits) };
    const changes = draft.changes();
    const decorated = operation === 'delete' ? undefined : await decoratedBy(analysis, replacement);
    // Inserting a decorator before the symbol is meant to change it, so the symbol is then checked as if it were replaced.
    const isOwn = decorated !== undefined && contains(symbol, decorated.start);
    const checked = isOwn
      ? { ...replacement, replaced: { ...replacement.replaced, end: site.symbol.end } }
      : replacement;
    const fault =
      (await structureFault(analysis, checked, site.symbol)) ??
      (decorated && !isOwn ? { kind: 'neighbour changed' as const, place: decorated } : undefined);
    return { symbol, operation, ...replacement, changes, fault };
  };
  const plain = await attempt('', '');
  const { optionalTerminator: mark } = conventionsOf(analysis, file);
  if (!plain.fault || mark === undefined) return plain;
  for (const [open, close] of [
    [mark, ''],
    ['', mark],
    [mark, mark],
  ] as const) {
    const guarded = await attempt(open, close);
    if (!guarded.fault) return guarded;
  }
  return plain;
}

/** The declaration after the new code that a decorator or a modifier in that code has become part of, in the old text. */
async function decoratedBy(analysis: Analysis, replacement: Replacement): Promise<Span | undefined> {
  const { replaced, after } = replacement;
  const inserted = insertedBy(replacement);
  const edited = await parsedWith(analysis, replaced.file, after);
  const found = edited?.facts.declarations.find(
    ({ start, name }) => contains(inserted, start) && name.start >= inserted.end,
  );
  const start = found && found.name.start - inserted.end + replaced.end;
  return start === undefined ? undefined : { file: replaced.file, start, end: start };
}
