import type {
  ClientCapabilities,
  InitializeParams,
  MessageSignature,
  RequestType,
} from 'vscode-languageserver-protocol';
import type { Resources } from '../analysis/core/analysis.js';
import { Gate } from '../base/async.js';
import { isPresent } from '../base/collections.js';
import { errorBody, ErrorCode, RpcError } from '../base/errors.js';
import { limits } from '../base/limits.js';
import { logUnexpected } from '../base/log.js';
import { METHOD_PREFIX } from '../base/product.js';
import type { Channel } from '../protocol/frames/channel.js';
import { checkInitializeParams } from '../protocol/frames/checked.js';
import type { Frame, Message } from '../protocol/frames/message.js';
import { isOwnId } from '../protocol/frames/own-ids.js';
import type { Backend } from './backend.js';
import type { ClientConnection, Requests } from './client-connection.js';

export const MessageType = { error: 1, warning: 2, info: 3 } as const;

/** What the editor's end and its backend need from the session around them. */
export interface Session {
  /** Runs before the first `initialize` is handled. It must leave `backend` set. */
  prepare(params: InitializeParams): Promise<void>;
  requestNames: readonly string[];
  /** Loads the analysis at first use, so that a session that only relays stays small. */
  engine: () => Promise<Requests & { resources: Resources }>;
  /** Ends the session. */
  finish: (status: number) => void;
}

/** The editor's end of a session. Each frame goes either to a server or to lsap's own connection. */
export class Editor {
  backend: Backend | undefined;
  /** The editor's `initialize` params, and the same as it sent them. They are unset again if the server refuses them. */
  initialize: { params: InitializeParams; sent: unknown } | undefined;
  private readonly gate = new Gate();
  private isPrepared = false;
  private connection: ClientConnection | undefined;
  private handlers: Promise<ClientConnection> | 'registered' | undefined;

  constructor(
    readonly channel: Channel,
    readonly session: Session,
  ) {}

  /** As the editor declared them, before lsap added any. */
  get capabilities(): ClientCapabilities {
    return this.initialize?.params.capabilities ?? {};
  }

  listen(): void {
    const refuse = (code: number, message: string) => this.channel.send({ id: null, error: { code, message } });
    this.channel.listen(
      {
        frame: (frame) => {
          const { message } = frame;
          if (message && (message.method !== undefined || message.id !== undefined))
            this.gate.pass(() => this.receive(message, frame));
          else if (isJson(frame.text())) refuse(ErrorCode.invalidRequest, 'A message must be one JSON-RPC object.');
          else refuse(ErrorCode.parseError, 'The message is not valid JSON.');
        },
        junk: (text) => refuse(ErrorCode.parseError, `Expected a Content-Length header, not: ${text.slice(0, 80)}`),
        oversized: (bytes) =>
          refuse(ErrorCode.invalidRequest, `${bytes} bytes is over the limit of ${limits.messageBytes} for a message.`),
      },
      () => this.gate.pass(() => void Promise.resolve(this.connection?.rpc.drained()).then(() => this.close())),
    );
  }

  /** The editor's input has ended, or the editor has died. */
  close(): void {
    if (this.backend) this.backend.close();
    else this.session.finish(0);
  }

  notify(method: string, params: unknown): void {
    this.channel.send({ method, params });
  }

  /** Tells the user something in lsap's own name. With `logMessage`, it only goes to the editor's log. */
  tell(type: keyof typeof MessageType, text: string, how: 'showMessage' | 'logMessage' = 'showMessage'): void {
    this.notify(`window/${how}`, { type: MessageType[type], message: `lsap: ${text}` });
  }

  request<P, R, E>(type: RequestType<P, R, E>, params: P, signal?: AbortSignal): Promise<R>;
  request(method: string, params: unknown, signal?: AbortSignal): Promise<unknown>;
  async request(type: string | MessageSignature, params: unknown, signal?: AbortSignal): Promise<unknown> {
    return (this.connection ?? (await this.connect())).rpc.request(type, params, signal);
  }

  /** Hands a message to lsap's own connection. While that is being loaded, the editor's later messages wait. */
  handle(message: Message): void {
    if (this.handlers === 'registered') return this.connection?.accept(message);
    this.handlers ??= this.connect().then(async (connection) => {
      await this.backend?.register(connection);
      this.handlers = 'registered';
      return connection;
    });
    this.holdUntil(
      message,
      this.handlers.then((connection) => connection.accept(message)),
    );
  }

  private async connect(): Promise<ClientConnection> {
    const { ClientConnection } = await import('./client-connection.js');
    const { requestNames, engine, finish } = this.session;
    return (this.connection ??= new ClientConnection(this.channel, requestNames, engine, finish));
  }

  private receive(message: Message, frame: Frame): void {
    const { id, method } = message;
    try {
      if (method === undefined && isOwnId(id)) return this.connection?.accept(message);
      const checked = id === undefined ? frame.checked : undefined;
      if (checked?.method === '$/cancelRequest' && this.connection?.rpc.cancel(checked.params.id)) return;
      if (method === 'initialize' && !this.initialize) {
        const params = checkInitializeParams(message.params);
        this.initialize = { params, sent: message.params };
        if (!this.isPrepared) {
          this.isPrepared = true;
          return this.holdUntil(
            message,
            this.session.prepare(params).then(() => this.route(message, frame)),
          );
        }
      }
      this.route(message, frame);
    } catch (error) {
      this.fail(message, error);
    }
  }

  private route(message: Message, frame: Frame): void {
    const { id, method } = message;
    if (!method?.startsWith(METHOD_PREFIX) && this.backend?.forward(message, frame)) return;
    if (method === undefined) return;
    if (this.initialize) this.handle(message);
    else if (method === 'exit') this.session.finish(1);
    else if (isPresent(id)) throw new RpcError(ErrorCode.serverNotInitialized, 'Send initialize first.');
  }

  private holdUntil(message: Message, work: Promise<void>): void {
    this.gate.closeUntil(work.catch((error: unknown) => this.fail(message, error)));
  }

  private fail({ id, method }: Message, error: unknown): void {
    if (id !== undefined && method !== undefined) this.channel.send({ id, error: errorBody(error) });
    else logUnexpected(error);
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
