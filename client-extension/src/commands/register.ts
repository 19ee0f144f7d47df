import * as vscode from 'vscode';
import type { ReportName } from '../results.js';
import { cursor } from './cursor.js';
import { pickCallable } from './pick-symbol.js';
import { renameWithPreview } from './rename.js';
import { Reporter, type Services } from './reporter.js';

const EVERYTHING_AROUND = ['siblings', 'dependencies', 'dependents', 'hierarchy', 'calls'];

export function registerCommands(services: Services): vscode.Disposable {
  const { sessions, panel, log } = services;
  const reporter = new Reporter(services);
  const atCursor =
    (title: string, name: ReportName, params: object = {}) =>
    () =>
      reporter.report(title, name, { locate: cursor().locate, ...params });

  const commands: Record<string, () => unknown> = {
    inspect: atCursor('Inspect', 'inspect'),
    references: atCursor('References', 'references', { max_items: 5000 }),
    explore: atCursor('Explore', 'explore', { include: EVERYTHING_AROUND, max_items: 50 }),
    callHierarchy: atCursor('Call Hierarchy', 'callHierarchy', { depth: 3 }),
    typeHierarchy: atCursor('Type Hierarchy', 'typeHierarchy', { depth: 5 }),
    relatedTests: atCursor('Related Tests', 'testRelation'),
    async callPath() {
      const { locate: source, word } = cursor();
      const target = await pickCallable(await sessions.running(), `Call path from ${word || 'here'} to…`);
      if (target) await reporter.report('Call Path', 'relation', { source, target });
    },
    impact() {
      // A repository's own configuration can make git run commands.
      if (!vscode.workspace.isTrusted) throw new Error('This runs git, so it needs a trusted workspace.');
      return reporter.report('Impact', 'impact', {});
    },
    rename: () => renameWithPreview(reporter),
    async copyReport() {
      if (panel.markdown === undefined) throw new Error('There is no report yet.');
      await vscode.env.clipboard.writeText(panel.markdown);
      vscode.window.setStatusBarMessage('Copied the report as Markdown.', 3000);
    },
    showStatus: () => reporter.report('Status', 'status', {}),
    restart: () => sessions.restart(),
    showLog: () => log.show(true),
  };
  return vscode.Disposable.from(
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`lsap.${name}`, () => reporter.guard(run)),
    ),
  );
}
