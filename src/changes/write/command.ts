import type { ApplyWorkspaceEditResult, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { analyse, type Analysis } from '../../analysis/core/analysis.js';
import type { ServerView } from '../../analysis/core/server-view.js';
import { Failure, messageOf } from '../../base/errors.js';
import { codeSpan, plainText, someOf } from '../../base/markdown.js';
import { composed, type FileChange } from '../../workspace/state/journal.js';
import type { SourceFile } from '../../workspace/text/source-file.js';
import type { ActionCommand } from '../plan/actions.js';
import { Draft } from '../plan/draft.js';
import { includeServerEdit } from '../plan/server-edit.js';
import { pathsOf, writeChanges, type Written } from './apply.js';

/** Runs `work` on the files as they are by now, with the server that offered the command. */
async function withServer<T>(
  { resources, caller, deadline, report }: Analysis,
  { server: name, file: path }: ActionCommand,
  work: (analysis: Analysis, server: ServerView, file: SourceFile) => Promise<T>,
): Promise<T> {
  const { value, meta } = await analyse(resources, caller, deadline.seconds, async (analysis) => {
    const file = analysis.snapshot.file(path);
    const server = file && (await analysis.serversFor(file)).find(({ profile }) => profile.name === name);
    if (!server) throw new Failure('unsupported', `${name} does not serve ${resources.workspace.display(path)} now.`);
    await server.catchUp(file);
    return work(analysis, server, file);
  });
  for (const note of meta.notes) report[meta.complete ? 'remark' : 'gap'](note);
  return value;
}

/**
 * Runs an action's command once its `first` edit, if it has one, is written. Each edit that the command asks for is
 * written in the same way, and the returned undo id takes back all of them. Once something is written it never fails:
 * what was not done becomes a gap in the report. The earlier diagnostics are known for the `checked` files.
 */
export async function runActionCommand(
  analysis: Analysis,
  offered: ActionCommand,
  first: Written | undefined,
  { force, checked }: { force: boolean; checked: readonly string[] },
): Promise<Written> {
  const { report, resources } = analysis;
  const name = codeSpan(offered.command.command);
  let written = first;
  let failure: string | undefined;
  // The command changes files, which must not make the request run again.
  if (!first) analysis.commit();

  const write = (edit: WorkspaceEdit) =>
    withServer(analysis, offered, async (later, server) => {
      const draft = new Draft(later);
      includeServerEdit(later, draft, server, edit);
      if (draft.confirmations.size > 0 && !force)
        throw new Failure('unsupported', `It needs force: ${[...draft.confirmations].join('; ')}.`);
      const changes: FileChange[] = draft.changes();
      if (changes.length === 0) return;
      const undo_id = await writeChanges(later, changes, written?.undo_id);
      written = { undo_id, changes: composed(written?.changes ?? [], changes) };
    });
  const onEdit = async (readEdit: () => WorkspaceEdit): Promise<ApplyWorkspaceEditResult> => {
    try {
      await write(readEdit());
    } catch (error) {
      failure ??= messageOf(error);
      report.gap(`An edit of the command ${name} was not applied. ${plainText(messageOf(error))}`);
      return { applied: false, failureReason: messageOf(error) };
    }
    // The server must have the new text before it goes on, unless the edit has removed the file.
    await withServer(analysis, offered, () => Promise.resolve()).catch(() => undefined);
    return { applied: true };
  };

  try {
    await withServer(analysis, offered, (later, server, file) => {
      const obstacle = server.obstacleTo(offered.command);
      if (obstacle) throw new Failure('unsupported', obstacle);
      // The command changes files, which must not make it run again.
      later.commit();
      return server.execute(file, offered.command, onEdit);
    });
  } catch (error) {
    failure ??= messageOf(error);
    report.gap(
      `The action's edit is applied, but its command ${name} was not run to its end. ${plainText(messageOf(error))}`,
    );
  }
  if (!written)
    throw new Failure(
      'unsupported',
      `lsap wrote nothing for the command ${offered.command.command}. ${failure ?? 'It asked for no edit.'}`,
    );
  const others = pathsOf(written.changes).filter((file) => !checked.includes(file));
  if (others.length > 0) {
    const names = someOf(others.map((file) => plainText(resources.workspace.display(file))));
    report.gap(`The command also changed ${names}, whose earlier diagnostics are unknown. Ask for diagnostics.`);
  }
  return written;
}
