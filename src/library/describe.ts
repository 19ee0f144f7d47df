import * as z from 'zod';
import { ConfigFile } from '../config/schema.js';
import { Scope, SymbolScope } from '../protocol/locate.js';
import { Meta } from '../protocol/shapes.js';
import type { Request } from '../requests/runtime/define.js';
import { innerSchema } from '../requests/runtime/params.js';
import { loadRequests } from '../requests/registry.js';
import { specOf } from '../requests/runtime/spec.js';
import { Locate } from './extend.js';

// The build writes all of this to files, so that nobody who only reads it must load the declarations.

/** Params that may also be given as a string. */
const STRING_FORMS = new Set<unknown>([Locate, Scope, SymbolScope]);

function paramsSchema(request: Request): unknown {
  const schema = z.toJSONSchema(request.params, { io: 'input' });
  for (const [name, field] of Object.entries(request.ownParams)) {
    const given = schema.properties?.[name];
    if (schema.properties && typeof given === 'object' && STRING_FORMS.has(innerSchema(field)))
      schema.properties[name] = { anyOf: [{ type: 'string' }, given] };
  }
  return schema;
}

const envelope = { request: z.record(z.string(), z.unknown()), markdown: z.string().optional(), meta: Meta };

const filesFor = (requests: readonly Request[]) => ({
  'requests.json': requests.map(specOf),
  'schemas.json': Object.fromEntries(
    requests.map((request) => [
      request.name,
      { params: paramsSchema(request), result: z.toJSONSchema(request.result.extend(envelope)) },
    ]),
  ),
  'config.schema.json': z.toJSONSchema(ConfigFile, { io: 'input', target: 'draft-7' }),
});

export const files = async () => filesFor(await loadRequests());
