import { pacer, SLICE_MILLISECONDS } from '../../base/async.js';
import { invalidParams, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { withinRegexTime } from '../../base/regex-time.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';

export interface TextSearch {
  pattern: string;
  regex: boolean;
  ignore_case: boolean;
}

const FILES_AT_ONCE = 128;

function compile({ pattern, regex, ignore_case }: TextSearch): RegExp {
  const [source, flags] = [regex ? pattern : escapeRegExp(pattern), ignore_case ? 'gmi' : 'gm'];
  try {
    return new RegExp(source, /\\[pP]\{/.test(source) && regex ? `${flags}u` : flags);
  } catch (error) {
    throw invalidParams(`pattern: ${messageOf(error)}. Without regex it is taken literally.`);
  }
}

/** The first match on each line. */
function matchesIn(file: SourceFile, expression: RegExp): Span[] {
  const found: Span[] = [];
  expression.lastIndex = 0;
  for (let match; (match = expression.exec(file.text)) && match.index < file.text.length;) {
    found.push({ file, start: match.index, end: match.index + match[0].length });
    expression.lastIndex = file.lineStart(file.lineOf(match.index) + 1);
  }
  return found;
}

/** A time limit on a regular expression costs a thread, so this searches a batch of files under one, and removes them from the list. */
function searchSome(files: SourceFile[], expression: RegExp, most: number): Span[] {
  const sliceEnd = performance.now() + SLICE_MILLISECONDS;
  const found: Span[] = [];
  for (let file = files.shift(); file; file = files.shift()) {
    for (const match of matchesIn(file, expression)) found.push(match);
    if (found.length > most || performance.now() > sliceEnd) break;
  }
  return found;
}

/** The lines of the project's text files that match, in the order of their paths, a few whole files at a time. */
export async function* matchingLines(
  { snapshot, report }: Analysis,
  search: TextSearch,
  inScope: (path: string) => boolean,
): AsyncGenerator<Span[]> {
  const expression = compile(search);
  const paths = (await snapshot.list()).filter(inScope);
  const pace = pacer(snapshot.signal);
  report.basedOn('syntax');
  let room = limits.grepMatches;
  for (let first = 0; first < paths.length; first += FILES_AT_ONCE) {
    const files = await snapshot.read(paths.slice(first, first + FILES_AT_ONCE), () => true);
    while (files.length > 0) {
      const some = () => searchSome(files, expression, room);
      const found = search.regex ? withinRegexTime(some) : some();
      for (const { file } of found) snapshot.file(file.path);
      yield found.slice(0, room);
      if ((room -= found.length) < 0) {
        report.gap(`Only the first ${limits.grepMatches} lines are listed. Narrow the pattern or the glob.`);
        return;
      }
      await pace();
    }
  }
}
