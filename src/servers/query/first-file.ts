import type { LanguageServer } from '../process/language-server.js';

/**
 * Opens a file in a server in which lsap has opened none yet. Many servers begin to load a project only then, and can do
 * that while lsap parses. It resolves also if the server fails, which the question that follows reports.
 */
export async function openFirstFile(server: LanguageServer, file: string, signal: AbortSignal): Promise<void> {
  await server.changes.until(() => server.state !== 'starting', signal).catch(() => undefined);
  if (!server.isRunning || !server.capabilities.supports('textDocument/definition') || server.ownDocuments.clock > 0)
    return;
  server.confirmInitialized();
  server.ownDocuments.hold(file)();
}
