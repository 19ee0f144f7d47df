import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { signatureOf, symbolKey, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import { describeStep } from '../../analysis/flow/step.js';
import type { Edge } from '../../analysis/graph/edge.js';
import type { Visit, Walk } from '../../analysis/graph/walk.js';
import { syntaxOutline } from '../../analysis/core/outline.js';
import { locateOf } from '../../analysis/locate/symbol-path.js';
import { getOrCreate } from '../../base/collections.js';
import { someOf } from '../../base/markdown.js';
import { Indirect, Kind, Position, Unsure, Via } from '../../protocol/shapes.js';
import { excerpt, lineOf, positionOf, shownLineOf, unsureMark } from './present.js';

// This file turns walks of the graph into the shapes of results.

export const GraphNode = z
  .object({
    id: z.string().describe('This is a locate that leads to the symbol.'),
    name: z.string(),
    kind: Kind,
    file_path: z.string(),
    range_start: Position,
    detail: z.string().nullable(),
  })
  .meta({ id: 'Node' });

export const linkFields = { via: Via, indirect: Indirect, unsure: Unsure };

export const TreeItem = z
  .object({
    id: z.string(),
    name: z.string(),
    kind: Kind,
    file_path: z.string(),
    level: z.int(),
    chain: z.array(z.string()).describe("These are the names from the tree's root to this item, including both."),
    detail: z.string().nullable(),
    is_cycle: z.boolean(),
    has_more: z.boolean().describe('This is true if the search stopped here, so that the item may have more children.'),
    repeated: z
      .boolean()
      .describe("This is true if the item's children are listed under another item with the same id."),
    ...linkFields,
  })
  .meta({ id: 'Item' });

export const Edges = <Shape extends z.core.$ZodShape>(shape: Shape) =>
  z.record(
    z.string(),
    z.array(z.object({ from_node_id: z.string(), to_node_id: z.string(), ...shape, ...linkFields })),
  );
export const callSites = { call_sites: z.array(z.object({ position: Position, snippet: z.string() })) };
export const typeRelation = { relation: z.object({ kind: z.enum(['extends', 'implements']) }) };

export const Depth = z.int().min(1).max(20).describe('Follow this many levels.');
export const Diagram = z.boolean().default(false).describe('Draw a Mermaid diagram instead of a text list.');
export const IncludeExternal = z.boolean().default(false).describe('Also list symbols that are in libraries.');

/** Where a node has more unsure edges than this, a tree prints only their number. */
const UNSURE_SHOWN = 5;

export const titleOf = ({ kind, path }: CodeSymbol) => (kind === 'file' ? 'top level' : path.join('.'));

export function idOf(analysis: Analysis, symbol: CodeSymbol): string {
  if (symbol.kind === 'file') return `${analysis.display(symbol.file)}:1`;
  return locateOf(analysis, symbol.declared ? syntaxOutline(symbol.declared.file) : [], symbol);
}

export function nodeOf(analysis: Analysis, symbol: CodeSymbol) {
  const { name, kind, file, nameSpan } = symbol;
  const signature = signatureOf(symbol);
  return {
    id: idOf(analysis, symbol),
    name,
    kind,
    file_path: analysis.display(file),
    range_start: positionOf(file, nameSpan.start),
    detail: signature ?? null,
    title: titleOf(symbol),
    line: lineOf(nameSpan),
    shown_line: shownLineOf(nameSpan),
  };
}

export function linkOf(analysis: Analysis, { via, certain, how, sites }: Edge) {
  const indirect = how && { how: describeStep(how), file_path: analysis.display(how.at.file), line: lineOf(how.at) };
  const isAtSite = sites.some((site) => site.file === how?.at.file && lineOf(site) === indirect?.line);
  const place = indirect && !isAtSite ? ` at ${indirect.file_path}:${shownLineOf(how.at)}` : '';
  return { via: via && titleOf(via), indirect, how: indirect && indirect.how + place, ...unsureMark(certain) };
}

export const siteLines = ({ sites }: Edge) =>
  someOf([...new Set(sites.map((site) => String(shownLineOf(site))))], 4).replace(/ and (\d+) more$/, ', +$1');

/** A walk from one root as nodes, edges by node, and a flattened tree in which each subtree stands once. */
export async function treeOf(walk: Walk) {
  const { graph, visits, type } = walk;
  const nodes = new Map<string, ReturnType<typeof nodeOf>>();
  const node = (symbol: CodeSymbol) => getOrCreate(nodes, symbolKey(symbol), () => nodeOf(graph.analysis, symbol));
  const pointsAtRoot = type === 'called-by' || type === 'inherited-by';
  const edgeOf = (near: CodeSymbol, edge: Edge) => ({
    from_node_id: node(pointsAtRoot ? edge.symbol : near).id,
    to_node_id: node(pointsAtRoot ? near : edge.symbol).id,
    call_sites: edge.sites.map((site) => ({
      position: positionOf(site.file, site.start),
      snippet: excerpt(site, 0).code,
    })),
    relation: { kind: edge.relation ?? 'extends' },
    ...linkOf(graph.analysis, edge),
  });
  const stopped = [...visits.values()].filter(({ neighbours }) => !neighbours);
  const hasMore = await Promise.all(stopped.map(({ symbol }) => graph.mayHaveNeighbours(symbol, type)));
  const cut = new Set(stopped.filter((_, index) => hasMore[index]));

  const itemOf = (edge: Edge, above: readonly Visit[], visit: Visit | undefined) => {
    const is_cycle = visit !== undefined && above.includes(visit);
    // A subtree is printed once, under the edge that first reached it. Templates know this as `isHome`.
    const isHome = visit?.from?.edge === edge && visit.from.visit === above.at(-1);
    const unsure = isHome ? (visit.neighbours?.edges.filter(({ certain }) => !certain).length ?? 0) : 0;
    return {
      ...node(edge.symbol),
      ...linkOf(graph.analysis, edge),
      level: above.length,
      chain: [...above.map(({ symbol }) => symbol.name), edge.symbol.name],
      is_cycle,
      has_more: visit !== undefined && cut.has(visit),
      repeated: !is_cycle && !isHome && (visit?.neighbours?.edges.length ?? 0) > 0,
      relation: edge.relation,
      sites: siteLines(edge),
      unsure_count: unsure > UNSURE_SHOWN ? unsure : 0,
      indent: '  '.repeat(above.length - 1),
      isHome,
    };
  };
  const flatten = (visit: Visit, above: readonly Visit[]): ReturnType<typeof itemOf>[] => {
    const edges = visit.neighbours?.edges ?? [];
    const certain = edges.filter((edge) => edge.certain);
    const shown = visit.level > 0 && edges.length - certain.length > UNSURE_SHOWN ? certain : edges;
    return shown.flatMap((edge) => {
      const next = edge.certain ? visits.get(symbolKey(edge.symbol)) : undefined;
      const item = itemOf(edge, [...above, visit], next);
      return next && item.isHome ? [item, ...flatten(next, [...above, visit])] : [item];
    });
  };
  const [root] = visits.values();
  const items = (root ? flatten(root, []) : []).map((item, order) => ({ ...item, order }));
  const edges = [...visits.values()].flatMap(({ symbol, neighbours }) =>
    neighbours?.edges.length ? [[node(symbol).id, neighbours.edges.map((edge) => edgeOf(symbol, edge))] as const] : [],
  );
  return {
    nodes: [...nodes.values()],
    edges: Object.fromEntries(edges),
    items,
    /** The items are sorted by level, so that a token budget cuts the deepest first. */
    ranked: items.toSorted((a, b) => Number(a.unsure ?? 0) - Number(b.unsure ?? 0) || a.level - b.level),
  };
}
