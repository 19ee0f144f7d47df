import { pacer } from '../../base/async.js';
import { isCallable, isType } from '../../protocol/kinds.js';
import { contains } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import { inOneSpace, isMember, WHOLE_MODULE, type Name } from '../facts.js';
import { moduleNameOf, possibleImportersOf } from './importers.js';
import { ownerOf, reachesLibraryType } from './inheritance.js';
import { declarationsOf, type Meaning, type Use } from './meaning.js';
import type { Verdict } from './method-sets.js';
import { UsesThroughOverrides } from './overrides.js';
import { declaredKey, type Declared, type ParsedFile } from '../parse/parsed-file.js';
import type { Resolver } from './resolver.js';

interface Search {
  text: string;
  /** Without these, all files that hold the text are searched. */
  files?: ParsedFile[];
}

const declaresMember = ({ declaration }: Declared) => isMember(declaration);
const isInError = ({ facts }: ParsedFile, { start }: Name) => facts.errors.some((error) => contains(error, start));
const isOnlyInFile = ({ declaration }: Declared) =>
  declaration.local && !isMember(declaration) && !isType(declaration.kind);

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
  const everywhere = async (text: string) => [
    ...new Set([...targets.map(({ file }) => file), ...(await project.containing(family, text))]),
  ];
  const staysInFile = targets.every(isOnlyInFile);
  const searches: Search[] = [{ text: ownName, files: staysInFile ? [first.file] : undefined }];
  const searched = new Set([ownName]);
  const { attributeSuffix } = first.file.language.resolution;
  if (attributeSuffix && ownName.endsWith(attributeSuffix) && isType(first.declaration.kind)) {
    const text = ownName.slice(0, -attributeSuffix.length);
    searches.push({ text });
  }
  const judge = judgeFor(targets, await reachesLibraryType(resolver, first));
  const overrides = declaresMember(first) ? new UsesThroughOverrides(resolver, first) : undefined;
  const uses = new Map<Name, Use>();
  const pace = pacer(project.snapshot.signal);

  const followAlias = async (file: ParsedFile, alias: string, isExported: boolean) => {
    if (alias === 'default' || alias === WHOLE_MODULE) {
      // Importers choose their own name for it, so they are found by the module's name.
      for (const importer of await possibleImportersOf(resolver, file)) {
        const unnamed = importer.facts.imports.filter(
          ({ imported }) => imported === undefined || imported === 'default',
        );
        for (const { alias: text } of unnamed) if (text) searches.push({ text, files: [importer] });
      }
    } else if (!isExported) searches.push({ text: alias, files: [file] });
    else if (!searched.has(alias)) searches.push({ text: alias });
    if (isExported) searched.add(alias);
  };

  for (const { text, files } of searches) {
    for (const file of files ?? (await everywhere(text))) {
      await pace();
      for (const name of file.named(text)) {
        const meant = overrides && isKey(file, name) ? keyOf(name) : name;
        if (uses.has(name) || name.keyword || !targets.some((one) => inOneSpace(one.declaration.name, meant))) continue;
        const meaning = await meaningAsUse(resolver, file, meant, first);
        let verdict = judge(file, meant, meaning);
        if (verdict === 'no' && overrides) verdict = await overrides.reaches(file, meant, meaning);
        // Under an alias, only what provably leads to the symbol counts.
        if (verdict === 'no' || (verdict === 'maybe' && text !== ownName)) continue;
        uses.set(name, { file, name, certain: verdict === 'yes' });
        for (const entry of file.facts.imports) {
          if (
            entry.alias === undefined ||
            entry.alias === text ||
            (entry !== name.binds && entry.target?.name !== name)
          )
            continue;
          const isImportable =
            entry.scope.kind === 'file' && file.language.resolution.modules?.importsAreExported === true;
          await followAlias(file, entry.alias, entry.exported || entry.global || isImportable);
        }
      }
    }
  }
  return [...uses.values()];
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

function judgeFor(
  targets: readonly Declared[],
  extendsLibraryType: boolean,
): (file: ParsedFile, name: Name, meaning: Meaning) => Verdict {
  const keys = new Set(targets.map(declaredKey));
  const areMembers = targets.some(declaresMember);
  const isLocal = targets.every(isOnlyInFile);
  const overloading = targets.some(({ file }) => file.language.resolution.overloading);
  const areValues = targets.some(({ declaration }) => !isType(declaration.kind));
  const areInSyntaxError = targets.some(({ file, declaration }) => isInError(file, declaration.name));
  return (file, name, meaning) => {
    if (areMembers && areValues && mayBeBareMember(file, name, meaning)) return 'maybe';
    const isTakenFromValue =
      meaning.is === 'unknown'
        ? name.receiver !== undefined
        : name.shorthand === true && name.binds?.is === 'declaration';
    if (!areMembers && !isLocal && isTakenFromValue && targets.some((target) => mayLoad(file, target.file)))
      return 'maybe';
    // Where the grammar failed, it may have lost the scope that would link the two.
    const isUnbound = meaning.is === 'namespace' || (meaning.is === 'external' && !(areMembers && name.receiver));
    if (isUnbound && !isLocal && (areInSyntaxError || isInError(file, name))) return 'maybe';
    if (meaning.is === 'unknown' || (meaning.is === 'external' && extendsLibraryType)) {
      if (isLocal) return 'no';
      return (areMembers ? name.receiver !== undefined || name.role === 'import' : mayBeTopLevel(file, name))
        ? 'maybe'
        : 'no';
    }
    const all = declarationsOf(meaning);
    if (!all.some((one) => keys.has(declaredKey(one)))) return 'no';
    const hasOtherOverload =
      overloading && all.some((one) => isCallable(one.declaration.kind) && !keys.has(declaredKey(one)));
    return hasOtherOverload ? 'maybe' : 'yes';
  };
}

/** Whether a string outside the file's imports ends in the module's name, as when it is loaded at run time. */
function mayLoad(file: ParsedFile, module: ParsedFile): boolean {
  if (file === module) return false;
  const { strings, importStatements } = file.facts;
  const namesModule = new RegExp(`[./'"\`]${escapeRegExp(moduleNameOf(module))}(\\.\\w+)?['"\`]$`);
  return strings.some(
    ({ start, end }) =>
      namesModule.test(file.source.text.slice(start, end)) &&
      !importStatements.some((statement) => contains(statement, start)),
  );
}

/** Whether a bare name that syntax could not settle may belong to an instance. */
function mayBeBareMember(file: ParsedFile, name: Name, meaning: Meaning): boolean {
  const { implicitReceivers, bareMembers } = file.language.resolution;
  if (name.receiver !== undefined || name.absolute) return false;
  if (implicitReceivers) return meaning.is === 'unknown' || meaning.is === 'namespace';
  return bareMembers === 'methods' && meaning.is === 'unknown' && name.role === 'call';
}

/** A top-level symbol is reached by its bare name or through an imported module, never through an object. */
function mayBeTopLevel(file: ParsedFile, { receiver }: Name): boolean {
  if (receiver === undefined) return true;
  if (receiver === null || receiver.calls > 0) return false;
  const { name } = receiver;
  return name.receiver === undefined
    ? file.facts.imports.some(({ alias }) => alias === name.text)
    : mayBeTopLevel(file, name);
}
