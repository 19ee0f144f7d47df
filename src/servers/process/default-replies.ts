import type { ConfigurationParams } from 'vscode-languageserver-protocol';
import { isRecord } from '../../base/collections.js';
import { ErrorCode } from '../../base/errors.js';
import type { CheckedMessage } from '../../protocol/frames/checked.js';
import type { Message } from '../../protocol/frames/message.js';
import type { Workspace } from '../../workspace/workspace.js';

export const workspaceFolders = (workspace: Workspace, folders = workspace.folders) =>
  folders.map((folder) => ({
    uri: workspace.uriOf(folder),
    name: folder.replace(/^.*[\\/]/, ''),
  }));

/** The value of each section that a server asks for. A section is a path with dots into the settings. */
export const settingsFor = ({ items }: ConfigurationParams, settings: unknown): unknown[] =>
  items.map(
    ({ section }) =>
      (section?.split('.') ?? []).reduce((value, key) => (isRecord(value) ? value[key] : undefined), settings) ?? null,
  );

/** Answers a server's request in place of a client, so that the server never blocks on it. */
export function defaultReply(
  { id, method }: Message,
  checked: CheckedMessage | undefined,
  workspace: Workspace,
  settings: unknown,
): Message {
  switch (method) {
    case 'workspace/configuration':
      return { id, result: checked?.method === method ? settingsFor(checked.params, settings) : [] };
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
