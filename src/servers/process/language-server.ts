import type { InitializeResult } from 'vscode-languageserver-protocol';
import { Changes } from '../../base/async.js';
import { dig, digText } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { log } from '../../base/log.js';
import type { Languages } from '../../syntax/language/languages.js';
import type { Channel } from '../../protocol/frames/channel.js';
import type { Frame, Id, Message } from '../../protocol/frames/message.js';
import { asEncoding, type Encoding } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';
import { OwnDocuments } from './own-documents.js';
import { Capabilities } from './capabilities.js';
import { profileOfCommand, profileOfSignature, unknownProfile } from '../catalog/catalog.js';
import { Connection, isOwnId, newOwnId, ServerGone } from './connection.js';
import type { Exit } from './process.js';
import type { Profile } from '../catalog/profile.js';
import { Published } from './published.js';
import { isSignal, Readiness } from './readiness.js';

export type ServerState = 'starting' | 'loading' | 'ready' | 'failed' | 'stopped';

/** Whoever holds the other end of the conversation: the relay, or lsap itself. */
export interface ServerOwner {
  /** A message that is no reply to lsap. */
  frame(frame: Frame): void;
  stderr(chunk: Buffer): void;
  /** Whether progress on this token is about one of the owner's requests. */
  ownsToken?(token: unknown): boolean;
  /** The process died. Another follows unless the state is now `failed`. */
  crashed?(exit: Exit): void;
  /** The new process has been initialized, and needs its settings and documents. */
  restarted?(): void;
  /** It ended as it should, or never started. */
  exited?(exit: Exit): void;
}

/** One way to start a server, with what configuration says about it. */
export interface Startup {
  command: readonly string[];
  env?: Record<string, string>;
  /** Overrides what the catalog knows. */
  profile?: Partial<Profile>;
  settings?: unknown;
  /** In place of the workspace's root. */
  cwd?: string;
  /** Set for a restricted server. It removes from an editor's settings those that could run the project's code. */
  safeSettings?: (settings: unknown) => unknown;
  /** False once the project has gained files that make another start unsafe. */
  mayStart?: () => boolean;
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
/** A process that lasted this long, or answered this much, was healthy, so its crash starts a new count. */
const HEALTHY = { milliseconds: 60_000, replies: 100 };

/** One server across the processes that run it: handshake, state, and restarts. */
export class LanguageServer {
  profile: Profile;
  connection: Connection;
  readiness: Readiness;
  readonly capabilities = new Capabilities();
  readonly ownDocuments: OwnDocuments;
  /** Announces every change of state or progress. */
  readonly changes = new Changes();
  readonly published = new Published();
  /** Each sees the server's requests and notifications, and returns true to keep one from the owner. */
  readonly interceptors = new Set<(message: Message) => boolean>();
  restarts = 0;
  /** Why the state is `failed`. */
  failure: Exit | undefined;
  startedAt = Date.now();
  private phase: 'starting' | 'running' | 'stopping' | 'stopped' | 'failed' = 'starting';
  private commandIndex = 0;
  private firstFailure: Exit | undefined;
  private crashesInARow = 0;
  private handshake:
    { request: () => Message & { id: Id }; onReply(reply: Message): void; answered: boolean } | undefined;
  /** clangd's older form of `positionEncoding`, which also reflects its `--offset-encoding` flag. */
  private offsetEncoding: Encoding | undefined;
  private sentInitialized = false;
  private restartTimer: NodeJS.Timeout | undefined;

  constructor(
    readonly options: ServerOptions,
    private readonly owner: ServerOwner,
  ) {
    this.profile = this.profileOf(profileOfCommand(this.command));
    this.ownDocuments = new OwnDocuments({
      ...options,
      notify: (method, params) => this.connection.notify(method, params),
    });
    [this.connection, this.readiness] = this.launch();
  }

  get state(): ServerState {
    if (this.phase === 'running') return this.readiness.isLoading ? 'loading' : 'ready';
    return this.phase === 'stopping' ? 'stopped' : this.phase;
  }

  get startup(): Startup {
    return this.options.startups[this.commandIndex] ?? { command: [] };
  }

  get channel(): Channel {
    return this.connection.process.channel;
  }

  /** What the client was told that columns count. */
  get negotiatedEncoding(): Encoding | undefined {
    return asEncoding(this.capabilities.announced?.positionEncoding) ?? this.offsetEncoding;
  }

  /** What its columns really count. */
  get encoding(): Encoding {
    return this.negotiatedEncoding ?? this.profile.encoding ?? 'utf-16';
  }

  /** `onReply` gets the server's reply, or an error that says why there is none. */
  initialize(request: () => Message & { id: Id }, onReply: (reply: Message) => void): void {
    this.handshake = { request, onReply, answered: false };
    if (this.failure) this.refuseHandshake(this.failure);
    else this.shakeHands();
  }

  /** Sends `initialized` once, whether the client or lsap gets to it first. */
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

  giveUp(reason: string): void {
    this.failure = { status: 1, description: `The server \`${this.command.join(' ')}\` is of no use. ${reason}` };
    this.enter('failed');
    void this.connection.process.stop(0);
  }

  stop(graceMs?: number): Promise<Exit> {
    this.expectExit();
    return this.connection.process.stop(graceMs);
  }

  private get command(): readonly string[] {
    return this.startup.command;
  }

  private profileOf(known: Profile | undefined): Profile {
    return { ...(known ?? unknownProfile(this.command)), ...this.startup.profile };
  }

  private launch(): [Connection, Readiness] {
    this.startedAt = Date.now();
    const launch = {
      name: this.profile.name,
      command: this.command,
      cwd: this.startup.cwd ?? this.options.cwd,
      env: this.startup.env,
      onStderr: (chunk: Buffer) => this.owner.stderr(chunk),
    };
    return [
      new Connection(
        launch,
        (frame) => this.receive(frame),
        (exit) => this.ended(exit),
      ),
      new Readiness(
        () => this.profile,
        () => this.changes.announce(),
      ),
    ];
  }

  private relaunch(): void {
    this.capabilities.registered.clear();
    [this.connection, this.readiness] = this.launch();
    this.shakeHands();
  }

  private shakeHands(): void {
    const { handshake } = this;
    if (!handshake) return;
    const isRestart = handshake.answered;
    const { process } = this.connection;
    const timer = isRestart ? setTimeout(() => void process.stop(0), limits.restartMilliseconds).unref() : undefined;
    this.connection.call(isRestart ? { ...handshake.request(), id: newOwnId() } : handshake.request(), (reply) => {
      clearTimeout(timer);
      if (reply instanceof ServerGone) return;
      if (reply.error && isRestart) return void process.stop(0);
      if (!reply.error) {
        this.capabilities.announced = (reply.result as InitializeResult | null | undefined)?.capabilities;
        this.offsetEncoding = asEncoding(dig(reply.result, 'offsetEncoding'));
        this.recognise(JSON.stringify(reply.result));
        handshake.answered = true;
        if (this.phase === 'starting') this.phase = 'running';
      }
      if (isRestart) {
        this.sentInitialized = false;
        this.confirmInitialized();
        this.owner.restarted?.();
      } else handshake.onReply(reply);
      this.changes.announce();
    });
  }

  private refuseHandshake(exit: Exit): void {
    const { code, message, data } = new ServerGone(exit);
    this.handshake?.onReply({ id: this.handshake.request().id, error: { code, message, data } });
  }

  private recognise(text: string): void {
    if (this.profile.commands.length === 0) this.profile = this.profileOf(profileOfSignature(text));
  }

  private receive(frame: Frame): void {
    const message = frame.replyId === undefined ? frame.message : null;
    if (message) {
      const token = message.method === '$/progress' ? dig(message.params, 'token') : undefined;
      if (isOwnId(token)) return;
      if (this.phase === 'starting') this.recognise(digText(message.params, 'message') ?? '');
      this.capabilities.observe(message);
      if (message.method === 'textDocument/publishDiagnostics') {
        this.published.record(message.params, this.options.workspace.buffers.revision);
        this.changes.announce();
      }
      for (const intercepts of this.interceptors) if (intercepts(message)) return;
      if (token === undefined || !this.owner.ownsToken?.(token)) this.readiness.observe(message);
      if (this.phase === 'running' && isSignal(this.profile.brokenWhen, message)) {
        this.enter('starting');
        void this.connection.process.stop(0);
      }
    }
    this.owner.frame(frame);
  }

  private ended(exit: Exit): void {
    this.ownDocuments.forget();
    this.published.forget();
    if (this.phase === 'failed') return;
    const quitByItself = exit.status === 0 && this.phase === 'running' && this.options.sharedWithEditor;
    if (this.phase === 'stopping' || quitByItself) {
      this.enter('stopped');
      this.owner.exited?.(exit);
    } else if (this.handshake?.answered) this.crashed(exit);
    else this.failedToStart(exit);
  }

  private failedToStart(exit: Exit): void {
    this.firstFailure ??= exit;
    if (this.commandIndex + 1 < this.options.startups.length) {
      this.commandIndex++;
      this.profile = this.profileOf(profileOfCommand(this.command));
      this.relaunch();
      return;
    }
    this.failure = this.firstFailure;
    this.enter('failed');
    this.refuseHandshake(this.failure);
    this.owner.exited?.(this.failure);
  }

  private crashed(exit: Exit): void {
    const wasHealthy = Date.now() - this.startedAt > HEALTHY.milliseconds || this.connection.replies > HEALTHY.replies;
    if (wasHealthy) this.crashesInARow = 0;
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
    this.owner.crashed?.(exit);
  }

  private enter(phase: typeof this.phase): void {
    this.phase = phase;
    this.changes.announce();
  }
}
