import path from 'node:path';
import { getOrCreate, isPresent, oncePer } from '../../../base/collections.js';
import { isWithin } from '../../../workspace/paths.js';
import { DEFAULT_EXPORT, WHOLE_MODULE, type Import, type Name, type Scope } from '../../facts.js';
import type { ModuleRules } from '../../language/language.js';
import { combine, foldersOf, UNKNOWN, type Meaning, type Module, type LookupPath } from '../meaning.js';
import type { ParsedFile } from '../../parse/parsed-file.js';
import type { ResolverContext } from '../context.js';
import { inSpaceOf } from '../namesakes.js';
import { combineIn, hasConditionalItems, isStub } from '../twins.js';
import { findDotted } from './dotted.js';
import { findFile } from './files.js';
import { findFolder } from './folders.js';
import { findIncluded, Includes } from './includes.js';
import { ModuleFiles, type ModuleFinder } from './module-files.js';
import { findByPath } from './paths.js';
import { ModuleTree } from './tree.js';

/** In most styles, an import means the same in all files of a folder. */
const perFolder =
  (find: ModuleFinder): ModuleFinder =>
  (files, from, source) =>
    files.once(`${path.dirname(from.path)}\0${source}`, () => find(files, from, source));

/** A tree of modules has no finder: its imports are paths of names, not text. */
const finders: Partial<Record<ModuleRules['style'], ModuleFinder>> = {
  paths: findByPath,
  dotted: perFolder(findDotted),
  folders: perFolder(findFolder),
  includes: findIncluded,
  files: perFolder(findFile),
};

const keyOf = oncePer(({ files }: Module) => files.join('\0'));

/** Follows imports to what they name, through aliases, re-exports and wildcards. */
export class Modules {
  private readonly files = new Map<ModuleRules, ModuleFiles>();
  private readonly followed = new Map<Import, Meaning>();
  private readonly exports = new Map<string, Map<string, (Meaning | undefined)[]>>();

  readonly tree: ModuleTree;
  readonly includes: Includes;

  constructor(private readonly resolver: ResolverContext) {
    this.tree = new ModuleTree(resolver);
    this.includes = new Includes(resolver);
  }

  /** Undefined for a language without modules. */
  filesFor({ language }: ParsedFile): ModuleFiles | undefined {
    const rules = language.resolution.modules;
    return rules && getOrCreate(this.files, rules, () => new ModuleFiles(this.resolver.project, rules));
  }

  /** The module that an import in this file means by `source`. */
  async named(file: ParsedFile, source: string): Promise<Meaning> {
    const files = this.filesFor(file);
    return (files && (await finders[files.rules.style]?.(files, file, source))) ?? UNKNOWN;
  }

  follow(file: ParsedFile, entry: Import, lookups: LookupPath): Promise<Meaning> {
    return lookups.remember(this.followed, entry, (own) => this.targetOf(file, entry, own));
  }

  private async targetOf(file: ParsedFile, entry: Import, lookups: LookupPath): Promise<Meaning> {
    const next = lookups.enter(entry);
    if (!next) return UNKNOWN;
    if (entry.source === undefined) {
      return entry.target?.calls === 0 ? this.resolver.meaningOf(file, entry.target.name, next) : UNKNOWN;
    }
    const module = await this.named(file, entry.source);
    if (module.is !== 'module') return module;
    if (entry.imported === undefined)
      return (entry.alias === undefined ? undefined : await this.wholeExport(module, next)) ?? module;
    const member = await this.member(module, entry.imported, file, next);
    // A default import of a module that has no default export gives the module.
    return member ?? (entry.imported === DEFAULT_EXPORT ? ((await this.wholeExport(module, next)) ?? module) : UNKNOWN);
  }

  /** What the module exports in place of a set of names, if it does. */
  async wholeExport(module: Module, lookups: LookupPath): Promise<Meaning | undefined> {
    if (module.files.length > 1) return undefined;
    const value = combine(await this.inEachFile(module, WHOLE_MODULE, lookups));
    return value?.is === 'unknown' ? undefined : value;
  }

  async member(module: Module, text: string, from: ParsedFile, lookups: LookupPath): Promise<Meaning | undefined> {
    const rules = from.language.resolution.modules;
    const isInside =
      module.files.includes(from.path) || foldersOf(module).some((folder) => isWithin(folder, from.path));
    const found = combine(await this.inEachFile(module, text, lookups, rules?.privateToSubtree && !isInside));
    // In a tree, a submodule is declared like any other member.
    if ((found && found.is !== 'unknown') || rules?.style === 'tree') return found;
    const submodule = this.filesFor(from)?.across(foldersOf(module).map((folder) => `${folder}/${text}`));
    if (submodule ?? found) return submodule ?? found;
    const value = await this.wholeExport(module, lookups);
    return value && this.resolver.members.of(await this.resolver.valueOfMeaning(value, lookups), text, from, lookups);
  }

  /** What the first of the wildcards that has the name brings; where they are conditional, what all of them do. */
  async throughWildcards(
    file: ParsedFile,
    wildcards: readonly Import[],
    text: string,
    lookups: LookupPath,
    use?: Name,
  ): Promise<Meaning | undefined> {
    const found: (Meaning | undefined)[] = [];
    // Where imports run as statements, the last one wins.
    for (const wildcard of file.language.resolution.modules?.style === 'dotted' ? wildcards.toReversed() : wildcards) {
      const brought = await this.throughWildcard(file, wildcard, text, lookups);
      const meaning = use ? inSpaceOf(use, brought) : brought;
      if (meaning && meaning.is !== 'unknown' && !hasConditionalItems(file) && !file.language.resolution.openNames)
        return meaning;
      found.push(meaning);
    }
    return combineIn(file, found);
  }

  /** Undefined when the wildcard does not bring that name, or comes from outside the workspace. */
  async throughWildcard(
    file: ParsedFile,
    wildcard: Import,
    text: string,
    lookups: LookupPath,
  ): Promise<Meaning | undefined> {
    const next = lookups.enter(wildcard, `wildcard ${text}`);
    if (!next || lookups.isFollowing(wildcard) || text === DEFAULT_EXPORT) return undefined;
    const source = await this.resolver.valueOfMeaning(await this.follow(file, wildcard, next), next);
    const found = await this.resolver.members.of(source, text, file, next);
    return found?.is === 'external' || found?.is === 'namespace' ? undefined : found;
  }

  private inEachFile(module: Module, text: string, lookups: LookupPath, onlyExported = false) {
    const known = getOrCreate(this.exports, keyOf(module), () => new Map<string, (Meaning | undefined)[]>());
    const key = onlyExported ? `exported ${text}` : text;
    return lookups.remember(known, key, (own) => this.exportsOf(module, text, own, onlyExported));
  }

  private async exportsOf(
    module: Module,
    text: string,
    lookups: LookupPath,
    onlyExported: boolean,
  ): Promise<(Meaning | undefined)[]> {
    const { project } = this.resolver;
    // Of a package's many files, only those that hold the name need parsing. One that is a folder passes no import on.
    const [first = ''] = module.files;
    const isFolder = project.index.languages.ofPath(first)?.resolution.modules?.style === 'folders';
    const isLarge = module.files.length > 2;
    const paths = isLarge
      ? await project.among(module.files, isFolder ? { declares: text } : { words: [text] })
      : module.files;
    const sources = paths.map((file) => project.snapshot.file(file)).filter(isPresent);
    const files = await project.parseAll(isLarge ? sources.filter(project.index.wordFilter(text)) : sources);
    return Promise.all(files.map((file) => this.exportOf(file, text, lookups, onlyExported)));
  }

  private async exportOf(
    file: ParsedFile,
    text: string,
    lookups: LookupPath,
    onlyExported: boolean,
  ): Promise<Meaning | undefined> {
    const next = lookups.enter(file, `export ${text}`);
    if (!next) return undefined;
    const { top, imports } = file.facts;
    const exportsImports = !onlyExported && file.language.resolution.modules?.importsAreExported === true;
    const isOwnScope = (kind: Scope['kind']) =>
      file.language.resolution.modules?.style === 'files' ? kind === 'file' : kind !== 'namespace';
    const importable = imports.filter(({ scope, exported }) =>
      exported ? isOwnScope(scope.kind) : exportsImports && scope.kind === 'file',
    );
    const named = importable.filter(({ alias }) => alias === text);
    const marksExports = file.language.resolution.globalObjects !== undefined && !isStub(file);
    const hidesOthers = onlyExported || (marksExports && text !== DEFAULT_EXPORT);
    const own = (top.bindings?.get(text) ?? []).filter(
      (binding) => binding.is === 'declaration' && (!hidesOthers || binding.traits.includes('exported')),
    );
    // `export { a as b }` hides a `b` of the file's own; an import that binds here stands beside it.
    const hasExplicitExport = named.some((entry) => entry.exported && !top.bindings?.get(text)?.includes(entry));
    const direct = await this.resolver.meaningOfBindings(file, hasExplicitExport ? named : [...own, ...named], next);
    if (direct || text === WHOLE_MODULE) return direct;

    const wildcards = importable.filter(({ alias }) => alias === undefined);
    return this.throughWildcards(file, wildcards, text, next);
  }
}
