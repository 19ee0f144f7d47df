import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { enclosing, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { matchingLines } from '../../analysis/locate/grep.js';
import { syntaxOutline } from '../../analysis/core/outline.js';
import { getOrCreate, groupBy } from '../../base/collections.js';
import { roles } from '../../protocol/kinds.js';
import { Glob, Occurrence, Pattern } from '../../protocol/shapes.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { defineRequest } from '../runtime/define.js';
import template from './grep.liquid';
import { excerpt, shownLineOf, locationOf, symbolInfo } from '../present/present.js';
import { fileFilter } from '../present/file-filter.js';

export const grep = defineRequest({
  name: 'grep',
  order: 80,
  summary: 'Find the lines that contain a text or match a regular expression, each with the symbol that contains it.',
  details: 'It searches every text file that is not ignored, including text that is not yet saved in an editor.',
  example: "'rate\\(\\w+\\)' --regex",
  params: {
    pattern: Pattern.describe('Find this text.'),
    regex: z.boolean().default(false).describe('Take the pattern as a JavaScript regular expression.'),
    ignore_case: z.boolean().default(false).describe('Ignore the difference between upper and lower case.'),
    glob: Glob.optional(),
  },
  positional: ['pattern'],
  result: {
    items: z.array(
      Occurrence.extend({
        role: z.enum(roles).optional().describe('If the match starts in a name, this says how the name is used there.'),
      }),
    ),
  },
  paged: true,
  template,
  async run(analysis, params) {
    // Files are parsed while the search goes on.
    const parts: ReturnType<typeof itemsAt>[] = [];
    for await (const matches of matchingLines(analysis, params, await fileFilter(analysis, params))) {
      const part = itemsAt(analysis, matches);
      // It is awaited below, unless the search fails first.
      part.catch(() => undefined);
      parts.push(part);
    }
    const byFile = (await Promise.all(parts)).flat();
    return { items: byFile.flat(), files: byFile.length };
  },
});

/** A list of items for each file. */
async function itemsAt(analysis: Analysis, matches: readonly Span[]) {
  const files = groupBy(matches, ({ file }) => file);
  const itemsOf = (source: SourceFile, parsed?: ParsedFile) => {
    const infos = new Map<CodeSymbol, ReturnType<typeof symbolInfo>>();
    return (files.get(source) ?? []).map((match) => {
      const around = parsed && enclosing(syntaxOutline(parsed), match.start);
      const location = locationOf(analysis, match);
      return {
        location,
        code: excerpt(match, 0).code,
        symbol: around ? getOrCreate(infos, around, () => symbolInfo(analysis, around)) : null,
        role: parsed?.nameAt(match.start)?.role,
        file_path: location.file_path,
        line: shownLineOf(match),
      };
    });
  };
  const placed = new Map(
    await analysis.project.mapParsed([...files.keys()], (file) => [file.source, itemsOf(file.source, file)] as const),
  );
  return [...files.keys()].map((file) => placed.get(file) ?? itemsOf(file));
}
