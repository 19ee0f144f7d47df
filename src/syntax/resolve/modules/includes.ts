import path from 'node:path';
import { getOrCreate, groupBy, isPresent } from '../../../base/collections.js';
import { isCallable, isType } from '../../../protocol/kinds.js';
import { ancestors, canonical, isWithin } from '../../../workspace/paths.js';
import type { Trait } from '../../facts.js';
import { extensionOf } from '../../language/languages.js';
import { EXTERNAL } from '../meaning.js';
import type { Declared, ParsedFile } from '../../parse/parsed-file.js';
import type { ResolverContext } from '../context.js';
import { haveOneSignature } from '../overloads.js';
import type { ModuleFinder } from './module-files.js';

/** The file beside the including one; else, since the search path is unknown, the nearest whose path ends so. */
export const findIncluded: ModuleFinder = async (files, from, source) => {
  const here = path.dirname(from.path);
  const namesakes = await files.namedOrLinked(path.basename(source));
  const ending = path.sep + path.normalize(source).replace(/^(\.\.[\\/])+/, '');
  const fitting = namesakes.filter((file) => file.endsWith(ending));
  const nearest = [
    namesakes.filter((file) => file === path.join(here, source)),
    ...Array.from(ancestors(here), (folder) => fitting.filter((file) => isWithin(folder, file))),
  ].find((found) => found.length > 0);
  return nearest ? { is: 'module', files: [...new Set(nearest.map(canonical))] } : EXTERNAL;
};

const has = ({ declaration }: Declared, trait: Trait) => declaration.traits.includes(trait);
const isHeader = ({ language, path }: ParsedFile) =>
  language.resolution.modules?.extensions.includes(extensionOf(path)) === true;

/** Which declarations a file sees when files are included as text and then linked. */
export class Includes {
  private readonly direct = new Map<ParsedFile, Promise<ParsedFile[]>>();
  private readonly closures = new Map<ParsedFile, Promise<Set<ParsedFile>>>();

  constructor(private readonly resolver: ResolverContext) {}

  /** Of declarations with one name: those that the file includes, and what a linker would join to them. */
  async linked(from: ParsedFile, namesakes: readonly Declared[]): Promise<Declared[]> {
    // A tag and its typedef are two symbols, and often in two files.
    const groups = groupBy(namesakes, (one) => has(one, 'yields')).values();
    return (await Promise.all(Array.from(groups, (group) => this.linkedAlike(from, group)))).flat();
  }

  private async linkedAlike(from: ParsedFile, namesakes: readonly Declared[]): Promise<Declared[]> {
    const reach = await this.includeClosure(from);
    const reached = namesakes.filter(({ file }) => reach.has(file));
    // A definition under a condition is a fallback for one that another file makes without any.
    const isFallback = (one: Declared) =>
      one.declaration.conditional === true &&
      !has(one, 'prototype') &&
      reached.some(
        (other) =>
          other.file !== one.file && !other.declaration.conditional && !has(other, 'prototype') && areSame(one, other),
      );
    const seen = reached.filter((one) => !isFallback(one));
    if (seen.length === 0) {
      // A header may depend on the file that includes it, and a build may include headers that no file names.
      const isExternal = (one: Declared) => isCallable(one.declaration.kind) || has(one, 'yields') || isHeader(from);
      return namesakes.filter((one) => isHeader(one.file) || (!has(one, 'private') && isExternal(one)));
    }
    const others = namesakes.filter((one) => !reach.has(one.file) && !has(one, 'private'));
    const joined = seen.filter((one) => !has(one, 'private')).map((one) => this.joinedTo(one, seen, others));
    return [...seen, ...(await Promise.all(joined)).flat()];
  }

  /** Two definitions belong to two programs, and a prototype goes with a definition that includes it, if any does. */
  private async joinedTo(one: Declared, seen: readonly Declared[], others: readonly Declared[]): Promise<Declared[]> {
    const alike = others.filter((other) => areAlike(one, other));
    if (one.declaration.kind === 'namespace') return alike;
    const prototypes = alike.filter((other) => has(other, 'prototype'));
    const definitions = alike.filter((other) => !has(other, 'prototype'));
    const reaches = await Promise.all(definitions.map(({ file }) => this.includeClosure(file)));
    if (seen.some((other) => areSame(one, other) && !has(other, 'prototype')))
      return prototypes.filter(({ file }) => !reaches.some((reach) => reach.has(file)));
    const including = definitions.filter((_, index) => reaches[index]?.has(one.file));
    return [...prototypes, ...(including.length > 0 ? including : definitions)];
  }

  private includeClosure(from: ParsedFile): Promise<Set<ParsedFile>> {
    return getOrCreate(this.closures, from, () => this.findIncludeClosure(from));
  }

  private async findIncludeClosure(from: ParsedFile): Promise<Set<ParsedFile>> {
    const reach = new Set([from]);
    for (const file of reach) {
      for (const included of await getOrCreate(this.direct, file, () => this.includedBy(file))) reach.add(included);
    }
    return reach;
  }

  private async includedBy(file: ParsedFile): Promise<ParsedFile[]> {
    const files = this.resolver.modules.filesFor(file);
    const sources = file.facts.imports.map(({ source }) => source).filter(isPresent);
    const modules = files ? await Promise.all(sources.map((source) => findIncluded(files, file, source))) : [];
    const paths = modules.flatMap((module) => (module.is === 'module' ? module.files : []));
    return (await Promise.all(paths.map((one) => this.resolver.project.parsePath(one)))).filter(isPresent);
  }
}

const areSame = (a: Declared, b: Declared) =>
  areAlike(a, b) &&
  (!a.file.language.resolution.overloading || !isCallable(a.declaration.kind) || haveOneSignature(a, b));

function areAlike({ file, declaration: a }: Declared, { declaration: b }: Declared): boolean {
  if (a.kind === 'namespace' || b.kind === 'namespace') return a.kind === b.kind;
  if (isCallable(a.kind) !== isCallable(b.kind) || isType(a.kind) !== isType(b.kind)) return false;
  return !file.language.resolution.overloading || a.arity?.[1] === b.arity?.[1];
}
