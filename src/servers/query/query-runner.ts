import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import * as lsp from 'vscode-languageserver-protocol';
import { orAbort } from '../../base/async.js';
import { getOrCreate, isRecord } from '../../base/collections.js';
import { ErrorCode, Failure, RpcError } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { canonical, nearestWith } from '../../workspace/paths.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { newOwnId } from '../../protocol/frames/own-ids.js';
import { loadRpc, ServerGone, type Connection } from '../process/connection.js';
import { DiskChanges, FileChange } from './disk-changes.js';
import { checkedReply, type ReplyOf } from './replies.js';
import type { LanguageServer } from '../process/language-server.js';
import type { Ask, Program } from '../catalog/profile.js';

export interface Question<M extends string = string> {
  method: M;
  params: object;
  /** The file that must be open while the server answers. */
  file: string;
  /** What must be loaded first: nothing, the file's own project, or all that the server is loading. */
  needs: 'file' | 'project' | 'workspace';
}

export interface QueryDeadline {
  /** Aborts when it is time to ask, ready or not. */
  waiting: AbortSignal;
  /** Aborts when it is time to do without the answer. */
  asking: AbortSignal;
  onWait(what: string): void;
}

export interface Answer<Result = unknown> {
  result: Result;
  /** False if the server was loading while it answered. */
  settled: boolean;
}

const RETRY_CODES: readonly number[] = [
  ErrorCode.contentModified,
  ErrorCode.serverCancelled,
  ErrorCode.requestCancelled,
];
const RETRY_DELAYS_MS = [0, 20, 100, 300, 1000, 2000];

/** The protocol's request types by method. A method of one server's own has none, and is sent by its name. */
export const requestTypes = new Map(
  Object.values<unknown>(lsp).flatMap((one) =>
    isRecord(one) && one.type instanceof lsp.RequestType ? [[one.type.method, one.type as lsp.MessageSignature]] : [],
  ),
);

const runners = new WeakMap<LanguageServer, QueryRunner>();
export const queryRunnerOf = (server: LanguageServer) => getOrCreate(runners, server, () => new QueryRunner(server));

/** Puts lsap's questions to one server so that the answers can be trusted: after loading, and on current files. */
export class QueryRunner {
  private readonly limit = pLimit(limits.concurrentQuestions);
  private readonly catchingUp = pLimit(1);
  private readonly disks = new WeakMap<Connection, DiskChanges>();
  /** Replies expire because some changes go unnoticed, such as those to an installed library. */
  private readonly remembered = new LRUCache<string, Answer>({ max: 20_000, ttl: 60_000 });
  private readonly programs = new LRUCache<string, { program?: Program }>({ max: 20_000, ttl: 60_000 });
  private readonly loadedProjects = new Map<string, string>();
  private rememberedFor = '';
  private diskRevision = 0;

  constructor(private readonly server: LanguageServer) {}

  /** Waits for the handshake, or for a restart. Throws if the server is of no more use. */
  async running(deadline: QueryDeadline): Promise<void> {
    const { server } = this;
    if (server.state === 'starting') deadline.onWait(`Starting ${server.profile.name}`);
    await loadRpc();
    await server.changes.until(() => server.state !== 'starting', deadline.asking);
    if (server.failure) throw new ServerGone(server.failure);
    if (server.state === 'stopped') throw new Failure('server_failed', `${server.profile.name} has been shut down.`);
    server.confirmInitialized();
  }

  /** Tells the server what changed among `files` on disk, whether or not the client watches them. */
  catchUp(files: readonly string[], serves: (file: string) => boolean): Promise<void> {
    return this.catchingUp(async () => {
      const { server } = this;
      const { workspace, sharedWithEditor } = server.options;
      const { projectFiles = [], rootMarkers = [], program } = server.profile;
      // A project's settings can take in other files of their kind, as `tsconfig.json` does with `extends`.
      const settings = new Set([...projectFiles, ...rootMarkers].map((name) => path.extname(name) || name));
      const matters = (file: string) => serves(file) || settings.has(path.extname(file) || path.basename(file));
      const disk = getOrCreate(this.disks, server.connection, () => new DiskChanges(server.startedAt, workspace));
      const changes = await disk.since(files, matters);
      // A file of a program affects the others whether or not it is open, and closing it would drop what is remembered.
      const knowsPrograms = changes.length === 0 && this.rememberedFor === this.state;
      const affectsOthers = (file: string, text: string) =>
        program?.declaresGlobals?.(text) === true && !(knowsPrograms && this.isInProgram(file));
      if (server.ownDocuments.refresh(affectsOthers) || changes.length > 0) {
        this.diskRevision++;
        server.published.outdate();
      }
      if (changes.length > 0) {
        const events = changes.map(({ path: file, type }) => ({ uri: workspace.uriOf(file), type }));
        server.connection.notify('workspace/didChangeWatchedFiles', { changes: events });
      }
      const deleted = server.profile.readsFileEvents ? [] : changes.filter(({ type }) => type === FileChange.deleted);
      for (const { path: file } of deleted) if (serves(file)) server.ownDocuments.touch(file);
      const rewritten = server.profile.readsFileEvents ? [] : changes.filter(({ type }) => type !== FileChange.deleted);
      const unsaved = sharedWithEditor ? [] : workspace.buffers.paths();
      for (const file of [...rewritten.map((change) => change.path), ...unsaved].filter(serves))
        server.ownDocuments.hold(file)();
    });
  }

  /** This text changes whenever one of the server's answers may have changed. */
  get state(): string {
    const { restarts, readiness, options } = this.server;
    return [
      restarts,
      readiness.loads,
      options.workspace.buffers.revision,
      options.workspace.outsideChanges,
      this.diskRevision,
    ].join();
  }

  /** As `ask`, but an answer is reused until any file changes. */
  async recall<M extends string>(question: Question<M>, deadline: QueryDeadline): Promise<Answer<ReplyOf<M>>> {
    const before = this.forgetOutdated();
    const key = question.method + JSON.stringify(question.params);
    const known = this.remembered.get(key) as Answer<ReplyOf<M>> | undefined;
    const answer = known ?? (await this.ask(question, deadline));
    if (answer.settled && this.state === before) this.remembered.set(key, answer);
    return answer;
  }

  /** The program that has `file`, if the profile can tell. The file `open` is open while the server is asked. */
  async programOf(file: SourceFile, open: string, deadline: QueryDeadline): Promise<Program | undefined> {
    const { profile, options } = this.server;
    const before = this.forgetOutdated();
    const known = this.programs.get(file.path);
    if (known) return known.program;
    const uri = options.workspace.uriOf(file.path);
    // A list of files is slow to get. The nearest project's list stands for every file that is on it.
    const project = profile.program?.listsFiles && nearestWith(path.dirname(file.path), profile.projectFiles ?? []);
    const listed = project ? this.programs.get(project)?.program : undefined;
    if (listed?.has?.(uri)) return listed;
    const answers: Answer[] = [];
    const ask: Ask = async (method, params) => {
      const answer = await this.ask({ method, params, file: open, needs: 'workspace' }, deadline).catch(ignoreRefusal);
      if (answer) answers.push(answer);
      return answer?.result ?? null;
    };
    const program = await profile.program?.of({ path: file.path, uri, text: file.text }, ask);
    if (!answers.every(({ settled }) => settled)) return undefined;
    if (this.state !== before) return program;
    this.programs.set(file.path, { program });
    const isNearest =
      project && program && canonical(program.id) === path.join(project, profile.projectFiles?.[0] ?? '');
    if (isNearest) this.programs.set(project, { program });
    return program;
  }

  private isInProgram(file: string): boolean {
    const uri = this.server.options.workspace.uriOf(file);
    return [...this.programs.entries()].some(([key, { program }]) => program && (key === file || program.has?.(uri)));
  }

  /** Returns the present state. */
  private forgetOutdated(): string {
    const { state } = this;
    if (this.rememberedFor !== state) for (const known of [this.remembered, this.programs]) known.clear();
    return (this.rememberedFor = state);
  }

  /** Throws a failure if the reply is malformed. */
  async ask<M extends string>(question: Question<M>, deadline: QueryDeadline): Promise<Answer<ReplyOf<M>>> {
    const needs = question.needs === 'project' && this.server.profile.loadsAllAtOnce ? 'workspace' : question.needs;
    const { result, settled } = await this.askUntilSettled({ ...question, needs }, deadline);
    return { result: checkedReply(question.method, result, this.server.profile.name), settled };
  }

  private async askUntilSettled(question: Question, deadline: QueryDeadline): Promise<Answer> {
    let previous: string | undefined;
    for (let attempt = 0; ; attempt++) {
      try {
        await this.running(deadline);
        const { result, settled, overlapped } = await this.askOnce(question, deadline);
        if (!overlapped || deadline.waiting.aborted) return { result, settled: settled && !overlapped };
        // A server may report the question itself as loading; then the same answer twice is as settled as it gets.
        const json = JSON.stringify(result);
        if (json === previous && settled) return { result, settled };
        previous = json;
      } catch (error) {
        const isTransient = error instanceof RpcError && RETRY_CODES.includes(error.code);
        const pause = RETRY_DELAYS_MS[attempt];
        const mayRetry = isTransient || (error instanceof ServerGone && !this.server.failure);
        if (deadline.asking.aborted || !mayRetry || pause === undefined) throw error;
        await orAbort(delay(pause), deadline.asking);
      }
    }
  }

  private async askOnce({ method, params, file, needs }: Question, deadline: QueryDeadline) {
    const { server } = this;
    const { connection, readiness } = server;
    const request = (name: string, body: object) => {
      const type = requestTypes.get(name) ?? name;
      return server.profile.uncancellable?.includes(name)
        ? orAbort(connection.request(type, body), deadline.asking)
        : connection.request(type, body, deadline.asking);
    };
    if (needs === 'workspace' && readiness.isLoading) {
      // Some servers load only once a file is open.
      const release = server.ownDocuments.hold(file);
      await this.loaded(deadline).finally(release);
    }
    const answer = await this.limit(async () => {
      deadline.asking.throwIfAborted();
      const release = server.ownDocuments.hold(file);
      try {
        if (needs !== 'file') await this.passBarrier(file, needs, request);
        const before = { loads: readiness.loads, loading: readiness.isLoading };
        // Its own token keeps the server from reporting this question's progress to the editor.
        const result = await request(method, { ...params, workDoneToken: newOwnId() });
        return { result, overlapped: needs === 'workspace' && (before.loading || readiness.loads !== before.loads) };
      } finally {
        release();
      }
    });
    if (server.connection !== connection || server.state === 'starting')
      throw new ServerGone(await connection.process.exited);
    if (answer.overlapped) await this.loaded(deadline);
    return { ...answer, settled: needs !== 'workspace' || !readiness.isLoading };
  }

  /**
   * Sends the profile's barrier: a request that the server answers only once it has loaded the file's project.
   * A workspace question skips it for a project that is loaded, since such a question is repeated if a load overlaps it.
   */
  private async passBarrier(file: string, needs: Question['needs'], request: Ask): Promise<void> {
    const { profile, readiness, restarts, options } = this.server;
    const barrier = profile.barrier?.(options.workspace.uriOf(file));
    if (!barrier) return;
    const project = nearestWith(path.dirname(file), profile.projectFiles ?? []) ?? file;
    const epoch = () => `${restarts} ${readiness.loads}`;
    if (needs === 'workspace' && !readiness.isLoading && this.loadedProjects.get(project) === epoch()) return;
    await request(barrier.method, barrier.params).catch(ignoreRefusal);
    this.loadedProjects.set(project, epoch());
  }

  /** Waits until the server has finished loading, or until the deadline. */
  async loaded(deadline: QueryDeadline): Promise<void> {
    const { server } = this;
    const isDone = () => {
      if (server.state !== 'loading') return true;
      deadline.onWait(`Waiting for ${server.profile.name}: ${server.readiness.progress ?? 'loading the workspace'}`);
      return false;
    };
    await server.changes.until(isDone, deadline.waiting).catch(() => deadline.asking.throwIfAborted());
  }
}

/** A barrier that the server rejects has still made it load. */
export function ignoreRefusal(error: unknown): void {
  if (error instanceof Failure || !(error instanceof RpcError)) throw error;
}
