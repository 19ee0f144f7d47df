import * as z from 'zod';
import { symbolKey, symbolOf, symbolOfFile, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import type { EdgeType, Neighbours } from '../../analysis/graph/edge.js';
import { Graph } from '../../analysis/graph/graph.js';
import { describe } from '../../analysis/describe/hover.js';
import { isPresent } from '../../base/collections.js';
import { isType } from '../../protocol/kinds.js';
import { Locate } from '../../protocol/locate.js';
import { SymbolInfo } from '../../protocol/shapes.js';
import { ownerOf } from '../../syntax/resolve/types/inheritance.js';
import { defineRequest } from '../runtime/define.js';
import template from './explore.liquid';
import { groupOf, Neighbour, reportGroups } from '../present/neighbours.js';
import neighbours from '../present/neighbours.liquid';
import { IncludeExternal } from '../present/graph.js';
import { symbolInfo } from '../present/present.js';

const List = z.array(Neighbour);

export const explore = defineRequest({
  name: 'explore',
  order: 140,
  summary: 'Show what surrounds a symbol: its members, its siblings, what it uses and what uses it.',
  details:
    'Siblings are the symbols declared beside it. Dependencies are the symbols that it uses, and dependents are those that use it. `hierarchy` adds its supertypes and subtypes, and `calls` adds its callers and callees.',
  example: 'cart.py:Cart --include dependents,hierarchy',
  params: {
    locate: Locate,
    include: z
      .array(z.enum(['siblings', 'dependencies', 'dependents', 'hierarchy', 'calls']))
      .default(['siblings', 'dependencies'])
      .describe('Show these lists: any of siblings, dependencies, dependents, hierarchy and calls.'),
    max_items: z.int().min(1).max(50).default(10).describe('Show at most this many entries in each list.'),
    resolve_info: z.boolean().default(false).describe("Show each entry's signature and documentation."),
    include_external: IncludeExternal,
  },
  positional: ['locate'],
  result: {
    target: SymbolInfo,
    members: List,
    siblings: List.optional(),
    dependencies: List.optional(),
    dependents: List.optional(),
    hierarchy: z.object({ parents: List, children: List }).optional(),
    calls: z.object({ incoming: List, outgoing: List }).optional(),
  },
  remembered: true,
  template: template + neighbours,
  async run(analysis, { locate, include, max_items, resolve_info, include_external }) {
    const graph = new Graph(analysis, include_external);
    const symbol = await graph.nodeAt(locate);
    const listed = async (heading: string, found: Neighbours) => {
      const group = groupOf(analysis, heading, found, max_items);
      const hovers = resolve_info ? await Promise.all(group.shown.map((edge) => describe(analysis, edge.symbol))) : [];
      return { ...group, entries: group.entries.map((entry, index) => ({ ...entry, hover: hovers[index]?.content })) };
    };
    const along = async (part: (typeof include)[number], heading: string, type: EdgeType) =>
      include.includes(part) ? listed(heading, await graph.neighbours(symbol, type, 'thorough')) : undefined;
    const groups = await Promise.all([
      graph.neighbours(symbol, 'contains').then((found) => listed('Members', found)),
      include.includes('siblings') ? siblingsOf(graph, symbol).then((found) => listed('Siblings', found)) : undefined,
      along('dependencies', 'Uses', 'references'),
      along('dependents', 'Used by', 'referenced-by'),
      along('hierarchy', isType(symbol.kind) ? 'Supertypes' : 'Overrides', 'inherits'),
      along('hierarchy', isType(symbol.kind) ? 'Subtypes' : 'Overridden by', 'inherited-by'),
      along('calls', 'Callers', 'called-by'),
      along('calls', 'Callees', 'calls'),
    ]);
    reportGroups(analysis, groups.filter(isPresent));
    const [members = [], siblings, dependencies, dependents, parents, children = [], incoming, outgoing = []] =
      groups.map((group) => group?.entries);
    return {
      target: symbolInfo(analysis, symbol),
      members,
      siblings,
      dependencies,
      dependents,
      hierarchy: parents && { parents, children },
      calls: incoming && { incoming, outgoing },
      groups: groups.filter((group, index) => group && (index > 0 || group.total > 0)),
    };
  },
});

/** The nearest siblings come first, so that a shortened list keeps them. */
async function siblingsOf(graph: Graph, symbol: CodeSymbol): Promise<Neighbours> {
  const owner = symbol.declared && (await ownerOf(graph.analysis.resolver, symbol.declared));
  const parent = (owner && symbolOf(owner)) ?? symbol.parent ?? symbolOfFile(symbol.file);
  const { edges } = await graph.neighbours(parent, 'contains');
  const at = edges.findIndex((edge) => symbolKey(edge.symbol) === symbolKey(symbol));
  const others = edges
    .map((edge, index) => ({ edge, distance: Math.abs(index - at) }))
    .filter(({ distance }) => distance > 0);
  return { edges: others.sort((a, b) => a.distance - b.distance).map(({ edge }) => edge), undecided: [] };
}
