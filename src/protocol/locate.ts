import * as z from 'zod';
import { Pattern } from './shapes.js';

const Line = z.int().min(1);
const SymbolPath = z.array(Pattern).min(1).max(64);

export const SymbolScope = z.strictObject({ symbol_path: SymbolPath });

const LineScope = z
  .strictObject({ line: z.union([Line, z.tuple([Line, Line])]), character: z.int().min(1).optional() })
  .refine(({ line }) => typeof line === 'number' || line[0] <= line[1], 'the first line is after the last');

const SpanScope = z
  .strictObject({ start_line: Line, end_line: z.int().min(0).default(0) })
  .refine(
    (scope) => scope.end_line === 0 || scope.end_line > scope.start_line,
    'end_line is exclusive, so it must be greater than start_line (or 0 for the end of the file)',
  );

export const Scope = z.union([SymbolScope, LineScope, SpanScope]);

/** Strings are turned into this form before validation; see `parseLocate`. */
export const Locate = z
  .strictObject({
    file_path: z.string().min(1).optional(),
    scope: Scope.optional(),
    symbol_path: SymbolPath.optional(),
    cursor_id: z.string().min(1).optional(),
    find: Pattern.refine((find) => find.trim() !== '', 'is blank').optional(),
  })
  .refine((locate) => !(locate.scope && locate.symbol_path), 'give scope or symbol_path, not both')
  .refine(
    (locate) => !(locate.cursor_id && (locate.file_path ?? locate.scope ?? locate.symbol_path)),
    'a cursor_id goes with find only',
  )
  .transform(({ symbol_path, ...locate }) => (symbol_path ? { ...locate, scope: { symbol_path } } : locate))
  .refine(
    (locate) => (locate.scope ?? locate.find ?? locate.cursor_id) !== undefined,
    'needs a scope or a find, as in cart.py:Cart.total, cart.py:42 or cart.py@text',
  )
  .refine(
    (locate) =>
      (locate.file_path ?? locate.cursor_id) !== undefined ||
      (locate.scope !== undefined && 'symbol_path' in locate.scope),
    'needs a file_path, unless its scope is a symbol path',
  )
  .meta({
    id: 'Locate',
    description: 'Name a place in the code, such as cart.py:Cart.total, cart.py:42 or cart.py@text.',
  });

export type Scope = z.infer<typeof Scope>;
export type Locate = z.infer<typeof Locate>;
