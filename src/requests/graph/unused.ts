import * as z from 'zod';
import { statuses, UnusedSearch, type Status, type Unreferenced } from '../../analysis/impact/unused.js';
import { groupBy } from '../../base/collections.js';
import { plural } from '../../base/markdown.js';
import { Glob, SymbolInfo } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import { symbolInfo } from '../present/present.js';
import { fileFilter, PathParam, requireParsable } from '../present/file-filter.js';
import template from './unused.liquid';

const HEADINGS: Record<Status, string> = {
  unused: 'Unused',
  test_only: 'Used only by tests',
  exported: 'Exported, so other projects may use them',
  named_in_text: 'Named in a string or another kind of file',
  decorated: 'Decorated',
  override: 'May override a base',
  entry_point: 'Entry points',
};

const PLURALS: Partial<Record<Status, string>> = { override: 'overrides', entry_point: 'entry points' };

const isImplicit = (status: Status) => statuses.indexOf(status) > statuses.indexOf('exported');

export const unused = defineRequest({
  name: 'unused',
  order: 180,
  summary: 'List the functions, methods, types and top-level values that nothing refers to.',
  details:
    'Anything that might be a use counts as one, so some dead code is missed. Fields and constructors are never listed.',
  example: 'shop.py',
  params: {
    path: PathParam,
    glob: Glob.optional(),
    include_implicit: z
      .boolean()
      .default(false)
      .describe(
        'Also list symbols that may be used without a reference: entry points, overrides, decorated symbols, and those named in a string or another kind of file.',
      ),
  },
  positional: ['path'],
  result: {
    items: z.array(SymbolInfo.extend({ status: z.enum(statuses) })),
    set_apart: z
      .partialRecord(z.enum(statuses), z.int())
      .describe('For each status, this counts the symbols that only `include_implicit` would list.'),
  },
  paged: true,
  template,
  async run(analysis, params) {
    const inScope = await fileFilter(analysis, params);
    await requireParsable(analysis, inScope);
    const found = await UnusedSearch.run(analysis, ({ path }) => inScope(path));
    found.sort((a, b) => statuses.indexOf(a.status) - statuses.indexOf(b.status));
    const isListed = ({ status }: Unreferenced) => params.include_implicit || !isImplicit(status);
    const apart = Array.from(
      groupBy(
        found.filter((one) => !isListed(one)),
        ({ status }) => status,
      ),
      ([status, { length }]) => [status, length] as const,
    );
    return {
      items: found
        .filter(isListed)
        .map(({ symbol, status }) => ({ ...symbolInfo(analysis, symbol), status, heading: HEADINGS[status] })),
      set_apart: Object.fromEntries(apart),
      apart: apart
        .map(([status, count]) =>
          plural(count, status.replaceAll('_', ' '), PLURALS[status] ?? status.replaceAll('_', ' ')),
        )
        .join(', '),
    };
  },
});
