// Documents, such as Markdown and JSON, are outlined only when a request names one. The index and every search take them
// for plain text, so their keys never stand among the project's symbols.
import path from 'node:path';
import { oncePer } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import { plainText } from '../../base/markdown.js';
import { extractDocument, type DocumentFacts, type DocumentMatch, type Entry } from '../../syntax/extract/document.js';
import type { Language } from '../../syntax/language/language.js';
import { contains, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import type { Analysis } from './analysis.js';
import type { CodeSymbol } from './code-symbol.js';
import { pageOutline } from './page-outline.js';

const MAX_DETAIL_LENGTH = 100;

async function matchesIn(analysis: Analysis, language: Language, file: SourceFile): Promise<DocumentMatch[]> {
  if (language.document?.reader === 'commonmark')
    return (await import('../../syntax/extract/commonmark.js')).headingsIn(language, file);
  const queryFiles = language.queries.map((name) => path.resolve(language.folder, name));
  // Some grammars need a line break after the last line.
  const job = { want: 'matches', language, text: `${file.text}\n`, queryFiles } as const;
  return analysis.resources.index.pool.run(job).catch((error: unknown) => {
    throw new Failure('too_large', `${analysis.display(file)} cannot be analysed: ${messageOf(error)}.`);
  });
}

/** The facts of a document, or of the text that it may get. Undefined if the file is no document. */
export function documentFacts(analysis: Analysis, file: SourceFile): Promise<DocumentFacts | undefined> {
  return analysis.once('document', file, async () => {
    const language = analysis.languages.documentOf(file);
    if (!language?.document) return undefined;
    const matches = await matchesIn(analysis, language, file);
    return extractDocument(language.document, file.text.replace(/\r(?!\n)/g, '\n'), matches);
  });
}

/** The entry's first line, without the bracket that opens its body. */
function detailOf({ text }: SourceFile, { start, end, name, isItem }: Entry): string {
  const [line = ''] = text.slice(start, Math.min(end, start + MAX_DETAIL_LENGTH + 1)).split(/[\r\n]/, 1);
  const head =
    line.length > MAX_DETAIL_LENGTH ? `${line.slice(0, -1).toWellFormed()}…` : line.replace(/:?\s*[[{]$/, '');
  return isItem ? `[${name}] ${head}`.trim() : head;
}

const symbolsIn = oncePer<DocumentFacts, Map<Entry | undefined, CodeSymbol>>(() => new Map());

/** The symbols of a document. Undefined if the file is no document. */
export async function documentOutline(analysis: Analysis, file: SourceFile): Promise<CodeSymbol[] | undefined> {
  const facts = await documentFacts(analysis, file);
  if (!facts) return undefined;
  analysis.report.basedOn('syntax');
  const symbols = symbolsIn(facts);
  for (const entry of symbols.size === 0 ? facts.entries : []) {
    const { start, end, kind, name, nameExtent } = entry;
    const parent = symbols.get(entry.parent);
    const [nameSpan, detail] = [{ file, ...nameExtent }, detailOf(file, entry)];
    symbols.set(entry, {
      file,
      start,
      end,
      kind,
      name,
      nameSpan,
      path: [...(parent?.path ?? []), name],
      parent,
      detail,
    });
  }
  const [error] = facts.errors;
  if (error) {
    const place = plainText(analysis.place({ file, start: error.start }));
    analysis.report.gap(`The grammar cannot read the text at ${place}, so entries may be missing or cut short.`);
  }
  return [...symbols.values()];
}

/** The symbol of a document whose name, or the markup before that name, is at this place. */
export async function documentSymbolAt(analysis: Analysis, { file, start }: Pick<Span, 'file' | 'start'>) {
  const outline = await documentOutline(analysis, file);
  // The tags and headings of a page may hold code, whose names are not the element's.
  if (!outline) return pageOutline(analysis, file).find(({ nameSpan }) => nameSpan.start === start);
  return outline.findLast((symbol) => contains({ start: symbol.start, end: symbol.nameSpan.end }, start));
}
