// Dotted names outside imports: the targets of mocks, entry points, settings and documents.
import path from 'node:path';
import { isText, kindOfFile } from '../../../analysis/account/file-kinds.js';
import type { Language } from '../../../syntax/language/language.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { SourceFile, Span } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { isCurrentDocument, isTestData } from './file-roles.js';
import type { Planner } from './planner.js';
import { patternOf } from './rules.js';
import { extentOf, isInComment, stringAround } from './syntax.js';

export const lineBefore = ({ file, start }: Span) => file.text.slice(file.lineStart(file.lineOf(start)), start);
export const lineAfter = ({ file, end }: Span) => file.text.slice(end, file.lineEnd(file.lineOf(end)));

/** Whether a string is the argument of a call that imports or patches what it names. */
export function isLoaded(file: ParsedFile, { start }: { start: number }): boolean {
  const opening = file.source.text.slice(Math.max(0, start - 80), start);
  return (['loaders', 'mocks'] as const).some((key) =>
    new RegExp(`(${patternOf(file.language, key).source})$`).test(opening),
  );
}

/** Every place where text starts with a dotted name, and is no part of a longer word or a path. */
export async function placesNaming(planner: Planner, name: string, ending = ''): Promise<Span[]> {
  const pattern = new RegExp(String.raw`(?<![\w./\\-])${escapeRegExp(name)}${ending}(?![\w/-])`, 'g');
  const files: SourceFile[] = await planner.analysis.project.textsWith(name.split('.').at(-1) ?? '', isText);
  return files.flatMap((file) => Array.from(file.text.matchAll(pattern), (match) => ({ file, ...extentOf(match) })));
}

/** Rewrites a dotted name where that is certain, and lists it elsewhere. `isDistinct` says that it is no ordinary word. */
export async function judgeName(
  planner: Planner,
  language: Language,
  place: Span,
  updated: string,
  isDistinct: boolean,
): Promise<void> {
  const { file } = place;
  const parsed = await planner.analysis.project.parse(file);
  const isImport = /\b(import|from|-m|automodule::)\s+$/.test(lineBefore(place));
  if (planner.isJudged(place)) return;
  if (!parsed || parsed.regionAt(place.start)?.is === 'text' || parsed.regionAt(place.start)?.is === 'unread') {
    const kind = parsed?.isInProse(place.start) ? 'prose' : kindOfFile(file.path);
    const isQuoted = /["']$/.test(lineBefore(place)) && /^["']/.test(lineAfter(place));
    const isListed = /\b(packages|py[_-]modules|source|module|include)\b["']?\s*=/.test(lineBefore(place));
    const isCertain = isDistinct || (isImport && !/\bimport\s+$/.test(lineBefore(place)));
    if (kind === 'prose' && isDistinct && isCurrentDocument(file.path)) planner.rewrite(place, updated);
    else if (kind === 'prose') {
      if (isDistinct || isImport) planner.mention(place, 'comment');
      return;
    } else if (kind === 'data' && (isCertain || (isListed && isQuoted)) && !isTestData(planner, file.path))
      planner.rewrite(place, updated);
    else if (isDistinct || isImport || isListed) planner.doubt(place, 'this may be the old name of the module');
    return;
  }
  if (isInComment(parsed, place.start)) {
    if (isDistinct) planner.mention(place, 'comment');
    return;
  }
  const string = stringAround(parsed, place.start);
  if (parsed.language.family !== language.family) {
    if (isDistinct || isImport) planner.doubt(place, 'this may be the old name of the module');
    return;
  }
  if (!string || parsed.nameAt(place.start)) return;
  const [head, tail] = [file.text.slice(string.start, place.start), file.text.slice(place.end, string.end)];
  const isWhole = /^\w?["']$/.test(head) && /^([.:][\w.{}%]*)*["']$/.test(tail);
  const isEntryPoint = /^["'][\w-]+ ?= ?$/.test(head) && tail.startsWith(':');
  const isSettings = patternOf(language, 'configFiles').test(path.basename(file.path));
  if ((isWhole && (isDistinct || isLoaded(parsed, string))) || isEntryPoint) planner.rewrite(place, updated);
  else if (/^\s*(>>>|\.\.\.) /.test(lineBefore(place)) && (isDistinct || isImport))
    planner.doubt(place, 'an example that may be run as a test has the old name');
  else if ((isWhole && isSettings) || (isImport && !/\n/.test(head + tail)))
    planner.doubt(place, 'this may be the old name of the module');
  else if (isDistinct || isImport) planner.mention(place, 'string');
}
