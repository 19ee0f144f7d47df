import { dig, digList, digText } from '../../base/collections.js';
import { ErrorCode } from '../../base/errors.js';
import type { Message } from '../../protocol/frames/message.js';
import type { Workspace } from '../../workspace/workspace.js';

export const SERVER_STATUS = 'experimental/serverStatus';

export const workspaceFolders = (workspace: Workspace, folders = workspace.folders) =>
  folders.map((folder) => ({
    uri: workspace.uriOf(folder),
    name: folder.replace(/^.*[\\/]/, ''),
  }));

/** Answers a server's request in place of a client, so that the server never blocks on it. */
export function defaultReply({ id, method, params }: Message, workspace: Workspace, settings?: unknown): Message {
  switch (method) {
    case 'workspace/configuration': {
      const sectionOf = (item: unknown) => digText(item, 'section')?.split('.') ?? [];
      return { id, result: digList(params, 'items').map((item) => dig(settings, ...sectionOf(item)) ?? null) };
    }
    case 'workspace/workspaceFolders':
      return { id, result: workspaceFolders(workspace) };
    case 'workspace/applyEdit':
      return { id, result: { applied: false, failureReason: 'The client does not apply edits.' } };
    case 'window/showDocument':
      return { id, result: { success: false } };
    case 'client/registerCapability':
    case 'client/unregisterCapability':
    case 'window/workDoneProgress/create':
    case 'window/showMessageRequest':
      return { id, result: null };
    default:
      return method?.endsWith('/refresh')
        ? { id, result: null }
        : { id, error: { code: ErrorCode.methodNotFound, message: `The client does not handle ${method ?? ''}.` } };
  }
}
