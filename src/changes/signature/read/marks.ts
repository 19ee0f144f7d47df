import type { Analysis } from '../../../analysis/core/analysis.js';
import { getOrCreate } from '../../../base/collections.js';
import { Failure, messageOf } from '../../../base/errors.js';
import type { ParsedFile } from '../../../syntax/parse/parsed-file.js';
import { contains, startingIn, type Extent, type SourceFile } from '../../../workspace/text/source-file.js';
import { rulesOf, type SignatureRules } from './rules.js';

type Match = Partial<Record<string, Extent>>;

/** A parameter or an argument, without the comments around it. */
export interface Item extends Extent {
  /** Its parts, by the names of their captures. */
  parts: Match;
}

/** A list of parameters or arguments, with its parentheses. */
export interface List extends Extent {
  items: Item[];
  commas: number[];
  /** It is a single item that has no parentheses of its own, as in `x => x`. */
  isBare: boolean;
}

/** One written list of parameters. A function with overloads has several. */
export interface Signature extends Extent {
  marks: Marks;
  /** In `exports.a = function b() {}`, both names lead to it. */
  names: Extent[];
  list: List;
  body?: Extent;
}

/** What a language's signature queries find in one file. */
export class Marks {
  private readonly byCapture = new Map<string, Match[]>();
  private readonly listMatches = new Map<number, Match[]>();
  private readonly listEnds = new Map<number, number>();
  private readonly lists = new Map<number, List>();
  private readonly signatures = new Map<number, Signature>();
  private functions: Match[] | undefined;

  constructor(
    readonly file: ParsedFile,
    readonly rules: SignatureRules,
    found: readonly Match[],
  ) {
    for (const match of found) {
      const list = match.list ?? match['list.bare'];
      if (list) {
        getOrCreate(this.listMatches, list.start, () => []).push(match);
        this.listEnds.set(list.end, list.start);
      } else for (const name of Object.keys(match)) getOrCreate(this.byCapture, name, () => []).push(match);
    }
  }

  get source(): SourceFile {
    return this.file.source;
  }

  text({ start, end }: Extent): string {
    return this.source.text.slice(start, end);
  }

  matching(capture: string): Match[] {
    return this.byCapture.get(capture) ?? [];
  }

  all(capture: string): Extent[] {
    return this.matching(capture).flatMap((match) => match[capture] ?? []);
  }

  listEndingAt(end: number): List | undefined {
    const start = this.listEnds.get(end);
    return start === undefined ? undefined : this.listAt(start);
  }

  listAt(start: number): List | undefined {
    const found = this.listMatches.get(start);
    return found && getOrCreate(this.lists, start, () => this.listOf(found));
  }

  /** The signatures that have this name. */
  signaturesAt(nameStart: number): Signature[] {
    const all = this.namedFunctions();
    return all.flatMap(({ name, parameters, body, function: whole }) => {
      const list = name?.start === nameStart && parameters ? this.listAt(parameters.start) : undefined;
      if (!list || !whole) return [];
      const names = all.flatMap((other) => (other.parameters?.start === list.start ? (other.name ?? []) : []));
      return [getOrCreate(this.signatures, list.start, () => ({ ...whole, marks: this, names, list, body }))];
    });
  }

  /** A function is here once for each name: its own, and those of what it is the value of. */
  private namedFunctions(): Match[] {
    if (this.functions) return this.functions;
    const own = this.matching('function');
    const byExtent = new Map(own.map((match) => [`${match.function?.start} ${match.function?.end}`, match]));
    const values = this.matching('named').flatMap(({ name, named }) => {
      const value = byExtent.get(`${named?.start} ${named?.end}`);
      return value ? [{ ...value, name }] : [];
    });
    return (this.functions = [...values, ...own]);
  }

  private listOf(found: readonly Match[]): List {
    const bare = found[0]?.['list.bare'];
    const { start = 0, end = 0 } = bare ?? found[0]?.list ?? {};
    const commas = [...new Set(found.flatMap(({ comma }) => (comma ? [comma.start] : [])))].sort((a, b) => a - b);
    const edges = bare ? [start - 1, end] : [start, ...commas, end - 1];
    const items = edges
      .slice(1)
      .map((edge, index): Item => ({ ...this.trimmed((edges[index] ?? 0) + 1, edge), parts: {} }))
      .filter((item) => item.end > item.start);
    for (const match of found) {
      // A type may be written once for several names, and so lie outside the item.
      const anchor = match.name ?? Object.entries(match).find(([name]) => name !== 'list')?.[1];
      const item = anchor && items.find((one) => contains(one, anchor.start));
      if (item) Object.assign(item.parts, match);
    }
    return { start, end, items, commas, isBare: bare !== undefined };
  }

  /** The stretch without the white space and the comments at its ends. */
  private trimmed(start: number, end: number): Extent {
    const text = this.text({ start, end });
    const inner = { start: end - text.trimStart().length, end: start + text.trimEnd().length };
    if (inner.start >= inner.end) return { start, end: start };
    const comments = startingIn(this.file.facts.comments, inner.start, inner.end);
    const [first, last] = [comments[0], comments.at(-1)];
    if (first?.start === inner.start) return this.trimmed(Math.min(first.end, inner.end), inner.end);
    return last && last.end >= inner.end ? this.trimmed(inner.start, last.start) : inner;
  }
}

/** Undefined if the file's language has no rules for signatures. */
export function marksOf(analysis: Analysis, file: ParsedFile): Promise<Marks | undefined> {
  return analysis.once('signature marks', file, async () => {
    const { language, source } = file;
    const rules = rulesOf(language);
    if (!rules) return undefined;
    const job = { want: 'matches', language, text: source.text, queryFiles: rules.queries } as const;
    const found = await analysis.resources.index.pool.run(job).catch((error: unknown) => {
      throw new Failure('unsupported', `The calls in ${analysis.display(source)} cannot be read: ${messageOf(error)}.`);
    });
    return new Marks(file, rules, found);
  });
}
