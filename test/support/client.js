import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { LspClient } from './lsp-client.js';

export const LSAP = [process.execPath, fileURLToPath(new URL('../../dist/lsap.js', import.meta.url))];

/** Whether this is the suite of `npm run test:fast`, which must work without a build. */
export const isFastSuite = process.env.LSAP_TEST_SUITE === 'fast';

/** A stale build would let such a test pass on one machine and fail on the next. */
export function refuseInFastSuite(command) {
  if (isFastSuite && command.includes(LSAP[1]))
    throw new Error('This test needs the built binary, so it belongs in a plain *.test.js file.');
}

/** A scripted LSP client of a command. */
export class Client extends LspClient {
  stderr = '';

  constructor(command, { cwd, env, ipc = false } = {}) {
    super();
    refuseInFastSuite(command);
    const stdio = ['pipe', 'pipe', 'pipe', ...(ipc ? ['ipc'] : [])];
    this.root = cwd;
    this.process = spawn(command[0], command.slice(1), { cwd, env: { ...process.env, ...env }, stdio });
    this.process.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.process.stdin.on('error', () => {});
    this.exited = once(this.process, 'close').then(([code, signal]) => code ?? signal);
    this.exited.then((status) => this.end(new Error(`The process ended with ${status}. Its stderr:\n${this.stderr}`)));
    this.useStreams(this.process.stdout, this.process.stdin);
    if (ipc) {
      this.send = (message) => this.process.send({ jsonrpc: '2.0', ...message });
      this.process.on('message', (message) => this.receive(JSON.stringify(message)));
    }
  }

  stop() {
    this.process.kill('SIGTERM');
    // A process that is stuck in a loop never sees that signal.
    const timer = setTimeout(() => this.process.kill('SIGKILL'), 10_000);
    return this.exited.finally(() => clearTimeout(timer));
  }
}
