import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../base/collections.js';
import type { Store } from '../../workspace/cache/store.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Workspace } from '../../workspace/workspace.js';
import type { Language } from '../language/language.js';
import type { Languages } from '../language/languages.js';
import { FlowFile } from '../parse/flow-file.js';
import { ParsePool } from '../parse/parse-pool.js';
import { ParsedFile } from '../parse/parsed-file.js';
import { BackgroundIndexing } from './background.js';
import type { BuildOptions, BuildProgress } from './build.js';
import { FactsCache } from './facts-cache.js';
import { reparser } from './reparse.js';
import { buildHashes, hashOf, versionOf } from './versions.js';
import { WordIndex } from './word-index.js';

/** Facts that are unpacked in full take twenty times the memory of their text. */
const OPEN_CHARACTERS = 8 * 1024 * 1024;
const CACHED_WORDS = 512;

/** What lsap knows of a workspace's syntax between requests: the facts of each file, and the files of each word. */
export class SyntaxIndex {
  readonly pool = new ParsePool();
  readonly facts: FactsCache;
  readonly words: WordIndex;
  readonly background = new BackgroundIndexing((options) => this.build(options));
  private readonly open = new LRUCache<string, ParsedFile>({
    maxSize: OPEN_CHARACTERS,
    sizeCalculation: ({ source }) => source.text.length + 200,
  });
  private readonly wordMatches = new LRUCache<string, WeakMap<SourceFile, boolean>>({ max: CACHED_WORDS });
  private readonly flows = new WeakMap<ParsedFile, Promise<FlowFile | string>>();
  private knownVersion: string | undefined;

  /** `settings` stands for the configuration that bears on the language of a file. */
  constructor(
    readonly workspace: Workspace,
    readonly languages: Languages,
    readonly store: Store,
    private readonly settings: string,
  ) {
    this.facts = new FactsCache(languages, store, this.pool);
    this.words = new WordIndex(store, workspace, () => this.version);
    workspace.listings.watcher.onWrite = reparser(workspace, this.facts);
    // Without a stored index, the first request will need a parser, which can start while it lists the files.
    if (this.words.segments().length === 0) this.pool.prepare();
  }

  /** Differs whenever the same files could be analysed differently. */
  get version(): string {
    return (this.knownVersion ??= hashOf(buildHashes().product, this.settings, ...this.languages.all.map(versionOf)));
  }

  async build(options: BuildOptions): Promise<BuildProgress> {
    const { Build } = await import('./build.js');
    await this.workspace.listings.watcher.sync();
    this.store.refresh();
    const { losses } = this.store;
    const progress = await new Build(this, options).run();
    this.store.flush();
    // Damage that shows late takes the first part of the work with it.
    return this.store.losses === losses ? progress : new Build(this, options).run();
  }

  /** Tests files for a whole word. After an edit, only the edited file is searched again. */
  wordFilter(word: string): (source: SourceFile) => boolean {
    return this.remembered(`word ${word}`, (text) => hasWord(text, word));
  }

  /** The same for a pattern. */
  textFilter(pattern: RegExp): (source: SourceFile) => boolean {
    return this.remembered(`pattern ${String(pattern)}`, (text) => pattern.test(text));
  }

  private remembered(key: string, test: (text: string) => boolean): (source: SourceFile) => boolean {
    const known = getOrCreate<string, WeakMap<SourceFile, boolean>>(this.wordMatches, key, () => new WeakMap());
    return (source) => getOrCreate(known, source, () => test(source.text));
  }

  /** The file with its facts, if that takes no parse. */
  known(source: SourceFile, language: Language): ParsedFile | undefined {
    const file = this.open.get(source.path);
    if (file?.source === source && file.language === language) return file;
    const packed = this.facts.stored(source, language);
    return packed && new ParsedFile(source, language, packed);
  }

  /** Resolves to the reason if parsing fails. */
  async parse(source: SourceFile, language: Language, isSaved: boolean): Promise<ParsedFile | string> {
    const packed = await this.facts.parse(source, language, isSaved);
    return typeof packed === 'string' ? packed : new ParsedFile(source, language, packed);
  }

  /** The flow facts of a file, or the reason why it has none. They live as long as the file stays open. */
  flowOf(file: ParsedFile, isSaved: boolean): Promise<FlowFile | string> {
    return getOrCreate(this.flows, file, async () => {
      const facts = await this.facts.flow(file.source, file.language, isSaved);
      if (typeof facts === 'string') return (this.flows.delete(file), facts);
      return new FlowFile(file, facts);
    });
  }

  /** Keeps a file open for later requests. Those that waited for the same parse all get the first one's objects. */
  keep(file: ParsedFile): ParsedFile {
    const other = this.open.get(file.path);
    if (other?.source === file.source && other.language === file.language) return other;
    this.open.set(file.path, file);
    return file;
  }
}
