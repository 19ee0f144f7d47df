import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { compareText, isPresent } from '../../base/collections.js';
import { isRunningSince } from '../../base/processes.js';
import { canonical, isWithin, statOf } from '../paths.js';
import { stateFolder } from './folder.js';
import { socketPath } from './sockets.js';

// A lock on folders, shared by all processes that use one state folder. It is Lamport's bakery algorithm: each claimant
// writes a ticket with a number above all that it sees, and waits for the tickets with lower numbers. Nobody ever takes
// over another's ticket, so two waiters cannot both replace a dead holder. A ticket counts for as long as its owner
// listens on a socket, which the system closes however the process ends.

interface Ticket {
  /** The owner's process id and a random part, then `-nosocket` if a sandbox keeps it from listening. */
  name: string;
  /** 0 while the owner is still choosing, which puts the ticket before all others. */
  number: number;
  /** Undefined if they are unknown, and then they may be any. */
  folders?: string[];
}

/** Those who come before a claimant. The first holds the lock. */
export type OnWait = (ahead: { pid: number }[]) => void;

const VERSION = 1;
const NO_SOCKET = '-nosocket';
const POLL_MS = { choosing: 5, waiting: 100 };

const pidOf = ({ name }: Ticket) => Number.parseInt(name, 10);
const inOrder = (a: Ticket, b: Ticket) => a.number - b.number || compareText(a.name, b.name);

export const overlap = (some: readonly string[], others: readonly string[]) =>
  some.some((one) => others.some((other) => isWithin(one, other) || isWithin(other, one)));

/** One claim to the lock, from taking a ticket to giving it back. */
export class Lock {
  private readonly folder = canonical(path.join(stateFolder(), 'locks'));
  private readonly own: Ticket;
  private readonly server = net.createServer((socket) => this.keep(socket));
  private readonly sockets = new Set<net.Socket>();
  /** For each owner that is known to live, a promise of the end of its claim. */
  private readonly ends = new Map<string, Promise<unknown>>();

  private constructor(folders: readonly string[]) {
    this.own = { name: `${process.pid}-${randomBytes(6).toString('hex')}`, number: 0, folders: [...folders] };
  }

  /** Resolves once no earlier claim overlaps these folders. To give up, abort the signal or throw from `onWait`. */
  static async acquire(folders: readonly string[], onWait: OnWait, signal?: AbortSignal): Promise<Lock> {
    const lock = new Lock(folders);
    try {
      await lock.takeTicket();
      await lock.wait(onWait, signal);
      return lock;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  /** Never throws: a ticket that stays behind counts for nothing once its socket is closed. */
  release(): void {
    this.discard(this.own);
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private async takeTicket(): Promise<void> {
    const { own } = this;
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    try {
      await once(this.server.listen(socketPath(this.folder, own.name)), 'listening');
      this.server.on('error', () => {});
    } catch {
      own.name += NO_SOCKET;
    }
    fs.writeFileSync(this.fileOf(own), '', { flag: 'wx', mode: 0o600 });
    own.number = 1 + Math.max(0, ...this.tickets().map(({ number }) => number));
    fs.appendFileSync(this.fileOf(own), JSON.stringify({ version: VERSION, number: own.number, folders: own.folders }));
  }

  private async wait(onWait: OnWait, signal?: AbortSignal): Promise<void> {
    const { own } = this;
    const isAhead = (other: Ticket) =>
      inOrder(other, own) < 0 && (!other.folders || overlap(other.folders, own.folders ?? []));
    // A ticket that is taken from now on gets a higher number.
    let ahead = this.tickets();
    for (;;) {
      signal?.throwIfAborted();
      ahead = ahead
        .map(({ name }) => this.read(name))
        .filter(isPresent)
        .filter(isAhead)
        .sort(inOrder);
      // Each waiter watches only the one before it, so that no socket has a crowd of connections.
      let previous = ahead.at(-1);
      for (; previous && !(await this.isLive(previous)); previous = ahead.at(-1)) this.discard(ahead.pop() ?? previous);
      if (!previous) return;
      onWait(ahead.map((ticket) => ({ pid: pidOf(ticket) })));
      const pause = delay(previous.number === 0 ? POLL_MS.choosing : POLL_MS.waiting);
      await Promise.race([pause, this.ends.get(previous.name) ?? pause]);
    }
  }

  private async isLive(ticket: Ticket): Promise<boolean> {
    const { name } = ticket;
    if (this.ends.has(name)) return true;
    const isRunning = () => isRunningSince(pidOf(ticket), statOf(this.fileOf(ticket))?.mtimeMs ?? Date.now());
    if (name.endsWith(NO_SOCKET)) return isRunning();
    const address = socketPath(this.folder, name);
    const socket = this.keep(net.connect(address));
    try {
      await once(socket, 'connect');
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A sandbox may forbid the connection, or hide a socket that is not beside its ticket. The owner may also be busy.
      const isVisible = process.platform === 'win32' || path.dirname(address) === this.folder;
      const isClosed = code === 'ECONNREFUSED' || (code === 'ENOENT' && isVisible);
      return !isClosed && isRunning();
    }
    this.ends.set(name, new Promise((resolve) => socket.on('close', () => resolve(this.ends.delete(name)))));
    return true;
  }

  private keep(socket: net.Socket): net.Socket {
    this.sockets.add(socket);
    return socket
      .on('error', () => {})
      .on('close', () => this.sockets.delete(socket))
      .resume();
  }

  private tickets(): Ticket[] {
    const names = fs.readdirSync(this.folder).map((file) => /^(\d+-[\w-]+)\.json$/.exec(file)?.[1]);
    return names.flatMap((name) => (name === undefined ? [] : (this.read(name) ?? [])));
  }

  private read(name: string): Ticket | undefined {
    try {
      const { number, folders } = JSON.parse(fs.readFileSync(this.fileOf({ name }), 'utf8')) as Partial<Ticket>;
      return { name, number: number ?? 0, folders };
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'ENOENT' ? undefined : { name, number: 0 };
    }
  }

  private discard(ticket: Ticket): void {
    try {
      fs.rmSync(this.fileOf(ticket), { force: true });
      if (process.platform !== 'win32') fs.rmSync(socketPath(this.folder, ticket.name), { force: true });
    } catch {
      // The next claimant tries again.
    }
  }

  private fileOf({ name }: Pick<Ticket, 'name'>): string {
    return path.join(this.folder, `${name}.json`);
  }
}
