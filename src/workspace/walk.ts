import fs from 'node:fs';
import path from 'node:path';
import { pacer } from '../base/async.js';
import { getOrCreate } from '../base/collections.js';
import { limits } from '../base/limits.js';
import { checkoutAt } from './checkouts.js';
import { commonFolderOf, gitFolderOf, trackedAt, trackedIn, type Tracked } from './git-index.js';
import {
  DEPENDENCY_FOLDERS,
  foldersOfExceptions,
  IGNORE_FILES,
  ignoreTextIn,
  isGenerated,
  isInDependencyFolder,
  reopened,
  rulesOf,
  verdictOf,
  VERSION_CONTROL_FOLDERS,
  withoutCatchAll,
  type Rules,
} from './ignore-rules.js';
import { ancestors, canonical, entriesOf, isWithin, nearestWith, statOf, textAt, withSlashes } from './paths.js';

export interface Listing {
  files: string[];
  /** The places that were not searched and could hold code of the project. */
  skipped: Map<string, { reason: string; isFolder: boolean }>;
  /** The links that were followed, each with its real path. */
  links: Map<string, string>;
  /** The tops of the git checkouts that were searched, outer ones first. */
  repositories: string[];
  /** Whether all is as it was that lies in none of the folders that were read, such as git's index. */
  isCurrent: () => boolean;
}

export interface WalkScope {
  folders: readonly string[];
  ignored: readonly string[];
  untrustedIgnored?: readonly string[];
}

interface Visit {
  folder: string;
  /**
   * - `included`: a link or a configured `!` pattern leads here, which outranks the ignore files.
   * - `named`: such a pattern spells out its name, which also outranks the signs of a dependency folder.
   * - `excluded`: only what git tracks or a `!` pattern includes is wanted from it.
   */
  mode: 'root' | 'plain' | 'included' | 'named' | 'excluded';
  /** Those of the ignore files above it, innermost first. */
  rules: readonly Rules[];
  tracked: Tracked | undefined;
  inRepository: boolean;
  /** The dependency folder that it is, or lies in. */
  dependency?: string;
}

const REASONS = {
  hidden: 'ignored by .lsap.toml, which counts as a gap until you run lsap trust',
  link: 'a link that leads out of the workspace',
  submodule: 'a submodule that is not checked out',
  sparse: 'left out by a sparse checkout',
  clone: 'a nested repository, which is searched only if a ! pattern of the ignore setting names it',
  worktree: 'a linked worktree of a repository outside the workspace',
  index: 'its git index is unreadable, so tracked files may be missing',
  name: 'its name is not valid text',
  unreadable: 'unreadable',
};

const isGone = (error: unknown) => ['ENOENT', 'ENOTDIR', 'ELOOP'].includes((error as NodeJS.ErrnoException).code ?? '');

/** Where a link ends, with a separator after a folder. Undefined if that is neither a file nor a folder. */
function targetOf(link: string): string | undefined {
  try {
    const stat = fs.statSync(link);
    return stat.isDirectory() ? canonical(link) + path.sep : stat.isFile() ? canonical(link) : undefined;
  } catch (error) {
    return isGone(error) ? undefined : REASONS.unreadable;
  }
}

function repositoryOf(top: string): string | undefined {
  const gitFolder = gitFolderOf(top);
  return gitFolder !== undefined && statOf(gitFolder) ? canonical(commonFolderOf(gitFolder)) : undefined;
}

class Walk {
  private readonly files = new Set<string>();
  private readonly skipped: Listing['skipped'] = new Map();
  private readonly links = new Map<string, string>();
  private readonly repositories = new Set<string>();
  private readonly worktrees: string[] = [];
  private readonly queue: Visit[] = [];
  private readonly visited = new Set<string>();
  private readonly observed = new Map<(file: string) => unknown, Map<string, unknown>>();
  private readonly own: Rules[];
  private readonly untrusted: Rules[];
  private readonly exceptions: string[];
  private readonly exceptionFolders: string[];

  constructor(
    private readonly scope: WalkScope,
    private readonly beforeReading?: (folder: string) => void,
  ) {
    const { folders, ignored, untrustedIgnored = [] } = scope;
    this.own = folders.flatMap((folder) => rulesOf(folder, ignored.join('\n')));
    this.untrusted = folders.flatMap((folder) => rulesOf(folder, untrustedIgnored.join('\n')));
    this.exceptions = [...ignored, ...untrustedIgnored].filter((pattern) => pattern.startsWith('!'));
    this.exceptionFolders = folders.flatMap((folder) => foldersOfExceptions(folder, this.exceptions));
  }

  async run(roots: readonly string[], signal: AbortSignal | undefined): Promise<Listing> {
    const { files, skipped } = this;
    const pace = pacer(signal);
    for (const root of roots) this.startAt(root, 'root');
    for (const visit of this.queue) {
      if (files.size > limits.workspaceFiles) break;
      await pace();
      this.read(visit);
    }
    if (files.size > limits.workspaceFiles)
      for (const root of roots) this.skip(root, true, `more than ${limits.workspaceFiles} files`);
    // A link may have led into a clone after all.
    for (const top of this.repositories) if (skipped.get(top)?.reason === REASONS.clone) skipped.delete(top);
    // A worktree is only a copy if another checkout of its repository is the workspace or a part of it.
    for (const worktree of this.worktrees) {
      const repository = repositoryOf(worktree);
      const tops = [...this.repositories, ...roots.flatMap((root) => nearestWith(root, ['.git']) ?? [])];
      if (repository !== undefined && !tops.some((top) => repositoryOf(top) === repository))
        this.skip(worktree, true, REASONS.worktree);
    }
    const observed = [...this.observed];
    return {
      files: [...files].sort(),
      skipped,
      links: this.links,
      repositories: [...this.repositories].sort(),
      isCurrent: () => observed.every(([read, values]) => [...values].every(([file, value]) => read(file) === value)),
    };
  }

  /** Reads something whose change no watcher of the walked folders would report. */
  private observe<T>(read: (file: string) => T, file: string): T {
    const values = getOrCreate(this.observed, read, () => new Map<string, unknown>());
    if (!values.has(file)) values.set(file, read(file));
    return values.get(file) as T;
  }

  private skip(file: string, isFolder: boolean, reason: string): void {
    if (verdictOf(this.own, file, isFolder) !== 'ignored') this.skipped.set(file, { reason, isFolder });
  }

  private enqueue(visit: Visit): void {
    const key = `${visit.mode} ${visit.folder}`;
    if (!this.visited.has(key)) this.queue.push(visit);
    this.visited.add(key);
  }

  /** Enters a folder that was not reached from its parent. */
  private startAt(folder: string, mode: 'root' | 'included'): void {
    const above = [...ancestors(folder)].slice(1);
    const isTop = gitFolderOf(folder) !== undefined;
    const top = isTop ? undefined : above.find((outer) => this.observe(gitFolderOf, outer) !== undefined);
    const outermost = top ?? this.scope.folders.find((outer) => isWithin(outer, folder)) ?? folder;
    const inherited = [
      ...above
        .filter((outer) => !isTop && isWithin(outermost, outer))
        .flatMap((outer) => rulesOf(outer, this.observe(ignoreTextIn, outer))),
      ...(top === undefined ? [] : this.rulesOfRepository(top)),
    ];
    const isHidden = mode === 'root' && verdictOf(inherited, folder, true) === 'ignored';
    const tracked = top === undefined ? undefined : this.indexOf(top) && trackedAt(top, folder);
    // A repository that tracks nothing here, such as one of dotfiles, does not make this folder a part of itself.
    this.enqueue({
      folder,
      mode,
      rules: isHidden ? [] : reopened(inherited, folder),
      tracked,
      inRepository: !!tracked,
    });
  }

  private indexOf(top: string): Tracked | undefined {
    const tracked = this.observe(trackedIn, top);
    if (tracked !== 'unreadable') return tracked;
    this.skip(top, true, REASONS.index);
    return undefined;
  }

  private rulesOfRepository(top: string): Rules[] {
    const repository = repositoryOf(top);
    return repository === undefined ? [] : rulesOf(top, this.observe(textAt, path.join(repository, 'info/exclude')));
  }

  private read(given: Visit): void {
    const { folder } = given;
    this.beforeReading?.(folder);
    let entries: fs.Dirent[];
    try {
      // The files of a folder that can be listed but not entered would all seem to be gone.
      fs.accessSync(folder, fs.constants.X_OK);
      entries = fs.readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      if (!isGone(error)) this.skip(folder, true, REASONS.unreadable);
      return;
    }
    const has = (...names: string[]) => entries.some(({ name }) => names.includes(name));
    const isExcluded = given.mode !== 'root' && given.mode !== 'named' && isGenerated(folder, entries);
    const outer: Visit = isExcluded ? { ...given, mode: 'excluded', dependency: folder } : given;
    const visit = has('.git', '.hg') ? this.inCheckout(outer) : outer;
    if (!visit) return;
    let rules = has(...IGNORE_FILES) ? [...rulesOf(folder, ignoreTextIn(folder)), ...visit.rules] : visit.rules;
    if (visit.mode === 'included' || visit.mode === 'named') rules = withoutCatchAll(rules, folder);
    const inside = { ...visit, rules };
    for (const entry of entries) this.take(inside, entry);
    if (given.tracked?.isSubmodule && !entries.some(({ name }) => name !== '.git') && !visit.tracked?.entries?.size)
      this.skip(folder, true, REASONS.submodule);
    for (const [name, { absence, entries: children }] of visit.tracked?.entries ?? [])
      if (absence && !statOf(path.join(folder, name))) this.skip(path.join(folder, name), !!children, REASONS[absence]);
    if (!visit.tracked && has('.gitmodules')) this.noteEmptySubmodules(folder);
  }

  /** An archive has no index, and an empty folder for each submodule. */
  private noteEmptySubmodules(top: string): void {
    for (const [, name = ''] of textAt(path.join(top, '.gitmodules')).matchAll(/^[ \t]*path *= *"?([^"\r\n]+)/gm)) {
      const folder = path.join(top, name.trim());
      if (isWithin(top, folder) && statOf(folder)?.isDirectory() && entriesOf(folder).length === 0)
        this.skip(folder, true, REASONS.submodule);
    }
  }

  /** How to go on at the top of a checkout. Undefined if it is left out. */
  private inCheckout(visit: Visit): Visit | undefined {
    const { folder, mode, tracked, inRepository } = visit;
    const kind = mode === 'root' ? undefined : checkoutAt(folder)?.kind;
    if (kind === 'linked worktree') {
      if (mode !== 'excluded') this.worktrees.push(folder);
      return undefined;
    }
    if (tracked && !tracked.isSubmodule) return visit;
    if (!tracked && mode === 'excluded') return undefined;
    // A clone inside a repository may be a part of the project or a copy of it, and only the user knows which.
    if (kind === 'nested repository' && mode === 'plain' && inRepository) {
      this.skip(folder, true, REASONS.clone);
      return undefined;
    }
    if (this.observe(gitFolderOf, folder) !== undefined) this.repositories.add(folder);
    const rules = [...this.rulesOfRepository(folder), ...(inRepository ? [] : visit.rules)];
    return { folder, mode: 'plain', rules, tracked: this.indexOf(folder), inRepository: true };
  }

  private take(parent: Visit, entry: fs.Dirent): void {
    const { name } = entry;
    if (VERSION_CONTROL_FOLDERS.has(name)) return;
    const file = parent.folder + (parent.folder.endsWith(path.sep) ? '' : path.sep) + name;
    const isFolder = entry.isDirectory();
    const [own, untrusted] = [verdictOf(this.own, file, isFolder), verdictOf(this.untrusted, file, isFolder)];
    if (own === 'ignored') return;
    // A broad pattern such as `!gen/**` does not reach into a dependency folder that it does not spell out.
    const isReached = (dependency: string | undefined) =>
      this.exceptionFolders.some(
        (one) => (isWithin(file, one) || isWithin(one, file)) && isWithin(dependency ?? one, one),
      );
    const isIncluded = (own ?? untrusted) === 'included' && (!parent.dependency || isReached(parent.dependency));
    const tracked = parent.tracked?.entries?.get(name);
    // No ignore file can hide a tracked file, and testing their patterns would take a third of the walk.
    const mode = tracked && !isFolder ? 'plain' : this.modeOf(parent, file, entry, isIncluded);
    const dependency = mode !== 'excluded' ? undefined : DEPENDENCY_FOLDERS.has(name) ? file : parent.dependency;
    if (mode === 'excluded' && !tracked && !(isFolder && isReached(dependency))) return;
    if (untrusted === 'ignored') this.skip(file, isFolder, REASONS.hidden);
    else if (name.includes('\ufffd') && !statOf(file)) this.skip(file, isFolder, REASONS.name);
    else if (entry.isFile()) this.files.add(file);
    else if (entry.isSymbolicLink()) this.follow(file);
    else if (isFolder) {
      const rules = mode === 'excluded' ? parent.rules : reopened(parent.rules, file);
      this.enqueue({ folder: file, mode, rules, tracked, inRepository: parent.inRepository, dependency });
    }
  }

  private modeOf(parent: Visit, file: string, entry: fs.Dirent, isIncluded: boolean): Visit['mode'] {
    if (isIncluded && this.exceptions.some((pattern) => pattern.split(/[!/]/).includes(entry.name))) return 'named';
    if (DEPENDENCY_FOLDERS.has(entry.name)) return 'excluded';
    if (isIncluded) return 'included';
    const isIgnored = parent.mode === 'excluded' || verdictOf(parent.rules, file, entry.isDirectory()) === 'ignored';
    return isIgnored ? 'excluded' : 'plain';
  }

  /** What a link reaches is listed under its real path, so that each file counts once. */
  private follow(link: string): void {
    const found = this.observe(targetOf, link);
    if (found === undefined) return;
    if (found === REASONS.unreadable) return this.skip(link, true, found);
    const [target, isFolder] = [path.resolve(found), found.endsWith(path.sep)];
    const root = this.scope.folders.find((folder) => isWithin(folder, target));
    if (!root) {
      // The folders that the link and its target share say nothing about the target.
      const isDependency = isInDependencyFolder(withSlashes(path.relative(link, target)));
      if (!isDependency && !(isFolder && isGenerated(target, entriesOf(target))))
        this.skip(link, isFolder, REASONS.link);
      return;
    }
    if (isWithin(target, link) || isInDependencyFolder(withSlashes(path.relative(root, target)))) return;
    if (verdictOf(this.own, target, isFolder) === 'ignored') return;
    if (verdictOf(this.untrusted, target, isFolder) === 'ignored') return this.skip(link, isFolder, REASONS.hidden);
    const between = [...ancestors(path.dirname(target))].filter((folder) => folder !== root && isWithin(root, folder));
    for (const folder of between) this.beforeReading?.(folder);
    if (between.some((folder) => checkoutAt(folder)?.kind === 'linked worktree')) return;
    this.links.set(link, target);
    if (isFolder) this.startAt(target, 'included');
    else this.files.add(target);
  }
}

/** The project's own files below `roots`, sorted, and those elsewhere in the workspace that links there lead to. */
export const walk = (
  roots: readonly string[],
  signal: AbortSignal | undefined,
  scope: WalkScope,
  beforeReading?: (folder: string) => void,
): Promise<Listing> => new Walk(scope, beforeReading).run(roots, signal);
