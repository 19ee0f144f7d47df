import type fs from 'node:fs';
import { pacer } from '../../base/async.js';
import { limits } from '../../base/limits.js';
import { hasReliableStamp, statOf } from '../../workspace/paths.js';
import { Snapshot } from '../../workspace/snapshot.js';
import type { Workspace } from '../../workspace/workspace.js';
import { isMinified } from '../language/languages.js';
import { PackedFacts } from '../parse/packed-facts.js';
import { WORKERS } from '../parse/parse-pool.js';
import type { FactsCache } from './facts-cache.js';
import { SegmentWriter } from './segment.js';
import { pathsIn, type Coverage, type Part, type WordIndex } from './word-index.js';

/** Listing the words of a larger file would hold up the editor's messages, so each search reads it instead. */
const LARGEST_LISTED_BYTES = 2 * 1024 * 1024;
/** A search reads this share of changed files about as fast as it would consult one more segment. */
const TOLERATED = { share: 0.01, files: 50 };
/** This keeps the workers busy, while a request that needs them still finds a short queue. */
const IN_FLIGHT = { files: 48 * WORKERS, characters: 600_000 * WORKERS };

export interface BuildProgress {
  done: number;
  total: number;
  /** How many of the files were parsed, because their facts were not stored yet. */
  parsed: number;
  /** The files whose parse failed, each with the reason. */
  failed: Map<string, string>;
}

export interface BuildOptions {
  /** `everything` checks each file's stored facts, and lists all words anew. */
  scope: 'changes' | 'everything';
  signal: AbortSignal;
  /** The build waits for what this returns before each file. */
  turn?: () => Promise<void> | undefined;
  onProgress: (progress: BuildProgress) => void;
}

interface Entry {
  path: string;
  stat: fs.Stats;
  text?: string;
  declared?: string[];
}

/** One pass that stores the facts of a workspace's saved files, and lists their words. */
export class Build {
  private readonly progress: BuildProgress = { done: 0, total: 0, parsed: 0, failed: new Map() };
  private readonly pace: () => Promise<void> | undefined;

  constructor(
    private readonly index: { workspace: Workspace; facts: FactsCache; words: WordIndex },
    private readonly options: BuildOptions,
  ) {
    const pace = pacer(options.signal);
    this.pace = () => options.turn?.() ?? pace();
  }

  async run(): Promise<BuildProgress> {
    const { workspace, facts, words } = this.index;
    const snapshot = new Snapshot(workspace, this.options.signal);
    const all = await snapshot.paths();
    const coverage = this.options.scope === 'changes' ? await words.coverageOf(snapshot) : undefined;
    const changed = (coverage?.unindexed ?? all).filter((path) => snapshot.isAsSaved(path));
    const listsWords = !coverage || changed.length > Math.min(all.length * TOLERATED.share, TOLERATED.files);
    const { kept, merged } = listsWords ? mergePlan(coverage, changed.length) : { kept: [], merged: [] };
    const paths = [...changed, ...merged.flatMap((part) => pathsIn(part))].sort();
    const ids = kept.map(({ segment }) => segment.id);
    let writer = new SegmentWriter();
    const write = async () => {
      if (writer.size > 0) ids.unshift(await writer.write(facts.store, this.pace));
      writer = new SegmentWriter();
    };
    for await (const { path, stat, text, declared } of this.entriesOf(paths, await this.familiesLeftOut(all))) {
      if (listsWords) writer.add(path, stat, text, declared);
      if (writer.isFull) await write();
    }
    await write();
    if (listsWords) words.replace(ids);
    return this.progress;
  }

  /** In the background, a language is not parsed if it is over its limit, or if its facts would evict each other. */
  private async familiesLeftOut(paths: readonly string[]): Promise<Set<string>> {
    if (this.options.scope === 'everything') return new Set();
    const { workspace, facts } = this.index;
    const sizes = new Map<string, number>();
    for (const path of paths) {
      const family = facts.languages.ofPath(path)?.family;
      if (family !== undefined) sizes.set(family, (sizes.get(family) ?? 0) + (workspace.stat(path)?.size ?? 0));
      const pause = this.pace();
      if (pause) await pause;
    }
    const most = Math.min(limits.readAheadCharacters, facts.store.capacity / 2);
    return new Set([...sizes].flatMap(([family, size]) => (size > most ? [family] : [])));
  }

  /** The files in order, while the workers parse those that come next. */
  private async *entriesOf(paths: readonly string[], leftOut: ReadonlySet<string>): AsyncGenerator<Entry> {
    const { progress } = this;
    progress.total = paths.length;
    const started: { entry: Promise<Entry | undefined>; size: number }[] = [];
    let [next, characters] = [0, 0];
    for (; progress.done < paths.length; progress.done++) {
      this.options.onProgress(progress);
      while (next < paths.length && started.length < IN_FLIGHT.files && characters < IN_FLIGHT.characters) {
        await this.pace();
        const path = paths[next++] ?? '';
        const stat = statOf(path);
        const size = Math.min(stat?.size ?? 0, LARGEST_LISTED_BYTES / 4);
        started.push({ entry: this.entryOf(path, stat, leftOut), size });
        characters += size;
      }
      const first = started.shift();
      const entry = await first?.entry;
      characters -= first?.size ?? 0;
      await this.pace();
      if (entry) yield entry;
    }
  }

  /** Undefined for a file that is gone, or that could be written again without a change to its times. */
  private async entryOf(path: string, stat: fs.Stats | undefined, leftOut: ReadonlySet<string>) {
    if (!stat) return undefined;
    const { workspace, facts } = this.index;
    const entry: Entry = { path, stat };
    const [isReliable, isLarge] = [hasReliableStamp(stat), stat.size > LARGEST_LISTED_BYTES];
    const source = isLarge && !facts.languages.ofPath(path) ? 'too large' : workspace.readSaved(path, stat);
    if (source === 'binary') Object.assign(entry, { text: '', declared: [] });
    if (typeof source === 'object') {
      const language = facts.languages.of(source);
      if (!isLarge) entry.text = source.text;
      if (!language) entry.declared = [];
      else if (!leftOut.has(language.family) && !isMinified(source, language)) {
        const stored = facts.stored(source, language);
        const packed = stored ?? (await facts.parse(source, language, true));
        if (!stored) this.progress.parsed++;
        if (typeof packed === 'string') this.progress.failed.set(path, packed);
        else entry.declared = new PackedFacts(packed, source.text).outlineNames();
      }
    }
    return isReliable ? entry : undefined;
  }
}

/** Small and mostly outdated segments join the new one. Sizes thus double, and a file is listed again only rarely. */
function mergePlan(coverage: Coverage | undefined, changedFiles: number): { kept: Part[]; merged: Part[] } {
  const plan = { kept: [] as Part[], merged: [] as Part[] };
  let size = changedFiles;
  for (const part of coverage?.parts ?? []) {
    const { current, segment } = part;
    const isMerged = (current.size <= size * 2 && !segment.isFull) || current.size * 2 < segment.paths.length;
    plan[isMerged ? 'merged' : 'kept'].push(part);
    if (isMerged) size += current.size;
  }
  return plan;
}
