import * as z from 'zod';
import { Locate } from '../../protocol/locate.js';
import type { Field, Spec } from '../../protocol/spec.js';
import type { Request } from './define.js';
import { innerSchema } from './params.js';

function typeOf(schema: z.core.$ZodType): Field['type'] {
  if (schema === Locate) return 'locate';
  if (schema instanceof z.ZodBoolean) return 'boolean';
  if (schema instanceof z.ZodNumber) return 'number';
  if (schema instanceof z.ZodArray) return schema.element instanceof z.ZodObject ? 'list of objects' : 'list';
  if (schema instanceof z.ZodRecord) return 'map';
  return schema instanceof z.ZodObject ? 'object' : 'text';
}

export function specOf(request: Request): Spec {
  const { name, summary, details, example, positional, params, ownParams, changesStateWhen } = request;
  const { writes = false, defaultTool = false, failsWith = [] } = request;
  const fields = Object.entries<z.core.$ZodType>(params.shape).map(([field, outer]): Field => {
    const schema = innerSchema(outer);
    const entry = schema instanceof z.ZodArray ? schema.element : schema;
    return {
      name: field,
      type: typeOf(schema),
      options: entry instanceof z.ZodEnum ? entry.options.map(String) : undefined,
      description: z.globalRegistry.get(outer)?.description ?? z.globalRegistry.get(schema)?.description ?? '',
      required: outer === schema,
      defaultValue: outer instanceof z.ZodDefault ? String(outer.def.defaultValue) : undefined,
      own: field in ownParams,
    };
  });
  return { name, summary, details, example, positional, fields, writes, changesStateWhen, defaultTool, failsWith };
}
