import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { isAlive } from '../base/processes.js';
import { entriesOf } from '../workspace/paths.js';
import { stateFolder } from '../workspace/state/folder.js';
import { privateFolder, socketPath } from '../workspace/state/sockets.js';

/** How to reach a running session. It lives in a folder that only its user can read. */
export interface SessionRecord {
  kind: 'editor' | 'daemon';
  pid: number;
  /** The first folder is the root. */
  folders: string[];
  socket: string;
  /** Proves that a client could read this record. */
  token: string;
  /** For a daemon: the options that it was started with, and the state of its configuration then. */
  key?: string;
  stamp?: string;
  /** The user's grammar folders, which only the configuration names, and their state when it started. */
  grammars?: { folders: string[]; stamp: string };
}

/** The version of these records and of the messages on the socket. Sessions of another version are not used. */
const VERSION = 1;

/** A state folder may be shared between machines, and a socket cannot. */
export const sessionsFolder = () =>
  path.join(
    stateFolder(),
    'sessions',
    os
      .hostname()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 24),
  );

export const newSocketPath = () =>
  socketPath(sessionsFolder(), randomBytes(process.platform === 'win32' ? 16 : 5).toString('hex'));

const fileOf = ({ socket }: AnySession) => path.join(sessionsFolder(), `${socket.replace(/^.*[\\/]/, '')}.json`);
type AnySession = Pick<SessionRecord, 'socket'>;

export function registerSession(session: SessionRecord): void {
  privateFolder(sessionsFolder());
  fs.writeFileSync(`${fileOf(session)}.new`, JSON.stringify({ version: VERSION, ...session }), { mode: 0o600 });
  fs.renameSync(`${fileOf(session)}.new`, fileOf(session));
}

export function unregisterSession(session: AnySession): void {
  fs.rmSync(fileOf(session), { force: true });
  if (process.platform !== 'win32') fs.rmSync(session.socket, { force: true });
}

/** The sessions whose processes still run. What a killed one left behind is removed. */
export function listedSessions(): SessionRecord[] {
  const folder = sessionsFolder();
  return entriesOf(folder)
    .filter(({ name }) => name.endsWith('.json'))
    .flatMap(({ name }) => {
      try {
        const session = JSON.parse(fs.readFileSync(path.join(folder, name), 'utf8')) as SessionRecord & {
          version: number;
        };
        if (isAlive(session.pid)) return session.version === VERSION ? [session] : [];
        unregisterSession(session);
      } catch {
        // It ended just now.
      }
      return [];
    });
}
