import type { RequestType } from 'vscode-jsonrpc';
import { ErrorCode, Failure, messageOf, RpcError } from '../../base/errors.js';
import { log } from '../../base/log.js';
import type { Frame, Id, Message } from '../../protocol/frames/message.js';
import { ServerProcess, type Exit, type Launch } from './process.js';

// Unlike any id that an editor would choose, and unlike those of another lsap in front of this one.
const OWN_PREFIX = `lsap-${process.pid}-${Math.random().toString(36).slice(2, 8)}-`;
let ownIds = 0;

/** For lsap's own requests and progress tokens. */
export const newOwnId = () => OWN_PREFIX + String(++ownIds);
export const isOwnId = (id: unknown) => typeof id === 'string' && id.startsWith(OWN_PREFIX);

/** The server ended while a question was open. */
export class ServerGone extends Failure {
  constructor(exit: Exit) {
    super('server_failed', exit.description);
  }
}

/** A server process with lsap's own requests to it. Every other frame goes to `onFrame` untouched. */
export class Connection {
  readonly process: ServerProcess;
  /** How many replies it has sent to anyone. */
  replies = 0;
  private readonly pending = new Map<Id, (reply: Message | ServerGone) => void>();
  private gone: ServerGone | undefined;

  constructor(launch: Launch, onFrame: (frame: Frame) => void, onExit: (exit: Exit) => void) {
    this.process = ServerProcess.start(launch);
    this.process.channel.listen({
      frame: (frame) => {
        const id = frame.replyId;
        if (id !== undefined) this.replies++;
        const settle = id === undefined ? undefined : this.pending.get(id);
        if (id !== undefined && settle) {
          this.pending.delete(id);
          settle(frame.message ?? { error: { code: ErrorCode.parseError, message: 'Its reply is not valid JSON.' } });
        } else if (!isOwnId(id)) {
          try {
            onFrame(frame);
          } catch (error) {
            log(`could not handle a message from the server: ${messageOf(error)}`);
          }
        }
      },
      junk: (text) => log(`the server wrote outside the protocol: ${text}`),
      oversized: (bytes) => log(`dropped a message of ${bytes} bytes from the server, which is over the limit`),
    });
    void this.process.exited.then((exit) => {
      this.gone = new ServerGone(exit);
      onExit(exit);
      for (const settle of this.pending.values()) settle(this.gone);
      this.pending.clear();
    });
  }

  get isAsking(): boolean {
    return this.pending.size > 0;
  }

  notify(method: string, params?: unknown): void {
    this.process.channel.send({ method, params });
  }

  /** `onReply` runs before the server's next message is handled, which a promise cannot offer. */
  call(request: Message & { id: Id }, onReply: (reply: Message | ServerGone) => void): void {
    if (this.gone) {
      onReply(this.gone);
      return;
    }
    this.process.channel.send(request);
    this.pending.set(request.id, onReply);
  }

  /** The result has the type that the protocol promises, but nothing has checked it yet. */
  request<P, R, E>(type: RequestType<P, R, E>, params: P, signal: AbortSignal): Promise<R>;
  request(method: string, params: unknown, signal: AbortSignal): Promise<unknown>;
  request(type: string | { method: string }, params: unknown, signal: AbortSignal): Promise<unknown> {
    const method = typeof type === 'string' ? type : type.method;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const id = newOwnId();
      const cancel = () => {
        this.pending.delete(id);
        this.notify('$/cancelRequest', { id });
        reject(signal.reason as Error);
      };
      signal.addEventListener('abort', cancel, { once: true });
      this.call({ id, method, params }, (reply) => {
        signal.removeEventListener('abort', cancel);
        if (reply instanceof ServerGone) reject(reply);
        else if (reply.error) reject(new RpcError(reply.error.code, reply.error.message));
        else resolve(reply.result ?? null);
      });
    });
  }
}
