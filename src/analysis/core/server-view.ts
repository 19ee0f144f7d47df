import pLimit from 'p-limit';
import type { Command, Diagnostic, Location, LocationLink, Range, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { dig, digText, isPresent, isRecord, uniqueBy } from '../../base/collections.js';
import { ErrorCode, Failure, messageOf, RpcError } from '../../base/errors.js';
import { codeSpan, plainText } from '../../base/markdown.js';
import { queryRunnerOf, ignoreRefusal, type QueryDeadline, type Question } from '../../servers/query/query-runner.js';
import type { Method } from '../../servers/process/capabilities.js';
import { diagnoserOf } from '../../servers/query/diagnoser.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import type { Profile } from '../../servers/catalog/profile.js';
import { extensionOf } from '../../syntax/language/languages.js';
import type { Message } from '../../protocol/frames/message.js';
import { pathOfUri } from '../../workspace/paths.js';
import { spanKey, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wordEndsAt } from '../../workspace/text/words.js';
import type { Analysis } from './analysis.js';

const NEEDS: Partial<Record<Method, Question['needs']>> = {
  'textDocument/documentSymbol': 'file',
  'textDocument/hover': 'project',
  'textDocument/signatureHelp': 'project',
  'completionItem/resolve': 'file',
  'codeAction/resolve': 'file',
};

const oneCommandAtATime = pLimit(1);

export const listOf = <T>(result: T | T[] | null | undefined): T[] =>
  (Array.isArray(result) ? result : [result]).filter((item): item is T => isRecord(item));

const isLocation = (place: unknown) =>
  digText(place, 'uri') !== undefined &&
  ['start', 'end'].every((edge) =>
    ['line', 'character'].every((key) => typeof dig(place, 'range', edge, key) === 'number'),
  );

/** A server as one request uses it: in spans rather than URIs and columns, with every failure reported. */
export class ServerView {
  private readonly paths = new Map<string, string | undefined>();
  private caughtUp: Promise<void> | undefined;

  private constructor(
    private readonly analysis: Analysis,
    private readonly server: LanguageServer,
  ) {}

  static async open(analysis: Analysis, server: LanguageServer): Promise<ServerView | undefined> {
    const view = new ServerView(analysis, server);
    try {
      await queryRunnerOf(server).running(view.deadline);
      return view;
    } catch (error) {
      const neverStarted = server.failure && server.capabilities.announced === undefined;
      if (neverStarted && analysis.resources.servers.named) throw error;
      view.reportFailure(error, 'initialize');
      return undefined;
    }
  }

  get profile(): Profile {
    return this.server.profile;
  }

  get startedAt(): number {
    return this.server.startedAt;
  }

  get announced(): unknown {
    return this.server.capabilities.announced;
  }

  supports(method: Method): boolean {
    return this.server.capabilities.supports(method);
  }

  /**
   * Undefined when the server cannot or did not answer, and then the caller falls back to syntax.
   * `quiet` is for one of many questions: an error in it is the caller's to report, and its answer is remembered, unless
   * it is asked only `once`.
   */
  async ask<Result>(
    method: Method,
    file: SourceFile,
    params: object,
    quiet: boolean | 'once' = false,
  ): Promise<Result | null | undefined> {
    if (!this.supports(method)) return undefined;
    const question = { method, params, file: file.path, needs: NEEDS[method] ?? 'workspace' };
    const runner = queryRunnerOf(this.server);
    try {
      if (question.needs !== 'file') await (this.caughtUp ??= this.catchUp(file));
      const { result, settled } = await (quiet === true
        ? runner.recall(question, this.deadline)
        : runner.ask(question, this.deadline));
      if (!settled) {
        this.analysis.report.gap(`${plainText(this.profile.name)} was still loading. Ask again, or raise timeout.`);
      }
      return result as Result | null;
    } catch (error) {
      this.analysis.deadline.signal.throwIfAborted();
      if (error instanceof RpcError && error.code === ErrorCode.methodNotFound) this.server.capabilities.refuse(method);
      else if (!quiet || error instanceof Failure) this.reportFailure(error, method);
      return undefined;
    }
  }

  /** Undefined if the server has not said, which is not the same as clean. */
  async diagnostics(file: SourceFile): Promise<Diagnostic[] | undefined> {
    try {
      await (this.caughtUp ??= this.catchUp(file));
      return await diagnoserOf(this.server).diagnose(file.path, this.deadline);
    } catch (error) {
      this.reportFailure(error, 'diagnostics');
      return undefined;
    }
  }

  /** What a command would change. It is run only if it is known to do nothing but ask for an edit, which is declined. */
  async editsOfCommand(file: SourceFile, offered: Command): Promise<WorkspaceEdit[]> {
    const { server, profile } = this;
    const { command, arguments: args } = offered;
    const ask = (method: string, params: object) =>
      queryRunnerOf(server)
        .ask({ method, params, file: file.path, needs: 'file' }, this.deadline)
        .then(({ result }) => result, ignoreRefusal);
    if (!profile.editCommands?.test(command)) return (await profile.editsOfCommand?.(offered, ask)) ?? [];
    const edits: WorkspaceEdit[] = [];
    const intercept = ({ id, method, params }: Message) => {
      if (method !== 'workspace/applyEdit') return false;
      edits.push(dig(params, 'edit') as WorkspaceEdit);
      server.channel.send({ id, result: { applied: false, failureReason: 'It was only previewed.' } });
      return true;
    };
    // An edit does not say which command it is for.
    await oneCommandAtATime(async () => {
      server.interceptors.add(intercept);
      await ask('workspace/executeCommand', { command, arguments: args }).finally(() =>
        server.interceptors.delete(intercept),
      );
    });
    return edits;
  }

  range(span: Span): Range {
    return span.file.rangeOf(span, this.server.encoding);
  }

  askAt<Result>(method: Method, { file, start }: Span, extra: object = {}, quiet = false) {
    const position = file.positionAt(start, this.server.encoding);
    return this.ask<Result>(method, file, { ...this.document(file), position, ...extra }, quiet);
  }

  /** For methods that answer with locations, in any of their shapes. */
  async locations(method: Method, at: Span, extra: object = {}, quiet = false): Promise<Span[] | undefined> {
    const result = await this.askAt<Location | (Location | LocationLink)[]>(method, at, extra, quiet);
    if (result === undefined) return undefined;
    const places = listOf(result).map((item) =>
      'targetUri' in item ? { uri: item.targetUri, range: item.targetSelectionRange } : item,
    );
    if (!places.every(isLocation)) {
      this.reportFailure(new Error('its reply is not a list of locations.'), method);
      return undefined;
    }
    const spans = places.map(({ uri, range }) => this.span(uri, range));
    return uniqueBy(spans.filter(isPresent), spanKey);
  }

  document(file: SourceFile): { textDocument: { uri: string } } {
    return { textDocument: { uri: this.analysis.resources.workspace.uriOf(file.path) } };
  }

  /** Undefined for a file that no longer exists, or that has no path, such as one inside an archive. */
  span(uri: string, range: Range): Span | undefined {
    if (!this.paths.has(uri)) this.paths.set(uri, pathOfUri(uri));
    const path = this.paths.get(uri);
    if (path === undefined) {
      this.analysis.report.gap(`The server pointed to ${plainText(uri)}, which is not a file that can be read.`);
      return undefined;
    }
    this.analysis.resources.workspace.allowLibrary(path);
    const file = this.analysis.snapshot.file(path);
    return file && this.spanIn(file, range);
  }

  spanIn(file: SourceFile, range: Range): Span {
    const span = file.spanOf(range, this.server.encoding);
    // Some servers count the byte-order mark of a file that they read themselves, which lands inside the name.
    if (!file.origin.byteOrderMark || range.start.line > 0 || !wordEndsAt(file.text, span.start)) return span;
    const length = range.end.line === 0 ? range.end.character - range.start.character : 0;
    return { file, start: span.start - 1, end: span.start - 1 + length };
  }

  private get deadline(): QueryDeadline {
    const { deadline, caller } = this.analysis;
    return { waiting: deadline.waiting, asking: deadline.asking, onWait: (what) => caller.progress(what) };
  }

  private async catchUp(asked: SourceFile): Promise<void> {
    const { snapshot, languages } = this.analysis;
    const families = new Set(
      this.profile.languageIds?.map((id) => languages.familyOfId(id)) ?? [this.analysis.familyOf(asked)],
    );
    const serves = (path: string) => {
      const family = languages.familyOf(path);
      return family === undefined
        ? extensionOf(path) === extensionOf(asked.path) && extensionOf(path) !== ''
        : families.has(family);
    };
    await queryRunnerOf(this.server).catchUp(await snapshot.list(), serves);
  }

  private reportFailure(error: unknown, method: string): void {
    const { name } = this.profile;
    const { report, deadline } = this.analysis;
    deadline.signal.throwIfAborted();
    const timedOut = error instanceof Failure && error.kind === 'timeout';
    const cause = error instanceof Failure ? error.message : `${name} failed on ${method}: ${messageOf(error)}`;
    const message = timedOut
      ? `${name} did not answer within ${deadline.seconds} s. Ask again, or raise timeout.`
      : cause;
    report.serverFailure ??= new Failure(timedOut ? 'timeout' : 'server_failed', message);
    // A command in it is set off by backticks already.
    report.gap(
      message
        .replace(/\s+/g, ' ')
        .slice(0, 300)
        .split('`')
        .map((part, index) => (index % 2 ? codeSpan(part) : plainText(part)))
        .join(' ')
        .replace(/ {2,}/g, ' '),
    );
  }
}
