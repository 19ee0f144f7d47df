import { placeOf } from '../cli/place.js';
import { ErrorCode, RpcError } from '../base/errors.js';
import { builtInSpecs } from '../protocol/spec.js';
import { Router } from '../session/router.js';
import { statOf } from '../workspace/paths.js';
import type { RequestTypes } from './request-types.js';

export interface ConnectOptions {
  /** Default: the repository or project around the current folder. */
  root?: string;
  /** Commands of the servers to use; an empty list means syntax alone. Default: as configured. */
  servers?: string[][];
  /** With false, servers run in this process until `close`. */
  daemon?: boolean;
  /** With false, no editor's session is used. */
  share?: boolean;
}

export interface AskOptions {
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
}

export interface LsapClient {
  /** Rejects with an error that has the JSON-RPC `code` and `data`. */
  ask<Name extends keyof RequestTypes>(
    name: Name,
    params: RequestTypes[Name]['params'],
    options?: AskOptions,
  ): Promise<RequestTypes[Name]['result']>;
  close(): Promise<void>;
}

/** A client that finds its session as the command line does. */
export function connect({ root, servers, daemon, share }: ConnectOptions = {}): LsapClient {
  if (root !== undefined && !statOf(root)?.isDirectory()) throw new Error(`${root} is not a folder.`);
  const place = placeOf(root === undefined ? {} : { root });
  const { overrides } = place;
  const router = new Router({
    ...place,
    overrides: {
      ...overrides,
      commands: servers ?? overrides.commands,
      daemon: daemon ?? overrides.daemon,
      share: share ?? overrides.share,
    },
  });
  const specs = builtInSpecs();
  return {
    async ask(name, params, { signal = new AbortController().signal, onProgress = () => {} } = {}) {
      const spec = specs.find((one) => one.name === name);
      if (!spec) throw new RpcError(ErrorCode.methodNotFound, `There is no request ${name}.`);
      return (await router.ask(spec, { ...params }, { cancellation: signal, progress: onProgress })) as Record<
        string,
        unknown
      >;
    },
    close: () => router.close(),
  };
}
