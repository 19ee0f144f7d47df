import type { CodeSymbol } from '../../../analysis/core/code-symbol.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import type { Marks, Signature } from '../read/marks.js';
import { decoratorsBefore } from '../read/parameters.js';
import type { Rewrite } from './pieces.js';
import type { Shape } from './shape.js';
import { covers } from '../../../workspace/text/source-file.js';

/** What stands before the words of a line in a comment. */
const MARGIN = /^[ \t]*(?:\/\*\*|\/\/[/!]?|\*(?!\/))?[ \t]*/;

/** The comments directly above a signature, and its documentation string. That of a class describes its constructor. */
function docsOf({ marks, start, names, body }: Signature, type: CodeSymbol | undefined): Extent[] {
  const { source, file } = marks;
  const first = Math.min(start, ...names.map((name) => name.start));
  let edge = source.lineStart(source.lineOf(decoratorsBefore(marks, first).at(-1)?.start ?? first));
  const above: Extent[] = [];
  for (const comment of file.facts.comments.filter(({ end }) => end <= edge).toReversed()) {
    if (!/^[ \t]*(\r\n?|\n)?[ \t]*$/.test(source.text.slice(comment.end, edge))) break;
    above.push(comment);
    edge = comment.start;
  }
  const inner = marks
    .all('doc')
    .filter((doc) => body && covers(body, doc) && /^\w*['"]+$/.test(source.text.slice(body.start, doc.start)));
  const ofType = type?.file === source ? type.declared?.declaration.docString : undefined;
  return [...above, ...inner, ...(ofType ? [ofType] : [])];
}

/** The offsets of a name where it heads its own entry. */
function entriesFor({ rules, source }: Marks, doc: Extent, name: string): number[] {
  const text = source.text.slice(doc.start, doc.end);
  return (rules.docEntries ?? []).flatMap((pattern) => {
    const entry = new RegExp(
      pattern.replace('NAME', () => `(?<name>${escapeRegExp(name)})`),
      'dg',
    );
    return Array.from(text.matchAll(entry)).flatMap(({ index, indices }) => {
      const before = text.slice(text.lastIndexOf('\n', index) + 1, index);
      const isEntry = /^[@:]/.test(pattern) || before.replace(MARGIN, '') === '';
      return isEntry ? [doc.start + (indices?.groups?.name?.[0] ?? 0)] : [];
    });
  });
}

/** The lines of the entry at an offset, if it has them to itself. */
function linesOfEntry({ source }: Marks, doc: Extent, offset: number): Extent | undefined {
  const first = source.lineOf(offset);
  const [top, bottom] = [source.lineOf(doc.start), source.lineOf(doc.end - 1)];
  const isLineComment = source.text.startsWith('//', doc.start);
  const marginOf = (line: number) => MARGIN.exec(source.lineText(line))?.[0].length ?? 0;
  const wordsOf = (line: number) => source.lineText(line).slice(marginOf(line)).trim();
  if (!isLineComment && (first === top || first === bottom)) return undefined;
  const isTag = wordsOf(first).startsWith('@');
  const continues = (line: number) =>
    wordsOf(line) !== '' && (isTag ? !wordsOf(line).startsWith('@') : marginOf(line) > marginOf(first));
  let next = first + 1;
  while ((isLineComment ? /^\s*\/\//.test(source.lineText(next)) : next < bottom) && continues(next)) next++;
  return { start: source.lineStart(first), end: source.lineStart(next) };
}

/** Renames parameters in a signature's documentation, and deletes the entries of those that go. */
export function rewriteDocs({ signature, slots, removed }: Shape, type?: CodeSymbol): Rewrite[] {
  const { marks } = signature;
  return docsOf(signature, type).flatMap((doc) => {
    const deleted = removed
      .flatMap(({ name }) => (name === undefined ? [] : entriesFor(marks, doc, name)))
      .flatMap((offset) => linesOfEntry(marks, doc, offset) ?? [])
      .map((lines) => ({ ...lines, pieces: [] }));
    const renamed = slots.flatMap(({ old, name }) => {
      const was = old?.name;
      if (was === undefined || name === undefined || was === name) return [];
      const quoted = marks.text(doc).matchAll(new RegExp(`(?<=\`|\\{@code )${escapeRegExp(was)}(?=[\`}])`, 'g'));
      const offsets = new Set([
        ...entriesFor(marks, doc, was),
        ...Array.from(quoted, ({ index }) => doc.start + index),
      ]);
      return Array.from(offsets, (start) => ({ start, end: start + was.length, pieces: [name] }));
    });
    return [...deleted, ...renamed];
  });
}
