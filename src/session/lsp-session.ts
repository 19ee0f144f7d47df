import type { Request } from '../requests/runtime/define.js';
import { setTimeout as delay } from 'node:timers/promises';
import type { InitializeParams } from 'vscode-languageserver-protocol';
import { applySettings, combined, loadSettings, type Settings } from '../config/settings.js';
import type { Overrides } from '../config/sources.js';
import { messageOf } from '../base/errors.js';
import { log } from '../base/log.js';
import { trustNote } from '../base/product.js';
import { builtInSpecs } from '../protocol/spec.js';
import { Editor } from '../proxy/editor.js';
import type { BackendOptions } from '../proxy/backend.js';
import { clientFolders } from '../proxy/handshake.js';
import { Relay } from '../proxy/relay/relay.js';
import { connect, type Transport } from '../proxy/transport.js';
import { relayedServer, type ServerSet } from '../servers/select/server-set.js';
import { Languages } from '../syntax/language/languages.js';
import type { Channel } from '../protocol/frames/channel.js';
import { findRoot } from '../workspace/root.js';
import { Workspace } from '../workspace/workspace.js';
import type { Engine } from './engine.js';
import { host } from './host.js';
import { onTermination, watchProcess } from './lifetime.js';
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
  channel.peer = 'editor';
  let session: LspSession | undefined;
  const status = await new Promise<number>((finish) => (session = new LspSession(channel, options, finish)));
  await session?.stop();
  await Promise.race([channel.flush(), delay(FLUSH_TIMEOUT_MS)]);
  return status;
}

/** Wires one editor to its backend. The workspace, and so the configuration, is known only at `initialize`. */
class LspSession {
  private readonly workspace: Workspace;
  private readonly languages = new Languages();
  private readonly editor: Editor;
  private readonly backendOptions: BackendOptions;
  private settings: Settings;
  private servers: ServerSet | undefined;
  private engine: Promise<Engine> | undefined;
  private recovered = Promise.resolve();
  private stopSharing: (() => void) | undefined;

  constructor(
    channel: Channel,
    private readonly options: LspSessionOptions,
    finish: (status: number) => void,
  ) {
    const workspace = (this.workspace = new Workspace(options.root ?? findRoot(process.cwd()) ?? process.cwd()));
    const requestNames = [...builtInSpecs(), ...(options.extraRequests ?? [])].map(({ name }) => name);
    const editor = (this.editor = new Editor(channel, {
      prepare: (params) => this.prepare(params),
      engine: () => this.loadEngine(),
      requestNames,
      finish,
    }));
    this.settings = combined([], options.overrides, () => false);
    const { fill, settle } = this.settings;
    this.backendOptions = { workspace, rootIsFixed: options.root !== undefined, fill, settle };
    if (options.relayed) {
      const startups = options.relayed.map((command) => ({ command }));
      const relay = new Relay(editor, this.backendOptions, { startups, workspace, languages: this.languages });
      [editor.backend, this.servers] = [relay, relayedServer(relay.server)];
    }
    editor.listen();
    if (options.clientProcessId !== undefined) watchProcess(options.clientProcessId, () => editor.close());
    onTermination(finish);
  }

  async stop(): Promise<void> {
    this.stopSharing?.();
    await Promise.all((this.servers?.running ?? []).map((server) => server.stop(0)));
    await this.engine?.then(
      (engine) => engine.stop(),
      () => undefined,
    );
  }

  private async prepare(params: InitializeParams): Promise<void> {
    const { workspace, languages, options, editor } = this;
    if (options.root === undefined) workspace.setFolders(clientFolders(params));
    if (params.processId !== null) watchProcess(params.processId, () => editor.close());
    this.recovered = recoverInterrupted(workspace);
    try {
      const settings = await loadSettings(
        workspace.root,
        options.overrides,
        (params.initializationOptions as { lsap?: unknown }).lsap,
      );
      applySettings(settings, workspace, languages);
      this.settings = settings;
    } catch (error) {
      // A mistake in a file must not cost the editor its server.
      editor.tell('error', `${messageOf(error)} Going on without configuration.`);
    }
    const { fill, settle, warnings, share } = this.settings;
    for (const warning of warnings) editor.tell('warning', warning);
    Object.assign(this.backendOptions, { fill, settle });
    if (!editor.backend) {
      const [{ Hub }, { ServerSelector }] = await Promise.all([
        import('../proxy/hub/hub.js'),
        import('../servers/select/selector.js'),
      ]);
      const selector = new ServerSelector(this.settings, workspace, languages, (name) =>
        editor.tell('warning', `${trustNote(name)} Then restart the editor.`),
      );
      const hub = new Hub(editor, this.backendOptions, selector, languages);
      [editor.backend, this.servers] = [hub, hub.servers];
    }
    // Sharing waits until `initialize` has gone to the server, so that it does not delay the server's start.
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
    // An upgrade may remove lsap's files while the session runs, so it loads every request at once.
    const load = async () => (await import('../requests/registry.js')).loadRequests();
    return (this.engine ??= Promise.all([import('./engine.js'), load(), this.recovered]).then(([{ createEngine }]) =>
      createEngine({ workspace, languages, settings, servers, editor, extraRequests: this.options.extraRequests }),
    ));
  }
}
