import { readDerived } from '../base/bundle.js';

// A request as plain data, so that the command line and MCP need not load its schemas.

export interface Field {
  name: string;
  type: 'boolean' | 'number' | 'list' | 'object' | 'locate' | 'text';
  /** The values that it, or each entry of the list, can take. */
  options?: string[];
  description: string;
  required: boolean;
  defaultValue?: string;
  /** False for those that all requests, or all paged ones, have. */
  own: boolean;
}

export interface Spec {
  name: string;
  summary: string;
  details?: string;
  example: string;
  positional: readonly string[];
  fields: Field[];
  writes: boolean;
  failsWith: readonly string[];
}

export const kebab = (name: string) => name.replace(/_|(?=[A-Z])/g, '-').toLowerCase();

/** The build writes them from the declarations. */
export const builtInSpecs = () => readDerived('requests.json') as Spec[];
