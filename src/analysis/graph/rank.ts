import path from 'node:path';
import type { Analysis } from '../core/analysis.js';
import type { CodeSymbol } from '../core/code-symbol.js';
import { useGraphOf, type UseGraph } from './use-graph.js';

/** A symbol, by the place of its name. Most are never shown, so the caller looks up only those that it needs. */
export interface Ranked {
  file: string;
  start: number;
  /** How many other files use it. */
  users: number;
  score: number;
  depth: number;
}

export interface Focus {
  files: ReadonlySet<string>;
  symbols: ReadonlySet<CodeSymbol>;
}

const DAMPING = 0.85;
const ROUNDS = 20;
/** What a use counts for in the symbol's own file, and in a test. */
const WEIGHTS = { own: 0.15, test: 0.2, focus: 8 };

/** PageRank over files, with a mean of 1. With a focus, the walk starts again at the files marked in `isStart`. */
function fileRanks({ symbols, files }: UseGraph, isStart: readonly boolean[]): number[] {
  const links = files.map(({ uses: used }, file) =>
    [...new Set(used.map((id) => symbols.files[id] ?? 0))].filter((to) => to !== file),
  );
  const starts = isStart.filter(Boolean).length;
  const restarts = isStart.map((is) => (starts === 0 ? 1 : is ? links.length / starts : 0.01));
  let ranks = restarts;
  for (let round = 0; round < ROUNDS; round++) {
    const next = restarts.map((restart) => (1 - DAMPING) * restart);
    for (const [file, targets] of links.entries()) {
      const share = (DAMPING * (ranks[file] ?? 0)) / targets.length;
      for (const target of targets) next[target] = (next[target] ?? 0) + share;
    }
    ranks = next;
  }
  return ranks;
}

/** The project's symbols by how much code depends on them: each file that uses one counts, a central file more. */
export async function rankSymbols(analysis: Analysis, focus: Focus): Promise<Ranked[]> {
  analysis.report.basedOn('syntax');
  const graph = await analysis.recall('use graph', () => useGraphOf(analysis));
  const files = graph.files.map((file) => path.resolve(analysis.resources.workspace.root, file.path));
  const starts = new Set([...focus.files, ...Array.from(focus.symbols, ({ file }) => file.path)]);
  const focused = new Set(Array.from(focus.symbols, ({ file, nameSpan }) => `${file.path}:${nameSpan.start}`));
  const tests = new Set(files.filter((_, index) => graph.files[index]?.isTest));
  const ranks = fileRanks(
    graph,
    files.map((file) => starts.has(file)),
  );
  const { starts: offsets, depths } = graph.symbols;
  const ranked = graph.symbols.files.map((file, id): Ranked => ({
    file: files[file] ?? '',
    start: offsets[id] ?? 0,
    users: 0,
    score: 0,
    depth: depths[id] ?? 0,
  }));
  for (const [index, { isTest, uses }] of graph.files.entries()) {
    const weight = Math.sqrt(ranks[index] ?? 0) * (isTest ? WEIGHTS.test : 1);
    for (const id of uses) {
      const [entry, isOwn] = [ranked[id] as Ranked, graph.symbols.files[id] === index];
      entry.users += Number(!isOwn);
      entry.score += weight * (isOwn ? WEIGHTS.own : 1);
    }
  }
  const top = ranked.reduce((most, { score }) => Math.max(most, score), 1);
  for (const entry of ranked) {
    if (tests.has(entry.file)) entry.score *= WEIGHTS.test;
    if (!starts.has(entry.file)) continue;
    entry.score = (entry.score + top / 100) * WEIGHTS.focus;
    if (focused.has(`${entry.file}:${entry.start}`)) entry.score += top * 2 * WEIGHTS.focus;
  }
  // The sort is stable, and the symbols come in the order of their paths and places.
  return ranked.sort((a, b) => b.score - a.score || a.depth - b.depth);
}
