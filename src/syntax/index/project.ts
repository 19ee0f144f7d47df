import { dirname } from 'node:path';
import pLimit from 'p-limit';
import { orAbort, pacer } from '../../base/async.js';
import { compareText, getOrCreate, groupBy, isPresent } from '../../base/collections.js';
import { isListed } from '../../workspace/listings.js';
import type { Snapshot } from '../../workspace/snapshot.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Language } from '../language/language.js';
import { extensionOf, isMinified } from '../language/languages.js';
import type { FlowFile } from '../parse/flow-file.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { Need } from './segment.js';
import type { SyntaxIndex } from './syntax-index.js';
import type { Coverage } from './word-index.js';

/** This many keep every worker busy, and a cancelled request still leaves little work in the queue. */
const QUEUED_PARSES = 200;
const PARSES_PER_REPORT = 100;
/** Reading this many files is faster than looking for a part of a word, which reads the whole word index. */
const FEW_FILES = 20;

interface Paths {
  named: string[];
  /** The files without an extension, which may be scripts. */
  bare: string[];
}

const pathsByFamily = new WeakMap<readonly string[], Map<string | undefined, Paths>>();

const inPathOrder = (files: SourceFile[]) => files.sort((a, b) => compareText(a.path, b.path));

/**
 * The parsed workspace as one request sees it. A search asks the word index which files to read, and parses only those
 * whose text can matter. Wherever a `family` of languages is left out, all that have a grammar are meant.
 */
export class Project {
  private readonly parsed = new Map<SourceFile, Promise<ParsedFile | undefined>>();
  private readonly flows = new Map<ParsedFile, Promise<FlowFile | undefined>>();
  private readonly familyPaths = new Map<string | undefined, Promise<string[]>>();
  private readonly folders = new Map<string, Promise<Map<string, string[]>>>();
  private readonly searches = new Map<string, Promise<ParsedFile[]>>();
  private readonly reads = new Map<unknown, Promise<SourceFile[]>>();
  private readonly unindexed = new Map<string | undefined, string[]>();
  private readonly limit = pLimit(QUEUED_PARSES);
  private readonly parses = { started: 0, done: 0 };
  private readonly pace: () => Promise<void> | undefined;
  private knownCoverage: Promise<Coverage> | undefined;

  constructor(
    readonly snapshot: Snapshot,
    readonly index: SyntaxIndex,
    private readonly progress: (message: string) => void = () => {},
  ) {
    this.pace = pacer(snapshot.signal);
  }

  get wasUsed(): boolean {
    return this.parsed.size + this.familyPaths.size > 0;
  }

  /** Undefined if the file has no grammar, or if parsing failed, which is recorded as a skipped file. */
  parse(source: SourceFile): Promise<ParsedFile | undefined> {
    return getOrCreate(this.parsed, source, () => this.open(source, true));
  }

  private async open(source: SourceFile, isKept: boolean): Promise<ParsedFile | undefined> {
    const { index, snapshot, parses } = this;
    const language = index.languages.of(source);
    const known = language && index.known(source, language);
    if (known && isKept) index.keep(known);
    if (known ?? !language) return known;
    parses.started++;
    const result = await this.limit(() => {
      snapshot.signal.throwIfAborted();
      return orAbort(index.parse(source, language, snapshot.isAsSaved(source.path)), snapshot.signal);
    });
    if (++parses.done % PARSES_PER_REPORT === 0) this.progress(`Indexing: ${parses.done} of ${parses.started} files`);
    if (typeof result !== 'string') return isKept ? index.keep(result) : result;
    snapshot.skipped.set(source.path, result);
    return undefined;
  }

  /** Undefined if they could not be made, which is recorded as a skipped file. */
  flowOf(file: ParsedFile): Promise<FlowFile | undefined> {
    const { index, snapshot } = this;
    return getOrCreate(this.flows, file, async () => {
      const result = await orAbort(index.flowOf(file, snapshot.isAsSaved(file.path)), snapshot.signal);
      if (typeof result !== 'string') return result;
      snapshot.skipped.set(file.path, result);
      return undefined;
    });
  }

  async parsePath(path: string): Promise<ParsedFile | undefined> {
    const source = this.snapshot.file(path);
    return source && this.parse(source);
  }

  /** Visits many files without keeping them for the rest of the request, to save memory. */
  mapParsed<T extends object>(sources: readonly SourceFile[], use: (file: ParsedFile) => T): Promise<T[]> {
    this.index.background.schedule();
    return this.each(sources, (source) => this.open(source, false).then((file) => file && use(file)));
  }

  parseAll(sources: readonly SourceFile[]): Promise<ParsedFile[]> {
    return this.each(sources, (source) => this.parse(source));
  }

  private async each<T>(sources: readonly SourceFile[], start: (source: SourceFile) => Promise<T | undefined>) {
    const { pace } = this;
    const results: Promise<T | undefined>[] = [];
    for (const source of sources) {
      if (isMinified(source, this.index.languages.of(source))) this.snapshot.minified.add(source.path);
      // A failure is heard below, but perhaps only after a pause.
      else results[results.push(start(source)) - 1]?.catch(() => undefined);
      const pause = pace();
      if (pause) await pause;
    }
    return (await Promise.all(results)).filter(isPresent);
  }

  /** The files that may be in a family, as far as that can be told without reading them. They are sorted. */
  paths(family?: string): Promise<string[]> {
    return getOrCreate(this.familyPaths, family, async () => {
      const { snapshot, index } = this;
      const fits = (path: string) => isOf(family, index.languages.ofPath(path));
      const all = await snapshot.list();
      index.background.schedule();
      const { named, bare } = getOrCreate(
        getOrCreate(pathsByFamily, all, () => new Map<string | undefined, Paths>()),
        family,
        () => ({ named: all.filter(fits), bare: all.filter((path) => extensionOf(path) === '' && !fits(path)) }),
      );
      const others = [
        ...bare.filter((path) => snapshot.isScript(path)),
        ...snapshot.workspace.buffers.paths().filter((path) => isListed(all, path) && !isListed(named, path)),
      ];
      return others.length > 0 ? [...new Set([...named, ...others])].sort() : named;
    });
  }

  /** Reads every file of a family. In a large workspace that is slow, so prefer one of the searches. */
  async sources(family?: string): Promise<SourceFile[]> {
    const paths = await this.paths(family);
    return getOrCreate(this.reads, paths, () => this.read(family, paths));
  }

  /** The paths of a family's files in a folder, with those that links there lead to. */
  async pathsInFolder(family: string, folder: string): Promise<string[]> {
    const byFolder = await getOrCreate(this.folders, family, async () => {
      const paths = await this.paths(family);
      const grouped = groupBy(paths, dirname);
      for (const [link, real] of await this.snapshot.linkedPaths()) {
        const siblings = getOrCreate(grouped, dirname(link), () => []);
        if (isListed(paths, real) && !siblings.includes(real)) siblings.push(real);
      }
      return grouped;
    });
    return byFolder.get(folder) ?? [];
  }

  async inFolder(family: string, folder: string): Promise<SourceFile[]> {
    return this.read(family, await this.pathsInFolder(family, folder));
  }

  /** Parses the files that pass a test. With a `need` that all of those meet, the others are not even read. */
  async parseMatching(family: string | undefined, test: (source: SourceFile) => boolean, need?: Need) {
    const sources = await (need ? this.candidates(family, need) : this.sources(family));
    return this.parseAll(await this.snapshot.select(sources, test));
  }

  /** The parsed files in which all of these words occur. */
  containing(family: string | undefined, ...words: string[]): Promise<ParsedFile[]> {
    return this.search(family, undefined, words, { words });
  }

  /** The files that hold these words, with and without the index. Once more than `most` are known, it may leave some out. */
  async pathsHolding(family: string, words: readonly string[], most: number): Promise<string[]> {
    const coverage = await this.coverage();
    // The index is exact for plain words, so those files need not be read.
    const arePlain = words.every((word) => /^[A-Za-z_]\w*$/.test(word));
    const isKnown = (path: string) => arePlain && coverage.isExactFor(path);
    const paths = await this.candidatePaths(family, { words });
    const known = paths.filter(isKnown);
    if (known.length > most || known.length === paths.length) return known;
    const filters = words.map((word) => this.index.wordFilter(word));
    const others = await this.read(family, known.length > 0 ? paths.filter((path) => !isKnown(path)) : paths);
    return [...known, ...others.filter((source) => filters.every((holds) => holds(source))).map(({ path }) => path)];
  }

  containingInFolder(family: string, folder: string, ...words: string[]): Promise<ParsedFile[]> {
    return this.search(family, folder, words, { words });
  }

  /** The parsed files that declare this name, other than as a local. With a `folder`, only its own files count. */
  async declaring(family: string | undefined, text: string, folder?: string): Promise<ParsedFile[]> {
    const files = await this.search(family, folder, [text], { declares: text });
    return files.filter((file) => file.declared(text).some(({ local }) => !local));
  }

  private search(family: string | undefined, folder: string | undefined, words: readonly string[], need: Need) {
    return getOrCreate(this.searches, [family, folder, 'words' in need, ...words].join('\0'), async () => {
      const sources = await (family === undefined || folder === undefined
        ? this.candidates(family, need)
        : this.read(family, await this.among(await this.pathsInFolder(family, folder), need)));
      const filters = words.map((word) => this.index.wordFilter(word));
      const holdsAll = (source: SourceFile) => filters.every((passes) => passes(source));
      return this.parseAll(await this.snapshot.select(sources, holdsAll));
    });
  }

  /** The files that may meet a need, in the order of their paths. The caller must still test them. */
  async candidates(family: string | undefined, need: Need): Promise<SourceFile[]> {
    const paths = await this.candidatePaths(family, need);
    // Before the index is built, every search gets the same long list.
    return getOrCreate(this.reads, paths, () => this.read(family, paths));
  }

  /** As `candidates`, but it reads each file only when the caller gets to it. */
  async *eachCandidate(family: string, need: Need): AsyncGenerator<SourceFile> {
    for (const path of await this.candidatePaths(family, need)) {
      const source = this.snapshot.peek(path);
      if (source && isOf(family, this.index.languages.of(source))) yield source;
    }
  }

  /** Leaves out those of `paths` that are known not to meet a need. */
  async among(paths: readonly string[], need: Need): Promise<string[]> {
    const coverage = await this.coverage();
    const found = new Set(coverage.find(need));
    return paths.filter((path) => found.has(path) || !coverage.isIndexed(path));
  }

  private async candidatePaths(family: string | undefined, need: Need): Promise<string[]> {
    const paths = await this.paths(family);
    if ('parts' in need && paths.length <= FEW_FILES) return paths;
    return this.withUnindexed(family, (await this.coverage()).find(need));
  }

  /** The files that match a pattern. The index keeps the result, so the pattern should not vary with the request. */
  async matching(family: string, pattern: RegExp): Promise<SourceFile[]> {
    const sources = await this.read(family, await this.mayMatch(family, pattern));
    return this.snapshot.select(sources, ({ text }) => pattern.test(text));
  }

  /** The paths that `matching` would read. The caller must still test them. */
  async mayMatch(family: string, pattern: RegExp): Promise<string[]> {
    return this.withUnindexed(family, await this.scan(family, pattern));
  }

  /** As `matching`, but it reads no further than the first match. */
  async anyMatches(family: string, pattern: RegExp): Promise<boolean> {
    const { snapshot, index } = this;
    const paths = await this.paths(family);
    return [...(await this.scan(family, pattern)), ...(await this.coverage()).unindexed].some((path) => {
      const source = isListed(paths, path) ? snapshot.peek(path) : undefined;
      return source !== undefined && isOf(family, index.languages.of(source)) && pattern.test(source.text);
    });
  }

  private async scan(family: string, pattern: RegExp): Promise<string[]> {
    const { snapshot } = this;
    const [paths, coverage] = [await this.paths(family), await this.coverage()];
    const mayMatch = (path: string) => {
      const source = isListed(paths, path) ? snapshot.workspace.read(path) : undefined;
      return typeof source !== 'object' || !snapshot.isAsSaved(path) || pattern.test(source.text);
    };
    return coverage.scan(`${family} ${String(pattern)}`, mayMatch, snapshot.signal);
  }

  /** The text files of any kind that hold a word, among those whose path `isWanted`. */
  async textsWith(word: string, isWanted: (path: string) => boolean): Promise<SourceFile[]> {
    const { snapshot } = this;
    await snapshot.list();
    const coverage = await this.coverage();
    const read = (paths: readonly string[]) => snapshot.read(paths.filter(isWanted), () => true);
    const unindexed = await getOrCreate(this.reads, isWanted, () => read(coverage.unindexed));
    const texts = [...unindexed, ...(await read(coverage.find({ words: [word] })))];
    return inPathOrder(await snapshot.select(texts, this.index.wordFilter(word)));
  }

  /** Those of `paths` whose facts are ready, because this process or an earlier one has parsed them. */
  async parsedAmong(paths: readonly string[]): Promise<string[]> {
    const coverage = await this.coverage();
    const unknown = new Set([...coverage.unindexed, ...coverage.unparsed]);
    return paths.filter((path) => !unknown.has(path) || this.index.facts.paths.has(path));
  }

  coverage(): Promise<Coverage> {
    return (this.knownCoverage ??= this.index.words.coverageOf(this.snapshot));
  }

  private async withUnindexed(family: string | undefined, indexed: readonly string[]): Promise<string[]> {
    const [paths, coverage] = [await this.paths(family), await this.coverage()];
    const others = getOrCreate(this.unindexed, family, () =>
      coverage.unindexed.filter((path) => isListed(paths, path)),
    );
    return indexed.length === 0 ? others : [...others, ...indexed.filter((path) => isListed(paths, path))].sort();
  }

  private read(family: string | undefined, paths: readonly string[]): Promise<SourceFile[]> {
    return this.snapshot.read(paths, (source) => isOf(family, this.index.languages.of(source)));
  }
}

const isOf = (family: string | undefined, language: Language | undefined) =>
  language !== undefined && (family ?? language.family) === language.family;
