import * as z from 'zod';
import type { Resources } from '../../analysis/core/analysis.js';
import { dig, isRecord } from '../../base/collections.js';
import { invalidParams } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { parseLocate, parseScope, splitSymbolPath } from '../../protocol/locate-string.js';
import { Locate, Scope, SymbolScope } from '../../protocol/locate.js';
import { nearestName } from '../../base/spelling-suggestions.js';
import { statOf } from '../../workspace/paths.js';
import type { Request } from './define.js';

/** LSP's own fields, which any request may carry. */
const TRANSPORT_FIELDS = ['workDoneToken', 'partialResultToken'];
const SCOPE_FORMS =
  'must be {symbol_path: […]}, {line: n}, {line: [first, last]} or {start_line, end_line}; lines start at 1';
const NESTED_FIELDS = [
  'file_path',
  'scope',
  'find',
  'cursor_id',
  'symbol_path',
  'line',
  'character',
  'start_line',
  'end_line',
  'request',
  'params',
];

/** The schema without its default or optionality. */
export function innerSchema(schema: z.core.$ZodType): z.core.$ZodType {
  return schema instanceof z.ZodDefault || schema instanceof z.ZodOptional ? innerSchema(schema.unwrap()) : schema;
}

/** Clients in other languages send null for "not given". */
function withoutNulls(value: unknown, depth = 3): unknown {
  if (!isRecord(value) || depth === 0) return value;
  const entries = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(entries.map(([key, field]) => [key, withoutNulls(field, depth - 1)]));
}

function expandString(schema: z.core.$ZodType | undefined, value: unknown, resources: Resources): unknown {
  if (typeof value !== 'string' || !schema) return value;
  if (innerSchema(schema) === SymbolScope) return { symbol_path: splitSymbolPath(value) };
  if (innerSchema(schema) === Scope) return parseScope(value);
  return innerSchema(schema) === Locate ? locateFrom(value, resources) : value;
}

export function locateFrom(value: string, { workspace, index }: Resources): Locate {
  if (value.length > 2 * limits.patternLength)
    throw invalidParams(`A locate is limited to ${2 * limits.patternLength} characters.`);
  return parseLocate(value, {
    exists: (path) =>
      workspace.buffers.has(workspace.resolve(path)) || statOf(workspace.resolve(path))?.isFile() === true,
    hasSourceExtension: (path) => index.languages.familyOf(path) !== undefined,
  });
}

type Schemas = Pick<Request, 'name' | 'params' | 'ownParams'>;

function explain(issue: z.core.$ZodIssue, request: Schemas, given: unknown): string {
  const field = issue.path.join('.');
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    const nearest = nearestName(key, field ? NESTED_FIELDS : Object.keys(request.params.shape));
    return `Unknown field ${field ? `${field}.` : ''}${key}. Did you mean ${nearest ?? 'another'}?`;
  }
  const isAbsent = issue.path.every((key) => typeof key === 'string') && dig(given, ...issue.path) === undefined;
  if (isAbsent) return `${field} is required.`;
  if (field === 'range' && issue.code === 'invalid_type' && 'scope' in request.ownParams)
    return 'range must be {start, end}. For lines, use scope, as in 10-20.';
  if (issue.code === 'invalid_union' && issue.path.at(-1) === 'scope') return `${field} ${SCOPE_FORMS}.`;
  return `${field}: ${issue.message.replace(/^Invalid (input|option): /, '')}.`;
}

/** Validates a request's params, fills in defaults, and turns locate strings into objects. */
export function parseParams(request: Schemas, raw: unknown, resources: Resources): Record<string, unknown> {
  const object = withoutNulls(raw ?? {});
  if (!isRecord(object)) throw invalidParams(`The params of ${request.name} must be an object.`);
  const fields = Object.entries(object).filter(([key]) => !TRANSPORT_FIELDS.includes(key));
  const schemaOf = (key: string) => (Object.hasOwn(request.ownParams, key) ? request.ownParams[key] : undefined);
  const given = Object.fromEntries(fields.map(([key, value]) => [key, expandString(schemaOf(key), value, resources)]));
  // A request that takes a symbol or a whole file can be given either as its first argument.
  const { locate } = given;
  if (
    schemaOf('locate') &&
    schemaOf('path') &&
    given.path === undefined &&
    isRecord(locate) &&
    Object.keys(locate)
      .filter((key) => locate[key] !== undefined)
      .join() === 'file_path'
  ) {
    given.path = locate.file_path;
    delete given.locate;
  }
  // Compiling a parser would take longer than this one use of it.
  const parsed = request.params.safeParse(given, { jitless: true });
  if (parsed.success) return parsed.data;
  // A misspelt field also shows as a missing one; the misspelling is the cause.
  const { issues } = parsed.error;
  const unknown = issues.filter(({ code }) => code === 'unrecognized_keys');
  throw invalidParams(
    (unknown.length > 0 ? unknown : issues)
      .slice(0, 3)
      .map((issue) => explain(issue, request, given))
      .join(' '),
  );
}
