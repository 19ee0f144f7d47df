import { invalidParams } from '../../base/errors.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { escapeRegExp, splitsWord, WORD_CHARACTER } from '../../workspace/text/words.js';

export interface TextMatch extends Extent {
  /** The marker's place, if the pattern has one. */
  marker?: number;
}

const TOKEN = new RegExp(`(${WORD_CHARACTER}+)|\\S`, 'gu');

/** The pattern without its marker, and where that was. The deepest marker that occurs once counts. */
export function splitMarker(find: string): { text: string; marker?: number } {
  const depths = Array.from(find.matchAll(/(<+)\|(>+)/g), ([, open = '', close = '']) =>
    Math.min(open.length, close.length),
  );
  const deepest = Math.max(0, ...depths);
  const spellings = Array.from(
    { length: deepest },
    (_, index) => `${'<'.repeat(deepest - index)}|${'>'.repeat(deepest - index)}`,
  );
  const marker = [...spellings, '<HERE>'].find((spelling) => find.split(spelling).length === 2);
  if (marker === undefined) return { text: find };
  const at = find.indexOf(marker);
  return { text: find.slice(0, at) + find.slice(at + marker.length), marker: at };
}

/**
 * Finds a `find` pattern within `scope`, however the code is spaced. The first match on whole identifiers in code wins,
 * then whole ones in comments and strings, then those inside longer names.
 */
export function findText(
  source: string,
  scope: Extent,
  find: string,
  isInProse: (offset: number) => boolean,
): TextMatch | undefined {
  const { text, marker } = splitMarker(find);
  const tokens = [...text.matchAll(TOKEN)];
  if (tokens.length === 0) {
    if (marker === undefined) throw invalidParams('find is blank.');
    const start = scope.start + Math.max(0, source.slice(scope.start, scope.end).search(/\S/));
    return { start, end: start, marker: start };
  }
  // The marker stays with the token that it touches; between spaces, with the one that follows.
  const anchor =
    marker === undefined
      ? -1
      : tokens.findIndex(
          (token) =>
            marker <= token.index + token[0].length &&
            (marker < token.index + token[0].length || /\s|^$/.test(text.charAt(marker))),
        );
  const pattern = tokens.map((token, index) => {
    const gap = index === 0 ? '' : token[1] && tokens[index - 1]?.[1] ? '\\s+' : '\\s*';
    return gap + (index === anchor ? `(${escapeRegExp(token[0])})` : escapeRegExp(token[0]));
  });
  const regExp = new RegExp(pattern.join(''), 'gd');
  const searched = source.slice(0, scope.end);
  regExp.lastIndex = scope.start;

  let best: { match: TextMatch; rank: number } | undefined;
  for (let found = regExp.exec(searched); found && best?.rank !== 0; found = regExp.exec(searched)) {
    const [start, end] = [found.index, found.index + found[0].length];
    regExp.lastIndex = start + 1;
    const rank = (splitsWord(source, start) || splitsWord(source, end) ? 2 : 0) + (isInProse(start) ? 1 : 0);
    if (best && best.rank <= rank) continue;
    const anchorStart = found.indices?.[1]?.[0];
    const afterSpaces = () => end + (/^[ \t]*/.exec(source.slice(end, end + 200))?.[0].length ?? 0);
    const place = (at: number) =>
      anchorStart === undefined ? afterSpaces() : anchorStart + Math.max(0, at - (tokens[anchor]?.index ?? 0));
    best = { rank, match: { start, end, marker: marker === undefined ? undefined : place(marker) } };
  }
  return best?.match;
}
