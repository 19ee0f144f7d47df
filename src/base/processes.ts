import fs from 'node:fs';
import os from 'node:os';

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Linux counts a process's start in hundredths of a second since boot. */
const TICK_MS = 10;
const CLOCK_TOLERANCE_MS = 2000;

/** Whether the process that had this id at `time` still runs. Only on Linux does it see through zombies and reused ids. */
export function isRunningSince(pid: number, time: number): boolean {
  const boot = Date.now() - os.uptime() * 1000;
  if (boot > time + CLOCK_TOLERANCE_MS) return false;
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const started = boot + Number(fields[19]) * TICK_MS;
    return fields[0] !== 'Z' && started <= time + CLOCK_TOLERANCE_MS;
  } catch {
    return isAlive(pid);
  }
}
