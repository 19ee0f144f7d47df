import { setTimeout as delay } from 'node:timers/promises';
import { isPresent } from '../../base/collections.js';
import { plural } from '../../base/markdown.js';
import { isAlive } from '../../base/processes.js';
import { Link } from '../../session/link.js';
import { listedSessions, type SessionRecord } from '../../session/registry.js';
import { sessionsFor, type RouterOptions } from '../../session/router.js';
import { Trace } from '../../session/socket-messages.js';
import type { Traced } from '../../session/tracer.js';
import { listOf, textOf, UsageError, type Values } from '../options.js';
import { print } from '../print.js';

const STOP_MS = 5000;
const POLL_MS = 20;

export function sessionLines({ root, here }: RouterOptions): string {
  const lines = sessionsFor(root, here).map(({ kind, pid }) => `- ${kind}, pid ${pid}\n`);
  return lines.length > 0 ? `\n## Sessions\n${lines.sort().join('')}` : '';
}

/** Without a root, those of every workspace. An editor's session is the editor's to end. */
export async function stopDaemons(root: string | undefined): Promise<number> {
  const daemons = (root === undefined ? listedSessions() : sessionsFor(root)).filter(({ kind }) => kind === 'daemon');
  const stop = async (session: SessionRecord) => {
    // Only a process that has proved to be this daemon is signalled.
    const link = await Link.open(session);
    if (!link) return false;
    process.kill(session.pid, 'SIGTERM');
    await Promise.race([link.closed, delay(STOP_MS)]);
    link.close();
    for (let polls = 0; polls < 25 && isAlive(session.pid); polls++) await delay(POLL_MS);
    return true;
  };
  const stopped = (await Promise.all(daemons.map(stop))).filter(Boolean).length;
  await print(stopped > 0 ? `Stopped ${plural(stopped, 'daemon')}.` : 'No daemon is running.');
  return 0;
}

function traceLine({ time, peer, direction, kind, method, bytes, milliseconds, text }: Traced): string {
  const way = direction === 'in' ? `${peer} → lsap` : `lsap → ${peer}`;
  const took = milliseconds === undefined ? '' : ` ${milliseconds.toFixed(1)} ms`;
  return `${new Date(time).toISOString().slice(11, 23)} ${way} ${kind} ${method}${took} ${bytes} B${text ? ` ${text}` : ''}`.replace(
    /\p{Cc}/gu,
    ' ',
  );
}

/** Runs until it is interrupted, or all the sessions have ended. */
export async function traceSessions({ root, here }: RouterOptions, values: Values): Promise<number> {
  const [methods, peer, slower] = [listOf(values, 'method'), textOf(values, 'peer'), textOf(values, 'slower-than')];
  if (slower !== undefined && !/^\d+(\.\d+)?$/.test(slower))
    throw new UsageError(`--slower-than needs milliseconds, not ${slower}.`);
  const isWanted = (event: Traced) =>
    (methods.length === 0 || methods.some((part) => event.method.includes(part))) &&
    (peer ?? event.peer) === event.peer &&
    (slower === undefined || (event.milliseconds ?? -1) > Number(slower));
  const links = (await Promise.all(sessionsFor(root, here).map((session) => Link.open(session)))).filter(isPresent);
  if (links.length === 0)
    throw new Error(`No session is running for ${root}. Open it in an editor, or make a request first.`);
  for (const link of links) {
    link.onTrace((event) => isWanted(event) && void print(traceLine(event)));
    await link.request(Trace, { text: values.text === true });
  }
  await print(`Tracing ${plural(links.length, 'session')}. Ctrl-C ends it.`, process.stderr);
  await Promise.all(links.map(({ closed }) => closed));
  return 0;
}
