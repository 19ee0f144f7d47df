import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../base/collections.js';
import { messageOf } from '../../base/errors.js';
import type { Store } from '../../workspace/cache/store.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import { flowRulesOf } from '../flow/rules.js';
import type { Language } from '../language/language.js';
import type { Languages } from '../language/languages.js';
import { packFlow } from '../parse/packed-flow.js';
import type { ParsePool } from '../parse/parse-pool.js';
import type { Packed } from '../parse/stream.js';
import { contentHash, flowVersionOf, versionOf } from './versions.js';

export const FACTS_PREFIX = 'facts/';

const keyOf = (source: SourceFile, language: Language) =>
  `${FACTS_PREFIX}${versionOf(language)}/${contentHash(source)}`;

/** The packed facts of texts. They are found by content, so all branches, worktrees and copies of a file share them. */
export class FactsCache {
  /** The files whose facts this process has made or found. */
  readonly paths = new Set<string>();
  private readonly parsing = new Map<string, Promise<Packed | string>>();
  /** A failure may be due to this machine or its load, so it is never stored. */
  private readonly failures = new LRUCache<string, string>({ max: 10_000 });

  constructor(
    readonly languages: Languages,
    readonly store: Store,
    private readonly pool: ParsePool,
  ) {}

  stored(source: SourceFile, language: Language): Packed | undefined {
    const packed = this.store.get(keyOf(source, language));
    if (packed) this.paths.add(source.path);
    return packed;
  }

  /** Few requests follow values, so flow facts are made when one first needs them. A failure gives its reason. */
  async flow(source: SourceFile, language: Language, isSaved: boolean): Promise<Packed | string> {
    if (flowRulesOf(language).queries.length === 0) return packFlow({ nodes: [], loops: [], inert: [] });
    const key = `flow/${flowVersionOf(language)}/${contentHash(source)}`;
    const stored = this.store.get(key);
    const packed = stored ?? (await this.pool.run({ want: 'flow', language, text: source.text }).catch(messageOf));
    if (!stored && typeof packed !== 'string') this.store[isSaved ? 'put' : 'remember'](key, packed);
    return packed;
  }

  /** Resolves to the facts, or to the reason why parsing failed. Those of unsaved text never go to the disk. */
  parse(source: SourceFile, language: Language, isSaved: boolean): Promise<Packed | string> {
    const key = keyOf(source, language);
    const failure = this.failures.get(key);
    if (failure !== undefined) return Promise.resolve(failure);
    this.paths.add(source.path);
    return getOrCreate(this.parsing, key, async () => {
      const packed = await this.pool.run({ want: 'facts', language, text: source.text }).catch(messageOf);
      this.parsing.delete(key);
      if (typeof packed === 'string') this.failures.set(key, packed);
      else if (isSaved) this.store.put(key, packed);
      else this.store.remember(key, packed);
      return packed;
    });
  }
}
