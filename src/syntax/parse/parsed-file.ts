import { lastAtMost } from '../../base/collections.js';
import { contains, startOf, type Extent, type SourceFile } from '../../workspace/text/source-file.js';
import type { Declaration, Name } from '../facts.js';
import type { Language } from '../language/language.js';
import { PackedFacts } from './packed-facts.js';
import type { Packed } from './stream.js';

/** Most callees stand this near to their arguments, and finding them there spares unpacking every name. */
const NEAR_CHARACTERS = 400;

/** A file with its facts, and ways to look them up. */
export class ParsedFile {
  readonly facts: PackedFacts;
  private byArgument: Map<number, Name> | undefined;

  constructor(
    readonly source: SourceFile,
    readonly language: Language,
    packed: Packed,
  ) {
    this.facts = new PackedFacts(packed, source.text);
  }

  get path(): string {
    return this.source.path;
  }

  named(text: string): Name[] {
    return this.facts.named(text);
  }

  declared(text: string): Declaration[] {
    return this.facts.declared(text);
  }

  /** The name that holds the offset or ends at it. */
  nameAt(offset: number): Name | undefined {
    const name = this.facts.nameFrom(offset);
    return name && offset <= name.end ? name : undefined;
  }

  namesIn({ start, end }: Extent): Name[] {
    return this.facts.namesBetween(start, end);
  }

  /** The declarations whose names lie in an extent, in the order of the text. */
  declaredIn(extent: Extent): Declaration[] {
    return this.namesIn(extent).flatMap(({ binds }) => (binds?.is === 'declaration' ? [binds] : []));
  }

  /** The callee of the call that has an argument starting at this offset. */
  calleeTaking(offset: number): Name | undefined {
    const takes = ({ call }: Name) => call?.arguments?.includes(offset);
    const near = this.byArgument
      ? undefined
      : this.facts.namesBetween(offset - NEAR_CHARACTERS, offset).findLast(takes);
    if (near) return near;
    this.byArgument ??= new Map(
      this.facts.names.flatMap((name) => name.call?.arguments?.map((start) => [start, name] as const) ?? []),
    );
    return this.byArgument.get(offset);
  }

  /** Whether the offset lies inside a comment or a string, past its opening character. */
  isInProse(offset: number): boolean {
    if (this.nameAt(offset)) return false;
    return [this.facts.comments, this.facts.strings].some((extents) => {
      const extent = extents[lastAtMost(extents, offset - 1, startOf)];
      return extent !== undefined && contains(extent, offset);
    });
  }
}

/** A declaration with the file that it is in. */
export interface Declared {
  file: ParsedFile;
  declaration: Declaration;
}

export const declaredKey = ({ file, declaration }: Declared) => `${file.path}:${declaration.name.start}`;
