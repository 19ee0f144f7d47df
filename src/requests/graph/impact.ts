import * as z from 'zod';
import { affectedBy } from '../../analysis/impact/affected.js';
import { changedSymbols } from '../../analysis/impact/changed-symbols.js';
import type { CodeSymbol } from '../../analysis/core/code-symbol.js';
import { Graph } from '../../analysis/graph/graph.js';
import { isTestCode } from '../../analysis/impact/related-tests.js';
import { planTests } from '../../analysis/impact/test-plan.js';
import { invalidParams } from '../../base/errors.js';
import { Locate } from '../../protocol/locate.js';
import { Pattern, SymbolInfo, Unsure } from '../../protocol/shapes.js';
import { defineRequest } from '../runtime/define.js';
import template from './impact.liquid';
import { Depth, siteLines, titleOf } from '../present/graph.js';
import { symbolInfo, unsureMark } from '../present/present.js';
import list from '../present/test-list.liquid';
import { testEntry, TestEntry } from './test-relation.js';

export const impact = defineRequest({
  name: 'impact',
  order: 170,
  defaultTool: true,
  summary: 'Show what the uncommitted changes, or a change to one symbol, can affect, and which tests to run.',
  details:
    'Without a locate, lsap compares the workspace with a git revision. It counts staged, unstaged, untracked and unsaved text, but not comments. A symbol also counts as changed if a name in it is now imported from somewhere else. A change to top-level code or to a re-export affects the files that import that file. A change to a field, a constructor or a special method affects the users of its type. The tests are found at any depth, through top-level code, fixtures and set-up hooks. The lines beside an affected symbol are where it uses the changed symbol, or the next symbol on the way to it.',
  example: 'tax.py:rate --depth 2',
  params: {
    locate: Locate.optional(),
    base: Pattern.optional().describe('Compare with this git revision. The default is HEAD.'),
    depth: Depth.default(3),
  },
  positional: ['locate'],
  result: {
    changed: z.array(SymbolInfo.extend({ change: z.enum(['added', 'modified', 'deleted']) })),
    affected: z.array(
      SymbolInfo.extend({
        level: z.int(),
        uses: z.string().describe('This names the symbol through which the change reaches it.'),
        unsure: Unsure,
      }),
    ),
    has_more: z
      .boolean()
      .describe(
        'This is true if the search stopped at `depth`, so that more code may be affected. The tests are found at any depth.',
      ),
    tests: z
      .array(TestEntry)
      .describe(
        'These tests can run the change, through any number of calls. An entry for a file or a class stands for all its tests.',
      ),
    run_everything: z
      .boolean()
      .describe('This is true if any test may be affected. `tests` then has only the nearest ones.'),
    reason: z.string().optional().describe('This says why everything must run.'),
    commands: z
      .array(z.object({ runner: z.string(), command: z.string(), tests: z.int() }))
      .describe('Each command runs all the selected tests of one test runner, from the workspace root.'),
    other_files: z
      .array(z.string())
      .describe('These files changed too, but lsap has no grammar to find their symbols.'),
  },
  template: template + list,
  async run(analysis, { locate, base, depth }) {
    if (locate && base !== undefined) throw invalidParams('Give a locate or a base, not both.');
    const graph = new Graph(analysis);
    const { changed, otherFiles } = locate
      ? { changed: [{ symbol: await graph.nodeAt(locate), change: 'modified' as const }], otherFiles: [] }
      : await changedSymbols(analysis, base ?? 'HEAD');
    if (otherFiles.some((file) => analysis.languages.familyOf(file) && !analysis.languages.ofPath(file)))
      analysis.report.gap('Changed code in a language with no grammar is not followed. Give a locate for it.');
    const isGone = (symbol: CodeSymbol) => changed.some((one) => one.symbol === symbol && one.change === 'deleted');
    const { users, has_more } = await affectedBy(graph, changed, depth);
    const hasServer = analysis.report.meta.basis !== 'syntax';
    const starts = [
      ...changed.filter(({ change }) => change !== 'deleted').map(({ symbol }) => ({ symbol, certain: true })),
      // Only a server knows some users, and only the walk knows those of a deleted symbol.
      ...users
        .filter(
          ({ level, edge, used }) =>
            level === 1 && (isGone(used) || (hasServer && edge.certain && edge.symbol.kind !== 'file')),
        )
        .map(({ edge }) => edge),
    ];
    const plan = await planTests(
      analysis,
      starts,
      users.map(({ edge }) => edge),
      otherFiles,
    );
    const tests = plan.tests.map((test) => testEntry(analysis, test));
    const info = (symbol: CodeSymbol) => ({ ...symbolInfo(analysis, symbol), title: titleOf(symbol) });
    return {
      changed: changed.map(({ symbol, change }) => ({ ...info(symbol), change })),
      affected: users
        .filter(({ edge }) => !isTestCode(analysis, edge.symbol))
        .map(({ edge, level, used }) => ({
          ...info(edge.symbol),
          ...unsureMark(edge.certain),
          level,
          uses: titleOf(used),
          sites: siteLines(edge),
        })),
      has_more,
      tests,
      run_everything: plan.everything !== undefined,
      reason: plan.everything,
      commands: plan.commands,
      without_command: plan.withoutCommand,
      other_files: otherFiles.map((file) => analysis.resources.workspace.display(file)),
      base: base ?? 'HEAD',
      command: tests[0]?.command,
    };
  },
});
