import * as z from 'zod';
import { searchSymbols } from '../../analysis/locate/search.js';
import { Glob, Kind, Pattern } from '../../protocol/shapes.js';
import { globMatcher } from '../../workspace/glob.js';
import { defineRequest } from '../runtime/define.js';
import { lineOf } from '../present/present.js';
import template from './search.liquid';

export const search = defineRequest({
  name: 'search',
  order: 70,
  defaultTool: true,
  summary: 'Find symbols by name in the whole workspace.',
  details:
    'Exact matches come first. Then come names that start with the query, names that contain it, and names that it abbreviates, as `fb` abbreviates `force_bytes`.',
  example: 'total --kinds method,function',
  params: {
    query: Pattern.trim().min(1).describe('Give a name or part of one. Cart.tot searches the members of Cart.'),
    kinds: z.array(Kind).optional().describe('List only symbols of these kinds, such as class or function.'),
    glob: Glob.optional(),
  },
  positional: ['query'],
  result: {
    items: z.array(
      z.object({
        name: z.string(),
        kind: Kind,
        file_path: z.string(),
        line: z.int(),
        container: z.string().nullable(),
      }),
    ),
  },
  paged: true,
  remembered: true,
  template,
  async run(analysis, { query, kinds, glob }) {
    const matches = globMatcher(glob);
    const symbols = await searchSymbols(analysis, query, (file) => matches(analysis.display(file)));
    const items = symbols
      .filter(({ kind }) => !kinds?.length || kinds.includes(kind))
      .map(({ name, kind, file, nameSpan, path }) => ({
        name,
        kind,
        file_path: analysis.display(file),
        line: lineOf(nameSpan),
        container: path.slice(0, -1).join('.') || null,
        title: path.join('.'),
      }));
    return { items };
  },
});
