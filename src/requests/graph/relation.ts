import * as z from 'zod';
import { symbolKey, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import type { Edge } from '../../analysis/graph/edge.js';
import { Graph } from '../../analysis/graph/graph.js';
import { callPaths } from '../../analysis/graph/paths.js';
import { groupBy, uniqueBy } from '../../base/collections.js';
import { limits } from '../../base/limits.js';
import { Locate } from '../../protocol/locate.js';
import { plainText } from '../../base/markdown.js';
import { Kind } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import { mermaid } from '../present/mermaid.js';
import { Diagram, linkFields, linkOf, nodeOf, titleOf } from '../present/graph.js';
import { lineOf } from '../present/present.js';
import template from './relation.liquid';

const ChainNode = z
  .object({
    name: z.string(),
    path: z.array(z.string()),
    kind: Kind,
    file_path: z.string(),
    detail: z.string().nullable(),
    line: z.int(),
    call_line: z.int().optional().describe('The previous symbol of the chain calls this one on this line.'),
    nested: z
      .literal(true)
      .optional()
      .describe('This symbol is defined inside the previous one, which does not call it directly.'),
    ...linkFields,
  })
  .meta({ id: 'ChainNode' });

export const relation = defineRequest({
  name: 'relation',
  order: 130,
  defaultTool: true,
  summary: 'Find the chains of calls that lead from one symbol to another, shortest first.',
  details:
    "A call of an interface's or a base class's method is followed into its implementations, and that step is marked `via`. A function that is passed or stored as a value is followed too, and that step says how. After the proven chains come up to three that have one `unsure` step, which is a call that nothing could confirm. An answer with no chain proves that there is none only if the answer is complete.",
  example: 'shop.py:checkout tax.py:rate',
  params: {
    source: Locate,
    target: Locate,
    max_depth: z.int().min(1).max(50).default(10).describe('Allow at most this many calls in a chain.'),
    max_chains: z.int().min(1).max(10_000).default(20).describe('List at most this many chains.'),
    max_symbols: z
      .int()
      .min(1)
      .max(100_000)
      .default(limits.graphSymbols)
      .describe('Stop after following the calls of this many symbols.'),
    diagram: Diagram,
  },
  positional: ['source', 'target'],
  result: { source: ChainNode, target: ChainNode, chains: z.array(z.array(ChainNode)) },
  remembered: true,
  template,
  async run(analysis, params) {
    const graph = new Graph(analysis);
    const [source, target] = await Promise.all([graph.nodeAt(params.source), graph.nodeAt(params.target)]);
    const bounds = { depth: params.max_depth, chains: params.max_chains, symbols: params.max_symbols };
    const found = await callPaths(graph, source, target, bounds);
    const placed = new Set<string>();
    const stepOf = (edge: Edge) => {
      const node = { ...nodeOf(analysis, edge.symbol), ...linkOf(analysis, edge), path: edge.symbol.path };
      // A place is given once, and again only for a namesake.
      const place =
        placed.has(node.id) && !isAmbiguous(node.title) ? [] : [plainText(`${node.file_path}:${node.line}`)];
      placed.add(node.id);
      const marks = [
        node.via && `via ${plainText(node.via)}`,
        node.how && plainText(node.how),
        edge.nested && 'nested',
        node.unsure && 'unsure',
      ].filter(Boolean);
      const [site] = edge.sites;
      return {
        ...node,
        call_line: site && lineOf(site),
        nested: edge.nested ? (true as const) : undefined,
        marks,
        notes: [...place, ...marks].join(', '),
      };
    };
    const start = (symbol: CodeSymbol): Edge => ({ symbol, sites: [], certain: true });
    const titles = groupBy(uniqueBy([source, ...found.flat().map(({ symbol }) => symbol)], symbolKey), titleOf);
    const isAmbiguous = (title: string) => (titles.get(title)?.length ?? 0) > 1;
    const chains = found.map((chain) => [start(source), ...chain].map(stepOf));
    const arrows = chains.flatMap((chain) =>
      chain.slice(1).map((to, index) => ({ from: chain[index] ?? to, to, note: to.marks.join(', ') || undefined })),
    );
    return {
      source: stepOf(start(source)),
      target: stepOf(start(target)),
      chains,
      diagram: params.diagram && arrows.length > 0 ? mermaid(arrows, 'LR') : undefined,
    };
  },
});
