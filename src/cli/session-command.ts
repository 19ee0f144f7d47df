import type { Request } from '../requests/runtime/define.js';
import { ServerProcess } from '../servers/process/process.js';
import { ignoreClosedOutput, surviveUnexpectedErrors } from '../session/lifetime.js';
import { lspSessionOptions } from './lsp-arguments.js';

/** Serves LSP. A server that is named starts first, and the rest of lsap loads meanwhile. */
export async function runSession(words: string[], extraRequests: readonly Request[] | undefined): Promise<number> {
  const options = lspSessionOptions(words);
  if (options.relayed?.[0]) ServerProcess.startEarly(options.relayed[0]);
  ignoreClosedOutput();
  surviveUnexpectedErrors();
  return (await import('../session/lsp-session.js')).runLspSession({ ...options, extraRequests });
}
