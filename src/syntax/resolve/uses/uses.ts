import { pacer } from '../../../base/async.js';
import { isCallable, isType } from '../../../protocol/kinds.js';
import { contains } from '../../../workspace/text/source-file.js';
import { DEFAULT_EXPORT, inOneSpace, isMember, WHOLE_MODULE, type Import, type Name } from '../../facts.js';
import { mayMerge } from '../ambient.js';
import { mayBeOtherSpecialization, withOtherReadings } from './ambiguous.js';
import {
  isEmbedded,
  isImported,
  mayBeOpenTopLevel,
  mayBeOwnExport,
  mayBeBareMember,
  mayBeTakenForLibrary,
  mayBeTopLevel,
  mayBeUntyped,
  mayComeThroughLibrary,
  mayHaveOtherReceiver,
} from './doubts.js';
import { mayImport, possibleAliasesOf, possibleImportersOf } from './importers.js';
import { isModulePassedOn, loadsByComputedPath, stringsNaming } from './module-values.js';
import { ownerOf, reachesLibraryType } from '../types/inheritance.js';
import { declarationsOf, type Meaning, type Use } from '../meaning.js';
import type { Verdict } from '../types/method-sets.js';
import { sourcesOfBuilt } from '../modules/built-copies.js';
import { UsesThroughOverrides } from '../types/overrides.js';
import { declaredKey, type Declared, type ParsedFile } from '../../parse/parsed-file.js';
import { ownerOfTemplate } from '../template-owner.js';
import type { Resolver } from '../resolver.js';

interface Search {
  text: string;
  /** Without these, all files that hold the text are searched. */
  files?: ParsedFile[];
  /** Which names with this text count at all. */
  only?: (name: Name) => boolean;
  /** Which names may be the symbol although syntax cannot prove it. By default, all may. */
  mayBe?: (name: Name) => boolean;
}

const declaresMember = ({ declaration }: Declared) => isMember(declaration);
const isBare = ({ receiver }: Name) => receiver === undefined;
const isInError = ({ facts }: ParsedFile, { start }: Name) => facts.errors.some((error) => contains(error, start));

/** No outline lists the variable of a loop or a pattern, but at the top of a module other files may import it. */
export const isImportable = ({ file, declaration: { scope, traits } }: Declared) =>
  scope.kind === 'file' && (traits.includes('exported') || file.language.resolution.modules?.style === 'dotted');

const isOnlyInFile = ({ file, declaration }: Declared) =>
  declaration.local &&
  !isImportable({ file, declaration }) &&
  !isMember(declaration) &&
  !isType(declaration.kind) &&
  !file.facts.imports.some(({ target }) => target?.name === declaration.name);

const isOwnOfComponent = ({ file, declaration: { name, traits } }: Declared) =>
  file.language.host?.isComponent === true &&
  !traits.some((trait) => trait === 'exported' || trait === 'exposed') &&
  !file.facts.imports.some(({ target }) => target?.name.text === name.text);

/** Whether a name is a member's as well as a variable's, as in `{ total }`. */
const isKey = ({ facts }: ParsedFile, name: Name) =>
  name.shorthand === true && name.role !== 'import' && !facts.imports.some(({ target }) => target?.name === name);

/** The member's side of such a name. Its receiver is known only where a value is unpacked. */
function keyOf(name: Name): Name {
  const unpacked = name.binds?.is === 'declaration' ? name.binds.value?.name : undefined;
  return unpacked?.start === name.start ? unpacked : { ...name, receiver: null, binds: undefined, space: undefined };
}

/** Every name in the project that may mean one of `targets`, under its own name or an alias. */
export async function findUses(resolver: Resolver, targets: readonly Declared[]): Promise<Use[]> {
  const [first] = targets;
  if (!first) return [];
  const { project } = resolver;
  const { family } = first.file.language;
  const ownName = first.declaration.name.text;
  const ownFiles = [...new Set(targets.map(({ file }) => file))];
  const everywhere = async (text: string) => [...new Set([...ownFiles, ...(await project.containing(family, text))])];
  const searches: Search[] = [{ text: ownName, files: targets.every(isOnlyInFile) ? ownFiles : undefined }];
  const { attributeSuffix } = first.file.language.resolution;
  if (attributeSuffix && ownName.endsWith(attributeSuffix) && isType(first.declaration.kind))
    searches.push({ text: ownName.slice(0, -attributeSuffix.length), mayBe: () => false });
  const judge = judgeFor(resolver, targets, await reachesLibraryType(resolver, first));
  const overrides = declaresMember(first) ? new UsesThroughOverrides(resolver, first) : undefined;
  const aliases = new Aliases(resolver, searches, ownName, declaresMember(first));
  if (ownName === DEFAULT_EXPORT) for (const file of ownFiles) await aliases.followUnnamed(file);
  const uses = new Map<Name, Use>();
  const pace = pacer(project.snapshot.signal);

  const verdictOn = async (file: ParsedFile, name: Name): Promise<Verdict> => {
    const isUnpacked = name.binds?.is === 'declaration' && !targets.some((one) => one.declaration === name.binds);
    const meant = isKey(file, name) && (overrides || (isUnpacked && !isOnlyInFile(first))) ? keyOf(name) : name;
    if (!targets.some((one) => inOneSpace(one.declaration.name, meant))) return 'no';
    const meaning = await meaningAsUse(resolver, file, meant, first);
    const verdict = await judge(file, meant, meaning);
    if (verdict !== 'no') return verdict;
    if (overrides) return overrides.reaches(file, meant, meaning);
    // A variable that is declared twice is one symbol, however it gets its value.
    return meant === name ? 'no' : judge(file, name, await resolver.meaningOf(file, name));
  };

  for (const { text, files, only, mayBe } of searches) {
    for (const file of files ?? (await everywhere(text))) {
      await pace();
      for (const name of file.named(text)) {
        if (uses.has(name) || name.keyword || only?.(name) === false) continue;
        const read = await withOtherReadings(resolver, file, name, targets, await verdictOn(file, name));
        const verdict = read === 'yes' && mayBeOtherSpecialization(first, file, name) ? 'maybe' : read;
        if (verdict === 'no' || (verdict === 'maybe' && mayBe?.(name) === false)) continue;
        uses.set(name, { file, name, certain: verdict === 'yes' });
        for (const entry of file.facts.imports)
          if (entry === name.binds || entry.target?.name === name) await aliases.follow(file, entry);
      }
    }
  }
  return [...uses.values()];
}

/** Adds a search for each name that imports and exports give to a symbol. */
class Aliases {
  private readonly followed = new Set<Import | ParsedFile>();
  private readonly searchedEverywhere: Set<string>;

  constructor(
    private readonly resolver: Resolver,
    private readonly searches: Search[],
    ownName: string,
    private readonly isMember: boolean,
  ) {
    this.searchedEverywhere = new Set([ownName]);
  }

  async follow(file: ParsedFile, entry: Import): Promise<void> {
    const { alias: text, exported, global, scope } = entry;
    if (text === undefined || this.followed.has(entry)) return;
    this.followed.add(entry);
    if (text === DEFAULT_EXPORT || text === WHOLE_MODULE) return this.followUnnamed(file);
    if (this.searchedEverywhere.has(text)) return;
    const isImportable = scope.kind === 'file' && file.language.resolution.modules?.importsAreExported === true;
    if (exported || global || isImportable) {
      this.searchedEverywhere.add(text);
      this.searches.push({ text, mayBe: this.isMember ? isBare : undefined });
    } else this.searches.push({ text, files: [file], mayBe: isBare });
  }

  /** Importers choose their own name for a default or whole export, so they are found by the module's name. */
  async followUnnamed(file: ParsedFile): Promise<void> {
    if (this.followed.has(file)) return;
    this.followed.add(file);
    const importers = await possibleImportersOf(this.resolver, file, await possibleAliasesOf(this.resolver, file));
    this.searches.push({
      text: DEFAULT_EXPORT,
      files: importers,
      only: (name) => !isBare(name) && !name.binds,
    });
    for (const importer of importers) {
      for (const entry of importer.facts.imports) {
        const { source, imported = DEFAULT_EXPORT } = entry;
        if (source === undefined || imported !== DEFAULT_EXPORT) continue;
        if (await mayImport(this.resolver, importer, source, file)) await this.follow(importer, entry);
      }
    }
  }
}

/** Every occurrence of a name that syntax cannot tie to any declaration in the project. */
export async function findUnresolved(resolver: Resolver, from: ParsedFile, text: string): Promise<Use[]> {
  const uses: Use[] = [];
  for (const file of new Set([from, ...(await resolver.project.containing(from.language.family, text))])) {
    for (const name of file.named(text)) {
      if ((await resolver.meaningOf(file, name)).is !== 'declared') uses.push({ file, name, certain: false });
    }
  }
  return uses;
}

/** Where a constructor is named after its type, that name is a use of the type too. */
async function meaningAsUse(resolver: Resolver, file: ParsedFile, name: Name, target: Declared): Promise<Meaning> {
  const meaning = await resolver.meaningOf(file, name);
  if (!file.language.resolution.constructorsNamedAfterType || !isType(target.declaration.kind)) return meaning;
  const constructor = declarationsOf(meaning).find(({ declaration }) => declaration.kind === 'constructor');
  const type = constructor && (await ownerOf(resolver, constructor));
  return type ? { is: 'declared', all: [type] } : meaning;
}

/** The answer is `no` only if the name means something else, or if nothing that it could mean leads to the symbol. */
function judgeFor(
  resolver: Resolver,
  targets: readonly Declared[],
  extendsLibraryType: boolean,
): (file: ParsedFile, name: Name, meaning: Meaning) => Promise<Verdict> {
  const keys = new Set(targets.map(declaredKey));
  const isTarget = (one: Declared) => keys.has(declaredKey(one));
  const areMembers = targets.some(declaresMember);
  const isLocal = targets.every(isOnlyInFile);
  const overloading = targets.some(({ file }) => file.language.resolution.overloading);
  const areOpen = targets.some(({ file }) => file.language.resolution.openNames);
  const areDispatched = targets.some(({ declaration }) => declaration.traits.includes('dispatched'));
  const areValues = targets.some(({ declaration }) => !isType(declaration.kind));
  const areInSyntaxError = targets.some(({ file, declaration }) => isInError(file, declaration.name));
  const owners = targets.flatMap(({ declaration }) => declaration.path.slice(-2, -1));

  const judgeDeclared = async (all: readonly Declared[], { role, binds }: Name): Promise<Verdict> => {
    if (targets.some(({ declaration }) => declaration === binds)) return 'yes';
    const isRival = (one: Declared) => !isTarget(one) && (areOpen || (overloading && isCallable(one.declaration.kind)));
    // An import brings all the overloads of a name.
    if (all.some(isTarget)) return all.some(isRival) && (areOpen || role !== 'import') ? 'maybe' : 'yes';
    for (const one of isLocal ? [] : all) {
      const sources = (await sourcesOfBuilt(resolver.project, one)) ?? [];
      if (sources.some(isTarget)) return sources.every(isTarget) ? 'yes' : 'maybe';
    }
    return all.some((one) => targets.some((target) => mayMerge(one, target))) ? 'maybe' : 'no';
  };

  let isInValues: Promise<boolean[]> | undefined;
  const mayBeUnknown = async (file: ParsedFile, name: Name) => {
    if (areMembers) return name.receiver !== undefined || name.role === 'import' || isImported(file, name);
    if (await mayBeTopLevel(resolver, file, name)) return true;
    // A page that no class owns may be the template of another framework.
    if (file.isOfOwner(name)) return (await ownerOfTemplate(resolver.project, file)).is === 'unknown';
    // The file may load the module by a name that it puts together.
    if (
      targets.some(
        (one) => one.file !== file && (loadsByComputedPath(file) || stringsNaming(file, one.file).length > 0),
      )
    )
      return true;
    // A component that is loaded lazily shows no more than it exports.
    if (targets.every(isOwnOfComponent)) return false;
    isInValues ??= Promise.all(targets.flatMap((one) => [isModulePassedOn(resolver, one), isEmbedded(resolver, one)]));
    return (await isInValues).includes(true);
  };

  const mayBeExternal = async (file: ParsedFile, name: Name) =>
    areMembers
      ? (await mayComeThroughLibrary(resolver, file, name.receiver, owners)) ||
        (await mayBeUntyped(resolver, file, name.receiver, targets[0] && (await ownerOf(resolver, targets[0]))))
      : targets.some((target) => mayBeTakenForLibrary(resolver, file, name, target));

  return async (file, name, meaning) => {
    if (meaning.is === 'declared') {
      const verdict = await judgeDeclared(meaning.all, name);
      const other = verdict === 'no' && !isLocal && name.binds?.is === 'declaration' ? name.binds : undefined;
      if (other && !other.local && (areDispatched || other.traits.includes('dispatched'))) return 'maybe';
      const isOpen = verdict === 'no' && !isLocal && !name.binds;
      return isOpen && (await mayHaveOtherReceiver(resolver, file, name, targets)) ? 'maybe' : verdict;
    }
    if (areMembers && areValues && mayBeBareMember(file, name, meaning)) return 'maybe';
    if (isLocal) return 'no';
    if (meaning.is === 'unknown' && file.language.resolution.openNames)
      return areMembers || (await mayBeOpenTopLevel(resolver, file, name)) ? 'maybe' : 'no';
    // Another language of the family may reach it through what its compiler generates.
    if (areOpen && !file.language.resolution.openNames && meaning.is === 'namespace' && name.receiver) return 'maybe';
    if (!areMembers && targets.some((one) => mayBeOwnExport(file, name, one))) return 'maybe';
    // Where the grammar failed, it may have lost the scope that would link the two.
    const isUnbound = meaning.is === 'namespace' || (meaning.is === 'external' && !(areMembers && name.receiver));
    if (isUnbound && (areInSyntaxError || isInError(file, name))) return 'maybe';
    if (meaning.is === 'unknown' || (meaning.is === 'external' && extendsLibraryType))
      return (await mayBeUnknown(file, name)) ? 'maybe' : 'no';
    return meaning.is === 'external' && (await mayBeExternal(file, name)) ? 'maybe' : 'no';
  };
}
