import { getOrCreate } from '../../../base/collections.js';
import type { SourceFile } from '../../../workspace/text/source-file.js';
import { escapeRegExp } from '../../../workspace/text/words.js';
import { ownerOf } from './inheritance.js';
import { isAmong, LookupPath } from '../meaning.js';
import { isInterface, MethodSets, type Verdict } from './method-sets.js';
import { declaredKey, type Declared } from '../../parse/parsed-file.js';
import type { Resolver } from '../resolver.js';

/** A type or interface that fits another by its methods; not `certain` if syntax could not compare them all. */
export interface InterfaceMatch extends Declared {
  certain: boolean;
}

/** Which types satisfy which interfaces, in a language where having the methods is enough. */
export class ImplicitInterfaces {
  private readonly methodSets: MethodSets;
  /** For each file, the names that its text may embed. */
  private readonly embedded = new Map<SourceFile, Set<string | undefined>>();

  constructor(private readonly resolver: Resolver) {
    this.methodSets = new MethodSets(resolver);
  }

  /** The types that have all of an interface's methods. Every type fits an interface with none, so none is listed. */
  async implementers(wanted: Declared): Promise<InterfaceMatch[]> {
    const [first] = (await this.methodSets.methodsOf(wanted)).methods;
    if (!first) return [];
    const { text } = first.declaration.name;
    // A name after a dot is a use.
    const declares = new RegExp(`(?<![.\\w])${escapeRegExp(text)}\\s*\\(`);
    const files = await this.resolver.project.parseMatching(
      wanted.file.language.family,
      (source) => source.text.includes(text) && declares.test(source.text),
      { declares: text },
    );
    const candidates = new Map<string, Declared>();
    for (const method of files.flatMap((file) => file.declared(text).map((declaration) => ({ file, declaration })))) {
      const owner = method.declaration.kind === 'method' && (await ownerOf(this.resolver, method));
      if (owner) candidates.set(declaredKey(owner), owner);
    }
    // A type also has the methods of what it embeds.
    for (const candidate of candidates.values()) {
      for (const embedder of await this.embedders(candidate))
        getOrCreate(candidates, declaredKey(embedder), () => embedder);
    }
    candidates.delete(declaredKey(wanted));
    return this.fitting([...candidates.values()], (type) => this.methodSets.satisfies(type, wanted));
  }

  /** The interfaces whose methods a type has. With a `method`, only those that declare one of that name. */
  async satisfiedBy(type: Declared, method?: string): Promise<InterfaceMatch[]> {
    const { project } = this.resolver;
    const { family, resolution } = type.file.language;
    const pattern = new RegExp(resolution.implicitInterfaces?.declared ?? '', 'mu');
    const candidates =
      method === undefined
        ? (await project.parseAll(await project.matching(family, pattern))).flatMap((file) =>
            file.facts.declarations.map((declaration) => ({ file, declaration })),
          )
        : (await project.declaring(family, method)).flatMap((file) =>
            file.declared(method).flatMap(({ scope: { declaration } }) => (declaration ? [{ file, declaration }] : [])),
          );
    const interfaces = candidates.filter((one) => isInterface(one) && declaredKey(one) !== declaredKey(type));
    return this.fitting(interfaces, (wanted) => this.methodSets.satisfies(type, wanted));
  }

  private async embedders(type: Declared): Promise<Declared[]> {
    const { text } = type.declaration.name;
    const { family, resolution } = type.file.language;
    const pattern = new RegExp(resolution.implicitInterfaces?.embedded ?? '', 'gmu');
    const mayEmbed = (source: SourceFile) =>
      source.text.includes(text) &&
      getOrCreate(
        this.embedded,
        source,
        () => new Set(Array.from(source.text.matchAll(pattern), ([, name]) => name)),
      ).has(text);
    const found: Declared[] = [];
    for (const file of await this.resolver.project.parseMatching(family, mayEmbed, { words: [text] })) {
      for (const declaration of file.facts.declarations) {
        const base = declaration.bases.find((one) => one.type.name.text === text);
        if (base && isAmong(type, await this.resolver.valueOf(file, base.type, new LookupPath())))
          found.push({ file, declaration });
      }
    }
    return found;
  }

  private async fitting(
    candidates: readonly Declared[],
    judge: (one: Declared) => Promise<Verdict>,
  ): Promise<InterfaceMatch[]> {
    const fits: InterfaceMatch[] = [];
    for (const { file, declaration } of candidates) {
      const verdict = await judge({ file, declaration });
      if (verdict !== 'no') fits.push({ file, declaration, certain: verdict === 'yes' });
    }
    return fits;
  }
}
