import type { Diagnostic } from 'vscode-languageserver-protocol';
import { orAbort } from '../../base/async.js';
import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { ErrorCode, Failure, RpcError } from '../../base/errors.js';
import { queryRunnerOf, ignoreRefusal, type QueryDeadline } from './query-runner.js';
import { checked, diagnostics } from './replies.js';
import type { Push } from '../process/published.js';
import type { Interceptor, LanguageServer } from '../process/language-server.js';
import type { Profile } from '../catalog/profile.js';
import { tsserverDiagnostics } from './tsserver.js';

/** A server that has pushed nothing at all by then is taken to be one that never does. */
const SILENCE_MS = 10_000;

/** A server that ignores the ping delays a file's check by no more than this. */
const CLEARING_MS = 3000;

/** Every server must refuse this request, and does so only after what was sent before it. */
const PING = '$/lsap/ping';

const diagnosers = new WeakMap<LanguageServer, Diagnoser>();
export const diagnoserOf = (server: LanguageServer) => getOrCreate(diagnosers, server, () => new Diagnoser(server));

const isRefusal = (error: unknown) => error instanceof RpcError && error.code === ErrorCode.methodNotFound;

/** Gets the diagnostics of a file's current text, in a way that tells a clean file from one that is not checked yet. */
export class Diagnoser {
  private check: { state: string; done: Promise<boolean> } | undefined;
  private isSilent = false;

  constructor(private readonly server: LanguageServer) {}

  /** Undefined if the server has not said. The caller has had it catch up with the disk. */
  async diagnose(file: string, deadline: QueryDeadline): Promise<Diagnostic[] | undefined> {
    const { server } = this;
    await queryRunnerOf(server).running(deadline);
    // The server clears a file's list when it is closed. Without versions, a late clearing would pass for the answer.
    const { published } = server;
    if (!published.hasVersions && published.of(file) && server.ownDocuments.versionOf(file) === undefined)
      await orAbort(this.roundTrip(deadline), AbortSignal.timeout(CLEARING_MS)).catch(() => undefined);
    const wasOpen = server.ownDocuments.versionOf(file) !== undefined;
    const before = published.count;
    const release = server.ownDocuments.hold(file);
    try {
      const asked = await this.ask(file, deadline).catch((error: unknown) => {
        if (!isRefusal(error)) throw error;
        return 'push' as const;
      });
      return asked === 'push' ? await this.pushed(file, wasOpen ? undefined : before, deadline) : asked;
    } finally {
      release();
    }
  }

  private async ask(file: string, deadline: QueryDeadline): Promise<Diagnostic[] | undefined | 'push'> {
    const { profile, capabilities, published, options, ownDocuments } = this.server;
    const uri = options.workspace.uriOf(file);
    const ask = async <M extends string>(method: M, params: object) => {
      const { result, settled } = await queryRunnerOf(this.server).ask(
        { method, params, file, needs: 'workspace' },
        deadline,
      );
      if (!settled) throw new Failure('timeout', `${profile.name} was still loading.`);
      return result;
    };
    const way = profile.diagnostics;
    if (way?.by === 'tsserver') return tsserverDiagnostics(uri, ask);
    if (way?.by === 'pull' || capabilities.supports('textDocument/diagnostic')) {
      const report = await ask('textDocument/diagnostic', { textDocument: { uri } });
      if (!report) return way?.by === 'barrier' ? this.read(published.of(file)) : undefined;
      const current = published.current(file, ownDocuments.versionOf(file), options.workspace.buffers.revision);
      const pushed = profile.check ? await this.compiled(file, profile.check, deadline) : way ? [] : this.read(current);
      const all = pushed && [...report.items, ...pushed];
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
    return this.read(published.of(file));
  }

  /** `openedAfter` counts the pushes that came before lsap opened the file just now, if it did. */
  private async pushed(file: string, openedAfter: number | undefined, deadline: QueryDeadline) {
    const { server } = this;
    const { published, ownDocuments, options, connection } = server;
    const known = published.current(file, ownDocuments.versionOf(file), options.workspace.buffers.revision);
    if (openedAfter === undefined && known?.version !== undefined) return this.read(known);
    let after = openedAfter ?? Infinity;
    // Closing clears the list, which must not be taken for the answer; so only pushes after this reply count.
    const startCounting = () => (after = published.count);
    const mark = () => void connection.request(PING, {}, deadline.asking).then(startCounting, startCounting);
    if (openedAfter === undefined) ownDocuments.reopen(file, mark);
    const answer = () => {
      const push = published.of(file);
      const fits = !published.hasVersions || push?.version === ownDocuments.versionOf(file);
      return push && push.sequence > after && fits ? push : undefined;
    };
    const isOver = () => answer() !== undefined || server.connection !== connection || server.state === 'failed';
    await this.wait(isOver, () => published.count > 0, deadline);
    const push = answer();
    return push && this.read(push);
  }

  private read(push: Push | undefined): Diagnostic[] {
    return checked(diagnostics, push?.diagnostics, this.server.profile.name, 'textDocument/publishDiagnostics');
  }

  /** What the server's compiler found in the file as it is saved; undefined if it has not finished. */
  private async compiled(file: string, check: NonNullable<Profile['check']>, deadline: QueryDeadline) {
    const { state } = queryRunnerOf(this.server);
    if (this.check?.state !== state) this.check = { state, done: this.runCheck(check, deadline) };
    if (!(await this.check.done.catch(() => false))) return (this.check = undefined);
    if (this.server.options.workspace.isUnsaved(file)) return [];
    return this.read(this.server.published.of(file)).filter(({ source }) => check.sources.test(source ?? ''));
  }

  private async runCheck(
    { start, progress }: NonNullable<Profile['check']>,
    deadline: QueryDeadline,
  ): Promise<boolean> {
    const { server } = this;
    const running = new Set<unknown>();
    let hasBegun = false;
    const listen: Interceptor = (_, report) => {
      if (report?.method !== '$/progress' || !progress.test(String(report.params.token))) return false;
      const { token, value } = report.params;
      if (value?.kind === 'begin') hasBegun = running.add(token).size > 0;
      if (value?.kind === 'end') running.delete(token);
      return false;
    };
    const isDone = () => hasBegun && running.size === 0;
    server.interceptors.add(listen);
    try {
      server.connection.notify(start.method, start.params);
      deadline.onWait(`Waiting for ${server.profile.name} to compile`);
      // A run that is cut short by the next one ends too.
      do {
        await this.wait(isDone, () => hasBegun, deadline);
        await this.roundTrip(deadline);
      } while (running.size > 0 && !deadline.waiting.aborted);
      return isDone();
    } finally {
      server.interceptors.delete(listen);
    }
  }

  /** Waits until `holds`, or the deadline. It gives up sooner on a server that shows no sign of ever reporting. */
  private async wait(holds: () => boolean, hasSign: () => boolean, deadline: QueryDeadline): Promise<void> {
    const { changes } = this.server;
    if (!hasSign() && !this.isSilent) {
      const silence = AbortSignal.timeout(SILENCE_MS);
      await changes
        .until(() => holds() || hasSign(), AbortSignal.any([deadline.waiting, silence]))
        .catch(() => undefined);
      this.isSilent = silence.aborted && this.server.state !== 'loading';
    }
    if (hasSign() || !this.isSilent) await changes.until(holds, deadline.waiting).catch(() => undefined);
  }

  private async roundTrip({ asking }: QueryDeadline): Promise<void> {
    await this.server.connection.request(PING, {}, asking).catch(ignoreRefusal);
  }
}
