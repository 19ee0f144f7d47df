import path from 'node:path';
import { entriesOf } from '../workspace/paths.js';
import { stateFolder } from '../workspace/state/folder.js';
import type { Workspace } from '../workspace/workspace.js';

/** Rolls back what a killed lsap left half written. As a rule there is nothing, and then nothing is loaded. */
export async function recoverInterrupted(workspace: Workspace): Promise<void> {
  const pending = entriesOf(path.join(stateFolder(), 'pending'));
  if (pending.length > 0) await (await import('../workspace/state/turns.js')).recover(workspace);
}
