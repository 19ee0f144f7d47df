// The headings and ids of a page. Like a document's entries, they are read only when a request names the file.
import { oncePer } from '../../base/collections.js';
import { namedElements } from '../../syntax/host/elements.js';
import type { HostRules } from '../../syntax/language/host.js';
import { covers, type SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from './analysis.js';
import type { CodeSymbol } from './code-symbol.js';

const MAX_DETAIL_LENGTH = 100;

const readPage = oncePer((rules: HostRules) =>
  oncePer((file: SourceFile) => {
    const { named, isWhole } = namedElements(file.text, rules);
    let parent: CodeSymbol | undefined;
    const symbols = named.map(({ start, end, name, nameExtent, isHeading, headEnd }) => {
      while (parent && !covers(parent, { start, end })) parent = parent.parent;
      const head = file.text.slice(start, isHeading ? end : headEnd).replace(/\s+/g, ' ');
      const detail = head.length > MAX_DETAIL_LENGTH ? `${head.slice(0, MAX_DETAIL_LENGTH).toWellFormed()}…` : head;
      const [nameSpan, path] = [{ file, ...nameExtent }, [...(parent?.path ?? []), name]];
      return (parent = {
        file,
        start,
        end,
        kind: isHeading ? 'string' : 'object',
        name,
        nameSpan,
        path,
        parent,
        detail,
      });
    });
    return { symbols, isWhole };
  }),
);

/** It is empty unless the file is a page. */
export function pageOutline(analysis: Analysis, file: SourceFile): CodeSymbol[] {
  const rules = analysis.languages.of(file)?.host;
  if (rules?.headings === undefined) return [];
  const { symbols, isWhole } = readPage(rules)(file);
  if (!isWhole) analysis.report.gap('A tag of the page is never closed, so the elements after it are missing.');
  return symbols;
}
