import { loadSettings } from '../config/settings.js';
import type { Overrides } from '../config/sources.js';
import { limits } from '../base/limits.js';
import { logTo } from '../base/log.js';
import { stampOfFolders, statOf } from '../workspace/paths.js';
import { loadRequests } from '../requests/registry.js';
import { ownEngine } from './engine.js';
import { host } from './host.js';
import { onTermination, surviveUnexpectedErrors } from './lifetime.js';
import { recoverInterrupted } from './recovery.js';
import { sessionsFolder } from './registry.js';

/** What a daemon is started with, as JSON in its one argument. */
export interface DaemonOptions {
  root: string;
  overrides: Overrides;
  key: string;
  stamp: string;
}

const ROOT_CHECK_MS = 5000;

/** Serves one workspace until it has been idle for long, is told to stop, or its folder is gone. */
export async function runDaemon({ root, overrides, key, stamp }: DaemonOptions): Promise<number> {
  if (overrides.log !== undefined) logTo(overrides.log);
  const settings = await loadSettings(root, overrides);
  const grammars = { folders: settings.folders, stamp: stampOfFolders(settings.folders) };
  // An upgrade may remove lsap's files while the daemon runs, so it loads every request now.
  const [{ engine, workspace }] = await Promise.all([ownEngine(root, settings), loadRequests()]);
  let finish = () => {};
  const finished = new Promise<void>((resolve) => (finish = resolve));
  let [idle, isStopping]: [NodeJS.Timeout | undefined, boolean] = [undefined, false];
  const onClients = (count: number) => {
    clearTimeout(idle);
    if (count === 0) idle = setTimeout(finish, isStopping ? 0 : limits.daemonIdleSeconds * 1000);
  };
  const session = await host({
    kind: 'daemon',
    key,
    stamp,
    grammars,
    workspace,
    warnings: settings.warnings,
    // Another process may have been killed in the middle of a change since this one started.
    engine: () => recoverInterrupted(workspace).then(() => engine),
    onClients,
    // It takes no new client, and lets those that it has finish.
    onStop() {
      isStopping = true;
      session.close();
    },
  });
  surviveUnexpectedErrors();
  onClients(0);
  onTermination(finish);
  setInterval(() => !(statOf(root) && statOf(sessionsFolder())) && finish(), ROOT_CHECK_MS);
  process.stdout.write('ready\n');
  await finished;
  session.close();
  await engine.stop();
  return 0;
}
