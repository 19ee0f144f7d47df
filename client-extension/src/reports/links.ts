import { escapeRegExp } from '../../../src/workspace/text/words.js';

export interface Place {
  file: string;
  line?: number;
}

export interface Link extends Place {
  start: number;
  end: number;
}

/** Where a line of text stands: in a heading, in a list item that many levels deep, or in a paragraph. */
export type Block = 'heading' | 'paragraph' | { depth: number };

const FILE_KEYS = new Set(['file_path', 'other_files', 'files']);
const NUMBERS = String.raw`\d+(?:, \d+)*`;
/** As in `Cart.total 3, 8 (unsure); checkout 12`. */
const ENTRY = new RegExp(String.raw`(?<=^|; )([^;]+?) (${NUMBERS})(?=(?:, \+\d+)?(?: \([a-z ]+\))*(?:; |$))`, 'dg');
const CALL_SITES = new RegExp(String.raw`\(at (${NUMBERS})`, 'd');

/** Every file that a result names. Only these become links, so text that merely looks like a path never does. */
export function filesOf(value: unknown, isFile = false): string[] {
  if (typeof value === 'string') return isFile ? [value] : [];
  if (Array.isArray(value)) return value.flatMap((item) => filesOf(item, isFile));
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => (key === 'request' ? [] : filesOf(item, FILE_KEYS.has(key))));
}

/**
 * One link for each number of a list such as `3, 8`. The first link begins at `start`, so that it includes its label.
 */
function linksOf(file: string, numbers: string, at: number, start = at): Link[] {
  return Array.from(numbers.matchAll(/\d+(-\d+)?/g), ({ 0: digits, index }) => ({
    file,
    line: parseInt(digits),
    start: index === 0 ? start : at + index,
    end: at + index + digits.length,
  }));
}

/** Finds the links in a report. It must be read in order, since it gives a path once and then only line numbers. */
export class Locations {
  readonly files: ReadonlySet<string>;
  private readonly path: RegExp;
  /** The file that the section is about. */
  private section: string | undefined;
  /** The files of a tree's root, and of the items down to the last one. */
  private branch: (string | undefined)[] = [];
  private previous: string | undefined;

  constructor(files: readonly string[]) {
    this.files = new Set(files);
    const longestFirst = [...this.files].sort((a, b) => b.length - a.length).map(escapeRegExp);
    const lines = String.raw`\d+(?:-\d+)?(?:, \d+(?![\w./]))*`;
    this.path = new RegExp(`(?<=^|[ (])(${longestFirst.join('|') || '(?!)'})(?::(${lines}))?(?=$|[ :,)])`, 'g');
  }

  /** `text` has its code blanked out, except for paths. The links are in order, and do not overlap. */
  linksIn(text: string, block: Block): Link[] {
    const named = [...text.matchAll(this.path)].flatMap(({ 1: file = '', 2: lines, index }): Link[] => {
      if (lines !== undefined) return linksOf(file, lines, index + file.length + 1, index);
      // A symbol may have the same name as a file, so a bare path counts only where reports put paths.
      return index === 0 || block === 'paragraph' ? [{ file, start: index, end: index + file.length }] : [];
    });
    const [first] = named;
    if (block === 'heading') {
      this.section = first?.start === 0 ? first.file : undefined;
      if (first?.line !== undefined) this.branch = [first.file];
    }
    if (typeof block === 'string') return named;
    // The whole item is the link, as a single digit is hard to hit.
    if (this.section !== undefined)
      return /^\d/.test(text) ? [{ file: this.section, line: parseInt(text), start: 0, end: text.length }] : [];
    if (first?.start === 0 && first.line === undefined) return [first, ...this.entries(text, first)];
    return this.treeItem(text, named, block.depth).sort((a, b) => a.start - b.start);
  }

  private entries(text: string, { file, end }: Link): Link[] {
    const from = end + ': '.length;
    return [...text.slice(from).matchAll(ENTRY)].flatMap(({ 2: numbers = '', index, indices }) =>
      linksOf(file, numbers, from + (indices?.[2]?.[0] ?? 0), from + index),
    );
  }

  /** An item without a path is in the file of the line above. A callee's `(at …)` is in the file of its caller. */
  private treeItem(text: string, named: Link[], depth: number): Link[] {
    const bare = named.length === 0 ? new RegExp(`^.*? :(${NUMBERS})`, 'd').exec(text) : null;
    const file = named[0]?.file ?? this.previous;
    const caller = this.branch[depth - 1];
    this.previous = file;
    this.branch[depth] = file;
    const sites = CALL_SITES.exec(text);
    const numbersOf = (match: RegExpExecArray | null, where: string | undefined, before = 0) => {
      const at = match?.indices?.[1]?.[0];
      return at === undefined || where === undefined ? [] : linksOf(where, match?.[1] ?? '', at, at - before);
    };
    return [...named, ...numbersOf(bare, file, ':'.length), ...numbersOf(sites, caller)];
  }
}
