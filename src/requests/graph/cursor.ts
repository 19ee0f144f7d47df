import { randomBytes } from 'node:crypto';
import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import { symbolKey, type CodeSymbol } from '../../analysis/core/code-symbol.js';
import {
  findCursor,
  saveCursor,
  savedSymbol,
  symbolOfCursor,
  type Cursor,
  type SavedSymbol,
} from '../../analysis/locate/cursors.js';
import { edgeTypes } from '../../protocol/kinds.js';
import { Graph } from '../../analysis/graph/graph.js';
import { uniqueBy } from '../../base/collections.js';
import { Failure, invalidParams } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import { Kind, SymbolInfo } from '../../protocol/shapes.js';
import template from './cursor.liquid';
import { defineRequest } from '../runtime/define.js';
import { groupOf, Neighbour, reportGroups } from '../present/neighbours.js';
import neighbours from '../present/neighbours.liquid';
import { symbolWithCode } from '../present/present.js';

const USUAL_EDGES: Cursor['edgeTypes'] = ['contains', 'calls', 'called-by', 'inherits', 'inherited-by'];
const LONGEST_TRAIL = 200;

export const cursor = defineRequest({
  name: 'cursor',
  order: 150,
  changesStateWhen: { param: 'action', values: ['move', 'back'] },
  summary: 'Move through the code from symbol to symbol, and see the neighbours of each.',
  details:
    'A cursor is a saved position on a symbol, and it follows that symbol through edits. Neighbours are related symbols, such as members and callers. `start` makes a cursor and gives its id. `move` goes to a neighbour by name or to any locate, as in `lsap cursor move rate --cursor-id ID`, and `back` returns. `look` shows the current symbol again, `configure` changes what is shown, `history` lists the symbols visited, and `close` deletes the cursor. Any request accepts `cursor:ID` as a locate.',
  example: 'start cart.py:Cart.total',
  params: {
    action: z
      .enum(['start', 'move', 'back', 'look', 'configure', 'history', 'close'])
      .describe('Choose what to do with the cursor.'),
    cursor_id: z.string().min(1).optional().describe('Give the id that start returned. Every other action needs it.'),
    locate: Locate.optional(),
    target: Locate.optional(),
    edge_types: z
      .array(z.enum(edgeTypes))
      .optional()
      .describe(
        `Show these types of neighbours: any of ${edgeTypes.join(', ')}. With start or configure, the cursor remembers them.`,
      ),
    include_body: z
      .boolean()
      .optional()
      .describe("Show the symbol's code. With start or configure, the cursor remembers this choice."),
    max_items: z.int().min(1).max(500).default(20).describe('Show at most this many neighbours of each type.'),
  },
  positional: ['action', 'locate'],
  result: {
    cursor_id: z.string(),
    symbol: SymbolInfo.nullable(),
    neighbors: z.partialRecord(z.enum(edgeTypes), z.array(Neighbour)),
    trail: z.array(
      z.object({ name: z.string(), path: z.array(z.string()), kind: Kind, file_path: z.string(), line: z.int() }),
    ),
  },
  template: template + neighbours,
  async run(analysis, { action, cursor_id: given, locate, target, edge_types, include_body, max_items }) {
    if (action !== 'start' && given === undefined) throw invalidParams(`${action} needs a cursor_id.`);
    const cursor_id = action === 'start' || given === undefined ? `c${randomBytes(3).toString('hex')}` : given;
    const before =
      action === 'start' ? { trail: [], edgeTypes: USUAL_EDGES, includeBody: false } : findCursor(analysis, cursor_id);
    if (action === 'history' || action === 'close') {
      saveCursor(analysis, cursor_id, action === 'close' ? undefined : before);
      return { cursor_id, symbol: null, neighbors: {}, trail: trailOf(analysis, before) };
    }

    const graph = new Graph(analysis);
    const view = { edgeTypes: edge_types ?? before.edgeTypes, includeBody: include_body ?? before.includeBody };
    const [symbol, earlier] = await stepOf(graph, action, before, target ?? locate);
    const found = view.edgeTypes.map(async (type) =>
      groupOf(analysis, type, await graph.neighbours(symbol, type, 'thorough'), max_items),
    );
    const groups = await Promise.all(found);
    reportGroups(analysis, groups);
    const trail = [...earlier, savedSymbol(symbol)].slice(-LONGEST_TRAIL);
    const after = { ...(action === 'start' || action === 'configure' ? view : before), trail };
    saveCursor(analysis, cursor_id, after);
    const { code, listing, ...info } = symbolWithCode(analysis, symbol);
    return {
      cursor_id,
      symbol: { ...info, code: view.includeBody ? code : undefined },
      neighbors: Object.fromEntries(groups.map(({ heading, entries }) => [heading, entries])),
      trail: trailOf(analysis, after),
      listing: view.includeBody ? listing : undefined,
      groups: groups.filter(({ total }) => total > 0),
    };
  },
});

const trailOf = ({ resources }: Analysis, { trail }: Cursor) =>
  trail.map(({ file, path, kind, line }) => ({
    name: path.at(-1) ?? '',
    path,
    kind,
    file_path: resources.workspace.display(file),
    line,
    title: path.join('.'),
  }));

/** Returns the symbol that the action leads to, and the trail before it. */
async function stepOf(
  graph: Graph,
  action: string,
  cursor: Cursor,
  where: Locate | undefined,
): Promise<[CodeSymbol, SavedSymbol[]]> {
  if (action === 'start' || action === 'move') {
    if (!where) throw invalidParams(`${action} needs a ${action === 'start' ? 'locate' : 'target'}.`);
    const symbol = (await neighbourNamed(graph, cursor, where)) ?? (await graph.nodeAt(where));
    if (symbol.declared?.declaration.local)
      throw new Failure('not_found', `${symbol.name} is a local. Name a symbol of the outline.`);
    return [symbol, cursor.trail];
  }
  if (action === 'back' && cursor.trail.length < 2)
    throw new Failure('not_found', 'The cursor is where it started. Move it first.');
  const trail = action === 'back' ? cursor.trail.slice(0, -1) : cursor.trail;
  return [await symbolOfCursor(graph.analysis, { ...cursor, trail }), trail.slice(0, -1)];
}

/** A bare name means a neighbour before it means anything else in the workspace. */
async function neighbourNamed(
  graph: Graph,
  cursor: Cursor,
  { file_path, scope, find }: Locate,
): Promise<CodeSymbol | undefined> {
  if (cursor.trail.length === 0 || (file_path ?? find) !== undefined || !scope || !('symbol_path' in scope))
    return undefined;
  const here = await symbolOfCursor(graph.analysis, cursor).catch(() => undefined);
  const lists = here ? await Promise.all(cursor.edgeTypes.map((type) => graph.neighbours(here, type, 'thorough'))) : [];
  const ending = `.${scope.symbol_path.join('.')}`;
  const named = lists
    .flatMap(({ edges }) => edges.map(({ symbol }) => symbol))
    .filter(({ path }) => `.${path.join('.')}`.endsWith(ending));
  return uniqueBy(named, symbolKey).length === 1 ? named[0] : undefined;
}
