import { lastAtMost } from '../../base/collections.js';
import { contains, startOf, type Extent, type SourceFile } from '../../workspace/text/source-file.js';
import { wholeWordOffsets } from '../../workspace/text/words.js';
import type { Declaration, Name, Region } from '../facts.js';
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

  /** In a file of a host format: what lies at the offset, unless it is code whose names tell all. */
  regionAt(offset: number): Region | undefined {
    const regions = this.language.host && this.facts.hosted?.regions;
    const region = regions?.[lastAtMost(regions, offset, startOf)];
    return region && contains(region, offset) ? region : undefined;
  }

  /** Stands in for what a word may be in the parts of a host format that are not read: a read and a write. */
  unreadNames(text: string): Name[] {
    if (!this.language.host) return [];
    const offsets = [...wholeWordOffsets(this.source.text, text)].filter((at) => this.regionAt(at)?.is === 'unread');
    const [start] = offsets;
    const name = start === undefined ? undefined : { start, end: start, text, scope: this.facts.top };
    return name ? (['read', 'write'] as const).map((role) => ({ ...name, role })) : [];
  }

  /** Whether a name in a template is a member of the class that owns the template. */
  isOfOwner({ receiver, start }: Name): boolean {
    return receiver === null && this.language.host?.ownedBy !== undefined && this.regionAt(start)?.is === 'unread';
  }

  isInTemplate(offset: number): boolean {
    return this.language.host !== undefined && !this.facts.hosted?.scripts.some((one) => contains(one, offset));
  }

  /** A name in quotes lists the symbol for export, and gives no value. The quotes of an attribute are no string's. */
  isListing({ start, receiver }: Name): boolean {
    return receiver === undefined && /["']/.test(this.source.text[start - 1] ?? '') && !this.isInTemplate(start);
  }

  /** Whether the offset lies inside a comment or a string, past its opening character, or in a host format's text. */
  isInProse(offset: number): boolean {
    if (this.nameAt(offset)) return false;
    if (this.regionAt(offset)?.is === 'text') return true;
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

/** The default export of a component's file, which has no name in the text. */
export const isComponent = ({ declaration: { name } }: Declared) => name.spelling !== undefined && name.end === 0;

export const declaredKey = ({ file, declaration }: Declared) => `${file.path}:${declaration.name.start}`;
