import type { Diagnostic } from 'vscode-languageserver-protocol';
import { dig, digList, digText, getOrCreate, uniqueBy } from '../protocol/collections.js';
import { ErrorCode, Failure, RpcError } from '../protocol/errors.js';
import type { Message } from '../wire/message.js';
import { askerOf, ignoreRefusal, type Patience } from './asker.js';
import { newOwnId } from './connection.js';
import type { LanguageServer } from './language-server.js';
import type { Profile } from './profile.js';
import { tsserverDiagnostics } from './tsserver.js';

/** A server that has pushed nothing at all by then is taken to be one that never does. */
const SILENCE_MS = 10_000;

/** Every server must refuse this request, and does so only after what was sent before it. */
const PING = '$/lsap/ping';

const diagnosers = new WeakMap<LanguageServer, Diagnoser>();
export const diagnoserOf = (server: LanguageServer) => getOrCreate(diagnosers, server, () => new Diagnoser(server));

const isRefusal = (error: unknown) => error instanceof RpcError && error.code === ErrorCode.methodNotFound;

/** Gets the diagnostics of a file's current text, by whatever way tells "clean" from "not yet" on this server. */
export class Diagnoser {
  private check: { state: string; done: Promise<boolean> } | undefined;
  private isSilent = false;

  constructor(private readonly server: LanguageServer) {}

  /** Undefined if the server has not said. The caller has had it catch up with the disk. */
  async diagnose(file: string, patience: Patience): Promise<Diagnostic[] | undefined> {
    const { server } = this;
    await askerOf(server).running(patience);
    const wasOpen = server.borrowed.versionOf(file) !== undefined;
    const before = server.published.count;
    const release = server.borrowed.hold(file);
    try {
      const asked = await this.ask(file, patience).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        return 'push' as const;
      });
      return asked === 'push' ? await this.pushed(file, wasOpen ? undefined : before, patience) : asked;
    } finally {
      release();
    }
  }

  private async ask(file: string, patience: Patience): Promise<Diagnostic[] | undefined | 'push'> {
    const { profile, capabilities, published, options, borrowed } = this.server;
    const uri = options.workspace.uriOf(file);
    const ask = async (method: string, params: object) => {
      const { result, settled } = await askerOf(this.server).ask(
        { method, params, file, needs: 'workspace' },
        patience,
      );
      if (!settled) throw new Failure('timeout', `${profile.name} was still loading.`);
      return result;
    };
    const way = profile.diagnostics;
    if (way?.by === 'tsserver') return tsserverDiagnostics(uri, ask);
    if (way?.by === 'pull' || capabilities.supports('textDocument/diagnostic')) {
      const report = await ask('textDocument/diagnostic', { textDocument: { uri } });
      if (!Array.isArray(dig(report, 'items')))
        return way?.by === 'barrier' ? (published.of(file)?.diagnostics ?? []) : undefined;
      const current = published.current(file, borrowed.versionOf(file), options.workspace.buffers.revision);
      const pushed = profile.check
        ? await this.checked(file, profile.check, patience)
        : way
          ? []
          : (current?.diagnostics ?? []);
      const all = pushed && [...(digList(report, 'items') as Diagnostic[]), ...pushed];
      return (
        all &&
        uniqueBy(all, ({ range: { start }, code, message }) =>
          JSON.stringify([start.line, start.character, code ?? message]),
        )
      );
    }
    if (way?.by !== 'barrier') return 'push';
    const { method, params } = way.request(uri);
    await ask(method, params);
    return published.of(file)?.diagnostics ?? [];
  }

  /** `openedAfter` counts the pushes that came before lsap opened the file just now, if it did. */
  private async pushed(file: string, openedAfter: number | undefined, patience: Patience) {
    const { server } = this;
    const { published, borrowed, options, connection } = server;
    const known = published.current(file, borrowed.versionOf(file), options.workspace.buffers.revision);
    if (openedAfter === undefined && known?.version !== undefined) return known.diagnostics;
    let after = openedAfter ?? Infinity;
    // Closing clears the list, which must not be taken for the answer; so only pushes after this reply count.
    const mark = () => connection.call({ id: newOwnId(), method: PING, params: {} }, () => (after = published.count));
    if (openedAfter === undefined) borrowed.reopen(file, mark);
    const answer = () => {
      const push = published.of(file);
      const fits = !published.hasVersions || push?.version === borrowed.versionOf(file);
      return push && push.sequence > after && fits ? push.diagnostics : undefined;
    };
    const isOver = () => answer() !== undefined || server.connection !== connection || server.state === 'failed';
    await this.wait(isOver, () => published.count > 0, patience);
    return answer();
  }

  /** What the server's compiler found in the file as it is saved; undefined if it has not finished. */
  private async checked(file: string, check: NonNullable<Profile['check']>, patience: Patience) {
    const { state } = askerOf(this.server);
    if (this.check?.state !== state) this.check = { state, done: this.runCheck(check, patience) };
    if (!(await this.check.done.catch(() => false))) return (this.check = undefined);
    if (this.server.options.workspace.isUnsaved(file)) return [];
    return this.server.published.of(file)?.diagnostics.filter(({ source }) => check.sources.test(source ?? '')) ?? [];
  }

  private async runCheck({ start, progress }: NonNullable<Profile['check']>, patience: Patience): Promise<boolean> {
    const { server } = this;
    const running = new Set<unknown>();
    let hasBegun = false;
    const listen = ({ method, params }: Message) => {
      const [token, kind] = [dig(params, 'token'), digText(params, 'value', 'kind')];
      if (method !== '$/progress' || !progress.test(String(token))) return false;
      if (kind === 'begin') hasBegun = running.add(token).size > 0;
      if (kind === 'end') running.delete(token);
      return false;
    };
    const isDone = () => hasBegun && running.size === 0;
    server.interceptors.add(listen);
    try {
      server.connection.notify(start.method, start.params);
      patience.onWait(`Waiting for ${server.profile.name} to compile`);
      // A run that is cut short by the next one ends too.
      do {
        await this.wait(isDone, () => hasBegun, patience);
        await this.roundTrip(patience);
      } while (running.size > 0 && !patience.waiting.aborted);
      return isDone();
    } finally {
      server.interceptors.delete(listen);
    }
  }

  /** Waits for a fact as long as patience lasts; but only so long for a first sign that it will ever come. */
  private async wait(holds: () => boolean, hasSign: () => boolean, patience: Patience): Promise<void> {
    const { changes } = this.server;
    if (!hasSign() && !this.isSilent) {
      const silence = AbortSignal.timeout(SILENCE_MS);
      await changes
        .until(() => holds() || hasSign(), AbortSignal.any([patience.waiting, silence]))
        .catch(() => undefined);
      this.isSilent = silence.aborted && this.server.state !== 'loading';
    }
    if (hasSign() || !this.isSilent) await changes.until(holds, patience.waiting).catch(() => undefined);
  }

  private async roundTrip({ asking }: Patience): Promise<void> {
    await this.server.connection.request(PING, {}, asking).catch(ignoreRefusal);
  }
}
