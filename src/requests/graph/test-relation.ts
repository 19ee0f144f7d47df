import * as z from 'zod';
import type { Analysis } from '../../analysis/core/analysis.js';
import type { Definition } from '../../analysis/navigate/definitions.js';
import { Graph } from '../../analysis/graph/graph.js';
import { reportUnsure } from '../../analysis/navigate/references.js';
import { sourcesOf, strategies, testsOf } from '../../analysis/impact/related-tests.js';
import { commandFor, commandsFor } from '../../analysis/impact/test-commands.js';
import { Locate } from '../../protocol/locate.js';
import { Kind, Range, SymbolInfo, Unsure } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import { symbolInfo, unsureMark } from '../present/present.js';
import list from '../present/test-list.liquid';
import template from './test-relation.liquid';

const Direction = z.enum(['to_test', 'to_source']);

export const TestEntry = z.object({
  name: z.string(),
  path: z.array(z.string()),
  kind: Kind,
  file_path: z.string(),
  range: Range,
  command: z.string().optional().describe('This command runs the test from the workspace root.'),
  unsure: Unsure,
});

export const testEntry = (analysis: Analysis, { symbol, certain }: Definition) => ({
  ...symbolInfo(analysis, symbol),
  ...unsureMark(certain),
  command: commandFor(analysis, symbol),
  mark: certain ? undefined : 'unsure',
});

export const testRelation = defineRequest({
  name: 'testRelation',
  order: 160,
  summary: 'List the tests of a symbol with the command that runs each, or the code that a test exercises.',
  details:
    'Tests that use the symbol, directly or through test helpers, come first. Then come tests that are named after it, and test files that import its module. To find tests that reach the symbol through other code, use `impact`.',
  example: 'tax.py:rate',
  params: {
    locate: Locate,
    direction: Direction.default('to_test').describe(
      'Choose `to_test` to go from code to its tests, or `to_source` to go from a test to the code.',
    ),
  },
  positional: ['locate'],
  result: {
    symbol: SymbolInfo,
    direction: Direction,
    related_items: z.array(TestEntry.extend({ strategy: z.enum(strategies) })),
  },
  template: template + list,
  async run(analysis, { locate, direction }) {
    const graph = new Graph(analysis);
    const symbol = await graph.nodeAt(locate);
    const related = await (direction === 'to_test' ? testsOf : sourcesOf)(graph, symbol);
    reportUnsure(analysis, related, 'test');
    const tests = related.map(({ strategy, ...found }) => {
      const entry = testEntry(analysis, found);
      return {
        ...entry,
        strategy,
        mark: entry.mark ?? { reference: undefined, convention: 'by name', import: 'by import' }[strategy],
      };
    });
    // A file that only imports the module may hold no test at all.
    const toRun = related.map((one) => one.symbol).filter(({ kind }) => direction === 'to_test' && kind !== 'file');
    const commands = commandsFor(analysis, toRun);
    return {
      symbol: symbolInfo(analysis, symbol),
      direction,
      related_items: tests,
      tests,
      commands,
      command: tests[0]?.command,
    };
  },
});
