import type * as lsp from 'vscode-languageserver-protocol';
import * as z from 'zod';
import { isRecord } from '../../base/collections.js';
import { invalidParams } from '../../base/errors.js';
import { kindToNumber } from '../../protocol/kinds.js';

// The params of the standard requests that lsap answers. A field that has a harmless default may be left out.

const POSITION = 'A position needs a line and a character.';

const isCount = (value: unknown) => typeof value === 'number' && value >= 0;
const position = z.custom<lsp.Position>(
  (value) => isRecord(value) && isCount(value.line) && isCount(value.character),
  POSITION,
);
const range = z.object({ start: position, end: position }, POSITION);

function withUri<Shape extends z.core.$ZodShape>(field: string, shape: Shape) {
  const missing = `${field}.uri is required.`;
  return z.object({ uri: z.string(missing), ...shape }, missing);
}

export const inDocument = z.object({ textDocument: withUri('textDocument', {}) });
export const atPosition = inDocument.extend({ position });
export const atPositions = inDocument.extend({ positions: z.array(position, 'positions must be a list.') });
export const inRange = inDocument.extend({ range });

export const references = atPosition.extend({
  context: z.object({ includeDeclaration: z.boolean() }).catch({ includeDeclaration: true }),
});
export const rename = atPosition.extend({ newName: z.string().catch('') });
export const fileRenames = z.object({
  files: z.array(
    z.object({ oldUri: z.string(), newUri: z.string() }, 'A file needs an oldUri and a newUri.'),
    'files must be a list.',
  ),
});
export const query = z.object({ query: z.string().catch('') });

const START = { line: 0, character: 0 };

/** The item may be lsap's or a server's. lsap's own has the symbol's path in `data.lsap`. */
export const hierarchyItem = z.object({
  item: withUri('item', {
    name: z.string().catch(''),
    kind: z.custom<lsp.SymbolKind>(isCount).catch(kindToNumber('function')),
    range: range.catch({ start: START, end: START }),
    selectionRange: range,
    data: z.object({ lsap: z.string() }).optional().catch(undefined),
  }),
});
export type ItemParams = z.output<typeof hierarchyItem>;

/** One of lsap's own lenses, where `data.lsap` says what to count. */
export const codeLens = z.looseObject({ range, data: withUri('data', { lsap: z.string().catch('reference') }) });
export type LensParams = z.output<typeof codeLens>;

export function checkedParams<P>(schema: z.ZodType<P>, given: unknown): P {
  const outcome = schema.safeParse(isRecord(given) ? given : {});
  if (outcome.success) return outcome.data;
  throw invalidParams(outcome.error.issues[0]?.message ?? 'The params are malformed.');
}
