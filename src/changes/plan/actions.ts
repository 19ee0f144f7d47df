import type { CodeAction, Command, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { findingsOf, type Finding } from '../../analysis/describe/diagnostics.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { dig, digText, isRecord, uniqueBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { codeSpan, plainText, someOf } from '../../base/markdown.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { digest } from '../../workspace/state/records.js';
import { Draft } from './draft.js';

export interface Action {
  title: string;
  kind: string;
  changes: FileChange[];
}

const isEdit = (value: unknown): value is WorkspaceEdit =>
  isRecord(dig(value, 'changes')) || Array.isArray(dig(value, 'documentChanges'));

async function editsOf(server: ServerView, file: SourceFile, offered: CodeAction | Command): Promise<WorkspaceEdit[]> {
  let action = (
    typeof offered.command === 'string' ? { title: offered.title, command: offered } : offered
  ) as CodeAction;
  if (!action.edit && action.data !== undefined)
    action = (await server.ask('codeAction/resolve', file, action, 'once')) ?? action;
  const { edit, command } = action;
  if (edit) return [edit];
  const given = (command?.arguments as unknown[] | undefined)?.filter(isEdit) ?? [];
  if (given.length > 0 || !command) return given;
  return server.editsOfCommand(file, command);
}

/** The fixes and refactorings that the server offers for a span, with what each would change. */
export async function actionsAt(analysis: Analysis, span: Span): Promise<Action[]> {
  const { file } = span;
  const servers = (await analysis.serversFor(file)).filter((server) => server.supports('textDocument/codeAction'));
  if (servers.length === 0) {
    throw (
      analysis.report.serverFailure ??
      new Failure('unsupported', `Code actions for ${analysis.display(file)} take a server that has them.`)
    );
  }
  const findings = await findingsOf(analysis, file);
  if (!findings) analysis.report.gap('The diagnostics are unknown, so quick fixes may be missing.');
  const here = (findings ?? []).filter(({ start, end }) => start <= span.end && span.start <= end);
  const actions = (await Promise.all(servers.map((server) => actionsOf(analysis, server, span, here)))).flat();
  const isFix = ({ kind }: Action) => Number(kind.startsWith('quickfix'));
  return uniqueBy(actions, ({ changes }) => digest(changes, 32)).sort((a, b) => isFix(b) - isFix(a));
}

async function actionsOf(
  analysis: Analysis,
  server: ServerView,
  span: Span,
  findings: readonly Finding[],
): Promise<Action[]> {
  const { file } = span;
  const diagnostics = findings.flatMap(({ reported }) => (reported?.server === server ? [reported.diagnostic] : []));
  const params = {
    ...server.document(file),
    range: server.range(span),
    context: { diagnostics, triggerKind: 1 as const },
  };
  const offered = await server.ask('textDocument/codeAction', file, params);
  if (offered === undefined && analysis.report.serverFailure) throw analysis.report.serverFailure;

  const actions: Action[] = [];
  const omitted: string[] = [];
  for (const action of (offered ?? []).filter((one) => !('disabled' in one && one.disabled))) {
    const edits = await editsOf(server, file, action);
    try {
      const changes = edits.reduce((draft, edit) => draft.include(server, edit), new Draft(analysis)).changes();
      if (changes.length > 0) actions.push({ title: action.title, kind: digText(action, 'kind') ?? '', changes });
      else if (edits.length === 0) omitted.push(action.title);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      analysis.report.gap(`Left out ${codeSpan(action.title)}. ${plainText(error.message)}`);
    }
  }
  if (omitted.length > 0)
    analysis.report.remark(`Left out what gives no edit to preview: ${someOf(omitted.map(codeSpan))}.`);
  return actions;
}
