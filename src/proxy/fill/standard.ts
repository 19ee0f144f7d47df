import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver-protocol';
import { analyse, type Resources } from '../../analysis/core/analysis.js';
import type { Caller } from '../../analysis/core/context.js';
import { ErrorCode, Failure, RpcError } from '../../base/errors.js';
import { methods, type Method } from '../../protocol/methods.js';
import { pathOfUri } from '../../workspace/paths.js';
import { SourceFile } from '../../workspace/text/source-file.js';
import type { Editor } from '../editor.js';
import { Exchange } from './exchange.js';
import { handlers } from './handlers.js';

const TIMEOUT_SECONDS = 60;

/** Answers a standard request from lsap's analysis. LSP results have no `meta`, so a gap is sent as a message. */
export async function answerStandard(
  editor: Editor,
  method: Method,
  params: unknown,
  caller: Caller,
): Promise<unknown> {
  const handler = handlers.find(({ type }) => type.method === method);
  if (!handler) throw new RpcError(ErrorCode.methodNotFound, `lsap cannot answer ${method}.`);
  const answer = handler.prepare(params);
  const { resources } = await editor.session.engine();
  try {
    const { value, meta } = await analyse(resources, caller, TIMEOUT_SECONDS, (analysis) =>
      answer(new Exchange(analysis, editor.capabilities)),
    );
    const how = methods[method].mustBeWhole ? 'showMessage' : 'logMessage';
    if (!meta.complete) editor.tell('warning', `${method} is incomplete. ${meta.notes.join(' ')}`, how);
    return value;
  } catch (error) {
    // Editors ask again quietly after this one.
    if (error instanceof Failure && error.kind === 'stale')
      throw new RpcError(ErrorCode.contentModified, error.message);
    throw error;
  }
}

export async function syntaxDiagnostics({ workspace, index }: Resources, uri: string): Promise<Diagnostic[]> {
  const document = workspace.buffers.document(uri);
  const file =
    document && new SourceFile(pathOfUri(uri) ?? uri, document.getText(), { languageId: document.languageId });
  const language = file && index.languages.of(file);
  const parsed = file && language && (index.known(file, language) ?? (await index.parse(file, language, false)));
  if (!parsed) return [];
  const errors =
    typeof parsed === 'string' ? [{ start: 0, end: 0, message: `Not checked: ${parsed}` }] : parsed.facts.errors;
  const severity = typeof parsed === 'string' ? DiagnosticSeverity.Information : DiagnosticSeverity.Error;
  return errors.map((error) => ({
    range: file.rangeOf(error, workspace.buffers.encoding),
    severity,
    source: 'lsap',
    message: error.message,
  }));
}
