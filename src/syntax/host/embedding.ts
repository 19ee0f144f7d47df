import { lastAtMost } from '../../base/collections.js';
import type { Extent } from '../../workspace/text/source-file.js';
import { regionKinds, type Region, type Spelling } from '../facts.js';

/** A part of the guest's text, which starts at `at` there. One that lsap has written itself is empty in the file. */
interface Piece extends Extent {
  at: number;
}

const CODE = regionKinds.length;
const atOf = ({ at }: Piece) => at;

/**
 * The code of a host file as one text in the guest's language, with the way back to the file's offsets. Its parts keep
 * their order. Whatever is neither copied nor marked counts as unread, so a gap in the rules can only add doubts.
 */
export class Embedding {
  text = '';
  readonly scripts: Extent[] = [];
  /** The parts that are meant as code, and are none. */
  readonly rejected: Extent[] = [];
  /** Code that does not see the file's top level. */
  readonly isolated: Extent[] = [];
  /** Code whose exports are reached by name, and names that are. */
  readonly exposed: Extent[] = [];
  /** By their start: the names that a rename cannot simply replace, and those that call a component. */
  readonly spellings = new Map<number, Spelling>();
  readonly tags = new Set<number>();
  isModule = false;
  /** Any top-level name may also be that of a file which this one runs. */
  importsAnything = false;
  private readonly pieces: Piece[] = [];
  private readonly kinds: Uint8Array;

  /** Without `isValid`, all code is taken to be valid. */
  constructor(
    readonly source: string,
    private readonly isValid?: (code: string) => boolean,
  ) {
    this.kinds = new Uint8Array(source.length).fill(regionKinds.indexOf('unread'));
  }

  /** Any other `text` must be as long as the file's. */
  copy({ start, end }: Extent, text = this.source.slice(start, end)): void {
    if (start < this.position) throw new Error('a rule of host.json copies its groups out of order');
    if (start === end) return;
    this.pieces.push({ at: this.text.length, start, end });
    this.text += text;
    this.kinds.fill(CODE, start, end);
  }

  /** Adds code that the file does not have, as if it stood at `offset` or else right after the last part. */
  write(code: string, offset = 0): void {
    if (code === '') return;
    const start = Math.max(offset, this.position);
    this.pieces.push({ at: this.text.length, start, end: start });
    this.text += code;
  }

  mark({ start, end }: Extent, kind: Region['is']): void {
    this.kinds.fill(regionKinds.indexOf(kind), start, end);
  }

  /** Keeps what `add` adds if that is valid code with `suffix` after it. Otherwise the extent is unread. */
  attempt(extent: Extent, add: () => void, suffix = ''): boolean {
    const [length, count] = [this.text.length, this.pieces.length];
    add();
    if (this.isValid?.(this.text.slice(length) + suffix) !== false) return true;
    this.text = this.text.slice(0, length);
    this.pieces.length = count;
    this.mark(extent, 'unread');
    this.rejected.push({ start: extent.start, end: extent.end });
    return false;
  }

  /** The file's offset for one at which a node of the guest's text starts. */
  startOf(offset: number): number {
    return this.offsetIn(this.pieceAt(offset), offset);
  }

  endOf(offset: number): number {
    return this.offsetIn(this.pieceAt(Math.max(0, offset - 1)), offset);
  }

  extentOf({ start, end }: Extent): Extent {
    const from = this.startOf(start);
    return { start: from, end: Math.max(from, this.endOf(end)) };
  }

  /** Whether the file has the guest's text at this offset. */
  isCopied(offset: number): boolean {
    const piece = this.pieceAt(offset);
    return piece !== undefined && piece.end > piece.start;
  }

  /** The guest's offset for one in the file, or for the end of the code before it. */
  offsetOf(offset: number): number {
    const piece = this.pieces[lastAtMost(this.pieces, offset, ({ start }) => start)];
    return piece ? piece.at + Math.min(offset, piece.end) - piece.start : 0;
  }

  regions(): Region[] {
    const { kinds } = this;
    const regions: Region[] = [];
    for (let [start, end] = [0, 1]; start < kinds.length; start = end++) {
      while (end < kinds.length && kinds[end] === kinds[start]) end++;
      const is = regionKinds[kinds[start] ?? CODE];
      if (is) regions.push({ start, end, is });
    }
    return regions;
  }

  private get position(): number {
    return this.pieces.at(-1)?.end ?? 0;
  }

  private pieceAt(offset: number): Piece | undefined {
    return this.pieces[lastAtMost(this.pieces, offset, atOf)];
  }

  private offsetIn(piece: Piece | undefined, offset: number): number {
    return piece ? Math.min(piece.end, piece.start + offset - piece.at) : 0;
  }
}
