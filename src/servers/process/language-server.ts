import type { InitializeParams } from 'vscode-languageserver-protocol';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { Changes } from '../../base/async.js';
import { errorBody, messageOf } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { log, logUnexpected, trace } from '../../base/log.js';
import type { Channel } from '../../protocol/frames/channel.js';
import { checkInitializeResult, type CheckedMessage } from '../../protocol/frames/checked.js';
import type { Frame, Message } from '../../protocol/frames/message.js';
import { isOwnId } from '../../protocol/frames/own-ids.js';
import type { Languages } from '../../syntax/language/languages.js';
import { asEncoding, type Encoding } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';
import { profileOfSignature } from '../catalog/catalog.js';
import type { Profile } from '../catalog/profile.js';
import { Capabilities } from './capabilities.js';
import { ClientState } from './client-state.js';
import { Connection, ServerGone } from './connection.js';
import { OwnDocuments } from './own-documents.js';
import type { Exit } from './process.js';
import { Published } from './published.js';
import { isSignal, Readiness } from './readiness.js';
import { profileOf, type Startup } from './startup.js';

export type ServerState = 'starting' | 'loading' | 'ready' | 'failed' | 'stopped';

/** Sees a request or notification of the server, and returns true to keep it from the client. */
export type Interceptor = (message: Message, checked: CheckedMessage | undefined) => boolean;

/** Whom the server works for: the relay, the hub, or lsap alone. */
export interface ServerClient {
  /** It is called once for each way to start the server, and restarts use the same params. */
  initializeParams(): InitializeParams;
  /** Gets every message of the server that is not meant for lsap itself. */
  receive(frame: Frame): void;
  /** `initialized` waits for this. */
  mayBegin?: Promise<void>;
  /** Whether the server gets this document of the editor. By default it gets none. */
  serves?(document: TextDocument): boolean;
  /** Whether progress on this token is about one of the client's requests. */
  ownsToken?(token: unknown): boolean;
  /** A new process has been given its folders, settings and documents. */
  resumed?(): void;
  /** The process died. Another follows unless the state is now `failed`. */
  crashed?(exit: Exit): void;
  /** The server ended as it should, or never started. */
  exited?(exit: Exit): void;
}

export interface ServerOptions {
  /** Tried in order until one answers `initialize`. */
  startups: readonly Startup[];
  cwd?: string;
  workspace: Workspace;
  languages: Languages;
  sharedWithEditor: boolean;
}

const RESTART_DELAYS_MS = [100, 400, 1600];
const SHUTDOWN_MS = 2000;
/** A process that lasted this long, or answered this much, was healthy, so its crash starts a new count. */
const HEALTHY = { milliseconds: 60_000, replies: 100 };

/** It is loaded while the server starts, and never by a session that only relays. */
const loadProtocol = () => import('vscode-languageserver-protocol');

/** The one owner of a server's life, across the processes that run it: start, handshake, restarts and shutdown. */
export class LanguageServer {
  profile: Profile;
  connection: Connection;
  readiness: Readiness;
  readonly capabilities = new Capabilities();
  readonly ownDocuments: OwnDocuments;
  readonly clientState: ClientState;
  /** Announces every change of state or progress. */
  readonly changes = new Changes();
  readonly published = new Published();
  readonly interceptors = new Set<Interceptor>();
  restarts = 0;
  /** Why the state is `failed`. */
  failure: Exit | undefined;
  startedAt = Date.now();
  /** What the server has said that columns count. */
  negotiatedEncoding: Encoding | undefined;
  private phase: 'starting' | 'running' | 'stopping' | 'stopped' | 'failed' = 'starting';
  private startupIndex = 0;
  private firstFailure: Exit | undefined;
  private crashesInARow = 0;
  /** They are undefined until someone asks for the handshake. */
  private params: InitializeParams | undefined;
  private editorHandshake: { request: Message; onReply: (reply: Message) => void } | undefined;
  private sentInitialized = false;
  private restartTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly options: ServerOptions,
    private readonly client: ServerClient,
  ) {
    const notify = (method: string, params: unknown) => this.connection.notify(method, params);
    this.profile = profileOf(this.startup);
    this.ownDocuments = new OwnDocuments({ ...options, notify });
    this.clientState = new ClientState({
      workspace: options.workspace,
      ownDocuments: this.ownDocuments,
      startup: () => this.startup,
      serves: (document) => client.serves?.(document) === true,
      notify,
    });
    [this.connection, this.readiness] = this.launch();
  }

  get state(): ServerState {
    if (this.phase === 'running') return this.readiness.isLoading ? 'loading' : 'ready';
    return this.phase === 'stopping' ? 'stopped' : this.phase;
  }

  get isRunning(): boolean {
    return this.phase === 'running';
  }

  /** Whether any of its processes has accepted `initialize`. */
  get wasInitialized(): boolean {
    return this.capabilities.announced !== undefined;
  }

  get startup(): Startup {
    return this.options.startups[this.startupIndex] ?? { command: [] };
  }

  get initializationOptions(): unknown {
    return this.params?.initializationOptions as unknown;
  }

  get channel(): Channel {
    return this.connection.process.channel;
  }

  /** What its columns really count. */
  get encoding(): Encoding {
    return this.negotiatedEncoding ?? this.profile.encoding ?? 'utf-16';
  }

  /**
   * Begins the handshake. The request of an `editor` is forwarded under its own id, and `onReply` gets the server's
   * reply or an error that says why there is none. Otherwise lsap asks, as it does after every restart.
   */
  initialize(editor?: LanguageServer['editorHandshake']): void {
    this.editorHandshake = editor;
    this.params = this.client.initializeParams();
    if (this.failure) this.refuseEditor(this.failure);
    else this.shakeHands();
  }

  /** Sends `initialized` once, whether the editor or lsap gets to it first. */
  confirmInitialized(frame?: Frame): void {
    if (this.sentInitialized) return;
    this.sentInitialized = true;
    if (frame) this.channel.forward(frame);
    else this.connection.notify('initialized', {});
  }

  /** From now on an exit is no crash. */
  expectExit(): void {
    clearTimeout(this.restartTimer);
    if (this.phase === 'starting' || this.phase === 'running') this.enter('stopping');
  }

  /** Asks the server to end, as LSP specifies. One that does not answer is left to `stop`. */
  async shutDown(): Promise<void> {
    const { connection, isRunning } = this;
    this.expectExit();
    if (!isRunning) return;
    const { ShutdownRequest } = await loadProtocol();
    await connection.request(ShutdownRequest.type, undefined, AbortSignal.timeout(SHUTDOWN_MS)).then(
      () => connection.notify('exit'),
      () => undefined,
    );
  }

  stop(graceMs?: number): Promise<Exit> {
    this.expectExit();
    return this.connection.process.stop(graceMs);
  }

  private launch(): [Connection, Readiness] {
    this.startedAt = Date.now();
    this.sentInitialized = false;
    const { cwd = this.options.cwd, env, command } = this.startup;
    const onStderr = (chunk: Buffer) =>
      this.options.sharedWithEditor
        ? process.stderr.write(chunk)
        : trace(`${this.profile.name}: ${chunk.toString().trimEnd()}`);
    const launch = { name: this.profile.name, command, cwd, env, onStderr };
    return [
      new Connection(launch, this.receive.bind(this), this.ended.bind(this)),
      new Readiness(
        () => this.profile,
        () => this.changes.announce(),
      ),
    ];
  }

  private relaunch(): void {
    this.capabilities.registered.clear();
    try {
      [this.connection, this.readiness] = this.launch();
    } catch (error) {
      // Node throws some reasons, such as a lack of memory, instead of reporting them through the child.
      const description = `The server \`${this.startup.command.join(' ')}\` could not be started: ${messageOf(error)}.`;
      return this.ended({ status: 126, description });
    }
    this.shakeHands();
  }

  private shakeHands(): void {
    const { params, editorHandshake } = this;
    if (editorHandshake) this.channel.send({ ...editorHandshake.request, params });
    else if (params) this.initializeProcess(this.connection, params).catch(logUnexpected);
  }

  private async initializeProcess(connection: Connection, params: InitializeParams): Promise<void> {
    const isRestart = this.wasInitialized;
    const { InitializeRequest } = await loadProtocol();
    try {
      const deadline = isRestart ? AbortSignal.timeout(limits.restartMilliseconds) : undefined;
      this.acceptResult(await connection.request(InitializeRequest.type, params, deadline));
    } catch (error) {
      // `ended` decides what follows the end of a process.
      if (error instanceof ServerGone) return;
      const description = `The server \`${this.startup.command.join(' ')}\` refused to initialize: ${messageOf(error)}`;
      if (!isRestart) this.giveUp({ status: 1, description });
      return void connection.process.stop(0);
    }
    await this.client.mayBegin;
    if (connection.isGone || this.phase !== 'starting') return;
    this.confirmInitialized();
    this.clientState.replay();
    this.enter('running');
    this.client.resumed?.();
  }

  private acceptResult(result: unknown): void {
    const { capabilities, offsetEncoding } = checkInitializeResult(result);
    this.capabilities.announced = capabilities;
    this.negotiatedEncoding = asEncoding(capabilities.positionEncoding) ?? asEncoding(offsetEncoding);
    this.recognise(JSON.stringify(result ?? null));
    this.changes.announce();
  }

  private answerEditor(reply: Message): void {
    const onReply = this.editorHandshake?.onReply;
    this.editorHandshake = undefined;
    // After an error the editor may try again with other params.
    if (reply.error) this.params = undefined;
    else this.acceptResult(reply.result);
    if (!reply.error && this.phase === 'starting') this.enter('running');
    onReply?.(reply);
  }

  private refuseEditor(exit: Exit): void {
    if (this.editorHandshake)
      this.answerEditor({ id: this.editorHandshake.request.id, error: errorBody(new ServerGone(exit)) });
  }

  /** A server that the catalog does not know by its command may be known by what it says. */
  private recognise(text: string): void {
    if (this.profile.commands.length === 0) this.profile = profileOf(this.startup, profileOfSignature(text));
  }

  private receive(frame: Frame): void {
    const id = frame.replyId;
    if (id !== undefined && id === this.editorHandshake?.request.id && frame.message)
      return this.answerEditor(frame.message);
    const message = id === undefined ? frame.message : null;
    if (message) {
      const { checked } = frame;
      const token = checked?.method === '$/progress' ? checked.params.token : undefined;
      if (isOwnId(token)) return;
      const isText = checked?.method === 'window/logMessage' || checked?.method === 'window/showMessage';
      if (isText && this.phase === 'starting') this.recognise(checked.params.message);
      if (checked) this.capabilities.observe(checked);
      if (checked?.method === 'textDocument/publishDiagnostics') {
        this.published.record(checked.params, this.options.workspace.buffers.revision);
        this.changes.announce();
      }
      for (const intercepts of this.interceptors) if (intercepts(message, checked)) return;
      if (token === undefined || !this.client.ownsToken?.(token)) this.readiness.observe(message, checked);
      if (this.phase === 'running' && isSignal(this.profile.brokenWhen, message)) {
        this.enter('starting');
        void this.connection.process.stop(0);
      }
    }
    this.client.receive(frame);
  }

  private ended(exit: Exit): void {
    this.ownDocuments.forget();
    this.published.forget();
    if (this.phase === 'failed') return;
    const quitByItself = exit.status === 0 && this.phase === 'running' && this.options.sharedWithEditor;
    if (this.phase === 'stopping' || quitByItself) {
      this.enter('stopped');
      this.refuseEditor(exit);
      this.client.exited?.(exit);
    } else if (this.wasInitialized) this.crashed(exit);
    else this.tryNextStartup(exit);
  }

  private tryNextStartup(exit: Exit): void {
    this.firstFailure ??= exit;
    if (this.startupIndex + 1 >= this.options.startups.length) return this.giveUp(this.firstFailure);
    this.startupIndex++;
    this.profile = profileOf(this.startup);
    this.params &&= this.client.initializeParams();
    this.clientState.forgetFolderChanges();
    this.relaunch();
  }

  private giveUp(failure: Exit): void {
    this.failure = failure;
    this.enter('failed');
    this.refuseEditor(failure);
    this.client.exited?.(failure);
  }

  private crashed(exit: Exit): void {
    const wasHealthy = Date.now() - this.startedAt > HEALTHY.milliseconds || this.connection.replies > HEALTHY.replies;
    if (wasHealthy) this.crashesInARow = 0;
    this.connection.replies = 0;
    const delay = this.startup.mayStart?.() === false ? undefined : RESTART_DELAYS_MS[this.crashesInARow++];
    if (this.options.sharedWithEditor)
      log(`${exit.description.split('\n')[0] ?? ''} ${delay ? 'Restarting it.' : 'Giving it up.'}`);
    if (delay === undefined) this.failure = exit;
    else {
      this.restartTimer = setTimeout(() => {
        this.restarts++;
        this.relaunch();
      }, delay);
    }
    this.enter(delay === undefined ? 'failed' : 'starting');
    this.client.crashed?.(exit);
  }

  private enter(phase: typeof this.phase): void {
    this.phase = phase;
    this.changes.announce();
  }
}
