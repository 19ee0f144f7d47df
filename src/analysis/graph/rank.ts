import { pacer } from '../../base/async.js';
import { getOrCreate, uniqueBy } from '../../base/collections.js';
import { isCallable } from '../../protocol/kinds.js';
import type { Name } from '../../syntax/facts.js';
import { declarationsOf } from '../../syntax/resolve/meaning.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { Analysis } from '../core/analysis.js';
import { hasTrait, inPathOrder, symbolOf, type CodeSymbol } from '../core/code-symbol.js';
import { isTestFile } from '../core/conventions.js';
import { syntaxOutline } from '../core/outline.js';

export interface Ranked {
  symbol: CodeSymbol;
  /** How many other files use it. */
  users: number;
  score: number;
}

export interface Focus {
  files: ReadonlySet<SourceFile>;
  symbols: ReadonlySet<CodeSymbol>;
}

/** For each file, the symbols that syntax can prove it uses. */
type Dependencies = Map<SourceFile, Set<CodeSymbol>>;

const DAMPING = 0.85;
const ROUNDS = 20;
/** What a use counts for in the symbol's own file, and in a test. */
const WEIGHTS = { own: 0.15, test: 0.2, focus: 8 };

const isRanked = (symbol: CodeSymbol) =>
  symbol.declared?.declaration.local === false &&
  !symbol.isTest &&
  !(symbol.parent && isCallable(symbol.parent.kind)) &&
  !hasTrait(symbol, 'member') &&
  symbol.kind !== 'namespace';

const isLocalName = ({ receiver, scope, text }: Name) =>
  receiver === undefined && scope.kind === 'function' && scope.bindings?.get(text)?.[0]?.is === 'declaration';

async function dependenciesOf(analysis: Analysis): Promise<Dependencies> {
  const { project, resolver, snapshot, deadline } = analysis;
  const files = await project.parseAll(await project.sources());
  const declared = new Set(
    files.flatMap((file) =>
      syntaxOutline(file)
        .filter(isRanked)
        .map(({ name }) => name),
    ),
  );
  const dependencies: Dependencies = new Map(files.map(({ source }) => [source, new Set()]));
  const pace = pacer(snapshot.signal);
  for (const [index, file] of files.entries()) {
    if (deadline.asking.aborted) {
      analysis.report.gap(`The ranking rests on ${index} of ${files.length} files. Raise timeout.`);
      break;
    }
    await pace();
    if (index % 100 === 0) analysis.caller.progress(`Ranking: ${index} of ${files.length} files`);
    // Each spelling is resolved once in a file. It rarely has two meanings there, and a ranking need not be exact.
    const names = uniqueBy(
      file.facts.names.filter(
        (name) =>
          name.role !== 'declaration' && name.receiver !== null && declared.has(name.text) && !isLocalName(name),
      ),
      ({ text, receiver }) => (receiver ? `${receiver.name.text}.${text}` : text),
    );
    for (const name of names)
      for (const one of declarationsOf(await resolver.meaningOf(file, name)))
        if (isRanked(symbolOf(one))) dependencies.get(file.source)?.add(symbolOf(one));
  }
  return dependencies;
}

/** PageRank over files, with a mean of 1. With a focus, the walk starts again there. */
function fileRanks(dependencies: Dependencies, starts: ReadonlySet<SourceFile>): Map<SourceFile, number> {
  const links = Array.from(dependencies, ([file, used]) => ({
    file,
    targets: [...new Set(Array.from(used, (symbol) => symbol.file))].filter((other) => other !== file),
  }));
  const restart = (file: SourceFile) => (starts.size === 0 ? 1 : starts.has(file) ? links.length / starts.size : 0.01);
  let ranks = new Map(links.map(({ file }) => [file, restart(file)]));
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Map(links.map(({ file }) => [file, (1 - DAMPING) * restart(file)]));
    for (const { file, targets } of links)
      for (const target of targets)
        next.set(target, (next.get(target) ?? 0) + (DAMPING * (ranks.get(file) ?? 0)) / targets.length);
    ranks = next;
  }
  return ranks;
}

/** The project's symbols by how much code depends on them: each file that uses one counts, a central file more. */
export async function rankSymbols(analysis: Analysis, focus: Focus): Promise<Ranked[]> {
  analysis.report.basedOn('syntax');
  const dependencies = await analysis.recall('dependencies', () => dependenciesOf(analysis));
  const starts = new Set([...focus.files, ...Array.from(focus.symbols, ({ file }) => file)]);
  const ranks = fileRanks(dependencies, starts);
  const ranked = new Map<CodeSymbol, Ranked>();
  const entryOf = (symbol: CodeSymbol) => getOrCreate(ranked, symbol, () => ({ symbol, users: 0, score: 0 }));
  for (const [file, used] of dependencies) {
    const weight = Math.sqrt(ranks.get(file) ?? 0) * (isTestFile(analysis, file) ? WEIGHTS.test : 1);
    const parsed = await analysis.project.parse(file);
    for (const symbol of parsed ? syntaxOutline(parsed).filter(isRanked) : []) entryOf(symbol);
    for (const symbol of used) {
      entryOf(symbol).users += Number(symbol.file !== file);
      entryOf(symbol).score += weight * (symbol.file === file ? WEIGHTS.own : 1);
    }
  }
  const top = [...ranked.values()].reduce((most, { score }) => Math.max(most, score), 1);
  for (const entry of ranked.values()) {
    const { symbol } = entry;
    if (isTestFile(analysis, symbol.file)) entry.score *= WEIGHTS.test;
    if (starts.has(symbol.file)) entry.score = (entry.score + top / 100) * WEIGHTS.focus;
    if (focus.symbols.has(symbol)) entry.score += top * 2 * WEIGHTS.focus;
  }
  return [...ranked.values()].sort(
    (a, b) => b.score - a.score || a.symbol.path.length - b.symbol.path.length || inPathOrder(a.symbol, b.symbol),
  );
}
