import type { Request } from '../requests/runtime/define.js';
import { setTimeout as delay } from 'node:timers/promises';
import { applySettings, combined, loadSettings, type Settings } from '../config/settings.js';
import type { Overrides } from '../config/sources.js';
import { dig } from '../base/collections.js';
import { errorBody, ErrorCode, messageOf, RpcError } from '../base/errors.js';
import { log } from '../base/log.js';
import { trustNote } from '../base/product.js';
import { builtInSpecs } from '../protocol/spec.js';
import { Editor, MessageType } from '../proxy/editor.js';
import type { Front, FrontOptions } from '../proxy/front.js';
import { clientFolders } from '../proxy/handshake.js';
import { Relay } from '../proxy/relay/relay.js';
import { connect, type Transport } from '../proxy/transport.js';
import type { Startup } from '../servers/process/language-server.js';
import { relayedServer, type ServerSet } from '../servers/select/server-set.js';
import { Languages } from '../syntax/language/languages.js';
import type { Channel } from '../protocol/frames/channel.js';
import type { Frame, Message } from '../protocol/frames/message.js';
import { findRoot } from '../workspace/root.js';
import { Workspace } from '../workspace/workspace.js';
import type { Engine } from './engine.js';
import { host } from './host.js';
import { onTermination, surviveUnexpectedErrors, watchProcess } from './lifetime.js';
import { recoverInterrupted } from './recovery.js';

export interface LspSessionOptions {
  transport: Transport;
  /** The ways to start the one server that was named, best first. */
  relayed?: string[][];
  root?: string;
  overrides: Overrides;
  clientProcessId?: number;
  extraRequests?: readonly Request[];
}

/** A client that has stopped reading must not keep lsap alive. */
const FLUSH_TIMEOUT_MS = 2000;

/** Serves LSP until the client or the server ends the session. Resolves to the exit status. */
export async function runLspSession(options: LspSessionOptions): Promise<number> {
  const { transport } = options;
  const channel = await connect(transport).catch((error: unknown) =>
    log(`cannot reach the client by --${transport.kind}: ${messageOf(error)}`),
  );
  if (!channel) return 1;
  surviveUnexpectedErrors();
  channel.peer = 'editor';
  let session: LspSession | undefined;
  const status = await new Promise<number>((finish) => (session = new LspSession(channel, options, finish)));
  await session?.stop();
  await Promise.race([channel.flush(), delay(FLUSH_TIMEOUT_MS)]);
  return status;
}

/** One editor's connection. The workspace, and so the configuration, is known only at `initialize`. */
class LspSession {
  private readonly workspace: Workspace;
  private readonly languages = new Languages();
  private readonly editor: Editor;
  private readonly frontOptions: FrontOptions;
  private settings: Settings;
  private front: Front | undefined;
  private servers: ServerSet | undefined;
  private engine: Promise<Engine> | undefined;
  private prepared: Promise<void> | undefined;
  private recovered = Promise.resolve();
  private stopSharing: (() => void) | undefined;

  constructor(
    channel: Channel,
    private readonly options: LspSessionOptions,
    private readonly finish: (status: number) => void,
  ) {
    const workspace = (this.workspace = new Workspace(options.root ?? findRoot(process.cwd()) ?? process.cwd()));
    this.editor = new Editor(channel, workspace);
    this.settings = combined([], options.overrides, () => false);
    this.frontOptions = {
      workspace,
      rootIsFixed: options.root !== undefined,
      fill: this.settings.fill,
      settle: this.settings.settle,
      requestNames: [...builtInSpecs(), ...(options.extraRequests ?? [])].map(({ name }) => name),
      answers: () => this.loadEngine(),
      finish,
    };
    if (options.relayed) this.relay(options.relayed.map((command) => ({ command })));
    this.editor.listen(
      (message, frame) => this.receive(message, frame),
      () => this.close(),
    );
    if (options.clientProcessId !== undefined) watchProcess(options.clientProcessId, () => this.close());
    onTermination(finish);
  }

  async stop(): Promise<void> {
    this.stopSharing?.();
    await Promise.all((this.servers?.running ?? []).map((server) => server.stop(0)));
  }

  private close(): void {
    if (this.front) this.front.close();
    else this.finish(0);
  }

  private relay(startups: Startup[]): void {
    const { workspace, languages } = this;
    const relay = (this.front = new Relay(this.editor, this.frontOptions, { startups, workspace, languages }));
    this.servers = relayedServer(relay.server);
  }

  private receive(message: Message, frame: Frame): void {
    const { id, method, params } = message;
    if (method === 'initialize' && !this.prepared) {
      this.prepared = this.prepare(params)
        .then(() => this.front?.receive(message, frame))
        .catch((error: unknown) => this.editor.channel.send({ id, error: errorBody(error) }));
      this.editor.holdUntil(this.prepared);
    } else if (this.front) this.front.receive(message, frame);
    else if (method === 'exit') this.finish(1);
    else if (id !== undefined && method !== undefined)
      throw new RpcError(ErrorCode.serverNotInitialized, 'Send initialize first.');
  }

  private async prepare(params: unknown): Promise<void> {
    const { workspace, languages, options } = this;
    if (options.root === undefined) workspace.setFolders(clientFolders(params));
    const pid = dig(params, 'processId');
    if (typeof pid === 'number') watchProcess(pid, () => this.close());
    this.recovered = recoverInterrupted(workspace);
    const warn = (type: number, message: string) =>
      this.editor.notify('window/showMessage', { type, message: `lsap: ${message}` });
    try {
      const settings = await loadSettings(
        workspace.root,
        options.overrides,
        dig(params, 'initializationOptions', 'lsap'),
      );
      applySettings(settings, workspace, languages);
      this.settings = settings;
    } catch (error) {
      // A mistake in a file must not cost the editor its server.
      warn(MessageType.error, `${messageOf(error)} Going on without configuration.`);
    }
    const { fill, settle, warnings, share } = this.settings;
    for (const warning of warnings) warn(MessageType.warning, warning);
    Object.assign(this.frontOptions, { fill, settle });
    if (!this.front) {
      const [{ Hub }, { ServerSelector }] = await Promise.all([
        import('../proxy/hub/hub.js'),
        import('../servers/select/selector.js'),
      ]);
      const hub = (this.front = new Hub(
        this.editor,
        this.frontOptions,
        new ServerSelector(this.settings, workspace, languages, (name) =>
          warn(MessageType.warning, `${trustNote(name)} Then restart the editor.`),
        ),
        languages,
      ));
      this.servers = hub.servers;
    }
    // After `initialize` has gone to the server, which then starts meanwhile.
    if (share)
      setImmediate(
        () => void this.share().catch((error: unknown) => log(`cannot share this session: ${messageOf(error)}`)),
      );
  }

  private async share(): Promise<void> {
    this.stopSharing = (
      await host({ kind: 'editor', workspace: this.workspace, engine: () => this.loadEngine() })
    ).close;
  }

  private loadEngine(): Promise<Engine> {
    const { workspace, languages, settings, servers, editor } = this;
    return (this.engine ??= Promise.all([import('./engine.js'), this.recovered]).then(([{ createEngine }]) =>
      createEngine({ workspace, languages, settings, servers, editor, extraRequests: this.options.extraRequests }),
    ));
  }
}
