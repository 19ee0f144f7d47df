import { Failure } from '../../base/errors.js';
import { logUnexpected } from '../../base/log.js';
import type { Locate } from '../../protocol/locate.js';
import { openFirstFile } from '../../servers/query/first-file.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { contains, textOf, type Extent, type Span } from '../../workspace/text/source-file.js';
import { WORD_CHARACTER, wordsIn } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { documentSymbolAt } from '../core/document-outline.js';
import { importPathAt, importPathIn } from './import-path.js';
import { locate, type Located } from './locate.js';
import { knownSymbols } from '../core/outline.js';

const DOTTED_CHAIN = new RegExp(`^${WORD_CHARACTER}+((\\??\\.|::|->)${WORD_CHARACTER}+)+(?=$|\\()`, 'u');

/** The identifiers in a stretch of text. Without a grammar, or in a comment, every word is one. */
function identifiersIn(parsed: ParsedFile | undefined, { file, position }: Located, extent: Extent): Extent[] {
  if (parsed && !parsed.isInProse(position)) return parsed.namesIn(extent);
  return wordsIn(file.text, extent).filter(({ start }) => !/\d/.test(file.text.charAt(start)));
}

/** The identifier that a located place means: `def total` and `def total<|>` both mean `total`. */
export async function nearestIdentifier(analysis: Analysis, located: Located): Promise<Span | undefined> {
  const { file, position, exact } = located;
  // The name of a section or a key need not be one word.
  const entry = await documentSymbolAt(analysis, { file, start: position });
  if (entry && (position <= entry.nameSpan.start || !(await analysis.serverFor(file)))) return entry.nameSpan;
  const parsed = await analysis.project.parse(file);
  const line = file.lineOf(position);
  const reach = { start: file.lineStart(line), end: Math.max(file.lineEnd(line), exact ? 0 : located.end) };
  const all = identifiersIn(parsed, located, reach);
  const inFile = (extent: Extent | undefined) => extent && { file, start: extent.start, end: extent.end };
  const touched = all.find((name) => contains(name, position)) ?? all.find(({ end }) => end === position);
  // The path of an import is no identifier, but it does name something.
  const coversName = parsed?.namesIn(reach).some(({ start, end }) => end > position && start < located.end);
  const path =
    parsed && (exact ? importPathAt(parsed, position) : coversName ? undefined : importPathIn(parsed, located));
  if (path) return inFile(path);
  if (exact && touched) return inFile(touched);

  const covered = all.filter(({ start, end }) => end > position && start < located.end);
  const outline = (await knownSymbols(analysis, file)) ?? [];
  const chain = exact ? undefined : DOTTED_CHAIN.exec(textOf(located))?.[0];
  const declared = outline.find(({ start, nameSpan }) => {
    const isCovered = covered.some((name) => name.start === nameSpan.start);
    // A keyword or a decorator's line leads to the name that it introduces.
    const introduces =
      start <= position &&
      position < nameSpan.start &&
      (covered.length === 0 || (start === position && !exact && located.end === file.lineEnd(line)));
    return isCovered || introduces;
  });
  const meaningful = covered.filter((name) => !parsed?.nameAt(name.start)?.keyword);
  return inFile(
    (chain ? covered.findLast(({ end }) => end <= located.start + chain.length) : undefined) ??
      declared?.nameSpan ??
      meaningful[0] ??
      covered[0] ??
      (exact ? all.findLast(({ end }) => end <= position) : undefined) ??
      all.find(({ start }) => start >= position) ??
      all.at(-1),
  );
}

/** The identifier that a request about a symbol is about. The file's server begins to load meanwhile. */
export async function locateName(analysis: Analysis, where: Locate): Promise<Span> {
  if (where.file_path !== undefined) {
    const file = await analysis.snapshot.namedFile(where.file_path);
    const [server] = analysis.resources.servers.serversFor(analysis.familyOf(file));
    if (server) openFirstFile(server, file, analysis.deadline.signal).catch(logUnexpected);
  }
  const located = await locate(analysis, where);
  const name = await nearestIdentifier(analysis, located);
  if (name) return name;
  const place = analysis.place({ file: located.file, start: located.position });
  throw new Failure(
    'not_found',
    `There is no identifier at ${place}. Name a symbol (file:Class.method) or find one (file@name).`,
  );
}
