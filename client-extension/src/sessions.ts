import pLimit from 'p-limit';
import * as vscode from 'vscode';
import { messageOf } from '../../src/base/errors.js';
import { localFolders } from './paths.js';
import { Session } from './session.js';

/** Keeps one session running, and replaces it when its settings, folders, trust or providers change. */
export class Sessions {
  /** Undefined while there is no folder to serve. */
  current: Session | undefined;
  private readonly emitter = new vscode.EventEmitter<void>();
  /** The session, its process or one of its providers has changed. */
  readonly onDidChange = this.emitter.event;
  private readonly oneAtATime = pLimit(1);
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly log: vscode.LogOutputChannel,
  ) {
    const { workspace, extensions } = vscode;
    const events: vscode.Event<unknown>[] = [
      workspace.onDidChangeConfiguration,
      workspace.onDidGrantWorkspaceTrust,
      workspace.onDidChangeWorkspaceFolders,
      extensions.onDidChange,
    ];
    this.listeners = vscode.Disposable.from(...events.map((event) => event(() => this.restartIfOutdated())));
  }

  async running(): Promise<Session> {
    const session = await this.oneAtATime(() => this.current);
    if (!session) throw new Error('Open a folder first.');
    if (!session.client.isRunning()) throw new Error('It is not running. See "lsap: Show Log", then "lsap: Restart".');
    return session;
  }

  restart(): Promise<void> {
    return this.oneAtATime(() => this.replace());
  }

  stop(): Promise<void> {
    this.listeners.dispose();
    return this.oneAtATime(() => this.current?.stop());
  }

  /** One change, such as granting trust, fires several events, but must cause only one restart. */
  private restartIfOutdated(): void {
    void this.oneAtATime(async () => {
      if (this.current?.isOutdated ?? true) await this.replace();
    });
  }

  private async replace(): Promise<void> {
    await this.current?.stop();
    const session = localFolders().length > 0 ? new Session(this.context, this.log) : undefined;
    this.current = session;
    this.emitter.fire();
    session?.client.onDidChangeState(() => this.emitter.fire());
    session?.providers.onDidChange(() => {
      this.emitter.fire();
      this.restartIfOutdated();
    });
    await session?.start().catch((error: unknown) => this.log.error(`lsap did not start: ${messageOf(error)}`));
  }
}
