import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import net from 'node:net';
import type { Caller } from '../analysis/core/context.js';
import { dig, digText } from '../base/collections.js';
import { ErrorCode, RpcError } from '../base/errors.js';
import { log } from '../base/log.js';
import { METHOD_PREFIX } from '../base/product.js';
import { Editor } from '../proxy/editor.js';
import { Channel } from '../protocol/frames/channel.js';
import { Frame, type Message } from '../protocol/frames/message.js';
import { tap, taps } from '../protocol/frames/tap.js';
import type { Workspace } from '../workspace/workspace.js';
import type { Engine } from './engine.js';
import { delist, enlist, newSocketPath, type SessionRecord } from './registry.js';

export interface HostOptions extends Pick<SessionRecord, 'kind' | 'key' | 'stamp' | 'grammars'> {
  workspace: Workspace;
  engine: () => Promise<Engine>;
  warnings?: string[];
  /** A client has asked it to stop. */
  onStop?: () => void;
  /** The number of connected clients has changed. */
  onClients?: (count: number) => void;
}

/** Lets other processes of this user send `lsap/*` requests to this session. They own no document. */
export async function host(options: HostOptions): Promise<{ close: () => void }> {
  const { kind, key, stamp, grammars, workspace } = options;
  const record = {
    kind,
    key,
    stamp,
    grammars,
    pid: process.pid,
    socket: newSocketPath(),
    token: randomBytes(16).toString('hex'),
  };
  let clients = 0;
  const server = net.createServer((socket) => {
    options.onClients?.(++clients);
    socket.on('close', () => options.onClients?.(--clients));
    attend(socket, record.token, options);
  });
  await once(server.listen(record.socket), 'listening');
  server.on('error', (error) => log(`cannot accept a client: ${error.message}`));
  const publish = () => enlist({ ...record, folders: [...new Set([workspace.root, ...workspace.folders])] });
  const close = () => {
    workspace.onFolders = () => {};
    server.close();
    delist(record);
  };
  workspace.onFolders = publish;
  publish();
  process.once('exit', close);
  return { close };
}

function attend(socket: net.Socket, token: string, { workspace, engine, warnings = [], onStop }: HostOptions): void {
  const client = new Editor(new Channel(socket, socket), workspace);
  let isAdmitted = false;
  const answer = async ({ method = '', params }: Message, caller: Caller): Promise<unknown> => {
    if (method.startsWith(METHOD_PREFIX)) return (await engine()).composed(method, params, caller);
    if (method === 'session/hello') return { warnings };
    if (method === 'session/suitability')
      return (await engine()).suitability(digText(params, 'name') ?? '', dig(params, 'params'));
    if (method === 'session/stop') return onStop?.();
    if (method !== 'session/trace')
      throw new RpcError(ErrorCode.methodNotFound, `An attached client cannot send ${method}.`);
    const { tracer } = await import('./tracer.js');
    const listener = tracer(
      dig(params, 'text') === true,
      (event) => socket.writableLength < MAX_BACKLOG_BYTES && client.notify('session/traced', event),
    );
    taps.add(listener);
    socket.on('close', () => taps.delete(listener));
    return null;
  };
  client.listen(
    (message) => {
      isAdmitted ||= message.method === 'session/hello' && digText(message.params, 'token') === token;
      if (!isAdmitted) return void socket.destroy();
      if (message.method === '$/cancelRequest') return void client.cancel(dig(message.params, 'id'));
      if (message.method?.startsWith(METHOD_PREFIX) && client.channel.peer === undefined) {
        client.channel.peer = 'agent';
        tap('agent', 'in', Frame.of(message));
      }
      client.answer(message, (caller) => answer(message, caller));
    },
    () => client.cancelAll(),
  );
}

/** A trace that nobody reads must not fill the session's memory. */
const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;
