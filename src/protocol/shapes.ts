import * as z from 'zod';
import { symbolKinds } from './kinds.js';
import { limits } from '../base/limits.js';

export const Kind = z.enum(symbolKinds).meta({ id: 'Kind' });
export const Position = z.object({ line: z.int(), character: z.int() }).meta({ id: 'Position' });
export const Range = z.object({ start: Position, end: Position }).meta({ id: 'Range' });
export const Cell = z
  .object({ number: z.int(), line: z.int() })
  .describe('In a notebook, this is the cell and the line in it, both from 1.')
  .meta({ id: 'Cell' });
export const Location = z
  .object({ file_path: z.string(), range: Range, cell: Cell.optional() })
  .meta({ id: 'Location' });

export const SymbolInfo = z
  .object({
    file_path: z.string(),
    name: z.string(),
    path: z.array(z.string()),
    kind: Kind,
    range: Range,
    cell: Cell.optional(),
    name_position: Position,
    detail: z.string().optional(),
    hover: z.string().optional(),
    code: z.string().optional(),
    is_test: z.literal(true).optional(),
  })
  .meta({ id: 'Symbol' });

/** A line of code, with the symbol around it. */
export const Occurrence = z.object({ location: Location, code: z.string(), symbol: SymbolInfo.nullable() });

export const Unsure = z
  .literal(true)
  .optional()
  .describe('The name matches, but nothing could confirm that it means this symbol.');

export const Indirect = z
  .object({
    how: z.string().describe('This says in a few words how the call arises, such as `passed to register`.'),
    file_path: z.string(),
    line: z.int().describe('This is the line on which that happens.'),
  })
  .optional()
  .describe('No name or written type leads to the callee. lsap has followed a value there.')
  .meta({ id: 'Indirect' });

export const Via = z
  .string()
  .optional()
  .describe('The call names this member of an interface or a base class, and not the symbol itself.');

export const CallEntry = SymbolInfo.pick({ file_path: true, name: true, path: true, kind: true, range: true })
  .extend({ call_lines: z.array(z.int()), via: Via, indirect: Indirect, unsure: Unsure })
  .meta({ id: 'Call' });

export const CallHierarchy = z.object({ incoming: z.array(CallEntry), outgoing: z.array(CallEntry) });

export const Meta = z
  .object({
    basis: z.enum(['server', 'composed', 'syntax']),
    complete: z.boolean(),
    notes: z.array(z.string()),
    accounted: z
      .object({ occurrences: z.int(), uses: z.int(), other_symbols: z.int(), text: z.int(), undecided: z.int() })
      .optional(),
    undecided: z
      .array(z.object({ file_path: z.string(), line: z.int(), cell: Cell.optional(), reason: z.string() }))
      .optional(),
    skipped: z.array(z.object({ path: z.string(), reason: z.string() })).optional(),
  })
  .meta({ id: 'Meta' });

export const Pattern = z.string().min(1).max(limits.patternLength);
export const Glob = Pattern.describe(
  'Keep only files that match this glob. Without a slash, it matches names at any depth.',
);

export const commonParams = {
  format: z
    .enum(['both', 'markdown', 'json'])
    .default('both')
    .describe('Choose whether the result holds the Markdown, the data fields, or both.'),
  max_tokens: z.int().min(100).default(5000).describe('Keep the Markdown within about this many tokens.'),
  timeout: z
    .number()
    .positive()
    .max(3600)
    .default(60)
    .describe('Return the best answer so far within this many seconds.'),
};

export const pageParams = {
  max_items: z.int().min(1).optional().describe('Put at most this many items on a page.'),
  start_index: z.int().min(0).default(0).describe('Start the page at this item, counted from 0.'),
  pagination_id: z.string().optional().describe('Give the id from an earlier page to continue the same list.'),
};

export const pageFields = {
  start_index: z.int(),
  max_items: z.int().nullable(),
  pagination_id: z.string(),
  total: z.int(),
  has_more: z.boolean(),
};

export type Position = z.infer<typeof Position>;
export type Range = z.infer<typeof Range>;
export type Location = z.infer<typeof Location>;
export type Meta = z.infer<typeof Meta>;
export type CommonParams = z.infer<z.ZodObject<typeof commonParams>>;
export type PageParams = z.infer<z.ZodObject<typeof pageParams>>;
