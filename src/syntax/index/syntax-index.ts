import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { pacer } from '../../base/async.js';
import { getOrCreate } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Language } from '../language/language.js';
import { isMinified, type Languages } from '../language/languages.js';
import type { Packed } from '../parse/stream.js';
import { ParsePool } from '../parse/parse-pool.js';
import { ParsedFile } from '../parse/parsed-file.js';
import { ReadAhead } from './read-ahead.js';

interface Entry {
  text: string;
  language: Language;
  /** The packed facts, or the reason why parsing failed. */
  packed: Promise<Packed | string>;
}

/** Packed facts take about the memory of their text, and unpacked ones twenty times that. */
const PACKED_CHARACTERS = 96 * 1024 * 1024;
const UNPACKED_CHARACTERS = 8 * 1024 * 1024;
const CACHED_WORDS = 64;

const sizeOf = ({ text }: { text: string }) => text.length + 200;

/** Parses files on demand, and remembers each result for as long as the file's content stays the same. */
export class SyntaxIndex {
  readonly pool = new ParsePool();
  private readonly entries = new LRUCache<string, Entry>({ maxSize: PACKED_CHARACTERS, sizeCalculation: sizeOf });
  private readonly unpacked = new LRUCache<string, ParsedFile>({
    maxSize: UNPACKED_CHARACTERS,
    sizeCalculation: ({ source }) => sizeOf(source),
  });
  readonly readAhead = new ReadAhead(async (source) => {
    const language = this.languages.of(source);
    if (language && !this.entries.has(source.path)) await this.packed(source, language);
  });
  private readonly oneAtATime = pLimit(1);
  private readonly pace = pacer();
  private readonly wordMatches = new LRUCache<string, WeakMap<SourceFile, boolean>>({ max: CACHED_WORDS });

  constructor(readonly languages: Languages) {}

  get parsedFiles(): number {
    return this.entries.size;
  }

  /** Queues files that are likely to be needed next for parsing in the background. */
  prefetch(sources: readonly SourceFile[]): void {
    this.readAhead.add(
      sources,
      (source) => !this.entries.has(source.path) && !isMinified(source, this.languages.of(source)),
    );
  }

  /** Tests files for a whole word. After an edit, only the edited file is searched again. */
  wordFilter(word: string): (source: SourceFile) => boolean {
    const known = getOrCreate<string, WeakMap<SourceFile, boolean>>(this.wordMatches, word, () => new WeakMap());
    return (source) => getOrCreate(known, source, () => hasWord(source.text, word));
  }

  parse(source: SourceFile, language: Language): Promise<ParsedFile | string> {
    return this.visit(source, language, (file) => (this.unpacked.set(source.path, file), file));
  }

  /**
   * Unpacks a file only for `use`. It is neither cached nor held by a promise, so a minor garbage collection frees it.
   */
  async visit<T extends object>(
    source: SourceFile,
    language: Language,
    use: (file: ParsedFile) => T,
  ): Promise<T | string> {
    const ready = this.ready(source, language);
    if (ready) return use(ready);
    const packed = await this.packed(source, language);
    if (typeof packed === 'string') return packed;
    return this.oneAtATime(async () => {
      await this.pace();
      return use(this.ready(source, language) ?? new ParsedFile(source, language, packed));
    });
  }

  private ready(source: SourceFile, language: Language): ParsedFile | undefined {
    const file = this.unpacked.get(source.path);
    return file?.source === source && file.language === language ? file : undefined;
  }

  private packed({ path, text }: SourceFile, language: Language): Entry['packed'] {
    const known = this.entries.get(path);
    if (known?.language === language && known.text === text) return known.packed;
    const packed = this.pool.run({ want: 'facts', language, text }).catch(messageOf);
    this.entries.set(path, { text, language, packed });
    return packed;
  }
}
