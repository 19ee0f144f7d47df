import { setTimeout as delay } from 'node:timers/promises';
import * as vscode from 'vscode';
import { Changes } from '../../../src/base/async.js';
import type { Family } from '../languages.js';
import { askOthers } from './own-calls.js';
import { projectLoaded } from './typescript.js';

/** An expected provider that has found no definition within this time counts as absent, until it finds one. */
const TIMEOUT_MS = 20_000;
const PAUSE_MS = { least: 200, most: 60_000 };
const PROBED_NAMES = 12;

/** Names that are called or have members come first: they are seldom keywords or words of a comment. */
function probePositions(document: vscode.TextDocument): vscode.Position[] {
  const text = document.getText().slice(0, 50_000);
  const distinct = (pattern: RegExp) => {
    const offsets = [...new Map(Array.from(text.matchAll(pattern), (match) => [match[0], match.index])).values()];
    const step = Math.ceil(offsets.length / PROBED_NAMES);
    return offsets.filter((_, index) => index % step === 0);
  };
  const offsets = [...distinct(/\b[A-Za-z_]\w*(?=\(|\.\w)/g), ...distinct(/\b[A-Za-z_]\w*/g)];
  return offsets.map((offset) => document.positionAt(offset));
}

async function resolvesNames(document: vscode.TextDocument): Promise<boolean> {
  for (const position of probePositions(document)) {
    const answer = await askOthers('definition', document.uri, position).catch(() => undefined);
    if (answer?.items.length) return true;
  }
  return false;
}

/**
 * Whether other extensions serve a family of languages. VS Code lists no providers, and its commands give an empty
 * list alike for "none", "not yet" and "nothing found", so a provider counts once it has found some definition.
 */
export class Provider implements vscode.Disposable {
  state: 'expected' | 'loading' | 'serving' | 'absent';
  private readonly changes = new Changes();
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChange = this.emitter.event;
  private readonly ended = new AbortController();
  private sample: vscode.TextDocument | undefined;
  private pause: AbortController | undefined;

  /** `hasBridge` is true if the proxy was started with a bridge server for this family. */
  constructor(
    readonly family: Family,
    readonly hasBridge: boolean,
  ) {
    this.state = hasBridge ? 'expected' : 'absent';
  }

  /** Probes for a provider with this document now, and then at growing intervals. */
  watch(document: vscode.TextDocument): void {
    if (this.state === 'serving' || document.getText().trim() === '') return;
    const isWatching = this.sample !== undefined;
    this.sample = document;
    if (isWatching) this.pause?.abort();
    else void this.probe();
  }

  /** Waits for as long as the provider counts as loading. */
  async serves(document: vscode.TextDocument): Promise<boolean> {
    if (this.state !== 'absent') this.watch(document);
    await this.changes.until(() => this.state !== 'loading', this.ended.signal);
    return this.state !== 'absent';
  }

  dispose(): void {
    this.ended.abort();
    this.pause?.abort();
    this.emitter.dispose();
  }

  private async probe(): Promise<void> {
    // Only the pauses count towards the timeout, because a slow answer shows that a provider exists.
    let waited = 0;
    if (this.state === 'expected') this.enter('loading');
    while (this.sample && !this.ended.signal.aborted) {
      this.pause = new AbortController();
      await projectLoaded(this.sample);
      if (await resolvesNames(this.sample)) {
        this.enter('serving');
        return;
      }
      if (this.state === 'loading' && waited > TIMEOUT_MS) this.enter('absent');
      const pause = Math.min(Math.max(waited / 8, PAUSE_MS.least), PAUSE_MS.most);
      const began = Date.now();
      await delay(pause, undefined, { signal: this.pause.signal }).catch(() => undefined);
      waited += Date.now() - began;
      if (this.state === 'absent' && this.sample.isClosed) this.sample = undefined;
    }
  }

  private enter(state: Provider['state']): void {
    this.state = state;
    this.changes.announce();
    this.emitter.fire();
  }
}
