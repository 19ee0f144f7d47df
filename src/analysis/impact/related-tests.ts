import path from 'node:path';
import { uniqueBy } from '../../base/collections.js';
import { importedFiles } from '../../syntax/resolve/uses/importers.js';
import { contains, type SourceFile } from '../../workspace/text/source-file.js';
import { hasWord } from '../../workspace/text/words.js';
import type { Analysis } from '../core/analysis.js';
import { inPathOrder, symbolKey, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { isTest, isTestFile } from '../core/conventions.js';
import type { Graph } from '../graph/graph.js';
import { Walk, walkGraph } from '../graph/walk.js';
import { isInjected } from '../navigate/implicit-uses.js';
import { subwordsOf } from '../locate/name-match.js';
import { knownSymbols, syntaxOutline } from '../core/outline.js';

export const strategies = ['reference', 'convention', 'import'] as const;

export interface Related {
  symbol: CodeSymbol;
  strategy: (typeof strategies)[number];
  certain: boolean;
}

/** A use still counts as a test's if it is this many helper functions away. */
const HELPER_DEPTH = 4;
const TEST_AFFIX = /^(tests?|specs?)[_.-]?|[_.-]?(tests?|specs?|_?unittest|TestCase)$/gi;

export const isTestCode = (analysis: Analysis, symbol: CodeSymbol) =>
  isTest(analysis, symbol) || isTestFile(analysis, symbol.file);

/** Turns `force_bytes`, `ForceBytes` and "force bytes" alike into ` force bytes `. */
const spaced = (name: string) => ` ${subwordsOf(name).join(' ').toLowerCase()} `;

/** What a file is named after, or for an index file its folder; for a test file, without the part that marks it. */
function subjectOf(analysis: Analysis, file: SourceFile): string {
  const { name, dir } = path.parse(file.path);
  const indexNames = analysis.languages.of(file)?.resolution.modules?.indexNames ?? [];
  const stem = name.replace(TEST_AFFIX, '');
  return spaced(stem === '' || indexNames.includes(stem) ? path.basename(dir).replace(TEST_AFFIX, '') : stem);
}

/** A member's name says little by itself, so the test must name its type too, or lie in a file that does. */
function isNamedAfter(analysis: Analysis, test: CodeSymbol, symbol: CodeSymbol): boolean {
  const owner = symbol.path.at(-2);
  const namesOwner =
    owner === undefined || hasWord(test.file.text, owner) || spaced(test.path.join(' ')).includes(spaced(owner));
  const title = spaced(test.name.replace(TEST_AFFIX, ''));
  const isNear =
    subjectOf(analysis, test.file) === subjectOf(analysis, symbol.file) || hasWord(test.file.text, symbol.name);
  return namesOwner && (title === spaced(symbol.name) || (isNear && title.includes(spaced(symbol.name))));
}

/** Lists each symbol once, under its strongest strategy. A file is listed only where none of its symbols is. */
function strongestFirst(all: readonly Related[]): Related[] {
  const covered = new Set(
    all.filter(({ symbol, certain }) => symbol.kind !== 'file' && certain).map(({ symbol }) => symbol.file),
  );
  const rank = ({ certain, strategy }: Related) => strategies.indexOf(strategy) + (certain ? 0 : 1.5);
  const kept = all.filter(({ symbol, certain }) => symbol.kind !== 'file' || (certain && !covered.has(symbol.file)));
  return uniqueBy(
    kept.sort((a, b) => rank(a) - rank(b) || inPathOrder(a.symbol, b.symbol)),
    ({ symbol }) => symbolKey(symbol),
  );
}

const reached = ({ visits }: Walk): Related[] =>
  [...visits.values()]
    .flatMap(({ neighbours }) => neighbours?.edges ?? [])
    .map(({ symbol, certain }) => ({ symbol, certain, strategy: 'reference' }));

const by =
  (strategy: Related['strategy']) =>
  (symbol: CodeSymbol): Related => ({ symbol, strategy, certain: true });

/** The tests that test code stands for: itself, the test around it, or, for a set-up method, those of its class. */
export async function testsUsing(analysis: Analysis, symbol: CodeSymbol): Promise<CodeSymbol[]> {
  const outline = (await knownSymbols(analysis, symbol.file)) ?? [];
  const around = outline.findLast((other) => isTest(analysis, other) && contains(other, symbol.start));
  if (around && symbol.kind !== 'file') return [around];
  if (isInjected(analysis, symbol)) return [];
  const isSetUp = symbol.parent !== undefined && /^(set_?up|before|init)/i.test(symbol.name);
  const siblings = isSetUp ? outline.filter((other) => isTest(analysis, other) && other.parent === symbol.parent) : [];
  return siblings.length > 0 ? siblings : isTestFile(analysis, symbol.file) ? [symbolOfFile(symbol.file)] : [];
}

export async function testsOf(graph: Graph, symbol: CodeSymbol): Promise<Related[]> {
  const { analysis } = graph;
  await analysis.requireSyntax(symbol.file, 'tests');
  const walk = new Walk(
    graph,
    [symbol],
    'referenced-by',
    (user) => !isTest(analysis, user) && isTestCode(analysis, user),
  );
  while (walk.level < HELPER_DEPTH && walk.frontier.length > 0 && (await walk.step()));
  const indirect = (await graph.neighbours(symbol, 'called-by')).edges.filter(({ how }) => how);
  const users = [...reached(walk), ...indirect.map((edge): Related => ({ ...edge, strategy: 'reference' }))].map(
    async (user) => (await testsUsing(analysis, user.symbol)).map((test) => ({ ...user, symbol: test })),
  );
  const found = (await Promise.all(users)).flat();
  const family = analysis.languages.of(symbol.file)?.family;
  const words = [...subwordsOf(symbol.name).slice(0, 1), ...subjectOf(analysis, symbol.file).trim().split(' ', 1)].map(
    (word) => word.toLowerCase(),
  );
  const mayRelate = (source: SourceFile) =>
    source === symbol.file ||
    (isTestFile(analysis, source) &&
      words.some((word) => `${source.path} ${source.text}`.toLowerCase().includes(word)));
  for (const file of await analysis.project.parseMatching(family, mayRelate)) {
    found.push(
      ...syntaxOutline(file)
        .filter((test) => isTest(analysis, test) && isNamedAfter(analysis, test, symbol))
        .map(by('convention')),
    );
    if (file.source === symbol.file) continue;
    if (subjectOf(analysis, file.source) === subjectOf(analysis, symbol.file))
      found.push(by('convention')(symbolOfFile(file.source)));
    else if ((await importedFiles(analysis.resolver, file)).has(symbol.file.path))
      found.push(by('import')(symbolOfFile(file.source)));
  }
  return strongestFirst(found);
}

export async function sourcesOf(graph: Graph, test: CodeSymbol): Promise<Related[]> {
  const { analysis } = graph;
  const file = await analysis.requireSyntax(test.file, 'tests');
  const walk = await walkGraph(graph, [test], 'references', {
    depth: HELPER_DEPTH,
    expands: (used) => isTestCode(analysis, used),
  });
  const imported = await importedFiles(analysis.resolver, file);
  const isSubject = (source: SourceFile) =>
    source === test.file || subjectOf(analysis, source) === subjectOf(analysis, test.file);
  const files = await analysis.project.parseMatching(
    file.language.family,
    (source) => isSubject(source) || imported.has(source.path),
  );
  const found = files.flatMap((other) => [
    ...syntaxOutline(other)
      .filter((symbol) => isNamedAfter(analysis, test, symbol))
      .map(by('convention')),
    ...(other === file ? [] : [by(isSubject(other.source) ? 'convention' : 'import')(symbolOfFile(other.source))]),
  ]);
  return strongestFirst([...reached(walk), ...found].filter(({ symbol }) => !isTestCode(analysis, symbol)));
}
