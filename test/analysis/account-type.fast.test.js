// An answer about uses cannot be complete without an account, and an account cannot be made up.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { accountedReferences } from '../../src/analysis/account/references.ts';
import { analyse } from '../../src/analysis/core/analysis.ts';
import { ResultCache } from '../../src/analysis/core/result-cache.ts';
import { referencesTo } from '../../src/analysis/navigate/references.ts';
import { SyntaxIndex } from '../../src/syntax/index/syntax-index.ts';
import { Languages } from '../../src/syntax/language/languages.ts';
import { Store } from '../../src/workspace/cache/store.ts';
import { Workspace } from '../../src/workspace/workspace.ts';
import { project } from '../support/fixture.js';
import { fromModules } from '../support/servers.js';

test('a search for uses is complete with its account, and not without', async (context) => {
  const workspace = new Workspace(project(context, { 'a.py': 'rate = 1\n' }));
  const servers = { serversFor: () => [], running: [] };
  const resources = {
    workspace,
    servers,
    index: new SyntaxIndex(workspace, new Languages(), Store.shared(), ''),
    memory: new ResultCache(),
  };
  const caller = { cancellation: new AbortController().signal, progress() {} };
  const isComplete = async (search) => {
    const work = async (analysis) =>
      search(analysis, { file: await analysis.snapshot.namedFile('a.py'), start: 0, end: 4 });
    return (await analyse(resources, caller, 60, work)).meta.complete;
  };
  const withheld = (analysis, name) =>
    analysis.search(async (one) => ({ uses: await referencesTo(one, name), accounts: [] }), 'later');
  expect([await isComplete(accountedReferences), await isComplete(withheld)]).toEqual([true, false]);
});

test('the compiler allows no search without an account, and takes nothing else for one', (context) => {
  const core = fileURLToPath(new URL('../../src/analysis/core', import.meta.url));
  const lines = [
    `import { partOf, type Account, type Occurrence } from '${core}/account.js';`,
    `import type { Report } from '${core}/report.js';`,
    `import type { Analysis } from '${core}/analysis.js';`,
    `import { referencesTo } from '${core}/../navigate/references.js';`,
    'declare const analysis: Analysis, report: Report, account: Account, list: Occurrence[], name: Occurrence;',
    'analysis.search(async (search) => ({ uses: await referencesTo(search, name), accounts: [account] }));',
    'report.restsOn(account);',
    'report.restsOn(partOf(account, () => true));',
    'referencesTo(analysis, name);',
    'analysis.search(async (search) => ({ uses: await referencesTo(search, name) }));',
    'analysis.search(async (search) => ({ uses: await referencesTo(search, name), accounts: [] }));',
    'report.restsOn([]);',
    'report.restsOn(list);',
    'report.restsOn(account.slice(1));',
  ];
  const cwd = project(context, { 'check.mts': lines.join('\n') });
  const types = ['--types', 'node', '--typeRoots', fromModules('@types')];
  const options = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', ...types, 'check.mts'];
  const { stdout } = spawnSync(process.execPath, [fromModules('typescript7/bin/tsc'), ...options], { cwd });
  const refused = Array.from(String(stdout).matchAll(/^check\.mts\((\d+),/gm), ([, line]) => lines[line - 1]);
  expect(refused).toEqual(lines.slice(-6));
});
