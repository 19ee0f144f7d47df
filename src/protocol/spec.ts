import { readDerived } from '../base/bundle.js';

// A request as plain data, so that the command line, MCP and the `initialize` reply need not load its schemas.

export interface Field {
  name: string;
  type: 'boolean' | 'number' | 'list' | 'list of objects' | 'map' | 'object' | 'locate' | 'text';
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
  changesStateWhen?: Condition;
  defaultTool: boolean;
  failsWith: readonly string[];
}

/** It holds if the param is given, and has one of the values where any are listed. */
export interface Condition<Param extends string = string> {
  param: Param;
  values?: readonly unknown[];
  /** It also holds if this switch is on. */
  or?: Param;
}

/** Whether this call changes files or a stored record, so that sending it again could do something twice. */
export function changesState(
  { writes = false, changesStateWhen }: Partial<Pick<Spec, 'writes' | 'changesStateWhen'>>,
  params: Record<string, unknown>,
): boolean {
  if (params.dry_run === true) return false;
  if (!changesStateWhen) return writes;
  if (changesStateWhen.or !== undefined && params[changesStateWhen.or] === true) return true;
  const value = params[changesStateWhen.param];
  return changesStateWhen.values?.includes(value) ?? value !== undefined;
}

export const kebab = (name: string) => name.replace(/_|(?=[A-Z])/g, '-').toLowerCase();

/** The build writes them from the declarations. */
export const builtInSpecs = () => readDerived('requests.json') as Spec[];
