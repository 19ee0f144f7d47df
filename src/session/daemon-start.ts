import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isAlive } from '../base/processes.js';
import { packageFile } from '../base/product.js';
import { neutralFolder } from '../base/programs.js';
import { statOf } from '../workspace/paths.js';
import { stateFolder } from '../workspace/state/folder.js';
import type { DaemonOptions } from './daemon.js';
import type { Link } from './link.js';
import { privateFolder } from '../workspace/state/sockets.js';
import { sessionsFolder } from './registry.js';

const POLL_MS = 25;
/** No start takes this long, so the holder of an older lock is some other process by now. */
const LOCK_MS = 30_000;

/**
 * Returns undefined if a live process holds the lock. The lock of a dead process is not removed and taken again,
 * because two callers could do that at once. The next lock in a numbered series is tried instead.
 */
function tryLock(key: string): (() => void) | undefined {
  const files: string[] = [];
  for (let name = key; ;) {
    const file = path.join(privateFolder(sessionsFolder()), `${name}.lock`);
    files.push(file);
    try {
      fs.writeFileSync(file, String(process.pid), { flag: 'wx' });
      return () => files.forEach((one) => fs.rmSync(one, { force: true }));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    const stat = statOf(file);
    const holder = stat && Number(readOrEmpty(file));
    if (!stat || (Date.now() - stat.mtimeMs < LOCK_MS && (!holder || isAlive(holder)))) return undefined;
    name = `${key}-${files.length}`;
  }
}

function readOrEmpty(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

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
  for (;;) {
    const unlock = tryLock(order.key);
    try {
      const running = await find();
      if (running) return running;
      const started = unlock && (await launch(order).then(find));
      if (started) return started;
      if (unlock) throw new Error('it does not answer');
    } finally {
      unlock?.();
    }
    await delay(POLL_MS);
    signal.throwIfAborted();
  }
}
