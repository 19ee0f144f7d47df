import { guarded } from '../../base/log.js';
import type { Frame } from './message.js';

export interface TappedFrame {
  /** Who is at the other end. */
  peer: string;
  direction: 'in' | 'out';
  frame: Frame;
}

/** Each sees every frame that this process reads from or writes to a named peer. */
export const taps = new Set<(tapped: TappedFrame) => void>();

export function tap(peer: string | undefined, direction: TappedFrame['direction'], frame: Frame): void {
  if (taps.size === 0 || peer === undefined) return;
  for (const listener of taps) guarded(() => listener({ peer, direction, frame }));
}
