import { limits } from '../../base/limits.js';
import { plainText, plural, someOf } from '../../base/markdown.js';
import type { Span } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, isMemberSymbol, symbolKey } from '../core/code-symbol.js';
import type { Definition } from '../navigate/definitions.js';
import { searchFor, type NameSearch } from './name-search.js';
import { leadsTo } from './test-links.js';
import { allOf, EVERYTHING, TestSets, type Node } from './test-sets.js';

export interface TestSelection {
  /** Tests, classes that inherit tests, and files of which all must run. */
  tests: Definition[];
  /** Set if that list cannot be bounded. It says why, as the end of a sentence. */
  everything?: string;
}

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
  const leftOut = (spans: Span[], why: string) => {
    const places = new Set(spans.sort(inPathOrder).map((at) => plainText(analysis.place(at))));
    if (places.size > 0)
      analysis.report.gap(`Tests that get to the change only through ${someOf([...places])} are left out: ${why}.`);
  };
  leftOut(search.unread, 'lsap cannot read that code');

  const [all, certain] = [reach('all', EVERYTHING), reach('certain', 0n)];
  const isEverything = all < 0n;
  if (!isEverything) leftOut(search.unfollowed, 'a method may be taken from its object there');
  const sure = new Set(sets.testsIn(certain < 0n ? 0n : certain).map(symbolKey));
  const tests = (isEverything ? [] : sets.testsIn(all)).map((symbol) => ({
    symbol,
    certain: sure.has(symbolKey(symbol)),
  }));
  const limit = analysis.deadline.waiting.aborted
    ? 'time ran out before the change was followed to its end. Raise timeout'
    : `the change reaches widely used code. To follow it through more than ${plural(limits.selectionFiles, 'file')}, raise limits.selection_files`;
  if (isEverything && search.reasons.length === 0)
    analysis.report.gap('The search for tests stopped early, so they are not all listed.');
  return {
    tests: tests.sort((a, b) => Number(b.certain) - Number(a.certain) || inPathOrder(a.symbol, b.symbol)),
    everything: isEverything ? (search.reasons[0] ?? limit) : undefined,
  };
}

/** The code in a file that uses a name has users of its own, so a search for many files is given up before it starts. */
const FILES_BEHIND_EACH = 4;

interface Waiting {
  node: Node;
  /** No class bounds the tests that it adds to the change. */
  isDirect: boolean;
  search: NameSearch;
}

/** Examines the nodes that lead to a change, those that most code names first, since they show soonest how far it goes. */
class Search {
  readonly reasons: string[] = [];
  readonly unread: Span[] = [];
  readonly unfollowed: Span[] = [];
  /** Set once a node that no class bounds would take the search over its limit. */
  isTooWide = false;
  private readonly met = new Set<Node>();
  private readonly waiting: Waiting[] = [];
  private readonly files = new Set<string>();

  constructor(
    private readonly analysis: Analysis,
    private readonly sets: TestSets,
  ) {}

  /** The files that a node needs are counted before any of them is read. */
  private async plan({ symbol }: Pick<Node, 'symbol'>) {
    const search = await searchFor(this.analysis, symbol, limits.selectionFiles);
    const added = [symbol.file.path, ...search.paths].filter((path) => !this.files.has(path));
    const isSmall = (await this.analysis.project.paths()).length <= limits.selectionFiles;
    const fits = isSmall || this.files.size + added.length * FILES_BEHIND_EACH <= limits.selectionFiles;
    return { search, added, fits };
  }

  async meet(node: Node, isDirect: boolean): Promise<void> {
    if (this.met.has(node) || this.isTooWide) return;
    this.met.add(node);
    const { search, added, fits } = await this.plan(node);
    if (fits) for (const path of added) this.files.add(path);
    if (fits) this.waiting.push({ node, isDirect, search });
    else if (isDirect && isMemberSymbol(node.symbol))
      this.waiting.push({ node, isDirect, search: { scope: 'none', paths: [] } });
    else this.isTooWide = isDirect;
  }

  /** Whether so much code uses a member's type that it cannot narrow down the tests of the member. */
  private async hasWideType({ symbol }: Node): Promise<boolean> {
    const type = isMemberSymbol(symbol) ? symbol.parent : undefined;
    return type !== undefined && !this.met.has(this.sets.node(type)) && !(await this.plan({ symbol: type })).fits;
  }

  /** Returns false if nothing is left, or nothing more may be done. */
  async next(): Promise<boolean> {
    const { analysis, waiting } = this;
    if (this.isTooWide || analysis.deadline.waiting.aborted) return false;
    const rank = (one?: Waiting) => (one ? Number(one.isDirect) * 1e9 + one.search.paths.length : 0);
    const best = waiting.reduce((leader, one, index) => (rank(one) > rank(waiting[leader]) ? index : leader), 0);
    const [entry] = waiting.splice(best, 1);
    if (!entry) return false;
    const { node, search, isDirect } = entry;
    const isTypeWide = await this.hasWideType(node);
    const key = `leads ${search.scope} ${isTypeWide} ${symbolKey(node.symbol)}`;
    const leads = await analysis.recall(
      key,
      () => leadsTo(analysis, node.symbol, { ...search, isTypeWide }),
      () => !analysis.report.serverFailure,
    );
    this.sets.record(node, leads);
    this.unread.push(...leads.unread);
    this.unfollowed.push(...leads.unfollowed);
    if (leads.everything !== undefined) this.reasons.push(leads.everything);
    for (const { within } of node.links ?? []) if (within) await this.meet(within, isDirect);
    for (const { from, within } of node.links ?? []) await this.meet(from, isDirect && !within);
    return true;
  }
}
