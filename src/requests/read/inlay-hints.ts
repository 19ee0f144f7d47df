import * as z from 'zod';
import { hintsIn } from '../../analysis/describe/hints.js';
import { fenceLanguage } from '../../analysis/describe/hover.js';
import { locate } from '../../analysis/locate/locate.js';
import { invalidParams } from '../../base/errors.js';
import { Scope } from '../../protocol/locate.js';
import { Range } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import template from './inlay-hints.liquid';

export const inlayHints = defineRequest({
  name: 'inlayHints',
  order: 270,
  summary: 'Show code with its inferred types and parameter names written into it as comments.',
  example: 'cart.py --scope Cart',
  params: {
    file_path: z.string().min(1).describe('Show the code of this file.'),
    range: Range.optional().describe(
      'Show only the lines of this range, which is a {start, end} object. It is usually easier to give scope.',
    ),
    scope: Scope.optional().describe('Show only this symbol or these lines, such as Cart.total or 10-20.'),
  },
  positional: ['file_path'],
  result: { file_path: z.string(), decorated_content: z.string() },
  template,
  async run(analysis, { file_path, range, scope }) {
    if (range && scope) throw invalidParams('Give range or scope, not both.');
    if (range && (range.start.line < 1 || range.end.line < range.start.line))
      throw invalidParams('range must start at line 1 or later, and end no earlier.');
    const lines = { start_line: range?.start.line ?? 1, end_line: range ? range.end.line + 1 : 0 };
    const { file, start, end } = await locate(analysis, { file_path, scope: scope ?? lines });
    const first = file.lineOf(start);
    const span = { file, start: file.lineStart(first), end: file.lineEnd(file.lineOf(end)) };
    const hints = await hintsIn(analysis, span);
    const pieces = hints.map(
      ({ offset, label }, index) =>
        `${file.text.slice(hints[index - 1]?.offset ?? span.start, offset)}/*${label.replace(/\s+/g, ' ')}*/`,
    );
    const decorated_content = pieces.join('') + file.text.slice(hints.at(-1)?.offset ?? span.start, span.end);
    const numbered = decorated_content.split(/\r\n?|\n/).map((line, index) => `${first + index + 1} ${line}`.trimEnd());
    return {
      file_path: analysis.display(file),
      decorated_content,
      count: hints.length,
      numbered: numbered.join('\n'),
      language: fenceLanguage(analysis, file),
    };
  },
});
