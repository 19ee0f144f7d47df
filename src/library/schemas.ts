import { readDerived } from '../base/bundle.js';

export type JsonSchema = Record<string, unknown>;

/** The JSON Schemas of each request, by its name. */
export const schemas = readDerived('schemas.json') as Record<string, { params: JsonSchema; result: JsonSchema }>;

/** The JSON Schema of a configuration file. */
export const configSchema = readDerived('config.schema.json') as JsonSchema;
