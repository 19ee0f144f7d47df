// The statements that import, with the extents that editing them takes.
import { oncePer } from '../../../base/collections.js';
import type { Scope } from '../../../syntax/facts.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { indentAt, startsLine } from '../core/line-editor.js';
import { patternOf } from '../core/rules.js';
import { extentOf, groupOf, withoutComments } from '../core/syntax.js';

export const WILDCARD = '*';

export interface Entry {
  /** Dotted after a plain `import`. */
  name: string;
  alias?: string;
}

export type Written = Entry & Extent;

export interface Statement extends Extent {
  /** Absent for a plain `import`. */
  from?: Extent & { text: string };
  entries: Written[];
  scope: Scope;
  /** `typing` runs only in a type checker, and `later` only when a function is called or the file is the program. */
  runs: 'always' | 'perhaps' | 'typing' | 'later';
  /** The line that opens the block around it. */
  header?: number;
}

const NAME = String.raw`[\p{L}\p{N}_]+`;
const HEAD = new RegExp(String.raw`^(?:from[\s\\]*(?<from>[.\p{L}\p{N}_]+?)[\s\\]*(?<![\p{L}\p{N}_]))?import\b`, 'du');
const ENTRY = new RegExp(String.raw`(?<name>\*|${NAME}(?:\.${NAME})*)(?:[\s\\]+as[\s\\]+(?<alias>${NAME}))?`, 'gu');

/** The name that an entry binds. */
export const boundBy = ({ name, alias }: Entry) => alias ?? name.split('.')[0] ?? '';

export const printEntry = ({ name, alias }: Entry) => (alias === undefined ? name : `${name} as ${alias}`);

/** The lines that open the blocks around an offset, the innermost first. */
function headersAbove(file: ParsedFile, offset: number): number[] {
  const { source } = file;
  const first = source.lineOf(offset);
  const headers =
    startsLine(source, offset) || !/:\s*$/.test(source.text.slice(source.lineStart(first), offset)) ? [] : [first];
  for (let [line, depth] = [first - 1, indentAt(source, offset).length]; line >= 0 && depth > 0; line--) {
    const text = withoutComments(file).slice(source.lineStart(line), source.lineEnd(line));
    const own = text.search(/[^\s)]/);
    if (own < 0 || own >= depth || file.isInProse(source.lineStart(line))) continue;
    headers.push(line);
    depth = own;
  }
  return headers;
}

export const importsOf = oncePer((file: ParsedFile): Statement[] =>
  file.facts.importStatements.flatMap(({ start, end }): Statement[] => {
    const text = withoutComments(file).slice(start, end);
    const head = HEAD.exec(text);
    if (!head) return [];
    const from = groupOf(head, 'from', start);
    const entries = Array.from(text.slice(head[0].length).matchAll(ENTRY), (match) => ({
      ...extentOf(match, start + head[0].length),
      name: match.groups?.name ?? '',
      alias: match.groups?.alias,
    }));
    const scope = file.namesIn({ start, end })[0]?.scope ?? file.facts.top;
    const headers = headersAbove(file, start);
    const opens = (pattern: RegExp) => headers.some((line) => pattern.test(file.source.lineText(line).trim()));
    const isLater = scope.kind === 'function' || opens(patternOf(file.language, 'inertBlocks'));
    const runs = opens(/^if (\w+\.)?TYPE_CHECKING:/)
      ? 'typing'
      : isLater
        ? 'later'
        : headers.length > 0
          ? 'perhaps'
          : 'always';
    return [
      {
        start,
        end,
        from: from && { ...from, text: head.groups?.from ?? '' },
        entries,
        scope,
        runs,
        header: headers[0],
      },
    ];
  }),
);

/** The entries that bind a name at the top of a file. */
export const entriesBinding = (file: ParsedFile, text: string) =>
  importsOf(file).flatMap((statement) =>
    statement.entries
      .filter((entry) => statement.scope.kind === 'file' && boundBy(entry) === text)
      .map((entry) => ({ statement, entry })),
  );
