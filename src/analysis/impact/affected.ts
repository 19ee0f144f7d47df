import { uniqueBy } from '../../base/collections.js';
import { danglingUsers, type ChangedSymbol } from './changed-symbols.js';
import { symbolKey, symbolOfFile, type CodeSymbol } from '../core/code-symbol.js';
import { isTest } from '../core/conventions.js';
import { certainFirst, type Edge, type EdgeType } from '../graph/edge.js';
import type { Graph } from '../graph/graph.js';
import { walkGraph } from '../graph/walk.js';
import { runsOnLoad } from '../navigate/implicit-uses.js';
import { reportUnsure } from '../navigate/references.js';
import { isTestCode } from './related-tests.js';

/** Unsure users are listed only at the first level, because further out they would outnumber the certain ones. */
const isListed = (edge: Edge, level: number) => edge.certain || level === 1;

/** The code that these changes can affect, nearest first, and whether the depth hid some. */
export async function affectedBy(graph: Graph, changed: readonly ChangedSymbol[], depth: number) {
  const roots = changed.filter(({ change }) => change !== 'deleted').map(({ symbol }) => symbol);
  const gone = changed.filter(({ change }) => change === 'deleted');
  const lists = gone.map(async ({ symbol }) =>
    (await danglingUsers(graph.analysis, symbol)).map((edge) => ({ edge, level: 1, used: symbol })),
  );
  const dangling = (await Promise.all(lists)).flat();
  reportUnsure(
    graph.analysis,
    dangling.map(({ edge }) => edge),
    'user',
  );
  const unexplored: CodeSymbol[] = [];
  const along = async (type: EdgeType, from: CodeSymbol[], skipped = 0) => {
    const { visits, frontier } = await walkGraph(graph, from, type, {
      depth: depth - skipped,
      expands: (symbol) => !isTest(graph.analysis, symbol),
    });
    unexplored.push(
      ...frontier.map(({ symbol }) => symbol).filter(({ kind }) => kind !== 'file' || type === 'imported-by'),
    );
    return [...visits.values()].flatMap(({ symbol, level, neighbours }) =>
      (neighbours?.edges ?? []).map((edge) => ({ edge, level: level + skipped + 1, used: symbol })),
    );
  };
  const broken = dangling.filter(({ edge }) => edge.certain).map(({ edge }) => edge.symbol);
  // A new file is left out, because any file that imports it must have changed too.
  const loading = changed.filter(
    ({ symbol, change }) => runsOnLoad(graph.analysis, symbol) && (symbol.kind !== 'file' || change === 'modified'),
  );
  const modules = loading.map(({ symbol }) => symbolOfFile(symbol.file));
  const all = [
    ...dangling,
    ...(await along('affects', roots)),
    ...(await along('affects', broken, 1)),
    ...(await along('imported-by', modules)),
  ].filter(({ edge, level }) => isListed(edge, level));
  const isChanged = new Set([...roots, ...modules].map(symbolKey));
  const distinct = uniqueBy(
    all.sort((a, b) => Number(b.edge.certain) - Number(a.edge.certain) || a.level - b.level),
    ({ edge }) => symbolKey(edge.symbol),
  );
  const users = distinct
    .filter(({ edge }) => !isChanged.has(symbolKey(edge.symbol)))
    .sort((a, b) => a.level - b.level || certainFirst(a.edge, b.edge));
  return {
    users,
    has_more: unexplored.some((symbol) => symbol.kind !== 'file' || !isTestCode(graph.analysis, symbol)),
  };
}
