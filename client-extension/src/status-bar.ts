import * as vscode from 'vscode';
import { State } from 'vscode-languageclient/node';
import { serverNameOf } from './providers/socket.js';
import type { Status } from './results.js';
import type { Session } from './session.js';
import type { Sessions } from './sessions.js';

/**
 * The proxy sends no notification of its state, so it is polled: often while a server is busy, and otherwise seldom.
 */
const REFRESH_MS = { busy: 1000, idle: 15_000 };

const ICONS = {
  starting: 'sync~spin',
  loading: 'sync~spin',
  ready: 'check',
  failed: 'error',
  stopped: 'circle-slash',
  idle: 'circle-outline',
  'syntax only': 'list-tree',
};

interface Row {
  label: string;
  state: keyof typeof ICONS;
  detail?: string | null;
}

/** A bridge server is always ready, so its row shows the state of the provider behind it. */
function rowsOf({ providers, isTrusted }: Session, { servers }: Status): Map<string, Row> {
  const rows = new Map<string, Row>(
    servers.map(({ name, state, progress }) => [name, { label: name, state, detail: progress }]),
  );
  for (const provider of providers.all.filter(({ hasBridge }) => hasBridge && isTrusted)) {
    const name = serverNameOf(provider);
    if (rows.get(name)?.state === 'failed') continue;
    const state = ({ expected: 'idle', loading: 'loading', serving: 'ready', absent: 'syntax only' } as const)[
      provider.state
    ];
    rows.set(name, { label: 'VS Code', state, detail: provider.family.name });
  }
  return rows;
}

/** Shows which server answers for the visible file. Its tooltip lists every server. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 100);
  private readonly listeners: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private latest: { session: Session; status: Status } | undefined;
  private isAsking = false;
  private isDisposed = false;

  constructor(private readonly sessions: Sessions) {
    this.item.name = 'lsap';
    this.listeners = vscode.Disposable.from(
      sessions.onDidChange(() => this.refresh()),
      vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
      vscode.window.onDidChangeWindowState(({ focused }) => focused && this.refresh()),
    );
  }

  refresh(): void {
    this.draw();
    if (!this.isAsking) void this.ask();
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.item.dispose();
  }

  private async ask(): Promise<void> {
    clearTimeout(this.timer);
    const session = this.sessions.current;
    if (!session?.client.isRunning()) return;
    this.isAsking = true;
    const status = await session.ask('status', { format: 'json' }).catch(() => undefined);
    this.isAsking = false;
    if (this.isDisposed) return;
    if (status) this.latest = { session, status };
    this.draw();
    const isBusy =
      session !== this.sessions.current || status?.servers.some(({ state }) => ICONS[state] === ICONS.loading);
    if (isBusy || vscode.window.state.focused)
      this.timer = setTimeout(() => this.refresh(), isBusy ? REFRESH_MS.busy : REFRESH_MS.idle);
  }

  private draw(): void {
    const session = this.sessions.current;
    if (!session) return this.item.hide();
    const status = this.latest?.session === session ? this.latest.status : undefined;
    if (session.client.state === State.Stopped || session.client.state === State.StartFailed)
      return this.show({ label: '', state: 'stopped' }, []);
    if (!status) return this.show({ label: '', state: 'starting' }, []);

    const rows = rowsOf(session, status);
    const document = (vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors[0])?.document;
    const family = document && session.families.ofId(document.languageId);
    const name = family && session.serverFor(family, status);
    const worst = [...rows.values()].find(({ state }) => state === 'failed');
    if (!family) return this.show(worst, [...rows.values()]);
    const row = name === undefined ? undefined : (rows.get(name) ?? { label: name, state: 'idle' as const });
    const isSyntax = !row || row.state === 'syntax only';
    this.show(isSyntax ? { label: '', state: 'syntax only' } : row, [...rows.values()]);
  }

  private show(row: Row | undefined, all: readonly Row[]): void {
    const { item } = this;
    const isDown = row?.state === 'failed' || row?.state === 'stopped';
    const words = row && [row.label, row.state].filter(Boolean).join(' ');
    item.text = row
      ? `$(${ICONS[row.state]}) lsap: ${words ?? ''}${isDown && row.label ? ', syntax only' : ''}`
      : 'lsap';
    item.backgroundColor = isDown ? new vscode.ThemeColor('statusBarItem.warningBackground') : undefined;
    item.command = isDown ? 'lsap.showLog' : 'lsap.showStatus';
    const lines = all.map(({ label, state, detail }) => `${label}${detail ? ` (${detail})` : ''}: ${state}`);
    if (row?.state === 'syntax only')
      lines.unshift('No server answers for this language, so answers come from syntax alone.');
    if (!vscode.workspace.isTrusted) lines.push('No server is started in Restricted Mode.');
    item.tooltip = lines.join('\n') || undefined;
    item.show();
  }
}
