// The parts of the resolver call each other, because imports, members and values all depend on one another. They do so
// through these interfaces, so that none of them imports another.
import type { Base, Declaration, Expression, Import, Name, Scope } from '../facts.js';
import type { Project } from '../index/project.js';
import type { Declared, ParsedFile } from '../parse/parsed-file.js';
import type { LookupPath, Meaning, Module, Namespace } from './meaning.js';
import type { ModuleFiles } from './modules/module-files.js';

export type Binding = Declaration | Import;

/** A base as it is written, with what its name means. */
export interface Supertype extends Base {
  /** The file in which the base is written. */
  file: ParsedFile;
  meaning: Meaning;
}

/** Undefined when the name is known not to be there. */
type Found = Promise<Meaning | undefined>;

export interface ResolverContext {
  readonly project: Project;
  readonly members: MemberLookup;
  readonly modules: ModuleLookup;
  readonly namespaces: NamespaceLookup;
  meaningOf(file: ParsedFile, name: Name, lookups?: LookupPath): Promise<Meaning>;
  meaningOfBindings(file: ParsedFile, bindings: readonly Binding[], lookups: LookupPath): Found;
  valueOf(file: ParsedFile, expression: Expression | null | undefined, lookups: LookupPath): Promise<Meaning>;
  valueOfMeaning(meaning: Meaning, lookups: LookupPath): Promise<Meaning>;
  enclosingType(file: ParsedFile, scope: Scope, lookups: LookupPath): Promise<Meaning>;
}

export interface MemberLookup {
  of(receiver: Meaning, text: string, from: ParsedFile, lookups: LookupPath, use?: Name): Found;
  own(type: Meaning, text: string, lookups: LookupPath): Found;
  supertypes(type: Declared, lookups: LookupPath): Promise<Supertype[]>;
}

interface ModuleLookup {
  readonly tree: {
    codeOf(module: Declared): Module | undefined;
    unbound(from: ParsedFile, name: Name, lookups: LookupPath): Found;
  };
  readonly includes: { linked(from: ParsedFile, namesakes: readonly Declared[]): Promise<Declared[]> };
  named(file: ParsedFile, source: string): Promise<Meaning>;
  filesFor(file: ParsedFile): ModuleFiles | undefined;
  follow(file: ParsedFile, entry: Import, lookups: LookupPath): Promise<Meaning>;
  wholeExport(module: Module, lookups: LookupPath): Found;
  member(module: Module, text: string, from: ParsedFile, lookups: LookupPath): Found;
  throughWildcards(
    file: ParsedFile,
    wildcards: readonly Import[],
    text: string,
    lookups: LookupPath,
    use?: Name,
  ): Found;
  throughWildcard(file: ParsedFile, wildcard: Import, text: string, lookups: LookupPath): Found;
}

interface NamespaceLookup {
  visibleIn(file: ParsedFile, scope: Scope, text: string): Found;
  member(from: ParsedFile, namespace: Namespace, text: string): Promise<Meaning>;
  inFolder(from: ParsedFile, folder: string, text: string): Found;
  unbound(file: ParsedFile, name: Name, lookups: LookupPath): Found;
  valueOf(namespace: Declared): Meaning;
  parts(type: Declared): Promise<Declared[]>;
  nestedByName(type: Declared, text: string): Promise<Declared[]>;
  mixedInto(from: ParsedFile, namespace: Namespace, text: string, lookups: LookupPath): Found;
}
