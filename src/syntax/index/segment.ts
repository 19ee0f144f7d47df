import { randomBytes } from 'node:crypto';
import type fs from 'node:fs';
import { getOrCreate } from '../../base/collections.js';
import type { Store } from '../../workspace/cache/store.js';

// A segment lists the files that hold each word, for one set of files as they were at one time. It is never changed.
// Only ASCII letters, digits and `_` make up its words, which can only make a list longer than it need be.

const WORDS = /\w+/g;
const NUMBER = /^\d+$/;
const CHARACTERS_PER_BLOCK = 256 * 1024;
/** A segment is held in memory while it is written, so it ends after this much text. */
const MOST_BLOCKS = 128;

/** What a search needs of a file. Each lookup may give more files than that, and never fewer. */
export type Need =
  | { words: readonly string[] }
  /** Any of these texts, even inside a word. */
  | { parts: readonly string[] }
  /** A quote or another separator, and then this text. */
  | { prefix: string }
  /** A symbol of this name in its outline. */
  | { declares: string }
  /** A symbol whose name passes the test. Every such name must have the letters and digits of `like`, in their order. */
  | { like: string; test: (name: string) => boolean };

type DeclarationNeed = Extract<Need, { declares: string } | { like: string }>;

/** The two kinds of block. Each line of a block is a word or a declared name, a tab, and a list of files. */
const KINDS = ['words', 'declared'] as const;
type Kind = (typeof KINDS)[number];

interface Head {
  paths: string[];
  blocks: number;
  /** The files whose words are not listed, and those whose declarations are not. */
  unread: number[];
  unparsed: number[];
}

const wordsOf = (text: string) => (text.match(WORDS) ?? []).filter((word) => !NUMBER.test(word));
/** Words with the same start share a block, so that a prefix leads to one. */
const blockOf = (word: string, blocks: number) =>
  ((word.charCodeAt(0) || 0) * 131 + (word.charCodeAt(1) || 0)) % blocks;

/** Ascending numbers as their differences. The digits are no word's characters, so no search for one finds them. */
const DIGITS = '!"#$%&\'()*+,-./:;<=>?@[\\]^`{|}~ ';
function encodeList(ids: readonly number[]): string {
  let [text, previous] = ['', 0];
  for (const id of ids) {
    let rest = id - previous;
    for (; rest > 15; rest >>>= 4) text += DIGITS.charAt(16 + (rest & 15));
    text += DIGITS.charAt(rest);
    previous = id;
  }
  return text;
}

function decodeList(text: string): number[] {
  const ids: number[] = [];
  let [id, shift] = [0, 0];
  for (const character of text) {
    const digit = DIGITS.indexOf(character);
    id += (digit & 15) << shift;
    if (digit > 15) shift += 4;
    else shift = (ids.push(id), 0);
  }
  return ids;
}

export class SegmentWriter {
  private characters = 0;
  private readonly head: Head = { paths: [], blocks: 1, unread: [], unparsed: [] };
  private readonly stamps: number[] = [];
  private readonly lists = { words: new Map<string, number[]>(), declared: new Map<string, number[]>() };

  get size(): number {
    return this.head.paths.length;
  }

  get isFull(): boolean {
    return this.characters >= MOST_BLOCKS * CHARACTERS_PER_BLOCK;
  }

  /** Without `text`, or without the `declared` names, every search for those gets the file. */
  add(path: string, stat: fs.Stats, text: string | undefined, declared: readonly string[] | undefined): void {
    const id = this.head.paths.push(path) - 1;
    this.stamps.push(stat.ino, stat.size, stat.mtimeMs, stat.ctimeMs);
    const list = (lists: Map<string, number[]>, words: readonly string[]) => {
      for (const word of words) {
        const ids = lists.get(word);
        if (!ids) lists.set(word, [id]);
        else if (ids[ids.length - 1] !== id) ids.push(id);
      }
    };
    if (text === undefined) this.head.unread.push(id);
    else list(this.lists.words, text.match(WORDS) ?? []);
    if (declared && !declared.some((name) => /[\t\n]|\p{Cs}/u.test(name))) list(this.lists.declared, declared);
    else this.head.unparsed.push(id);
    this.characters += text?.length ?? 0;
  }

  /** Resolves to the segment's id. */
  async write(store: Store, pace: () => Promise<void> | undefined): Promise<string> {
    const id = `segment/${randomBytes(9).toString('base64url')}`;
    const blocks = Math.ceil((this.characters + 1) / CHARACTERS_PER_BLOCK);
    for (const kind of KINDS) {
      const lines = Array.from({ length: blocks }, () => ['']);
      for (const [word, ids] of this.lists[kind]) {
        if (kind === 'declared' || !NUMBER.test(word))
          lines[blockOf(word, blocks)]?.push(`${word}\t${encodeList(ids)}`);
        const pause = pace();
        if (pause) await pause;
      }
      for (const [block, some] of lines.entries()) {
        store.putText(`${id}/${kind}/${block}`, `${some.join('\n')}\n`);
        await pace();
      }
    }
    store.put(`${id}/stamps`, new Uint8Array(Float64Array.from(this.stamps).buffer));
    store.putJson(id, { ...this.head, blocks });
    return id;
  }
}

export class Segment {
  /** A part has been evicted or damaged, so the segment must be written again. */
  isBroken = false;
  private readonly parts = new Map<string, string>();

  private constructor(
    readonly id: string,
    private readonly store: Store,
    private readonly head: Head,
    private readonly stamps: Float64Array,
  ) {}

  static load(store: Store, id: string): Segment | undefined {
    const [head, stamps] = [store.getJson<Head>(id), store.get(`${id}/stamps`)];
    if (!head || !stamps) return undefined;
    return new Segment(id, store, head, new Float64Array(new Uint8Array(stamps).buffer));
  }

  get paths(): readonly string[] {
    return this.head.paths;
  }

  get unparsed(): readonly number[] {
    return this.head.unparsed;
  }

  get isFull(): boolean {
    return this.head.blocks >= MOST_BLOCKS;
  }

  isCurrent(file: number, stat: fs.Stats | undefined): boolean {
    const [stamps, at] = [this.stamps, file * 4];
    if (!stat || stamps[at] !== stat.ino || stamps[at + 1] !== stat.size) return false;
    return stamps[at + 2] === stat.mtimeMs && stamps[at + 3] === stat.ctimeMs;
  }

  listsWordsOf(file: number): boolean {
    return !this.isBroken && !this.head.unread.includes(file);
  }

  /** The numbers of the files that may meet a need. */
  find(need: Need): Iterable<number> {
    const { unread, unparsed, paths } = this.head;
    const [found, unknown] =
      'declares' in need || 'like' in need ? [this.declaring(need), unparsed] : [this.holding(need), unread];
    return found && !this.isBroken ? [...found, ...unknown] : paths.keys();
  }

  /** The files that passed an earlier scan of this name. */
  scanned(name: string): number[] | undefined {
    const list = this.store.getText(`${this.id}/scan/${name}`);
    return list === undefined ? undefined : decodeList(list.slice(1));
  }

  recordScan(name: string, files: readonly number[]): void {
    // SQLite's drivers disagree about an empty value, so each starts with a line break.
    this.store.putText(`${this.id}/scan/${name}`, `\n${encodeList(files)}`);
  }

  /** Results of scans stay until they are evicted. */
  remove(): void {
    this.store.put(this.id, undefined);
    for (const part of ['stamps', ...KINDS.flatMap((kind) => this.blocks.map((block) => `${kind}/${block}`))])
      this.store.put(`${this.id}/${part}`, undefined);
  }

  /** Undefined if the need has no word to go by. */
  private holding(need: Exclude<Need, DeclarationNeed>): number[] | undefined {
    if ('words' in need) {
      const [first, ...others] = need.words.flatMap(wordsOf).map((word) => this.lookUp('words', word, '\t'));
      const sets = others.map((ids) => new Set(ids));
      return first?.filter((id) => sets.every((ids) => ids.has(id)));
    }
    if ('prefix' in need) {
      const word = /^\w{2,}/.exec(need.prefix)?.[0];
      return word === undefined || NUMBER.test(word) ? undefined : this.lookUp('words', word, '');
    }
    const longest = need.parts.map((part) => wordsOf(part).sort((a, b) => b.length - a.length)[0]);
    if (!longest.every((word) => word !== undefined)) return undefined;
    return this.blocks.flatMap((block) => longest.flatMap((word) => listsWith(this.block('words', block), word)));
  }

  private declaring(need: DeclarationNeed): number[] {
    if ('declares' in need) return /[\t\n]/.test(need.declares) ? [] : this.lookUp('declared', need.declares, '\t');
    // The two signs are the only others whose lower case has an ASCII letter.
    const letters = (need.like.match(/[a-z\d]/gi) ?? []).map((letter) => `${letter}\u0130\u212a`);
    const line = new RegExp(`\\n(${letters.map((one) => `[^\\t${one}]*[${one}]`).join('')}[^\\t]*)\\t(.*)`, 'gi');
    return this.blocks
      .flatMap((block) => [...this.block('declared', block).matchAll(line)])
      .flatMap(([, name = '', list = '']) => (need.test(name) ? decodeList(list) : []));
  }

  private lookUp(kind: Kind, start: string, end: string): number[] {
    return listsWith(this.block(kind, blockOf(start, this.head.blocks)), `\n${start}${end}`);
  }

  private get blocks(): number[] {
    return [...Array(this.head.blocks).keys()];
  }

  private block(kind: Kind, block: number): string {
    return getOrCreate(this.parts, `${kind}/${block}`, () => {
      const text = this.store.getText(`${this.id}/${kind}/${block}`);
      this.isBroken ||= text === undefined;
      return text ?? '';
    });
  }
}

/** The files of all the lines of a block that hold `needle`. */
function listsWith(block: string, needle: string): number[] {
  const lists: number[][] = [];
  for (let at = block.indexOf(needle); at >= 0; at = block.indexOf(needle, at)) {
    const start = block.indexOf('\t', at) + 1;
    lists.push(decodeList(block.slice(start, (at = block.indexOf('\n', start)))));
  }
  return lists.length === 1 && lists[0] ? lists[0] : lists.flat();
}
