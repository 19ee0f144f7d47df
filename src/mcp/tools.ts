import type { Tool } from '@modelcontextprotocol/sdk/types.js';
import { kebab, type Field, type Spec } from '../protocol/spec.js';

export const INSTRUCTIONS =
  'A locate is file:scope@find, as in cart.py:Cart.total, cart.py:42, cart.py@some text, or just Cart.total. Paths start at the workspace root. An answer says so if it is incomplete.';

/** Every model pays for every word of the list in every conversation. These are accepted, but not advertised. */
const UNLISTED = new Set([
  'format',
  'timeout',
  'pagination_id',
  'max_items',
  'diagram',
  'include_external',
  'include_signature',
  'include_doc',
  'include_declaration',
  'context_lines',
  'max_symbols',
  'max_chains',
  'kinds',
]);
const JSON_TYPES = {
  boolean: 'boolean',
  number: 'integer',
  list: 'array',
  'list of objects': 'array',
  map: 'object',
  object: 'string',
  locate: 'string',
  text: 'string',
} as const;

export const toolName = (name: string) => kebab(name).replaceAll('-', '_');

function propertyOf({ name, type, options, description, own }: Field): object {
  const values = options && { enum: options };
  const text =
    type === 'locate' ? 'file:Class.method, file:line, or a name' : own && !options ? description : undefined;
  return {
    type: JSON_TYPES[type],
    ...(type === 'list' ? { items: { type: 'string', ...values } } : values),
    ...(type === 'list of objects' && { items: { type: 'object' } }),
    ...(type === 'map' && { additionalProperties: { type: 'string' } }),
    ...(text && name !== 'new_name' && { description: text }),
  };
}

export function toolOf({ name, summary, fields, writes }: Spec): Tool {
  const isListed = ({ name: field, type, required, description }: Field) =>
    required ||
    (writes && field === 'kinds') ||
    !(UNLISTED.has(field) || description.startsWith('This is an alias') || (type === 'object' && field === 'range'));
  const required = fields.filter((field) => field.required).map((field) => field.name);
  return {
    name: toolName(name),
    description: summary,
    inputSchema: {
      type: 'object',
      properties: Object.fromEntries(fields.filter(isListed).map((field) => [field.name, propertyOf(field)])),
      ...(required.length > 0 && { required }),
    },
    annotations: { readOnlyHint: !writes, openWorldHint: false },
  };
}
