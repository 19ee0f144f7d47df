import { spawn } from 'node:child_process';
import { packageFile } from '../base/product.js';
import { neutralFolder } from '../base/programs.js';
import { stateFolder } from '../workspace/state/folder.js';
import { Lock } from '../workspace/state/lock.js';
import type { DaemonOptions } from './daemon.js';
import type { Link } from './link.js';

/** No start takes this long, so a caller that holds the lock for longer is stuck. */
const LOCK_MS = 30_000;

function launch(order: DaemonOptions): Promise<void> {
  const child = spawn(process.execPath, [packageFile('dist/lsap.js'), 'daemon', JSON.stringify(order)], {
    // A project's folder would let it supply what a relative search path finds.
    cwd: neutralFolder,
    env: { ...process.env, LSAP_STATE_DIR: stateFolder() },
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let problem = '';
  child.stderr.on('data', (chunk: Buffer) => (problem += chunk.toString()));
  return new Promise<void>((resolve, reject) => {
    child.stdout.once('data', () => resolve());
    child
      .on('error', reject)
      .on('close', () => reject(new Error(problem.trim().replace(/^lsap: /, '') || 'it exited')));
  }).finally(() => {
    for (const stream of [child.stdout, child.stderr]) stream.destroy();
    child.unref();
  });
}

/** Starts the daemon, unless another caller is doing so; then it waits for that one. */
export async function startDaemon(
  order: DaemonOptions,
  find: () => Promise<Link | undefined>,
  signal: AbortSignal,
): Promise<Link> {
  // The name is no absolute path, so it overlaps with no workspace that a change has locked.
  const lock = await Lock.acquire([order.key], () => {}, AbortSignal.any([signal, AbortSignal.timeout(LOCK_MS)]));
  try {
    const link = (await find()) ?? (await launch(order).then(find));
    if (!link) throw new Error('it does not answer');
    return link;
  } finally {
    lock.release();
  }
}
