import { limits } from '../../base/limits.js';
import { codeSpan, plainText, plural, someOf } from '../../base/markdown.js';
import { isCallable } from '../../protocol/kinds.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { moduleNameOf } from '../../syntax/resolve/uses/importers.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, isMemberSymbol, symbolKey, type CodeSymbol } from '../core/code-symbol.js';
import { isTest } from '../core/conventions.js';
import type { Definition } from '../navigate/definitions.js';
import { LinkFinder } from './test-links.js';
import { allOf, EVERYTHING, TestSets, type Leads, type Node } from './test-sets.js';

export interface TestSelection {
  /** Tests, classes that inherit tests, and files of which all must run. */
  tests: Definition[];
  /** Set if that list cannot be bounded. It says why, as the end of a sentence. */
  everything?: string;
}

/** In a large workspace, a name that this many files hold leads almost anywhere. */
const COMMON_NAME_FILES = 150;

/** The tests that can run any of these symbols, through any number of calls. */
export async function selectTests(analysis: Analysis, changed: readonly Definition[]): Promise<TestSelection> {
  const sets = new TestSets();
  const roots = changed.map(({ symbol, certain }) => ({ node: sets.node(symbol), certain }));
  const reach = (links: 'certain' | 'all', unexamined: bigint) => {
    const of = sets.solve(links, unexamined);
    return roots.reduce((bits, { node, certain }) => (certain || links === 'all' ? bits | allOf(of(node)) : bits), 0n);
  };
  const search = new Search(analysis, sets);
  for (const { node } of roots) await search.meet(node, true);
  // The answer is known as soon as the part that has been examined leads to everything.
  for (let examined = 0, reasons = 0; await search.next(); examined++) {
    const isDue = search.reasons.length > reasons || (reasons > 0 && examined % 32 === 0);
    reasons = search.reasons.length;
    if (isDue && reach('all', 0n) < 0n) break;
  }
  const places = new Set(search.unread.sort(inPathOrder).map((at) => plainText(analysis.place(at))));
  if (places.size > 0)
    analysis.report.gap(
      `Tests that get to the change through ${someOf([...places])} are left out: lsap cannot read that code.`,
    );

  const [all, certain] = [reach('all', EVERYTHING), reach('certain', 0n)];
  const isEverything = all < 0n;
  const sure = new Set(sets.testsIn(certain < 0n ? 0n : certain).map(symbolKey));
  const tests = (isEverything ? [] : sets.testsIn(all)).map((symbol) => ({
    symbol,
    certain: sure.has(symbolKey(symbol)),
  }));
  const limit = `the change reaches more than ${plural(limits.selectionFiles, 'file')}, or time ran out. Raise limits.selection_files or timeout to follow it further`;
  return {
    tests: tests.sort((a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol)),
    everything: isEverything ? (search.reasons[0] ?? limit) : undefined,
  };
}

/** Examines the nodes that lead to a change, those that most code depends on first. */
class Search {
  readonly reasons: string[] = [];
  readonly unread: Span[] = [];
  private readonly met = new Set<Node>();
  /** Each with the number of files that hold its name. */
  private readonly waiting: { node: Node; holders: number; isDirect: boolean }[] = [];
  private readonly files = new Set<SourceFile>();

  constructor(
    private readonly analysis: Analysis,
    private readonly sets: TestSets,
  ) {}

  /** A node `isDirect` if no class bounds the tests that it adds to the change. */
  async meet(node: Node, isDirect: boolean): Promise<void> {
    if (this.met.has(node)) return;
    this.met.add(node);
    const { analysis } = this;
    const { symbol } = node;
    this.files.add(symbol.file);
    const family = analysis.languages.of(symbol.file)?.family;
    const isSearched =
      family !== undefined &&
      symbol.declared !== undefined &&
      !isTest(analysis, symbol) &&
      !(symbol.parent && isCallable(symbol.parent.kind));
    const holders = isSearched ? await analysis.project.countHolding(family, symbol.name, COMMON_NAME_FILES) : 0;
    this.waiting.push({ node, holders, isDirect });
  }

  /** Returns false if nothing is left, or nothing more may be done. */
  async next(): Promise<boolean> {
    const { analysis, waiting } = this;
    if (this.files.size > limits.selectionFiles || analysis.deadline.waiting.aborted) return false;
    const rank = ({ holders, isDirect }: (typeof waiting)[number]) => Number(isDirect) * 1e9 + holders;
    const best = waiting.reduce((leader, one, index) => (rank(one) > rank(waiting[leader] ?? one) ? index : leader), 0);
    const [entry] = waiting.splice(best, 1);
    if (!entry) return false;
    const { node, holders, isDirect } = entry;
    const { symbol } = node;
    const leads = await analysis.recall(
      `leads ${symbolKey(symbol)}`,
      () => this.examine(symbol, holders),
      () => !analysis.report.serverFailure,
    );
    this.sets.record(node, leads);
    this.unread.push(...leads.unread);
    if (leads.everything !== undefined) this.reasons.push(leads.everything);
    for (const { within } of node.links ?? []) if (within) await this.meet(within, isDirect);
    for (const { from, within } of node.links ?? []) await this.meet(from, isDirect && !within);
    return true;
  }

  private async examine(symbol: CodeSymbol, holders: number): Promise<Leads> {
    const { project } = this.analysis;
    const finder = new LinkFinder(this.analysis, symbol);
    const { leads } = finder;
    const file = await project.parse(symbol.file);
    if (!file) return { ...leads, unread: [symbol] };
    const { family } = file.language;
    const word = symbol.kind === 'file' ? moduleNameOf(file) : symbol.name;
    const count = symbol.kind === 'file' ? await project.countHolding(family, word, COMMON_NAME_FILES) : holders;
    const isCommon = count > COMMON_NAME_FILES;
    if (isCommon && !isMemberSymbol(symbol) && (await this.isEverywhere(symbol, word, family)))
      leads.everything = `the change reaches ${codeSpan(word)}, which more than ${COMMON_NAME_FILES} files name`;
    else if (symbol.kind === 'file') await finder.ofFile(file);
    else if (symbol.declared) await finder.ofSymbol(symbol.declared, isCommon);
    else leads.tests.push(symbol);
    return leads;
  }

  /** A common name says that a symbol is used everywhere only if few others share it, and a large part of the files has it. */
  private async isEverywhere(symbol: CodeSymbol, word: string, family: string): Promise<boolean> {
    const { project } = this.analysis;
    if (symbol.parent || symbol.declared?.declaration.traits.includes('private')) return false;
    const most = Math.max(
      COMMON_NAME_FILES,
      Math.min(limits.selectionFiles, (await project.paths(family)).length / 10),
    );
    return (await project.countHolding(family, word, most)) > most;
  }
}
