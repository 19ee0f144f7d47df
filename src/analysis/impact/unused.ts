import pLimit from 'p-limit';
import { pacer } from '../../base/async.js';
import { getOrCreate, isPresent } from '../../base/collections.js';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import { outward, type Name } from '../../syntax/facts.js';
import { allSupertypes, ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { declarationsOf, type Use } from '../../syntax/resolve/meaning.js';
import { contains, type SourceFile } from '../../workspace/text/source-file.js';
import { hasWord, wholeWordOffsets } from '../../workspace/text/words.js';
import { mayHoldUses } from '../account/file-kinds.js';
import { accountFor } from '../account/occurrences.js';
import { partOf, undecidedIn } from '../core/account.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, hasTrait, headOf, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTestFile, matchesConvention } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';
import { isRuledOut, judgeByReceiver } from '../flow/questions/receivers.js';
import { stepsFor } from '../graph/indirect.js';
import { overriddenBy } from '../navigate/overrides.js';
import { candidateOf, usesOf } from '../navigate/references.js';

/** From the most to the least likely to be dead. The last four are used in ways that no reference shows. */
export const statuses = [
  'unused',
  'test_only',
  'exported',
  'named_in_text',
  'decorated',
  'override',
  'entry_point',
] as const;
export type Status = (typeof statuses)[number];

export interface Unreferenced {
  symbol: CodeSymbol;
  status: Status;
}

const SYMBOLS_AT_ONCE = 4;
/** With more unsure uses than this, one of them is almost certainly the member's. */
const MOST_JUDGED = 5;

/** Fields and constructors are read by serializers and frameworks too often to judge. */
const isChecked = (symbol: CodeSymbol) =>
  symbol.declared !== undefined &&
  !symbol.isTest &&
  !hasTrait(symbol, 'prototype') &&
  (symbol.kind === 'function' ||
    symbol.kind === 'method' ||
    ((isType(symbol.kind) || isData(symbol.kind)) && !isMemberSymbol(symbol)));

/** Whether the symbol is in a block that adds to what is declared elsewhere, as TypeScript's `declare global` does. */
function isAugmentation(analysis: Analysis, { file, declared }: CodeSymbol): boolean {
  if (declared?.declaration.traits.includes('augments')) return true;
  return [...(declared ? outward(declared.declaration.scope) : [])].some(
    ({ parent, start }) =>
      parent && matchesConvention(analysis, file, 'augmentations', file.lineText(file.lineOf(start))),
  );
}

/** Finds the symbols that nothing refers to. A name that may refer to a symbol counts as a use of it. */
export class UnusedSearch {
  /** For each member, the names that the values of their receivers show to mean another. */
  private readonly namesakeUses = new Map<CodeSymbol, Set<Name>>();
  private readonly reexports = new Set<CodeSymbol>();

  private constructor(
    private readonly analysis: Analysis,
    private readonly filesContaining: (word: string) => SourceFile[],
  ) {}

  static async run(analysis: Analysis, inScope: (file: SourceFile) => boolean): Promise<Unreferenced[]> {
    const { project, snapshot, deadline, report } = analysis;
    const files = await project.parseMatching(undefined, inScope);
    const outlines = files.map((file) => syntaxOutline(file));
    const symbols = outlines.flatMap((outline) =>
      outline.filter(
        (symbol) =>
          isChecked(symbol) &&
          !outline.some((test) => test.isTest && (contains(symbol, test.start) || contains(test, symbol.start))),
      ),
    );
    const texts = await snapshot.read((await snapshot.list()).filter(mayHoldUses), () => true);
    const search = new UnusedSearch(
      analysis,
      await indexWords(texts, new Set(symbols.map(({ name }) => name)), snapshot.signal),
    );
    const limit = pLimit(SYMBOLS_AT_ONCE);
    const pace = pacer(snapshot.signal);
    let done = 0;
    const judge = async (symbol: CodeSymbol) => {
      await pace();
      if (deadline.waiting.aborted) return undefined;
      if (++done % 50 === 0) analysis.caller.progress(`Checking symbols: ${done} of ${symbols.length}`);
      const status = await search.statusOf(symbol);
      return status && { symbol, status };
    };
    const found = (await Promise.all(symbols.map((symbol) => limit(judge, symbol)))).filter(isPresent);
    if (done < symbols.length)
      report.gap(`Only ${done} of ${symbols.length} symbols were checked. Raise timeout, or name a folder.`);
    const dead = new Set<CodeSymbol | undefined>(
      found.filter(({ status }) => status === 'unused').map(({ symbol }) => symbol),
    );
    return found.filter(({ symbol }) => !dead.has(symbol.parent));
  }

  /** Undefined for a symbol in use. */
  private async statusOf(symbol: CodeSymbol): Promise<Status | undefined> {
    const { analysis } = this;
    analysis.report.basedOn((await analysis.serverFor(symbol.file)) ? 'composed' : 'syntax');
    const uses: Use[] = [];
    const counts = (use: Use) =>
      this.isOutside(symbol, use) && (uses.push(use), isTestFile(analysis, symbol.file) || !this.isInTest(use));
    if (await this.hasUseByName(symbol, counts)) return undefined;
    const implicitUse = await this.implicitUseOf(symbol);
    if (implicitUse) return uses.length > 0 ? undefined : implicitUse;
    // The full search also follows aliases. The server is asked only if the name occurs somewhere else.
    const occursElsewhere = this.filesContaining(symbol.name).some(
      (file) =>
        file !== symbol.file || [...wholeWordOffsets(file.text, symbol.name)].some((at) => !contains(symbol, at)),
    );
    const isPublic = this.isPublic(symbol);
    const { isUsed, isNamed } = await analysis.search(async (search) => {
      const named = await usesOf(search, symbol, occursElsewhere && !isPublic ? 'thorough' : 'traced');
      const found = named.filter(({ name, certain }) => certain || !this.namesakeUses.get(symbol)?.has(name));
      // An unsure name counts as a use, so only the other kinds of doubt are left.
      const places = found.map((use) => candidateOf({ ...use, certain: true }));
      const isUsed = found.some(counts);
      // The answer makes no claim about a symbol that may be in use, so its name needs no account.
      if (isUsed || (await this.isNamedInText(symbol)))
        return { isUsed, isNamed: !isUsed, accounts: [await accountFor(search, undefined, [])] };
      const account = await accountFor(search, symbol, places, false);
      const isNamed = undecidedIn(account).length > 0;
      return { isUsed, isNamed, accounts: [partOf(account, () => !isNamed)] };
    });
    if (isUsed || isNamed) return isUsed ? undefined : 'named_in_text';
    return uses.length > 0 ? 'test_only' : isPublic || this.reexports.has(symbol) ? 'exported' : 'unused';
  }

  private isOutside(symbol: CodeSymbol, { file, name }: Use): boolean {
    const isReexport =
      name.role === 'import' ||
      file.facts.imports.some(({ target }) => target?.name === name) ||
      file.facts.strings.some((text) => contains(text, name.start) && text.end <= name.end + 1);
    if (isReexport) this.reexports.add(symbol);
    // Unpacking a value by name, as in `{ total } = cart`, declares and uses at once.
    return (
      !isReexport &&
      (name.role !== 'declaration' || name.shorthand === true) &&
      !(file.source === symbol.file && contains(symbol, name.start))
    );
  }

  private isInTest({ file, name }: Use): boolean {
    return isTestFile(this.analysis, file.source) || enclosing(syntaxOutline(file), name.start)?.isTest === true;
  }

  /** Most symbols are settled here by their first use, at the cost of a file or two. */
  private async hasUseByName(symbol: CodeSymbol, counts: (use: Use) => boolean): Promise<boolean> {
    const { project, resolver, languages } = this.analysis;
    const family = symbol.declared?.file.language.family;
    const unsure: Use[] = [];
    for (const source of new Set([symbol.file, ...this.filesContaining(symbol.name)])) {
      const file = languages.of(source)?.family === family ? await project.parse(source) : undefined;
      for (const name of file?.named(symbol.name) ?? []) {
        if (!file || name.role === 'declaration') continue;
        const use = { file, name, certain: false };
        const meaning = await resolver.meaningOf(file, name);
        const mayBeOthers = meaning.is === 'unknown' && isMemberSymbol(symbol) && unsure.length < MOST_JUDGED;
        const mayMean = meaning.is === 'unknown' || declarationsOf(meaning).some((one) => symbolOf(one) === symbol);
        if (mayBeOthers) unsure.push(use);
        else if (mayMean && counts(use)) return true;
      }
    }
    if (unsure.length === 0 || !symbol.declared) return false;
    const verdicts = await judgeByReceiver(this.analysis, [symbol.declared], unsure, stepsFor('traced'));
    const others = unsure.filter((use) => isRuledOut(verdicts.get(use)));
    this.namesakeUses.set(symbol, new Set(others.map(({ name }) => name)));
    return unsure.some((use) => !others.includes(use) && counts(use));
  }

  /** How the symbol may be used without any reference to it. */
  private async implicitUseOf(symbol: CodeSymbol): Promise<Status | undefined> {
    const { analysis } = this;
    if (hasTrait(symbol, 'exposed') || matchesConvention(analysis, symbol.file, 'entryPoints', symbol.name))
      return 'entry_point';
    if (matchesConvention(analysis, symbol.file, 'decorators', headOf(symbol))) return 'decorated';
    if (isAugmentation(analysis, symbol)) return 'override';
    if (!symbol.declared || !isMemberSymbol(symbol)) return undefined;
    const owner = await ownerOf(analysis.resolver, symbol.declared);
    const { scope, owner: writtenOwner } = symbol.declared.declaration;
    // The methods of a module that is mixed into classes are judged as functions are.
    if (scope.kind === 'namespace' && !writtenOwner) return undefined;
    // A member of an object, or of a type that extends a library's, may be there for that library to call.
    const isForLibrary =
      !owner || (await allSupertypes(analysis.resolver, owner)).some(({ meaning }) => meaning.is !== 'declared');
    return isForLibrary || (await overriddenBy(analysis, symbol)).length > 0 ? 'override' : undefined;
  }

  private isPublic(symbol: CodeSymbol): boolean {
    const { privacy } = conventionsOf(this.analysis, symbol.file);
    const head = headOf(symbol);
    if (
      hasTrait(symbol, 'private') ||
      matchesConvention(this.analysis, symbol.file, 'privateModifiers', head + symbol.name) ||
      (symbol.parent && isCallable(symbol.parent.kind))
    )
      return false;
    if (privacy !== 'unexported') return privacy === undefined || !new RegExp(privacy, 'u').test(symbol.name);
    if (hasTrait(symbol, 'exported') || matchesConvention(this.analysis, symbol.file, 'exportModifiers', head))
      return true;
    return (
      symbol.parent !== undefined &&
      symbol.declared?.declaration.owner === undefined &&
      isMemberSymbol(symbol) &&
      this.isPublic(symbol.parent)
    );
  }

  private async isNamedInText(symbol: CodeSymbol): Promise<boolean> {
    for (const source of this.filesContaining(symbol.name)) {
      const file = await this.analysis.project.parse(source);
      if (!file || file.language.family !== symbol.declared?.file.language.family) return true;
      const isInString = (at: number) =>
        !file.nameAt(at) &&
        !(source === symbol.file && contains(symbol, at)) &&
        file.facts.strings.some((text) => contains(text, at));
      if ([...wholeWordOffsets(source.text, symbol.name)].some(isInString)) return true;
    }
    return false;
  }
}

/** Returns a function from a name to the files that contain it. It reads the text once, and not once for each name. */
async function indexWords(files: readonly SourceFile[], names: ReadonlySet<string>, signal: AbortSignal) {
  const pace = pacer(signal);
  const index = new Map<string, SourceFile[]>();
  for (const file of files) {
    await pace();
    for (const word of new Set(file.text.match(/\w+/g)))
      if (names.has(word)) getOrCreate(index, word, (): SourceFile[] => []).push(file);
  }
  return (name: string) => getOrCreate(index, name, () => files.filter(({ text }) => hasWord(text, name)));
}
