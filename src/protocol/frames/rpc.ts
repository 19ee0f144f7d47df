import {
  AbstractMessageReader,
  AbstractMessageWriter,
  CancellationTokenSource,
  createMessageConnection,
  ErrorCodes,
  NotificationType,
  ParameterStructures,
  RAL,
  ResponseError,
  type DataCallback,
  type Disposable,
  type Message as RpcMessage,
  type MessageConnection,
  type MessageSignature,
} from 'vscode-jsonrpc';
import { isPresent, isRecord } from '../../base/collections.js';
import { cancelled, errorBody, RpcError } from '../../base/errors.js';
import { trace } from '../../base/log.js';
import type { Channel } from './channel.js';
import { checkMessage } from './checked.js';
import type { Id, Message } from './message.js';
import { newOwnId } from './own-ids.js';

// The package's Node entry point brings transports that lsap does not use, and costs every command about 3 ms.
// A connection needs only this part of the runtime that the entry point would install.
const runtime: { console: RAL['console']; timer: Omit<RAL['timer'], 'setInterval'> } = {
  console,
  timer: {
    setImmediate(callback) {
      const handle = setImmediate(callback);
      return { dispose: () => clearImmediate(handle) };
    },
    setTimeout(callback, milliseconds) {
      const handle = setTimeout(callback, milliseconds);
      return { dispose: () => clearTimeout(handle) };
    },
  },
};
RAL.install(runtime as RAL);

class Reader extends AbstractMessageReader {
  private callback: DataCallback | undefined;

  listen(callback: DataCallback): Disposable {
    this.callback = callback;
    return { dispose: () => (this.callback = undefined) };
  }

  deliver(message: Message): void {
    this.callback?.({ jsonrpc: '2.0', ...message });
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly send: (message: Message) => void) {
    super();
  }

  /** It writes before it returns, which keeps the message in order with the frames that are relayed. */
  write(message: RpcMessage): Promise<void> {
    return new Promise((resolve) => {
      this.send(message as Message);
      resolve();
    });
  }

  end(): void {}
}

/** What the overloads of `sendRequest` have in common. */
type SendRequest = (type: string | MessageSignature, ...paramsAndToken: unknown[]) => Promise<unknown>;

const CANCEL = '$/cancelRequest';
/** Only this process knows the method. */
const DRAINED = new NotificationType<{ resolve: () => void }>(newOwnId());

/**
 * A `vscode-jsonrpc` connection over a channel that also carries relayed frames. The channel's owner hands it the
 * messages that are lsap's. Ids are translated both ways, because the connection numbers its requests as editors do,
 * and takes the ids 1 and "1" for the same.
 */
export class Rpc {
  readonly connection: MessageConnection;
  private readonly reader = new Reader();
  private readonly idPrefix = `${newOwnId()}-`;
  /** The peer's id of each request that is being answered, by the id that the connection knows. */
  private readonly peerIds = new Map<unknown, Id>();
  private received = 0;
  private closedWith: Error | undefined;

  /** Without `awaitsCancelled`, a cancelled request ends at once, since the peer may never reply to it. */
  constructor(
    private readonly channel: Channel,
    private readonly options: { awaitsCancelled?: boolean } = {},
  ) {
    const logger = { error: trace, warn: trace, info: trace, log: trace };
    // With any limit on parallelism, replies are handled as they arrive instead of being queued.
    this.connection = createMessageConnection(this.reader, new Writer((message) => this.write(message)), logger, {
      maxParallelism: Number.MAX_SAFE_INTEGER,
    });
    this.connection.onNotification(DRAINED, ({ resolve }) => resolve());
    this.connection.listen();
  }

  get isClosed(): boolean {
    return this.closedWith !== undefined;
  }

  /** Requests and notifications reach their handlers in order, but only in later turns of the event loop. */
  accept(message: Message): void {
    const { id, method } = message;
    if (method === undefined) this.acceptReply(message);
    else if (isPresent(id)) {
      this.peerIds.set(++this.received, id);
      this.reader.deliver({ id: this.received, method, params: message.params });
    } else if (method !== CANCEL) this.reader.deliver({ method, params: message.params });
    else {
      const checked = checkMessage(message);
      if (checked?.method === CANCEL) this.cancel(checked.params.id);
    }
  }

  /** Cancels a request of the peer. Returns whether it was being answered here. */
  cancel(peerId: Id): boolean {
    const [id] = [...this.peerIds].find(([, other]) => other === peerId) ?? [];
    if (id !== undefined) this.reader.deliver({ method: CANCEL, params: { id } });
    return id !== undefined;
  }

  cancelAll(): void {
    for (const id of this.peerIds.keys()) this.reader.deliver({ method: CANCEL, params: { id } });
  }

  /** Resolves once every message that was accepted before has reached its handler. */
  drained(): Promise<void> {
    return new Promise((resolve) => this.reader.deliver({ method: DRAINED.method, params: { resolve } }));
  }

  /** Rejects with an `RpcError` from the peer, the signal's reason, or the reason given to `close`. */
  async request(type: string | MessageSignature, params: unknown, signal?: AbortSignal): Promise<unknown> {
    signal?.throwIfAborted();
    if (this.closedWith) throw this.closedWith;
    const source = new CancellationTokenSource();
    const cancel = () => source.cancel();
    signal?.addEventListener('abort', cancel);
    const given = Array.isArray(params) ? [ParameterStructures.byPosition, ...(params as unknown[])] : [params];
    try {
      return await (this.connection.sendRequest as SendRequest)(
        type,
        ...(isPresent(params) ? given : []),
        source.token,
      );
    } catch (error) {
      if (!this.options.awaitsCancelled) signal?.throwIfAborted();
      throw this.translated(error);
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Fails the open requests, and all later ones. */
  close(reason: Error): void {
    this.closedWith = reason;
    this.connection.dispose();
  }

  private translated(error: unknown): unknown {
    if (!(error instanceof ResponseError)) return error;
    if (this.closedWith && error.code === ErrorCodes.PendingResponseRejected) return this.closedWith;
    return new RpcError(error.code, error.message, error.data);
  }

  private acceptReply({ id, result, error }: Message): void {
    if (typeof id !== 'string' || !id.startsWith(this.idPrefix)) return;
    // The connection would leave a request open for ever if its reply had neither field.
    this.reader.deliver({ id: Number(id.slice(this.idPrefix.length)), result: result ?? null, error });
  }

  private write(message: Message): void {
    const { id, method, params } = message;
    if (method === undefined) {
      const peerId = this.peerIds.get(id);
      this.peerIds.delete(id);
      this.channel.send({ ...message, id: peerId });
    } else if (method === CANCEL && isRecord(params) && typeof params.id === 'number') {
      this.channel.send({ method, params: { id: this.idPrefix + String(params.id) } });
      if (!this.options.awaitsCancelled) this.reader.deliver({ id: params.id, error: errorBody(cancelled()) });
    } else this.channel.send(id === undefined ? message : { ...message, id: this.idPrefix + String(id) });
  }
}
