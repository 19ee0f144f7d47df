import type { Analysis } from '../../analysis/core/analysis.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { matchesConvention } from '../../analysis/core/conventions.js';
import { subwordsOf } from '../../analysis/locate/name-match.js';
import type { Facts } from '../../syntax/facts.js';
import { textOf, type Extent, type SourceFile, type Span } from '../../workspace/text/source-file.js';

/** Lines that tell the system or an editor how to read the file. */
const FILE_DIRECTIVE = /^#!(?!\[)|^\W*(-\*-|vim?:|(en)?coding[:=])/;
const FILE_NOTICE =
  /copyright|©|\bSPDX-|all rights reserved|\blicen[cs]ed (under|to)\b|\blicen[cs]e:|\b(MIT|BSD|ISC|Apache|Public) licen[cs]e|\bdo not edit\b|@(licen[cs]e|preserve|generated|file|fileoverview|module|packageDocumentation)\b/i;
/** A block with one of these tags declares something of its own. */
const DOC_BLOCK =
  /^\/\*\*(?![*/])(?![^]*@(typedef|callback|import|type|namespace|defgroup|addtogroup|name|jsx\w*|file\w*|module)\b)/;
const DOC_COMMENT = /^(\/\*\*(?!\*)|\/\/\/(?!\/)|---(?!-))/;

/** The text of a line before an offset. */
export const textBefore = (file: SourceFile, offset: number) =>
  file.text.slice(file.lineStart(file.lineOf(offset)), offset);

const isFileDirective = (analysis: Analysis, comment: Span) =>
  FILE_DIRECTIVE.test(textOf(comment)) || matchesConvention(analysis, comment.file, 'fileComments', textOf(comment));

/** The comments on the lines directly above an offset, nearest first. Lines that open with the same mark are one. */
function commentsAbove(analysis: Analysis, file: SourceFile, facts: Facts, offset: number): Extent[] {
  const followsCode = ({ start }: Extent) => (facts.names[0]?.start ?? start) < start;
  const markOf = ({ start }: Extent) => /^[^\w\s]*/.exec(file.text.slice(start, start + 3))?.[0] ?? '';
  const found: Extent[] = [];
  for (const comment of facts.comments.filter(({ end }) => end <= offset).toReversed()) {
    const below = found.at(-1);
    const edge = below?.start ?? offset;
    const distance = file.lineOf(edge) - file.lineOf(comment.end - 1);
    // Compilers read a documentation block across a blank line, but the one that opens a file is about the file.
    const isDocumentation = !below && DOC_BLOCK.test(textOf({ file, ...comment })) && followsCode(comment);
    const isAdjacent = distance === 1 || (distance === 2 && isDocumentation);
    if (!isAdjacent || (file.text.slice(comment.end, edge) + textBefore(file, comment.start)).trim() !== '') break;
    if (isFileDirective(analysis, { file, ...comment })) break;
    if (below && markOf(below) === markOf(comment) && !markOf(comment).includes('*')) below.start = comment.start;
    else found.push({ start: comment.start, end: comment.end });
  }
  return found;
}

function mentions(text: string, name: string): boolean {
  const words = subwordsOf(text).map((word) => word.toLowerCase());
  const isUsed = (part: string) => words.some((word) => (part.length < 3 ? word === part : word.startsWith(part)));
  return subwordsOf(name).some((part) => isUsed(part.toLowerCase()));
}

/**
 * Whether a comment above a symbol is about the whole file. A plain comment before all code could be either, and is
 * taken for a header unless it uses a word of the symbol's name, since keeping it loses nothing.
 */
function isFileHeader(analysis: Analysis, { file, name, start }: CodeSymbol, facts: Facts, comment: Extent): boolean {
  const text = textOf({ file, ...comment });
  if (facts.declarations.some((other) => other.end <= start)) return false;
  if (FILE_NOTICE.test(text)) return true;
  const opensFile = !facts.names.some((one) => one.start < comment.start);
  const followsHeader = facts.comments.some(
    (other) => other.end <= comment.start && !isFileDirective(analysis, { file, ...other }),
  );
  return opensFile && !followsHeader && !DOC_COMMENT.test(text) && !mentions(text, name);
}

/** Where the comments that belong to a symbol start, or the symbol itself if it has none. */
export function leadingCommentStart(analysis: Analysis, symbol: CodeSymbol, facts: Facts | undefined): number {
  const { file, start } = symbol;
  if (!facts || textBefore(file, start).trim() !== '') return start;
  let lead = start;
  for (const comment of commentsAbove(analysis, file, facts, start)) {
    if (isFileHeader(analysis, symbol, facts, comment)) break;
    lead = comment.start;
  }
  return lead;
}
