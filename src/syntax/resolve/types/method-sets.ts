import { getOrCreate, uniqueBy } from '../../../base/collections.js';
import { isType } from '../../../protocol/kinds.js';
import type { Extent } from '../../../workspace/text/source-file.js';
import { allSupertypes, isAlias } from './inheritance.js';
import { declarationsOf, isAmong, LookupPath, type Meaning } from '../meaning.js';
import { declaredKey, type Declared, type ParsedFile } from '../../parse/parsed-file.js';
import type { Resolver } from '../resolver.js';

export type Verdict = 'no' | 'maybe' | 'yes';

const weakest = (verdicts: readonly Verdict[]) =>
  (['no', 'maybe'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'yes';
export const isInterface = ({ declaration }: Declared) => declaration.kind === 'interface';

/** Compares the methods of a type with those that an interface asks for, by their names and written types. */
export class MethodSets {
  private readonly required = new Map<string, Promise<{ methods: Declared[]; isComplete: boolean }>>();

  constructor(private readonly resolver: Resolver) {}

  async satisfies(type: Declared, wanted: Declared): Promise<Verdict> {
    // Between interfaces only embedding counts, or two with the same methods would each be the other's supertype.
    if (isInterface(type)) return 'no';
    const { methods, isComplete } = await this.methodsOf(wanted);
    const verdicts: Verdict[] = [isComplete ? 'yes' : 'maybe'];
    let hasOne = false;
    for (const method of methods) {
      const { text } = method.declaration.name;
      const found = await this.resolver.members.of({ is: 'declared', all: [type] }, text, type.file, new LookupPath());
      const [own] = declarationsOf(found);
      // What it embeds from a library may have the method.
      const verdict = own ? await this.compare(own, method) : found ? 'maybe' : 'no';
      if (verdict === 'no') return 'no';
      verdicts.push(verdict);
      hasOne ||= own !== undefined;
    }
    return hasOne ? weakest(verdicts) : 'no';
  }

  /** Its own methods and those that it embeds; not complete if it embeds a library's interface. */
  methodsOf(wanted: Declared) {
    return getOrCreate(this.required, declaredKey(wanted), async () => {
      const bases = (await allSupertypes(this.resolver, wanted)).map(({ meaning }) => meaning);
      const all = uniqueBy([wanted, ...bases.flatMap(declarationsOf)], declaredKey);
      const isComplete = bases.every(({ is }) => is === 'declared');
      const methods = all.flatMap(({ file, declaration: container }) =>
        file
          .declaredIn(container)
          .filter(({ scope, kind }) => scope === container.body && kind === 'method')
          .map((declaration) => ({ file, declaration })),
      );
      return { methods, isComplete };
    });
  }

  private async compare(own: Declared, wanted: Declared): Promise<Verdict> {
    const [a, b] = [own.declaration, wanted.declaration];
    if (!a.shape || !b.shape) return a.kind === 'method' ? 'maybe' : 'no';
    // A type that is written out, such as a function's, is listed with its parts.
    const outermost = (types: Extent[]) =>
      types.filter((type) => !types.some((other) => other.start < type.start && type.end <= other.end));
    const verdicts: Verdict[] = [(a.arity?.[1] === Infinity) === (b.arity?.[1] === Infinity) ? 'yes' : 'no'];
    for (const part of ['takes', 'gives'] as const) {
      const [mine, theirs] = [outermost(a.shape[part]), outermost(b.shape[part])];
      if (mine.length !== theirs.length) return 'no';
      for (const [index, type] of mine.entries())
        verdicts.push(await this.compareTypes(own.file, type, wanted.file, theirs[index] ?? type));
    }
    return weakest(verdicts);
  }

  private async compareTypes(fileA: ParsedFile, a: Extent, fileB: ParsedFile, b: Extent): Promise<Verdict> {
    const [mine, theirs] = await Promise.all([this.spelling(fileA, a), this.spelling(fileB, b)]);
    const isSame = (meaning: Meaning, index: number) => {
      const other = theirs.meanings[index];
      const [one] = declarationsOf(meaning);
      return one && other ? isAmong(one, other) : other?.is !== 'declared';
    };
    if (mine.text === theirs.text && mine.meanings.every(isSame)) return 'yes';
    return mine.hasOtherSpellings || theirs.hasOtherSpellings ? 'maybe' : 'no';
  }

  /** A written type without its qualifiers, and what its names mean. */
  private async spelling(file: ParsedFile, type: Extent) {
    const written = file.source.text.slice(type.start, type.end);
    const names = file.namesIn(type).filter(({ end }) => file.source.text[end] !== '.');
    const meanings = await Promise.all(names.map((name) => this.resolver.meaningOf(file, name)));
    const standsForAnother = ({ declaration }: Declared) => !isType(declaration.kind) || isAlias(declaration);
    return {
      text: written.replace(/\w+\.|\s/g, ''),
      meanings,
      hasOtherSpellings: /[({]/.test(written) || meanings.flatMap(declarationsOf).some(standsForAnother),
    };
  }
}
