import pLimit from 'p-limit';
import type { ApplyWorkspaceEditResult, Command, WorkspaceEdit } from 'vscode-languageserver-protocol';
import { getOrCreate, isRecord } from '../../base/collections.js';
import { Failure, messageOf } from '../../base/errors.js';
import type { Message } from '../../protocol/frames/message.js';
import type { LanguageServer } from '../process/language-server.js';
import { queryRunnerOf, type QueryDeadline } from './query-runner.js';
import { checked, workspaceEdit } from './replies.js';

/** Answers a server's `workspace/applyEdit`. `readEdit` throws if the edit is malformed. */
export type EditHandler = (readEdit: () => WorkspaceEdit) => Promise<ApplyWorkspaceEditResult>;

// An edit does not say which command it is for, so a server runs one of lsap's at a time.
const queues = new WeakMap<LanguageServer, ReturnType<typeof pLimit>>();

/** Runs a command while `file` is open, and ends once all the edits that it asked for have been answered, in order. */
export function executeCommand(
  server: LanguageServer,
  file: string,
  { command, arguments: args }: Command,
  deadline: QueryDeadline,
  onEdit: EditHandler,
): Promise<void> {
  let answered = Promise.resolve();
  let firstChannel: unknown;
  const intercept = ({ id, method, params }: Message) => {
    if (method !== 'workspace/applyEdit') return false;
    const { channel, profile } = server;
    firstChannel ??= channel;
    const readEdit = () => {
      // A question is asked again after a crash, which must not apply a command's edits twice.
      if (channel !== firstChannel) throw new Failure('server_failed', `${profile.name} crashed during the command.`);
      return checked(workspaceEdit, isRecord(params) ? params.edit : null, profile.name, method);
    };
    answered = answered
      .then(() => onEdit(readEdit))
      .catch((error: unknown) => ({ applied: false, failureReason: messageOf(error) }))
      .then((result) => channel.send({ id, result }));
    return true;
  };
  const question = { method: 'workspace/executeCommand', params: { command, arguments: args }, file };
  return getOrCreate(queues, server, () => pLimit(1))(async () => {
    server.interceptors.add(intercept);
    try {
      await queryRunnerOf(server).ask({ ...question, needs: 'file' }, deadline);
    } finally {
      server.interceptors.delete(intercept);
      await answered;
    }
  });
}
