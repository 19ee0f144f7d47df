import net from 'node:net';
import type { Caller } from '../analysis/core/context.js';
import { dig, digList, digText } from '../base/collections.js';
import { RpcError } from '../base/errors.js';
import { Channel } from '../protocol/frames/channel.js';
import type { Message } from '../protocol/frames/message.js';
import { delist, type SessionRecord } from './registry.js';

/** The session ended while a request was open. */
export class SessionGone extends Error {}

const HELLO_MS = 5000;

/** A connection to a session in another process. */
export class Link {
  /** What the session has to tell its user. */
  warnings: string[] = [];
  readonly closed: Promise<void>;
  onNotification: (message: Message) => void = () => {};
  private readonly channel: Channel;
  private readonly pending = new Map<unknown, { settle(reply: Message | undefined): void; caller?: Caller }>();
  private ids = 0;

  private constructor(
    readonly session: SessionRecord,
    private readonly socket: net.Socket,
  ) {
    this.channel = new Channel(socket, socket);
    this.closed = new Promise((resolve) => {
      this.channel.listen(
        { frame: ({ message }) => message && this.receive(message), junk() {}, oversized: () => socket.destroy() },
        () => {
          for (const request of this.pending.values()) request.settle(undefined);
          resolve();
        },
      );
    });
  }

  /** Undefined if it does not answer. */
  static async open(session: SessionRecord): Promise<Link | undefined> {
    const socket = net.connect(session.socket);
    // Its process id now belongs to another process.
    socket.on(
      'error',
      ({ code }: NodeJS.ErrnoException) => (code === 'ECONNREFUSED' || code === 'ENOENT') && delist(session),
    );
    const link = new Link(session, socket);
    const timer = setTimeout(() => link.close(), HELLO_MS);
    try {
      link.warnings = digList(await link.request('session/hello', { token: session.token }), 'warnings').map(String);
      return link;
    } catch {
      link.close();
      return;
    } finally {
      clearTimeout(timer);
    }
  }

  request(method: string, params: object, caller?: Caller): Promise<unknown> {
    const id = ++this.ids;
    const cancel = () => this.channel.send({ method: '$/cancelRequest', params: { id } });
    return new Promise((resolve, reject) => {
      caller?.cancellation.throwIfAborted();
      if (this.socket.destroyed) throw new SessionGone();
      const settle = (reply: Message | undefined) => {
        this.pending.delete(id);
        caller?.cancellation.removeEventListener('abort', cancel);
        if (!reply) reject(new SessionGone());
        else if (reply.error) reject(new RpcError(reply.error.code, reply.error.message, reply.error.data));
        else resolve(reply.result);
      };
      this.pending.set(id, { settle, caller });
      caller?.cancellation.addEventListener('abort', cancel);
      this.channel.send({ id, method, params: caller ? { ...params, workDoneToken: id } : params });
    });
  }

  close(): void {
    this.socket.destroy();
  }

  private receive(message: Message): void {
    const { id, method, params } = message;
    const progress = method === '$/progress' ? digText(params, 'value', 'message') : undefined;
    if (method === undefined) this.pending.get(id)?.settle(message);
    else if (progress !== undefined) this.pending.get(dig(params, 'token'))?.caller?.progress(progress);
    else this.onNotification(message);
  }
}
