import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MessageSignature, RequestType, RequestType0 } from 'vscode-jsonrpc';
import { Gate } from '../../base/async.js';
import { ErrorCode, Failure } from '../../base/errors.js';
import { log } from '../../base/log.js';
import type { Frame } from '../../protocol/frames/message.js';
import { isOwnId } from '../../protocol/frames/own-ids.js';
import type { Rpc } from '../../protocol/frames/rpc.js';
import { ServerProcess, type Exit, type Launch } from './process.js';

/** The server ended while a request was open. */
export class ServerGone extends Failure {
  constructor(exit: Exit) {
    super('server_failed', exit.description);
  }
}

let LoadedRpc: typeof Rpc | undefined;

/** A session that only relays never loads `vscode-jsonrpc`. Once it is loaded, `request` writes before it returns. */
export const loadRpc = async () => (LoadedRpc ??= (await import('../../protocol/frames/rpc.js')).Rpc);

/** One server process with lsap's own requests to it. Every other frame goes to `onFrame` untouched. */
export class Connection {
  readonly process: ServerProcess;
  /** How many replies the server has sent, to lsap or to the editor. */
  replies = 0;
  private readonly gate = new Gate();
  private rpc: Rpc | undefined;
  private gone: ServerGone | undefined;

  constructor(launch: Launch, onFrame: (frame: Frame) => void, onExit: (exit: Exit) => void) {
    this.process = ServerProcess.start(launch);
    this.process.channel.listen({
      frame: (frame) => this.gate.pass(() => this.receive(frame, onFrame)),
      junk: (text) => log(`the server wrote outside the protocol: ${text}`),
      oversized: (bytes) => log(`dropped a message of ${bytes} bytes from the server, which is over the limit`),
    });
    void this.process.exited.then((exit) =>
      this.gate.pass(() => {
        this.gone = new ServerGone(exit);
        this.rpc?.close(this.gone);
        onExit(exit);
      }),
    );
  }

  get isAsking(): boolean {
    return this.rpc?.connection.hasPendingResponse() === true;
  }

  get isGone(): boolean {
    return this.gone !== undefined;
  }

  notify(method: string, params?: unknown): void {
    this.process.channel.send({ method, params });
  }

  /**
   * The caller resumes before the server's next message is handled. The result has the type that the protocol
   * promises, but nothing has checked it yet.
   */
  request<P, R, E>(type: RequestType<P, R, E>, params: P, signal?: AbortSignal): Promise<R>;
  request<R, E>(type: RequestType0<R, E>, params: undefined, signal?: AbortSignal): Promise<R>;
  request(type: string | MessageSignature, params: unknown, signal?: AbortSignal): Promise<unknown>;
  async request(type: string | MessageSignature, params: unknown, signal?: AbortSignal): Promise<unknown> {
    const Loaded = LoadedRpc ?? (await loadRpc());
    if (this.gone) throw this.gone;
    return (this.rpc ??= new Loaded(this.process.channel)).request(type, params, signal);
  }

  private receive(frame: Frame, onFrame: (frame: Frame) => void): void {
    const id = frame.replyId;
    if (id !== undefined) this.replies++;
    if (!isOwnId(id)) return onFrame(frame);
    const unreadable = { id, error: { code: ErrorCode.parseError, message: 'Its reply is not valid JSON.' } };
    this.rpc?.accept(frame.message ?? unreadable);
    this.gate.closeUntil(nextTurn());
  }
}
