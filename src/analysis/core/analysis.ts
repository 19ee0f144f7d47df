import type { LRUCache } from 'lru-cache';
import { orAbort } from '../../base/async.js';
import { getOrCreate, isPresent } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { trustNote } from '../../base/product.js';
import type { Meta } from '../../protocol/shapes.js';
import type { LanguageServer } from '../../servers/process/language-server.js';
import type { ServerSet } from '../../servers/select/server-set.js';
import { servedAs, type Languages } from '../../syntax/language/languages.js';
import type { ParsedFile } from '../../syntax/parse/parsed-file.js';
import { Project } from '../../syntax/index/project.js';
import { Resolver } from '../../syntax/resolve/resolver.js';
import type { SyntaxIndex } from '../../syntax/index/syntax-index.js';
import { Snapshot } from '../../workspace/snapshot.js';
import { isNotebook, shownLine } from '../../workspace/text/notebook.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Workspace } from '../../workspace/workspace.js';
import { joinAccounts, type Accounts } from './account.js';
import type { Caller, RequestContext } from './context.js';
import { Deadline } from './deadline.js';
import type { ResultCache } from './result-cache.js';
import { metaOf } from './meta.js';
import { Report } from './report.js';
import type { ServerView } from './server-view.js';

/** The objects that all requests share. */
export interface Resources {
  workspace: Workspace;
  index: SyntaxIndex;
  servers: ServerSet;
  memory: ResultCache;
  /** The folder of the user's templates. */
  templates?: () => string | undefined;
  /** The LSP client, which alone may change the files that it has open. */
  editor?: { capabilities: unknown; request(method: string, params: unknown, signal: AbortSignal): Promise<unknown> };
}

declare const owesAccount: unique symbol;

/** What a search for uses takes. Only `Analysis.search` gives one, and only to work that returns its accounts. */
export type Search = Analysis & { readonly [owesAccount]: true };

interface Searched {
  accounts: Accounts;
  /** Whether a file or folder could hold a use at all. By default, any could. */
  reaches?: (path: string) => boolean;
}

const ATTEMPTS = 3;

const keptChanging = ({ workspace }: Resources, file: string) =>
  new Failure('stale', `${workspace.display(file)} kept changing during the request. Ask again.`);

/** One request's view of the code and the servers. Each feature in this folder takes it as its first argument. */
export class Analysis implements RequestContext {
  readonly report = new Report();
  readonly snapshot: Snapshot;
  readonly project: Project;
  readonly resolver: Resolver;
  /** It has begun to change files, so it must neither run again nor be cut short. */
  isCommitted = false;
  private readonly views = new Map<LanguageServer, Promise<ServerView | undefined>>();
  private readonly memos = new Map<unknown, Map<unknown, unknown>>();

  constructor(
    readonly resources: Resources,
    readonly deadline: Deadline,
    readonly caller: Caller,
    proposed?: Snapshot['proposed'],
  ) {
    const snapshot = new Snapshot(resources.workspace, deadline.signal);
    this.snapshot = proposed ? snapshot.with(proposed) : snapshot;
    this.project = new Project(this.snapshot, resources.index, (message) => caller.progress(message));
    this.resolver = new Resolver(this.project);
  }

  get languages(): Languages {
    return this.resources.index.languages;
  }

  display(file: SourceFile): string {
    return this.resources.workspace.display(file.path);
  }

  /** Formats a place as `cart.py:12`. */
  place({ file, start }: { file: SourceFile; start: number }): string {
    return `${this.display(file)}:${shownLine(file, start)}`;
  }

  familyOf(file: SourceFile): string | undefined {
    return servedAs(this.languages.of(file)) ?? this.languages.familyOf(file.path) ?? file.origin.languageId;
  }

  /** The running server for a file. Undefined if there is none, or if it failed, which is then reported. */
  serverFor(file: SourceFile): Promise<ServerView | undefined> {
    // A server would count lines in the JSON, or by cells, and lsap has the text of neither.
    return isNotebook(file.path) ? Promise.resolve(undefined) : this.serverForFamily(this.familyOf(file));
  }

  /** Of several servers, this returns the first that can find definitions. */
  serverForFamily(family: string | undefined): Promise<ServerView | undefined> {
    return this.once('server', family, async () => {
      const { servers } = this.resources;
      let first: ServerView | undefined;
      for (const server of servers.serversFor(family)) {
        const view = await this.viewOf(server);
        if (view?.supports('textDocument/definition')) return view;
        first ??= view;
      }
      const withheld = first ? undefined : servers.withheld?.(family);
      if (withheld) this.report.remark(trustNote(withheld));
      return first;
    });
  }

  /** All the running servers for a file, such as a type checker and a linter. */
  async serversFor(file: SourceFile): Promise<ServerView[]> {
    if (isNotebook(file.path)) return [];
    const views = this.resources.servers.serversFor(this.familyOf(file)).map((server) => this.viewOf(server));
    const withheld = this.resources.servers.withheld?.(this.familyOf(file));
    if (withheld) this.report.remark(trustNote(withheld));
    return (await Promise.all(views)).filter(isPresent);
  }

  private viewOf(server: LanguageServer): Promise<ServerView | undefined> {
    // Building the checks of replies takes milliseconds, which a request without a server need not spend.
    return getOrCreate(this.views, server, async () =>
      (await import('./server-view.js')).ServerView.open(this, server),
    );
  }

  /** For when no server has answered: the parsed file, or the error that explains why nobody can. */
  async requireSyntax(file: SourceFile, what: string): Promise<ParsedFile> {
    const parsed = await this.project.parse(file);
    if (parsed) {
      this.report.basedOn('syntax');
      return parsed;
    }
    const name = this.display(file);
    const problem = this.snapshot.skipped.get(file.path);
    if (problem) throw new Failure('too_large', `${name} cannot be analysed: ${problem}.`);
    const withheld = this.resources.servers.withheld?.(this.familyOf(file));
    const advice = withheld ? trustNote(withheld) : 'Use a language server that does.';
    throw (
      this.report.serverFailure ??
      new Failure('unsupported', `Neither a server nor a grammar gives ${what} for ${name}. ${advice}`)
    );
  }

  /** Call just before writing. If a file that the request rests on has changed, it runs again instead. */
  commit(): void {
    this.deadline.signal.throwIfAborted();
    const changed = this.snapshot.changedFile();
    if (changed !== undefined) throw keptChanging(this.resources, changed);
    this.isCommitted = true;
  }

  /**
   * Runs work that searches for uses. The answer then rests on the accounts that the work returns. With `later`, the
   * caller decides which of them matter, and the answer is incomplete until it has passed some to `report.restsOn`.
   */
  async search<T extends Searched>(work: (search: Search) => Promise<T>, when?: 'later'): Promise<T> {
    this.report.needsAccount();
    const found = await work(this as Analysis as Search);
    this.report.hasReach(found.reaches ?? (() => true));
    if (!when) this.report.restsOn(joinAccounts(found.accounts));
    return found;
  }

  /** Computes `work` once per request for each key. */
  once<T>(topic: string, key: unknown, work: () => Promise<T>): Promise<T> {
    return getOrCreate(
      getOrCreate(this.memos, topic, () => new Map<unknown, unknown>()),
      key,
      work,
    ) as Promise<T>;
  }

  /** Reuses what an earlier request found, if nothing has changed since. By default, only what had no gap is kept. */
  async recall<T extends object>(
    key: string,
    work: () => Promise<T>,
    isWhole = () => this.report.meta.complete,
  ): Promise<T> {
    const entries = await this.memory();
    const { skipped, minified } = this.snapshot;
    const known = entries.get(key) as { found: T; passedOver: string[] } | undefined;
    // A request must hear of the files that were passed over, so it reuses a result only once it has met them itself.
    if (known?.passedOver.every((file) => skipped.has(file) || minified.has(file))) return known.found;
    const found = await work();
    if (isWhole() && !this.deadline.waiting.aborted)
      entries.set(key, { found, passedOver: [...skipped.keys(), ...minified] }, { size: 1 });
    return found;
  }

  /** What has been remembered of this very state of the files and servers. */
  memory(): Promise<LRUCache<string, object>> {
    return this.once('memory', undefined, () => this.resources.memory.entriesFor(this));
  }

  meta(): Meta {
    return metaOf(this);
  }
}

/** Runs `work` on one consistent state of the files: if one that it used changes meanwhile, it runs again. */
export async function analyse<T>(
  resources: Resources,
  caller: Caller,
  seconds: number,
  work: (analysis: Analysis) => Promise<T>,
): Promise<{ value: T; meta: Meta }> {
  const deadline = new Deadline(seconds, caller.cancellation);
  const resumeIndexing = resources.index.background.pause();
  let analysis: Analysis | undefined;
  try {
    for (let attempt = 1; ; attempt++) {
      await resources.workspace.listings.watcher.sync();
      resources.index.store.refresh();
      analysis = new Analysis(resources, deadline, caller);
      const outcome = work(analysis);
      // A failure, too, may be about text that is gone.
      await orAbort(outcome, deadline.signal).catch(() => undefined);
      if (!analysis.isCommitted) deadline.signal.throwIfAborted();
      const changed = analysis.isCommitted ? undefined : analysis.snapshot.changedFile();
      if (changed === undefined) return { value: await outcome, meta: analysis.meta() };
      if (attempt === ATTEMPTS) throw keptChanging(resources, changed);
    }
  } finally {
    deadline.end();
    resumeIndexing(analysis?.project.wasUsed ?? false);
  }
}
