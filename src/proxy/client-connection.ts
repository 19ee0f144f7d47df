import {
  createConnection,
  ParameterStructures,
  RequestType,
  ResponseError,
  type CancellationToken,
  type Connection,
  type ProtocolConnection,
} from 'vscode-languageserver';
import type { Caller } from '../analysis/core/context.js';
import { isPresent } from '../base/collections.js';
import { cancelled, errorBody, RpcError } from '../base/errors.js';
import { trace } from '../base/log.js';
import { METHOD_PREFIX } from '../base/product.js';
import type { Channel } from '../protocol/frames/channel.js';
import { commonFields } from '../protocol/frames/checked.js';
import type { Message } from '../protocol/frames/message.js';
import { Rpc } from '../protocol/frames/rpc.js';
import type { Request } from '../requests/runtime/define.js';
import type { Runner } from '../requests/runtime/runner.js';

/** What answers the `lsap/*` requests. */
export interface Requests {
  runner: Runner;
  /** For an unknown method, it throws an error that suggests a known one. */
  requestFor: (method: string) => Promise<Request>;
}

type Handler<Params, Result> = (params: Params, caller: Caller) => Promise<Result>;

/** The `vscode-languageserver` connection on which lsap answers one client: an editor, or an attached agent. */
export class ClientConnection {
  readonly rpc: Rpc;
  readonly lsp: Connection;
  /** Answers a request that has no handler of its own, unless it is an `lsap/*` request. */
  fallback: ((method: string, params: unknown, caller: Caller) => Promise<unknown>) | undefined;

  /** `exit` gets the status that LSP specifies for the `exit` notification. */
  constructor(
    channel: Channel,
    requestNames: readonly string[],
    requests: () => Promise<Requests>,
    exit: (status: number) => void,
  ) {
    this.rpc = new Rpc(channel);
    // The package's own watchdog would end the process without stopping the servers.
    const watchDog = { shutdownReceived: false, initialize() {}, exit };
    this.lsp = createConnection(() => this.rpc.connection as ProtocolConnection, watchDog);
    const run = async (method: string, params: unknown, caller: Caller) => {
      const { runner, requestFor } = await requests();
      return runner.run(await requestFor(method), params, caller);
    };
    for (const method of requestNames.map((name) => METHOD_PREFIX + name))
      this.onRequest({ method }, (params, caller) => run(method, params, caller));
    this.lsp.onRequest((method, params, token) => {
      const handler = method.startsWith(METHOD_PREFIX) ? run : (this.fallback ?? run);
      return this.answer(method, params, token, (caller) => handler(method, params, caller));
    });
  }

  accept(message: Message): void {
    // The connection refuses a typed request without params, which lsap takes for empty ones.
    const mayLackParams = message.method?.startsWith(METHOD_PREFIX) || message.method === 'initialize';
    if (mayLackParams && !isPresent(message.params)) return this.rpc.accept({ ...message, params: {} });
    // A list goes on as text, so that the request's own check says what is wrong with it.
    const isList = message.method?.startsWith(METHOD_PREFIX) && Array.isArray(message.params);
    this.rpc.accept(isList ? { ...message, params: JSON.stringify(message.params) } : message);
  }

  /** The handler gets cancellation and work-done progress as a `Caller`. It must check the params itself. */
  onRequest<P, R, E>(type: RequestType<P, R, E>, handler: Handler<P, R>): void;
  onRequest(type: { method: string }, handler: Handler<unknown, unknown>): void;
  onRequest(type: { method: string }, handler: Handler<unknown, unknown>): void {
    // Params by position would be spread over the handler's arguments, so they are refused.
    const byName = new RequestType<unknown, unknown, unknown>(type.method, ParameterStructures.byName);
    this.lsp.onRequest(byName, (params, token) =>
      this.answer(type.method, params, token, (caller) => handler(params, caller)),
    );
  }

  /** Work that finishes in spite of a cancellation may have changed files, so its result is still sent. */
  private async answer(
    method: string,
    params: unknown,
    token: CancellationToken,
    work: (caller: Caller) => Promise<unknown>,
  ): Promise<unknown> {
    const controller = new AbortController();
    if (token.isCancellationRequested) controller.abort(cancelled());
    else token.onCancellationRequested(() => controller.abort(cancelled()));
    const reporter = this.lsp.window.attachWorkDoneProgress(commonFields(params).workDoneToken);
    let [latest, isOpen] = ['', true];
    const progress = (message: string) => {
      if (isOpen && message !== latest) reporter.report((latest = message));
    };
    reporter.begin(method, undefined, undefined, false);
    try {
      return await work({ cancellation: controller.signal, progress });
    } catch (error) {
      if (!(error instanceof RpcError)) trace(error instanceof Error ? (error.stack ?? '') : String(error));
      const { code, message, data } = errorBody(error);
      throw new ResponseError(code, message, data);
    } finally {
      isOpen = false;
      reporter.done();
    }
  }
}
