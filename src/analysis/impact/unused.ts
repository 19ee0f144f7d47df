import pLimit from 'p-limit';
import { pacer } from '../../base/async.js';
import { getOrCreate, isPresent } from '../../base/collections.js';
import { isCallable, isData, isType } from '../../protocol/kinds.js';
import { ownerOf } from '../../syntax/resolve/inheritance.js';
import { declarationsOf, LookupPath, type Use } from '../../syntax/resolve/meaning.js';
import { declaredKey } from '../../syntax/parse/parsed-file.js';
import { contains, startingIn, type SourceFile } from '../../workspace/text/source-file.js';
import { hasWord, wholeWordOffsets } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { enclosing, hasTrait, isMemberSymbol, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { conventionsOf, isTestFile, matchesConvention } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';
import { overriddenBy } from '../navigate/overrides.js';
import { usesOf } from '../navigate/references.js';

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

const DECORATOR = /(^|\s)(@\w|#\[(?!derive|allow|inline|doc|must_use))|^\[|__attribute__/;
/** Templates and configuration can call code by name; prose cannot. */
const PROSE = /\.(md|rst|txt|adoc|po|lock|svg|map)$/i;
const SYMBOLS_AT_ONCE = 4;

/** Fields and constructors are read by serializers and frameworks too often to judge. */
const isJudged = (symbol: CodeSymbol) =>
  symbol.declared !== undefined &&
  !symbol.isTest &&
  !hasTrait(symbol, 'prototype') &&
  (symbol.kind === 'function' ||
    symbol.kind === 'method' ||
    ((isType(symbol.kind) || isData(symbol.kind)) && !isMemberSymbol(symbol)));

/** The code before a symbol's name, without comments. */
function headOf({ file, start, nameSpan, declared }: CodeSymbol): string {
  const comments = startingIn(declared?.file.facts.comments ?? [], start, nameSpan.start);
  return [start, ...comments.map(({ end }) => end)]
    .map((from, index) => file.text.slice(from, comments[index]?.start ?? nameSpan.start))
    .join(' ');
}

/** Whether the symbol is in a block that adds to what is declared elsewhere, as TypeScript's `declare global` does. */
function isAugmentation(analysis: Analysis, { file, declared }: CodeSymbol): boolean {
  for (let scope = declared?.declaration.scope; scope?.parent; scope = scope.parent)
    if (matchesConvention(analysis, file, 'augmentations', file.lineText(file.lineOf(scope.start)))) return true;
  return false;
}

/** Finds the symbols that nothing refers to. Any doubt counts as a use. */
export class UnusedSearch {
  private readonly reexports = new Set<CodeSymbol>();

  private constructor(
    private readonly analysis: Analysis,
    private readonly holders: (word: string) => SourceFile[],
  ) {}

  static async run(analysis: Analysis, inScope: (file: SourceFile) => boolean): Promise<Unreferenced[]> {
    const { project, snapshot, deadline, report } = analysis;
    const files = await project.parseMatching(undefined, inScope);
    const outlines = files.map((file) => syntaxOutline(file));
    const symbols = outlines.flatMap((outline) =>
      outline.filter(
        (symbol) =>
          isJudged(symbol) &&
          !outline.some((test) => test.isTest && (contains(symbol, test.start) || contains(test, symbol.start))),
      ),
    );
    const texts = await snapshot.read(
      (await snapshot.list()).filter((file) => !PROSE.test(file)),
      () => true,
    );
    const search = new UnusedSearch(
      analysis,
      await holdersOf(texts, new Set(symbols.map(({ name }) => name)), snapshot.signal),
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
    if (await this.someNamesake(symbol, counts)) return undefined;
    const excuse = await this.excuseFor(symbol);
    if (excuse) return uses.length > 0 ? undefined : excuse;
    // Only now the full search, which also follows aliases; the server is asked where the name occurs at all.
    const occursElsewhere = this.holders(symbol.name).some(
      (file) =>
        file !== symbol.file || [...wholeWordOffsets(file.text, symbol.name)].some((at) => !contains(symbol, at)),
    );
    const isPublic = this.isPublic(symbol);
    if ((await usesOf(analysis, symbol, occursElsewhere && !isPublic ? 'thorough' : 'traced')).some(counts))
      return undefined;
    if (await this.isNamedInText(symbol)) return 'named_in_text';
    return uses.length > 0 ? 'test_only' : isPublic || this.reexports.has(symbol) ? 'exported' : 'unused';
  }

  private isOutside(symbol: CodeSymbol, { file, name }: Use): boolean {
    const isOffered =
      name.role === 'import' ||
      file.facts.imports.some(({ target }) => target?.name === name) ||
      file.facts.strings.some((text) => contains(text, name.start) && text.end <= name.end + 1);
    if (isOffered) this.reexports.add(symbol);
    // Unpacking a value by name, as in `{ total } = cart`, declares and uses at once.
    return (
      !isOffered &&
      (name.role !== 'declaration' || name.shorthand === true) &&
      !(file.source === symbol.file && contains(symbol, name.start))
    );
  }

  private isInTest({ file, name }: Use): boolean {
    return isTestFile(this.analysis, file.source) || enclosing(syntaxOutline(file), name.start)?.isTest === true;
  }

  /** Most symbols are settled here by their first use, at the cost of a file or two. */
  private async someNamesake(symbol: CodeSymbol, counts: (use: Use) => boolean): Promise<boolean> {
    const { project, resolver, languages } = this.analysis;
    const family = symbol.declared?.file.language.family;
    for (const source of new Set([symbol.file, ...this.holders(symbol.name)])) {
      const file = languages.of(source)?.family === family ? await project.parse(source) : undefined;
      for (const name of file?.named(symbol.name) ?? []) {
        if (!file || name.role === 'declaration') continue;
        const meaning = await resolver.meaningOf(file, name);
        const mayMean = meaning.is === 'unknown' || declarationsOf(meaning).some((one) => symbolOf(one) === symbol);
        if (mayMean && counts({ file, name, certain: false })) return true;
      }
    }
    return false;
  }

  private async excuseFor(symbol: CodeSymbol): Promise<Status | undefined> {
    const { analysis } = this;
    if (matchesConvention(analysis, symbol.file, 'entryPoints', symbol.name)) return 'entry_point';
    if (DECORATOR.test(headOf(symbol))) return 'decorated';
    if (isAugmentation(analysis, symbol)) return 'override';
    if (!symbol.declared || !isMemberSymbol(symbol)) return undefined;
    const owner = await ownerOf(analysis.resolver, symbol.declared);
    if (!owner && symbol.declared.declaration.scope.kind === 'namespace' && !symbol.declared.declaration.owner)
      return undefined;
    // A member of an object, or of a type that extends a library's, may be there for that library to call.
    const bases = new Map(owner ? [[declaredKey(owner), owner]] : []);
    for (const type of bases.values()) {
      for (const { meaning } of await analysis.resolver.members.supertypes(type, new LookupPath())) {
        if (meaning.is !== 'declared') return 'override';
        for (const base of meaning.all) getOrCreate(bases, declaredKey(base), () => base);
      }
    }
    return !owner || (await overriddenBy(analysis, symbol)).length > 0 ? 'override' : undefined;
  }

  private isPublic(symbol: CodeSymbol): boolean {
    const { privacy } = conventionsOf(this.analysis, symbol.file);
    const head = headOf(symbol);
    if (
      hasTrait(symbol, 'private') ||
      /\b(private|internal)\b|#$/.test(head) ||
      symbol.name.startsWith('#') ||
      (symbol.parent && isCallable(symbol.parent.kind))
    )
      return false;
    if (privacy !== 'unexported') return privacy === undefined || !new RegExp(privacy, 'u').test(symbol.name);
    if (hasTrait(symbol, 'exported') || /\b(export|pub)\s/.test(head)) return true;
    return (
      symbol.parent !== undefined &&
      symbol.declared?.declaration.owner === undefined &&
      isMemberSymbol(symbol) &&
      this.isPublic(symbol.parent)
    );
  }

  private async isNamedInText(symbol: CodeSymbol): Promise<boolean> {
    for (const source of this.holders(symbol.name)) {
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

/** One pass over all the text, in place of one for each name. */
async function holdersOf(files: readonly SourceFile[], names: ReadonlySet<string>, signal: AbortSignal) {
  const pace = pacer(signal);
  const holders = new Map<string, SourceFile[]>();
  for (const file of files) {
    await pace();
    for (const word of new Set(file.text.match(/\w+/g)))
      if (names.has(word)) getOrCreate(holders, word, (): SourceFile[] => []).push(file);
  }
  return (name: string) => getOrCreate(holders, name, () => files.filter(({ text }) => hasWord(text, name)));
}
