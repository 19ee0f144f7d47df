import { once } from 'node:events';
import net from 'node:net';
import { PassThrough, Writable } from 'node:stream';
import { Channel } from '../protocol/frames/channel.js';
import { FrameSplitter } from '../protocol/frames/splitter.js';

export type Transport =
  { kind: 'stdio' } | { kind: 'node-ipc' } | { kind: 'pipe'; name: string } | { kind: 'socket'; port: number };

/** In LSP the client listens on the pipe or port, and the server connects to it. */
export async function connect(transport: Transport): Promise<Channel> {
  if (transport.kind === 'stdio') return new Channel(process.stdin, process.stdout);
  if (transport.kind === 'node-ipc') return ipcChannel();
  const socket = transport.kind === 'pipe' ? net.connect(transport.name) : net.connect(transport.port, '127.0.0.1');
  await once(socket, 'connect');
  return new Channel(socket.setNoDelay(), socket);
}

/** Node's IPC carries objects; they are framed here so that the relay needs no second path. */
function ipcChannel(): Channel {
  const send = process.send?.bind(process);
  if (!send) throw new Error('the parent process opened no IPC channel');
  const input = new PassThrough();
  process.on('message', (message) => {
    const body = Buffer.from(JSON.stringify(message));
    input.write(Buffer.concat([Buffer.from(`Content-Length: ${body.length}\r\n\r\n`), body]));
  });
  process.on('disconnect', () => input.end());

  let sent = Promise.resolve();
  const splitter = new FrameSplitter({
    frame({ message }) {
      if (message) sent = new Promise((resolve) => send(message, undefined, undefined, () => resolve()));
    },
  });
  const output = new Writable({
    write(chunk: Buffer, _encoding, done) {
      splitter.push(chunk);
      void sent.then(() => done());
    },
  });
  return new Channel(input, output);
}
