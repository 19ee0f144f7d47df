import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { commonParams, pageFields, pageParams, type CommonParams } from '../../protocol/shapes.js';
import type { Condition } from '../../protocol/spec.js';

type Shape = z.core.$ZodShape;
type Fields<S extends Shape> = z.output<z.ZodObject<S>>;

interface Declaration<Params extends Shape, Result extends Shape> {
  name: string;
  /** Lists of requests are sorted by this number. A request without one comes last. */
  order?: number;
  /** `lsap mcp` offers it unless `--tools` chooses others. */
  defaultTool?: boolean;
  /** One imperative sentence, for `--help` and the reference. It is also the MCP tool's description, so keep it short. */
  summary: string;
  /** What else a user must know, for the request's own help and the reference. */
  details?: string;
  /** The words after `lsap <request>` in a typical call. The reference runs it on test/support/example-project.js. */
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
  /** Which calls change files or a stored record. By default, those of a request that `writes`, except a dry run. */
  changesStateWhen?: Condition<keyof Params & string>;
  /** The command line exits with 1 if one of these counts is not 0. */
  failsWith?: readonly (keyof Result & string)[];
  template: string;
  /** Fields beyond `result`, at any depth, reach the template but not the JSON. */
  run(analysis: Analysis, params: Fields<Params> & CommonParams): Promise<Fields<Result>>;
}

/** A declaration with its whole schemas. The LSP method, the command and the reference page are derived from it. */
export interface Request extends Omit<Declaration<Shape, Shape>, 'params' | 'result' | 'run'> {
  /** The request's own params, without those that all requests share. */
  ownParams: Shape;
  params: z.ZodObject;
  positional: readonly string[];
  result: z.ZodObject;
  paged: boolean;
  run(analysis: Analysis, params: never): Promise<Record<string, unknown>>;
}

export function defineRequest<Params extends Shape, Result extends Shape>(
  declaration: Declaration<Params, Result>,
): Request {
  const { params, result, paged = false, positional = [], pageSize } = declaration;
  const sized = pageSize && {
    max_items: pageParams.max_items.default(pageSize).describe('Put at most this many items on a page.'),
  };
  return {
    ...declaration,
    paged,
    positional,
    ownParams: params,
    params: z.strictObject({ ...params, ...(paged && pageParams), ...sized, ...commonParams }),
    result: z.object({ ...result, ...(paged && pageFields) }),
  };
}
