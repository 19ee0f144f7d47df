import fs from 'node:fs';
import { packageFile } from '../base/product.js';

export type JsonSchema = Record<string, unknown>;

const read = (name: string): unknown => JSON.parse(fs.readFileSync(packageFile(`dist/${name}.json`), 'utf8'));

/** The JSON Schemas of each request, by its name. */
export const schemas = read('schemas') as Record<string, { params: JsonSchema; result: JsonSchema }>;

/** The JSON Schema of a configuration file. */
export const configSchema = read('config.schema') as JsonSchema;
