import {
  spawn as spawnDirectly,
  spawnSync,
  type ChildProcess,
  type ChildProcessWithoutNullStreams,
} from 'node:child_process';
import os from 'node:os';
import spawn from 'cross-spawn';
import { neutralFolder, NO_CURRENT_FOLDER_SEARCH, systemProgram, windowsCommand } from '../../base/programs.js';
import { Channel } from '../../protocol/frames/channel.js';

export interface Exit {
  /** As a shell would report it. */
  status: number;
  /** For the user: which command, what happened, and its last lines on stderr. */
  description: string;
}

export interface Launch {
  name: string;
  command: readonly string[];
  cwd?: string;
  /** Beside lsap's own environment. */
  env?: Record<string, string>;
  onStderr(chunk: Buffer): void;
}

const isWindows = process.platform === 'win32';
const STDERR_TAIL_CHARACTERS = 2000;
const STDERR_TAIL_LINES = 8;
const GRACE_MS = 1000;

// Ends the server's process group when lsap's end of the pipe closes, which even SIGKILL cannot prevent.
const REAPER = 'read _; kill -TERM "-$1" || exit; sleep 1; kill -KILL "-$1"';

/** One run of a server command. Neither it nor its children outlive lsap. */
export class ServerProcess {
  readonly channel: Channel;
  /** Resolves after all of its output has been read. */
  readonly exited: Promise<Exit>;
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly reaper: ChildProcess | undefined;
  private stderrTail = '';
  private running = true;

  private static early: ServerProcess | undefined;

  /** Lets the server start up while the rest of lsap is still loading. `start` then takes it over. */
  static startEarly(command: readonly string[]): void {
    ServerProcess.early = new ServerProcess({ name: '', command, onStderr: (chunk) => process.stderr.write(chunk) });
  }

  static start(launch: Launch): ServerProcess {
    const { early } = ServerProcess;
    if (early?.launch.command !== launch.command) return new ServerProcess(launch);
    ServerProcess.early = undefined;
    early.channel.peer = launch.name;
    return early;
  }

  private constructor(private readonly launch: Launch) {
    const searchPath = launch.env?.PATH ?? launch.env?.Path ?? process.env.PATH;
    const [program = '', ...args] = isWindows ? windowsCommand(launch.command, searchPath) : launch.command;
    const options = {
      cwd: launch.cwd,
      env: { ...process.env, ...launch.env, ...(isWindows && NO_CURRENT_FOLDER_SEARCH) },
      detached: !isWindows,
      windowsHide: true,
    };
    this.child = spawn(program, args, options) as ChildProcessWithoutNullStreams;
    this.channel = new Channel(this.child.stdout, this.child.stdin, launch.name);
    this.child.stderr.on('data', (chunk: Buffer) => {
      this.stderrTail = (this.stderrTail + chunk.toString()).slice(-STDERR_TAIL_CHARACTERS);
      launch.onStderr(chunk);
    });
    this.exited = this.watchExit();
    if (!isWindows && this.pid !== undefined) {
      this.reaper = spawnDirectly('/bin/sh', ['-c', REAPER, 'lsap-reaper', String(this.pid)], {
        // It runs `sleep`, which must not come from a project that is on PATH.
        env: { PATH: '/usr/bin:/bin:/run/current-system/sw/bin' },
        cwd: neutralFolder,
        detached: true,
        stdio: ['pipe', 'ignore', 'ignore'],
      }).on('error', () => {});
    }
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Closes its input, then signals it for as long as it stays. */
  async stop(graceMs = GRACE_MS): Promise<Exit> {
    this.channel.end();
    const timers = [
      setTimeout(() => this.signal('SIGTERM'), graceMs),
      setTimeout(() => this.signal('SIGKILL'), graceMs + GRACE_MS),
    ];
    return this.exited.finally(() => timers.forEach(clearTimeout));
  }

  private signal(name: NodeJS.Signals): void {
    if (this.pid === undefined || !this.running) return;
    try {
      if (isWindows)
        spawnSync(systemProgram('taskkill.exe'), ['/pid', String(this.pid), '/T', '/F'], { windowsHide: true });
      else process.kill(-this.pid, name);
    } catch {
      // The whole group is gone already.
    }
  }

  private watchExit(): Promise<Exit> {
    return new Promise((resolve) => {
      const finish = (status: number, what: string) => {
        const lines = this.stderrTail.trim().split(/\r?\n/).slice(-STDERR_TAIL_LINES).join('\n');
        const description = `The server \`${this.launch.command.join(' ')}\` ${what}.`;
        resolve({ status, description: lines ? `${description} Its last output:\n${lines}` : description });
      };
      this.child.on('error', (error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') finish(127, 'was not found. Install it, or give its full path');
        else finish(126, `could not be started: ${error.message}`);
      });
      this.child.on('exit', (code, signal) => {
        if (!isWindows) this.signal('SIGKILL');
        this.running = false;
        this.reaper?.kill('SIGKILL');
        const report = () => {
          clearTimeout(timer);
          if (signal) finish(128 + os.constants.signals[signal], `was ended by ${signal}`);
          else finish(code ?? 1, `exited with status ${code ?? 1}`);
        };
        // A child that left the process group can hold the pipes open for ever.
        const timer = setTimeout(report, GRACE_MS);
        this.child.on('close', report);
      });
    });
  }
}
