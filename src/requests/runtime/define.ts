import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { commonParams, pageFields, pageParams, type CommonParams } from '../../protocol/shapes.js';

type Shape = z.core.$ZodShape;
type Fields<S extends Shape> = z.output<z.ZodObject<S>>;

interface Declaration<Name extends string, Params extends Shape, Result extends Shape> {
  name: Name;
  /** One sentence, for `--help` and the reference. */
  summary: string;
  /** What else a user must know, for the request's own help and the reference. */
  details?: string;
  /** The words after `lsap <request>` in a typical call. */
  example: string;
  params: Params;
  /** The params that the command line takes without a flag. */
  positional?: readonly (keyof Params & string)[];
  result: Result;
  /** The result's `items` are served a page at a time. */
  paged?: boolean;
  /** The default of `max_items`, where a page should end before `max_tokens`. */
  pageSize?: number;
  /** A result field that, where present, repeats the page's `items`. */
  itemsAlias?: keyof Result & string;
  /** Its answer depends only on code and servers, and takes long enough to be worth keeping. */
  remembered?: boolean;
  /** It can change files. */
  writes?: boolean;
  /** The command line exits with 1 if one of these counts is not 0. */
  failsWith?: readonly (keyof Result & string)[];
  template: string;
  /** Fields beyond `result`, at any depth, reach the template but not the JSON. */
  run(analysis: Analysis, params: Fields<Params> & CommonParams): Promise<Fields<Result>>;
}

/** All that the LSP method, the command and the reference page are derived from. */
export interface Request<Name extends string = string> {
  name: Name;
  summary: string;
  details?: string;
  example: string;
  /** The request's own params, without those that all requests share. */
  ownParams: Shape;
  params: z.ZodObject;
  positional: readonly string[];
  result: z.ZodObject;
  paged: boolean;
  itemsAlias?: string;
  remembered?: boolean;
  writes?: boolean;
  failsWith?: readonly string[];
  template: string;
  run(analysis: Analysis, params: never): Promise<object>;
}

export function defineRequest<const Name extends string, Params extends Shape, Result extends Shape>(
  declaration: Declaration<Name, Params, Result>,
): Request<Name> {
  const { params, result, paged = false, positional = [], pageSize } = declaration;
  const sized = pageSize && { max_items: pageParams.max_items.default(pageSize).describe('Most items on a page.') };
  return {
    ...declaration,
    paged,
    positional,
    ownParams: params,
    params: z.strictObject({ ...params, ...(paged && pageParams), ...sized, ...commonParams }),
    result: z.object({ ...result, ...(paged && pageFields) }),
  };
}
