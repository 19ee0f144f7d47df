import os from 'node:os';
import path from 'node:path';

/** Where lsap keeps what must outlast a process. Never inside a workspace. */
export function stateFolder(): string {
  const { LSAP_STATE_DIR, XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  if (LSAP_STATE_DIR) return path.resolve(LSAP_STATE_DIR);
  const base = process.platform === 'win32' ? LOCALAPPDATA : XDG_STATE_HOME;
  return path.join(base && path.isAbsolute(base) ? base : path.join(os.homedir(), '.local', 'state'), 'lsap');
}
