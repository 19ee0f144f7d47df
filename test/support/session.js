// A whole lsap session, run from the source in the test's own process. Only a `*.fast.test.js` file can use it.
import { once } from 'node:events';
import net from 'node:net';
import { afterAll } from 'vitest';
import { limits } from '../../src/base/limits.ts';
import { lspSessionOptions } from '../../src/cli/lsp-arguments.ts';
import { runLspSession } from '../../src/session/lsp-session.ts';
import { project } from './fixture.js';
import { LspClient } from './lsp-client.js';

const DEFAULT_LIMITS = { ...limits };
const SIGNALS = ['SIGTERM', 'SIGINT', 'SIGHUP'];

/** A session takes its process for its own. This returns a function that undoes what it does to the process. */
function guardProcess() {
  const before = new Set(SIGNALS.flatMap((signal) => process.listeners(signal)));
  return () => {
    for (const signal of SIGNALS)
      for (const listener of process.listeners(signal)) if (!before.has(listener)) process.off(signal, listener);
    Object.assign(limits, DEFAULT_LIMITS);
  };
}

class SessionClient extends LspClient {
  /** The session reaches the test as it would an editor that passed `--pipe`, so no part of it is bypassed. */
  async connect(pipe, flags) {
    const listener = net.createServer();
    await once(listener.listen(pipe), 'listening');
    this.restoreProcess = guardProcess();
    this.exited = runLspSession(lspSessionOptions(['serve', '--no-server', '--no-share', '--pipe', pipe, ...flags]));
    const [socket] = await once(listener, 'connection');
    listener.close();
    socket.on('error', () => {});
    this.useStreams(socket, socket);
    this.exited.then((status) => this.end(new Error(`The session ended with ${status}.`)));
  }

  initialize(capabilities, more) {
    // There is no other process for the session to watch.
    return super.initialize(capabilities, { processId: null, ...more });
  }

  async stop() {
    this.output.end();
    await this.exited;
    this.output.destroy();
    this.restoreProcess();
  }
}

/**
 * What `lsap serve --no-server` does, in a project given as text or as the folder `root`. The client has the interface
 * of the one that `fixture` returns. Sessions that run at the same time share their configured limits.
 */
export async function session(context, files, { capabilities, flags = [], root, initializes = true } = {}) {
  const client = Object.assign(new SessionClient(), { root: root ?? project(context, files) });
  await client.connect(`${project(context)}/pipe`, flags);
  context.onTestFinished(() => client.stop());
  if (initializes) await client.initialize(capabilities);
  return client;
}

/** As `session`, but started once for all the tests of a `describe` or a file. Each test calls the result. */
export function sharedSession(files, options) {
  const cleanups = [];
  let started;
  afterAll(async () => {
    for (const cleanup of cleanups.reverse()) await cleanup();
  });
  return () => (started ??= session({ onTestFinished: (cleanup) => cleanups.push(cleanup) }, files, options));
}
