import { groupBy, lastAtMost } from '../../base/collections.js';
import { contains, startingIn, startOf, type Extent, type SourceFile } from '../../workspace/text/source-file.js';
import type { Declaration, Facts, Name } from '../facts.js';
import type { Language } from '../language/language.js';

/** A file with its facts, and ways to look them up. */
export class ParsedFile {
  private byText: Map<string, Name[]> | undefined;
  private byArgument: Map<number, Name> | undefined;
  private declaredByText: Map<string, Declaration[]> | undefined;

  constructor(
    readonly source: SourceFile,
    readonly language: Language,
    readonly facts: Facts,
  ) {}

  get path(): string {
    return this.source.path;
  }

  named(text: string): Name[] {
    return (this.byText ??= groupBy(this.facts.names, (name) => name.text)).get(text) ?? [];
  }

  declared(text: string): Declaration[] {
    return (this.declaredByText ??= groupBy(this.facts.declarations, ({ name }) => name.text)).get(text) ?? [];
  }

  /** The name that holds the offset or ends at it. */
  nameAt(offset: number): Name | undefined {
    const name = this.facts.names[lastAtMost(this.facts.names, offset, startOf)];
    return name && offset <= name.end ? name : undefined;
  }

  namesIn({ start, end }: Extent): Name[] {
    return startingIn(this.facts.names, start, end);
  }

  /** The declarations whose names lie in an extent, in the order of the text. */
  declaredIn(extent: Extent): Declaration[] {
    return this.namesIn(extent).flatMap(({ binds }) => (binds?.is === 'declaration' ? [binds] : []));
  }

  /** The callee of the call that has an argument starting at this offset. */
  calleeTaking(offset: number): Name | undefined {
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
