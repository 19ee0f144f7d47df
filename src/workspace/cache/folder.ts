import os from 'node:os';
import path from 'node:path';
import { ConfigError } from '../../base/errors.js';

const DEFAULT_MEGABYTES = 2048;

/** Where lsap keeps what it can build again. */
export function cacheFolder(): string {
  const { LSAP_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LSAP_CACHE_DIR) return path.resolve(LSAP_CACHE_DIR);
  if (XDG_CACHE_HOME && path.isAbsolute(XDG_CACHE_HOME)) return path.join(XDG_CACHE_HOME, 'lsap');
  if (process.platform === 'win32' && LOCALAPPDATA) return path.join(LOCALAPPDATA, 'lsap', 'Cache');
  return path.join(os.homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'lsap');
}

/** All workspaces share the cache, so its limit is not a setting that a project could make. 0 turns it off. */
export function cacheLimitBytes(): number {
  const given = process.env.LSAP_CACHE_MEGABYTES?.trim();
  if (given && !/^\d+(\.\d+)?$/.test(given))
    throw new ConfigError(`LSAP_CACHE_MEGABYTES must be a number, such as ${DEFAULT_MEGABYTES}, and not ${given}.`);
  return Math.floor((given ? Number(given) : DEFAULT_MEGABYTES) * 1024 * 1024);
}
