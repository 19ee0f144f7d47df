import type * as z from 'zod';
import type { Analysis } from '../analysis/core/analysis.js';
import { runWords } from '../cli/run.js';
import { invalidParams } from '../base/errors.js';
import { Locate as LocateSchema } from '../protocol/locate.js';
import { defineRequest as declare, type Request } from '../requests/runtime/define.js';
import { parseParams } from '../requests/runtime/params.js';
import { loadRequest, requestNames } from '../requests/registry.js';
import { specOf } from '../requests/runtime/spec.js';
import type { RequestTypes } from './request-types.js';

type Shape = z.core.$ZodShape;
type Fields<S extends Shape> = z.output<z.ZodObject<S>>;
type Envelope = 'request' | 'markdown' | 'meta' | 'start_index' | 'max_items' | 'pagination_id' | 'total' | 'has_more';

/** What a request of your own works with. All of it sees one state of the files. */
export interface Context {
  /** A built-in request that does not write. A paged one gives all its items, and its gaps become your answer's. */
  ask<Name extends keyof RequestTypes>(
    name: Name,
    params: RequestTypes[Name]['params'],
  ): Promise<Omit<RequestTypes[Name]['result'], Envelope>>;
  /** A file of the workspace, unsaved text included. */
  read(path: string): Promise<string>;
  /** Marks the answer incomplete. The note says what is missing, and what to do. */
  gap(note: string): void;
  progress(message: string): void;
  signal: AbortSignal;
}

export interface RequestDeclaration<Params extends Shape, Result extends Shape> {
  /** In lower camel case; the method is `lsap/` and this. */
  name: string;
  summary: string;
  /** The words after `lsap <request>` in a typical call. */
  example?: string;
  params: Params;
  /** The params that the command line takes without a flag. */
  positional?: readonly (keyof Params & string)[];
  result: Result;
  /** The result's `items` are served a page at a time. */
  paged?: boolean;
  /** Liquid, given the result and `request`. */
  template: string;
  run(context: Context, params: Fields<Params>): Promise<Fields<Result>>;
}

/** What `defineRequest` gives and `run` takes. */
export interface OwnRequest {
  readonly name: string;
}

/** For a param that names a place in the code; its value can be passed on to `Context.ask`. */
export const Locate = LocateSchema as z.ZodType as z.ZodType<{ file_path?: string; find?: string }>;

function contextOf(analysis: Analysis): Context {
  return {
    async ask(name, params) {
      const request = await loadRequest(name);
      if (!request || request.writes) throw invalidParams(`${name} is not a built-in request that only reads.`);
      return request.result
        .partial()
        .parse(await request.run(analysis, parseParams(request, params, analysis.resources) as never));
    },
    read: async (path) => (await analysis.snapshot.namedFile(path)).text,
    gap: (note) => analysis.report.gap(note),
    progress: (message) => analysis.caller.progress(message),
    signal: analysis.deadline.signal,
  };
}

export function defineRequest<Params extends Shape, Result extends Shape>(
  declaration: RequestDeclaration<Params, Result>,
): OwnRequest {
  const { name } = declaration;
  if (!/^[a-z][a-zA-Z\d]*$/.test(name) || requestNames.includes(name))
    throw new Error(`${name} must be in lower camel case, and no built-in request's name.`);
  return declare({
    example: '',
    defaultTool: true,
    ...declaration,
    run: (analysis, params) => declaration.run(contextOf(analysis), params),
  });
}

/** Runs as the `lsap` command does, in any of its modes, with these requests added. It ends the process. */
export async function run({
  requests: own = [],
  args = process.argv.slice(2),
}: { requests?: OwnRequest[]; args?: string[] } = {}): Promise<never> {
  const added = own as Request[];
  process.exit(await runWords(args, { requests: added, specs: added.map(specOf) }));
}
