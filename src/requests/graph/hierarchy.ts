import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { Graph } from '../../analysis/graph/graph.js';
import { walkGraph } from '../../analysis/graph/walk.js';
import { isPresent } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { isType } from '../../protocol/kinds.js';
import { Locate } from '../../protocol/locate.js';
import { withArticle } from '../../base/markdown.js';
import { defineRequest } from '../runtime/define.js';
import template from './hierarchy.liquid';
import { mermaid } from '../present/mermaid.js';
import {
  callSites,
  Depth,
  Diagram,
  Edges,
  GraphNode,
  IncludeExternal,
  nodeOf,
  TreeItem,
  treeOf,
  typeRelation,
} from '../present/graph.js';

const SIDES = {
  call: { incoming: ['called-by', 'Callers'], outgoing: ['calls', 'Callees'] },
  type: { incoming: ['inherits', 'Supertypes'], outgoing: ['inherited-by', 'Subtypes'] },
} as const;

const Direction = z.enum(['incoming', 'outgoing', 'both']);
const shared = { root: GraphNode, nodes: z.record(z.string(), GraphNode), depth: z.int() };
const items = { items_incoming: z.array(TreeItem), items_outgoing: z.array(TreeItem), direction: Direction };
const callParams = {
  locate: Locate,
  direction: Direction.default('both').describe('Choose `incoming` for callers, `outgoing` for callees, or `both`.'),
  depth: Depth.default(2),
  include_external: IncludeExternal,
  diagram: Diagram,
};
const READING =
  'An entry without a path is in the same file as the entry above it, and `…` marks where the tree continues beyond what is shown.';

export const callHierarchy = defineRequest({
  name: 'callHierarchy',
  order: 100,
  defaultTool: true,
  summary: 'Show the callers and callees of a symbol as trees.',
  details: `The lines beside a caller are where it makes the call. ${READING}`,
  example: 'tax.py:rate --direction incoming --depth 3',
  params: callParams,
  positional: ['locate'],
  result: { ...shared, edges_incoming: Edges(callSites), edges_outgoing: Edges(callSites), ...items },
  template,
  run: (analysis, params) => hierarchyOf(analysis, 'call', params),
});

export const typeHierarchy = defineRequest({
  name: 'typeHierarchy',
  order: 110,
  summary: 'Show the supertypes and subtypes of a type as trees.',
  details: READING,
  example: 'cart.py:Base --direction subtypes',
  params: {
    locate: Locate,
    direction: z
      .enum(['supertypes', 'subtypes', 'both'])
      .default('both')
      .describe('Choose which of the two trees to show.'),
    depth: Depth.default(2),
    diagram: Diagram,
  },
  positional: ['locate'],
  result: {
    ...shared,
    edges_supertypes: Edges(typeRelation),
    edges_subtypes: Edges(typeRelation),
    items_supertypes: z.array(TreeItem),
    items_subtypes: z.array(TreeItem),
    direction: z.enum(['supertypes', 'subtypes', 'both']),
  },
  template,
  async run(analysis, params) {
    const direction = ({ supertypes: 'incoming', subtypes: 'outgoing', both: 'both' } as const)[params.direction];
    const found = await hierarchyOf(analysis, 'type', { ...params, direction, include_external: false });
    return {
      ...found,
      edges_supertypes: found.edges_incoming,
      edges_subtypes: found.edges_outgoing,
      items_supertypes: found.items_incoming,
      items_subtypes: found.items_outgoing,
      direction: params.direction,
    };
  },
});

const EitherEdges = Edges({ call_sites: callSites.call_sites.optional(), relation: typeRelation.relation.optional() });

export const hierarchy = defineRequest({
  name: 'hierarchy',
  order: 120,
  summary: 'Show a call hierarchy or a type hierarchy, with the same result fields for both.',
  details: 'The direction `incoming` leads to callers or supertypes, and `outgoing` leads to callees or subtypes.',
  example: 'cart.py:Cart type',
  params: {
    ...callParams,
    hierarchy_type: z.enum(['call', 'type']).describe('Choose whether to follow calls or inheritance.'),
  },
  positional: ['locate', 'hierarchy_type'],
  result: {
    ...shared,
    hierarchy_type: z.enum(['call', 'type']),
    edges_incoming: EitherEdges,
    edges_outgoing: EitherEdges,
    ...items,
  },
  template,
  async run(analysis, params) {
    const { hierarchy_type } = params;
    const found = await hierarchyOf(analysis, hierarchy_type, params);
    const other = hierarchy_type === 'call' ? 'relation' : 'call_sites';
    const own = (edges: typeof found.edges_incoming) =>
      Object.fromEntries(
        Object.entries(edges).map(([id, list]) => [id, list.map((edge) => ({ ...edge, [other]: undefined }))]),
      );
    return {
      ...found,
      hierarchy_type,
      edges_incoming: own(found.edges_incoming),
      edges_outgoing: own(found.edges_outgoing),
    };
  },
});

async function hierarchyOf(
  analysis: Analysis,
  kind: keyof typeof SIDES,
  params: z.output<z.ZodObject<typeof callParams>>,
) {
  const { direction, depth } = params;
  const graph = new Graph(analysis, params.include_external);
  const named = await graph.nodeAt(params.locate);
  const symbol = kind === 'type' && named.kind === 'constructor' ? (named.parent ?? named) : named;
  if (kind === 'type' && !isType(symbol.kind))
    throw new Failure(
      'not_found',
      `${symbol.name} is ${withArticle(symbol.kind)}, not a type. For overrides, ask for references with mode implementations.`,
    );
  const sideOf = async (side: 'incoming' | 'outgoing') => {
    const [type, heading] = SIDES[kind][side];
    if (direction !== side && direction !== 'both') return undefined;
    return { type, heading, ...(await treeOf(await walkGraph(graph, [symbol], type, { depth }))) };
  };
  const [incoming, outgoing] = await Promise.all([sideOf('incoming'), sideOf('outgoing')]);
  const trees = [incoming, outgoing].filter(isPresent);
  const root = nodeOf(analysis, symbol);
  const nodes = Object.fromEntries([root, ...trees.flatMap((tree) => tree.nodes)].map((node) => [node.id, node]));
  const arrows = trees
    .flatMap((tree) => Object.values(tree.edges).flat())
    .map(({ from_node_id, to_node_id, unsure, via, relation }) => ({
      from: nodes[from_node_id] ?? root,
      to: nodes[to_node_id] ?? root,
      note: unsure ? 'unsure' : via ? `via ${via}` : relation.kind === 'implements' ? relation.kind : undefined,
    }));
  return {
    root,
    nodes,
    edges_incoming: incoming?.edges ?? {},
    edges_outgoing: outgoing?.edges ?? {},
    items_incoming: incoming?.items ?? [],
    items_outgoing: outgoing?.items ?? [],
    direction,
    depth,
    trees,
    heading: kind === 'call' ? 'Calls' : 'Type hierarchy',
    diagram: params.diagram && arrows.length > 0 ? mermaid(arrows, kind === 'call' ? 'LR' : 'BT') : undefined,
  };
}
