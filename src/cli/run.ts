import { ConfigError, messageOf } from '../base/errors.js';
import type { DaemonOptions } from '../session/daemon.js';
import { ignoreClosedOutput } from '../session/lifetime.js';
import type { Additions } from './additions.js';
import { asksForSession } from './lsp-flags.js';
import { UsageError } from './options.js';

/** Does what these arguments ask for, loading only what that takes. Resolves to the exit status. */
export async function runWords(words: string[], additions?: Additions): Promise<number> {
  const isSession = asksForSession(words);
  // Opening the standard streams takes a millisecond, so a session first starts its server.
  if (!isSession) ignoreClosedOutput();
  try {
    if (words[0] === 'daemon' && words[1]?.startsWith('{'))
      return await (await import('../session/daemon.js')).runDaemon(JSON.parse(words[1]) as DaemonOptions);
    if (isSession) return await (await import('./session-command.js')).runSession(words, additions?.requests);
    return await (await import('./commands.js')).runCommand(words, additions);
  } catch (error) {
    process.stderr.write(`lsap: ${messageOf(error)}\n`);
    return error instanceof UsageError || error instanceof ConfigError ? 2 : 1;
  }
}
