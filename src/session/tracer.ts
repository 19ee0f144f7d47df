import { LRUCache } from 'lru-cache';
import type { TappedFrame } from '../protocol/frames/tap.js';

export interface Traced {
  time: number;
  peer: string;
  direction: TappedFrame['direction'];
  kind: 'request' | 'notification' | 'reply' | 'error';
  method: string;
  bytes: number;
  /** For a reply: since its request. */
  milliseconds?: number;
  /** The whole message, which can hold source text. */
  text?: string;
}

/** Turns frames into events, pairing each reply with its request. */
export function tracer(withText: boolean, emit: (event: Traced) => unknown): (tapped: TappedFrame) => void {
  const asked = new LRUCache<string, { method: string; at: number }>({ max: 10_000 });
  return ({ peer, direction, frame }) => {
    const { id, method, error } = frame.message ?? {};
    const key = (way: string) => `${peer} ${way} ${JSON.stringify(id)}`;
    const request = method === undefined ? asked.get(key(direction === 'in' ? 'out' : 'in')) : undefined;
    if (method !== undefined && id !== undefined) asked.set(key(direction), { method, at: performance.now() });
    emit({
      time: Date.now(),
      peer,
      direction,
      kind: method === undefined ? (error ? 'error' : 'reply') : id === undefined ? 'notification' : 'request',
      method: method ?? request?.method ?? '?',
      bytes: frame.length,
      milliseconds: request && performance.now() - request.at,
      text: withText ? frame.text() : undefined,
    });
  };
}
