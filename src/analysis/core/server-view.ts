import type {
  Command,
  Diagnostic,
  Location,
  Range,
  TextDocumentPositionParams,
  WorkspaceEdit,
} from 'vscode-languageserver-protocol';
import { isPresent, uniqueBy } from '../../base/collections.js';
import { ErrorCode, Failure, messageOf, RpcError } from '../../base/errors.js';
import { codeSpan, plainText } from '../../base/markdown.js';
import { queryRunnerOf, ignoreRefusal, type QueryDeadline, type Question } from '../../servers/query/query-runner.js';
import { workspaceEdit, type AskedMethod, type ReplyOf } from '../../servers/query/replies.js';
import { methods, type Method, type ParamsOf } from '../../protocol/methods.js';
import { executeCommand, type EditHandler } from '../../servers/query/commands.js';
import { diagnoserOf } from '../../servers/query/diagnoser.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import type { Profile, Program } from '../../servers/catalog/profile.js';
import { extensionOf } from '../../syntax/language/languages.js';
import { pathOfUri } from '../../workspace/paths.js';
import { isNotebook } from '../../workspace/text/notebook.js';
import { spanKey, type SourceFile, type Span } from '../../workspace/text/source-file.js';
import { wordEndsAt } from '../../workspace/text/words.js';
import type { RequestContext } from './context.js';

/** The methods that are asked about a position. */
type PositionMethod = { [M in AskedMethod]: ParamsOf<M> extends TextDocumentPositionParams ? M : never }[AskedMethod];
type LocationMethod = { [M in PositionMethod]: ReplyOf<M> extends Location[] ? M : never }[PositionMethod];

/** The arguments of `askAt` after the position. The other params may be left out if the method requires none. */
type AfterPosition<
  M extends Method,
  Others = Omit<ParamsOf<M>, keyof TextDocumentPositionParams>,
> = object extends Others ? [params?: Others, quiet?: boolean] : [params: Others, quiet?: boolean];

/** A server as one request uses it: in spans rather than URIs and columns, with every failure reported. */
export class ServerView {
  private readonly paths = new Map<string, string | undefined>();
  private caughtUp: Promise<void> | undefined;

  private constructor(
    private readonly analysis: RequestContext,
    private readonly server: LanguageServer,
  ) {}

  static async open(analysis: RequestContext, server: LanguageServer): Promise<ServerView | undefined> {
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

  get hasAllLibraries(): boolean {
    return this.server.readiness.hasAllLibraries;
  }

  /** A time to give to `keepOpen`. */
  get clock(): number {
    return this.server.ownDocuments.clock;
  }

  /** Keeps files open until the request ends. Returns whether any of them was not open yet at the time `since`. */
  keepOpen(files: readonly SourceFile[], since: number): boolean {
    const { ownDocuments } = this.server;
    const { signal } = this.analysis.deadline;
    signal.throwIfAborted();
    // Opening a file may close one that nothing holds, so those that are open are held first.
    files = files.filter((file) => !this.isBlindTo(file));
    const openFirst = files.toSorted((a, b) => Number(ownDocuments.has(b.path)) - Number(ownDocuments.has(a.path)));
    const releases = openFirst.map(({ path }) => ownDocuments.hold(path));
    signal.addEventListener('abort', () => releases.forEach((release) => release()), { once: true });
    return files.some(({ path }) => ownDocuments.wasOpenedAfter(path, since));
  }

  /** Undefined unless the file is known to be in a program. The file `open` is open while the server is asked. */
  async programOf(file: SourceFile, open: SourceFile): Promise<Program | undefined> {
    if (this.isBlindTo(file)) return undefined;
    try {
      await (this.caughtUp ??= this.catchUp(open));
      return await queryRunnerOf(this.server).programOf(file, open.path, this.deadline);
    } catch {
      // The caller then asks about each place in the file, which reports a failure that lasts.
      this.analysis.deadline.signal.throwIfAborted();
      return undefined;
    }
  }

  /** What the profile's `signatureAt` gives for a place. The file `open` is open while the server is asked. */
  async signatureAt({ file, start }: Span, open: SourceFile): Promise<string | undefined> {
    const place = { uri: this.document(file).textDocument.uri, position: file.positionAt(start, this.server.encoding) };
    const ask = async (method: string, params: object) => {
      const question = { method, params, file: open.path, needs: 'workspace' as const };
      const { result, settled } = await queryRunnerOf(this.server).recall(question, this.deadline);
      return settled ? result : null;
    };
    try {
      await (this.caughtUp ??= this.catchUp(open));
      return await this.profile.program?.signatureAt?.(place, ask);
    } catch {
      // The caller then asks for the definition there, which reports a failure that lasts.
      this.analysis.deadline.signal.throwIfAborted();
      return undefined;
    }
  }

  /** Whether the file is a component, a page or a notebook that the server cannot read. Its silence there says nothing. */
  isBlindTo(file: SourceFile): boolean {
    const { languages, resources } = this.analysis;
    const { host, name } = languages.of(file) ?? {};
    if (isNotebook(file.path)) return true;
    if (!host || this.profile.languageIds?.some((id) => languages.familyOfId(id) === name)) return false;
    // An editor may have given the server a plug-in for the format.
    const mayServe = resources.servers.isRelayed === true || this.profile.languageIds === undefined;
    return !(mayServe && resources.servers.serves(name));
  }

  announces(method: Method): boolean {
    return this.server.capabilities.announces(method);
  }

  supports(method: Method): boolean {
    return this.server.capabilities.supports(method);
  }

  /**
   * Returns the checked reply, or undefined if the server cannot or did not answer; the caller then falls back to syntax.
   * Pass `quiet` for one of many questions. An error that the server replies with is then the caller's to report, and the
   * answer is cached, unless `quiet` is `once`. A malformed reply, a timeout or a crash is always reported.
   */
  async ask<M extends AskedMethod>(
    method: M,
    file: SourceFile,
    params: ParamsOf<M>,
    quiet: boolean | 'once' = false,
  ): Promise<ReplyOf<M> | undefined> {
    if (!this.supports(method) || this.isBlindTo(file)) return undefined;
    const question: Question<M> = { method, params, file: file.path, needs: methods[method].needs ?? 'workspace' };
    const runner = queryRunnerOf(this.server);
    try {
      if (question.needs !== 'file') await (this.caughtUp ??= this.catchUp(file));
      const { result, settled } = await (quiet === true
        ? runner.recall(question, this.deadline)
        : runner.ask(question, this.deadline));
      if (!settled) {
        this.analysis.report.gap(`${plainText(this.profile.name)} was still loading. Ask again, or raise timeout.`);
      }
      return result;
    } catch (error) {
      this.analysis.deadline.signal.throwIfAborted();
      if (error instanceof RpcError && this.profile.noSymbolError?.test(error.message)) return undefined;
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

  /** The diagnostics of a file that does not exist, and that the server knows of only for this question. */
  async diagnosticsOfUnsaved(file: SourceFile): Promise<Diagnostic[] | undefined> {
    const { scratch } = this.analysis.resources.workspace;
    scratch.set(file.path, file);
    return this.diagnostics(file).finally(() => {
      scratch.delete(file.path);
      this.server.ownDocuments.close(file.path);
    });
  }

  /** The version of an open file that the server was given. */
  versionOf(file: SourceFile): number | undefined {
    return this.server.ownDocuments.versionOf(file.path);
  }

  /** Some servers pass the edit as an argument of a command that only applies it. */
  editsInArguments(command: Command | undefined): WorkspaceEdit[] {
    const edits = (command?.arguments ?? []).flatMap((argument) => workspaceEdit.safeParse(argument).data ?? []);
    return edits.filter(({ changes, documentChanges }) => changes ?? documentChanges);
  }

  /** What a command would change. It is run only if it is known to do nothing but ask for an edit, which is declined. */
  async editsOfCommand(file: SourceFile, offered: Command): Promise<WorkspaceEdit[]> {
    const { server, profile } = this;
    const ask = (method: string, params: object) =>
      queryRunnerOf(server)
        .ask({ method, params, file: file.path, needs: 'file' }, this.deadline)
        .then(({ result }) => result, ignoreRefusal);
    if (!profile.editCommands?.test(offered.command)) return (await profile.editsOfCommand?.(offered, ask)) ?? [];
    return this.proposedBy(file, offered);
  }

  /** Whether the profile says how to preview this command. */
  knowsCommand({ command }: Command): boolean {
    return this.profile.editCommands?.test(command) === true || this.profile.editsOfCommand !== undefined;
  }

  /** Runs a command, and declines the edits that it asks for. */
  async proposedBy(file: SourceFile, offered: Command): Promise<WorkspaceEdit[]> {
    const edits: (() => WorkspaceEdit)[] = [];
    await this.execute(file, offered, (readEdit) => {
      edits.push(readEdit);
      return Promise.resolve({ applied: false, failureReason: 'It was only previewed.' });
    }).catch(ignoreRefusal);
    return edits.map((readEdit) => readEdit());
  }

  /** Why lsap may not have the server run this command, if it may not. */
  obstacleTo({ command }: Command): string | undefined {
    const isRestricted = this.server.startup.safeSettings !== undefined;
    if (isRestricted) return 'A command can run programs, so it takes a trusted project. Run lsap trust.';
    const { capabilities } = this.server;
    const listed = capabilities.announced?.executeCommandProvider?.commands;
    const isOffered =
      Array.isArray(listed) && listed.length > 0 ? listed.includes(command) : this.supports('workspace/executeCommand');
    return isOffered ? undefined : `${this.profile.name} does not offer it, so it is one for an editor.`;
  }

  /** Runs a command. `onEdit` answers each edit that the server asks for meanwhile. */
  execute(file: SourceFile, command: Command, onEdit: EditHandler): Promise<void> {
    return executeCommand(this.server, file.path, command, this.deadline, onEdit);
  }

  range(span: Span): Range {
    return span.file.rangeOf(span, this.server.encoding);
  }

  askAt<M extends PositionMethod>(method: M, { file, start }: Span, ...[others, quiet]: AfterPosition<M>) {
    const position = file.positionAt(start, this.server.encoding);
    return this.ask(method, file, { ...this.document(file), position, ...others }, quiet);
  }

  /** For the methods that answer with locations. */
  async locations<M extends LocationMethod>(
    method: M,
    at: Span,
    ...rest: AfterPosition<M>
  ): Promise<Span[] | undefined> {
    const places: Location[] | undefined = await this.askAt(method, at, ...rest);
    const spans = places?.map(({ uri, range }) => this.span(uri, range));
    return spans && uniqueBy(spans.filter(isPresent), spanKey);
  }

  document(file: SourceFile): { textDocument: { uri: string } } {
    return { textDocument: { uri: this.analysis.resources.workspace.uriOf(file.path) } };
  }

  /** Undefined for a file that no longer exists, is a notebook, lies in a linked worktree, or has no path, as one inside an archive. */
  span(uri: string, range: Range): Span | undefined {
    if (!this.paths.has(uri)) this.paths.set(uri, pathOfUri(uri));
    const path = this.paths.get(uri);
    if (path === undefined) {
      this.analysis.report.gap(`The server pointed to ${plainText(uri)}, which is not a file that can be read.`);
      return undefined;
    }
    if (this.analysis.snapshot.worktreeOf(path) !== undefined || isNotebook(path)) return undefined;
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

  /** Tells the server what has changed on the disk. `ask` does this once for each request. */
  async catchUp(asked: SourceFile): Promise<void> {
    const { snapshot, languages } = this.analysis;
    const families = new Set(
      this.profile.languageIds?.map((id) => languages.familyOfId(id)) ?? [this.analysis.familyOf(asked)],
    );
    // A component imports the files of its guest.
    for (const { name, host, family } of languages.all)
      if (host?.isComponent && families.has(name)) families.add(family);
    const serves = (path: string) => {
      const family = languages.familyOf(path);
      return family === undefined
        ? extensionOf(path) === extensionOf(asked.path) && extensionOf(path) !== ''
        : families.has(family);
    };
    await queryRunnerOf(this.server).catchUp(await snapshot.paths(), serves);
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
