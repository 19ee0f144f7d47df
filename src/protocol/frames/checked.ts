import type * as lsp from 'vscode-languageserver-protocol';
import { isPresent, isRecord } from '../../base/collections.js';

// The relay loads this file at start-up, so it uses neither a schema library nor the protocol's package.

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === 'string';
const number: Check = (value) => typeof value === 'number';
const token = (value: unknown): value is lsp.ProgressToken => text(value) || number(value);
const optional = (check: Check) => (value: unknown) => !isPresent(value) || check(value);
const list = (check: Check) => (value: unknown) => Array.isArray(value) && value.every(check);
const record = (fields: Record<string, Check>): Check => {
  const checks = Object.entries(fields);
  return (value) => isRecord(value) && checks.every(([key, check]) => check(value[key]));
};

export const isPosition = (value: unknown): value is lsp.Position =>
  isRecord(value) && typeof value.line === 'number' && typeof value.character === 'number';

export const SERVER_STATUS = 'experimental/serverStatus';

/** The params of the messages that lsap follows as they pass between an editor and a server. */
interface Params {
  '$/cancelRequest': { id: number | string };
  /** A partial result has none of these fields in its value. */
  '$/progress': { token: lsp.ProgressToken; value?: Partial<WorkDone> | null };
  'client/registerCapability': lsp.RegistrationParams;
  'client/unregisterCapability': lsp.UnregistrationParams;
  [SERVER_STATUS]: { health?: string; message?: string | null };
  'textDocument/didChange': lsp.DidChangeTextDocumentParams;
  'textDocument/didClose': lsp.DidCloseTextDocumentParams;
  'textDocument/didOpen': lsp.DidOpenTextDocumentParams;
  /** Whoever reads the diagnostics checks them, so that relaying them costs nothing. */
  'textDocument/publishDiagnostics': Partial<lsp.PublishDiagnosticsParams> & { uri: string };
  'window/logMessage': lsp.LogMessageParams;
  'window/showMessage': lsp.ShowMessageParams;
  'window/workDoneProgress/create': lsp.WorkDoneProgressCreateParams;
  'workspace/configuration': lsp.ConfigurationParams;
  'workspace/didChangeConfiguration': { settings?: unknown };
  'workspace/didChangeWorkspaceFolders': { event: Partial<lsp.WorkspaceFoldersChangeEvent> };
}

type WorkDone = Omit<lsp.WorkDoneProgressBegin, 'kind'> & { kind: 'begin' | 'report' | 'end' };

const withUri = record({ uri: text });
const registrations = list(record({ id: text, method: text }));
const workDone = record({ title: optional(text), message: optional(text), percentage: optional(number) });

/** Each checks the fields that lsap reads. `Buffers` checks the changes to a document as it applies them. */
const checks: Record<keyof Params, Check> = {
  '$/cancelRequest': record({ id: token }),
  '$/progress': record({ token, value: (value) => !isRecord(value) || workDone(value) }),
  'client/registerCapability': record({ registrations }),
  // This is the protocol's own spelling.
  'client/unregisterCapability': record({ unregisterations: registrations }),
  [SERVER_STATUS]: record({ health: optional(text), message: optional(text) }),
  'textDocument/didChange': record({ textDocument: withUri }),
  'textDocument/didClose': record({ textDocument: withUri }),
  'textDocument/didOpen': record({ textDocument: record({ uri: text, text }) }),
  'textDocument/publishDiagnostics': record({ uri: text }),
  'window/logMessage': record({ message: text }),
  'window/showMessage': record({ message: text }),
  'window/workDoneProgress/create': record({ token }),
  'workspace/configuration': record({ items: list(record({ section: optional(text) })) }),
  'workspace/didChangeConfiguration': isRecord,
  'workspace/didChangeWorkspaceFolders': record({
    event: record({ added: optional(list(withUri)), removed: optional(list(withUri)) }),
  }),
};

export type CheckedMessage<Method extends keyof Params = keyof Params> = {
  [M in Method]: { method: M; params: Params[M] };
}[Method];

/** The same message with its protocol type. It is undefined for any other method, and for malformed params. */
export function checkMessage(message: { method?: string; params?: unknown }): CheckedMessage | undefined {
  const { method = '', params } = message;
  return Object.hasOwn(checks, method) && checks[method as keyof Params](params)
    ? (message as CheckedMessage)
    : undefined;
}

/** What lsap reads in the params of a request whose method it need not know. */
export interface CommonFields {
  /** The document that the request is about. */
  uri?: string;
  workDoneToken?: lsp.ProgressToken;
  /** The `data` of the item that the request is about, or of the params if they are an item themselves. */
  data: Record<string, unknown>;
  triggerCharacter?: string;
}

const fieldsOf = (value: unknown) => (isRecord(value) ? value : {});
const textOf = (value: unknown) => (typeof value === 'string' ? value : undefined);

export function commonFields(params: unknown): CommonFields {
  const { textDocument, item, workDoneToken, context } = fieldsOf(params);
  return {
    uri: textOf(fieldsOf(textDocument).uri ?? fieldsOf(item).uri),
    workDoneToken: token(workDoneToken) ? workDoneToken : undefined,
    data: fieldsOf(fieldsOf(isRecord(item) ? item : params).data),
    triggerCharacter: textOf(fieldsOf(context).triggerCharacter),
  };
}

/** LSP deprecates `rootUri` and `rootPath`, but many clients and servers know only these. */
export type InitializeParams = Omit<lsp.InitializeParams, 'rootUri' | 'rootPath'> & {
  rootUri: string | null;
  rootPath?: string | null;
};

/** Capabilities are read with optional chaining, which is safe on any JSON. Only their lists need `listed`. */
export function checkInitializeParams(params: unknown): InitializeParams {
  const { processId, rootUri, rootPath, workspaceFolders, capabilities, initializationOptions } = fieldsOf(params);
  return {
    processId: typeof processId === 'number' ? processId : null,
    rootUri: textOf(rootUri) ?? null,
    rootPath: textOf(rootPath),
    workspaceFolders: listed(workspaceFolders as lsp.WorkspaceFolder[] | undefined).filter(withUri),
    capabilities: fieldsOf(capabilities),
    initializationOptions: fieldsOf(initializationOptions),
  };
}

/** `offsetEncoding` is clangd's older form of `positionEncoding`. */
export function checkInitializeResult(result: unknown): lsp.InitializeResult & { offsetEncoding?: unknown } {
  return { ...fieldsOf(result), capabilities: fieldsOf(fieldsOf(result).capabilities) };
}

/** A field that the protocol declares as a list, which a peer may have filled with anything. */
export const listed = <T>(value: readonly T[] | null | undefined): T[] => (Array.isArray(value) ? (value as T[]) : []);
