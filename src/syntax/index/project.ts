import { dirname } from 'node:path';
import pLimit from 'p-limit';
import { orAbort } from '../../base/async.js';
import { getOrCreate, groupBy, isPresent } from '../../base/collections.js';
import { isListed } from '../../workspace/listings.js';
import type { Snapshot } from '../../workspace/snapshot.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Language } from '../language/language.js';
import { extensionOf, isMinified } from '../language/languages.js';
import type { ParsedFile } from '../parse/parsed-file.js';
import type { SyntaxIndex } from './syntax-index.js';

/** This many keep every worker busy, and a cancelled request still leaves little work in the queue. */
const QUEUED_PARSES = 200;

interface Paths {
  named: string[];
  /** The files without an extension, which may be scripts. */
  bare: string[];
}

const pathsByFamily = new WeakMap<readonly string[], Map<string | undefined, Paths>>();

/** The parsed workspace as one request sees it. Text is searched first, so only files that can matter are parsed. */
export class Project {
  private readonly parsed = new Map<SourceFile, Promise<ParsedFile | undefined>>();
  private readonly families = new Map<string | undefined, Promise<SourceFile[]>>();
  private readonly folders = new Map<string, Promise<Map<string, SourceFile[]>>>();
  private readonly searches = new Map<string, Promise<ParsedFile[]>>();
  private readonly wordSearches = new Map<string, Promise<SourceFile[]>>();
  private readonly limit = pLimit(QUEUED_PARSES);

  constructor(
    readonly snapshot: Snapshot,
    readonly index: SyntaxIndex,
  ) {}

  get wasUsed(): boolean {
    return this.parsed.size + this.families.size > 0;
  }

  /** Undefined if the file has no grammar, or if parsing failed, which is recorded as a skipped file. */
  parse(source: SourceFile): Promise<ParsedFile | undefined> {
    return getOrCreate(this.parsed, source, () =>
      this.fromIndex(source, (language) => this.index.parse(source, language)),
    );
  }

  private async fromIndex<T extends object>(
    source: SourceFile,
    ask: (language: Language) => Promise<T | string>,
  ): Promise<T | undefined> {
    const language = this.index.languages.of(source);
    if (!language) return undefined;
    const { signal } = this.snapshot;
    const result = await this.limit(() => {
      signal.throwIfAborted();
      return orAbort(ask(language), signal);
    });
    if (typeof result !== 'string') return result;
    this.snapshot.skipped.set(source.path, result);
    return undefined;
  }

  async parsePath(path: string): Promise<ParsedFile | undefined> {
    const source = this.snapshot.file(path);
    return source && this.parse(source);
  }

  /** Visits many files without keeping them for the rest of the request, to save memory. */
  async mapParsed<T extends object>(sources: readonly SourceFile[], use: (file: ParsedFile) => T): Promise<T[]> {
    const results = this.withoutMinified(sources).map((source) =>
      this.fromIndex(source, (language) => this.index.visit(source, language, use)),
    );
    return (await Promise.all(results)).filter(isPresent);
  }

  async parseAll(sources: readonly SourceFile[]): Promise<ParsedFile[]> {
    return (await Promise.all(this.withoutMinified(sources).map((source) => this.parse(source)))).filter(isPresent);
  }

  private withoutMinified(sources: readonly SourceFile[]): SourceFile[] {
    return sources.filter((source) => {
      if (!isMinified(source, this.index.languages.of(source))) return true;
      this.snapshot.minified.add(source.path);
      return false;
    });
  }

  /** The project's files in one family of languages, or in any that has a grammar. */
  sources(family?: string): Promise<SourceFile[]> {
    return getOrCreate(this.families, family, async () => {
      const { languages } = this.index;
      const fits = (language: Language | undefined) =>
        language !== undefined && (family ?? language.family) === language.family;
      const { snapshot } = this;
      const { buffers } = snapshot.workspace;
      const all = await snapshot.list();
      const { named, bare } = getOrCreate(
        getOrCreate(pathsByFamily, all, () => new Map<string | undefined, Paths>()),
        family,
        () => ({
          named: all.filter((path) => fits(languages.ofPath(path))),
          bare: all.filter((path) => extensionOf(path) === '' && !fits(languages.ofPath(path))),
        }),
      );
      const others = [
        ...bare.filter((path) => snapshot.isScript(path)),
        ...buffers.paths().filter((path) => isListed(all, path) && !isListed(named, path)),
      ];
      const paths = others.length > 0 ? [...new Set([...named, ...others])].sort() : named;
      const sources = await snapshot.read(paths, (source) => fits(languages.of(source)));
      this.index.prefetch(sources);
      return sources;
    });
  }

  async inFolder(family: string, folder: string): Promise<SourceFile[]> {
    const sources = await this.sources(family);
    const byFolder = await getOrCreate(this.folders, family, async () => {
      const grouped = groupBy(sources, (source) => dirname(source.path));
      const linked = await this.snapshot.linkedPaths();
      const byPath = new Map(linked.size > 0 ? sources.map((source) => [source.path, source]) : []);
      for (const [link, real] of linked) {
        const [source, siblings] = [byPath.get(real), getOrCreate(grouped, dirname(link), () => [])];
        if (source && !siblings.includes(source)) siblings.push(source);
      }
      return grouped;
    });
    return byFolder.get(folder) ?? [];
  }

  async parseMatching(family: string | undefined, test: (source: SourceFile) => boolean): Promise<ParsedFile[]> {
    return this.parseAll(await this.snapshot.select(await this.sources(family), test));
  }

  /** The parsed files in which all of these words occur. */
  containing(family: string | undefined, ...words: string[]): Promise<ParsedFile[]> {
    return getOrCreate(this.searches, [family, ...words].join(' '), () =>
      this.withWords(family, words).then((sources) => this.parseAll(sources)),
    );
  }

  containingInFolder(family: string, folder: string, ...words: string[]): Promise<ParsedFile[]> {
    return getOrCreate(this.searches, [family, folder, ...words].join('\0'), async () => {
      const sources = await this.inFolder(family, folder);
      return this.parseAll(
        await this.snapshot.select(sources, ({ text }) => words.every((word) => hasWord(text, word))),
      );
    });
  }

  /** Filters the cached result for all but the last word, so that searches with the same first words share work. */
  private withWords(family: string | undefined, words: readonly string[]): Promise<SourceFile[]> {
    const last = words.at(-1);
    if (last === undefined) return this.sources(family);
    return getOrCreate(this.wordSearches, [family, ...words].join(' '), async () =>
      this.snapshot.select(await this.withWords(family, words.slice(0, -1)), this.index.wordFilter(last)),
    );
  }
}
