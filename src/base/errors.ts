export const ErrorCode = {
  parseError: -32700,
  invalidRequest: -32600,
  methodNotFound: -32601,
  invalidParams: -32602,
  internalError: -32603,
  serverNotInitialized: -32002,
  requestCancelled: -32800,
  contentModified: -32801,
  serverCancelled: -32802,
  requestFailed: -32803,
} as const;

export type FailureKind =
  'not_found' | 'ambiguous' | 'unsupported' | 'stale' | 'outside_workspace' | 'too_large' | 'server_failed' | 'timeout';

export interface ErrorBody {
  code: number;
  message: string;
  data?: unknown;
}

/** An error that goes to the caller as it is. Its message says what to try next. */
export class RpcError extends Error {
  constructor(
    readonly code: number,
    message: string,
    readonly data?: unknown,
  ) {
    super(message);
  }
}

/** The error for a valid request that cannot be answered, such as one for a symbol that does not exist. */
export class Failure extends RpcError {
  constructor(
    readonly kind: FailureKind,
    message: string,
    details: object = {},
  ) {
    super(ErrorCode.requestFailed, message, { kind, ...details });
  }
}

/** A mistake in a configuration file. Its message names the file, the key and the fix. */
export class ConfigError extends Error {}

export const invalidParams = (message: string) => new RpcError(ErrorCode.invalidParams, message);

export const cancelled = () => new RpcError(ErrorCode.requestCancelled, 'The request was cancelled.');

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function errorBody(error: unknown): ErrorBody {
  if (error instanceof RpcError) return { code: error.code, message: error.message, data: error.data };
  return { code: ErrorCode.internalError, message: `Internal error in lsap: ${messageOf(error)}` };
}
