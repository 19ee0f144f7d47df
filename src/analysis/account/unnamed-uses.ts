import { dirname, resolve } from 'node:path';
import { isCallable, isData } from '../../protocol/kinds.js';
import { isInFunctionHead, isInParameters } from '../../syntax/facts.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { basesOfBlock } from '../../syntax/resolve/types/overrides.js';
import { LookupPath } from '../../syntax/resolve/meaning.js';
import { declaredKey, type Declared } from '../../syntax/parse/parsed-file.js';
import { startingIn, textOf } from '../../workspace/text/source-file.js';
import { escapeRegExp } from '../../workspace/text/words.js';
import type { Occurrence } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, headOf, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTest, matchesConvention } from '../core/conventions.js';
import { overriddenBy, overridersOf } from '../navigate/overrides.js';
import { typesNamedBy } from '../navigate/types.js';
import { counterpartsOf } from './counterparts.js';
import { needByFramework } from './host-formats.js';
import {
  endsAmong,
  hasRegisteringDecorator,
  NO_ENDS,
  outsideProvider,
  unnamedReader,
  type Ends,
} from './outside-uses.js';
import { BEYOND_ASCII, unnormalizedNames } from './spellings.js';

// Uses that leave no occurrence of the name in the workspace's code. Each answer continues a sentence that starts with the name.

/** Why code outside the workspace may need the symbol under its present name. */
export async function needForName(analysis: Analysis, symbol: CodeSymbol, uses: readonly Occurrence[]) {
  const need = needByFramework(analysis, symbol, uses);
  if (need) return need;
  // An undecided place may be either end, and is reported by itself.
  const isOpen = uses.some(({ verdict }) => verdict === 'undecided');
  const ends = isOpen ? { isRead: true, isProvided: true } : await endsAmong(analysis, symbol, uses);
  return (await needByOutside(analysis, symbol, ends)) ?? outsideProvider(analysis, symbol, ends);
}

async function needByOutside(analysis: Analysis, symbol: CodeSymbol, { isRead }: Ends): Promise<string | undefined> {
  const { declared, file, name, kind } = symbol;
  if (!declared) return undefined;
  // The account has looked for other spellings only if the name itself gave a reason to.
  const [spelling] = BEYOND_ASCII.test(name) ? [] : await unnormalizedNames(analysis, symbol);
  if (spelling) return `is spelled with other characters at ${analysis.place(spelling)}`;
  if (kind === 'typeParameter') return undefined;
  if (declared.declaration.local && !isMemberSymbol(symbol)) return needForParameter(analysis, declared);
  const isKnown =
    matchesConvention(analysis, file, 'entryPoints', name) ||
    (isMemberSymbol(symbol) && matchesConvention(analysis, file, 'builtInMembers', name));
  // A variable that happens to be called `next` is no entry point.
  if (isKnown && (isCallable(kind) || name.startsWith('__') || (!isRead && !hasTrait(symbol, 'exported'))))
    return 'is a name that the language or a library may use by itself';
  const example = await exampleOf(analysis, symbol);
  if (example) return `is part of the name of the example at ${analysis.place(example)}`;
  const inDocs = await placeInDocTest(analysis, symbol);
  if (inDocs) return `may be used by the doc test at ${analysis.place(inDocs)}, which lsap does not change`;
  // A field that a method assigns and reads is most likely the class's own.
  const isAssigned = hasTrait(symbol, 'member') && !hasTrait(symbol, 'parameter');
  const base = isAssigned && isRead ? undefined : await unreadBase(analysis, symbol);
  if (base) return `may override a member of ${base}, which lsap cannot read`;
  return isRead ? undefined : unnamedReader(analysis, symbol);
}

/** Where arguments have names, a parameter's name is part of what its function promises. */
async function needForParameter(analysis: Analysis, { file, declaration }: Declared): Promise<string | undefined> {
  const taker = declaration.scope.declaration;
  const { injected, namedArguments } = conventionsOf(analysis, file.source);
  if (!namedArguments || !taker || !isInFunctionHead(declaration) || declaration.traits.includes('self'))
    return undefined;
  const owner = symbolOf({ file, declaration: taker });
  // A fixture gets its own parameters in the same way, whatever options it has.
  const isFixture = matchesConvention(analysis, file.source, 'injected', headOf(owner).replace(/\([^]*?\)/g, ''));
  if (isFixture || (injected !== undefined && isTest(analysis, owner)))
    return 'is a parameter of a test or a fixture, so its name may choose what is passed';
  const { text } = declaration.name;
  // An option such as `--dry-run` names the parameter `dry_run`.
  const inArguments = new RegExp(`\\([^]*(?<![a-z])${escapeRegExp(text).replaceAll('_', '[_-]')}\\b`);
  const isInDecorator = startingIn(file.facts.attributes, taker.start, taker.name.start).some((decorator) =>
    inArguments.test(textOf({ ...decorator, file: file.source })),
  );
  if (isInDecorator && hasRegisteringDecorator(analysis, owner))
    return 'is a parameter that a decorator may pass by its name';
  const isShared = file
    .declared(declaration.name.text)
    .some(({ scope }) => scope !== declaration.scope && scope.declaration === taker);
  if (isShared) return 'is a parameter of an overloaded function, whose signatures must agree on it';
  const relatives = [...(await overriddenBy(analysis, owner)), ...(await overridersOf(analysis, owner, 'traced'))];
  const other = relatives.find(({ symbol }) => symbol.declared?.declaration.body?.bindings?.has(text))?.symbol;
  return (
    other &&
    `is also a parameter of ${other.path.join('.')} at ${analysis.place(other.nameSpan)}, which must agree on it`
  );
}

/** The first place at which an example in the documentation, which a test runner may execute, has the symbol's name. */
export async function placeInDocTest(analysis: Analysis, symbol: CodeSymbol) {
  const { docTests, includedDocs } = conventionsOf(analysis, symbol.file);
  if (docTests === undefined || !symbol.declared) return undefined;
  const use = new RegExp(`${isMemberSymbol(symbol) ? '(?<=\\.|::)' : '(?<!\\w)'}${escapeRegExp(symbol.name)}(?!\\w)`);
  for (const { source: file } of await analysis.project.containing(symbol.declared.file.language.family, symbol.name)) {
    for (const { 0: code, index } of file.text.matchAll(new RegExp(docTests, 'gm')))
      if (use.test(code)) return { file, start: index + code.search(use) };
  }
  if (includedDocs === undefined) return undefined;
  for (const source of await analysis.project.matching(
    symbol.declared.file.language.family,
    new RegExp(includedDocs),
  )) {
    for (const [, written = ''] of source.text.matchAll(new RegExp(includedDocs, 'g'))) {
      const included = resolve(dirname(source.path), written);
      const file = analysis.snapshot.workspace.contains(included) ? analysis.snapshot.file(included) : undefined;
      const example = [...(file?.text.matchAll(/^```[^]*?^```/gm) ?? [])].find(([code]) => use.test(code));
      if (file && example) return { file, start: example.index + example[0].search(use) };
    }
  }
  return undefined;
}

/** A function in the symbol's folder that is named after it, as `ExampleCart_Total` is. */
async function exampleOf(analysis: Analysis, { file, declared, path }: CodeSymbol) {
  const { examplePrefix } = conventionsOf(analysis, file);
  if (examplePrefix === undefined || !declared) return undefined;
  const name = new RegExp(`\\b${escapeRegExp(examplePrefix + path.join('_'))}(_\\w+)?\\(`);
  const siblings = await analysis.project.inFolder(declared.file.language.family, dirname(file.path));
  const [holder] = await analysis.snapshot.select(siblings, ({ text }) => name.test(text));
  return holder && { file: holder, start: holder.text.search(name) };
}

/** A base from a library that neither syntax nor a server can open, if the member could override something in it. */
export async function unreadBase(analysis: Analysis, symbol: CodeSymbol): Promise<string | undefined> {
  const { resolver } = analysis;
  const { declared, name, kind } = symbol;
  const isOwn =
    symbol.isTest === true ||
    kind === 'constructor' ||
    matchesConvention(analysis, symbol.file, 'privateModifiers', headOf(symbol) + name);
  if (!declared || !isMemberSymbol(symbol) || isOwn) return undefined;
  const owner = await ownerOf(resolver, declared);
  const { membersApart, openNames } = declared.file.language.resolution;
  // Where members are written apart from their type, only the block around one says what it implements.
  const inherits = owner && (!membersApart || openNames);
  const bases = inherits
    ? await resolver.members.supertypes(owner, new LookupPath())
    : ((await basesOfBlock(resolver, declared)) ?? []);
  const seen = new Set<string>();
  for (const base of bases) {
    const { text } = base.type.name;
    if (matchesConvention(analysis, symbol.file, 'plainBases', text)) continue;
    const types = (await typesNamedBy(analysis, base, 'readable only')).flatMap((one) => one.symbol.declared ?? []);
    if (types.length === 0) return text;
    for (const type of inherits ? types : []) {
      if (seen.has(declaredKey(type)) || analysis.snapshot.isExternal(type.file.path)) continue;
      seen.add(declaredKey(type));
      bases.push(...(await resolver.members.supertypes(type, new LookupPath())));
    }
  }
  return undefined;
}

/** Why code may need the symbol to exist, though none names it. */
export async function needForSymbol(analysis: Analysis, symbol: CodeSymbol): Promise<string | undefined> {
  const { declared, kind } = symbol;
  if (!declared || symbol.isTest) return undefined;
  if (
    kind === 'typeParameter' ||
    isInParameters(declared.declaration) ||
    isInFunctionHead(declared.declaration) ||
    hasTrait(symbol, 'argument')
  )
    return 'is a parameter, which callers may pass by its position';
  if (declared.declaration.local && declared.file.isInTemplate(symbol.start)) return 'is bound by a template';
  if (kind === 'constructor') return 'runs whenever its type is instantiated';
  const titleOf = (other: CodeSymbol) => `${other.path.join('.')} at ${analysis.place(other.nameSpan)}`;
  const [above] = await overriddenBy(analysis, symbol);
  if (above) return `overrides or implements ${titleOf(above.symbol)}`;
  const [below] = await overridersOf(analysis, symbol);
  if (below) return `is overridden or implemented by ${titleOf(below.symbol)}`;
  const wanted = (await counterpartsOf(analysis, symbol)).find(({ isWanted }) => isWanted);
  if (wanted) return `may be used through its namesake at ${analysis.place(wanted)}, whose type its own fits`;
  return (
    needByFramework(analysis, symbol, []) ?? needForPlace(analysis, symbol) ?? needByOutside(analysis, symbol, NO_ENDS)
  );
}

/** Why a declaration matters by being where it is, whatever its name. */
function needForPlace(analysis: Analysis, symbol: CodeSymbol): string | undefined {
  const { declared, file, kind } = symbol;
  if (!declared || !isData(kind)) return undefined;
  const { scope, value, parent } = declared.declaration;
  if (isMemberSymbol(symbol)) {
    const head = file.text.slice(parent?.start ?? scope.start, parent?.bodyStart ?? symbol.start);
    const isPositional = !hasTrait(symbol, 'member') && matchesConvention(analysis, file, 'positionalFields', head);
    return isPositional ? 'is a field, which code may fill by its position' : undefined;
  }
  return value && value.calls > 0 ? 'gets its value from a call, which may have an effect' : undefined;
}
