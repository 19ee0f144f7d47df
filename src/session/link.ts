import net from 'node:net';
import { ProgressType, type RequestType } from 'vscode-jsonrpc';
import type { Caller } from '../analysis/core/context.js';
import { Channel } from '../protocol/frames/channel.js';
import { newOwnId } from '../protocol/frames/own-ids.js';
import { Rpc } from '../protocol/frames/rpc.js';
import { unregisterSession, type SessionRecord } from './registry.js';
import { Hello, TraceEvent } from './socket-messages.js';
import type { Traced } from './tracer.js';

/** The session ended while a request was open. */
export class SessionGone extends Error {}

const HELLO_MS = 5000;
const WORK_DONE = new ProgressType<{ message?: string }>();

/** A connection to a session in another process. */
export class Link {
  /** What the session has to tell its user. */
  warnings: string[] = [];
  readonly closed: Promise<void>;
  private readonly rpc: Rpc;

  private constructor(
    readonly session: SessionRecord,
    private readonly socket: net.Socket,
  ) {
    const channel = new Channel(socket, socket);
    // A change that is cancelled too late is still made, and only its reply can tell.
    const rpc = (this.rpc = new Rpc(channel, { awaitsCancelled: true }));
    this.closed = new Promise<void>((resolve) => {
      channel.listen(
        { frame: ({ message }) => message && rpc.accept(message), oversized: () => socket.destroy() },
        () => resolve(rpc.drained()),
      );
    }).then(() => rpc.close(new SessionGone()));
  }

  /** Resolves to undefined if the session does not answer. */
  static async open(session: SessionRecord): Promise<Link | undefined> {
    const socket = net.connect(session.socket);
    // Nobody listens there, so the record's process id now belongs to another process.
    socket.on('error', ({ code }: NodeJS.ErrnoException) => {
      if (code === 'ECONNREFUSED' || code === 'ENOENT') unregisterSession(session);
    });
    const link = new Link(session, socket);
    const timer = setTimeout(() => link.close(), HELLO_MS);
    try {
      link.warnings = (await link.request(Hello, { token: session.token })).warnings;
      return link;
    } catch {
      link.close();
      return;
    } finally {
      clearTimeout(timer);
    }
  }

  request<P, R, E>(type: RequestType<P, R, E>, params: P): Promise<R> {
    return this.rpc.request(type, params) as Promise<R>;
  }

  /** Sends an `lsap/*` request, with the caller's cancellation and progress. */
  async ask(method: string, params: object, caller: Caller): Promise<unknown> {
    if (this.rpc.isClosed) throw new SessionGone();
    const workDoneToken = newOwnId();
    const listener = this.rpc.connection.onProgress(WORK_DONE, workDoneToken, ({ message }) => {
      if (message !== undefined) caller.progress(message);
    });
    return this.rpc
      .request(method, { ...params, workDoneToken }, caller.cancellation)
      .finally(() => listener.dispose());
  }

  onTrace(listener: (event: Traced) => void): void {
    this.rpc.connection.onNotification(TraceEvent, listener);
  }

  close(): void {
    this.socket.destroy();
  }
}
