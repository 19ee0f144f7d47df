import type { SourceFile } from '../../workspace/text/source-file.js';
import type { LanguageServer } from '../process/language-server.js';

/**
 * Opens a file in a server in which lsap has opened none yet. Many servers begin to load a project only then, and can do
 * that while lsap parses. It resolves also if the server fails, which the question that follows reports.
 */
export async function openFirstFile(server: LanguageServer, file: SourceFile, signal: AbortSignal): Promise<void> {
  await server.changes.until(() => server.state !== 'starting', signal).catch(() => undefined);
  if (!server.isRunning || !server.capabilities.supports('textDocument/definition') || server.ownDocuments.clock > 0)
    return;
  // Such a file would be closed again before the first question.
  if (server.profile.program?.declaresGlobals?.(file.text)) return;
  server.confirmInitialized();
  server.ownDocuments.hold(file.path)();
}
