import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import { messageOf } from '../base/errors.js';
import { log } from '../base/log.js';
import type { Workspace } from '../workspace/workspace.js';
import type { AttachOptions } from './attached-client.js';
import { newSocketPath, registerSession, unregisterSession, type SessionRecord } from './registry.js';

export interface HostOptions extends AttachOptions, Pick<SessionRecord, 'kind' | 'key' | 'stamp' | 'grammars'> {
  workspace: Workspace;
  /** The number of connected clients has changed. */
  onClients?: (count: number) => void;
}

/** Lets other processes of this user send `lsap/*` requests to this session. They own no document. */
export async function host(options: HostOptions): Promise<{ close: () => void }> {
  const { kind, key, stamp, grammars, workspace } = options;
  const token = randomBytes(16).toString('hex');
  const record = { kind, key, stamp, grammars, pid: process.pid, socket: newSocketPath(), token };
  const report = (error: unknown) => log(`cannot share this session: ${messageOf(error)}`);
  let clients = 0;
  const server = net.createServer((socket) => {
    options.onClients?.(++clients);
    socket.on('close', () => options.onClients?.(--clients)).on('error', () => {});
    // An editor's session loads the protocol's packages only when someone attaches.
    import('./attached-client.js')
      .then(({ serveClient }) => serveClient(socket, token, options))
      .catch((error: unknown) => (report(error), socket.destroy()));
  });
  await once(server.listen(record.socket), 'listening');
  server.on('error', report);
  const publish = () => registerSession({ ...record, folders: [...new Set([workspace.root, ...workspace.folders])] });
  const close = () => {
    workspace.onFolders = () => {};
    server.close();
    unregisterSession(record);
  };
  publish();
  // A record that cannot be written must not keep the editor's notification from its server.
  workspace.onFolders = () => {
    try {
      publish();
    } catch (error) {
      report(error);
    }
  };
  process.once('exit', close);
  return { close };
}
