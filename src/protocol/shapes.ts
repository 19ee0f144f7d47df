import * as z from 'zod';
import { symbolKinds } from './kinds.js';
import { limits } from '../base/limits.js';

export const Kind = z.enum(symbolKinds).meta({ id: 'Kind' });
export const Position = z.object({ line: z.int(), character: z.int() }).meta({ id: 'Position' });
export const Range = z.object({ start: Position, end: Position }).meta({ id: 'Range' });
export const Location = z.object({ file_path: z.string(), range: Range }).meta({ id: 'Location' });

export const SymbolInfo = z
  .object({
    file_path: z.string(),
    name: z.string(),
    path: z.array(z.string()),
    kind: Kind,
    range: Range,
    name_position: Position,
    detail: z.string().optional(),
    hover: z.string().optional(),
    code: z.string().optional(),
    is_test: z.literal(true).optional(),
  })
  .meta({ id: 'Symbol' });

/** A line of code, with the symbol around it. */
export const Occurrence = z.object({ location: Location, code: z.string(), symbol: SymbolInfo.nullable() });

export const Unsure = z.literal(true).optional().describe('Set when the name matches but nothing could confirm it.');

export const CallEntry = z
  .object({
    file_path: z.string(),
    name: z.string(),
    path: z.array(z.string()),
    kind: Kind,
    range: Range,
    call_lines: z.array(z.int()),
    unsure: Unsure,
  })
  .meta({ id: 'Call' });

export const CallHierarchy = z.object({ incoming: z.array(CallEntry), outgoing: z.array(CallEntry) });

export const Meta = z
  .object({ basis: z.enum(['server', 'composed', 'syntax']), complete: z.boolean(), notes: z.array(z.string()) })
  .meta({ id: 'Meta' });

export const Pattern = z.string().min(1).max(limits.patternLength);
export const Glob = Pattern.describe('Only files that match. A glob without a slash matches file names at any depth.');

export const commonParams = {
  format: z.enum(['both', 'markdown', 'json']).default('both').describe('Which parts the result holds.'),
  max_tokens: z.int().min(100).default(5000).describe('Budget for the Markdown, in estimated tokens.'),
  timeout: z.number().positive().max(3600).default(60).describe('Seconds until the best answer so far is returned.'),
};

export const pageParams = {
  max_items: z.int().min(1).optional().describe('Most items on a page.'),
  start_index: z.int().min(0).default(0).describe('Index of the first item.'),
  pagination_id: z.string().optional().describe('From an earlier page, to go on through the same list.'),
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
