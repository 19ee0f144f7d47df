import { LRUCache } from 'lru-cache';
import { getOrCreate, isPresent } from '../../base/collections.js';
import { Failure, messageOf, RpcError } from '../../base/errors.js';
import { log, trace } from '../../base/log.js';
import { plural } from '../../base/markdown.js';
import { isRunningSince } from '../../base/processes.js';
import { isWithin } from '../paths.js';
import type { Workspace } from '../workspace.js';
import { pendingChanges, type JournalEntry } from './journal.js';
import { Lock, overlap, type OnWait } from './lock.js';
import { journalFailure } from './records.js';
import { rollBack } from './transaction.js';

/** A pending change without its texts. */
interface Pending extends Omit<JournalEntry, 'changes'> {
  id: string;
  /** Its root, and its files outside that. */
  places: string[];
  /** It replaces one file, so nobody can see half of it. */
  isAtomic: boolean;
}

export interface Waiter {
  cancellation: AbortSignal;
  progress(message: string): void;
}

/** No change takes this long, so a live process with the id of an older one is another process. */
const LONGEST_CHANGE_MS = 2 * 3600 * 1000;

// A record never changes, and one of another workspace may stay for long.
const summaries = new LRUCache<string, Pending>({ max: 100 });

const foldersOf = (workspace: Workspace) => [workspace.root, ...workspace.folders];

function summaryOf(id: string): Pending {
  const entry = pendingChanges().get(id);
  if (!entry) throw new Error('it has ended');
  const { changes, ...rest } = entry;
  const files = new Set(changes.flatMap(({ from, to }) => [from, to]).filter(isPresent));
  const outside = [...files].filter((file) => !isWithin(entry.root, file));
  return { ...rest, id, places: [entry.root, ...outside], isAtomic: files.size === 1 };
}

function pendingIn(folders: readonly string[]): Pending[] {
  const pending = pendingChanges();
  return pending.ids().flatMap((id) => {
    try {
      const summary = getOrCreate<string, Pending>(summaries, pending.fileOf(id), () => summaryOf(id));
      return overlap(summary.places, folders) ? [summary] : [];
    } catch (error) {
      trace(`passed over the pending change ${id}: ${messageOf(error)}`);
      return [];
    }
  });
}

/** Only version 0.1.0 can be writing while another process holds the lock. */
const isWritingUnlocked = ({ locked, pid, time }: Pending) =>
  !locked && Date.now() - time < LONGEST_CHANGE_MS && isRunningSince(pid, time);

function rollBackInterrupted({ id }: Pending): void {
  const pending = pendingChanges();
  try {
    const entry = pending.get(id);
    if (!entry) return;
    const spared = rollBack(id, entry);
    pending.delete(id);
    log(
      `rolled back an interrupted change${spared.length > 0 ? `, except in ${spared.join(', ')}, changed since` : ''}`,
    );
  } catch (error) {
    const advice = `Mend that, or delete ${pending.fileOf(id)} to keep the files as they are.`;
    throw new Failure('unsupported', `An interrupted change cannot be rolled back: ${messageOf(error)}. ${advice}`);
  }
}

/** Takes the lock, and rolls back what earlier holders left half written. */
async function lockRecovered(folders: readonly string[], onWait: OnWait, signal?: AbortSignal): Promise<Lock> {
  const lock = await Lock.acquire(folders, onWait, signal).catch((error: unknown) => {
    throw signal?.aborted || error instanceof RpcError ? error : journalFailure(error, ' Nothing was changed.');
  });
  let beyond: string[];
  try {
    const interrupted = pendingIn(folders).filter((pending) => !isWritingUnlocked(pending));
    beyond = interrupted
      .flatMap(({ places }) => places)
      .filter((place) => !folders.some((one) => isWithin(one, place)));
    if (beyond.length === 0) {
      for (const pending of interrupted.sort((a, b) => b.time - a.time)) rollBackInterrupted(pending);
      return lock;
    }
  } catch (error) {
    lock.release();
    throw error;
  }
  // A change to an enclosing workspace reaches files that this lock does not cover.
  lock.release();
  return lockRecovered([...folders, ...beyond], onWait, signal);
}

/**
 * Runs `work` while no other change to the workspace runs, in this process or another. It gives up when the queue has
 * not moved for `seconds`, so a long queue of short changes fails nobody.
 */
export async function inTurn<T>(
  workspace: Workspace,
  waiter: Waiter,
  seconds: number,
  work: () => Promise<T>,
): Promise<T> {
  let [length, movedAt] = [Infinity, 0];
  const onWait: OnWait = (ahead) => {
    if (ahead.length !== length) {
      [length, movedAt] = [ahead.length, performance.now()];
      waiter.progress(`Waiting for ${plural(length, 'other change')} to this workspace`);
    } else if (performance.now() - movedAt > seconds * 1000) {
      const holder = `Another change to this workspace, by process ${ahead[0]?.pid ?? ''}, did not end within ${seconds} s.`;
      throw new Failure('timeout', `${holder} Nothing was changed. Ask again, or raise timeout.`);
    }
  };
  const lock = await lockRecovered(foldersOf(workspace), onWait, waiter.cancellation);
  try {
    return await work();
  } finally {
    lock.release();
  }
}

/** Rolls back what a killed process left half written. It never waits: whoever holds the lock has done that. */
export async function recover(workspace: Workspace): Promise<void> {
  if (pendingIn(foldersOf(workspace)).length === 0) return;
  const busy = new Failure('timeout', 'The lock is held.');
  try {
    const giveUp = () => {
      throw busy;
    };
    (await lockRecovered(foldersOf(workspace), giveUp)).release();
  } catch (error) {
    if (error !== busy) log(messageOf(error));
  }
}

/** Whether some of the workspace's files may have a change that others do not have yet. */
export const isHalfWritten = (workspace: Workspace) =>
  pendingIn(foldersOf(workspace)).some(({ isAtomic }) => !isAtomic);
