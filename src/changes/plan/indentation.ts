export const indentOf = (line: string) => /^[ \t]*/.exec(line)?.[0] ?? '';

const CLOSER = /^\s*([)\]}]|(end|fi|done|esac)\b)/;
const OPENER = /[:([{]\s*(#.*|\/\/.*)?$/;

const shortest = (indents: readonly string[]) =>
  indents.reduce((best, next) => (next.length < best.length ? next : best), indents[0] ?? '');

/** One level of indentation, judged by the lines that start one; undefined if none is indented. */
export function unitOf(lines: readonly string[]): string | undefined {
  const indents = lines.filter((line) => /^[ \t]+[^\s*]/.test(line)).map(indentOf);
  const spaces = indents.filter((indent) => !indent.includes('\t') && indent.length > 1);
  if (indents.length === 0) return undefined;
  return spaces.length * 2 > indents.length
    ? shortest(spaces)
    : indents.some((indent) => indent.includes('\t'))
      ? '\t'
      : undefined;
}

/**
 * The indentation that the new code was written at. Its first line may have lost that, as in the `code` of a symbol,
 * and then the other lines tell.
 */
function writtenAt(first: string, rest: readonly string[], wanted: string): string {
  if (indentOf(first) !== '') return indentOf(first);
  const least = shortest(rest.map(indentOf));
  if (rest.some((line) => indentOf(line) === least && CLOSER.test(line))) return least;
  return least.startsWith(wanted) && (least !== wanted || !OPENER.test(first)) ? wanted : '';
}

/**
 * `lines` moved to the indentation `wanted`, in the file's tabs or spaces; the first gets none, as it continues a line.
 * Lines that start inside a string stay as they are.
 */
export function reindent(
  lines: readonly string[],
  isInString: readonly boolean[],
  wanted: string,
  fileText: string,
): string {
  const isMovable = (line: string, index: number) => index > 0 && !isInString[index] && line.trim() !== '';
  const [first = ''] = lines;
  const base = writtenAt(first, lines.filter(isMovable), wanted);
  const relative = (line: string) => (line.startsWith(base) ? line.slice(base.length) : line.trimStart());
  const [from, to] = [unitOf(lines.filter(isMovable).map(relative)), unitOf(fileText.split(/\r\n?|\n/))];
  const converts = from && to && (from === '\t') !== (to === '\t');
  if (base === wanted && !converts) return lines.join('\n').trimStart();
  const moved = lines.map((line, index) => {
    if (!isMovable(line, index)) return line;
    return (
      wanted + (converts ? relative(line).replace(/^[ \t]+/, (indent) => indent.replaceAll(from, to)) : relative(line))
    );
  });
  return moved.join('\n').trimStart();
}
