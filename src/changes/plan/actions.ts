import type { CodeAction, Command, WorkspaceEdit } from 'vscode-languageserver-protocol';
import type { Analysis } from '../../analysis/core/analysis.js';
import { checkFile, type Finding } from '../../analysis/describe/diagnostics.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { uniqueBy } from '../../base/collections.js';
import { Failure } from '../../base/errors.js';
import { codeSpan, plainText, someOf } from '../../base/markdown.js';
import type { FileChange } from '../../workspace/state/journal.js';
import type { SourceFile, Span } from '../../workspace/text/source-file.js';
import { digest } from '../../workspace/state/records.js';
import { Draft } from './draft.js';
import { includeServerEdit, lacksServer } from './server-edit.js';

/** A command to run after an action's edit, with the server that offered it and the file that it was asked about. */
export interface ActionCommand {
  server: string;
  file: string;
  command: Command;
}

export interface Action {
  title: string;
  kind: string;
  changes: FileChange[];
  /** What the user must agree to, by passing `force`. */
  confirmations: string[];
  command?: ActionCommand;
  /** The command makes all the changes, and `changes` are only what it proposed in a preview. */
  isByCommand?: true;
}

const isCommand = (offered: CodeAction | Command): offered is Command => typeof offered.command === 'string';

/** An action of these kinds is meant to change nothing but code, so its command may be run for a preview. */
const EDITING_KINDS = ['refactor', 'source.organizeImports', 'source.fixAll'];

const isOfKind = (kind: string, kinds: readonly string[]) => kinds.some((one) => `${kind}.`.startsWith(`${one}.`));

/** gopls sends an empty edit with each action that has only a command. */
const hasSteps = (edit: WorkspaceEdit | undefined): edit is WorkspaceEdit =>
  (edit?.documentChanges ?? Object.keys(edit?.changes ?? {})).length > 0;

/** What an action changes, and the command that is left to run after that. */
async function effectOf(
  server: ServerView,
  file: SourceFile,
  offered: CodeAction,
): Promise<{ edits: WorkspaceEdit[]; command?: Command; isByCommand?: true }> {
  const isUnresolved = !hasSteps(offered.edit) && offered.data !== undefined;
  const resolved = isUnresolved ? await server.ask('codeAction/resolve', file, offered, 'once') : undefined;
  const { edit, command } = resolved ?? offered;
  if (hasSteps(edit)) return { edits: [edit], command };
  const given = server.editsInArguments(command);
  const edits = given.length > 0 || !command ? given : await server.editsOfCommand(file, command);
  if (edits.length > 0 || !command) return { edits };
  const mayPreview =
    isOfKind(offered.kind ?? '', EDITING_KINDS) && !server.knowsCommand(command) && !server.obstacleTo(command);
  return { edits: mayPreview ? await server.proposedBy(file, command) : [], command, isByCommand: true };
}

/** The fixes and refactorings that the server offers for a span, with what each would change. */
export async function actionsAt(analysis: Analysis, span: Span, kinds?: string[]): Promise<Action[]> {
  const { file } = span;
  const servers = (await analysis.serversFor(file)).filter((server) => server.supports('textDocument/codeAction'));
  if (servers.length === 0)
    throw lacksServer(analysis, `Code actions for ${analysis.display(file)} take a server that has them.`);
  const check = await checkFile(analysis, file);
  if (!check || check.isUnanswered) analysis.report.gap('The diagnostics are unknown, so quick fixes may be missing.');
  const here = (check?.findings ?? []).filter(({ start, end }) => start <= span.end && span.start <= end);
  const actions = (await Promise.all(servers.map((server) => actionsOf(analysis, server, span, here, kinds)))).flat();
  const isFix = ({ kind }: Action) => Number(kind.startsWith('quickfix'));
  return uniqueBy(actions, ({ changes, command }) => digest([changes, command], 32)).sort(
    (a, b) => isFix(b) - isFix(a),
  );
}

async function actionsOf(
  analysis: Analysis,
  server: ServerView,
  span: Span,
  findings: readonly Finding[],
  kinds: string[] | undefined,
): Promise<Action[]> {
  const { file } = span;
  const diagnostics = findings.flatMap(({ reported }) => (reported?.server === server ? [reported.diagnostic] : []));
  const params = {
    ...server.document(file),
    range: server.range(span),
    context: { diagnostics, triggerKind: 1 as const, ...(kinds && { only: kinds }) },
  };
  const offered = await server.ask('textDocument/codeAction', file, params);
  if (offered === undefined && analysis.report.serverFailure) throw analysis.report.serverFailure;

  const actions: Action[] = [];
  const [commands, empty]: [string[], string[]] = [[], []];
  const unoffered = (kinds ? (server.profile.fileActions ?? []) : []).map(({ title, kind, command }): CodeAction => ({
    title,
    kind,
    command: { title, command, arguments: [params.textDocument.uri] },
  }));
  for (const one of [...(offered ?? []), ...unoffered]) {
    const action: CodeAction = isCommand(one) ? { title: one.title, command: one } : one;
    const { title, kind = '' } = action;
    if (action.disabled || (kinds && !isOfKind(kind, kinds))) continue;
    const { edits, command, isByCommand } = await effectOf(server, file, action);
    try {
      const draft = new Draft(analysis);
      for (const edit of edits) includeServerEdit(analysis, draft, server, edit);
      const changes = draft.changes();
      const then = command && { server: server.profile.name, file: file.path, command };
      // Whoever names a kind may apply its actions without a preview.
      const isWantedUnseen =
        kinds && command && edits.length === 0 && !server.knowsCommand(command) && !server.obstacleTo(command);
      if (changes.length > 0 || isWantedUnseen)
        actions.push({ title, kind, changes, confirmations: [...draft.confirmations], command: then, isByCommand });
      else if (command && (edits.length === 0 || !isByCommand)) commands.push(title);
      else if (edits.length === 0) empty.push(title);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      analysis.report.gap(`Left out ${codeSpan(title)}. ${plainText(error.message)}`);
    }
  }
  if (commands.length > 0)
    analysis.report.gap(`Left out what only runs a command, and so has no preview: ${someOf(commands.map(codeSpan))}.`);
  if (empty.length > 0)
    analysis.report.remark(`Left out what gives no edit to preview: ${someOf(empty.map(codeSpan))}.`);
  return actions;
}
